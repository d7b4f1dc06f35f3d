//! The three weighted sums of a spectrum, formed band by band on vectors.

use super::{Bands, NO_BANDS};
use crate::color::BANDS;
use crate::model::simd::Lanes;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use ndarray::Array2;

/// What turns a spectrum into three responses.
pub(crate) struct BandWeights {
    /// 3 × bands.
    pub rows: Array2<f64>,
    /// The bands to compute, ascending. The others have no weight.
    pub bands: Vec<usize>,
    /// Whether three digits are enough in each band.
    pub is_rough: bool,
}

impl BandWeights {
    pub fn exact(rows: Array2<f64>) -> Self {
        Self { rows, bands: (0..BANDS).collect(), is_rough: false }
    }

    /// The value of each band that is computed.
    pub fn pick(&self, value: impl Fn(usize) -> f64) -> Bands {
        let mut picked = NO_BANDS;
        for (picked, &band) in picked.iter_mut().zip(&self.bands) {
            *picked = value(band) as f32;
        }
        picked
    }
}

/// Weights for a spectrum that is `scale`·(`floor` + `gain`·x), of which a formula then computes only x.
pub(super) struct Weights {
    by_band: Vec<[f32; 3]>,
    of_floor: [f32; 3],
    pub is_rough: bool,
}

impl Weights {
    pub fn new(weights: &BandWeights, scale: f64, floor: f64, gain: f64) -> Self {
        let BandWeights { rows, bands, is_rough } = weights;
        let of_band = |&band: &usize| [0, 1, 2].map(|row| (rows[[row, band]] * scale * gain) as f32);
        Self {
            by_band: bands.iter().map(of_band).collect(),
            of_floor: [0, 1, 2].map(|row| (rows.row(row).sum() * scale * floor) as f32),
            is_rough: *is_rough,
        }
    }

    /// With their places in [`Bands`].
    #[inline(always)]
    pub fn by_band(&self) -> impl Iterator<Item = (usize, &[f32; 3])> {
        self.by_band_from(0)
    }

    #[inline(always)]
    pub fn by_band_from(&self, first: usize) -> impl Iterator<Item = (usize, &[f32; 3])> {
        (first..BANDS).zip(&self.by_band[first..])
    }

    pub fn count(&self) -> usize {
        self.by_band.len()
    }

    #[inline(always)]
    pub fn start<S: Simd>(&self, simd: S) -> Responses<S> {
        let [x, y, z] = self.of_floor;
        Responses([f32x16::splat(simd, x), f32x16::splat(simd, y), f32x16::splat(simd, z)])
    }
}

pub(super) struct Responses<S: Simd>([f32x16<S>; 3]);

impl<S: Simd> Responses<S> {
    #[inline(always)]
    pub fn add(&mut self, weights: &[f32; 3], value: f32x16<S>) {
        for (sum, &weight) in self.0.iter_mut().zip(weights) {
            *sum = value.mul_add(weight, *sum);
        }
    }

    #[inline(always)]
    pub fn finish(self) -> [Lanes; 3] {
        [Lanes::of(self.0[0]), Lanes::of(self.0[1]), Lanes::of(self.0[2])]
    }
}
