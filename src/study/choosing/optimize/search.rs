//! The search for the best subsets of one size.

use super::score::{Precision, Scorer, Subset};
use crate::control::Control;
use crate::remark;
use crate::text::named_enum;
use argmin::core::{CostFunction, Executor};
use argmin::solver::simulatedannealing::{Anneal, SATempFunc, SimulatedAnnealing};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use std::cell::RefCell;
use std::time::Instant;

/// Up to this many subsets are all tried.
const FEW_ENOUGH: f64 = 5000.0;
/// A set that screens within this share of the best may truly be better.
const SCREEN_NOISE: f64 = 0.015;

named_enum! {
    /// Why a search ended.
    pub enum Stop {
        /// No swap and no annealing found a better set.
        #[default]
        Converged = "converged",
        /// Every possible set was tried.
        Complete = "complete",
        /// The time ran out.
        TimeLimit = "time-limit",
        /// It was cancelled.
        Interrupted = "interrupted",
    }
}

pub(super) struct Search<'a> {
    pub scorer: &'a Scorer,
    pub names: &'a [String],
    pub required: &'a [usize],
    /// The inks that are neither required nor excluded.
    pub pool: &'a [usize],
    pub seed: u64,
    pub deadline: Option<Instant>,
    pub control: &'a Control,
}

pub(super) fn with(subset: &[usize], ink: usize) -> Subset {
    let mut larger = subset.to_vec();
    larger.insert(subset.partition_point(|&other| other < ink), ink);
    larger
}

pub(super) fn without(subset: &[usize], ink: usize) -> Subset {
    subset.iter().copied().filter(|&other| other != ink).collect()
}

impl Search<'_> {
    pub fn cut_short(&self) -> Option<Stop> {
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        self.control.is_cancelled().then_some(Stop::Interrupted).or(late.then_some(Stop::TimeLimit))
    }

    pub fn rank(&self, subsets: Vec<Subset>, precision: Precision) -> Vec<(Subset, f64)> {
        self.scorer.rank(subsets, precision, &|| self.cut_short().is_some())
    }

    fn report(&self, stage: &'static str, fraction: f64, (subset, score): &(Subset, f64)) {
        let names: Vec<&str> = subset.iter().map(|&ink| self.names[ink].as_str()).collect();
        self.control.report(
            stage,
            fraction,
            remark::best_so_far(&names, *score, self.scorer.is_for_volume()),
        );
    }

    pub fn additions(&self, subset: &[usize]) -> Vec<Subset> {
        self.pool.iter().filter(|ink| !subset.contains(ink)).map(|&ink| with(subset, ink)).collect()
    }

    /// The sets with another ink in place of `ink`.
    pub fn replacements(&self, subset: &[usize], ink: usize) -> Vec<Subset> {
        self.additions(&without(subset, ink)).into_iter().filter(|other| other != subset).collect()
    }

    pub fn swaps(&self, subset: &[usize]) -> Vec<Subset> {
        subset
            .iter()
            .filter(|ink| !self.required.contains(ink))
            .flat_map(|&ink| self.replacements(subset, ink))
            .collect()
    }

    /// Gives each free place in turn its best ink, until a whole round changes nothing.
    pub fn swap_by_screening(&self, start: Subset, mut on_step: impl FnMut(&(Subset, f64))) -> (Subset, f64) {
        let mut best = (start.clone(), self.scorer.score(&start, Precision::Screen));
        let mut places: Vec<usize> = start.into_iter().filter(|ink| !self.required.contains(ink)).collect();
        let (mut turn, mut unchanged) = (0, 0);
        while unchanged < places.len() && self.cut_short().is_none() {
            let place = turn % places.len();
            (turn, unchanged) = (turn + 1, unchanged + 1);
            let ranked = self.rank(self.replacements(&best.0, places[place]), Precision::Screen);
            if let Some(better) = ranked.into_iter().next().filter(|found| found.1 > best.1) {
                places[place] =
                    better.0.iter().copied().find(|ink| !best.0.contains(ink)).unwrap_or(places[place]);
                (best, unchanged) = (better, 1);
            }
            on_step(&best);
        }
        best
    }

    /// Drafts the candidates that screening cannot tell from the best, at least `least` and at most `most`.
    pub fn draft_best(&self, screened: Vec<(Subset, f64)>, least: usize, most: usize) -> Vec<(Subset, f64)> {
        let bar = screened.first().map_or(0.0, |best| best.1 * (1.0 - SCREEN_NOISE));
        let close = screened
            .into_iter()
            .enumerate()
            .take_while(|(rank, found)| *rank < least || *rank < most && found.1 >= bar);
        self.rank(close.map(|(_, found)| found.0).collect(), Precision::Draft)
    }

    /// Swaps again, now judged by drafts, up to `most` of them a round.
    pub fn swap_by_drafts(&self, start: Subset, least: usize, most: usize) -> (Subset, f64) {
        let mut best = (start.clone(), self.scorer.score(&start, Precision::Draft));
        while let Some(better) = self
            .draft_best(self.rank(self.swaps(&best.0), Precision::Screen), least, most)
            .into_iter()
            .next()
            .filter(|found| found.1 > best.1)
        {
            best = better;
        }
        best
    }

    fn all_subsets(&self, free: usize) -> Option<Vec<Subset>> {
        let count: f64 = (0..free).map(|i| (self.pool.len() - i) as f64 / (i + 1) as f64).product();
        (count <= FEW_ENOUGH).then(|| {
            // Each partial choice carries where in the pool its next ink may start.
            let extend = |partial: Vec<(Subset, usize)>, left: usize| {
                let grown = |(subset, from): &(Subset, usize)| {
                    (*from..self.pool.len() - left)
                        .map(|i| (with(subset, self.pool[i]), i + 1))
                        .collect::<Vec<_>>()
                };
                partial.iter().flat_map(grown).collect()
            };
            (0..free)
                .rev()
                .fold(vec![(self.required.to_vec(), 0)], extend)
                .into_iter()
                .map(|(subset, _)| subset)
                .collect()
        })
    }

    /// Swaps from several starts, then annealing from the best.
    pub fn explore(&self, size: usize, smaller_winner: Option<&Subset>) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let mut random = || {
            let mut pool = self.pool.to_vec();
            pool.shuffle(&mut rng);
            pool[..size - self.required.len()]
                .iter()
                .fold(self.required.to_vec(), |subset, &ink| with(&subset, ink))
        };
        let grown = smaller_winner
            .and_then(|winner| self.rank(self.additions(winner), Precision::Screen).into_iter().next());
        // Small sets have more local optima and cost less, so they get more starts.
        let least = (12_000 / (size * size * self.pool.len())).clamp(3, 16);
        let (mut best, mut reached) = ((Vec::new(), -1.0), 0);
        let starts = grown.map(|found| found.0).into_iter().chain(std::iter::repeat_with(&mut random));
        // A best that only one start has reached hints at others still unseen.
        for (index, start) in starts.take(2 * least).enumerate() {
            if index >= least && reached > 1 || index > 0 && self.cut_short().is_some() {
                break;
            }
            let (mut steps, before) = (0.0, best.1);
            let end = self.swap_by_screening(start, |found| {
                steps += 1.0 / (3.0 * size as f64);
                self.report(
                    "Swapping inks",
                    (index as f64 + f64::min(steps, 1.0)) / least.max(index + 1) as f64,
                    if found.1 > before { found } else { &best },
                );
            });
            (best, reached) =
                if end.1 > best.1 { (end, 1) } else { (best, reached + usize::from(end.1 == before)) };
        }
        self.report("Annealing", 0.0, &best);
        let chains: Vec<Subset> = (0..2u64)
            .into_par_iter()
            .filter_map(|chain| self.anneal(&best, self.seed.wrapping_mul(2).wrapping_add(chain)))
            .collect();
        chains.into_iter().for_each(|end| drop(self.swap_by_screening(end, |_| {})));
    }

    fn anneal(&self, (start, score): &(Subset, f64), seed: u64) -> Option<Subset> {
        let steps = 40 * start.len() as u64;
        // Hot enough at first to give up about 3 % of the score, and a twentieth of that at the end.
        let cooling = SATempFunc::Exponential(0.05f64.powf(1.0 / steps as f64));
        let solver = SimulatedAnnealing::new_with_rng(3.0, Xoshiro256PlusPlus::seed_from_u64(!seed))
            .ok()?
            .with_temp_func(cooling);
        let problem = Annealing {
            search: self,
            scale: 100.0 / score.max(1e-9),
            rng: RefCell::new(Xoshiro256PlusPlus::seed_from_u64(seed)),
        };
        Executor::new(problem, solver)
            .configure(|state| state.param(start.clone()).max_iters(steps))
            .run()
            .ok()?
            .state
            .best_param
    }

    /// The `count` best subsets by their drafts, and whether every subset was screened.
    pub fn run(&self, size: usize, count: usize, smaller_winner: Option<&Subset>) -> (Vec<Subset>, bool) {
        let all = self.all_subsets(size - self.required.len());
        let complete = all.is_some();
        if let Some(all) = all {
            let mut best = (all[0].clone(), self.scorer.score(&all[0], Precision::Screen));
            for (index, chunk) in all.chunks(200).enumerate() {
                best = self
                    .rank(chunk.to_vec(), Precision::Screen)
                    .into_iter()
                    .next()
                    .filter(|found| found.1 > best.1)
                    .unwrap_or(best);
                self.report("Trying every set", (200 * index) as f64 / all.len() as f64, &best);
            }
        } else {
            self.explore(size, smaller_winner);
        }
        (self.shortlist(size, count), complete)
    }

    /// Drafts and polishes what has been screened. If that is cut short, screening's order stands.
    pub fn shortlist(&self, size: usize, count: usize) -> Vec<Subset> {
        let of_size = |precision| self.scorer.scored(precision, |subset| subset.len() == size);
        if let Some(best) =
            self.draft_best(of_size(Precision::Screen), 2 * count, 2 * count + 8 * size).first()
        {
            self.report("Comparing the best more finely", 0.0, best);
            self.swap_by_drafts(best.0.clone(), count, count + 2 * size * size);
        }
        let mut ranked: Vec<Subset> = Vec::new();
        for (subset, _) in of_size(Precision::Draft).into_iter().chain(of_size(Precision::Screen)) {
            if ranked.len() < count && !ranked.contains(&subset) {
                ranked.push(subset);
            }
        }
        ranked
    }
}

struct Annealing<'a> {
    search: &'a Search<'a>,
    /// Turns a score into percent of the start's.
    scale: f64,
    rng: RefCell<Xoshiro256PlusPlus>,
}

impl CostFunction for Annealing<'_> {
    type Param = Subset;
    type Output = f64;

    fn cost(&self, subset: &Subset) -> Result<f64, argmin::core::Error> {
        match self.search.cut_short() {
            Some(_) => Err(argmin::core::Error::msg("cut short")),
            None => Ok(-self.search.scorer.score(subset, Precision::Screen) * self.scale),
        }
    }
}

impl Anneal for Annealing<'_> {
    type Param = Subset;
    type Output = Subset;
    type Float = f64;

    /// One swap, or while it is hot sometimes two, which single swaps cannot see past.
    fn anneal(&self, subset: &Subset, temperature: f64) -> Result<Subset, argmin::core::Error> {
        let (rng, mut subset) = (&mut *self.rng.borrow_mut(), subset.clone());
        for _ in 0..1 + usize::from(rng.random_bool((temperature / 6.0).clamp(0.0, 0.5))) {
            let (held, spare): (Vec<usize>, Vec<usize>) =
                self.search.pool.iter().partition(|ink| subset.contains(ink));
            if let Some((&leaving, &coming)) = held.choose(rng).zip(spare.choose(rng)) {
                subset = with(&without(&subset, leaving), coming);
            }
        }
        Ok(subset)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::InkSet;

    #[test]
    fn the_heuristic_agrees_with_enumeration_on_five_of_fourteen() {
        let library = InkSet::open(&["library"], &Default::default())
            .unwrap()
            .subset(&[0, 1, 2, 3, 4, 5, 6, 12, 15, 18, 20, 22, 26, 27]);
        let (names, pool, control) = (library.names(), Vec::from_iter(0..14), Control::default());
        let winner = |seed: u64, enumerate: bool| {
            let scorer = Scorer::new(&library, Default::default(), None).unwrap();
            let search = Search {
                scorer: &scorer,
                names: &names,
                required: &[],
                pool: &pool,
                seed,
                deadline: None,
                control: &control,
            };
            if enumerate {
                let all = search.all_subsets(5).unwrap();
                assert_eq!(all.len(), 2002);
                return search.rank(all, Precision::Draft).swap_remove(0).0;
            }
            search.explore(5, None);
            assert!(scorer.count(Precision::Screen) < 1400);
            search.shortlist(5, 1).swap_remove(0)
        };
        let best = winner(0, true);
        (0..5).for_each(|seed| assert_eq!(winner(seed, false), best));
    }
}
