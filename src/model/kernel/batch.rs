//! A block of samples on their way through the kernel.

use super::fast_term::{Places, Stretch};
use crate::color::BANDS;
use crate::model::simd::{LANES, Lanes};

/// The most inks that differ between the lanes of a vector.
pub(crate) const MAX_MOVED: usize = 6;

#[derive(Clone, Default)]
struct Recipe {
    count: usize,
    inks: [usize; MAX_MOVED],
    amounts: [Lanes; MAX_MOVED],
}

pub(super) fn no_sums() -> [Lanes; BANDS] {
    [Lanes::default(); BANDS]
}

#[derive(Default)]
pub(crate) struct Batch {
    pub len: usize,
    pub points: [[Lanes; 3]; Batch::VECTORS],
    /// One bit for each lane that holds a sample within the limits.
    pub valid: [u16; Batch::VECTORS],
    recipes: [Recipe; Batch::VECTORS],
    /// The parent of each vector in turn.
    parents: Vec<f32>,
    /// Whether only the proportions of its recipes count.
    pub(super) holds_blends: bool,
    /// Room for the parts of each ink in a vector of blends.
    pub(super) parts: Vec<Lanes>,
    /// Room for the sums of the vector that is being added.
    pub(super) scratch: Vec<[Lanes; BANDS]>,
    pub(super) stretches: Vec<Stretch>,
    pub(super) places: Vec<Places>,
}

impl Batch {
    /// Enough to hide the latency of the appearance stage, few enough to stay in the L1 cache.
    pub const VECTORS: usize = 8;

    pub fn is_full(&self) -> bool {
        self.len == Self::VECTORS
    }

    /// Adds the vector whose responses have been put in `points[len]`.
    #[inline(always)]
    pub(crate) fn push(&mut self, valid: u16, parent: &[f32], inks: &[usize], amounts: &[Lanes]) {
        let recipe = &mut self.recipes[self.len];
        self.parents.resize(Self::VECTORS * parent.len(), 0.0);
        self.parents[self.len * parent.len()..][..parent.len()].copy_from_slice(parent);
        recipe.count = inks.len();
        for slot in 0..MAX_MOVED {
            if slot < inks.len() {
                (recipe.inks[slot], recipe.amounts[slot]) = (inks[slot], amounts[slot]);
            }
        }
        self.valid[self.len] = valid;
        self.len += 1;
    }

    /// The vector and lane of each sample.
    pub fn samples(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.len * LANES)
            .map(|i| (i / LANES, i % LANES))
            .filter(|&(vector, lane)| self.valid[vector] >> lane & 1 == 1)
    }

    #[inline(always)]
    pub fn point(&self, vector: usize, lane: usize) -> [f32; 3] {
        let [x, y, z] = &self.points[vector];
        [x.0[lane], y.0[lane], z.0[lane]]
    }

    #[inline(always)]
    pub fn write_amounts(&self, vector: usize, lane: usize, amounts: &mut [f32]) {
        let recipe = &self.recipes[vector];
        amounts.copy_from_slice(&self.parents[vector * amounts.len()..][..amounts.len()]);
        for slot in 0..recipe.count {
            amounts[recipe.inks[slot]] = recipe.amounts[slot].0[lane];
        }
        if self.holds_blends {
            // With its main ink at 1, a blend's other parts are on the scale that the samplers expect.
            let most = amounts.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
            amounts.iter_mut().for_each(|amount| *amount /= most);
        }
    }
}
