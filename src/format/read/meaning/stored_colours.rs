//! Stored XYZ as Lab: on the white of their light, or on the white of the display or the lamps that they are of.

use super::evidence::statement::sign_of_a_display;
use crate::color::{Conditions, Illuminant, Viewing, Xyz, adapt};
use crate::error::{Error, Result};
use crate::format::read::table::rows::Table;
use crate::icc::D50;
use crate::measurement::{Device, Measurements, Sample};
use crate::wording::{fold, trimmed, warn};

/// On 0–1, not even a brightened paper has a higher Y.
pub(super) const HIGHEST_FRACTION_Y: f64 = 1.2;
/// On 0–100, not even a fluorescent ink has a higher X, Y or Z.
const HIGHEST_OF_A_SURFACE: f64 = 250.0;

/// They stand in for missing Lab. With a `stated_white` they replace Argyll's Lab, which is relative to D50
/// whatever the light.
pub(super) fn take_xyz(
    found: &mut Measurements,
    stored: &[Option<[f64; 3]>],
    table: &Table,
    stated_white: Option<Xyz>,
) -> Result<()> {
    let Some(brightest) = stored.iter().flatten().map(|xyz| xyz[1]).reduce(f64::max) else { return Ok(()) };
    let factor = if brightest <= HIGHEST_FRACTION_Y && !table.is_argyll { 100.0 } else { 1.0 };
    let scaled = |xyz: &[f64; 3]| Xyz(xyz.map(|value| value * factor));
    let stored: Vec<Option<Xyz>> = stored.iter().map(|xyz| xyz.as_ref().map(scaled)).collect();
    if let Some(white) = own_white(found, &stored, table, brightest * factor)? {
        for (sample, xyz) in found.samples.iter_mut().zip(stored) {
            sample.lab = xyz.map(|xyz| adapt(xyz, white, D50).to_lab(D50));
        }
        found.stored_illuminant = Some("D50".into());
        return Ok(());
    }
    let has_its_own = |sample: &Sample| sample.lab.is_some() || sample.spectrum.is_some();
    let reference = match stated_white.map_or_else(|| white_of_the_light(found), Ok) {
        Err(_) if found.samples.iter().all(has_its_own) => return Ok(()),
        other => other?,
    };
    for (sample, xyz) in found.samples.iter_mut().zip(stored) {
        let highest = xyz.map_or(0.0, |xyz| xyz.0.into_iter().fold(0.0, f64::max));
        if highest > HIGHEST_OF_A_SURFACE && sample.spectrum.is_none() {
            let message = format!(
                "\"{}\" has an X, Y or Z of {}, more than a surface reflects. If these are the luminances of \
                 lights, add their white as a sample called White",
                sample.name,
                trimmed(highest, 1)
            );
            return Err(Error::input(message).at_line(sample.line));
        }
        let of_xyz = xyz.map(|xyz| xyz.to_lab(reference));
        sample.lab = if stated_white.is_some() { of_xyz.or(sample.lab) } else { sample.lab.or(of_xyz) };
    }
    Ok(())
}

fn white_of_the_light(found: &Measurements) -> Result<Xyz> {
    let (light, observer) = found.stored_colorimetry();
    let illuminant = Illuminant::named(light).map_err(|_| {
        Error::input(format!(
            "its XYZ values are for {light}, whose white is not known here; export Lab or spectra"
        ))
    })?;
    Ok(Viewing::new(&Conditions { illuminant, observer, ..Conditions::default() })?.white)
}

/// The white of a display or of lamps, if the file says that it is of those or if no paper could have that white.
fn own_white(
    found: &mut Measurements,
    stored: &[Option<Xyz>],
    table: &Table,
    brightest: f64,
) -> Result<Option<Xyz>> {
    /// The white is about the brightest, give or take noise and drift.
    const SHARE_OF_THE_BRIGHTEST: f64 = 0.9;
    /// In b* under D50. Brightened papers reach −12, and a white of D65 has −19.
    const BLUEST_PAPER: f64 = -15.0;
    if found.samples.iter().any(|sample| sample.spectrum.is_some()) {
        return Ok(None);
    }
    let is_rgb = found.device == Device::Rgb;
    let is_white = |sample: &Sample| {
        if is_rgb {
            sample.amounts.iter().all(|&amount| amount == 100.0)
        } else {
            fold(&sample.name) == "white"
        }
    };
    let whites = found.samples.iter().zip(stored).filter(|(sample, _)| is_white(sample));
    let is_sound =
        |white: &Xyz| white.0[1] > SHARE_OF_THE_BRIGHTEST * brightest && white.0.iter().all(|&own| own > 0.0);
    let white = whites.filter_map(|(_, xyz)| *xyz).filter(is_sound).max_by(|a, b| a.0[1].total_cmp(&b.0[1]));
    let is_stated = found.are_lights || sign_of_a_display(table).is_some();
    let Some(white) = white else {
        let message = "it holds the colours of a display or of lights, and none is their white; measure that too, \
             with all of them at full, and call it White";
        return if is_stated { Err(Error::input(message)) } else { Ok(None) };
    };
    let is_too_blue = is_rgb && found.stored_illuminant.is_none() && white.to_lab(D50).0[2] < BLUEST_PAPER;
    if is_stated {
        let decision =
            format!("its own, with Y = {}; its colours are adapted to D50", trimmed(white.0[1], 1));
        found.decisions.push(("white", decision));
    } else if white.0[1] > 100.0 * HIGHEST_FRACTION_Y || is_too_blue {
        found.warn([warn::colours_on_own_white(white.0[1])]);
    } else {
        return Ok(None);
    }
    Ok(Some(white))
}
