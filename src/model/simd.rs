//! Sixteen f32 lanes, and the elementary functions that the SIMD crate lacks.
//! The polynomials are minimax fits; the tests hold each to its stated error.

#[cfg(target_arch = "x86_64")]
use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};

pub(crate) const LANES: usize = 16;
/// The bits of an f32 below its exponent.
pub(crate) const MANTISSA_BITS: u32 = 23;

/// One vector's worth of values, aligned for loading.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct Lanes(pub [f32; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn of<S: Simd>(vector: f32x16<S>) -> Self {
        Self(vector.to_array())
    }
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn estimate_rsqrt(avx512: Avx512, x: [f32; LANES]) -> [f32; LANES] {
        let root = std::arch::x86_64::_mm512_rsqrt14_ps(f32x16::load_array(avx512, x).into());
        f32x16::simd_from(avx512, root).to_array()
    }
);

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn estimate_rsqrt_of_half(avx2: Avx2, x: [f32; LANES / 2]) -> [f32; LANES / 2] {
        f32x8::simd_from(avx2, std::arch::x86_64::_mm256_rsqrt_ps(f32x8::load_array(avx2, x).into()))
            .to_array()
    }
);

/// The side of the blocks that are transposed at once.
pub(crate) const SQUARE: usize = 8;

type Square = [[f32; SQUARE]; SQUARE];

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    /// Pairs of rows are interleaved by single values, then by twos, then by fours.
    #[inline(always)]
    fn transposed_by_shuffles(avx2: Avx2, rows: Square) -> Square {
        use std::arch::x86_64::{
            __m256, _mm256_permute2f128_ps, _mm256_shuffle_ps, _mm256_unpackhi_ps, _mm256_unpacklo_ps,
        };
        let row = |index: usize| -> __m256 { f32x8::load_array(avx2, rows[index]).into() };
        let by_ones = |a, b| (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
        let by_twos = |a, b| (_mm256_shuffle_ps::<0x44>(a, b), _mm256_shuffle_ps::<0xee>(a, b));
        let low = |a, b| f32x8::simd_from(avx2, _mm256_permute2f128_ps::<0x20>(a, b)).to_array();
        let high = |a, b| f32x8::simd_from(avx2, _mm256_permute2f128_ps::<0x31>(a, b)).to_array();
        let ((p0, p1), (p2, p3)) = (by_ones(row(0), row(1)), by_ones(row(2), row(3)));
        let ((p4, p5), (p6, p7)) = (by_ones(row(4), row(5)), by_ones(row(6), row(7)));
        let ((q0, q1), (q2, q3)) = (by_twos(p0, p2), by_twos(p1, p3));
        let ((q4, q5), (q6, q7)) = (by_twos(p4, p6), by_twos(p5, p7));
        [
            low(q0, q4),
            low(q1, q5),
            low(q2, q6),
            low(q3, q7),
            high(q0, q4),
            high(q1, q5),
            high(q2, q6),
            high(q3, q7),
        ]
    }
);

#[inline(always)]
fn transposed<S: Simd>(simd: S, rows: Square) -> Square {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = simd.level().as_avx2() {
        return transposed_by_shuffles(avx2, rows);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = simd;
    std::array::from_fn(|column| rows.map(|row| row[column]))
}

/// Turns sixteen rows, which start `stride` apart in `rows`, into a vector for each column. Each row is read
/// up to the next multiple of [`SQUARE`] columns.
#[inline(always)]
pub(crate) fn turn_into_lanes<S: Simd>(simd: S, rows: &[f32], stride: usize, columns: &mut [Lanes]) {
    for (group, columns) in columns.chunks_mut(SQUARE).enumerate() {
        for half in 0..LANES / SQUARE {
            let row = |index: usize| {
                let mut row = [0.0; SQUARE];
                row.copy_from_slice(&rows[(half * SQUARE + index) * stride + group * SQUARE..][..SQUARE]);
                row
            };
            let square = transposed(simd, [row(0), row(1), row(2), row(3), row(4), row(5), row(6), row(7)]);
            // A fixed count, so that the square stays in registers.
            for (index, column) in square.iter().enumerate() {
                if let Some(lanes) = columns.get_mut(index) {
                    lanes.0.as_chunks_mut().0[half] = *column;
                }
            }
        }
    }
}

/// 1/√x within 2⁻¹¹ of its value, where that is the best estimate: on AVX2.
#[inline(always)]
pub(crate) fn coarse_rsqrt<S: Simd>(simd: S, x: f32x16<S>) -> Option<f32x16<S>> {
    #[cfg(target_arch = "x86_64")]
    if let (None, Some(avx2)) = (simd.level().as_avx512(), simd.level().as_avx2()) {
        let (low, high) = x.split();
        let low = f32x8::load_array(simd, estimate_rsqrt_of_half(avx2, low.to_array()));
        let high = f32x8::load_array(simd, estimate_rsqrt_of_half(avx2, high.to_array()));
        return Some(low.combine(high));
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (simd, x);
    None
}

/// As [`rough_sqrt_plus`], but within 2⁻¹¹.
#[inline(always)]
pub(crate) fn roughest_sqrt_plus<S: Simd>(simd: S, x: f32x16<S>, addend: f32x16<S>) -> f32x16<S> {
    match coarse_rsqrt(simd, x) {
        Some(estimate) => x.mul_add(estimate, addend),
        None => rough_sqrt_plus(simd, x, addend),
    }
}

/// 1/x, within 2⁻¹¹ of its value. NEON's estimate has only eight bits, and its division is quick.
#[inline(always)]
pub(crate) fn roughest_recip<S: Simd>(simd: S, x: f32x16<S>) -> f32x16<S> {
    // Not on the baseline, whose results are the same on every machine.
    #[cfg(target_arch = "x86_64")]
    if simd.level().as_avx2().is_some() {
        return x.approximate_recip();
    }
    rough_recip(simd, x)
}

/// 2^x for |x| < 125, within 1e-4 of its value.
#[inline(always)]
pub(crate) fn roughest_exp2<S: Simd>(simd: S, x: f32x16<S>) -> f32x16<S> {
    exp2_by(simd, x, [0.999_928, 0.693_261, 0.242_611, 0.055_171_7])
}

/// √x + addend for x > 0, the root within 2⁻¹⁴ of its value.
#[inline(always)]
pub(crate) fn rough_sqrt_plus<S: Simd>(simd: S, x: f32x16<S>, addend: f32x16<S>) -> f32x16<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = simd.level().as_avx512() {
        return x.mul_add(f32x16::load_array(simd, estimate_rsqrt(avx512, x.to_array())), addend);
    }
    simd.sqrt_f32x16(x) + addend
}

/// 1/x, within 2⁻¹⁴ of its value. Only AVX-512 has an estimate that good.
#[inline(always)]
pub(crate) fn rough_recip<S: Simd>(simd: S, x: f32x16<S>) -> f32x16<S> {
    #[cfg(target_arch = "x86_64")]
    if simd.level().as_avx512().is_some() {
        return x.approximate_recip();
    }
    f32x16::splat(simd, 1.0) / x
}

#[inline(always)]
pub(crate) fn polynomial<S: Simd, const N: usize>(simd: S, x: f32x16<S>, ascending: [f32; N]) -> f32x16<S> {
    let mut sum = f32x16::splat(simd, ascending[N - 1]);
    for &coefficient in ascending[..N - 1].iter().rev() {
        sum = sum.mul_add(x, coefficient);
    }
    sum
}

/// 2^x: the polynomial gives the power of x's fraction, and its whole part is added to the exponent.
#[inline(always)]
fn exp2_by<S: Simd, const N: usize>(simd: S, x: f32x16<S>, coefficients: [f32; N]) -> f32x16<S> {
    // Adding 1.5·2²³ rounds to a whole number and leaves it in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let shifted = x + ROUNDER;
    let power = polynomial(simd, x - (shifted - ROUNDER), coefficients);
    (power.bitcast::<i32x16<S>>() + (shifted.bitcast::<i32x16<S>>() << MANTISSA_BITS)).bitcast()
}

/// 2^x for |x| < 125, within 1e-6 of its value.
#[inline(always)]
pub(crate) fn exp2<S: Simd>(simd: S, x: f32x16<S>) -> f32x16<S> {
    exp2_by(simd, x, [1.0, std::f32::consts::LN_2, 0.240_221, 0.055_507_1, 0.009_675_54, 0.001_327_65])
}

/// 2^x for |x| < 125, within 4e-6 of its value.
#[inline(always)]
pub(crate) fn rough_exp2<S: Simd>(simd: S, x: f32x16<S>) -> f32x16<S> {
    exp2_by(simd, x, [0.999_999_3, 0.693_122, 0.240_247, 0.055_917_9, 0.009_570_1])
}

/// log₂ x for normal x > 0, within 5e-6.
#[inline(always)]
pub(crate) fn log2<S: Simd>(simd: S, x: f32x16<S>) -> f32x16<S> {
    const ROOT_HALF: i32 = std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32;
    // x = 2^exponent · (1 + rest), with 1 + rest from √½ to √2.
    let bits: i32x16<S> = x.bitcast();
    let exponent = (bits - ROOT_HALF) >> MANTISSA_BITS;
    let rest = (bits - (exponent << MANTISSA_BITS)).bitcast::<f32x16<S>>() - 1.0;
    polynomial(simd, rest, [1.442_713, -0.721_132, 0.479_348, -0.367_49, 0.322_155, -0.206_592])
        .mul_add(rest, exponent.to_float::<f32x16<S>>())
}

/// atan2(y, x) / π for y ≥ 0, from 0 to 1, within 5e-5.
#[inline(always)]
pub(crate) fn half_turns<S: Simd>(simd: S, y: f32x16<S>, x: f32x16<S>) -> f32x16<S> {
    // The arctangent in the first octant, then mirrored about 45° and about 90°.
    let ratio = y.min(x.abs()) * rough_recip(simd, y.max(x.abs()).max(1e-20));
    let angle = ratio * polynomial(simd, ratio * ratio, [0.318_06, -0.102_233, 0.046_557_4, -0.012_409_8]);
    let angle = y.simd_gt(x.abs()).select(f32x16::splat(simd, 0.5) - angle, angle);
    x.simd_lt(0.0).select(f32x16::splat(simd, 1.0) - angle, angle)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::kernel::instruction_set::levels;
    use fearless_simd::dispatch;

    #[inline(always)]
    fn all_functions<S: Simd>(simd: S, x: f32) -> [f32; 9] {
        let v = |value: f32| f32x16::splat(simd, value);
        let results = [
            exp2(simd, v(x)),
            rough_exp2(simd, v(x)),
            log2(simd, v(x.exp2())),
            half_turns(simd, v(x.sin().abs()), v(x.cos())),
            rough_sqrt_plus(simd, v(x.exp2()), v(0.0)),
            rough_recip(simd, v(x.exp2())),
            roughest_sqrt_plus(simd, v(x.exp2()), v(0.0)),
            roughest_recip(simd, v(x.exp2())),
            roughest_exp2(simd, v(x)),
        ];
        results.map(|result| result[5])
    }

    #[test]
    fn rows_turn_into_lanes_at_every_level() {
        const COLUMNS: usize = 11;
        let rows: Vec<f32> = (0..LANES * COLUMNS + SQUARE).map(|place| place as f32).collect();
        for (name, level) in levels() {
            let mut columns = [Lanes::default(); COLUMNS];
            dispatch!(level, simd => turn_into_lanes(simd, &rows, COLUMNS, &mut columns));
            for (column, lanes) in columns.iter().enumerate() {
                assert_eq!(lanes.0, std::array::from_fn(|row| (row * COLUMNS + column) as f32), "{name}");
            }
        }
    }

    #[test]
    fn each_function_keeps_its_stated_error_at_every_level() {
        for (name, level) in levels() {
            for step in -3000..3000 {
                let x = step as f32 * 0.0071;
                let found = dispatch!(level, simd => all_functions(simd, x)).map(f64::from);
                let x = f64::from(x);
                let power = x.exp2();
                let errors = [
                    (found[0] / power - 1.0, 1e-6),
                    (found[1] / power - 1.0, 4e-6),
                    (found[2] - x, 5e-6),
                    (found[3] - x.sin().abs().atan2(x.cos()) / std::f64::consts::PI, 5e-5),
                    (found[4] / power.sqrt() - 1.0, 6.2e-5),
                    (found[5] * power - 1.0, 6.2e-5),
                    (found[6] / power.sqrt() - 1.0, 4.9e-4),
                    (found[7] * power - 1.0, 4.9e-4),
                    (found[8] / power - 1.0, 1e-4),
                ];
                assert!(errors.iter().all(|(error, most)| error.abs() < *most), "{name} at {x}: {errors:?}");
            }
        }
    }
}
