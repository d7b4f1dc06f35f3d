//! From the sum of terms to three weighted sums of reflectance.

use super::{Bands, Base, Batch, Kernel, Sweep};
use crate::color::BANDS;
use crate::model::Mixer;
use crate::model::simd::{Lanes, rough_exp2, rough_recip, rough_sqrt_plus};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use ndarray::Array2;
use std::f64::consts::LOG2_E;

/// The film model's part: its sums are in base 2, and thinning leaves the substrate alone.
#[derive(Clone)]
struct FilmBands {
    substrate: Bands,
    internal: f32,
}

#[derive(Clone)]
pub(super) struct Spectral {
    /// The sum before any ink. It is 0 for the film model, whose substrate is added after thinning.
    pub start: Bands,
    film: Option<FilmBands>,
    /// The weights, with F⁻¹'s constant factor folded in, and what its constant term adds.
    weights: [[f32; 3]; BANDS],
    offset: [f32; 3],
}

impl Spectral {
    /// `weights` is 3 × bands.
    pub fn new(mixer: &Mixer, weights: &Array2<f64>) -> Self {
        let (scale, film) = (mixer.transfer.scale, mixer.transfer.film);
        let (surface, gain) = film.map_or((0.0, 1.0), |film| (film.surface, 1.0 - film.internal));
        Self {
            start: std::array::from_fn(
                |band| if film.is_some() { 0.0 } else { mixer.substrate[band] as f32 },
            ),
            film: film.map(|film| FilmBands {
                substrate: std::array::from_fn(|band| (mixer.substrate[band] * LOG2_E) as f32),
                internal: film.internal as f32,
            }),
            weights: std::array::from_fn(|band| {
                [0, 1, 2].map(|row| (weights[[row, band]] * scale * gain) as f32)
            }),
            offset: [0, 1, 2].map(|row| (weights.row(row).sum() * scale * surface) as f32),
        }
    }

    /// The factor from the reference path's terms to this one's.
    pub fn unit(&self) -> f64 {
        if self.film.is_some() { LOG2_E } else { 1.0 }
    }

    #[inline(always)]
    fn integrate<S: Simd>(
        &self,
        simd: S,
        base: &Bands,
        terms: &[Lanes; BANDS],
        thinning: f32x16<S>,
    ) -> [Lanes; 3] {
        let [x, y, z] = self.offset;
        let mut sums = [f32x16::splat(simd, x), f32x16::splat(simd, y), f32x16::splat(simd, z)];
        if let Some(film) = &self.film {
            let share = thinning.recip();
            for band in 0..BANDS {
                let sum = (terms[band].load(simd) + base[band]).mul_add(share, film.substrate[band]);
                let divisor = rough_exp2(simd, sum.max(0.0).min(60.0)) - film.internal;
                accumulate(&mut sums, rough_recip(simd, divisor), self.weights[band]);
            }
        } else {
            for band in 0..BANDS {
                // The floor is a hair above 0, where the root's estimate is infinite.
                let ratio = (terms[band].load(simd) + base[band]).max(1e-20);
                let above = ratio + 1.0;
                let divisor = rough_sqrt_plus(simd, ratio.mul_add(above, ratio), above);
                accumulate(&mut sums, rough_recip(simd, divisor), self.weights[band]);
            }
        }
        [Lanes::of(sums[0]), Lanes::of(sums[1]), Lanes::of(sums[2])]
    }
}

#[inline(always)]
fn accumulate<S: Simd>(sums: &mut [f32x16<S>; 3], reflectance: f32x16<S>, weights: [f32; 3]) {
    for row in 0..3 {
        sums[row] = reflectance.mul_add(weights[row], sums[row]);
    }
}

#[inline(always)]
fn within_limits<S: Simd>(base: &Base, total: f32x16<S>, used: f32x16<S>) -> u16 {
    (total.simd_le(base.room) & used.simd_le(base.free_inks)).to_bitmask() as u16
}

#[inline(always)]
pub(super) fn swept<S: Simd>(
    simd: S,
    kernel: &Kernel,
    batch: &mut Batch,
    parent: &[f32],
    base: &Base,
    sweep: &Sweep,
    vector: usize,
) {
    let vector = &sweep.vectors[vector];
    let valid = within_limits(base, vector.total.load(simd), vector.used.load(simd));
    if valid != 0 {
        let thinning = vector.thinning.load(simd) + base.thinning;
        let responses = kernel.spectral.integrate(simd, &base.sum, &vector.terms, thinning);
        batch.push(responses, valid, parent, &sweep.inks, &vector.amounts);
    }
}

#[inline(always)]
pub(super) fn moved<S: Simd>(
    simd: S,
    kernel: &Kernel,
    batch: &mut Batch,
    parent: &[f32],
    inks: &[usize],
    amounts: &[Lanes],
) {
    let mut base = kernel.sum_others(parent, inks);
    let zero = f32x16::splat(simd, 0.0);
    let (mut total, mut used, mut thinning) = (zero, zero, zero + base.thinning);
    let mut terms = [Lanes::default(); BANDS];
    for (&ink, amounts) in inks.iter().zip(amounts) {
        let (term, amounts) = (&*kernel.terms[ink], amounts.load(simd));
        total += amounts;
        used += amounts.simd_gt(0.0).select(zero + 1.0, zero);
        thinning = amounts.mul_add(term.trapping, thinning);
        // The polyline is the value at the lowest lane's piece, plus each lane's run along the pieces above.
        let (mut first, mut last) = (0, 0);
        if term.slopes.len() > 1 {
            (first, last) = (term.piece(amounts.reduce_min()), term.piece(amounts.reduce_max()));
            term.add_to(&mut base.sum, term.knots[first]);
        }
        for piece in first..=last {
            let run = amounts.max(term.knots[piece]).min(term.knots[piece + 1]) - term.knots[piece];
            for (sum, &slope) in terms.iter_mut().zip(&term.slopes[piece]) {
                *sum = Lanes::of(run.mul_add(slope, sum.load(simd)));
            }
        }
    }
    let valid = within_limits(&base, total, used);
    if valid != 0 {
        batch.push(
            kernel.spectral.integrate(simd, &base.sum, &terms, thinning),
            valid,
            parent,
            inks,
            amounts,
        );
    }
}
