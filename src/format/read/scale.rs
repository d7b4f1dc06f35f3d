//! Whether reflectance runs to 1 or to 100. The spelling of a field does not tell.

use super::options::Scale;
use crate::color::{Conditions, Spectrum, VISIBLE, Viewing};
use crate::error::{Error, Result};
use crate::measurement::Sample;
use crate::option_name::SCALE;
use crate::text::{fold, trimmed};

/// No reflectance factor is above this, the limit of CxF, nor below the other.
const HIGHEST: f64 = 3.0;
const LOWEST: f64 = -0.1;
/// Brightened papers stay under this.
const BRIGHTENED: f64 = 1.3;
/// No print is darker than this many percent.
const BLACKEST_PERCENT: f64 = 0.2;

/// What the values are to be divided by, and why.
pub(super) type Divisor = (f64, String);

fn range(spectrum: &Spectrum) -> (f64, f64) {
    spectrum.0[VISIBLE]
        .iter()
        .fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)))
}

fn ranges(samples: &[Sample]) -> impl Iterator<Item = (&Sample, (f64, f64))> {
    samples.iter().filter_map(|sample| Some((sample, range(sample.spectrum.as_ref()?))))
}

pub(super) fn stated(option: Scale, percent_signs: bool, norm: Option<f64>) -> Option<Divisor> {
    match (option, norm) {
        _ if percent_signs => Some((100.0, "percent signs".into())),
        (Scale::Fraction, _) => Some((1.0, "as asked".into())),
        (Scale::Percent, _) => Some((100.0, "as asked".into())),
        (Scale::Auto, Some(norm)) if norm > 0.0 => Some((norm, "stated by the file".into())),
        (Scale::Auto, _) => None,
    }
}

/// Judges by the values, or says why that is not safe.
pub(super) fn infer(samples: &[Sample]) -> Result<Divisor> {
    let all: Vec<(&Sample, (f64, f64))> = ranges(samples).collect();
    let Some(&(brightest, (_, high))) = all.iter().max_by(|a, b| a.1.1.total_cmp(&b.1.1)) else {
        return Ok((1.0, String::new()));
    };
    let unclear = |why: String| {
        Error::input(format!("{why}; set {SCALE} to fraction or percent")).at_line(brightest.line)
    };
    let highest = format!("the highest value is {}", trimmed(high, 3));
    if high > HIGHEST {
        let small =
            all.iter().filter(|(_, (low, high))| *high <= BRIGHTENED && *low < BLACKEST_PERCENT).count();
        if 2 * small >= all.len() {
            return Err(Error::input(format!(
                "\"{}\" reaches {}, while {small} other spectra stay near or under 1; put all on one scale, or set {SCALE} to percent",
                brightest.name, trimmed(high, 3)
            ))
            .at_line(brightest.line));
        }
        return Ok((100.0, highest));
    }
    if let Some((spectrum, lab)) = brightest.spectrum.zip(brightest.lab) {
        let lightness = Viewing::new(&Conditions::default())?.lab_of(&spectrum).0[0];
        return Ok((
            if lab.0[0] < lightness / 2.5 { 100.0 } else { 1.0 },
            "agrees with the stored colours".into(),
        ));
    }
    let could_be_percent = all.iter().all(|(_, (low, _))| *low >= BLACKEST_PERCENT);
    let called_black = all.iter().all(|(sample, _)| fold(&sample.name).contains("black"));
    if could_be_percent && (high > BRIGHTENED && all.len() < 3 || called_black) {
        return Err(unclear(format!(
            "{highest}, which could be a bright sample on 0–1 or a black in percent"
        )));
    }
    Ok((1.0, highest))
}

/// Divides, and refuses what no surface reflects. Returns warnings.
pub(super) fn apply(samples: &mut [Sample], divisor: f64) -> Result<Vec<String>> {
    let mut warnings = Vec::new();
    for Sample { spectrum, name, line, .. } in samples {
        let Some(spectrum) = spectrum else { continue };
        let (low, high) = range(spectrum);
        if divisor > 1.0 && (0.3..BRIGHTENED).contains(&high) && low < BLACKEST_PERCENT && warnings.len() < 3
        {
            warnings.push(format!("\"{name}\" (line {line}) looks like 0–1 values in a file of percentages, and is read as almost black"));
        }
        if let Some(value) = spectrum.0.iter().find(|&value| !(LOWEST..=HIGHEST).contains(&(value / divisor)))
        {
            return Err(Error::input(format!(
                "\"{name}\" has the value {}, which on a scale of 0–{divisor} is no reflectance; mend it, or set {SCALE}",
                trimmed(*value, 4)
            ))
            .at_line(*line));
        }
        spectrum.0.iter_mut().for_each(|value| *value /= divisor);
    }
    Ok(warnings)
}

/// Whether the spectra could all be blacks in percent.
pub(super) fn are_dark_and_flat(samples: &[Sample]) -> bool {
    let dark_and_flat = |(_, (low, high)): (&Sample, (f64, f64))| {
        low >= BLACKEST_PERCENT && high <= HIGHEST && high < 4.0 * low
    };
    ranges(samples).all(dark_and_flat)
}
