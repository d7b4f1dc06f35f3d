//! The form that every model has: each ink adds a term to some sums, and a formula turns the sums into a
//! spectrum.
//!
//! So a recipe costs time linear in its inks, and recipes that differ in a few inks share the rest of their
//! sums.

use super::{BandWeights, Bands, LaneSums, MAX_SUMS_A_BAND, Materials, NO_BANDS, SCALAR_SUMS, Sums, Term};
use crate::color::{BANDS, Spectrum};
use crate::model::Ink;
use crate::model::simd::Lanes;
use fearless_simd::Level;
use std::fmt::Debug;
use std::sync::Arc;

/// A model in f64: the reference path.
pub(crate) trait Formula: Debug + Send + Sync {
    fn sums_a_band(&self) -> usize {
        1
    }

    /// The scalar sums before any ink.
    fn scalar_start(&self) -> [f64; SCALAR_SUMS] {
        [0.0; SCALAR_SUMS]
    }

    fn term(&self, materials: Materials, ink: &Ink) -> Term;

    /// Each band depends only on the scalar sums, and on the sums in that band.
    fn spectrum(&self, sums: &Sums) -> Spectrum;

    /// What tells the colour of an ink's solid, in proportion to its strength: one or more runs of bands.
    fn absorption(&self, term: &Term) -> Vec<f64> {
        (0..BANDS).map(|band| term.values[[term.knots.len() - 1, band]]).collect()
    }

    /// No amount of this ink reflects less.
    fn darkest_reflectance(&self, _materials: Materials, _ink: &Ink) -> f64 {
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
