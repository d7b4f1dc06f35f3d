//! Samples that are tints of an ink: by a column that says so, or by their names.

use crate::format::read::table::number::number_in;
use crate::format::read::table::rows::Table;
use crate::measurement::{Device, Measurements, Sample, is_the_substrate};
use crate::model::MAX_SET_INKS;
use crate::sorting::Sorting;
use std::collections::HashSet;

/// A ramp that is named by bare percentages starts at this level or below.
const HIGHEST_FIRST_LEVEL: f64 = 50.0;
/// For noise, such a ramp may get lighter again by this share of its whole fall.
const MOST_TURNING_BACK: f64 = 0.15;

/// Gives each tint its ink's name and its level, and shows the inks as channels too.
pub(super) fn recognise(found: &mut Measurements, table: &Table, stem: &str, has_names: bool) {
    if !found.channels.is_empty() {
        return;
    }
    if found.samples.iter().any(|sample| sample.tint.is_some()) {
        if !has_names {
            for sample in &mut found.samples {
                sample.name = stem.into();
            }
        }
    } else if let Some(levels) = bare_levels(&found.samples, table.is_workbook) {
        let decision = "the samples are named by percentages, so they are one ink's ramp";
        found.decisions.push(("tints", decision.into()));
        for (sample, level) in found.samples.iter_mut().zip(levels) {
            sample.name = stem.into();
            sample.tint = Some(level);
        }
    } else if let Some(inks) = inks_of_named_ramps(&found.samples) {
        let decision = "names that end in a percentage are tints of the ink before it";
        found.decisions.push(("tints", decision.into()));
        for sample in &mut found.samples {
            if let Some(tint) = named_tint(&sample.name).filter(|tint| inks.contains(tint.ink)) {
                sample.tint = Some(tint.level);
                sample.name = tint.ink.into();
            } else if inks.contains(&sample.name) {
                sample.tint = Some(100.0);
            }
        }
    } else {
        return;
    }
    show_as_channels(found);
}

struct Step {
    level: f64,
    lightness: f64,
}

/// Percentages as the only names, of samples that get darker with them. Catalogue numbers do not.
fn bare_levels(samples: &[Sample], is_workbook: bool) -> Option<Vec<f64>> {
    let mut levels: Vec<f64> = samples.iter().map(|sample| number_in(&sample.name)).collect::<Option<_>>()?;
    // A workbook holds a cell that shows 100 % as 1.
    if is_workbook && levels.iter().all(|&level| level <= 1.0) {
        for level in &mut levels {
            *level *= 100.0;
        }
    }
    let step = |(&level, sample): (&f64, &Sample)| Step { level, lightness: rough_lightness(sample) };
    let mut steps: Vec<Step> = levels.iter().zip(samples).map(step).collect();
    steps.sort_by_number(|step| step.level);
    let first = &steps[0];
    let last = &steps[steps.len() - 1];
    let spans_a_ramp = (0.0..=HIGHEST_FIRST_LEVEL).contains(&first.level) && last.level == 100.0;
    let fall = first.lightness - last.lightness;
    let turning_back: f64 =
        steps.windows(2).map(|pair| (pair[1].lightness - pair[0].lightness).max(0.0)).sum();
    (spans_a_ramp && turning_back < MOST_TURNING_BACK * fall).then_some(levels)
}

/// The sum of the spectrum, or else L*: only for comparing the samples of one file.
fn rough_lightness(sample: &Sample) -> f64 {
    match (sample.spectrum, sample.lab) {
        (Some(spectrum), _) => spectrum.0.iter().sum(),
        (None, Some(lab)) => lab.0[0],
        (None, None) => 0.0,
    }
}

pub(crate) struct NamedTint<'a> {
    pub ink: &'a str,
    pub level: f64,
}

/// Reads a name such as "Magenta 25 %".
pub(crate) fn named_tint(name: &str) -> Option<NamedTint<'_>> {
    let (ink, level) = name.strip_suffix('%')?.trim_end().rsplit_once([' ', '_'])?;
    let tint = NamedTint { ink: ink.trim(), level: number_in(level)? };
    (!tint.ink.is_empty() && (0.0..=100.0).contains(&tint.level)).then_some(tint)
}

/// The inks that are named at 100 %, or alone beside their tints, if any is also named at less.
fn inks_of_named_ramps(samples: &[Sample]) -> Option<HashSet<String>> {
    let tints: Vec<NamedTint> = samples.iter().filter_map(|sample| named_tint(&sample.name)).collect();
    let at_100 = tints.iter().filter(|tint| tint.level == 100.0).map(|tint| tint.ink);
    let tinted: HashSet<&str> = tints.iter().map(|tint| tint.ink).collect();
    let alone = samples.iter().map(|sample| sample.name.as_str()).filter(|name| tinted.contains(name));
    let solids: HashSet<String> = at_100.chain(alone).map(String::from).collect();
    tints.iter().any(|tint| tint.level < 100.0 && solids.contains(tint.ink)).then_some(solids)
}

/// Makes a channel of each ink, unless they are too many for a set.
fn show_as_channels(found: &mut Measurements) {
    let mut inks: Vec<String> = Vec::new();
    let lightest = found.samples.iter().map(rough_lightness).fold(0.0, f64::max);
    for sample in &found.samples {
        let is_paper = is_the_substrate(&sample.name, rough_lightness(sample) / lightest);
        let is_printed = sample.tint.map_or(!is_paper, |level| level > 0.0);
        if is_printed && !inks.contains(&sample.name) {
            inks.push(sample.name.clone());
        }
        if inks.len() > MAX_SET_INKS {
            return;
        }
    }
    for sample in &mut found.samples {
        let level = sample.tint.unwrap_or(100.0);
        sample.amounts = inks.iter().map(|ink| if *ink == sample.name { level } else { 0.0 }).collect();
    }
    found.channels = inks;
    found.device = Device::Inks;
}
