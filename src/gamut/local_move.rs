//! The local moves of the `refined` method.
//!
//! Extrusion changes one ink at a time and so stalls. A local move changes all the inks that are
//! between their ends, along the line to a neighbouring vertex's recipe and at random about it.

use super::Maxima;
use super::sampler::Sampler;
use crate::model::kernel::{Kernel, MAX_MOVED};
use crate::model::simd::{LANES, Lanes};
use rand::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};
use std::sync::LazyLock;

/// Vectors of noise, −1 to 1, drawn once: picking one is far cheaper than drawing sixteen numbers.
static NOISE: LazyLock<Vec<Lanes>> = LazyLock::new(|| {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    (0..128).map(|_| Lanes([(); LANES].map(|()| rng.random_range(-1.0..1.0)))).collect()
});

/// How far each lane strays, in segments: some polish, some explore.
const STRAY: [f32; LANES] =
    [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.3, 1.6, 2.0, 3.0, 4.0, 7.0];

/// An amount on the scale where steps look even.
pub(super) fn to_step(amount: f32, exponent: i32) -> f32 {
    match exponent {
        _ if amount == 0.0 || amount == 1.0 => amount,
        3 => amount.cbrt(),
        2 => amount.sqrt(),
        _ => amount,
    }
}

/// One vector of moves about a vertex.
pub(super) fn explore(
    kernel: &Kernel,
    sampler: &mut Sampler,
    maxima: &Maxima,
    cell: usize,
    rng: &mut SplitMix64,
) {
    let segments = maxima.segments;
    let parent = maxima.amounts(cell);
    let dice: [u8; 16] = rng.random::<u128>().to_le_bytes();
    let row = (cell / segments + usize::from(dice[0] % 5)).saturating_sub(2).min(segments - 1);
    let beside = row * segments + (cell + segments + usize::from(dice[1] % 5) - 2) % segments;
    let neighbour = if maxima.reach[beside] > 0.0 { maxima.amounts(beside) } else { parent };

    // The inks between their ends, those in which the neighbour differs, and one more at random.
    let extra = rng.random_range(0..parent.len());
    let (mut inks, mut count) = ([extra; MAX_MOVED], 1);
    for ink in (extra + 1..parent.len()).chain(0..extra) {
        if count < MAX_MOVED && (parent[ink] != neighbour[ink] || parent[ink] > 0.0 && parent[ink] < 1.0) {
            inks[count] = ink;
            count += 1;
        }
    }
    let used = parent.iter().filter(|&&amount| amount > 0.0).count();
    let total: f32 = parent.iter().sum();
    let limit = kernel.limits.total() as f32;
    let at_limit = total > 0.995 * limit;
    if (at_limit || used >= kernel.limits.count()) && count < MAX_MOVED {
        // Against a limit, one ink can only come in as another goes out, be it a solid.
        let solid = (0..parent.len())
            .map(|i| (i + usize::from(dice[2])) % parent.len())
            .find(|ink| parent[*ink] == 1.0 && !inks[..count].contains(ink));
        if let Some(solid) = solid {
            inks[count] = solid;
            count += 1;
        }
    }

    let noise = |die: u8| &NOISE[usize::from(die) % NOISE.len()].0;
    let (along, reach) = (noise(dice[3]), 2.0 / segments as f32);
    let mut amounts = [Lanes::default(); MAX_MOVED];
    for (slot, &ink) in inks[..count].iter().enumerate() {
        let exponent = kernel.exponent(ink);
        let (from, to) = (to_step(parent[ink], exponent), to_step(neighbour[ink], exponent));
        // An ink at an end stays there in most lanes; near 0 a step changes little, so it leaves boldly.
        let (shift, gain) = match from {
            0.0 => (-0.4, 6.0),
            1.0 => (0.4, 2.0),
            _ => (0.0, 1.0),
        };
        let jitter = noise(dice[4 + slot]);
        amounts[slot].0 = std::array::from_fn(|lane| {
            let step = from
                + (to - from) * (1.2 * along[lane])
                + (jitter[lane] + shift) * gain * STRAY[lane] * reach;
            let step = step.clamp(0.0, 1.0);
            step * if exponent > 1 { step } else { 1.0 } * if exponent > 2 { step } else { 1.0 }
        });
    }
    if kernel.limits.max_inks.is_some() {
        let held = used - inks[..count].iter().filter(|&&ink| parent[ink] > 0.0).count();
        drop_surplus_inks(&mut amounts[..count], kernel.limits.count() - held, usize::from(dice[11]));
    }
    if kernel.limits.ink_limit.is_some() {
        let held = total - inks[..count].iter().map(|&ink| parent[ink]).sum::<f32>();
        fit_total(&mut amounts[..count], (limit - held).max(0.0), at_limit);
    }
    sampler.moves(parent, &inks[..count], &amounts[..count]);
}

/// Takes inks out of each lane until `allowed` are left: the faintest, or in some lanes any, to try a swap.
fn drop_surplus_inks(amounts: &mut [Lanes], allowed: usize, die: usize) {
    for lane in 0..LANES {
        let present = |amounts: &[Lanes]| amounts.iter().filter(|ink| ink.0[lane] > 0.0).count();
        if lane % 4 == 3 && present(amounts) > allowed {
            amounts[(die + lane / 4) % amounts.len()].0[lane] = 0.0;
        }
        for _ in allowed..present(amounts) {
            let inks = amounts.iter_mut().map(|ink| &mut ink.0[lane]).filter(|amount| **amount > 0.0);
            inks.min_by(|a, b| a.total_cmp(b)).into_iter().for_each(|faintest| *faintest = 0.0);
        }
    }
}

/// Scales each lane down to `room`. From a recipe at the limit, most lanes are also scaled up to it.
fn fit_total(amounts: &mut [Lanes], room: f32, at_limit: bool) {
    let factors: [f32; LANES] = std::array::from_fn(|lane| {
        let factor = room / amounts.iter().map(|ink| ink.0[lane]).sum::<f32>().max(1e-9);
        if at_limit && lane % 4 != 0 { factor } else { factor.min(1.0) }
    });
    for ink in amounts {
        ink.0 = std::array::from_fn(|lane| (ink.0[lane] * factors[lane]).min(1.0));
    }
}
