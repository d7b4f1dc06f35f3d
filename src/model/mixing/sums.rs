//! What the inks of a recipe add up to, on both paths.

use crate::color::BANDS;
use crate::model::simd::Lanes;
use fearless_simd::{Simd, f32x16};

/// Absorption alone needs one sum in each band; a film of layers needs three.
pub(crate) const MAX_SUMS_A_BAND: usize = 3;
/// The sums that are the same in all bands.
pub(crate) const SCALAR_SUMS: usize = 3;

/// How many bands are summed at once.
pub(crate) const BANDS_IN_A_GROUP: usize = 8;

/// A value for each band that the fast path computes, in turn, and then zeros. A rough kernel computes only
/// some, so a place in this is not a band's own number.
pub(crate) type Bands = [f32; BANDS.next_multiple_of(BANDS_IN_A_GROUP)];
pub(crate) const NO_BANDS: Bands = [0.0; _];

/// What the inks of a recipe add up to.
#[derive(Clone)]
pub(crate) struct Sums {
    pub bands: [[f64; BANDS]; MAX_SUMS_A_BAND],
    pub scalars: [f64; SCALAR_SUMS],
}

/// The same in f32.
#[derive(Clone)]
pub(crate) struct FastSums {
    pub bands: [Bands; MAX_SUMS_A_BAND],
    pub scalars: [f32; SCALAR_SUMS],
}

/// The sums of sixteen recipes: in each band, a part that they share plus a part for each lane.
pub(crate) struct LaneSums<'a> {
    pub shared: &'a [Bands; MAX_SUMS_A_BAND],
    pub by_lane: &'a [[Lanes; BANDS]],
    pub scalars: &'a [Lanes; SCALAR_SUMS],
}

impl LaneSums<'_> {
    #[inline(always)]
    pub fn of<S: Simd>(&self, simd: S, sum: usize, band: usize) -> f32x16<S> {
        self.by_lane[sum][band].load(simd) + self.shared[sum][band]
    }
}
