//! How far a recipe's colour moves when its inks are not quite as strong as they were measured.

use crate::color::Viewing;
use crate::model::inverse::invert::used;
use crate::model::{InkSet, Mixer};

/// The share by which an ink's strength varies in a run, or from batch to batch.
pub(crate) const DRIFT: f64 = 0.05;

/// A set with each of its inks twice: first all weaker, then all stronger.
pub(crate) struct Drifted {
    mixer: Mixer,
}

impl Drifted {
    pub fn new(set: &InkSet, mixer: &Mixer) -> Self {
        let mut drifted = mixer.select(&[]);
        for factor in [1.0 - DRIFT, 1.0 + DRIFT] {
            for mut ink in set.inks.iter().cloned() {
                ink.strength *= factor;
                drifted.terms.push(mixer.formula.term(set.materials(), &ink).into());
            }
        }
        Self { mixer: drifted }
    }

    /// The largest ΔE00 from `nominal`'s colour of `amounts` (0–1), over all ways in which its inks can be
    /// weaker or stronger.
    pub fn worst(&self, nominal: &Mixer, amounts: &[f64], viewing: &Viewing) -> f64 {
        /// Further inks take the direction of one of these.
        const MOST_INDEPENDENT: usize = 10;
        let colour = viewing.lab_of(&nominal.reflectance(amounts));
        let inks = used(amounts);
        let moved = |directions: usize| {
            let mut drifted = vec![0.0; 2 * amounts.len()];
            for (place, &ink) in inks.iter().enumerate() {
                let is_stronger = directions >> (place % MOST_INDEPENDENT) & 1;
                drifted[is_stronger * amounts.len() + ink] = amounts[ink];
            }
            colour.delta_e00(viewing.lab_of(&self.mixer.reflectance(&drifted)))
        };
        (0..1 << inks.len().min(MOST_INDEPENDENT)).map(moved).fold(0.0, f64::max)
    }
}
