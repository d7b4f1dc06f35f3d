//! Every combination of a few inks at fixed levels, with their terms laid out in lanes.

use super::{Kernel, MAX_MOVED};
use crate::color::BANDS;
use crate::model::simd::{LANES, Lanes};

#[derive(Clone)]
pub(super) struct SweepVector {
    pub terms: [Lanes; BANDS],
    pub thinning: Lanes,
    /// Total amount and number of inks. A lane past the end has too many inks for any limit.
    pub total: Lanes,
    pub used: Lanes,
    pub amounts: [Lanes; MAX_MOVED],
}

pub(crate) struct Sweep {
    pub inks: Vec<usize>,
    pub(super) vectors: Vec<SweepVector>,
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
            combinations.sort_by(|a, b| used(a).cmp(&used(b)).then(total(a).total_cmp(&total(b))));
        } else if kernel.limits.ink_limit.is_some() {
            combinations.sort_by(|a, b| total(a).total_cmp(&total(b)));
        }
        let empty = SweepVector {
            terms: [Lanes::default(); BANDS],
            thinning: Lanes::default(),
            total: Lanes::default(),
            used: Lanes([f32::INFINITY; LANES]),
            amounts: Default::default(),
        };
        let mut vectors = vec![empty; count.div_ceil(LANES)];
        for (index, amounts) in combinations.iter().enumerate() {
            let (vector, lane) = (&mut vectors[index / LANES], index % LANES);
            let mut sum = [0.0; BANDS];
            for (slot, &ink) in inks.iter().enumerate() {
                kernel.terms[ink].add_to(&mut sum, amounts[slot]);
                vector.thinning.0[lane] += kernel.terms[ink].trapping * amounts[slot];
                vector.amounts[slot].0[lane] = amounts[slot];
            }
            vector.terms.iter_mut().zip(sum).for_each(|(terms, value)| terms.0[lane] = value);
            (vector.total.0[lane], vector.used.0[lane]) = (total(amounts), used(amounts) as f32);
        }
        Self { inks: inks.to_vec(), vectors }
    }

    pub fn vector_count(&self) -> usize {
        self.vectors.len()
    }
}
