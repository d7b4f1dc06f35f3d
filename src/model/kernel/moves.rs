//! Vectors whose lanes each have their own amounts of a few inks.

use super::batch::no_sums;
use super::fast_term::Stretch;
use super::{Base, Batch, Kernel};
use crate::color::BANDS;
use crate::model::mixing::{LaneSums, NO_BANDS, SCALAR_SUMS};
use crate::model::simd::{LANES, Lanes};
use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16};

impl Kernel {
    /// Adds `parent` with each of `inks` at its own amount in each lane, where the limits allow.
    pub fn push_moved(&self, batch: &mut Batch, parent: &[f32], inks: &[usize], amounts: &[Lanes]) {
        if self.limits.sum_to_100 {
            return self.push_blended(batch, parent, inks, amounts, u16::MAX);
        }
        dispatch!(self.level, simd => self.push_moved_on(simd, batch, parent, inks, amounts));
    }

    #[inline(always)]
    fn push_moved_on<S: Simd>(
        &self,
        simd: S,
        batch: &mut Batch,
        parent: &[f32],
        inks: &[usize],
        amounts: &[Lanes],
    ) {
        let mut base = self.base(simd, parent, inks);
        let mut scalars = [Lanes::default(); SCALAR_SUMS];
        let valid = self.list_stretches(simd, &mut base, &mut batch.stretches, &mut scalars, inks, amounts);
        if valid != 0 {
            batch.scratch.resize_with(self.sums_a_band, no_sums);
            let by_lane = &mut batch.scratch;
            for (sum, by_lane) in by_lane.iter_mut().enumerate() {
                self.sum_stretches(simd, &batch.stretches, sum, by_lane);
            }
            let sums = LaneSums { shared: &base.sums.bands, by_lane, scalars: &scalars };
            self.formula.responses(self.level, &sums, &mut batch.points[batch.len]);
            batch.push(valid, parent, inks, amounts);
        }
    }

    /// Fills `stretches` and `scalars`, and returns the lanes that are within the limits.
    #[inline(always)]
    fn list_stretches<S: Simd>(
        &self,
        simd: S,
        base: &mut Base,
        stretches: &mut Vec<Stretch>,
        scalars: &mut [Lanes; SCALAR_SUMS],
        inks: &[usize],
        amounts: &[Lanes],
    ) -> u16 {
        let zero = f32x16::splat(simd, 0.0);
        let (mut total, mut used) = (zero, zero);
        stretches.clear();
        for (sum, &start) in scalars.iter_mut().zip(&base.sums.scalars) {
            *sum = Lanes([start; LANES]);
        }
        for (&ink, amounts) in inks.iter().zip(amounts) {
            let term = &*self.terms[ink];
            let amounts = amounts.load(simd);
            total += amounts;
            used += amounts.simd_gt(0.0).select(zero + 1.0, zero);
            term.add_scalars_to_lanes(simd, scalars, amounts);
            term.list_stretches(simd, ink, &mut base.sums.bands, stretches, amounts);
        }
        base.admits(total, used)
    }

    /// What the stretches add to one sum in each band. A few bands at a time stay in registers.
    #[inline(always)]
    pub(super) fn sum_stretches<S: Simd>(
        &self,
        simd: S,
        stretches: &[Stretch],
        sum: usize,
        by_lane: &mut [Lanes; BANDS],
    ) {
        const BANDS_AT_ONCE: usize = 6;
        const STRETCHES_AT_ONCE: usize = 32;
        let groups =
            &mut by_lane.as_chunks_mut::<BANDS_AT_ONCE>().0[..self.band_count().div_ceil(BANDS_AT_ONCE)];
        for (part, stretches) in stretches.chunks(STRETCHES_AT_ONCE).enumerate() {
            let mut slopes = [&NO_BANDS; STRETCHES_AT_ONCE];
            for (slope, stretch) in slopes.iter_mut().zip(stretches) {
                *slope = self.terms[stretch.ink].slope(sum, stretch.piece);
            }
            for (group, by_lane) in groups.iter_mut().enumerate() {
                let mut sums = [f32x16::splat(simd, 0.0); BANDS_AT_ONCE];
                if part > 0 {
                    for (sum, so_far) in sums.iter_mut().zip(&*by_lane) {
                        *sum = so_far.load(simd);
                    }
                }
                for (stretch, slope) in stretches.iter().zip(&slopes) {
                    let length = stretch.length.load(simd);
                    for (sum, &slope) in sums.iter_mut().zip(&slope.as_chunks::<BANDS_AT_ONCE>().0[group]) {
                        *sum = length.mul_add(slope, *sum);
                    }
                }
                for (lanes, &sum) in by_lane.iter_mut().zip(&sums) {
                    *lanes = Lanes::of(sum);
                }
            }
        }
    }
}
