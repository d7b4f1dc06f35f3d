//! Kubelka-Munk with both constants: one layer of finite thickness on any ground. In each band,
//!
//! K = Σ aᵢKᵢ,   S = Σ aᵢSᵢ,   r = ( g + t·(S − g·(K + S)) ) / ( 1 + t·(K + S − g·S) ),
//!
//! with t = tanh(q) / q and q² = K·(K + 2S). This is Kubelka's hyperbolic solution (1948), multiplied out so
//! that it holds at K = 0 and at S = 0. The ground g and the layer r are seen from inside the surface, and
//! Saunderson's corrections give what an instrument reads:
//!
//! R = k₁ + (1 − k₁)·(1 − k₂)·r / (1 − k₂·r).
//!
//! K and S are the two-flux coefficients times the thickness of an ink's solid, so they have no unit, and a
//! layer that does not scatter has r = g·e^(−2K).

use super::definition::{Definition, Rival};
use super::drawdown::LayerRamp;
use super::responses::{BandWeights, Weights};
use super::two_flux::{Ground, INTERNAL, SURFACE, Saunderson};
use super::{Bands, FastFormula, Formula, LaneSums, Materials, SCALAR_SUMS, Sums, Term};
use crate::color::{BANDS, Spectrum};
use crate::model::simd::{Lanes, exp2, rough_recip};
use crate::model::{Ink, Layer};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use ndarray::Array2;
use std::sync::Arc;

pub(super) static DEFINITION: Definition = Definition {
    parameters: &[SURFACE, INTERNAL],
    // `fit` varies K and S of each ink in each band, and k₁.
    variants: &[],
    formula: |materials| Arc::new(TwoConstant::new(materials)),
    is_for_presses: false,
    scatters: true,
    emits: false,
    rival: Rival::OtherValue(&INTERNAL, 0.4),
};

/// The places among the sums in each band.
const ABSORPTION: usize = 0;
const SCATTERING: usize = 1;

#[derive(Debug)]
struct TwoConstant {
    saunderson: Saunderson,
    substrate: [Ground; BANDS],
}

impl TwoConstant {
    fn new(materials: Materials) -> Self {
        let saunderson = Saunderson::of(materials.parameters);
        Self { saunderson, substrate: materials.substrate.0.map(|value| saunderson.ground(value)) }
    }
}

impl Formula for TwoConstant {
    fn sums_a_band(&self) -> usize {
        2
    }

    fn term(&self, materials: Materials, ink: &Ink) -> Term {
        let ramp = LayerRamp::of(materials, ink);
        // Loadings are spread like concentrations. Measured tints may be either those or dots.
        let exponent = match ramp.steps.len() {
            1 => 3,
            _ if ink.tints.is_empty() => 1,
            _ => 2,
        };
        let mut values = Array2::zeros((1 + ramp.steps.len(), 2 * BANDS));
        for (row, step) in (1..).zip(&ramp.steps) {
            for (band, layer) in step.layers.iter().enumerate() {
                values[[row, ABSORPTION * BANDS + band]] = layer.absorption;
                values[[row, SCATTERING * BANDS + band]] = layer.scattering;
            }
        }
        let knots = [0.0].into_iter().chain(ramp.steps.iter().map(|step| step.amount)).collect();
        Term { knots, values, scalars: [0.0; SCALAR_SUMS], exponent }
    }

    fn spectrum(&self, Sums { bands, .. }: &Sums) -> Spectrum {
        Spectrum(std::array::from_fn(|band| {
            let [absorption, scattering] = [ABSORPTION, SCATTERING].map(|sum| bands[sum][band].max(0.0));
            self.saunderson.reflectance(Layer { absorption, scattering }, self.substrate[band])
        }))
    }

    /// K, then S: a white and a black may both be flat in either.
    fn absorption(&self, term: &Term) -> Vec<f64> {
        term.values.row(term.knots.len() - 1).to_vec()
    }

    fn darkest_reflectance(&self, _: Materials, _: &Ink) -> f64 {
        self.saunderson.surface
    }

    fn fast(&self, weights: &BandWeights) -> Arc<dyn FastFormula> {
        let Saunderson { surface, internal } = self.saunderson;
        let gain = self.saunderson.gain();
        Arc::new(FastTwoConstant {
            ground: weights.pick(|band| self.substrate[band].inside),
            beyond: weights.pick(|band| self.substrate[band].beyond / gain),
            internal: internal as f32,
            weights: Weights::new(weights, 1.0, surface, gain),
        })
    }
}

/// Its reflectances are over k₁ and in units of (1 − k₁)·(1 − k₂).
struct FastTwoConstant {
    ground: Bands,
    beyond: Bands,
    internal: f32,
    weights: Weights,
}

impl FastFormula for FastTwoConstant {
    fn responses(&self, level: Level, sums: &LaneSums, found: &mut [Lanes; 3]) {
        dispatch!(level, simd => *found = self.on_vectors(simd, sums))
    }
}

impl FastTwoConstant {
    /// With E = e^(−2q), t is (1 − E) / (q·(1 + E)). Multiplied out, one reciprocal serves all three ratios.
    #[inline(always)]
    fn on_vectors<S: Simd>(&self, simd: S, sums: &LaneSums) -> [Lanes; 3] {
        /// Under this q², 1 − E has too few digits. It changes t by a third as much.
        const LEAST_SQUARED_DEPTH: f32 = 2e-5;
        /// E is then 0 in all but name.
        const DEEPEST: f32 = 20.0;
        let mut responses = self.weights.start(simd);
        for (band, weights) in self.weights.by_band() {
            let absorption = sums.of(simd, ABSORPTION, band).max(0.0);
            let scattering = sums.of(simd, SCATTERING, band).max(0.0);
            let extinction = absorption + scattering;
            // The exact root, since K + S and q nearly cancel in the dark.
            let depth = (absorption * (extinction + scattering)).max(LEAST_SQUARED_DEPTH).sqrt();
            let decay = exp2(simd, depth.min(DEEPEST) * (-2.0 * std::f32::consts::LOG2_E));
            let lost = -decay + 1.0;
            let divisor = lost.mul_add(extinction, depth.mul_add(decay, depth));
            let scattered = lost * scattering;
            let g = self.ground[band];
            let top = (lost * extinction).mul_add(-2.0, divisor).mul_add(g, scattered).max(0.0);
            let bottom = scattered.mul_add(-g, divisor);
            let mut body = top * rough_recip(simd, top.mul_add(-self.internal, bottom));
            if self.beyond[band] != 0.0 {
                let through = depth * rough_recip(simd, divisor);
                body = (through * through * decay).mul_add(4.0 * self.beyond[band], body);
            }
            responses.add(weights, body);
        }
        responses.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BARE: Saunderson = Saunderson { surface: 0.0, internal: 0.0 };

    fn on(ground: f64, absorption: f64, scattering: f64) -> f64 {
        BARE.reflectance(Layer { absorption, scattering }, BARE.ground(ground))
    }

    #[test]
    fn the_limits_are_the_known_formulas() {
        // Beer and Lambert, there and back.
        assert!((on(0.8, 0.7, 0.0) - 0.8 * (-1.4f64).exp()).abs() < 1e-12);
        // A layer that hides, with K/S = 0.25.
        for ground in [0.0, 0.9, 1.1] {
            assert!((on(ground, 100.0, 400.0) - 0.5).abs() < 1e-12);
        }
        // One that does not absorb, over black: S / (1 + S).
        assert!((on(0.0, 0.0, 3.0) - 0.75).abs() < 1e-12);
    }

    #[test]
    fn a_ground_comes_back_also_beyond_the_range_of_the_surface() {
        let glossy = Saunderson { surface: 0.04, internal: 0.6 };
        for ground in [0.01, 0.04, 0.5, 1.0, 1.15] {
            assert!((glossy.reflectance(Layer::default(), glossy.ground(ground)) - ground).abs() < 1e-12);
        }
    }
}
