//! Kubelka-Munk with one constant, as in Morovič's PSS paper. In each band,
//!
//! K/S = K/S(substrate) + Σ termᵢ(aᵢ),   K/S(R) = (1 − R)² / 2R.

use super::definition::{Definition, Rival};
use super::ramp::{Absorption, Ramp};
use super::responses::{BandWeights, Weights};
use super::term::{DARKEST, brightness_scale};
use super::{Bands, FastFormula, Formula, LaneSums, MAX_SUMS_A_BAND, NO_BANDS, Sums, Term, Variant};
use crate::color::{BANDS, Spectrum};
use crate::model::simd::{Lanes, rough_recip, rough_sqrt_plus, roughest_recip, roughest_sqrt_plus};
use crate::model::{Ink, InkSet, Model};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use std::sync::Arc;

pub(super) static DEFINITION: Definition = Definition {
    parameters: &[],
    variants: &[Variant { name: "single-constant", shared: &[], by_ink: &[] }],
    formula: |set| Arc::new(SingleConstant::new(&set.substrate.spectrum)),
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
    fn term(&self, set: &InkSet, ink: &Ink) -> Term {
        // An ink from a brighter paper must not be clipped by this substrate's scale.
        Ramp::new(set, ink, &Self::new(set.paper_of(ink))).term(false, CONCENTRATION_EXPONENT)
    }

    fn spectrum(&self, sums: &Sums) -> Spectrum {
        Spectrum(std::array::from_fn(|band| self.reflectance(band, sums.bands[0][band])))
    }

    fn fast(&self, weights: &BandWeights) -> Arc<dyn FastFormula> {
        let substrate = weights.pick(|band| self.substrate[band]);
        Arc::new(FastSingleConstant { substrate, weights: Weights::new(weights, self.scale, 0.0, 1.0) })
    }
}

struct FastSingleConstant {
    substrate: Bands,
    weights: Weights,
}

impl FastFormula for FastSingleConstant {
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
        for (band, weights) in self.weights.by_band() {
            let k_over_s = (by_lane[band].load(simd) + shared[band]).max(LEAST);
            let plus_one = k_over_s + 1.0;
            let squared = k_over_s.mul_add(plus_one, k_over_s);
            let reflectance = if self.weights.is_rough {
                roughest_recip(simd, roughest_sqrt_plus(simd, squared, plus_one))
            } else {
                rough_recip(simd, rough_sqrt_plus(simd, squared, plus_one))
            };
            responses.add(weights, reflectance);
        }
        responses.finish()
    }
}
