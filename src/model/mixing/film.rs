//! A film of ink that absorbs and does not scatter, with Saunderson's corrections. In each band,
//!
//! R = s + (1 − k₂) / (e^D − k₂),   D = D(substrate) + Σ ( wᵢ·dᵢ + (1 − wᵢ)·eᵢ ),
//!
//! wᵢ = (1 + τᵢaᵢ) / (1 + Σ τⱼaⱼ),   eᵢ = ρᵢdᵢ + σᵢ·(aᵢ·dᵢ(solid) − dᵢ),
//!
//! where D is the natural density inside the film, and dᵢ that of ink i on paper at its amount aᵢ. The share
//! wᵢ of it lies on paper. The rest lies on other inks, where it has the density eᵢ. An ink alone has w = 1,
//! and so gives back its measurement.
//!
//! An ink may have a surface of its own, δ above s, and tinted by β times its solid. A recipe's δ is a mean
//! over its inks, and adds δ·(1 − (R − s) / (substrate − s)) to R: nothing on the bare substrate, and all of
//! δ in the dark.

use super::definition::{Definition, Rival};
use super::halftone::{MATTE, SURFACE_SHARE};
use super::ramp::{Absorption, Ramp};
use super::responses::{BandWeights, Weights};
use super::term::{DARKEST, brightness_scale};
use super::{Bands, FastFormula, Formula, LaneSums, Materials, SCALAR_SUMS, Sums, Term, Variant, Varied};
use crate::color::{BANDS, Spectrum};
use crate::model::simd::{Lanes, rough_exp2, rough_recip, roughest_exp2, roughest_recip};
use crate::model::{Ink, Model, Parameter};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use ndarray::Array2;
use std::f64::consts::LOG2_E;
use std::sync::Arc;

/// s: what the surface reflects however much ink lies under it. By default nothing, so that any solid comes
/// back.
pub(crate) const SURFACE: Parameter = Parameter::new("film", "surface", 0.0, 0.0..=0.2).also_by_ink();
/// k₂: Saunderson's internal reflection. The default is in the middle of what real prints fit.
pub(crate) const INTERNAL: Parameter = Parameter::new("film", "internal", 0.4, 0.0..=0.9);
/// τ: how much of the paper an ink takes from the others.
pub(crate) const TRAPPING: Parameter = Parameter::new("film", "trapping", 0.0, 0.0..=10.0).also_by_ink();
/// ρ: the share of its density that an ink keeps where it lies on others.
const RETAINED: Parameter = Parameter::new("film", "retained", 0.0, 0.0..=2.0).also_by_ink();
/// σ: how far its dots run together there. At σ = ρ a tint becomes an even film.
const SPREADING: Parameter = Parameter::new("film", "spreading", 0.0, -2.0..=3.0).also_by_ink();
/// β: the light of its own colour that an ink scatters back from above the others. Bronzing is negative.
const BACKSCATTER: Parameter = Parameter::new("film", "backscatter", 0.0, -0.1..=0.1).also_by_ink();
/// With any of these, a recipe needs three sums in each band and not one.
const OF_LAYERS: [&Parameter; 3] = [&RETAINED, &SPREADING, &BACKSCATTER];

// What real prints fit: the typical value, the spread among presses, and that among the inks of one.
const FREE_SURFACE: Varied = Varied::new(&SURFACE, typical_surface, 1.0, 0.75);
const FREE_INTERNAL: Varied = Varied::new(&INTERNAL, |_| 0.25, 2.0, 0.0);
const FREE_TRAPPING: Varied = Varied::new(&TRAPPING, |_| 0.08, 2.0, 1.0);
const FREE_WIDE_TRAPPING: Varied = Varied::new(&TRAPPING, |_| 0.5, 1.0, 1.0);
const FREE_RETAINED: Varied = Varied::new(&RETAINED, |_| 0.75, 1.0, 0.7);
const FREE_SPREADING: Varied = Varied::new(&SPREADING, |_| 0.3, 0.7, 0.4);
const FREE_BACKSCATTER: Varied = Varied::new(&BACKSCATTER, |_| 0.0, 0.7, 0.6);

pub(super) static DEFINITION: Definition = Definition {
    parameters: &[SURFACE, INTERNAL, TRAPPING, RETAINED, SPREADING, BACKSCATTER],
    variants: &[
        Variant { name: "film", shared: &[FREE_SURFACE, FREE_INTERNAL], by_ink: &[] },
        Variant {
            name: "film, one trapping",
            shared: &[FREE_SURFACE, FREE_INTERNAL, FREE_TRAPPING],
            by_ink: &[],
        },
        Variant {
            name: "film, trapping by ink",
            shared: &[FREE_SURFACE, FREE_INTERNAL],
            by_ink: &[FREE_TRAPPING],
        },
        Variant {
            name: "film, ink on ink",
            shared: &[FREE_SURFACE, FREE_INTERNAL],
            by_ink: &[FREE_WIDE_TRAPPING, FREE_RETAINED, FREE_SPREADING],
        },
        Variant {
            name: "film, surface by ink",
            shared: &[FREE_INTERNAL],
            by_ink: &[FREE_WIDE_TRAPPING, FREE_RETAINED, FREE_SPREADING, FREE_SURFACE],
        },
        Variant {
            name: "film, tinted surface",
            shared: &[FREE_INTERNAL],
            by_ink: &[FREE_WIDE_TRAPPING, FREE_RETAINED, FREE_SPREADING, FREE_SURFACE, FREE_BACKSCATTER],
        },
    ],
    formula: |materials| Arc::new(Film::new(materials)),
    is_for_presses: true,
    scatters: false,
    emits: false,
    rival: Rival::Model(Model::SingleConstant),
};

/// The darkest solid sets the scale of the surface reflection.
fn typical_surface(chart: Materials) -> f64 {
    /// Of the darkest reading: where real prints have their floor.
    const TYPICAL_SHARE: f64 = 0.6;
    const LEAST: f64 = 0.001;
    let darkest = chart.inks.iter().map(|ink| ink.solid.darkest()).fold(1.0, f64::min);
    (TYPICAL_SHARE * darkest).clamp(LEAST, SURFACE.most / 2.0)
}

/// Density is nearer to lightness than K/S is, so u² spreads concentrations evenly enough.
const CONCENTRATION_EXPONENT: i32 = 2;
/// The places among the scalar sums: 1 + Σ τᵢaᵢ, and the two parts of the mean δ = Σ vᵢaᵢδᵢ / Σ vᵢaᵢ.
const THINNING: usize = 0;
const SURFACE_WEIGHTS: usize = 1;
const WEIGHTED_SURFACES: usize = 2;
/// The places among the sums in each band: Σ (dᵢ − eᵢ)(1 + τᵢaᵢ), Σ eᵢ, and the tinted part of Σ vᵢaᵢδᵢ.
const THINNED: usize = 0;
const ON_INK: usize = 1;
const WEIGHTED_TINTS: usize = 2;
/// Keeps the mean δ defined on the bare substrate.
const LEAST_WEIGHT: f64 = 1e-12;
/// δ stays under the least that is taken for a substrate's body, so that more ink never reflects more.
const HIGHEST_OWN_SURFACE: f64 = 0.08;
const LEAST_BODY: f64 = 0.1;

/// Saunderson's corrections, between the reflectance that is measured and the density inside the film.
#[derive(Clone, Copy, Debug)]
struct FilmSurface {
    surface: f64,
    internal: f64,
}

impl FilmSurface {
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
    /// δ, and what β adds to it in each band.
    excess: f64,
    tint: [f64; BANDS],
    /// Its v in the mean of a recipe.
    weight: f64,
}

impl OwnSurface {
    fn in_band(&self, band: usize) -> f64 {
        self.excess + self.tint[band]
    }
}

/// The film on one substrate. Reflectances inside it are divided by `scale`.
#[derive(Debug)]
struct Film {
    saunderson: FilmSurface,
    scale: f64,
    /// Its density, and its reflectance over s.
    substrate: [f64; BANDS],
    substrate_body: [f64; BANDS],
    /// Whether any ink may have a surface of its own.
    has_own_surfaces: bool,
    /// Whether any ink may have one of [`OF_LAYERS`].
    is_layered: bool,
}

fn is_layered(materials: Materials, ink: &Ink) -> bool {
    OF_LAYERS.iter().any(|parameter| materials.value_for(ink, parameter) != 0.0)
}

impl Film {
    fn new(materials: Materials) -> Self {
        let has_own = |ink: &Ink| ink.parameters.given(&SURFACE).is_some();
        let has_own_surfaces = materials.is_halftone || materials.inks.iter().any(has_own);
        let parameters = materials.parameters;
        let saunderson =
            FilmSurface { surface: parameters.value(&SURFACE), internal: parameters.value(&INTERNAL) };
        let is_layered = OF_LAYERS.iter().any(|parameter| parameters.value(parameter) != 0.0)
            || materials.inks.iter().any(|ink| is_layered(materials, ink));
        Self { has_own_surfaces, is_layered, ..Self::on(materials.substrate, saunderson) }
    }

    fn on(substrate: &Spectrum, saunderson: FilmSurface) -> Self {
        let scale = brightness_scale(substrate);
        let substrate = substrate.0.map(|value| saunderson.density(value / scale));
        let substrate_body = substrate.map(|density| saunderson.body(density).max(LEAST_BODY));
        Self { saunderson, scale, substrate, substrate_body, has_own_surfaces: false, is_layered: false }
    }

    /// A surface that is given stands. In a halftone process, the others follow from the ink's darkest
    /// reading.
    fn own_surface(&self, materials: Materials, ink: &Ink) -> OwnSurface {
        /// Full-strength inks on coated paper all get about this dark somewhere. One that does not is pale or
        /// matte.
        const GLOSSY_DARKEST: f64 = 0.04;
        const LEAST_SAY: f64 = 1e-3;
        let shared = self.saunderson.surface;
        let (surface, weight) = match ink.parameters.given(&SURFACE) {
            Some(given) => (given, 1.0),
            None if !materials.is_halftone => (shared, 1.0),
            None => {
                let darkest =
                    ink.solid.darkest().min(materials.paper_of(ink).darkest()).max(0.0) / self.scale;
                let if_matte = materials.parameters.value(&MATTE) * (darkest - GLOSSY_DARKEST);
                let highest = materials.parameters.value(&SURFACE_SHARE) * darkest;
                let surface = shared.max(if_matte.min(HIGHEST_OWN_SURFACE)).min(highest);
                // An ink that gets dark shows that the print is glossy, and a pale one beside it has little
                // say.
                (surface, if surface > shared { (shared / surface).powi(2).max(LEAST_SAY) } else { 1.0 })
            }
        };
        let excess = (surface - shared).min(HIGHEST_OWN_SURFACE);
        let tint = if is_layered(materials, ink) {
            self.surface_tint(materials, ink, shared + excess)
        } else {
            [0.0; BANDS]
        };
        OwnSurface { excess, tint, weight }
    }

    /// What β adds to an ink's `surface`. The sum stays under the solid, which so comes back as measured.
    fn surface_tint(&self, materials: Materials, ink: &Ink, surface: f64) -> [f64; BANDS] {
        const SHARE_OF_SOLID: f64 = 0.97;
        let backscatter = materials.value_for(ink, &BACKSCATTER);
        let highest = self.saunderson.surface + HIGHEST_OWN_SURFACE;
        ink.solid.0.map(|solid| {
            let solid = solid / self.scale;
            (surface + backscatter * solid).min(SHARE_OF_SOLID * solid).clamp(0.0, highest) - surface
        })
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
        let (shared, excess) = (saunderson.surface, self.surface.in_band(band));
        let mut under_shared = reflectance / scale;
        if excess != 0.0 {
            under_shared = shared + (under_shared - shared - excess) / (1.0 - excess / substrate_body[band]);
        }
        saunderson.density(under_shared) - substrate[band]
    }

    fn reflectance(&self, band: usize, absorption: f64) -> f64 {
        self.film.reflectance(band, absorption, self.surface.in_band(band))
    }
}

impl Film {
    fn alone(&self, materials: Materials, ink: &Ink) -> Alone {
        // An ink from a brighter paper must not be clipped by this substrate's scale.
        let film = Self::on(materials.paper_of(ink), self.saunderson);
        Alone { surface: film.own_surface(materials, ink), film }
    }
}

impl Formula for Film {
    fn sums_a_band(&self) -> usize {
        if self.is_layered { 3 } else { 1 }
    }

    fn scalar_start(&self) -> [f64; SCALAR_SUMS] {
        [1.0, LEAST_WEIGHT, 0.0]
    }

    fn term(&self, materials: Materials, ink: &Ink) -> Term {
        let ink = &*materials.as_printed(ink);
        let alone = self.alone(materials, ink);
        let OwnSurface { excess, tint, weight } = alone.surface;
        let trapping = materials.value_for(ink, &TRAPPING);
        let [retained, spreading] =
            [&RETAINED, &SPREADING].map(|parameter| materials.value_for(ink, parameter));
        let is_curved = trapping != 0.0;
        let on_paper = Ramp::new(materials, ink, &alone).term(is_curved, CONCENTRATION_EXPONENT);
        let solid = on_paper.values.row(on_paper.knots.len() - 1);
        let mut values = Array2::zeros((on_paper.knots.len(), self.sums_a_band() * BANDS));
        for ((knot, band), &density) in on_paper.values.indexed_iter() {
            let amount = on_paper.knots[knot];
            let on_ink = retained * density + spreading * (amount * solid[band] - density);
            values[[knot, THINNED * BANDS + band]] = (density - on_ink) * (1.0 + trapping * amount);
            if self.is_layered {
                values[[knot, ON_INK * BANDS + band]] = on_ink;
                values[[knot, WEIGHTED_TINTS * BANDS + band]] = weight * amount * tint[band];
            }
        }
        Term { values, scalars: [trapping, weight, weight * excess], ..on_paper }
    }

    fn spectrum(&self, Sums { bands, scalars }: &Sums) -> Spectrum {
        Spectrum(std::array::from_fn(|band| {
            let absorption = bands[THINNED][band] / scalars[THINNING] + bands[ON_INK][band];
            let excess =
                (scalars[WEIGHTED_SURFACES] + bands[WEIGHTED_TINTS][band]) / scalars[SURFACE_WEIGHTS];
            self.reflectance(band, absorption, excess)
        }))
    }

    fn absorption(&self, term: &Term) -> Vec<f64> {
        let solid = term.values.row(term.knots.len() - 1);
        let on_ink = |band: usize| if self.is_layered { solid[ON_INK * BANDS + band] } else { 0.0 };
        let in_band =
            |band: usize| solid[THINNED * BANDS + band] + on_ink(band) * (1.0 + term.scalars[THINNING]);
        (0..BANDS).map(in_band).collect()
    }

    fn darkest_reflectance(&self, materials: Materials, ink: &Ink) -> f64 {
        let ink = &*materials.as_printed(ink);
        let alone = self.alone(materials, ink);
        let floor = |band: usize| self.reflectance(0, f64::INFINITY, alone.surface.in_band(band));
        (0..BANDS).map(floor).fold(f64::INFINITY, f64::min)
    }

    fn fast(&self, weights: &BandWeights) -> Arc<dyn FastFormula> {
        let FilmSurface { surface, internal } = self.saunderson;
        Arc::new(FastFilm {
            substrate: weights.pick(|band| self.substrate[band] * LOG2_E),
            per_body: weights.pick(|band| -(1.0 - internal) / self.substrate_body[band]),
            internal: internal as f32,
            has_own_surfaces: self.has_own_surfaces,
            is_layered: self.is_layered,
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
    is_layered: bool,
    weights: Weights,
}

impl FastFormula for FastFilm {
    fn unit(&self) -> f64 {
        LOG2_E
    }

    fn responses(&self, level: Level, sums: &LaneSums, found: &mut [Lanes; 3]) {
        dispatch!(level, simd => *found = self.on_vectors(simd, sums))
    }
}

impl FastFilm {
    #[inline(always)]
    fn on_vectors<S: Simd>(&self, simd: S, sums: &LaneSums) -> [Lanes; 3] {
        /// Black by far, and within the range of `rough_exp2`.
        const DENSEST: f32 = 60.0;
        const BANDS_AT_ONCE: usize = 12;
        let share_left = sums.scalars[THINNING].load(simd).recip();
        let per_weight = (sums.scalars[SURFACE_WEIGHTS].load(simd) * (1.0 - self.internal)).recip();
        let plain_excess = sums.scalars[WEIGHTED_SURFACES].load(simd) * per_weight;
        // The sums in each band are all in the unit of the densities.
        let per_tint = per_weight * std::f32::consts::LN_2;
        let mut responses = self.weights.start(simd);
        let mut powers = [Lanes::default(); BANDS_AT_ONCE];
        // Two short loops, so that the steps of different bands overlap.
        for first in (0..self.weights.count()).step_by(BANDS_AT_ONCE) {
            for (power, (band, _)) in powers.iter_mut().zip(self.weights.by_band_from(first)) {
                let mut density = sums.of(simd, THINNED, band).mul_add(share_left, self.substrate[band]);
                if self.is_layered {
                    density += sums.of(simd, ON_INK, band);
                }
                let density = density.max(0.0).min(DENSEST);
                *power = Lanes::of(if self.weights.is_rough {
                    roughest_exp2(simd, density)
                } else {
                    rough_exp2(simd, density)
                });
            }
            for (power, (band, weights)) in powers.iter().zip(self.weights.by_band_from(first)) {
                let divisor = power.load(simd) - self.internal;
                let mut body = if self.weights.is_rough {
                    roughest_recip(simd, divisor)
                } else {
                    rough_recip(simd, divisor)
                };
                if self.is_layered {
                    let excess = sums.of(simd, WEIGHTED_TINTS, band).mul_add(per_tint, plain_excess);
                    body = body.mul_add(self.per_body[band], 1.0).mul_add(excess, body);
                } else if self.has_own_surfaces {
                    body = body.mul_add(self.per_body[band], 1.0).mul_add(plain_excess, body);
                }
                responses.add(weights, body);
            }
        }
        responses.finish()
    }
}
