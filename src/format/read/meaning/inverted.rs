//! Spectra that state no quantity, and look like absorbance or K/S.

use super::scale::BRIGHTENED;
use crate::color::{BANDS, HIGHEST_REFLECTANCE, Spectrum, VISIBLE};
use crate::measurement::{Sample, is_substrate_name};
use crate::sorting::median;

/// The bands from 700 nm, where nearly every colorant has stopped absorbing.
const FAR_RED: std::ops::Range<usize> = VISIBLE.end - 1..BANDS;

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn peak(spectrum: &Spectrum) -> f64 {
    spectrum.0[VISIBLE].iter().copied().fold(f64::MIN, f64::max)
}

/// Why the spectra, on the file's own scale, look inverted; `None` if they do not.
pub(crate) fn sign_of_inversion(samples: &[Sample]) -> Option<String> {
    if samples.iter().any(|sample| sample.lab.is_some() || sample.background.is_some()) {
        return None;
    }
    let has_inks = samples.iter().any(|sample| sample.inks_used() > 0);
    let is_bare = |sample: &&Sample| {
        is_substrate_name(&sample.name) && !sample.name.contains(' ') || has_inks && sample.inks_used() == 0
    };
    let spectra: Vec<&Spectrum> = samples.iter().filter_map(|sample| sample.spectrum.as_ref()).collect();
    match samples.iter().find(is_bare) {
        Some(bare) => {
            is_black_beside(bare.spectrum.as_ref()?, &spectra).then(|| format!("\"{}\" is black", bare.name))
        }
        None => sign_without_paper(&spectra).map(String::from),
    }
}

fn is_black_beside(paper: &Spectrum, all: &[&Spectrum]) -> bool {
    const BLACK: f64 = 0.12;
    const SHARE_OF_THE_INKS: f64 = 0.5;
    let level = |spectrum: &&Spectrum| mean(&spectrum.0[VISIBLE]);
    let scale = if all.iter().any(|spectrum| peak(spectrum) > HIGHEST_REFLECTANCE) { 100.0 } else { 1.0 };
    let inks = median(all.iter().filter(|&&own| own != paper).map(level).collect()).unwrap_or(0.0);
    level(&paper) < (BLACK * scale).min(SHARE_OF_THE_INKS * inks)
}

fn sign_without_paper(spectra: &[&Spectrum]) -> Option<&'static str> {
    /// No one print is this dark in the far red and coloured elsewhere, and no three are all under the
    /// second.
    const DARKEST_FAR_RED: [f64; 2] = [0.008, 0.03];
    const SEVERAL: usize = 3;
    const COLOURED: f64 = 0.1;
    /// In percent: a black has a floor above the first, and a colour a peak above the second.
    const FLOOR_AND_PEAK: [f64; 2] = [0.2, 8.0];
    let highest = spectra.iter().map(|spectrum| peak(spectrum)).reduce(f64::max)?;
    let far_red = DARKEST_FAR_RED[usize::from(spectra.len() >= SEVERAL)];
    let fades = |spectrum: &&Spectrum| mean(&spectrum.0[FAR_RED]) < far_red && peak(spectrum) > COLOURED;
    let too_bright = spectra
        .iter()
        .filter(|spectrum| peak(spectrum) > BRIGHTENED && spectrum.darkest() < FLOOR_AND_PEAK[0]);
    if highest > FLOOR_AND_PEAK[1] {
        None
    } else if spectra.iter().all(fades) {
        Some("they fall to 0 in the far red")
    } else {
        (2 * too_bright.count() > spectra.len()).then_some("they run from about 0 to well over 1")
    }
}
