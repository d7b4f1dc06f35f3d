//! Lights as primaries. In each band, the emission is Σ aᵢ·emissionᵢ, in any unit.

use super::definition::{Definition, Rival};
use super::ramp::{Absorption, Ramp};
use super::responses::{BandWeights, Weights};
use super::{FastFormula, Formula, LaneSums, Materials, Sums, Term};
use crate::color::Spectrum;
use crate::model::simd::Lanes;
use crate::model::{Ink, Model};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use std::sync::Arc;

pub(super) static DEFINITION: Definition = Definition {
    parameters: &[],
    variants: &[],
    formula: |materials| {
        Arc::new(Additive {
            peak: materials.inks.iter().map(|light| light.solid.peak()).fold(f64::MIN_POSITIVE, f64::max),
        })
    },
    is_for_presses: false,
    scatters: false,
    emits: true,
    rival: Rival::Model(Model::Additive),
};

/// Lightness goes with the cube root of light.
const AMOUNT_EXPONENT: i32 = 3;

/// What a light gives when it is off, if that was measured. Noise below it counts as no light.
struct Dark<'a>(&'a Spectrum);

impl Absorption for Dark<'_> {
    fn of(&self, band: usize, emission: f64) -> f64 {
        (emission - self.0.0[band]).max(0.0)
    }

    fn reflectance(&self, band: usize, over_dark: f64) -> f64 {
        self.0.0[band] + over_dark
    }
}

#[derive(Debug)]
struct Additive {
    /// Terms are shares of this, so that no unit is too large or too small for f32.
    peak: f64,
}

impl Formula for Additive {
    fn term(&self, materials: Materials, light: &Ink) -> Term {
        let term = Ramp::new(materials, light, &Dark(materials.paper_of(light))).term(false, AMOUNT_EXPONENT);
        Term { values: term.values / self.peak, ..term }
    }

    fn spectrum(&self, sums: &Sums) -> Spectrum {
        Spectrum(sums.bands[0].map(|share| share * self.peak))
    }

    fn fast(&self, weights: &BandWeights) -> Arc<dyn FastFormula> {
        Arc::new(FastAdditive(Weights::new(weights, self.peak, 0.0, 1.0)))
    }
}

struct FastAdditive(Weights);

impl FastFormula for FastAdditive {
    fn responses(&self, level: Level, sums: &LaneSums, found: &mut [Lanes; 3]) {
        dispatch!(level, simd => *found = self.on_vectors(simd, sums))
    }
}

impl FastAdditive {
    #[inline(always)]
    fn on_vectors<S: Simd>(&self, simd: S, sums: &LaneSums) -> [Lanes; 3] {
        let mut responses = self.0.start(simd);
        for (band, weights) in self.0.by_band() {
            responses.add(weights, sums.of(simd, 0, band));
        }
        responses.finish()
    }
}
