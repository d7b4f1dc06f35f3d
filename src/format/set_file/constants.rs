//! The keys of an ink-set file that give an ink's K and S.

use super::section::Section;
use crate::color::{BANDS, FIRST_NM, STEP_NM, Spectrum};
use crate::error::{Error, Result, ensure};
use crate::model::{Constants, Layer};

/// Those in the table of an ink that tell of its scattering.
pub(super) const SCATTERING_KEYS: [&str; 4] =
    ["absorption", "scattering", "scattering_assumed", "over_black"];

pub(super) fn read_constants(ink: Section) -> Result<Option<Constants>> {
    let (absorption, scattering) = match (coefficients(ink, "absorption")?, coefficients(ink, "scattering")?)
    {
        (Some(absorption), Some(scattering)) => (absorption, scattering),
        (None, None) => return Ok(None),
        (Some(_), None) => {
            let message = "`absorption` needs `scattering` beside it; for a transparent ink that is 0";
            return Err(ink.blame("absorption", Error::input(message)));
        }
        (None, Some(_)) => {
            return Err(ink.blame("scattering", Error::input("`scattering` needs `absorption` beside it")));
        }
    };
    let is_assumed = ink.flag("scattering_assumed")?.unwrap_or(false);
    Ok(Some(Constants { is_assumed, ..Constants::new(&absorption, &scattering)? }))
}

/// One number for all bands, or a list on the ink's grid.
fn coefficients(ink: Section, key: &str) -> Result<Option<[f64; BANDS]>> {
    let flat = ink.number(key).ok().flatten();
    let Some(values) = flat.map_or_else(|| ink.numbers(key), |value| Ok(Some(vec![value])))? else {
        return Ok(None);
    };
    let (start, step) = (ink.number("start")?, ink.number("step")?);
    let read = || {
        for value in &values {
            ensure!((0.0..=Layer::MOST).contains(value), "`{key}` runs from 0 to 100,000, not {value}");
        }
        if let Some(value) = flat {
            return Ok([value; BANDS]);
        }
        let spectrum = on_grid(&values, start, step)?;
        Ok(spectrum.0.map(|value| value.clamp(0.0, Layer::MOST)))
    };
    read().map(Some).map_err(|error| ink.blame(key, error))
}

/// Inline values, from `start` by `step` in nm if those are given.
pub(super) fn on_grid(values: &[f64], start: Option<f64>, step: Option<f64>) -> Result<Spectrum> {
    ensure!(
        start.is_some() || step.is_none() && values.len() == BANDS,
        "{} values are not the 36 from 380 to 730 nm; give their `start` and `step` in nm",
        values.len()
    );
    let wavelength = |band: usize| start.unwrap_or(FIRST_NM) + step.unwrap_or(STEP_NM) * band as f64;
    Spectrum::new(&(0..values.len()).map(wavelength).collect::<Vec<_>>(), values)
}
