//! A search for colours outside a boundary that owes nothing to PSS: random recipes climb outward,
//! on the f64 reference path.

use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Solid, distance};
use crate::model::kernel::Kernel;
use crate::parallel;
use crate::sorting::Sorting;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::Serialize;
use std::ops::Range;

pub(super) const CLIMBS: usize = 512;
const MOVES: usize = 300;
/// More than there are climbs, so that no two seeds share a climb.
const SEED_STRIDE: u64 = 1 << 20;
const MOST_LISTED: usize = 5;
/// Colours farther apart than this are from different parts of the boundary.
const APART: f64 = 8.0;

/// A colour that the inks can mix, outside the refined boundary.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// Percent of each ink.
    pub amounts: Vec<f64>,
    /// Its colour.
    pub point: [f64; 3],
    /// How far outside it lies.
    pub distance: f64,
}

/// The worst few, each from another part of the boundary, the farthest out first.
pub(super) fn find_counterexamples(
    kernel: &Kernel,
    solid: &Solid,
    seed: u64,
    control: &Control,
) -> Result<Vec<Counterexample>> {
    control.part(0.95..1.0).report("Searching for counter-examples", 0.0, "");
    let climb_from = |start: usize| {
        control.check()?;
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed.wrapping_mul(SEED_STRIDE) ^ start as u64);
        Ok(climb(kernel, solid, &mut rng))
    };
    let mut found: Vec<Counterexample> = parallel::all(parallel::map_indices(CLIMBS, climb_from))?;
    found.sort_by_number(|example| -example.distance);
    let mut worst: Vec<Counterexample> = Vec::new();
    for example in found.into_iter().filter(|example| example.distance > 0.0) {
        if worst.len() < MOST_LISTED && worst.iter().all(|other| distance(other.point, example.point) > APART)
        {
            worst.push(example);
        }
    }
    Ok(worst)
}

/// A recipe is held as steps: its amounts, 0 to 1, on the scale where they look even.
fn climb(kernel: &Kernel, solid: &Solid, rng: &mut impl Rng) -> Counterexample {
    let mut steps = random_steps(kernel.ink_count(), rng);
    let mut best = assess(kernel, solid, &steps);
    for turn in 0..MOVES {
        let trial = moved(&steps, turn as f64 / MOVES as f64, rng);
        if trial == steps {
            continue;
        }
        let found = assess(kernel, solid, &trial);
        if found.distance > best.distance {
            steps = trial;
            best = found;
        }
    }
    best
}

/// A recipe like those on a boundary: few inks, and some of them solid.
fn random_steps(inks: usize, rng: &mut impl Rng) -> Vec<f64> {
    /// On average.
    const FEWEST_INKS: f64 = 1.5;
    /// Steps are drawn up to here, and those above 1 are solids.
    const PAST_SOLID: f64 = 1.3;
    let mut draw_count = || rng.random_range(FEWEST_INKS..inks as f64);
    let share_used = draw_count().min(draw_count()) / inks as f64;
    let mut steps = vec![0.0; inks];
    for step in &mut steps {
        if rng.random_bool(share_used) {
            *step = rng.random_range(0.0..PAST_SOLID).min(1.0);
        }
    }
    steps
}

/// Moves one to three inks, by less as the climb's `progress` goes from 0 to 1.
fn moved(steps: &[f64], progress: f64, rng: &mut impl Rng) -> Vec<f64> {
    const FIRST_STRIDE: f64 = 0.8;
    /// The last stride, as a share of the first.
    const SHRUNK_TO: f64 = 0.02;
    /// Each move takes its own pace of shrinking, so that a late one may still be bold.
    const PACE: Range<f64> = 0.3..1.3;
    /// The chance that an ink jumps to its nearer end, none or solid.
    const JUMP: f64 = 0.1;
    let stride = FIRST_STRIDE * SHRUNK_TO.powf(progress * rng.random_range(PACE));
    let mut trial = steps.to_vec();
    for _ in 0..rng.random_range(1..=3) {
        let step = &mut trial[rng.random_range(0..steps.len())];
        *step = if rng.random_bool(JUMP) {
            step.round()
        } else {
            (*step + rng.random_range(-stride..stride)).clamp(0.0, 1.0)
        };
    }
    trial
}

/// The recipe brought within the limits, and how far outside `solid` its colour lies: negative if inside.
fn assess(kernel: &Kernel, solid: &Solid, steps: &[f64]) -> Counterexample {
    let mut amounts: Vec<f64> =
        steps.iter().enumerate().map(|(ink, step)| step.powi(kernel.exponent(ink))).collect();
    let mut by_amount: Vec<usize> = (0..steps.len()).collect();
    by_amount.sort_by(|&a, &b| amounts[b].total_cmp(&amounts[a]));
    for &surplus in by_amount.iter().skip(kernel.limits.count()) {
        amounts[surplus] = 0.0;
    }
    if kernel.limits.sum_to_100 && amounts[by_amount[0]] == 0.0 {
        amounts[by_amount[0]] = 1.0;
    }
    kernel.limits.scale_to_fit(&mut amounts);
    let point = kernel.reference_point(&amounts);
    Counterexample {
        distance: solid.signed_distance(point),
        point,
        amounts: amounts.iter().map(|amount| amount * 100.0).collect(),
    }
}
