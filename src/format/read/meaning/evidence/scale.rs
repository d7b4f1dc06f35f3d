//! What the values say of whether they run to 1 or to 100. The spelling of a field does not tell.

use crate::color::{HIGHEST_REFLECTANCE, Spectrum, VISIBLE};
use crate::error::{Error, Result};
use crate::measurement::{Background, Sample, is_substrate_name};
use crate::wording::option_name::{ADDITIVE, SCALE};
use crate::wording::{Warning, fold, trimmed, warn};

/// No reflectance factor is below this.
pub(crate) const LOWEST_REFLECTANCE: f64 = -0.1;
/// Brightened papers stay under this.
pub(super) const BRIGHTENED: f64 = 1.3;
/// No print is darker than this many percent.
pub(super) const BLACKEST_PERCENT: f64 = 0.2;
/// A lighter spectrum in a file of percentages is no black, but may have been left on 0–1.
const DARKEST_STRAY_FRACTION: f64 = 0.3;
/// The highest value of a black is under this many times its lowest.
const FLAT_RATIO: f64 = 4.0;
/// So many spectra that all stay under [`HIGHEST_REFLECTANCE`] are not all blacks.
const TOO_MANY_BLACKS: usize = 3;
const MOST_WARNINGS: usize = 3;

/// What the values are to be divided by, and why.
#[derive(Clone)]
pub(crate) struct Divisor {
    pub value: f64,
    pub reason: String,
}

impl Divisor {
    pub fn fraction(reason: &str) -> Self {
        Self { value: 1.0, reason: reason.into() }
    }

    pub fn percent(reason: &str) -> Self {
        Self { value: 100.0, reason: reason.into() }
    }
}

/// The lowest and highest value of a spectrum from 400 to 700 nm, on the file's scale.
#[derive(Clone, Copy)]
struct Extremes {
    low: f64,
    high: f64,
}

impl Extremes {
    fn of(spectrum: &Spectrum) -> Self {
        let visible = spectrum.0[VISIBLE].iter().copied();
        Self { low: visible.clone().fold(f64::MAX, f64::min), high: visible.fold(f64::MIN, f64::max) }
    }
}

fn with_extremes(samples: &[Sample]) -> impl Iterator<Item = (&Sample, Extremes)> {
    let scaled = samples.iter().filter(|sample| sample.quantity.has_a_scale());
    scaled.filter_map(|sample| Some((sample, Extremes::of(sample.spectrum.as_ref()?))))
}

/// Headings say "%R" over values that a spreadsheet has since divided.
pub(super) fn plainly_run_to_1(samples: &[Sample]) -> bool {
    with_extremes(samples).all(|(_, own)| own.high < BRIGHTENED)
        && with_extremes(samples)
            .any(|(sample, own)| own.low < BLACKEST_PERCENT || is_substrate_name(&sample.name))
}

/// Judges by the values, or says why that is not safe.
pub(super) fn infer(samples: &[Sample]) -> Result<Divisor> {
    let all: Vec<(&Sample, Extremes)> = with_extremes(samples).collect();
    let Some(&(brightest, extremes)) = all.iter().max_by(|(_, a), (_, b)| a.high.total_cmp(&b.high)) else {
        return Ok(Divisor::fraction(""));
    };
    let peak = trimmed(extremes.high, 3);
    let by_peak = format!("the highest value is {peak}");
    if extremes.high > HIGHEST_REFLECTANCE {
        let small =
            all.iter().filter(|(_, own)| own.high <= BRIGHTENED && own.low < BLACKEST_PERCENT).count();
        if 2 * small >= all.len() {
            let message = format!(
                "\"{}\" reaches {peak}, while {small} other spectra stay near or under 1; \
                 put all on one scale, or set {SCALE} to percent",
                brightest.name
            );
            return Err(Error::input(message).at_line(brightest.line));
        }
        return Ok(Divisor::percent(&by_peak));
    }
    let could_be_percent = all.iter().all(|(_, own)| own.low >= BLACKEST_PERCENT);
    let few_and_too_bright = extremes.high > BRIGHTENED && all.len() < TOO_MANY_BLACKS;
    let is_called_black =
        |name: &str| fold(Background::in_name(name).map_or(name, |(ink, _)| ink)).contains("black");
    let called_black = all.iter().all(|(sample, _)| is_called_black(&sample.name));
    if could_be_percent && (few_and_too_bright || called_black) {
        let message = format!(
            "{by_peak}, which could be a bright sample on 0–1 or a black in percent; \
             set {SCALE} to fraction or percent"
        );
        return Err(Error::input(message).at_line(brightest.line));
    }
    Ok(Divisor::fraction(&by_peak))
}

/// Divides, and refuses what no surface reflects. Returns warnings.
pub(super) fn apply(samples: &mut [Sample], divisor: f64) -> Result<Vec<Warning>> {
    let mut warnings = Vec::new();
    let advice = advice_on_impossible_values(samples, divisor);
    for Sample { spectrum, name, line, quantity, .. } in samples {
        let Some(spectrum) = spectrum.as_mut().filter(|_| quantity.has_a_scale()) else { continue };
        let Extremes { low, high } = Extremes::of(spectrum);
        let looks_like_fraction =
            (DARKEST_STRAY_FRACTION..BRIGHTENED).contains(&high) && low < BLACKEST_PERCENT;
        if divisor > 1.0 && looks_like_fraction && warnings.len() < MOST_WARNINGS {
            warnings.push(warn::fractions_among_percentages(name, *line));
        }
        for value in &mut spectrum.0 {
            let reflectance = *value / divisor;
            if !(LOWEST_REFLECTANCE..=HIGHEST_REFLECTANCE).contains(&reflectance) {
                let message = format!(
                    "\"{name}\" has the value {}, which on a scale of 0–{divisor} is no {quantity}; {advice}",
                    trimmed(*value, 4)
                );
                return Err(Error::input(message).at_line(*line));
            }
            *value = reflectance;
        }
    }
    Ok(warnings)
}

/// Names an option only if the file could be read with it.
fn advice_on_impossible_values(samples: &[Sample], divisor: f64) -> String {
    let fits = |own: &Extremes, divisor: f64| {
        own.high / divisor <= HIGHEST_REFLECTANCE && own.low / divisor >= LOWEST_REFLECTANCE
    };
    let count = with_extremes(samples).count();
    let impossible = with_extremes(samples).filter(|(_, own)| !fits(own, divisor)).count();
    if 2 * impossible <= count {
        "mend it, or delete that sample".into()
    } else if divisor < 100.0 && with_extremes(samples).all(|(_, own)| fits(&own, 100.0)) {
        format!("if the values are in percent, set {SCALE} to percent")
    } else if samples.iter().any(|sample| is_substrate_name(&sample.name)) {
        "if it is in counts, export a ratio to the reference".into()
    } else {
        format!("if it is in counts, export a ratio to the reference; if it is of a light, use {ADDITIVE}")
    }
}

/// Whether the spectra could all be blacks in percent.
pub(super) fn are_dark_and_flat(samples: &[Sample]) -> bool {
    samples.iter().all(|sample| sample.quantity.has_a_scale())
        && with_extremes(samples).all(|(_, Extremes { low, high })| {
            low >= BLACKEST_PERCENT && high <= HIGHEST_REFLECTANCE && high < FLAT_RATIO * low
        })
}
