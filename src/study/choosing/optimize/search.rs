//! The search for the best subsets of one size.

use super::anneal::anneal;
use super::barred::Barred;
use super::score::Scorer;
use super::subset::{LARGE_SET, Scored, Subset, with};
use crate::control::Control;
use crate::gamut::Effort;
use crate::parallel;
use crate::wording::{named_enum, phrases};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use std::time::Instant;

/// Up to this many subsets are all tried.
const FEW_ENOUGH: f64 = 5000.0;
/// What the starts of a swap search may cost together, where one costs size² × pool. Small sets have more
/// local optima and cost less, so they get more starts.
const BUDGET_FOR_STARTS: usize = 12_000;
/// With fewer, a search for a press now and then ends two swaps from the best set.
pub(super) const FEWEST_STARTS: usize = 6;
const MOST_PLANNED_STARTS: usize = 16;
const ANNEALING_CHAINS: u64 = 2;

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

#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub scorer: &'a Scorer,
    pub names: &'a [String],
    pub required: &'a [usize],
    /// The inks that are neither required nor excluded.
    pub pool: &'a [usize],
    pub barred: &'a Barred,
    pub seed: u64,
    pub fewest_starts: usize,
    pub deadline: Option<Instant>,
    pub control: &'a Control,
}

impl Search<'_> {
    pub fn cut_short(&self) -> Option<Stop> {
        if self.control.is_cancelled() {
            Some(Stop::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Some(Stop::TimeLimit)
        } else {
            None
        }
    }

    pub fn is_cut_short(&self) -> bool {
        self.cut_short().is_some()
    }

    pub fn rank(&self, subsets: Vec<Subset>, effort: Effort) -> Vec<Scored> {
        self.scorer.rank(subsets, effort, &|| self.is_cut_short())
    }

    pub fn best(&self, subsets: Vec<Subset>, effort: Effort) -> Option<Scored> {
        self.rank(subsets, effort).into_iter().next()
    }

    fn report(&self, stage: &'static str, fraction: f64, best: &Scored) {
        let names: Vec<&str> = best.subset.iter().map(|&ink| self.names[ink].as_str()).collect();
        let note = phrases::best_so_far(&names, &self.scorer.criterion.figure(best.score));
        self.control.report(stage, fraction, note);
    }

    pub fn additions(&self, subset: &[usize]) -> Vec<Subset> {
        self.pool.iter().filter(|ink| !subset.contains(ink)).map(|&ink| with(subset, ink)).collect()
    }

    /// The sets of one size that were scored and are not barred, the best first.
    fn admitted_so_far(&self, size: usize, effort: Effort) -> Vec<Scored> {
        self.scorer.ranked_so_far(effort, |subset| subset.len() == size && self.barred.breaches(subset) == 0)
    }

    /// The required inks with every choice of `free` more.
    fn all_subsets(&self, free: usize) -> Vec<Subset> {
        struct Choice {
            subset: Subset,
            /// Where in the pool its next ink may start.
            next: usize,
        }
        let mut choices = vec![Choice { subset: self.required.to_vec(), next: 0 }];
        for still_to_come in (0..free).rev() {
            for choice in std::mem::take(&mut choices) {
                for i in choice.next..self.pool.len() - still_to_come {
                    choices.push(Choice { subset: with(&choice.subset, self.pool[i]), next: i + 1 });
                }
            }
        }
        choices.into_iter().map(|choice| choice.subset).collect()
    }

    fn screen_all(&self, all: &[Subset]) {
        const SETS_PER_REPORT: usize = 200;
        let mut best = self.scorer.scored(all[0].clone(), Effort::Screen);
        for (index, chunk) in all.chunks(SETS_PER_REPORT).enumerate() {
            if let Some(rival) = self.best(chunk.to_vec(), Effort::Screen)
                && rival.score > best.score
            {
                best = rival;
            }
            self.report("Trying every set", (SETS_PER_REPORT * index) as f64 / all.len() as f64, &best);
        }
    }

    fn random_subset(&self, size: usize, rng: &mut Xoshiro256PlusPlus) -> Subset {
        let mut pool = self.pool.to_vec();
        pool.shuffle(rng);
        let drawn = &pool[..size - self.required.len()];
        drawn.iter().fold(self.required.to_vec(), |subset, &ink| with(&subset, ink))
    }

    /// The first start is `smaller_winner` with its best addition, and the others are random.
    fn swap_from_several_starts(&self, size: usize, smaller_winner: Option<&Subset>) -> Scored {
        /// Only for the progress bar: about how often a start goes round its places.
        const USUAL_ROUNDS: f64 = 3.0;
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let mut grown = smaller_winner.and_then(|winner| self.best(self.additions(winner), Effort::Screen));
        let affordable = BUDGET_FOR_STARTS / (size * size * self.pool.len());
        let planned = affordable.clamp(self.fewest_starts, MOST_PLANNED_STARTS);
        let mut best = Scored { subset: Vec::new(), score: -1.0 };
        let mut times_found = 0;
        for index in 0..2 * planned {
            // A best that only one start has found hints at others still unseen.
            let is_confirmed = index >= planned && times_found > 1;
            if is_confirmed || (index > 0 && self.is_cut_short()) {
                break;
            }
            let start = match grown.take() {
                Some(grown) => grown.subset,
                None => self.random_subset(size, &mut rng),
            };
            let mut progress: f64 = 0.0;
            let end = self.swap_by_screening(start, |found| {
                progress += 1.0 / (USUAL_ROUNDS * size as f64);
                let fraction = (index as f64 + progress.min(1.0)) / planned.max(index + 1) as f64;
                self.report(
                    "Swapping inks",
                    0.9 * fraction,
                    if found.score > best.score { found } else { &best },
                );
            });
            if end.score > best.score {
                best = end;
                times_found = 1;
            } else if end.score == best.score {
                times_found += 1;
            }
        }
        best
    }

    /// Swaps from several starts, then annealing from the best. The scorer remembers what they find.
    fn explore(&self, size: usize, smaller_winner: Option<&Subset>) {
        let best = self.swap_from_several_starts(size, smaller_winner);
        self.report("Annealing", 0.9, &best);
        let run_chain = |chain: u64| {
            let seed = self.seed.wrapping_mul(ANNEALING_CHAINS).wrapping_add(chain);
            anneal(self.scorer, self.pool, &best, seed, &|| self.is_cut_short())
        };
        let ends: Vec<Subset> =
            parallel::map(&Vec::from_iter(0..ANNEALING_CHAINS), |&chain| run_chain(chain))
                .into_iter()
                .flatten()
                .collect();
        for end in ends {
            self.swap_by_screening(end, |_| {});
        }
    }

    pub fn possible_sets(&self, size: usize) -> f64 {
        (0..size - self.required.len()).map(|i| (self.pool.len() - i) as f64 / (i + 1) as f64).product()
    }

    pub fn tries_every_set(&self, size: usize) -> bool {
        self.possible_sets(size) <= FEW_ENOUGH
    }

    /// Screens every set of a size, or else the promising ones. The scorer remembers them.
    pub fn survey(&self, size: usize, smaller_winner: Option<&Subset>) {
        if self.tries_every_set(size) {
            self.screen_all(&self.all_subsets(size - self.required.len()));
        } else {
            self.explore(size, smaller_winner);
        }
    }

    /// The best set by screening that is not barred, after swaps from the best that is, and from the best
    /// that is not. `afresh` adds swaps from a random start.
    pub fn clear_of_bars(&self, size: usize, afresh: bool) -> Vec<Subset> {
        let best = |ranked: Vec<Scored>| ranked.into_iter().take(1).map(|found| found.subset);
        if !self.tries_every_set(size) {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(!self.seed);
            let mut starts = Vec::from_iter(best(self.admitted_so_far(size, Effort::Screen)));
            if afresh || starts.is_empty() {
                starts.extend(best(self.scorer.ranked_so_far(Effort::Screen, |subset| subset.len() == size)));
                starts.push(self.random_subset(size, &mut rng));
            }
            for start in starts {
                self.swap_by_screening(start, |found| self.report("Looking for distinct inks", 0.0, found));
            }
        }
        best(self.admitted_so_far(size, Effort::Screen)).collect()
    }

    /// The `count` best by their drafts, after polishing what has been screened. If that is cut short,
    /// screening's order stands.
    pub fn shortlist(&self, size: usize, count: usize) -> Vec<Subset> {
        const FEWEST_DRAFTS: usize = 10;
        /// Small sets err differently in screening, so the best may be well down its list.
        const FEWEST_DRAFTS_OF_SMALL_SETS: usize = 32;
        const MOST_EXTRA_DRAFTS: usize = 48;
        let of_size = |effort| self.admitted_so_far(size, effort);
        let least = 2 * count;
        let fewest_drafts = if size < LARGE_SET { FEWEST_DRAFTS_OF_SMALL_SETS } else { FEWEST_DRAFTS };
        let drafted =
            self.draft_best(&of_size(Effort::Screen), least.max(fewest_drafts), least + MOST_EXTRA_DRAFTS);
        if let Some(best) = drafted.first() {
            self.report("Comparing the best more finely", 0.2, best);
            let most_per_round = count + 2 * size * size;
            self.swap_by_drafts(best.subset.clone(), least, most_per_round);
        }
        let mut ranked: Vec<Subset> = Vec::new();
        for found in of_size(Effort::Draft).into_iter().chain(of_size(Effort::Screen)) {
            if ranked.len() < count && !ranked.contains(&found.subset) {
                ranked.push(found.subset);
            }
        }
        ranked
    }
}

#[cfg(all(test, feature = "slow-unit-tests"))]
mod tests {
    use super::*;
    use crate::model::InkSet;

    #[test]
    fn the_heuristic_agrees_with_enumeration_on_five_of_fourteen() {
        let library = InkSet::open(&["library"], &Default::default())
            .unwrap()
            .subset(&[0, 1, 2, 3, 4, 5, 6, 12, 15, 18, 20, 22, 26, 27]);
        let names = library.names();
        let pool = Vec::from_iter(0..14);
        let control = Control::default();
        let winner = |seed: u64, enumerate: bool| {
            let scorer =
                Scorer::new(&library, Default::default(), &super::super::criterion::Criterion::Volume)
                    .unwrap();
            let search = Search {
                scorer: &scorer,
                names: &names,
                required: &[],
                pool: &pool,
                barred: &Barred::default(),
                seed,
                fewest_starts: FEWEST_STARTS,
                deadline: None,
                control: &control,
            };
            if enumerate {
                let all = search.all_subsets(5);
                assert_eq!(all.len(), 2002);
                return search.rank(all, Effort::Draft).swap_remove(0).subset;
            }
            search.explore(5, None);
            assert!(scorer.count(Effort::Screen) < 1400);
            search.shortlist(5, 1).swap_remove(0)
        };
        let best = winner(0, true);
        for seed in 0..5 {
            assert_eq!(winner(seed, false), best);
        }
    }
}
