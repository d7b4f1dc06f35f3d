//! What one ink adds to a model's sums, and how that follows from its measurements.

use super::SCALAR_SUMS;
use crate::color::{BANDS, Spectrum, interpolate_monotone};
use crate::model::Ink;
use ndarray::{Array1, Array2, ArrayView1};

/// Reflectance is floored here, where K/S is 5,000.
pub(super) const DARKEST: f64 = 1e-4;
/// A brighter substrate is scaled to this peak, since K/S folds values above 1 back below it.
const BRIGHTEST: f64 = 0.98;
/// Curved terms are held as straight pieces no wider than this.
const WIDEST_PIECE: f64 = 1.0 / 20.0;

/// What reflectance on this paper is divided by, so that a brightened paper stays under 1.
pub(super) fn brightness_scale(paper: &Spectrum) -> f64 {
    (paper.peak() / BRIGHTEST).max(1.0)
}

/// A polyline over the ink's amount for each sum in each band, and a slope for each scalar sum.
#[derive(Debug)]
pub(crate) struct Term {
    /// Amounts, ascending from 0 to 1.
    pub knots: Vec<f64>,
    /// A row for each knot: all bands of the first sum, then all of the second if there is one.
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
        let sums = &mut sums[..self.values.ncols()];
        ndarray::azip!((sum in sums, &from in self.values.row(piece), &to in self.values.row(piece + 1)) {
            *sum += from + along * (to - from);
        });
    }
}

/// An ink's absorption over that of its paper, at each amount that was measured.
pub(super) struct Ramp {
    /// From 0 to 1.
    amounts: Vec<f64>,
    /// Amounts × bands.
    absorption: Array2<f64>,
    strength: f64,
}

impl Ramp {
    /// `absorption_of` is the model's F, which turns a reflectance into the quantity that adds up.
    pub fn new(ink: &Ink, paper: &Spectrum, absorption_of: &dyn Fn(f64) -> f64) -> Self {
        let in_each_band = |spectrum: &Spectrum| Array1::from_iter(spectrum.0.map(absorption_of));
        let paper = in_each_band(paper);
        let tint_amounts = ink.tints.iter().map(|tint| tint.percent / 100.0);
        let amounts: Vec<f64> = [0.0].into_iter().chain(tint_amounts).chain([1.0]).collect();
        let spectra = ink.tints.iter().map(|tint| &tint.spectrum).chain([&ink.solid]);
        let mut absorption = Array2::zeros((amounts.len(), BANDS));
        for (mut row, spectrum) in absorption.rows_mut().into_iter().skip(1).zip(spectra) {
            row.assign(&(in_each_band(spectrum) - &paper));
        }
        Self { amounts, absorption, strength: ink.strength }
    }

    /// With no tints, an amount is a concentration, and absorption is proportional to it.
    pub fn is_concentration(&self) -> bool {
        self.amounts.len() == 2
    }

    /// The term that gives the ramp back, times 1 + `growth`·amount.
    /// `concentration_exponent` is its [`Term::exponent`] if the ink has no tints.
    pub fn term(&self, growth: f64, concentration_exponent: i32) -> Term {
        let is_straight = self.is_concentration() && growth == 0.0;
        let knots = if is_straight { self.amounts.clone() } else { subdivided(&self.amounts) };
        let mut values = Array2::zeros((knots.len(), BANDS));
        for band in 0..BANDS {
            let ramp = monotone(self.absorption.column(band));
            for (row, &amount) in knots.iter().enumerate() {
                values[[row, band]] = interpolate_monotone(&self.amounts, &ramp, amount)
                    * self.strength
                    * (1.0 + growth * amount);
            }
        }
        let exponent = if self.is_concentration() { concentration_exponent } else { 1 };
        Term { knots, values, scalars: [0.0; SCALAR_SUMS], exponent }
    }
}

fn subdivided(amounts: &[f64]) -> Vec<f64> {
    /// Keeps a gap of just `WIDEST_PIECE` from being split by a rounding error.
    const SLACK: f64 = 1e-6;
    let pieces = amounts.windows(2).flat_map(|pair| {
        let count = ((pair[1] - pair[0]) / WIDEST_PIECE - SLACK).ceil().max(1.0);
        (0..count as usize).map(move |piece| pair[0] + (pair[1] - pair[0]) * piece as f64 / count)
    });
    pieces.chain([1.0]).collect()
}

/// The nearest ramp that runs one way from paper (0) to the solid, by pooling adjacent violators.
fn monotone(ramp: ArrayView1<f64>) -> Vec<f64> {
    struct Pool {
        mean: f64,
        count: usize,
    }
    let solid = ramp[ramp.len() - 1];
    let mut pools: Vec<Pool> = Vec::new();
    for &value in ramp.iter().take(ramp.len() - 1).skip(1) {
        let mut pool = Pool { mean: value * solid.signum(), count: 1 };
        while let Some(before) = pools.pop_if(|before| before.mean > pool.mean) {
            let count = pool.count + before.count;
            let mean = (pool.mean * pool.count as f64 + before.mean * before.count as f64) / count as f64;
            pool = Pool { mean, count };
        }
        pools.push(pool);
    }
    let tints =
        pools.iter().flat_map(|pool| vec![pool.mean.clamp(0.0, solid.abs()) * solid.signum(); pool.count]);
    [0.0].into_iter().chain(tints).chain([solid]).collect()
}
