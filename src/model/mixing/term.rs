//! What one ink adds to a model's sums.

use super::SCALAR_SUMS;
use crate::color::Spectrum;
use ndarray::Array2;

/// Reflectance is floored here, where K/S is 5,000.
pub(super) const DARKEST: f64 = 1e-4;
/// A brighter substrate is scaled to this peak, since K/S folds values above 1 back below it.
const BRIGHTEST: f64 = 0.98;

/// What reflectance on this paper is divided by, so that a brightened paper stays under 1.
pub(super) fn brightness_scale(paper: &Spectrum) -> f64 {
    (paper.peak() / BRIGHTEST).max(1.0)
}

/// A polyline over the ink's amount for each sum in each band, and a slope for each scalar sum.
#[derive(Debug)]
pub(crate) struct Term {
    /// Amounts, ascending from 0 to 1.
    pub knots: Vec<f64>,
    /// A row for each knot: all bands of the first sum, then those of each further sum.
    pub values: Array2<f64>,
    /// What the solid adds to each scalar sum.
    pub scalars: [f64; SCALAR_SUMS],
    /// Amounts u^exponent look about evenly spaced for evenly spaced u.
    pub exponent: i32,
}

impl Term {
    /// Adds the polylines at `amount` to `sums`, which is laid out like a row of `values`.
    pub fn add_to(&self, sums: &mut [f64], amount: f64) {
        let piece = self.knots.partition_point(|&knot| knot <= amount).clamp(1, self.knots.len() - 1) - 1;
        let along = (amount - self.knots[piece]) / (self.knots[piece + 1] - self.knots[piece]);
        let width = self.values.ncols();
        let values = self.values.as_standard_layout();
        let values = values.as_slice().unwrap_or_default();
        let (from, to) = values[piece * width..][..2 * width].split_at(width);
        for ((sum, from), to) in sums.iter_mut().zip(from).zip(to) {
            *sum += from + along * (to - from);
        }
    }
}
