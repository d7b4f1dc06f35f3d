//! CIECAM02, CAM02-UCS and CIELAB on vectors. `color` holds the same formulas in their published form.

use super::Batch;
use crate::color::{Space, UCS_C1, UCS_C2, Viewing};
use crate::model::simd::{Lanes, exp2, log2, rough_exp2};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use ndarray::Array2;

/// Keeps logarithms and divisions finite at black and on the neutral axis.
const TINY: f32 = 1e-20;

#[derive(Clone, Copy)]
pub(super) struct Appearance {
    space: Space,
    inverse_white_response: f32,
    lightness_exponent: f32,
    /// e_t · 50000/13 · N_c · N_cb = [cos h, sin h, 1] · this.
    eccentricity: [f32; 3],
    chroma_scale: f32,
    colourfulness_scale: f32,
}

impl Appearance {
    pub fn new(viewing: &Viewing, space: Space) -> Self {
        let cam = &viewing.cam;
        Self {
            space,
            inverse_white_response: cam.white_response.recip() as f32,
            lightness_exponent: cam.lightness_exponent as f32,
            eccentricity: [2f64.cos(), -2f64.sin(), 3.8].map(|part| (part * cam.induction / 4.0) as f32),
            chroma_scale: cam.chroma_scale as f32,
            colourfulness_scale: cam.colourfulness_scale as f32,
        }
    }

    /// Spectral weights with the space's linear first step folded in: they give adapted cone
    /// responses, or for CIELAB the ratios to white.
    pub fn weights(&self, viewing: &Viewing) -> Array2<f64> {
        let first_step = Array2::from_shape_fn((3, 3), |(row, column)| match self.space {
            Space::Lab => f64::from(row == column) / viewing.white.0[row],
            Space::Jab | Space::Ucs => viewing.cam.to_cones[(row, column)],
        });
        first_step.dot(&viewing.weights)
    }

    /// Each step is its own short loop over the batch, so that the chains of different vectors overlap.
    #[inline(always)]
    pub fn apply<S: Simd>(&self, simd: S, points: &mut [[Lanes; 3]]) {
        if self.space == Space::Lab {
            for point in points {
                *point = lab(simd, point);
            }
            return;
        }
        compress(simd, points.as_flattened_mut());
        self.jab(simd, points);
        if self.space == Space::Ucs {
            for point in points {
                *point = self.ucs(simd, point);
            }
        }
    }

    #[inline(always)]
    fn jab<S: Simd>(&self, simd: S, points: &mut [[Lanes; 3]]) {
        // For each vector: A / A_w and t, which become √(J/100) and t^−0.1.
        let mut powers = [[Lanes::default(); 2]; Batch::VECTORS];
        let [by_a, by_b, constant] = self.eccentricity;
        for (point, powers) in points.iter_mut().zip(&mut powers) {
            let (red, green, blue) = (point[0].load(simd), point[1].load(simd), point[2].load(simd));
            let a = (blue - green).mul_add(1.0 / 11.0, red - green);
            let b = ((red - blue) + (green - blue)) * (1.0 / 9.0);
            let achromatic = blue.mul_add(0.05, red.mul_add(2.0, green)) * self.inverse_white_response;
            let radius = a.mul_add(a, b.mul_add(b, TINY)).sqrt();
            let total = blue.mul_add(1.05, red + green + 0.305).max(0.305);
            // t / radius; cos h and sin h are a and b over the radius, so no angle is needed.
            let slope = a.mul_add(by_a, b.mul_add(by_b, radius * constant)) / (radius * total);
            (point[1], point[2]) = (Lanes::of(a * slope), Lanes::of(b * slope));
            *powers = [Lanes::of(achromatic.max(TINY)), Lanes::of(slope * radius)];
        }
        let powers = &mut powers[..points.len()];
        for value in powers.as_flattened_mut() {
            *value = Lanes::of(log2(simd, value.load(simd)));
        }
        for (point, [achromatic, t]) in points.iter_mut().zip(powers) {
            let root_lightness = rough_exp2(simd, achromatic.load(simd) * (0.5 * self.lightness_exponent));
            let scale = rough_exp2(simd, t.load(simd) * -0.1) * (root_lightness * self.chroma_scale);
            *point = [
                Lanes::of(root_lightness * root_lightness * 100.0),
                Lanes::of(point[1].load(simd) * scale),
                Lanes::of(point[2].load(simd) * scale),
            ];
        }
    }

    #[inline(always)]
    fn ucs<S: Simd>(&self, simd: S, jab: &[Lanes; 3]) -> [Lanes; 3] {
        let (c1, c2) = (UCS_C1 as f32, UCS_C2 as f32);
        let (j, a, b) = (jab[0].load(simd), jab[1].load(simd), jab[2].load(simd));
        let chroma = a.mul_add(a, b.mul_add(b, TINY)).sqrt();
        let scale = log2(simd, chroma.mul_add(c2 * self.colourfulness_scale, 1.0))
            * (std::f32::consts::LN_2 / c2)
            / chroma;
        [Lanes::of(j * (1.0 + 100.0 * c1) / j.mul_add(c1, 1.0)), Lanes::of(a * scale), Lanes::of(b * scale)]
    }
}

#[inline(always)]
fn compress<S: Simd>(simd: S, cones: &mut [Lanes]) {
    let mut logarithms = [Lanes::default(); 3 * Batch::VECTORS];
    for (logarithm, cone) in logarithms.iter_mut().zip(&*cones) {
        *logarithm = Lanes::of(log2(simd, cone.load(simd).abs().max(TINY)) * -0.42);
    }
    for (logarithm, cone) in logarithms.iter().zip(cones) {
        let divisor = exp2(simd, logarithm.load(simd)).mul_add(27.13, 1.0);
        *cone = Lanes::of(f32x16::splat(simd, 400.0).copysign(cone.load(simd)) / divisor);
    }
}

#[inline(always)]
fn lab<S: Simd>(simd: S, ratios: &[Lanes; 3]) -> [Lanes; 3] {
    let mut roots = [f32x16::splat(simd, 0.0); 3];
    for (root, ratio) in roots.iter_mut().zip(ratios) {
        let ratio = ratio.load(simd);
        let cube_root = exp2(simd, log2(simd, ratio.max(TINY)) * (1.0 / 3.0));
        *root = ratio.simd_gt(216.0 / 24_389.0).select(cube_root, ratio.mul_add(841.0 / 108.0, 4.0 / 29.0));
    }
    let [x, y, z] = roots;
    [Lanes::of(y.mul_add(116.0, -16.0)), Lanes::of((x - y) * 500.0), Lanes::of((y - z) * 200.0)]
}
