//! Recipes that have nothing in common: every ink has its own amount in each lane.

use super::fast_term::Run;
use super::{Batch, Kernel};
use crate::color::BANDS;
use crate::model::mixing::{LaneSums, MAX_SUMS_A_BAND, SCALAR_SUMS};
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
        let by_lane = &mut batch.scratch[..self.sums_a_band];
        let mut scalars = self.start.scalars.map(|start| Lanes([start; LANES]));
        dispatch!(self.level, simd => self.sum_recipes(simd, by_lane, &mut batch.runs, &mut scalars, amounts));
        let sums = LaneSums { shared: &self.start.bands, by_lane, scalars: &scalars };
        self.formula.responses(self.level, &sums, &mut batch.points[batch.len]);
    }

    #[inline(always)]
    fn sum_recipes<S: Simd>(
        &self,
        simd: S,
        by_lane: &mut [[Lanes; BANDS]],
        runs: &mut Vec<Run>,
        scalars: &mut [Lanes; SCALAR_SUMS],
        amounts: &[Lanes],
    ) {
        // Each lane lies on another piece of a curved term, so those are summed one recipe at a time, across
        // the bands.
        if self.terms.iter().any(|term| term.is_curved()) {
            for lane in 0..LANES {
                let mut sums = [[0.0; BANDS]; MAX_SUMS_A_BAND];
                for (term, amounts) in
                    self.terms.iter().zip(amounts).filter(|(_, amounts)| amounts.0[lane] > 0.0)
                {
                    term.add_to(&mut sums, amounts.0[lane]);
                }
                for (lanes, &sum) in by_lane.as_flattened_mut().iter_mut().zip(sums.as_flattened()) {
                    lanes.0[lane] = sum;
                }
            }
        } else {
            runs.clear();
            runs.extend((0..self.ink_count()).zip(amounts).map(|(ink, &length)| Run {
                length,
                ink,
                piece: 0,
            }));
            for (sum, by_lane) in by_lane.iter_mut().enumerate() {
                self.sum_runs(simd, runs, sum, by_lane);
            }
        }
        for (term, amounts) in self.terms.iter().zip(amounts) {
            term.add_scalars_to_lanes(simd, scalars, amounts.load(simd));
        }
    }
}
