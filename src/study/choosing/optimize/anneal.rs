//! Simulated annealing over the subsets of one size, judged by screening.

use super::score::Scorer;
use super::subset::{LARGE_SET, Scored, Subset, with, without};
use crate::gamut::Effort;
use argmin::core::{CostFunction, Executor};
use argmin::solver::simulatedannealing::{Anneal, SATempFunc, SimulatedAnnealing};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::cell::RefCell;

const STEPS_PER_INK: u64 = 40;
const STEPS_PER_INK_OF_A_LARGE_SET: u64 = 10;
/// In percent of the start's score: hot enough at first to give up about that much.
const FIRST_TEMPERATURE: f64 = 3.0;
/// The last temperature, as a share of the first.
const COOLED_TO: f64 = 0.05;

/// The best subset of one chain, which swaps only inks of `pool`; `None` if `stop` cut it short.
pub(super) fn anneal(
    scorer: &Scorer,
    pool: &[usize],
    start: &Scored,
    seed: u64,
    stop: &dyn Fn() -> bool,
) -> Option<Subset> {
    let steps = (if start.subset.len() < LARGE_SET { STEPS_PER_INK } else { STEPS_PER_INK_OF_A_LARGE_SET })
        * start.subset.len() as u64;
    let cooling = SATempFunc::Exponential(COOLED_TO.powf(1.0 / steps as f64));
    let acceptance_rng = Xoshiro256PlusPlus::seed_from_u64(!seed);
    let solver = SimulatedAnnealing::new_with_rng(FIRST_TEMPERATURE, acceptance_rng).ok()?;
    let problem = Annealing {
        scorer,
        pool,
        stop,
        to_percent: 100.0 / start.score.max(1e-9),
        rng: RefCell::new(Xoshiro256PlusPlus::seed_from_u64(seed)),
    };
    let executor = Executor::new(problem, solver.with_temp_func(cooling))
        .configure(|state| state.param(start.subset.clone()).max_iters(steps));
    executor.run().ok()?.state.best_param
}

struct Annealing<'a> {
    scorer: &'a Scorer,
    pool: &'a [usize],
    stop: &'a dyn Fn() -> bool,
    /// Turns a score into percent of the start's.
    to_percent: f64,
    rng: RefCell<Xoshiro256PlusPlus>,
}

impl CostFunction for Annealing<'_> {
    type Param = Subset;
    type Output = f64;

    fn cost(&self, subset: &Subset) -> Result<f64, argmin::core::Error> {
        if (self.stop)() {
            return Err(argmin::core::Error::msg("cut short"));
        }
        Ok(-self.scorer.score(subset, Effort::Screen) * self.to_percent)
    }
}

impl Anneal for Annealing<'_> {
    type Param = Subset;
    type Output = Subset;
    type Float = f64;

    /// One swap, or while it is hot sometimes two, which single swaps cannot see past.
    fn anneal(&self, subset: &Subset, temperature: f64) -> Result<Subset, argmin::core::Error> {
        let rng = &mut *self.rng.borrow_mut();
        let chance_of_two = (temperature / (2.0 * FIRST_TEMPERATURE)).clamp(0.0, 0.5);
        let swaps = if rng.random_bool(chance_of_two) { 2 } else { 1 };
        let mut subset = subset.clone();
        for _ in 0..swaps {
            let (held, spare): (Vec<usize>, Vec<usize>) =
                self.pool.iter().partition(|ink| subset.contains(ink));
            if let Some((&leaving, &coming)) = held.choose(rng).zip(spare.choose(rng)) {
                subset = with(&without(&subset, leaving), coming);
            }
        }
        Ok(subset)
    }
}
