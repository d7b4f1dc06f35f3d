//! An ink's term in f32.

use crate::color::BANDS;
use crate::model::mixing::{BANDS_IN_A_GROUP, BandWeights, Bands, SCALAR_SUMS, Term};
use crate::model::simd::{LANES, Lanes};
use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16, u32x16};

/// The range of amounts is cut into this many cells, so that few hold a knot.
const CELLS: usize = 128;
pub(super) const GROUPS: usize = BANDS.div_ceil(BANDS_IN_A_GROUP);

/// One straight piece of a polyline in each band. No group of bands straddles two cache lines.
#[repr(align(32))]
struct Piece {
    start: Bands,
    slope: Bands,
}

/// How far each lane goes along one piece of an ink's polylines.
pub(super) struct Stretch {
    pub length: Lanes,
    pub ink: usize,
    pub piece: usize,
}

/// Where each lane lies on an ink's polylines.
pub(super) struct Places {
    /// That of the first sum.
    piece: [u32; LANES],
    along: Lanes,
}

pub(super) struct FastTerm {
    knots: Vec<f32>,
    /// Whether all pieces are equally wide, as a halftone's are.
    is_even: bool,
    /// The piece in which each cell begins.
    piece_of_cell: Vec<u32>,
    /// The first piece of each sum, then the second of each, and so on.
    pieces: Vec<Piece>,
    sums: usize,
    groups_of_bands: usize,
    pub scalars: [f32; SCALAR_SUMS],
    pub exponent: i32,
}

impl FastTerm {
    /// In the bands of `weights`. `unit` multiplies the polylines.
    pub fn new(term: &Term, weights: &BandWeights, unit: f64) -> Self {
        let sums = term.values.ncols() / BANDS;
        let piece = |index: usize| {
            let (piece, sum) = (index / sums, index % sums);
            let value = |knot: usize, band: usize| term.values[[knot, sum * BANDS + band]] * unit;
            let width = term.knots[piece + 1] - term.knots[piece];
            Piece {
                start: weights.pick(|band| value(piece, band)),
                slope: weights.pick(|band| (value(piece + 1, band) - value(piece, band)) / width),
            }
        };
        let knots = Vec::from_iter(term.knots.iter().map(|&knot| knot as f32));
        let inner = &knots[1..knots.len() - 1];
        let piece_of = |cell: usize| inner.partition_point(|&knot| knot <= cell as f32 / CELLS as f32) as u32;
        let is_in_place = |(index, &knot): (usize, &f64)| knot == index as f64 / (knots.len() - 1) as f64;
        Self {
            is_even: term.knots.iter().enumerate().all(is_in_place),
            piece_of_cell: if inner.is_empty() { Vec::new() } else { (0..=CELLS).map(piece_of).collect() },
            pieces: (0..(knots.len() - 1) * sums).map(piece).collect(),
            knots,
            sums,
            groups_of_bands: weights.bands.len().div_ceil(BANDS_IN_A_GROUP),
            scalars: term.scalars.map(|slope| slope as f32),
            exponent: term.exponent,
        }
    }

    pub fn is_curved(&self) -> bool {
        self.knots.len() > 2
    }

    #[inline(always)]
    fn piece_at(&self, amount: f32) -> usize {
        if !self.is_curved() {
            return 0;
        }
        let mut piece = self.piece_of_cell[((amount * CELLS as f32) as u8 as usize).min(CELLS)] as usize;
        while self.knots[piece + 1] < amount && piece + 2 < self.knots.len() {
            piece += 1;
        }
        piece
    }

    /// Adds the polylines at one amount.
    #[inline(always)]
    pub fn add_to<S: Simd>(&self, simd: S, sums: &mut [Bands], amount: f32) {
        let index = self.piece_at(amount);
        let along = amount - self.knots[index];
        for (sum, Piece { start, slope }) in
            sums.iter_mut().zip(&self.pieces[index * self.sums..][..self.sums])
        {
            let groups = sum.as_chunks_mut().0.iter_mut().zip(start.as_chunks().0).zip(slope.as_chunks().0);
            for ((sum, start), slope) in groups.take(self.groups_of_bands) {
                let own =
                    f32x8::load_array_ref(simd, slope).mul_add(along, f32x8::load_array_ref(simd, start));
                *sum = (f32x8::load_array_ref(simd, sum) + own).to_array();
            }
        }
    }

    #[inline(always)]
    pub fn places<S: Simd>(&self, simd: S, amounts: &Lanes) -> Places {
        if self.is_even {
            let (amounts, pieces) = (amounts.load(simd), (self.knots.len() - 1) as f32);
            let piece = (amounts * pieces).floor().min(pieces - 1.0);
            let along = Lanes::of(amounts - piece / pieces);
            return Places { piece: (piece * self.sums as f32).to_int::<u32x16<S>>().to_array(), along };
        }
        let mut places = Places { piece: [0; LANES], along: *amounts };
        for (piece, along) in places.piece.iter_mut().zip(&mut places.along.0) {
            let index = self.piece_at(*along);
            (*piece, *along) = ((index * self.sums) as u32, *along - self.knots[index]);
        }
        places
    }

    /// Adds one of the polylines at the place of one lane. The `groups` of bands stay in registers.
    #[inline(always)]
    pub fn add_in_lane<S: Simd>(
        &self,
        simd: S,
        groups: &mut [f32x8<S>; GROUPS],
        sum: usize,
        places: &Places,
        lane: usize,
    ) {
        let Piece { start, slope } = &self.pieces[places.piece[lane] as usize + sum];
        let along = f32x8::splat(simd, places.along.0[lane]);
        // In this order, each of the two instructions reads its own operand from memory.
        for ((group, start), slope) in groups.iter_mut().zip(start.as_chunks().0).zip(slope.as_chunks().0) {
            *group = f32x8::load_array_ref(simd, slope)
                .mul_add(along, *group + f32x8::load_array_ref(simd, start));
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
    /// `shared`, and each lane's stretch along the pieces above to `stretches`.
    #[inline(always)]
    pub fn list_stretches<S: Simd>(
        &self,
        simd: S,
        ink: usize,
        shared: &mut [Bands],
        stretches: &mut Vec<Stretch>,
        amounts: f32x16<S>,
    ) {
        let mut pieces = 0..1;
        if self.is_curved() {
            pieces = self.piece_at(amounts.reduce_min())..self.piece_at(amounts.reduce_max()) + 1;
            self.add_to(simd, shared, self.knots[pieces.start]);
        }
        for piece in pieces {
            let length = amounts.max(self.knots[piece]).min(self.knots[piece + 1]) - self.knots[piece];
            stretches.push(Stretch { length: Lanes::of(length), ink, piece });
        }
    }

    #[inline(always)]
    pub fn slope(&self, sum: usize, piece: usize) -> &Bands {
        &self.pieces[piece * self.sums + sum].slope
    }
}
