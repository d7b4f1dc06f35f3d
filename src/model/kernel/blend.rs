//! Mixtures whose parts sum to 100 %.
//!
//! The samplers move in the cube of amounts as ever, and each sample stands for the mixture of its
//! proportions. So every ink differs from lane to lane.

use super::{Batch, Kernel};
use crate::model::simd::{LANES, Lanes};

impl Kernel {
    /// Adds the mixtures of `parent` with each of `inks` at its own amount in each of the `lanes`.
    pub(super) fn push_blended(
        &self,
        batch: &mut Batch,
        parent: &[f32],
        inks: &[usize],
        amounts: &[Lanes],
        lanes: u16,
    ) {
        let mut parts = std::mem::take(&mut batch.parts);
        parts.clear();
        parts.extend(parent.iter().map(|&amount| Lanes([amount; LANES])));
        for (&ink, amounts) in inks.iter().zip(amounts) {
            parts[ink] = *amounts;
        }
        let mut totals = [0.0; LANES];
        let mut used = [0u32; LANES];
        for part in parts.iter() {
            for lane in 0..LANES {
                totals[lane] += part.0[lane];
                used[lane] += u32::from(part.0[lane] > 0.0);
            }
        }
        let is_allowed =
            |&lane: &usize| totals[lane] >= f32::MIN_POSITIVE && used[lane] as usize <= self.limits.count();
        let valid = lanes & (0..LANES).filter(is_allowed).fold(0, |bits, lane| bits | 1 << lane);
        for part in parts.iter_mut() {
            part.0 = std::array::from_fn(|lane| part.0[lane] / totals[lane].max(f32::MIN_POSITIVE));
        }
        self.responses_of_recipes(batch, &parts);
        batch.parts = parts;
        batch.holds_blends = true;
        if valid != 0 {
            batch.push(valid, parent, inks, amounts);
        }
    }
}
