//! argmin's solvers on the unit box, where every parameter runs from 0 to 1.

use crate::control::Control;
use crate::error::Result;
use argmin::core::{CostFunction, Executor};
use argmin::solver::neldermead::NelderMead;
use argmin::solver::particleswarm::ParticleSwarm;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use std::f64::consts::FRAC_PI_2;
use std::sync::Mutex;

pub(crate) type Cost<'a> = &'a (dyn Fn(&[f64]) -> f64 + Sync);

/// A search ends once its costs differ by less than this.
const COST_TOLERANCE: f64 = 1e-5;

struct Best {
    cost: f64,
    point: Vec<f64>,
}

/// Solvers without bounds work on angles, whose squared sines fill the box smoothly.
struct Problem<'a> {
    cost: Cost<'a>,
    to_box: fn(f64) -> f64,
    control: &'a Control,
    /// The best seen.
    best: Mutex<Best>,
}

fn sine_squared(angle: f64) -> f64 {
    (angle * FRAC_PI_2).sin().powi(2)
}

fn to_angles(point: &[f64]) -> Vec<f64> {
    point.iter().map(|share| share.clamp(0.0, 1.0).sqrt().asin() / FRAC_PI_2).collect()
}

/// `parameters` with one of them moved, or none for an index past the last.
fn nudged(parameters: &[f64], index: usize, step: f64) -> Vec<f64> {
    let mut moved = parameters.to_vec();
    if let Some(value) = moved.get_mut(index) {
        *value += step;
    }
    moved
}

impl<'a> Problem<'a> {
    fn new(cost: Cost<'a>, to_box: fn(f64) -> f64, start: &[f64], control: &'a Control) -> Self {
        Self { cost, to_box, control, best: Mutex::new(Best { cost: f64::INFINITY, point: start.to_vec() }) }
    }

    fn in_box(&self, parameters: &[f64]) -> Vec<f64> {
        parameters.iter().copied().map(self.to_box).collect()
    }

    fn into_best(self) -> Result<Vec<f64>> {
        self.control.check()?;
        Ok(self.best.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner()).point)
    }
}

impl CostFunction for &Problem<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, parameters: &Vec<f64>) -> std::result::Result<f64, argmin::core::Error> {
        // Nelder-Mead panics on an error, so a cancelled search is given a flat landscape to end on.
        if self.control.is_cancelled() || parameters.iter().any(|value| !value.is_finite()) {
            return Ok(f64::MAX.sqrt());
        }
        let point = self.in_box(parameters);
        let cost = (self.cost)(&point);
        if let Ok(mut best) = self.best.lock()
            && cost < best.cost
        {
            *best = Best { cost, point };
        }
        Ok(cost)
    }
}

/// Nelder-Mead, for a cost that is a little rough.
pub(crate) fn nelder_mead(
    cost: Cost,
    start: &[f64],
    simplex_size: f64,
    iterations: u64,
    control: &Control,
) -> Result<Vec<f64>> {
    let problem = Problem::new(cost, sine_squared, start, control);
    let angles = to_angles(start);
    let simplex = (0..=start.len()).map(|index| nudged(&angles, index, simplex_size)).collect();
    let solver = NelderMead::new(simplex).with_sd_tolerance(COST_TOLERANCE)?;
    Executor::new(&problem, solver).configure(|state| state.max_iters(iterations)).run()?;
    problem.into_best()
}

/// A particle swarm, for a cost with many valleys.
pub(crate) fn particle_swarm(
    cost: Cost,
    dimensions: usize,
    seed: u64,
    control: &Control,
) -> Result<Vec<f64>> {
    const PARTICLES: usize = 40;
    const ITERATIONS: u64 = 18;
    let problem = Problem::new(cost, |share| share.clamp(0.0, 1.0), &vec![0.5; dimensions], control);
    let solver = ParticleSwarm::new((vec![0.0; dimensions], vec![1.0; dimensions]), PARTICLES)
        .with_rng_generator(Xoshiro256PlusPlus::seed_from_u64(seed));
    Executor::new(&problem, solver).configure(|state| state.max_iters(ITERATIONS)).run()?;
    problem.into_best()
}
