//! The fast path: f32, sixteen samples a vector, on the best instruction set found at run time.
//!
//! Each vector is one parent recipe with a few inks changed per lane. The sum of the unchanged
//! inks is formed once; the changed ones come from a [`Sweep`]'s table or from their polylines.

mod appearance;
mod batch;
mod blend;
mod fast_term;
mod few_bands;
pub(super) mod instruction_set;
mod moves;
mod power;
mod recipes;
mod sweep;
#[cfg(test)]
mod tests;

use super::mixing::{BandWeights, FastFormula, FastSums};
use super::{InkSet, Limits, Mixer};
use crate::color::{Space, Viewing, White};
use crate::error::Result;
use crate::geometry::Point;
use appearance::Appearance;
pub(crate) use batch::{Batch, MAX_MOVED};
use fast_term::FastTerm;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use std::sync::Arc;
pub(crate) use sweep::Sweep;

/// What the unchanged inks of a recipe add up to.
pub(crate) struct Base {
    sums: FastSums,
    /// The total amount, and the number of inks, that the limits leave for the changed inks.
    room: f32,
    free_inks: f32,
}

impl Base {
    /// One bit for each lane whose changed inks, `used` in number and `total` in amount, fit within the
    /// limits.
    #[inline(always)]
    fn admits<S: Simd>(&self, total: f32x16<S>, used: f32x16<S>) -> u16 {
        (total.simd_le(self.room) & used.simd_le(self.free_inks)).to_bitmask() as u16
    }
}

/// An ink set, its limits and its viewing conditions, baked for the fast path.
#[derive(Clone)]
pub(crate) struct Kernel {
    level: Level,
    pub mixer: Mixer,
    pub limits: Limits,
    pub space: Space,
    pub viewing: Arc<Viewing>,
    /// Some lights add up to nothing that could serve as a white.
    pub has_white: bool,
    terms: Vec<Arc<FastTerm>>,
    formula: Arc<dyn FastFormula>,
    /// Those of the formula.
    weights: Arc<BandWeights>,
    sums_a_band: usize,
    /// The sums before any ink.
    start: FastSums,
    appearance: Appearance,
}

fn fast_terms(mixer: &Mixer, weights: &BandWeights, formula: &dyn FastFormula) -> Vec<Arc<FastTerm>> {
    mixer.terms.iter().map(|term| Arc::new(FastTerm::new(term, weights, formula.unit()))).collect()
}

impl Kernel {
    pub fn new(set: &InkSet, space: Space) -> Result<Self> {
        set.check()?;
        instruction_set::instruction_set()?;
        Ok(Self::under(set, Arc::new(set.viewing()?), space))
    }

    /// For a set whose inks are all to be mixed, unlike a library's.
    pub fn mixing_all(set: &InkSet, space: Space) -> Result<Self> {
        set.check_mixable()?;
        Self::new(set, space)
    }

    /// For a set that is known to be sound, under conditions that are already baked.
    pub fn under(set: &InkSet, viewing: Arc<Viewing>, space: Space) -> Self {
        let (mixer, limits) = (set.mixer(), set.limits);
        let level = instruction_set::level();
        let appearance = Appearance::new(&viewing, space);
        let weights = Arc::new(appearance.weights(&viewing));
        let formula = mixer.formula.fast(&weights);
        let terms = fast_terms(&mixer, &weights, &*formula);
        let scalars = mixer.formula.scalar_start().map(|start| start as f32);
        let start = FastSums { bands: formula.band_start(), scalars };
        let sums_a_band = mixer.formula.sums_a_band();
        Self {
            level,
            mixer,
            limits,
            space,
            viewing,
            has_white: true,
            weights,
            terms,
            formula,
            sums_a_band,
            start,
            appearance,
        }
        .on_its_white()
    }

    pub fn select(&self, inks: &[usize]) -> Self {
        Self {
            mixer: self.mixer.select(inks),
            terms: inks.iter().map(|&i| Arc::clone(&self.terms[i])).collect(),
            formula: Arc::clone(&self.formula),
            weights: Arc::clone(&self.weights),
            start: self.start.clone(),
            viewing: Arc::clone(&self.viewing),
            ..*self
        }
        .on_its_white()
    }

    /// The white of lights is their sum, so each subset has its own.
    fn on_its_white(self) -> Self {
        if !self.viewing.is_of_lights {
            return self;
        }
        let Some(viewing) = self.viewing.on_white(&self.mixer.all_at_full()) else {
            return Self { has_white: false, ..self };
        };
        let appearance = Appearance::new(&viewing, self.space);
        let weights = Arc::new(appearance.weights(&viewing));
        Self { viewing: Arc::new(viewing), has_white: true, appearance, ..self }.weighted(weights)
    }

    /// The same with other responses, which may be of other bands.
    fn weighted(self, weights: Arc<BandWeights>) -> Self {
        let formula = self.mixer.formula.fast(&weights);
        let is_of_same_bands = weights.bands == self.weights.bands;
        let terms = if is_of_same_bands { self.terms } else { fast_terms(&self.mixer, &weights, &*formula) };
        Self {
            start: FastSums { bands: formula.band_start(), ..self.start },
            terms,
            formula,
            weights,
            ..self
        }
    }

    /// The colour of amounts (0–1) by the reference path. Of a blend, only their proportions count.
    pub fn reference_point(&self, amounts: &[f64]) -> Point {
        let spectrum = if self.limits.sum_to_100 {
            let mut parts = amounts.to_vec();
            self.limits.scale_to_fit(&mut parts);
            self.mixer.reflectance(&parts)
        } else {
            self.mixer.reflectance(amounts)
        };
        self.viewing.point(self.viewing.xyz(&spectrum), self.space)
    }

    /// For lights: 0 if they add up to a white, 1 if that is tinted, and 2 if it is a colour.
    pub fn off_white(&self) -> i32 {
        let white = White::of(&self.viewing);
        i32::from(white.is_tinted()) + i32::from(white.is_a_colour())
    }

    pub fn level(&self) -> Level {
        self.level
    }

    #[inline]
    pub fn ink_count(&self) -> usize {
        self.terms.len()
    }

    #[inline]
    pub fn exponent(&self, ink: usize) -> i32 {
        self.terms[ink].exponent
    }

    /// How many bands the fast path computes.
    fn band_count(&self) -> usize {
        self.weights.bands.len()
    }

    /// Sums the inks of `parent` other than `changed`.
    #[inline(always)]
    pub fn base<S: Simd>(&self, simd: S, parent: &[f32], changed: &[usize]) -> Base {
        /// Amounts that were scaled to the limit in f32 may overshoot it by this share.
        const ROUNDING: f32 = 1e-6;
        const INKS_A_WORD: usize = u64::BITS as usize;
        let mut room = self.limits.total() as f32 * (1.0 + ROUNDING);
        let mut free_inks = self.limits.count() as f32;
        let mut sums = self.start.clone();
        for (word, amounts) in parent.chunks(INKS_A_WORD).enumerate() {
            // A bit for each ink to add. Which inks a recipe has is too irregular for a branch on each.
            let mut held = amounts.iter().rev().fold(0, |bits, &amount| bits << 1 | u64::from(amount > 0.0));
            for &ink in changed {
                held &= !(u64::from(ink / INKS_A_WORD == word) << (ink % INKS_A_WORD));
            }
            while held != 0 {
                let ink = word * INKS_A_WORD + held.trailing_zeros() as usize;
                held &= held - 1;
                let (term, amount) = (&*self.terms[ink], parent[ink]);
                term.add_to(simd, &mut sums.bands, amount);
                for (sum, slope) in sums.scalars.iter_mut().zip(&term.scalars) {
                    *sum += slope * amount;
                }
                room -= amount;
                free_inks -= 1.0;
            }
        }
        Base { sums, room, free_inks }
    }

    /// Turns the batch's responses into points of the gamut space.
    pub fn finish(&self, batch: &mut Batch) {
        dispatch!(self.level, simd => self.appearance.apply(simd, &mut batch.points[..batch.len]));
    }
}
