//! Finds the segments of colours, on vectors.

use crate::gamut::Frame;
use crate::model::simd::{LANES, Lanes, half_turns, rough_sqrt_plus};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};

/// Where each lane of a vector falls.
#[derive(Clone, Copy, Default)]
pub(super) struct Located {
    pub segment: [i32; LANES],
    pub squared_radius: Lanes,
}

pub(super) struct Locator {
    centre: [f32; 3],
    axes: [[f32; 3]; 3],
    segments: usize,
}

impl Locator {
    pub fn new(frame: &Frame, segments: usize) -> Self {
        Self {
            centre: frame.centre.map(|v| v as f32),
            axes: frame.axes.map(|axis| axis.map(|v| v as f32)),
            segments,
        }
    }

    /// [`super::maxima::segment_of`] on vectors.
    #[inline(always)]
    pub fn locate<S: Simd>(&self, simd: S, point: &[Lanes; 3]) -> Located {
        /// Keeps the root's estimate finite on the polar axis.
        const TINY: f32 = 1e-20;
        let zero = f32x16::splat(simd, 0.0);
        let mut offset = [zero; 3];
        for (column, coordinate) in point.iter().enumerate() {
            let from_centre = coordinate.load(simd) - self.centre[column];
            // The axes are upper triangular.
            for (sum, axis) in offset[..=column].iter_mut().zip(&self.axes) {
                *sum = from_centre.mul_add(axis[column], *sum);
            }
        }
        let [x, y, z] = offset;
        let squared_chroma = y.mul_add(y, z.mul_add(z, TINY));
        let count = self.segments as f32;
        let last = count - 1.0;
        let elevation = half_turns(simd, rough_sqrt_plus(simd, squared_chroma, zero), x) * count;
        let hue = half_turns(simd, z.abs(), y).copysign(z).mul_add(0.5 * count, 0.5 * count);
        let segment = elevation.min(last).to_int::<i32x16<S>>() * self.segments as i32
            + hue.min(last).to_int::<i32x16<S>>();
        Located { segment: segment.to_array(), squared_radius: Lanes::of(x.mul_add(x, squared_chroma)) }
    }
}
