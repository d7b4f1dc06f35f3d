//! What a long run has done so far, and for which inputs.

use crate::gamut::MaximaList;
use crate::model::InkSet;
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

/// FNV-1a, which unlike the standard hasher stays the same from one release to the next.
pub(crate) fn fingerprint(set: &InkSet, settings: &str) -> String {
    let (conditions, film) = (&set.conditions, set.process.film);
    let words = format!("{settings} {} {} {}", set.process.model, conditions.observer, conditions.surround);
    let mut numbers = vec![
        conditions.la,
        conditions.yb,
        film.surface,
        film.internal,
        set.limits.total(),
        set.limits.count() as f64,
    ];
    numbers.extend(
        conditions
            .illuminant
            .wavelengths
            .iter()
            .chain(&conditions.illuminant.power)
            .chain(&set.substrate.spectrum.0),
    );
    for ink in &set.inks {
        numbers.extend(
            [ink.strength, ink.trapping.unwrap_or(film.trapping)]
                .iter()
                .chain(&ink.solid.0)
                .chain(&set.paper_of(ink).0),
        );
        ink.tints.iter().for_each(|tint| numbers.extend([tint.percent].iter().chain(&tint.spectrum.0)));
    }
    let bytes = words.bytes().chain(numbers.into_iter().flat_map(f64::to_le_bytes));
    format!(
        "{:016x}",
        bytes.fold(0xcbf2_9ce4_8422_2325u64, |hash, byte| (hash ^ u64::from(byte))
            .wrapping_mul(0x100_0000_01b3))
    )
}
