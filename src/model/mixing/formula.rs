//! The form that every model has: each ink adds a term to some sums, and a formula turns the sums into a
//! spectrum.
//!
//! So a recipe costs time linear in its inks, and recipes that differ in a few inks share the rest of their
//! sums.

use super::{BandWeights, Term};
use crate::color::{BANDS, Spectrum};
use crate::model::simd::Lanes;
use crate::model::{Ink, InkSet};
use fearless_simd::{Level, Simd, f32x16};
use std::fmt::Debug;
use std::sync::Arc;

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

/// A model in f64: the reference path.
pub(crate) trait Formula: Debug + Send + Sync {
    fn sums_a_band(&self) -> usize {
        1
    }

    /// The scalar sums before any ink.
    fn scalar_start(&self) -> [f64; SCALAR_SUMS] {
        [0.0; SCALAR_SUMS]
    }

    fn term(&self, set: &InkSet, ink: &Ink) -> Term;

    /// Each band depends only on the scalar sums, and on the sums in that band.
    fn spectrum(&self, sums: &Sums) -> Spectrum;

    /// What tells the colour of an ink's solid, in proportion to its strength: one or more runs of bands.
    fn absorption(&self, term: &Term) -> Vec<f64> {
        (0..BANDS).map(|band| term.values[[term.knots.len() - 1, band]]).collect()
    }

    /// No amount of this ink reflects less.
    fn darkest_reflectance(&self, _set: &InkSet, _ink: &Ink) -> f64 {
        0.0
    }

    /// The same formula on vectors.
    fn fast(&self, weights: &BandWeights) -> Arc<dyn FastFormula>;
}

/// A model on vectors of f32: the fast path.
pub(crate) trait FastFormula: Send + Sync {
    /// The factor from the reference path's terms to this one's.
    fn unit(&self) -> f64 {
        1.0
    }

    /// The sums in each band before any ink.
    fn band_start(&self) -> [Bands; MAX_SUMS_A_BAND] {
        [NO_BANDS; MAX_SUMS_A_BAND]
    }

    /// The three weighted sums of the spectrum in each lane.
    fn responses(&self, level: Level, sums: &LaneSums, found: &mut [Lanes; 3]);
}
