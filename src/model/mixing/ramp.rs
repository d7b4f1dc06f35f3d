//! An ink's absorption at every amount: from its measured tints, as a halftone, or as a concentration.

use super::halftone::Dots;
use super::{Materials, SCALAR_SUMS, Term};
use crate::color::{BANDS, interpolate_monotone};
use crate::model::Ink;
use ndarray::{Array2, ArrayView1};

/// Curved terms are held as straight pieces no wider than this.
const WIDEST_PIECE: f64 = 1.0 / 20.0;

/// A model's F for one ink on its paper: between a reflectance and the quantity that adds up.
pub(super) trait Absorption {
    /// Over that of the paper.
    fn of(&self, band: usize, reflectance: f64) -> f64;
    fn reflectance(&self, band: usize, absorption: f64) -> f64;
}

pub(super) struct Ramp {
    /// From 0 to 1.
    amounts: Vec<f64>,
    /// Amounts × bands.
    absorption: Array2<f64>,
    strength: f64,
}

impl Ramp {
    pub fn new(materials: Materials, ink: &Ink, absorption: &dyn Absorption) -> Self {
        if ink.tints.is_empty() && materials.is_halftone {
            Self::of_dots(ink, Dots::of(materials.parameters), absorption)
        } else {
            Self::as_measured(ink, absorption)
        }
    }

    fn as_measured(ink: &Ink, model: &dyn Absorption) -> Self {
        let tint_amounts = ink.tints.iter().map(|tint| tint.percent / 100.0);
        let amounts: Vec<f64> = [0.0].into_iter().chain(tint_amounts).chain([1.0]).collect();
        let spectra = ink.tints.iter().map(|tint| &tint.spectrum).chain([&ink.solid]);
        let mut absorption = Array2::zeros((amounts.len(), BANDS));
        for (row, spectrum) in (1..).zip(spectra) {
            for band in 0..BANDS {
                absorption[[row, band]] = model.of(band, spectrum.0[band]);
            }
        }
        Self { amounts, absorption, strength: ink.strength }
    }

    /// A stronger ink has darker dots, not larger ones, so its strength goes into the solid.
    fn of_dots(ink: &Ink, dots: Dots, model: &dyn Absorption) -> Self {
        let amounts = subdivided(&[0.0, 1.0]);
        let last = amounts.len() - 1;
        let mut absorption = Array2::zeros((amounts.len(), BANDS));
        for band in 0..BANDS {
            let of_solid = ink.strength * model.of(band, ink.solid.0[band]);
            let [paper, solid, surface] =
                [0.0, of_solid, f64::INFINITY].map(|value| model.reflectance(band, value));
            let tint = dots.ramp(paper, solid, surface);
            for row in 1..last {
                absorption[[row, band]] = model.of(band, tint(dots.area(amounts[row])));
            }
            absorption[[last, band]] = of_solid;
        }
        Self { amounts, absorption, strength: 1.0 }
    }

    /// With no tints, an amount is a concentration, and absorption is proportional to it.
    fn is_concentration(&self) -> bool {
        self.amounts.len() == 2
    }

    /// The term that gives the ramp back. With `is_to_be_curved`, even a straight one has knots along it.
    /// `concentration_exponent` is its [`Term::exponent`] if the ink has no tints.
    pub fn term(&self, is_to_be_curved: bool, concentration_exponent: i32) -> Term {
        let is_straight = self.is_concentration() && !is_to_be_curved;
        let knots = if is_straight { self.amounts.clone() } else { subdivided(&self.amounts) };
        let mut values = Array2::zeros((knots.len(), BANDS));
        for band in 0..BANDS {
            let ramp = monotone(self.absorption.column(band));
            for (row, &amount) in knots.iter().enumerate() {
                values[[row, band]] = interpolate_monotone(&self.amounts, &ramp, amount) * self.strength;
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
    let mut pools: Vec<Pool> = Vec::with_capacity(ramp.len());
    for &value in ramp.iter().take(ramp.len() - 1).skip(1) {
        let mut pool = Pool { mean: value * solid.signum(), count: 1 };
        while let Some(before) = pools.pop_if(|before| before.mean > pool.mean) {
            let count = pool.count + before.count;
            let mean = (pool.mean * pool.count as f64 + before.mean * before.count as f64) / count as f64;
            pool = Pool { mean, count };
        }
        pools.push(pool);
    }
    let mut monotone = Vec::with_capacity(ramp.len());
    monotone.push(0.0);
    for pool in pools {
        monotone.resize(monotone.len() + pool.count, pool.mean.clamp(0.0, solid.abs()) * solid.signum());
    }
    monotone.push(solid);
    monotone
}
