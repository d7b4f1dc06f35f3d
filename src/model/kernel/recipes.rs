//! Recipes that have nothing in common: every ink has its own amount in each lane.

use super::batch::no_sums;
use super::fast_term::{GROUPS, Places, Stretch};
use super::{Batch, Kernel};
use crate::color::BANDS;
use crate::model::mixing::{LaneSums, SCALAR_SUMS};
use crate::model::simd::{LANES, Lanes, SQUARE, turn_into_lanes};
use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8};

impl Kernel {
    /// Adds sixteen recipes, whatever the limits. `amounts` has a vector for each ink. The batch keeps only
    /// their colours.
    pub fn push_recipes(&self, batch: &mut Batch, amounts: &[Lanes]) {
        self.responses_of_recipes(batch, amounts);
        batch.push(u16::MAX, &[], &[], &[]);
    }

    /// The colours of `count` recipes, whatever the limits. `fill` writes the amounts of one of them.
    pub fn points_of(
        &self,
        batch: &mut Batch,
        count: usize,
        fill: &dyn Fn(usize, &mut [f32]),
    ) -> Vec<[f32; 3]> {
        let mut points = Vec::with_capacity(count.next_multiple_of(LANES));
        let (mut recipe, mut amounts) =
            (vec![0.0; self.ink_count()], vec![Lanes::default(); self.ink_count()]);
        batch.len = 0;
        for first in (0..count).step_by(LANES) {
            for lane in 0..LANES.min(count - first) {
                fill(first + lane, &mut recipe);
                amounts.iter_mut().zip(&recipe).for_each(|(lanes, &amount)| lanes.0[lane] = amount);
            }
            self.push_recipes(batch, &amounts);
            if batch.is_full() || first + LANES >= count {
                self.finish(batch);
                points
                    .extend((0..batch.len * LANES).map(|sample| batch.point(sample / LANES, sample % LANES)));
                batch.len = 0;
            }
        }
        points.truncate(count);
        points
    }

    pub(super) fn responses_of_recipes(&self, batch: &mut Batch, amounts: &[Lanes]) {
        batch.scratch.resize_with(self.sums_a_band, no_sums);
        let mut scalars = self.start.scalars.map(|start| Lanes([start; LANES]));
        dispatch!(self.level, simd => self.sum_recipes(simd, batch, &mut scalars, amounts));
        let sums = LaneSums { shared: &self.start.bands, by_lane: &batch.scratch, scalars: &scalars };
        self.formula.responses(self.level, &sums, &mut batch.points[batch.len]);
    }

    /// Each lane lies on another piece of a curved term, so those are summed one recipe at a time, across the
    /// bands, and then turned to lie across the lanes.
    #[inline(always)]
    fn sum_curves<S: Simd>(&self, simd: S, places: &[Places], sum: usize, by_lane: &mut [Lanes; BANDS]) {
        let mut recipes = [[[0.0; SQUARE]; GROUPS]; LANES];
        // Two recipes at a time fill the registers of AVX2, and share the look-up of each term.
        for (pair, recipes) in recipes.as_chunks_mut::<2>().0.iter_mut().enumerate() {
            let [mut first, mut second] = [[f32x8::splat(simd, 0.0); GROUPS]; 2];
            for (term, places) in self.terms.iter().zip(places) {
                term.add_in_lane(simd, &mut first, sum, places, 2 * pair);
                term.add_in_lane(simd, &mut second, sum, places, 2 * pair + 1);
            }
            for group in 0..GROUPS {
                (recipes[0][group], recipes[1][group]) = (first[group].to_array(), second[group].to_array());
            }
        }
        turn_into_lanes(simd, recipes.as_flattened().as_flattened(), GROUPS * SQUARE, by_lane);
    }

    #[inline(always)]
    fn sum_recipes<S: Simd>(
        &self,
        simd: S,
        batch: &mut Batch,
        scalars: &mut [Lanes; SCALAR_SUMS],
        amounts: &[Lanes],
    ) {
        let Batch { scratch: by_lane, stretches, places, .. } = batch;
        if self.terms.iter().any(|term| term.is_curved()) {
            places.clear();
            for (term, amounts) in self.terms.iter().zip(amounts) {
                places.push(term.places(simd, amounts));
            }
            for (sum, by_lane) in by_lane.iter_mut().enumerate() {
                self.sum_curves(simd, places, sum, by_lane);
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
