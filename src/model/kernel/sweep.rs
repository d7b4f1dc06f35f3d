//! Every combination of a few inks at fixed levels, with their terms laid out in lanes.

use super::batch::no_sums;
use super::{Base, Batch, Kernel, MAX_MOVED};
use crate::color::BANDS;
use crate::model::mixing::{Bands, LaneSums, MAX_SUMS_A_BAND, NO_BANDS, SCALAR_SUMS};
use crate::model::simd::{LANES, Lanes};
use crate::sorting::Sorting;
use fearless_simd::dispatch;
use fearless_simd::prelude::*;

#[derive(Clone, Default)]
struct SweepVector {
    scalars: [Lanes; SCALAR_SUMS],
    /// Total amount and number of inks. A lane past the end has too many inks for any limit.
    total: Lanes,
    used: Lanes,
    amounts: [Lanes; MAX_MOVED],
}

pub(crate) struct Sweep {
    pub inks: Vec<usize>,
    vectors: Vec<SweepVector>,
    /// The model's sums in each band, for each vector in turn.
    band_sums: Vec<[Lanes; BANDS]>,
}

impl Sweep {
    /// `levels[i]` are the amounts of `inks[i]`.
    pub fn new(kernel: &Kernel, inks: &[usize], levels: &[Vec<f32>]) -> Self {
        let count: usize = levels.iter().map(Vec::len).product();
        let combination = |mut index: usize| {
            let mut amounts = [0.0; MAX_MOVED];
            for (amount, steps) in amounts.iter_mut().zip(levels) {
                *amount = steps[index % steps.len()];
                index /= steps.len();
            }
            amounts
        };
        let total = |amounts: &[f32; MAX_MOVED]| amounts.iter().sum::<f32>();
        let used = |amounts: &[f32; MAX_MOVED]| amounts.iter().filter(|&&amount| amount > 0.0).count();
        let mut combinations: Vec<[f32; MAX_MOVED]> = (0..count).map(combination).collect();
        // What the limits forbid then fills whole vectors, which are skipped.
        if kernel.limits.max_inks.is_some() {
            combinations.sort_with(|a, b| used(a).cmp(&used(b)).then(total(a).total_cmp(&total(b))));
        } else if kernel.limits.ink_limit.is_some() {
            combinations.sort_by_number(|amounts| total(amounts).into());
        }
        let empty = SweepVector { used: Lanes([f32::INFINITY; LANES]), ..SweepVector::default() };
        let mut vectors = vec![empty; count.div_ceil(LANES)];
        let mut band_sums = vec![no_sums(); vectors.len() * kernel.sums_a_band];
        for (index, amounts) in combinations.iter().enumerate() {
            let vector = &mut vectors[index / LANES];
            let lane = index % LANES;
            let mut sums = [NO_BANDS; MAX_SUMS_A_BAND];
            for (slot, &ink) in inks.iter().enumerate() {
                dispatch!(kernel.level, simd => kernel.terms[ink].add_to(simd, &mut sums, amounts[slot]));
                for (sum, slope) in vector.scalars.iter_mut().zip(kernel.terms[ink].scalars) {
                    sum.0[lane] += slope * amounts[slot];
                }
                vector.amounts[slot].0[lane] = amounts[slot];
            }
            let by_lane = &mut band_sums[index / LANES * kernel.sums_a_band..][..kernel.sums_a_band];
            kernel.put_in_lane(&sums, by_lane, lane);
            vector.total.0[lane] = total(amounts);
            vector.used.0[lane] = used(amounts) as f32;
        }
        Self { inks: inks.to_vec(), vectors, band_sums }
    }

    pub fn vector_count(&self) -> usize {
        self.vectors.len()
    }
}

impl Kernel {
    /// Adds one vector of a sweep over `parent`, whose other inks make `base`, unless the limits
    /// allow none of its lanes.
    #[inline(always)]
    pub fn push_swept<S: Simd>(
        &self,
        simd: S,
        batch: &mut Batch,
        parent: &[f32],
        base: &Base,
        sweep: &Sweep,
        index: usize,
    ) {
        let vector = &sweep.vectors[index];
        let valid = base.admits(vector.total.load(simd), vector.used.load(simd));
        if valid == 0 {
            return;
        }
        if self.limits.sum_to_100 {
            return self.push_blended(batch, parent, &sweep.inks, &vector.amounts, valid);
        }
        let mut scalars = vector.scalars;
        for (sum, &of_others) in scalars.iter_mut().zip(&base.sums.scalars) {
            *sum = Lanes::of(sum.load(simd) + of_others);
        }
        let by_lane = &sweep.band_sums[index * self.sums_a_band..][..self.sums_a_band];
        let sums = LaneSums { shared: &base.sums.bands, by_lane, scalars: &scalars };
        self.formula.responses(self.level, &sums, &mut batch.points[batch.len]);
        batch.push(valid, parent, &sweep.inks, &vector.amounts);
    }

    #[inline(always)]
    fn put_in_lane(&self, sums: &[Bands], by_lane: &mut [[Lanes; BANDS]], lane: usize) {
        for (by_lane, sums) in by_lane.iter_mut().zip(sums) {
            for (lanes, &sum) in by_lane[..self.band_count()].iter_mut().zip(sums) {
                lanes.0[lane] = sum;
            }
        }
    }
}
