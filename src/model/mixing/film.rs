//! A film of ink that absorbs and does not scatter, with Saunderson's corrections. In each band,
//!
//! D = D(substrate) + Σ termᵢ(aᵢ)·(1 + τᵢaᵢ) / (1 + Σ τᵢaᵢ),   R = s + (1 − k₂) / (e^D − k₂),
//!
//! where D is the natural density inside the film. The trapping τ says how much an ink thins the others in an
//! overprint. It cancels for an ink alone, which so gives back its measurement.

use super::definition::Definition;
use super::responses::Weights;
use super::term::{DARKEST, Ramp, brightness_scale};
use super::{
    Bands, FastFormula, Formula, LaneSums, Parameter, SCALAR_SUMS, SearchRange, Sums, Term, Variant, Varied,
};
use crate::color::{BANDS, Spectrum};
use crate::model::simd::{Lanes, rough_exp2, rough_recip};
use crate::model::{Ink, InkSet};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use ndarray::Array2;
use std::f64::consts::LOG2_E;
use std::sync::Arc;

/// s: what the surface reflects however much ink lies under it. By default nothing, so that any solid comes back.
pub(crate) const SURFACE: Parameter =
    Parameter { table: "film", name: "surface", default: 0.0, most: 0.2, by_ink: false };
/// k₂: Saunderson's internal reflection. The default is in the middle of what real prints fit.
pub(crate) const INTERNAL: Parameter =
    Parameter { table: "film", name: "internal", default: 0.4, most: 0.9, by_ink: false };
/// τ.
pub(crate) const TRAPPING: Parameter =
    Parameter { table: "film", name: "trapping", default: 0.0, most: 1.0, by_ink: true };

const FREE_SURFACE: Varied = Varied { parameter: &SURFACE, by_ink: false, range: surface_range };
const FREE_INTERNAL: Varied = Varied {
    parameter: &INTERNAL,
    by_ink: false,
    range: |_| SearchRange { most: INTERNAL.most, start: 0.4 },
};
const FREE_TRAPPING: Varied = Varied {
    parameter: &TRAPPING,
    by_ink: false,
    range: |_| SearchRange { most: TRAPPING.most, start: 0.08 },
};

pub(super) static DEFINITION: Definition = Definition {
    parameters: &[SURFACE, INTERNAL, TRAPPING],
    variants: &[
        Variant { name: "film", varied: &[FREE_SURFACE, FREE_INTERNAL] },
        Variant { name: "film, one trapping", varied: &[FREE_SURFACE, FREE_INTERNAL, FREE_TRAPPING] },
        Variant {
            name: "film, trapping by ink",
            varied: &[FREE_SURFACE, FREE_INTERNAL, Varied { by_ink: true, ..FREE_TRAPPING }],
        },
    ],
    formula: |set| Arc::new(Film::new(set)),
    forecasts_a_press: true,
};

/// The darkest solid sets the scale of the surface reflection.
fn surface_range(chart: &InkSet) -> SearchRange {
    /// Of the darkest reading: where real prints have their floor, and the most that noise can account for.
    const TYPICAL_SHARE: f64 = 0.7;
    const LARGEST_SHARE: f64 = 1.5;
    /// Leaves a range also where a solid reads 0.
    const MARGIN: f64 = 0.002;
    let darkest = chart.inks.iter().map(|ink| ink.solid.darkest()).fold(1.0, f64::min).max(0.0);
    let most = (LARGEST_SHARE * darkest + MARGIN).min(SURFACE.most);
    SearchRange { most, start: (TYPICAL_SHARE * darkest / most).min(1.0) }
}

/// Density is nearer to lightness than K/S is, so u² spreads concentrations evenly enough.
const CONCENTRATION_EXPONENT: i32 = 2;
/// The place of 1 + Σ τᵢaᵢ among the scalar sums.
const THINNING: usize = 0;

/// Saunderson's corrections, between the reflectance that is measured and the density inside the film.
#[derive(Clone, Copy, Debug)]
struct Saunderson {
    surface: f64,
    internal: f64,
}

impl Saunderson {
    fn density(self, reflectance: f64) -> f64 {
        let body = (reflectance - self.surface).clamp(DARKEST, 1.0);
        ((1.0 - self.internal + self.internal * body) / body).ln()
    }

    fn reflectance(self, density: f64) -> f64 {
        self.surface + (1.0 - self.internal) / (density.exp() - self.internal)
    }
}

#[derive(Debug)]
struct Film {
    saunderson: Saunderson,
    scale: f64,
    /// Its density.
    substrate: [f64; BANDS],
}

impl Film {
    fn new(set: &InkSet) -> Self {
        let parameters = &set.process.parameters;
        let saunderson =
            Saunderson { surface: parameters.value(&SURFACE), internal: parameters.value(&INTERNAL) };
        let scale = brightness_scale(&set.substrate.spectrum);
        Self {
            saunderson,
            scale,
            substrate: set.substrate.spectrum.0.map(|value| saunderson.density(value / scale)),
        }
    }
}

impl Formula for Film {
    fn scalar_start(&self) -> [f64; SCALAR_SUMS] {
        [1.0]
    }

    fn term(&self, set: &InkSet, ink: &Ink) -> Term {
        // An ink from a brighter paper must not be clipped by this substrate's scale.
        let paper = set.paper_of(ink);
        let scale = brightness_scale(paper);
        let trapping = set.value_for(ink, &TRAPPING);
        let ramp = Ramp::new(ink, paper, &|value| self.saunderson.density(value / scale));
        Term { scalars: [trapping], ..ramp.term(trapping, CONCENTRATION_EXPONENT) }
    }

    fn spectrum(&self, sums: &Sums) -> Spectrum {
        let density =
            |band: usize| (self.substrate[band] + sums.bands[0][band] / sums.scalars[THINNING]).max(0.0);
        Spectrum(std::array::from_fn(|band| self.scale * self.saunderson.reflectance(density(band))))
    }

    fn darkest_reflectance(&self, _ink: &Ink) -> f64 {
        self.scale * self.saunderson.surface
    }

    fn fast(&self, weights: &Array2<f64>) -> Arc<dyn FastFormula> {
        let Saunderson { surface, internal } = self.saunderson;
        Arc::new(FastFilm {
            substrate: self.substrate.map(|density| (density * LOG2_E) as f32),
            internal: internal as f32,
            weights: Weights::new(weights, self.scale, surface, 1.0 - internal),
        })
    }
}

/// Its densities are in base 2.
struct FastFilm {
    substrate: Bands,
    internal: f32,
    weights: Weights,
}

impl FastFormula for FastFilm {
    fn unit(&self) -> f64 {
        LOG2_E
    }

    fn responses(&self, level: Level, sums: &LaneSums) -> [Lanes; 3] {
        dispatch!(level, simd => self.on_vectors(simd, sums))
    }
}

impl FastFilm {
    #[inline(always)]
    fn on_vectors<S: Simd>(&self, simd: S, sums: &LaneSums) -> [Lanes; 3] {
        /// Black by far, and within the range of `rough_exp2`.
        const DENSEST: f32 = 60.0;
        let (shared, by_lane) = (&sums.shared[0], &sums.by_lane[0]);
        let share_left = sums.scalars[THINNING].load(simd).recip();
        let mut responses = self.weights.start(simd);
        for band in 0..BANDS {
            let density = (by_lane[band].load(simd) + shared[band]).mul_add(share_left, self.substrate[band]);
            let divisor = rough_exp2(simd, density.max(0.0).min(DENSEST)) - self.internal;
            responses.add(band, rough_recip(simd, divisor));
        }
        responses.finish()
    }
}
