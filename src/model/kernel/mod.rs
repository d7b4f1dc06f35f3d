//! The fast path: f32, sixteen samples a vector, on the best instruction set found at run time.
//!
//! Each vector is one parent recipe with a few inks changed per lane. The sum of the unchanged
//! inks is formed once; the changed ones come from a [`Sweep`]'s table or from their polylines.

mod appearance;
mod batch;
mod spectral;
mod sweep;
#[cfg(test)]
mod tests;

pub(crate) use batch::{Batch, MAX_MOVED};
pub(crate) use sweep::Sweep;

use super::mixer::Term;
use super::simd::Lanes;
use super::{InkSet, Inverter, Limits, Mixer};
use crate::color::{BANDS, Space, Viewing};
use crate::error::Result;
use crate::geometry::Point;
use appearance::Appearance;
use fearless_simd::{Level, dispatch};
use spectral::Spectral;
use std::sync::Arc;

type Bands = [f32; BANDS];

/// A [`Term`] in f32, with each piece's slope.
struct FastTerm {
    knots: Vec<f32>,
    values: Vec<Bands>,
    slopes: Vec<Bands>,
    trapping: f32,
    exponent: i32,
}

impl FastTerm {
    fn new(term: &Term, unit: f64) -> Self {
        let slope = |piece: usize, band: usize| {
            (term.values[[piece + 1, band]] - term.values[[piece, band]])
                / (term.knots[piece + 1] - term.knots[piece])
        };
        let pieces = 0..term.knots.len() - 1;
        Self {
            knots: term.knots.iter().map(|&knot| knot as f32).collect(),
            values: pieces
                .clone()
                .map(|p| std::array::from_fn(|band| (term.values[[p, band]] * unit) as f32))
                .collect(),
            slopes: pieces.map(|p| std::array::from_fn(|band| (slope(p, band) * unit) as f32)).collect(),
            trapping: term.trapping as f32,
            exponent: term.exponent,
        }
    }

    #[inline(always)]
    fn piece(&self, amount: f32) -> usize {
        self.knots[1..self.slopes.len()].partition_point(|&knot| knot <= amount)
    }

    #[inline(always)]
    fn add_to(&self, sum: &mut Bands, amount: f32) {
        let piece = self.piece(amount);
        let (along, values, slopes) = (amount - self.knots[piece], &self.values[piece], &self.slopes[piece]);
        for band in 0..BANDS {
            sum[band] += values[band] + along * slopes[band];
        }
    }
}

/// What the unchanged inks of a recipe add up to.
pub(crate) struct Base {
    sum: Bands,
    thinning: f32,
    /// The total amount, and the number of inks, that the limits leave for the changed inks.
    room: f32,
    free_inks: f32,
}

/// An ink set, its limits and its viewing conditions, baked for the fast path.
#[derive(Clone)]
pub(crate) struct Kernel {
    level: Level,
    pub mixer: Mixer,
    pub limits: Limits,
    pub space: Space,
    pub viewing: Arc<Viewing>,
    terms: Vec<Arc<FastTerm>>,
    spectral: Spectral,
    appearance: Appearance,
}

impl Kernel {
    pub fn new(set: &InkSet, space: Space) -> Result<Self> {
        set.check()?;
        Ok(Self::under(set, Arc::new(Viewing::new(&set.conditions)?), space))
    }

    /// For a set whose inks are all to be mixed, unlike a library's.
    pub fn mixing_all(set: &InkSet, space: Space) -> Result<Self> {
        set.check_mixable()?;
        Self::new(set, space)
    }

    /// For a set that is known to be sound, under conditions that are already baked.
    pub fn under(set: &InkSet, viewing: Arc<Viewing>, space: Space) -> Self {
        // Unit tests compare with snapshots, so they run on the level that every machine has.
        let level = if cfg!(test) { Level::baseline() } else { Level::new() };
        let mixer = Mixer::new(set);
        let appearance = Appearance::new(&viewing, space);
        let spectral = Spectral::new(&mixer, &appearance.weights(&viewing));
        let terms = mixer.terms.iter().map(|term| Arc::new(FastTerm::new(term, spectral.unit()))).collect();
        Self { level, mixer, limits: set.limits, space, viewing, terms, spectral, appearance }
    }

    pub fn select(&self, inks: &[usize]) -> Self {
        Self {
            mixer: self.mixer.select(inks),
            terms: inks.iter().map(|&i| Arc::clone(&self.terms[i])).collect(),
            spectral: self.spectral.clone(),
            viewing: Arc::clone(&self.viewing),
            ..*self
        }
    }

    /// The colour of amounts (0–1) by the reference path.
    pub fn reference_point(&self, amounts: &[f64]) -> Point {
        self.viewing.point(self.viewing.xyz(&self.mixer.reflectance(amounts)), self.space)
    }

    pub fn inverter(&self, starts: usize) -> Inverter<'_> {
        Inverter::new(&self.mixer, &self.viewing, self.limits, starts)
    }

    pub fn level(&self) -> Level {
        self.level
    }

    pub fn ink_count(&self) -> usize {
        self.terms.len()
    }

    pub fn exponent(&self, ink: usize) -> i32 {
        self.terms[ink].exponent
    }

    /// Sums the inks of `parent` other than `changed`.
    pub fn base(&self, parent: &[f32], changed: &[usize]) -> Base {
        dispatch!(self.level, _ => self.sum_others(parent, changed))
    }

    #[inline(always)]
    fn sum_others(&self, parent: &[f32], changed: &[usize]) -> Base {
        // Amounts that were scaled to the limit in f32 may overshoot it by a rounding error.
        let room = self.limits.total() as f32 * (1.0 + 1e-6);
        let mut base =
            Base { sum: self.spectral.start, thinning: 1.0, room, free_inks: self.limits.count() as f32 };
        let skipped = changed.iter().fold(0u32, |mask, &ink| mask | 1 << ink);
        for (ink, (term, &amount)) in self.terms.iter().zip(parent).enumerate() {
            if amount > 0.0 && skipped >> ink & 1 == 0 {
                term.add_to(&mut base.sum, amount);
                base.thinning += term.trapping * amount;
                base.room -= amount;
                base.free_inks -= 1.0;
            }
        }
        base
    }

    /// Adds one vector of a sweep over `parent`, whose other inks make `base`, unless the limits
    /// allow none of its lanes.
    pub fn push_swept(&self, batch: &mut Batch, parent: &[f32], base: &Base, sweep: &Sweep, vector: usize) {
        dispatch!(self.level, simd => spectral::swept(simd, self, batch, parent, base, sweep, vector));
    }

    /// Adds `parent` with each of `inks` at its own amount in each lane, where the limits allow.
    pub fn push_moved(&self, batch: &mut Batch, parent: &[f32], inks: &[usize], amounts: &[Lanes]) {
        dispatch!(self.level, simd => spectral::moved(simd, self, batch, parent, inks, amounts));
    }

    /// Turns the batch's tristimulus values into points of the gamut space.
    pub fn finish(&self, batch: &mut Batch) {
        dispatch!(self.level, simd => self.appearance.apply(simd, &mut batch.points[..batch.len]));
    }
}
