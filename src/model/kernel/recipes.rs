//! Recipes that have nothing in common: every ink has its own amount in each lane.

use super::batch::no_sums;
use super::fast_term::Stretch;
use super::{Batch, Kernel};
use crate::color::BANDS;
use crate::model::mixing::{Bands, LaneSums, MAX_SUMS_A_BAND, NO_BANDS, SCALAR_SUMS};
use crate::model::simd::{LANES, Lanes};
use fearless_simd::dispatch;
use fearless_simd::prelude::*;

impl Kernel {
    /// Adds sixteen recipes, whatever the limits. `amounts` has a vector for each ink. The batch keeps only
    /// their colours.
    pub fn push_recipes(&self, batch: &mut Batch, amounts: &[Lanes]) {
        self.responses_of_recipes(batch, amounts);
        batch.push(u16::MAX, &[], &[], &[]);
    }

    pub(super) fn responses_of_recipes(&self, batch: &mut Batch, amounts: &[Lanes]) {
        batch.scratch.resize_with(self.sums_a_band, no_sums);
        let by_lane = &mut batch.scratch;
        let mut scalars = self.start.scalars.map(|start| Lanes([start; LANES]));
        dispatch!(self.level, simd => self.sum_recipes(simd, by_lane, &mut batch.stretches, &mut scalars, amounts));
        let sums = LaneSums { shared: &self.start.bands, by_lane, scalars: &scalars };
        self.formula.responses(self.level, &sums, &mut batch.points[batch.len]);
    }

    #[inline(always)]
    pub(super) fn put_in_lane(&self, sums: &[Bands], by_lane: &mut [[Lanes; BANDS]], lane: usize) {
        for (by_lane, sums) in by_lane.iter_mut().zip(sums) {
            for (lanes, &sum) in by_lane[..self.band_count()].iter_mut().zip(sums) {
                lanes.0[lane] = sum;
            }
        }
    }

    #[inline(always)]
    fn sum_recipes<S: Simd>(
        &self,
        simd: S,
        by_lane: &mut [[Lanes; BANDS]],
        stretches: &mut Vec<Stretch>,
        scalars: &mut [Lanes; SCALAR_SUMS],
        amounts: &[Lanes],
    ) {
        // Each lane lies on another piece of a curved term, so those are summed one recipe at a time, across
        // the bands.
        if self.terms.iter().any(|term| term.is_curved()) {
            for lane in 0..LANES {
                let mut sums = [NO_BANDS; MAX_SUMS_A_BAND];
                for (term, amounts) in
                    self.terms.iter().zip(amounts).filter(|(_, amounts)| amounts.0[lane] > 0.0)
                {
                    term.add_to(simd, &mut sums, amounts.0[lane]);
                }
                self.put_in_lane(&sums, by_lane, lane);
            }
        } else {
            stretches.clear();
            stretches.extend((0..self.ink_count()).zip(amounts).map(|(ink, &length)| Stretch {
                length,
                ink,
                piece: 0,
            }));
            for (sum, by_lane) in by_lane.iter_mut().enumerate() {
                self.sum_stretches(simd, stretches, sum, by_lane);
            }
        }
        for (term, amounts) in self.terms.iter().zip(amounts) {
            term.add_scalars_to_lanes(simd, scalars, amounts.load(simd));
        }
    }
}
