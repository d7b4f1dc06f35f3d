//! The `refined` method: PSS, continued on ever finer segments with local moves of several inks.
//!
//! Extrusion changes one ink at a time and so stalls. A local move changes all the inks that are
//! between their ends, along the line to a neighbouring vertex's recipe and at random about it.

use super::sampler::Sampler;
use super::{BoundaryFinder, Maxima, Pss, Spacing};
use crate::control::Control;
use crate::error::Result;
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

/// How far to refine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Effort {
    /// The finest grid; each coarser one has half as many segments.
    pub segments: usize,
    /// Steps an ink in the first PSS.
    pub steps: usize,
    /// A grid is done when a round of moves adds less than this share of the volume.
    pub settled: f64,
}

impl Effort {
    /// For reported figures.
    pub const FULL: Self = Self { segments: 96, steps: 32, settled: 5e-5 };
    /// For telling good sets apart, and for a first picture: about 0.5 % low, but evenly so.
    pub const DRAFT: Self = Self { segments: 32, steps: 16, settled: 1e-3 };

    fn grids(&self) -> Vec<usize> {
        let halved = |&segments: &usize| (segments >= 2 * Pss::PAPER_SEGMENTS).then_some(segments / 2);
        let mut grids: Vec<usize> = std::iter::successors(Some(self.segments), halved).collect();
        grids.reverse();
        grids
    }
}

impl BoundaryFinder {
    /// PSS on the paper's grid with few steps: quick, a few percent low, and good to about 0.6 %.
    pub fn screen(&self) -> Maxima {
        let order = self.ink_order();
        Pss::new(self, LANES, Spacing::Perceptual)
            .run(Maxima::new(self.frame, Pss::PAPER_SEGMENTS, order.len()), &order)
    }

    /// The volume at [`Effort::DRAFT`].
    pub fn draft_volume(&self) -> f64 {
        self.refine(Effort::DRAFT, &Control::default()).map_or(0.0, |maxima| maxima.volume())
    }

    /// Refines, taking the inks in their own order.
    pub fn refine(&self, effort: Effort, control: &Control) -> Result<Maxima> {
        self.refine_in_order(effort, Spacing::Perceptual, &self.ink_order(), control)
    }

    pub fn refine_in_order(
        &self,
        effort: Effort,
        spacing: Spacing,
        order: &[usize],
        control: &Control,
    ) -> Result<Maxima> {
        /// Extrusion finds other families of recipes, which coarse grids show as well as fine ones.
        const FINEST_EXTRUDED: usize = 64;
        let grids = effort.grids();
        let mut maxima =
            Pss::new(self, effort.steps, spacing).run(Maxima::new(self.frame, grids[0], order.len()), order);
        let extrusion = Pss::new(self, LANES, spacing);
        let mut seed = 0;
        for (index, &segments) in grids.iter().enumerate() {
            if index > 0 {
                maxima = maxima.regridded(self.frame, segments);
                Pss::new(self, segments.next_multiple_of(LANES), spacing).sample_faces(&mut maxima);
            }
            if segments <= FINEST_EXTRUDED && segments < effort.segments {
                order.iter().for_each(|&ink| extrusion.extend(&mut maxima, ink));
            }
            self.settle(&mut maxima, effort.settled, &mut seed, control)?;
        }
        Ok(maxima)
    }

    /// Rounds of local moves until they add next to nothing. A cell that has not grown for a few
    /// rounds rests, so that late rounds spend their samples where the boundary still moves.
    fn settle(&self, maxima: &mut Maxima, settled: f64, seed: &mut u64, control: &Control) -> Result<()> {
        const MOST_ROUNDS: usize = 60;
        const PATIENCE: u8 = 3;
        let segments = maxima.segments;
        let solid_angle: Vec<f32> = (0..segments)
            .map(|row| ((row as f32 + 0.5) / segments as f32 * std::f32::consts::PI).sin())
            .collect();
        let sector = |cell: usize, reach: f32| f64::from(solid_angle[cell / segments] * reach * reach.sqrt());
        let mut patience = vec![PATIENCE; maxima.reach.len()];
        for _ in 0..MOST_ROUNDS {
            control.check()?;
            *seed += 1;
            let before = maxima.reach.clone();
            let active: Vec<usize> = maxima.filled().filter(|&cell| patience[cell] > 0).collect();
            self.sample(maxima, 0..active.len(), |sampler, maxima, item| {
                let mut rng = SplitMix64::seed_from_u64(*seed << 32 | active[item] as u64);
                explore(&self.kernel, sampler, maxima, active[item], &mut rng);
            });
            let (mut total, mut gained) = (0.0, 0.0);
            for cell in maxima.filled() {
                let (now, then) = (sector(cell, maxima.reach[cell]), sector(cell, before[cell]));
                total += now;
                gained += now - then;
                patience[cell] =
                    if now - then > GROWTH * now { PATIENCE } else { patience[cell].saturating_sub(1) };
            }
            if gained < settled * total {
                break;
            }
        }
        Ok(())
    }
}

/// A cell counts as growing while a round adds this share of its volume.
const GROWTH: f64 = 3e-3;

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
fn explore(kernel: &Kernel, sampler: &mut Sampler, maxima: &Maxima, cell: usize, rng: &mut SplitMix64) {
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
