//! What a long run has done so far, and for which inputs.

use crate::gamut::MaximaList;
use crate::model::InkSet;
use crate::model::mixing::film::{INTERNAL, SURFACE, TRAPPING};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// Part `index` of `count`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub(super) const WHOLE: Self = Self { index: 1, count: 1 };

    pub(super) fn items(self, total: usize) -> Range<usize> {
        let edge = |index: usize| (total as u128 * index as u128 / self.count as u128) as usize;
        edge(self.index - 1)..edge(self.index)
    }
}

/// What some items of a job came to.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Partial {
    Exhaustive { centre: [f64; 3], finds: MaximaList },
    Orders { volumes: Vec<f64> },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Checkpoint {
    /// A hash of everything that the result depends on.
    pub inputs: String,
    pub shard: Shard,
    /// How many of the shard's items are done.
    pub done: usize,
    pub seconds: f64,
    pub partial: Partial,
}

/// A hash of all that a run's result depends on. The order of its parts belongs to checkpoint format 1, which
/// always has the film's parameters.
pub(crate) fn fingerprint(set: &InkSet, settings: &str) -> String {
    let InkSet { conditions, process, limits, .. } = set;
    let mut words = format!("{settings} {} {} {}", process.model, conditions.observer, conditions.surround);
    let mut numbers = vec![conditions.la, conditions.yb];
    numbers.extend([&SURFACE, &INTERNAL].map(|parameter| process.parameters.value(parameter)));
    numbers.extend([limits.total(), limits.count().min(crate::model::MAX_SET_INKS) as f64]);
    numbers.extend(&conditions.illuminant.wavelengths);
    numbers.extend(&conditions.illuminant.power);
    numbers.extend(set.substrate.spectrum.0);
    for ink in &set.inks {
        numbers.extend([ink.strength, set.value_for(ink, &TRAPPING)]);
        numbers.extend(ink.solid.0);
        numbers.extend(set.paper_of(ink).0);
        for tint in &ink.tints {
            numbers.push(tint.percent);
            numbers.extend(tint.spectrum.0);
        }
    }
    for moved in set
        .inks
        .iter()
        .filter_map(|ink| ink.moved)
        .filter(|moved| moved.changes_the_surface() && !process.model.definition().scatters)
    {
        numbers.extend([moved.from_surface, moved.to_surface, moved.density_gain]);
    }
    if limits.sum_to_100 {
        words += " blend";
    }
    for ink in set.inks.iter().filter(|_| process.model.definition().scatters) {
        numbers
            .extend(ink.over_black.iter().flat_map(|step| [&[step.percent][..], &step.spectrum.0].concat()));
        let layers = ink.constants.iter().flat_map(|given| given.layers);
        numbers.extend(layers.flat_map(|layer| [layer.absorption, layer.scattering]));
    }
    if process.is_halftone {
        words += " halftone";
    }
    numbers.extend(set.inks.iter().filter_map(|ink| ink.parameters.given(&SURFACE)));
    // Any other parameter counts only where it is set, so that a new one leaves old hashes as they were.
    for parameter in
        process.parameters_in_use().filter(|&parameter| ![SURFACE, INTERNAL, TRAPPING].contains(parameter))
    {
        let values: Vec<f64> = set.inks.iter().map(|ink| set.value_for(ink, parameter)).collect();
        if values.iter().any(|&value| value != parameter.default) {
            words += parameter.name;
            numbers.extend(values);
        }
    }
    format!("{:016x}", fnv_1a(words.bytes().chain(numbers.into_iter().flat_map(f64::to_le_bytes))))
}

/// Unlike the standard hasher, it stays the same from one release to the next.
fn fnv_1a(bytes: impl Iterator<Item = u8>) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    bytes.fold(OFFSET_BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
}
