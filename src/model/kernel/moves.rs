//! Vectors whose lanes each have their own amounts of a few inks.

use super::{Base, Batch, Kernel};
use crate::color::BANDS;
use crate::model::mixing::{LaneSums, SCALAR_SUMS};
use crate::model::simd::{LANES, Lanes};
use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16};

impl Kernel {
    /// Adds `parent` with each of `inks` at its own amount in each lane, where the limits allow.
    pub fn push_moved(&self, batch: &mut Batch, parent: &[f32], inks: &[usize], amounts: &[Lanes]) {
        if self.limits.sum_to_100 {
            return self.push_blended(batch, parent, inks, amounts, u16::MAX);
        }
        let mut base = self.base(parent, inks);
        let by_lane = &mut batch.scratch[..self.sums_a_band];
        let mut scalars = [Lanes::default(); SCALAR_SUMS];
        let valid = dispatch!(self.level, simd => {
            self.sum_moved(simd, &mut base, by_lane, &mut scalars, inks, amounts)
        });
        if valid != 0 {
            let sums = LaneSums { shared: &base.sums.bands, by_lane, scalars: &scalars };
            let responses = self.formula.responses(self.level, &sums);
            batch.push(responses, valid, parent, inks, amounts);
        }
    }

    /// Fills `by_lane` and `scalars`, and returns the lanes that are within the limits.
    #[inline(always)]
    fn sum_moved<S: Simd>(
        &self,
        simd: S,
        base: &mut Base,
        by_lane: &mut [[Lanes; BANDS]],
        scalars: &mut [Lanes; SCALAR_SUMS],
        inks: &[usize],
        amounts: &[Lanes],
    ) -> u16 {
        let zero = f32x16::splat(simd, 0.0);
        let (mut total, mut used) = (zero, zero);
        by_lane.as_flattened_mut().fill(Lanes::default());
        for (sum, &start) in scalars.iter_mut().zip(&base.sums.scalars) {
            *sum = Lanes([start; LANES]);
        }
        for (&ink, amounts) in inks.iter().zip(amounts) {
            let term = &*self.terms[ink];
            let amounts = amounts.load(simd);
            total += amounts;
            used += amounts.simd_gt(0.0).select(zero + 1.0, zero);
            term.add_scalars_to_lanes(simd, scalars, amounts);
            term.add_to_lanes(simd, &mut base.sums.bands, by_lane, amounts);
        }
        base.admits(total, used)
    }
}
