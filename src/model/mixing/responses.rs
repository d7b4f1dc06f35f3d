//! The three weighted sums of a spectrum, formed band by band on vectors.

use crate::color::BANDS;
use crate::model::simd::Lanes;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use ndarray::Array2;

/// Weights for a spectrum that is `scale`·(`floor` + `gain`·x), of which a formula then computes only x.
pub(super) struct Weights {
    by_band: [[f32; 3]; BANDS],
    of_floor: [f32; 3],
}

impl Weights {
    /// `weights` is 3 × bands.
    pub fn new(weights: &Array2<f64>, scale: f64, floor: f64, gain: f64) -> Self {
        Self {
            by_band: std::array::from_fn(|band| {
                [0, 1, 2].map(|row| (weights[[row, band]] * scale * gain) as f32)
            }),
            of_floor: [0, 1, 2].map(|row| (weights.row(row).sum() * scale * floor) as f32),
        }
    }

    #[inline(always)]
    pub fn start<S: Simd>(&self, simd: S) -> Responses<'_, S> {
        let [x, y, z] = self.of_floor;
        Responses {
            weights: self,
            sums: [f32x16::splat(simd, x), f32x16::splat(simd, y), f32x16::splat(simd, z)],
        }
    }
}

pub(super) struct Responses<'a, S: Simd> {
    weights: &'a Weights,
    sums: [f32x16<S>; 3],
}

impl<S: Simd> Responses<'_, S> {
    #[inline(always)]
    pub fn add(&mut self, band: usize, value: f32x16<S>) {
        for row in 0..3 {
            self.sums[row] = value.mul_add(self.weights.by_band[band][row], self.sums[row]);
        }
    }

    #[inline(always)]
    pub fn finish(self) -> [Lanes; 3] {
        [Lanes::of(self.sums[0]), Lanes::of(self.sums[1]), Lanes::of(self.sums[2])]
    }
}
