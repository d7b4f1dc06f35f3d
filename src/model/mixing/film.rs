//! A film of ink that absorbs and does not scatter, with Saunderson's corrections. In each band,
//!
//! D = D(substrate) + Σ termᵢ(aᵢ)·(1 + τᵢaᵢ) / (1 + Σ τᵢaᵢ),   R = s + (1 − k₂) / (e^D − k₂),
//!
//! where D is the natural density inside the film. The trapping τ says how much an ink thins the others in an
//! overprint. It cancels for an ink alone, which so gives back its measurement.
//!
//! An ink may have a surface of its own, δ above s. A recipe's δ is a mean over its inks, and adds
//! δ·(1 − (R − s) / (substrate − s)) to R: nothing on the bare substrate, and all of δ in the dark.

use super::definition::Definition;
use super::halftone::MATTE;
use super::ramp::{Absorption, Ramp};
use super::responses::Weights;
use super::term::{DARKEST, brightness_scale};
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
pub(crate) const SURFACE: Parameter = Parameter::new("film", "surface", 0.0, 0.0..=0.2).also_by_ink();
/// k₂: Saunderson's internal reflection. The default is in the middle of what real prints fit.
pub(crate) const INTERNAL: Parameter = Parameter::new("film", "internal", 0.4, 0.0..=0.9);
/// τ.
pub(crate) const TRAPPING: Parameter = Parameter::new("film", "trapping", 0.0, 0.0..=1.0).also_by_ink();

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
    is_for_presses: true,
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
/// The places among the scalar sums: 1 + Σ τᵢaᵢ, and the two parts of the mean δ = Σ wᵢaᵢδᵢ / Σ wᵢaᵢ.
const THINNING: usize = 0;
const SURFACE_WEIGHTS: usize = 1;
const WEIGHTED_SURFACES: usize = 2;
/// Keeps that mean defined on the bare substrate.
const LEAST_WEIGHT: f64 = 1e-12;
/// δ stays under the least that is taken for a substrate's body, so that more ink never reflects more.
const HIGHEST_OWN_SURFACE: f64 = 0.08;
const LEAST_BODY: f64 = 0.1;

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

    /// What comes from under the surface.
    fn body(self, density: f64) -> f64 {
        (1.0 - self.internal) / (density.exp() - self.internal)
    }
}

/// An ink's own surface.
#[derive(Clone, Copy)]
struct OwnSurface {
    /// δ.
    excess: f64,
    /// Its w in the mean of a recipe.
    weight: f64,
}

/// The film on one substrate. Reflectances inside it are divided by `scale`.
#[derive(Debug)]
struct Film {
    saunderson: Saunderson,
    scale: f64,
    /// Its density, and its reflectance over s.
    substrate: [f64; BANDS],
    substrate_body: [f64; BANDS],
    /// Whether any ink may have a surface of its own.
    has_own_surfaces: bool,
}

impl Film {
    fn new(set: &InkSet) -> Self {
        let has_own = |ink: &Ink| ink.parameters.given(&SURFACE).is_some();
        let has_own_surfaces = set.process.is_halftone || set.inks.iter().any(has_own);
        let parameters = &set.process.parameters;
        let saunderson =
            Saunderson { surface: parameters.value(&SURFACE), internal: parameters.value(&INTERNAL) };
        Self::on(&set.substrate.spectrum, saunderson, has_own_surfaces)
    }

    fn on(substrate: &Spectrum, saunderson: Saunderson, has_own_surfaces: bool) -> Self {
        let scale = brightness_scale(substrate);
        let substrate = substrate.0.map(|value| saunderson.density(value / scale));
        let substrate_body = substrate.map(|density| saunderson.body(density).max(LEAST_BODY));
        Self { saunderson, scale, substrate, substrate_body, has_own_surfaces }
    }

    /// A surface that is given stands. In a halftone process, the others follow from the ink's darkest reading.
    fn own_surface(&self, set: &InkSet, ink: &Ink) -> OwnSurface {
        /// The surface reflects no more than this share of the darkest reading, which so comes back as measured.
        const SHARE_OF_DARKEST: f64 = 0.8;
        /// Full-strength inks on coated paper all get about this dark somewhere. One that does not is pale or matte.
        const GLOSSY_DARKEST: f64 = 0.04;
        const LEAST_SAY: f64 = 1e-3;
        let shared = self.saunderson.surface;
        let (surface, weight) = match ink.parameters.given(&SURFACE) {
            Some(given) => (given, 1.0),
            None if !set.process.is_halftone => (shared, 1.0),
            None => {
                let darkest = ink.solid.darkest().min(set.paper_of(ink).darkest()).max(0.0) / self.scale;
                let if_matte = set.process.parameters.value(&MATTE) * (darkest - GLOSSY_DARKEST);
                let surface = shared.max(if_matte.min(HIGHEST_OWN_SURFACE)).min(SHARE_OF_DARKEST * darkest);
                // An ink that gets dark shows that the print is glossy, and a pale one beside it has little say.
                (surface, if surface > shared { (shared / surface).powi(2).max(LEAST_SAY) } else { 1.0 })
            }
        };
        OwnSurface { excess: (surface - shared).min(HIGHEST_OWN_SURFACE), weight }
    }

    /// The reflectance under an `absorption` over the substrate's, and a surface δ of `excess`.
    fn reflectance(&self, band: usize, absorption: f64, excess: f64) -> f64 {
        let body = self.saunderson.body((self.substrate[band] + absorption).max(0.0));
        self.scale * (self.saunderson.surface + body + excess * (1.0 - body / self.substrate_body[band]))
    }
}

/// One ink alone, on the paper that it was measured on.
struct Alone {
    film: Film,
    surface: OwnSurface,
}

impl Absorption for Alone {
    fn of(&self, band: usize, reflectance: f64) -> f64 {
        let Film { saunderson, scale, substrate, substrate_body, .. } = &self.film;
        let (shared, excess) = (saunderson.surface, self.surface.excess);
        let mut under_shared = reflectance / scale;
        if excess != 0.0 {
            under_shared = shared + (under_shared - shared - excess) / (1.0 - excess / substrate_body[band]);
        }
        saunderson.density(under_shared) - substrate[band]
    }

    fn reflectance(&self, band: usize, absorption: f64) -> f64 {
        self.film.reflectance(band, absorption, self.surface.excess)
    }
}

impl Film {
    fn alone(&self, set: &InkSet, ink: &Ink) -> Alone {
        // An ink from a brighter paper must not be clipped by this substrate's scale.
        let film = Self::on(set.paper_of(ink), self.saunderson, self.has_own_surfaces);
        Alone { surface: film.own_surface(set, ink), film }
    }
}

impl Formula for Film {
    fn scalar_start(&self) -> [f64; SCALAR_SUMS] {
        [1.0, LEAST_WEIGHT, 0.0]
    }

    fn term(&self, set: &InkSet, ink: &Ink) -> Term {
        let alone = self.alone(set, ink);
        let OwnSurface { excess, weight } = alone.surface;
        let trapping = set.value_for(ink, &TRAPPING);
        let term = Ramp::new(set, ink, &alone).term(trapping, CONCENTRATION_EXPONENT);
        Term { scalars: [trapping, weight, weight * excess], ..term }
    }

    fn spectrum(&self, Sums { bands, scalars }: &Sums) -> Spectrum {
        let excess = scalars[WEIGHTED_SURFACES] / scalars[SURFACE_WEIGHTS];
        Spectrum(std::array::from_fn(|band| {
            self.reflectance(band, bands[0][band] / scalars[THINNING], excess)
        }))
    }

    fn darkest_reflectance(&self, set: &InkSet, ink: &Ink) -> f64 {
        self.reflectance(0, f64::INFINITY, self.alone(set, ink).surface.excess)
    }

    fn fast(&self, weights: &Array2<f64>) -> Arc<dyn FastFormula> {
        let Saunderson { surface, internal } = self.saunderson;
        Arc::new(FastFilm {
            substrate: self.substrate.map(|density| (density * LOG2_E) as f32),
            per_body: self.substrate_body.map(|body| (-(1.0 - internal) / body) as f32),
            internal: internal as f32,
            has_own_surfaces: self.has_own_surfaces,
            weights: Weights::new(weights, self.scale, surface, 1.0 - internal),
        })
    }
}

/// Its densities are in base 2, and its reflectances are over s and in units of 1 − k₂.
struct FastFilm {
    substrate: Bands,
    /// −1 over the substrate's reflectance.
    per_body: Bands,
    internal: f32,
    has_own_surfaces: bool,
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
        let weights = sums.scalars[SURFACE_WEIGHTS].load(simd) * (1.0 - self.internal);
        let excess = sums.scalars[WEIGHTED_SURFACES].load(simd) / weights;
        let mut responses = self.weights.start(simd);
        for band in 0..BANDS {
            let density = (by_lane[band].load(simd) + shared[band]).mul_add(share_left, self.substrate[band]);
            let mut body = rough_recip(simd, rough_exp2(simd, density.max(0.0).min(DENSEST)) - self.internal);
            if self.has_own_surfaces {
                body = body.mul_add(self.per_body[band], 1.0).mul_add(excess, body);
            }
            responses.add(band, body);
        }
        responses.finish()
    }
}
