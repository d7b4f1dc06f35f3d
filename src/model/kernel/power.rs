//! A fixed power of a vector, which is most of CIECAM02's work.
//!
//! With x = m·2^e, x^p is a polynomial in m times 2^(p·e). That is the product of two entries in tables of
//! eight, one for each three bits of e. Where no instruction looks those up, it is 2^(p·log₂ x).

#[cfg(target_arch = "x86_64")]
use crate::model::simd::LANES;
use crate::model::simd::{Lanes, MANTISSA_BITS, exp2, log2, polynomial};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};
use std::f64::consts::PI;

const BITS_A_TABLE: u32 = 3;
const ENTRIES: usize = 1 << BITS_A_TABLE;
/// What an f32 adds to its exponent.
const EXPONENT_BIAS: usize = 127;

/// `factor`·x^`exponent`, within 1e-5 of its value for exponents from −½ to 1. The tables hold 64 values of
/// e, so x must be under 2⁶⁴·`least`.
#[derive(Clone, Copy)]
pub(super) struct Power {
    factor: f32,
    exponent: f32,
    /// A smaller x counts as this.
    least: f32,
    of_mantissa: [f32; 7],
    /// Each twice over, since AVX-512 looks at a fourth bit.
    of_low_bits: Lanes,
    of_high_bits: Lanes,
}

/// The polynomial, with ascending coefficients, that meets `curve` at Chebyshev's nodes from 1 to 2.
fn through_nodes<const N: usize>(curve: impl Fn(f64) -> f64) -> [f32; N] {
    let nodes: [f64; N] = std::array::from_fn(|node| 1.5 + 0.5 * (PI * (node as f64 + 0.5) / N as f64).cos());
    // Newton's divided differences, and then his form multiplied out.
    let mut terms = nodes.map(curve);
    for order in 1..N {
        for i in (order..N).rev() {
            terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
        }
    }
    for first in (0..N - 1).rev() {
        for i in first..N - 1 {
            terms[i] -= nodes[first] * terms[i + 1];
        }
    }
    terms.map(|term| term as f32)
}

impl Power {
    /// For x below 2^`highest_bits`.
    pub fn new(factor: f64, exponent: f64, highest_bits: usize) -> Self {
        let lowest_exponent = (highest_bits + EXPONENT_BIAS).next_multiple_of(ENTRIES) - ENTRIES * ENTRIES;
        let table = |of_entry: &dyn Fn(usize) -> f64| {
            Lanes(std::array::from_fn(|lane| (exponent * of_entry(lane % ENTRIES)).exp2() as f32))
        };
        let of_high_bits = |bits: usize| {
            let blocks_above_lowest = bits.wrapping_sub(lowest_exponent / ENTRIES) % ENTRIES;
            (lowest_exponent + ENTRIES * blocks_above_lowest) as f64 - EXPONENT_BIAS as f64
        };
        Self {
            factor: factor as f32,
            exponent: exponent as f32,
            least: f32::from_bits((lowest_exponent as u32) << MANTISSA_BITS),
            of_mantissa: through_nodes(|mantissa| factor * mantissa.powf(exponent)),
            of_low_bits: table(&|bits| bits as f64),
            of_high_bits: table(&of_high_bits),
        }
    }

    #[inline(always)]
    pub fn of<S: Simd>(&self, simd: S, x: f32x16<S>) -> f32x16<S> {
        let x = x.max(self.least);
        let bits: i32x16<S> = x.bitcast();
        let low = look_up(simd, &self.of_low_bits, bits >> MANTISSA_BITS);
        let high = look_up(simd, &self.of_high_bits, bits >> (MANTISSA_BITS + BITS_A_TABLE));
        let (Some(low), Some(high)) = (low, high) else {
            return exp2(simd, log2(simd, x) * self.exponent) * self.factor;
        };
        let mantissa = (bits & ((1 << MANTISSA_BITS) - 1) | 1f32.to_bits() as i32).bitcast();
        polynomial(simd, mantissa, self.of_mantissa) * (low * high)
    }
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn permute(avx512: Avx512, table: [f32; LANES], places: [i32; LANES]) -> [f32; LANES] {
        let (table, places) = (f32x16::load_array(avx512, table), i32x16::load_array(avx512, places));
        f32x16::simd_from(avx512, std::arch::x86_64::_mm512_permutexvar_ps(places.into(), table.into()))
            .to_array()
    }
);

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn permute_half(avx2: Avx2, table: [f32; ENTRIES], places: [i32; LANES / 2]) -> [f32; LANES / 2] {
        use fearless_simd::{f32x8, i32x8};
        let (table, places) = (f32x8::load_array(avx2, table), i32x8::load_array(avx2, places));
        f32x8::simd_from(avx2, std::arch::x86_64::_mm256_permutevar8x32_ps(table.into(), places.into()))
            .to_array()
    }
);

/// The entry at the lowest three bits of each place.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn look_up<S: Simd>(simd: S, table: &Lanes, places: i32x16<S>) -> Option<f32x16<S>> {
    use fearless_simd::f32x8;
    if let Some(avx512) = simd.level().as_avx512() {
        return Some(f32x16::load_array(simd, permute(avx512, table.0, places.to_array())));
    }
    let avx2 = simd.level().as_avx2()?;
    let entries = table.load(simd).split().0.to_array();
    let (low, high) = places.split();
    let low = f32x8::load_array(simd, permute_half(avx2, entries, low.to_array()));
    Some(low.combine(f32x8::load_array(simd, permute_half(avx2, entries, high.to_array()))))
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn look_up<S: Simd>(_: S, _: &Lanes, _: i32x16<S>) -> Option<f32x16<S>> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::kernel::instruction_set::levels;
    use fearless_simd::dispatch;

    #[test]
    fn powers_keep_their_stated_error_over_the_whole_range_at_every_level() {
        for (name, level) in levels() {
            for exponent in [-0.5, -0.42, -0.1, 1.0 / 3.0, 0.67, 1.0] {
                let power = Power::new(27.0, exponent, 25);
                for step in -3899..2500 {
                    let x = (step as f32 / 100.0).exp2();
                    let found = dispatch!(level, simd => power.of(simd, f32x16::splat(simd, x))[11]);
                    let error = f64::from(found) / (27.0 * f64::from(x).powf(exponent)) - 1.0;
                    assert!(error.abs() < 1e-5, "{name}: {x}^{exponent} is off by {error}");
                }
            }
        }
    }
}
