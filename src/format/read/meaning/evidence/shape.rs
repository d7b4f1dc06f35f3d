//! What the shape of spectra says of their quantity. They are still on the file's own scale.

use super::HIGHEST_ABSORBANCE;
use super::scale::{BLACKEST_PERCENT, BRIGHTENED};
use crate::color::{BANDS, HIGHEST_REFLECTANCE, NEEDED_NM, Spectrum, VISIBLE};
use crate::format::read::table::columns::{CONVINCING_BANDS, wavelength_in};
use crate::measurement::{Device, Measurements, Sample, is_substrate_name};
use crate::sorting::median;
use crate::wording::{Warning, warn};

/// So many spectra show a pattern.
const SEVERAL: usize = 3;
/// The bands from 700 nm, where nearly every colorant has stopped absorbing.
const FAR_RED: std::ops::Range<usize> = VISIBLE.end - 1..BANDS;

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn peak(spectrum: &Spectrum) -> f64 {
    spectrum.0[VISIBLE].iter().copied().fold(f64::MIN, f64::max)
}

/// Why spectra are unlikely to be reflectance.
pub(super) enum Doubt {
    /// With its name.
    BlackPaper(String),
    Inverted(&'static str),
    Bispectral,
}

impl Doubt {
    pub fn warning(&self) -> Warning {
        match self {
            Self::BlackPaper(name) => warn::may_be_absorbance(&format!("\"{name}\" is black"), false),
            Self::Inverted(sign) => warn::may_be_absorbance(sign, true),
            Self::Bispectral => warn::bispectral(),
        }
    }
}

fn spectra_of<'a>(samples: impl IntoIterator<Item = &'a Sample>) -> Vec<&'a Spectrum> {
    samples.into_iter().filter_map(|sample| sample.spectrum.as_ref()).collect()
}

/// The sample that has no ink on it, by its name or by its amounts. A driver's RGB is bare at full.
fn bare_sample(found: &Measurements) -> Option<&Sample> {
    let no_ink = if found.device == Device::Rgb { 100.0 } else { 0.0 };
    let is_unprinted = |sample: &Sample| sample.amounts.iter().all(|&amount| amount == no_ink);
    let is_a_chart = !found.samples.iter().all(is_unprinted);
    let is_named = |sample: &&Sample| is_substrate_name(&sample.name) && !sample.name.contains(' ');
    let unprinted = || found.samples.iter().find(|sample| is_a_chart && is_unprinted(sample));
    found.samples.iter().find(is_named).or_else(unprinted)
}

pub(super) fn doubt(found: &Measurements) -> Option<Doubt> {
    const BLACK: f64 = 0.12;
    if found.samples.iter().any(|sample| sample.lab.is_some() || sample.background.is_some()) {
        None
    } else if are_named_by_wavelengths(&found.samples) {
        Some(Doubt::Bispectral)
    } else if bare_sample(found).is_some() {
        dark_paper(found, BLACK).map(Doubt::BlackPaper)
    } else {
        sign_without_paper(&spectra_of(&found.samples)).map(Doubt::Inverted)
    }
}

/// The name of a paper that reflects less than `level`, and far less than the inks. The card under a drawdown may.
pub(super) fn dark_paper(found: &Measurements, level: f64) -> Option<String> {
    let bare = bare_sample(found).filter(|bare| bare.background.is_none())?;
    is_dark_beside(bare.spectrum.as_ref()?, &spectra_of(&found.samples), level).then(|| bare.name.clone())
}

/// Whether a paper is lighter than most other samples, as it is only in reflectance.
pub(super) fn has_a_light_paper(found: &Measurements) -> bool {
    let level = |spectrum: &Spectrum| mean(&spectrum.0[VISIBLE]);
    let typical = median(spectra_of(&found.samples).into_iter().map(level).collect()).unwrap_or(0.0);
    let named = found.samples.iter().filter(|own| is_substrate_name(&own.name) || own.tint == Some(0.0));
    spectra_of(named.chain(bare_sample(found))).into_iter().any(|paper| level(paper) >= typical)
}

/// Percentages are no absorbance, and unlike a lamp's power they do not fade at both ends. Of several colorants,
/// most reflect more in the far red than elsewhere, and so absorb less.
pub(super) fn are_like_reflectance(samples: &[&Sample]) -> bool {
    /// As a share of the peak.
    const FADED: f64 = 0.1;
    /// Lets a grey count.
    const ABOUT_AS_MUCH: f64 = 0.95;
    let spectra = spectra_of(samples.iter().copied());
    let fades = |own: &&Spectrum| own.0[0].max(own.0[BANDS - 1]) < FADED * peak(own);
    let rises = |own: &&&Spectrum| mean(&own.0[FAR_RED]) > ABOUT_AS_MUCH * mean(&own.0[VISIBLE]);
    let are_percentages = spectra.iter().any(|own| peak(own) > HIGHEST_ABSORBANCE);
    are_percentages && !spectra.iter().all(fades)
        || spectra.len() >= SEVERAL && 2 * spectra.iter().filter(rises).count() > spectra.len()
}

/// In even steps over the visible range, as the rows of a matrix of excitation and emission are.
fn are_named_by_wavelengths(samples: &[Sample]) -> bool {
    /// In nm. Catalogue numbers and ids go up by 1.
    const LEAST_STEP: f64 = 2.0;
    let names: Option<Vec<f64>> = samples.iter().map(|sample| wavelength_in(&sample.name)).collect();
    names.filter(|nm| nm.len() >= CONVINCING_BANDS).is_some_and(|nm| {
        let step = nm[1] - nm[0];
        step.abs() >= LEAST_STEP
            && nm.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < LEAST_STEP / 2.0)
            && nm.iter().filter(|nm| NEEDED_NM.contains(nm)).count() >= SEVERAL
    })
}

fn is_dark_beside(paper: &Spectrum, all: &[&Spectrum], darkest: f64) -> bool {
    const SHARE_OF_THE_INKS: f64 = 0.5;
    let level = |spectrum: &&Spectrum| mean(&spectrum.0[VISIBLE]);
    let scale = if all.iter().any(|spectrum| peak(spectrum) > HIGHEST_REFLECTANCE) { 100.0 } else { 1.0 };
    let inks = median(all.iter().filter(|&&own| own != paper).map(level).collect()).unwrap_or(0.0);
    level(&paper) < (darkest * scale).min(SHARE_OF_THE_INKS * inks)
}

fn sign_without_paper(spectra: &[&Spectrum]) -> Option<&'static str> {
    /// No one print is this dark in the far red and coloured elsewhere, and no three are all under the
    /// second.
    const DARKEST_FAR_RED: [f64; 2] = [0.008, 0.03];
    const COLOURED: f64 = 0.1;
    let highest = spectra.iter().map(|spectrum| peak(spectrum)).reduce(f64::max)?;
    let far_red = DARKEST_FAR_RED[usize::from(spectra.len() >= SEVERAL)];
    let fades = |spectrum: &&Spectrum| mean(&spectrum.0[FAR_RED]) < far_red && peak(spectrum) > COLOURED;
    let too_bright = spectra
        .iter()
        .filter(|spectrum| peak(spectrum) > BRIGHTENED && spectrum.darkest() < BLACKEST_PERCENT);
    if highest > HIGHEST_ABSORBANCE {
        None
    } else if spectra.iter().all(fades) {
        Some("they fall to 0 in the far red")
    } else {
        (2 * too_bright.count() > spectra.len()).then_some("they run from about 0 to well over 1")
    }
}
