//! A search for colours outside a boundary that owes nothing to PSS: random recipes climb outward,
//! on the f64 reference path.

use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Solid, distance};
use crate::model::kernel::Kernel;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use serde::Serialize;

pub(super) const CLIMBS: usize = 512;
const MOVES: usize = 300;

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
    control.report("Searching for counter-examples", 0.0, "");
    let climb = |start: usize| {
        control.check().map(|()| {
            climb(
                kernel,
                solid,
                &mut Xoshiro256PlusPlus::seed_from_u64(seed.wrapping_mul(1 << 20) ^ start as u64),
            )
        })
    };
    let mut found: Vec<Counterexample> = (0..CLIMBS).into_par_iter().map(climb).collect::<Result<_>>()?;
    found.sort_by(|a, b| b.distance.total_cmp(&a.distance));
    let mut worst: Vec<Counterexample> = Vec::new();
    for example in found.into_iter().filter(|example| example.distance > 0.0) {
        if worst.len() < 5 && worst.iter().all(|other| distance(other.point, example.point) > 8.0) {
            worst.push(example);
        }
    }
    Ok(worst)
}

/// Moves of one to three inks, on the scale where steps look even, that shrink as the climb goes on.
fn climb(kernel: &Kernel, solid: &Solid, rng: &mut impl Rng) -> Counterexample {
    let inks = kernel.ink_count();
    let assess = |steps: &[f64]| {
        let mut amounts: Vec<f64> =
            steps.iter().enumerate().map(|(ink, step)| step.powi(kernel.exponent(ink))).collect();
        let mut by_amount: Vec<usize> = (0..inks).collect();
        by_amount.sort_by(|&a, &b| amounts[b].total_cmp(&amounts[a]));
        by_amount.iter().skip(kernel.limits.count()).for_each(|&ink| amounts[ink] = 0.0);
        kernel.limits.scale_to_fit(&mut amounts);
        let point = kernel.reference_point(&amounts);
        Counterexample {
            distance: solid.signed_distance(point),
            point,
            amounts: amounts.iter().map(|amount| amount * 100.0).collect(),
        }
    };
    let share_used = rng.random_range(1.5..inks as f64).min(rng.random_range(1.5..inks as f64)) / inks as f64;
    let mut steps: Vec<f64> = (0..inks)
        .map(|_| if rng.random_bool(share_used) { rng.random_range(0.0f64..1.3).min(1.0) } else { 0.0 })
        .collect();
    let mut best = assess(&steps);
    for turn in 0..MOVES {
        let reach = 0.8 * 0.02f64.powf(turn as f64 / MOVES as f64 * rng.random_range(0.3..1.3));
        let mut trial = steps.clone();
        for _ in 0..rng.random_range(1..=3) {
            let step = &mut trial[rng.random_range(0..inks)];
            *step = if rng.random_bool(0.1) {
                step.round()
            } else {
                (*step + rng.random_range(-reach..reach)).clamp(0.0, 1.0)
            };
        }
        if let Some(better) =
            (trial != steps).then(|| assess(&trial)).filter(|found| found.distance > best.distance)
        {
            (steps, best) = (trial, better);
        }
    }
    best
}
