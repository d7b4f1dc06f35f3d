//! Samples that are tints of an ink: by a column that says so, or by their names.

use super::number::parse_number;
use super::table::Table;
use crate::measurement::{Device, Measurements, Sample, is_substrate_name};
use crate::model::MAX_SET_INKS;
use std::collections::HashSet;

/// Percentages as the only names, of samples that get darker with them. Catalogue numbers do not.
fn bare_levels(samples: &[Sample], is_workbook: bool) -> Option<Vec<f64>> {
    let mut levels: Vec<f64> =
        samples.iter().map(|sample| Some(parse_number(&sample.name)?.0)).collect::<Option<_>>()?;
    // A workbook holds a cell that shows 100 % as 1.
    if is_workbook && levels.iter().all(|&level| level <= 1.0) {
        levels.iter_mut().for_each(|level| *level *= 100.0);
    }
    let lightness = |sample: &Sample| {
        sample
            .spectrum
            .map(|spectrum| spectrum.0.iter().sum())
            .or(sample.lab.map(|lab| lab.0[0]))
            .unwrap_or(0.0)
    };
    let mut steps: Vec<(f64, f64)> = levels.iter().copied().zip(samples.iter().map(lightness)).collect();
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (first, last) = (steps[0], steps[steps.len() - 1]);
    let turning_back: f64 = steps.windows(2).map(|pair| (pair[1].1 - pair[0].1).max(0.0)).sum();
    ((0.0..=50.0).contains(&first.0) && last.0 == 100.0 && turning_back < 0.15 * (first.1 - last.1))
        .then_some(levels)
}

/// The ink and the percentage in a name such as "Magenta 25 %".
fn named_level(name: &str) -> Option<(&str, f64)> {
    let (ink, level) = name.strip_suffix('%')?.trim_end().rsplit_once([' ', '_'])?;
    Some((ink.trim(), parse_number(level)?.0))
        .filter(|(ink, level)| !ink.is_empty() && (0.0..=100.0).contains(level))
}

/// Gives each tint its ink's name and its level, and shows the inks as channels too.
pub(super) fn recognise(found: &mut Measurements, table: &Table, stem: &str, has_names: bool) {
    if !found.channels.is_empty() {
        return;
    }
    let solids: HashSet<String> = found
        .samples
        .iter()
        .filter_map(|sample| named_level(&sample.name))
        .filter(|named| named.1 == 100.0)
        .map(|named| named.0.into())
        .collect();
    if found.samples.iter().any(|sample| sample.tint.is_some()) {
        found.samples.iter_mut().filter(|_| !has_names).for_each(|sample| sample.name = stem.into());
    } else if let Some(levels) = bare_levels(&found.samples, table.is_workbook) {
        found
            .decisions
            .push(("tints", "the samples are named by percentages, so they are one ink's ramp".into()));
        found
            .samples
            .iter_mut()
            .zip(levels)
            .for_each(|(sample, level)| (sample.name, sample.tint) = (stem.into(), Some(level)));
    } else if found
        .samples
        .iter()
        .filter_map(|sample| named_level(&sample.name))
        .any(|(ink, level)| level < 100.0 && solids.contains(ink))
    {
        found
            .decisions
            .push(("tints", "names that end in a percentage are tints of the ink before it".into()));
        for sample in &mut found.samples {
            if let Some((ink, level)) = named_level(&sample.name).filter(|(ink, _)| solids.contains(*ink)) {
                (sample.name, sample.tint) = (ink.into(), Some(level));
            }
        }
    } else {
        return;
    }
    let is_printed =
        |sample: &&Sample| sample.tint.map_or(!is_substrate_name(&sample.name), |level| level > 0.0);
    let mut inks: Vec<String> = Vec::new();
    for sample in found.samples.iter().filter(is_printed) {
        if inks.len() <= MAX_SET_INKS && !inks.contains(&sample.name) {
            inks.push(sample.name.clone());
        }
    }
    if inks.len() <= MAX_SET_INKS {
        for sample in &mut found.samples {
            sample.amounts = inks
                .iter()
                .map(|ink| if *ink == sample.name { sample.tint.unwrap_or(100.0) } else { 0.0 })
                .collect();
        }
        (found.channels, found.device) = (inks, Device::Inks);
    }
}
