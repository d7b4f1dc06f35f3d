//! An ink's term in f32.

use crate::color::BANDS;
use crate::model::mixing::{Bands, SCALAR_SUMS, Term};
use crate::model::simd::Lanes;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

/// One straight piece of a polyline in each band.
struct Piece {
    start: Bands,
    slope: Bands,
}

/// How far each lane goes along one piece of an ink's polylines.
pub(super) struct Run {
    pub length: Lanes,
    pub ink: usize,
    pub piece: usize,
}

pub(super) struct FastTerm {
    knots: Vec<f32>,
    /// The pieces of each sum.
    polylines: Vec<Vec<Piece>>,
    pub scalars: [f32; SCALAR_SUMS],
    pub exponent: i32,
}

impl FastTerm {
    /// `unit` multiplies the polylines.
    pub fn new(term: &Term, unit: f64) -> Self {
        let piece = |sum: usize, piece: usize| {
            let value = |knot: usize, band: usize| term.values[[knot, sum * BANDS + band]];
            let width = term.knots[piece + 1] - term.knots[piece];
            let slope = |band: usize| (value(piece + 1, band) - value(piece, band)) / width;
            Piece {
                start: std::array::from_fn(|band| (value(piece, band) * unit) as f32),
                slope: std::array::from_fn(|band| (slope(band) * unit) as f32),
            }
        };
        let polyline = |sum: usize| (0..term.knots.len() - 1).map(|index| piece(sum, index)).collect();
        Self {
            knots: term.knots.iter().map(|&knot| knot as f32).collect(),
            polylines: (0..term.values.ncols() / BANDS).map(polyline).collect(),
            scalars: term.scalars.map(|slope| slope as f32),
            exponent: term.exponent,
        }
    }

    pub fn is_curved(&self) -> bool {
        self.knots.len() > 2
    }

    #[inline(always)]
    fn piece_at(&self, amount: f32) -> usize {
        // Counting needs no branches, and beats a search among so few.
        self.knots[1..self.knots.len() - 1].iter().map(|&knot| u32::from(knot <= amount)).sum::<u32>()
            as usize
    }

    /// Adds the polylines at one amount.
    #[inline(always)]
    pub fn add_to(&self, sums: &mut [Bands], amount: f32) {
        let index = self.piece_at(amount);
        let along = amount - self.knots[index];
        for (sum, polyline) in sums.iter_mut().zip(&self.polylines) {
            let Piece { start, slope } = &polyline[index];
            for band in 0..BANDS {
                sum[band] += start[band] + along * slope[band];
            }
        }
    }

    #[inline(always)]
    pub fn add_scalars_to_lanes<S: Simd>(
        &self,
        simd: S,
        sums: &mut [Lanes; SCALAR_SUMS],
        amounts: f32x16<S>,
    ) {
        for (sum, &slope) in sums.iter_mut().zip(&self.scalars) {
            *sum = Lanes::of(amounts.mul_add(slope, sum.load(simd)));
        }
    }

    /// Adds the polylines at each lane's amount: their value where the lowest lane's piece starts to
    /// `shared`, and each lane's run along the pieces above to `runs`.
    #[inline(always)]
    pub fn list_runs<S: Simd>(
        &self,
        ink: usize,
        shared: &mut [Bands],
        runs: &mut Vec<Run>,
        amounts: f32x16<S>,
    ) {
        let mut pieces = 0..1;
        if self.is_curved() {
            pieces = self.piece_at(amounts.reduce_min())..self.piece_at(amounts.reduce_max()) + 1;
            self.add_to(shared, self.knots[pieces.start]);
        }
        for piece in pieces {
            let length = amounts.max(self.knots[piece]).min(self.knots[piece + 1]) - self.knots[piece];
            runs.push(Run { length: Lanes::of(length), ink, piece });
        }
    }

    #[inline(always)]
    pub fn slope(&self, sum: usize, piece: usize) -> &Bands {
        &self.polylines[sum][piece].slope
    }
}
