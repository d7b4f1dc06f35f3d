//! Whether reflectance runs to 1 or to 100. The spelling of a field does not tell.

use crate::color::{Conditions, HIGHEST_REFLECTANCE, Spectrum, VISIBLE, Viewing};
use crate::error::{Error, Result};
use crate::format::read::options::Scale;
use crate::measurement::{Background, Measurements, Sample, is_substrate_name};
use crate::wording::option_name::SCALE;
use crate::wording::{Warning, fold, trimmed, warn};

/// No reflectance factor is below this.
pub(crate) const LOWEST_REFLECTANCE: f64 = -0.1;
/// Brightened papers stay under this.
pub(super) const BRIGHTENED: f64 = 1.3;
/// No print is darker than this many percent.
const BLACKEST_PERCENT: f64 = 0.2;
/// A lighter spectrum in a file of percentages is no black, but may have been left on 0–1.
const DARKEST_STRAY_FRACTION: f64 = 0.3;
/// Read as a fraction, a black in percent has an L* many times the stored one; this parts the two cases.
const LIGHTNESS_RATIO: f64 = 2.5;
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

/// `norm` is the file's `SPECTRAL_NORM`.
pub(crate) fn stated(option: Scale, percent_signs: bool, norm: Option<f64>) -> Option<Divisor> {
    match (option, norm) {
        _ if percent_signs => Some(Divisor::percent("percent signs")),
        (Scale::Fraction, _) => Some(Divisor::fraction("as asked")),
        (Scale::Percent, _) => Some(Divisor::percent("as asked")),
        (Scale::Auto, Some(value)) if value > 0.0 => {
            Some(Divisor { value, reason: "stated by the file".into() })
        }
        (Scale::Auto, _) => None,
    }
}

/// Headings say "%R" over values that a spreadsheet has since divided. Those get a warning, and no divisor.
pub(super) fn labelled_as_percent(found: &mut Measurements) -> Option<Divisor> {
    let all: Vec<(&Sample, Extremes)> = with_extremes(&found.samples).collect();
    let highest = all.iter().map(|(_, own)| own.high).reduce(f64::max)?;
    let is_no_black =
        |(sample, own): &(&Sample, Extremes)| own.low < BLACKEST_PERCENT || is_substrate_name(&sample.name);
    if highest < BRIGHTENED && all.iter().any(is_no_black) {
        found.warn([warn::fractions_under_percent_heading()]);
        return None;
    }
    Some(Divisor::percent("stated by the file"))
}

/// Judges by the values, or says why that is not safe.
pub(crate) fn infer(samples: &[Sample]) -> Result<Divisor> {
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
    if let Some((spectrum, stored)) = brightest.spectrum.zip(brightest.lab) {
        let as_fraction = Viewing::new(&Conditions::default())?.lab_of(&spectrum);
        let is_percent = stored.0[0] < as_fraction.0[0] / LIGHTNESS_RATIO;
        let reason = "agrees with the stored colours";
        return Ok(if is_percent { Divisor::percent(reason) } else { Divisor::fraction(reason) });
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
pub(crate) fn apply(samples: &mut [Sample], divisor: f64) -> Result<Vec<Warning>> {
    let mut warnings = Vec::new();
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
                    "\"{name}\" has the value {}, which on a scale of 0–{divisor} is no {quantity}; \
                     mend it, or set {SCALE}. If it is in counts, export a ratio to the reference",
                    trimmed(*value, 4)
                );
                return Err(Error::input(message).at_line(*line));
            }
            *value = reflectance;
        }
    }
    Ok(warnings)
}

/// Whether the spectra could all be blacks in percent.
pub(crate) fn are_dark_and_flat(samples: &[Sample]) -> bool {
    samples.iter().all(|sample| sample.quantity.has_a_scale())
        && with_extremes(samples).all(|(_, Extremes { low, high })| {
            low >= BLACKEST_PERCENT && high <= HIGHEST_REFLECTANCE && high < FLAT_RATIO * low
        })
}
