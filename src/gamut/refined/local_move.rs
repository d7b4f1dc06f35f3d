//! The local moves of the `refined` method.
//!
//! Extrusion changes one ink at a time and so stalls. A local move changes all the inks that are
//! between their ends, along the line to a neighbouring vertex's recipe and at random about it.

use crate::gamut::Maxima;
use crate::gamut::segments::sampler::Sampler;
use crate::model::kernel::{Kernel, MAX_MOVED};
use crate::model::simd::{LANES, Lanes, exp2, log2};
use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::sync::LazyLock;

const NOISE_VECTORS: usize = 128;
/// Vectors of noise, −1 to 1, drawn once: picking one is far cheaper than drawing sixteen numbers.
static NOISE: LazyLock<Vec<Lanes>> = LazyLock::new(|| {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    (0..NOISE_VECTORS).map(|_| Lanes([(); LANES].map(|()| rng.random_range(-1.0..1.0)))).collect()
});

/// How far each lane strays, in segments: some polish, some explore.
const STRAY: Lanes =
    Lanes([0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.3, 1.6, 2.0, 3.0, 4.0, 7.0]);
/// How far a lane may go toward the neighbour's recipe, or away from it: a little past it.
const FARTHEST_ALONG: f32 = 1.2;
/// A neighbour is at most this many segments away, in elevation and in hue.
const NEIGHBOURHOOD: usize = 2;
/// A recipe with more than this share of the ink limit is against it.
const AT_LIMIT: f32 = 0.995;
/// Against a limit, one lane in this many tries something else than the rest.
const LANES_A_TRIAL: usize = 4;

/// The random choices of one move.
struct Dice {
    elevation: u8,
    hue: u8,
    /// Where the search for a solid to move begins.
    solid: u8,
    /// The noise along the line to the neighbour.
    along: u8,
    /// The noise of each moved ink.
    jitter: [u8; MAX_MOVED],
    /// Which inks give way in a swap.
    swap: u8,
    /// The ink that moves in any case.
    extra: u32,
}

impl Dice {
    /// Two draws of Steele, Lea and Flood's SplitMix64. To seed a generator of `rand` for each move would
    /// take a tenth of its time.
    fn roll(seed: u64) -> Self {
        let draw = |number: u64| {
            let mut bits = seed.wrapping_add(number.wrapping_mul(0x9E37_79B9_7F4A_7C15));
            bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
            bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
            (bits ^ bits >> 31).to_le_bytes()
        };
        let [elevation, hue, solid, along, extra @ ..] = draw(1);
        let [jitter @ .., swap, _] = draw(2);
        Self { elevation, hue, solid, along, jitter, swap, extra: u32::from_le_bytes(extra) }
    }
}

fn noise(die: u8) -> &'static Lanes {
    &NOISE[usize::from(die) % NOISE_VECTORS]
}

/// How an ink's noise is shifted, and then scaled.
struct Bias {
    shift: f32,
    gain: f32,
}

impl Bias {
    /// An ink at an end stays there in most lanes; near 0 a step changes little, so it leaves boldly.
    fn at(step: f32) -> Self {
        match step {
            0.0 => Self { shift: -0.4, gain: 6.0 },
            1.0 => Self { shift: 0.4, gain: 2.0 },
            _ => Self { shift: 0.0, gain: 1.0 },
        }
    }
}

/// The inks that one move changes.
struct MovedInks {
    slots: [usize; MAX_MOVED + 1],
    count: usize,
}

impl MovedInks {
    /// `extra`, the inks between their ends, and those in which the neighbour differs, as far as they fit.
    fn new(parent: &[f32], neighbour: &[f32], extra: usize) -> Self {
        let mut moved = Self { slots: [extra; _], count: 1 };
        let mut add_if_it_moves = |ink: usize| {
            let (own, theirs) = (parent[ink], neighbour[ink]);
            moved.add_if(ink, (own != theirs) | (own > 0.0) & (own < 1.0));
        };
        (extra + 1..parent.len()).for_each(&mut add_if_it_moves);
        (0..extra).for_each(add_if_it_moves);
        moved
    }

    fn inks(&self) -> &[usize] {
        &self.slots[..self.count]
    }

    /// Without a branch, since which inks move is too irregular for one. The last slot takes the overflow.
    fn add_if(&mut self, ink: usize, is_wanted: bool) {
        self.slots[self.count] = ink;
        self.count = MAX_MOVED.min(self.count + usize::from(is_wanted));
    }

    fn add_a_solid(&mut self, parent: &[f32], die: u8) {
        let mut inks = (0..parent.len()).map(|i| (i + usize::from(die)) % parent.len());
        if let Some(solid) = inks.find(|ink| parent[*ink] == 1.0 && !self.inks().contains(ink)) {
            self.add_if(solid, true);
        }
    }
}

/// Amounts on the scale where steps look even, each by the reciprocal of its ink's exponent.
#[inline(always)]
fn to_steps<S: Simd>(simd: S, amounts: &Lanes, roots: &Lanes) -> Lanes {
    let amounts = amounts.load(simd);
    let steps = exp2(simd, log2(simd, amounts.max(f32::MIN_POSITIVE.sqrt())) * roots.load(simd));
    Lanes::of(amounts.simd_gt(0.0).select(steps.min(1.0), amounts))
}

/// Where one ink goes in each lane, in steps.
struct Stray<'a> {
    from: f32,
    to: f32,
    exponent: i32,
    step_a_segment: f32,
    along: &'a Lanes,
    jitter: &'a Lanes,
}

impl Stray<'_> {
    #[inline(always)]
    fn amounts<S: Simd>(&self, simd: S) -> Lanes {
        let Bias { shift, gain } = Bias::at(self.from);
        let on_line = self.along.load(simd) * FARTHEST_ALONG * (self.to - self.from) + self.from;
        let aside = (self.jitter.load(simd) + shift) * gain * STRAY.load(simd) * self.step_a_segment;
        let step = (on_line + aside).max(0.0).min(1.0);
        Lanes::of(match self.exponent {
            3 => step * step * step,
            2 => step * step,
            _ => step,
        })
    }
}

/// One vector of moves about a segment's vertex.
pub(super) fn explore(kernel: &Kernel, sampler: &mut Sampler, maxima: &Maxima, segment: usize, seed: u64) {
    let limits = &kernel.limits;
    let dice = Dice::roll(seed);
    let parent = maxima.amounts(segment);
    let beside = segment_beside(segment, maxima.segments, &dice);
    let neighbour = if maxima.is_filled(beside) { maxima.amounts(beside) } else { parent };

    let limit = limits.total() as f32;
    let used = parent.iter().filter(|&&amount| amount > 0.0).count();
    let total: f32 = if limit.is_finite() { parent.iter().sum() } else { 0.0 };
    let at_limit = total > AT_LIMIT * limit;
    let mut moved = MovedInks::new(parent, neighbour, (dice.extra % parent.len() as u32) as usize);
    if at_limit || used >= limits.count() {
        // Against a limit, one ink can only come in as another goes out, be it a solid.
        moved.add_a_solid(parent, dice.solid);
    }
    let inks = moved.inks();

    let along = noise(dice.along);
    // About the change of step that carries a colour across one segment.
    let step_a_segment = 2.0 / maxima.segments as f32;
    let mut amounts = [Lanes::default(); MAX_MOVED];
    let amounts = &mut amounts[..inks.len()];
    // The parent's amounts are in the first lanes, and the neighbour's in the next.
    let [mut ends, mut roots] = [Lanes::default(); 2];
    for (slot, &ink) in inks.iter().enumerate() {
        let root = (kernel.exponent(ink) as f32).recip();
        (ends.0[slot], ends.0[MAX_MOVED + slot]) = (parent[ink], neighbour[ink]);
        (roots.0[slot], roots.0[MAX_MOVED + slot]) = (root, root);
    }
    dispatch!(kernel.level(), simd => {
        let steps = to_steps(simd, &ends, &roots).0;
        for (slot, &ink) in inks.iter().enumerate() {
            let (from, to, jitter) = (steps[slot], steps[MAX_MOVED + slot], noise(dice.jitter[slot]));
            let stray = Stray { from, to, exponent: kernel.exponent(ink), step_a_segment, along, jitter };
            amounts[slot] = stray.amounts(simd);
        }
    });

    if limits.max_inks.is_some() {
        let held = used - inks.iter().filter(|&&ink| parent[ink] > 0.0).count();
        drop_surplus_inks(amounts, limits.count() - held, usize::from(dice.swap));
    }
    if limit.is_finite() {
        let held = total - inks.iter().map(|&ink| parent[ink]).sum::<f32>();
        fit_total(amounts, (limit - held).max(0.0), at_limit);
    }
    sampler.moves(parent, inks, amounts);
}

/// A random segment nearby. Hue wraps round; elevation stops at the poles.
fn segment_beside(segment: usize, segments: usize, dice: &Dice) -> usize {
    let ahead = |die: u8| usize::from(die) % (2 * NEIGHBOURHOOD + 1);
    let elevation = (segment / segments + ahead(dice.elevation)).saturating_sub(NEIGHBOURHOOD);
    let hue = (segment + segments + ahead(dice.hue) - NEIGHBOURHOOD) % segments;
    elevation.min(segments - 1) * segments + hue
}

/// Takes inks out of each lane until `allowed` are left: the faintest, or in some lanes any, to try a swap.
fn drop_surplus_inks(amounts: &mut [Lanes], allowed: usize, die: usize) {
    for lane in 0..LANES {
        let present = |amounts: &[Lanes]| amounts.iter().filter(|ink| ink.0[lane] > 0.0).count();
        if lane % LANES_A_TRIAL == LANES_A_TRIAL - 1 && present(amounts) > allowed {
            amounts[(die + lane / LANES_A_TRIAL) % amounts.len()].0[lane] = 0.0;
        }
        for _ in allowed..present(amounts) {
            let inks = amounts.iter_mut().map(|ink| &mut ink.0[lane]).filter(|amount| **amount > 0.0);
            if let Some(faintest) = inks.min_by(|a, b| a.total_cmp(b)) {
                *faintest = 0.0;
            }
        }
    }
}

/// Scales each lane down to `room`. From a recipe at the limit, most lanes are also scaled up to it.
fn fit_total(amounts: &mut [Lanes], room: f32, at_limit: bool) {
    let totals = amounts
        .iter()
        .fold([0.0f32; LANES], |sums, ink| std::array::from_fn(|lane| sums[lane] + ink.0[lane]));
    let factors: [f32; LANES] = std::array::from_fn(|lane| {
        let factor = room / totals[lane].max(1e-9);
        if at_limit && lane % LANES_A_TRIAL != 0 { factor } else { factor.min(1.0) }
    });
    for ink in amounts {
        ink.0 = std::array::from_fn(|lane| (ink.0[lane] * factors[lane]).min(1.0));
    }
}
