//! CIECAM02, CAM02-UCS and CIELAB on vectors. `color` holds the same formulas in their published form.

use super::Batch;
use super::power::Power;
use crate::color::{Space, UCS_C1, UCS_C2, Viewing};
use crate::model::mixing::BandWeights;
use crate::model::simd::{Lanes, exp2, log2};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use ndarray::Array2;
use std::f32::consts::LN_2;

/// Keeps logarithms and divisions finite at black and on the neutral axis.
const TINY: f32 = 1e-20;

/// An adapted cone's response is F_L at white, which is 8 in sunlight. The fewer bits above, the nearer black
/// is to 0.
const BITS_OF_A_CONE: usize = 9;
/// Enough for any A and t.
const BITS_OF_A_CORRELATE: usize = 25;

#[derive(Clone, Copy)]
pub(super) struct Appearance {
    space: Space,
    /// 27.13·x^−0.42 of a cone's response.
    compression: Power,
    /// From the achromatic response to √J.
    root_lightness: Power,
    /// From t to C / (t·√J).
    chroma_over_t: Power,
    /// e_t · 50000/13 · N_c · N_cb = [cos h, sin h, 1] · this.
    eccentricity: [f32; 3],
    colourfulness_scale: f32,
}

impl Appearance {
    pub fn new(viewing: &Viewing, space: Space) -> Self {
        let cam = &viewing.cam;
        let half_exponent = cam.lightness_exponent / 2.0;
        Self {
            space,
            compression: Power::new(27.13, -0.42, BITS_OF_A_CONE),
            root_lightness: Power::new(
                10.0 * cam.white_response.powf(-half_exponent),
                half_exponent,
                BITS_OF_A_CORRELATE,
            ),
            chroma_over_t: Power::new(cam.chroma_scale / 10.0, -0.1, BITS_OF_A_CORRELATE),
            eccentricity: [2f64.cos(), -2f64.sin(), 3.8].map(|part| (part * cam.induction / 4.0) as f32),
            colourfulness_scale: cam.colourfulness_scale as f32,
        }
    }

    /// The space's linear first step, 3 × 3: from XYZ to adapted cone responses, or for CIELAB to the ratios
    /// to white.
    pub fn first_step(&self, viewing: &Viewing) -> Array2<f64> {
        Array2::from_shape_fn((3, 3), |(row, column)| match self.space {
            Space::Lab => f64::from(row == column) / viewing.white.0[row],
            Space::Jab | Space::Ucs => viewing.cam.to_cones.0[row][column],
        })
    }

    /// Spectral weights with that step folded in.
    pub fn weights(&self, viewing: &Viewing) -> BandWeights {
        BandWeights::exact(self.first_step(viewing).dot(&viewing.weights))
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
        // Post-adaptation compression, as 400 / (1 + 27.13·x^−0.42).
        for cone in points.as_flattened_mut() {
            let response = cone.load(simd);
            let divisor = self.compression.of(simd, response.abs()) + 1.0;
            *cone = Lanes::of(f32x16::splat(simd, 400.0).copysign(response) / divisor);
        }
        self.jab(simd, points);
        if self.space == Space::Ucs {
            for point in points {
                *point = self.ucs(simd, point);
            }
        }
    }

    /// From compressed responses to J, C·cos h and C·sin h.
    #[inline(always)]
    fn jab<S: Simd>(&self, simd: S, points: &mut [[Lanes; 3]]) {
        // For each vector: A and t.
        let mut powers = [[Lanes::default(); 2]; Batch::VECTORS];
        let [by_a, by_b, constant] = self.eccentricity;
        for (point, powers) in points.iter_mut().zip(&mut powers) {
            // R′_a, G′_a and B′_a.
            let red = point[0].load(simd);
            let green = point[1].load(simd);
            let blue = point[2].load(simd);
            let a = (blue - green).mul_add(1.0 / 11.0, red - green);
            let b = ((red - blue) + (green - blue)) * (1.0 / 9.0);
            let achromatic = blue.mul_add(0.05, red.mul_add(2.0, green));
            let radius = a.mul_add(a, b.mul_add(b, TINY)).sqrt();
            let total = blue.mul_add(1.05, red + green + 0.305).max(0.305);
            // cos h and sin h are a and b over the radius, so no angle is needed.
            let t_over_radius = a.mul_add(by_a, b.mul_add(by_b, radius * constant)) / (radius * total);
            point[1] = Lanes::of(a * t_over_radius);
            point[2] = Lanes::of(b * t_over_radius);
            *powers = [Lanes::of(achromatic), Lanes::of(t_over_radius * radius)];
        }
        // The points hold t·cos h and t·sin h, so C = t^0.9·√(J/100)·chroma_scale needs only t^−0.1 more.
        for (point, [achromatic, t]) in points.iter_mut().zip(&powers) {
            let root_lightness = self.root_lightness.of(simd, achromatic.load(simd));
            let scale = self.chroma_over_t.of(simd, t.load(simd)) * root_lightness;
            *point = [
                Lanes::of(root_lightness * root_lightness),
                Lanes::of(point[1].load(simd) * scale),
                Lanes::of(point[2].load(simd) * scale),
            ];
        }
    }

    /// J′, M′·cos h and M′·sin h.
    #[inline(always)]
    fn ucs<S: Simd>(&self, simd: S, jab: &[Lanes; 3]) -> [Lanes; 3] {
        let c1 = UCS_C1 as f32;
        let c2 = UCS_C2 as f32;
        let j = jab[0].load(simd);
        let a = jab[1].load(simd);
        let b = jab[2].load(simd);
        let chroma = a.mul_add(a, b.mul_add(b, TINY)).sqrt();
        let j_prime = j * (1.0 + 100.0 * c1) / j.mul_add(c1, 1.0);
        let m_prime = log2(simd, chroma.mul_add(c2 * self.colourfulness_scale, 1.0)) * (LN_2 / c2);
        let scale = m_prime / chroma;
        [Lanes::of(j_prime), Lanes::of(a * scale), Lanes::of(b * scale)]
    }
}

/// L\*, a\* and b\* from X/X_n, Y/Y_n and Z/Z_n.
#[inline(always)]
fn lab<S: Simd>(simd: S, ratios: &[Lanes; 3]) -> [Lanes; 3] {
    /// (6/29)³, below which the cube root gives way to a straight line.
    const KNEE: f32 = 216.0 / 24_389.0;
    let mut roots = [f32x16::splat(simd, 0.0); 3];
    for (root, ratio) in roots.iter_mut().zip(ratios) {
        let ratio = ratio.load(simd);
        let cube_root = exp2(simd, log2(simd, ratio.max(TINY)) * (1.0 / 3.0));
        let line = ratio.mul_add(841.0 / 108.0, 4.0 / 29.0);
        *root = ratio.simd_gt(KNEE).select(cube_root, line);
    }
    let [f_x, f_y, f_z] = roots;
    [Lanes::of(f_y.mul_add(116.0, -16.0)), Lanes::of((f_x - f_y) * 500.0), Lanes::of((f_y - f_z) * 200.0)]
}
