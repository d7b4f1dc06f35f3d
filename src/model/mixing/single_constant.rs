//! Kubelka-Munk with one constant, as in Morovič's PSS paper. In each band,
//!
//! K/S = K/S(substrate) + Σ termᵢ(aᵢ),   K/S(R) = (1 − R)² / 2R.

use super::definition::{Definition, Rival};
use super::ramp::{Absorption, Ramp};
use super::responses::{BandWeights, Weights};
use super::term::{DARKEST, brightness_scale};
use super::{
    Bands, FastFormula, Formula, LaneSums, MAX_SUMS_A_BAND, Materials, NO_BANDS, Sums, Term, Variant,
};
use crate::color::{BANDS, Spectrum};
use crate::model::simd::{
    Lanes, coarse_rsqrt, rough_recip, rough_sqrt_plus, roughest_recip, roughest_sqrt_plus,
};
use crate::model::{Ink, Model};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use std::sync::Arc;

pub(super) static DEFINITION: Definition = Definition {
    parameters: &[],
    variants: &[Variant { name: "single-constant", shared: &[], by_ink: &[] }],
    formula: |materials| Arc::new(SingleConstant::new(materials.substrate)),
    is_for_presses: false,
    scatters: false,
    emits: false,
    rival: Rival::Model(Model::Film),
};

/// K/S soars in the dark, so equal steps of colour need concentrations as far apart as u³.
const CONCENTRATION_EXPONENT: i32 = 3;

fn k_over_s(reflectance: f64) -> f64 {
    let r = reflectance.clamp(DARKEST, 1.0);
    (1.0 - r).powi(2) / (2.0 * r)
}

/// 1 + K/S − √((K/S)² + 2K/S), in the form that does not cancel in the dark.
fn reflectance(k_over_s: f64) -> f64 {
    1.0 / (1.0 + k_over_s + (k_over_s * (k_over_s + 2.0)).sqrt())
}

#[derive(Debug)]
struct SingleConstant {
    scale: f64,
    /// Its K/S.
    substrate: [f64; BANDS],
}

impl SingleConstant {
    fn new(substrate: &Spectrum) -> Self {
        let scale = brightness_scale(substrate);
        Self { scale, substrate: substrate.0.map(|value| k_over_s(value / scale)) }
    }
}

impl Absorption for SingleConstant {
    fn of(&self, band: usize, reflectance: f64) -> f64 {
        k_over_s(reflectance / self.scale) - self.substrate[band]
    }

    fn reflectance(&self, band: usize, absorption: f64) -> f64 {
        self.scale * reflectance((self.substrate[band] + absorption).max(0.0))
    }
}

impl Formula for SingleConstant {
    fn term(&self, materials: Materials, ink: &Ink) -> Term {
        let ink = &*materials.as_printed(ink);
        // An ink from a brighter paper must not be clipped by this substrate's scale.
        Ramp::new(materials, ink, &Self::new(materials.paper_of(ink))).term(false, CONCENTRATION_EXPONENT)
    }

    fn spectrum(&self, sums: &Sums) -> Spectrum {
        Spectrum(std::array::from_fn(|band| self.reflectance(band, sums.bands[0][band])))
    }

    fn fast(&self, weights: &BandWeights) -> Arc<dyn FastFormula> {
        let substrate = weights.pick(|band| self.substrate[band] * HALF);
        // What `on_vectors` computes is twice the reflectance.
        Arc::new(FastSingleConstant { substrate, weights: Weights::new(weights, self.scale, 0.0, HALF) })
    }
}

const HALF: f64 = 0.5;

/// Its sums are u = ½·K/S, so that 1/2R = u + ½ + √(u² + u).
struct FastSingleConstant {
    substrate: Bands,
    weights: Weights,
}

impl FastFormula for FastSingleConstant {
    fn unit(&self) -> f64 {
        HALF
    }

    fn band_start(&self) -> [Bands; MAX_SUMS_A_BAND] {
        [self.substrate, NO_BANDS, NO_BANDS]
    }

    fn responses(&self, level: Level, sums: &LaneSums, found: &mut [Lanes; 3]) {
        dispatch!(level, simd => *found = self.on_vectors(simd, &sums.shared[0], &sums.by_lane[0]))
    }
}

impl FastSingleConstant {
    #[inline(always)]
    fn on_vectors<S: Simd>(&self, simd: S, shared: &Bands, by_lane: &[Lanes; BANDS]) -> [Lanes; 3] {
        /// A hair above 0, where the estimate of a root is infinite.
        const LEAST: f32 = 1e-20;
        let mut responses = self.weights.start(simd);
        if self.weights.is_rough {
            /// The next number after ½.
            const LEAST_PLUS_HALF: f32 = 0.5f32.next_up();
            for (band, weights) in self.weights.by_band() {
                let plus_half = (by_lane[band].load(simd) + (shared[band] + 0.5)).max(LEAST_PLUS_HALF);
                let squared = plus_half.mul_add(plus_half, -0.25);
                responses.add(weights, roughest_recip(simd, roughest_sqrt_plus(simd, squared, plus_half)));
            }
            return responses.finish();
        }
        for (band, weights) in self.weights.by_band() {
            let u = (by_lane[band].load(simd) + shared[band]).max(LEAST);
            let squared = u.mul_add(u, u);
            let twice_reflectance = match coarse_rsqrt(simd, squared) {
                // A step of Newton's makes the root exact, and keeps the divider free for the division.
                Some(estimate) => {
                    let root = squared * estimate;
                    f32x16::splat(simd, 2.0)
                        / root.mul_add((-root).mul_add(estimate, 3.0), u.mul_add(2.0, 1.0))
                }
                None => rough_recip(simd, rough_sqrt_plus(simd, squared, u + 0.5)),
            };
            responses.add(weights, twice_reflectance);
        }
        responses.finish()
    }
}
