//! The search among the sets of one size: single swaps from several starts, first by screening and then by drafts.

use super::score::Scorer;
use super::subset::{Scored, Subset, best_first, newcomer, with, without};
use super::tuning::{self, ESTIMATE_NOISE, FEW_SETS, LARGE_SET};
use crate::control::Control;
use crate::gamut::Effort;
use crate::parallel;
use crate::solve::Budget;
use crate::wording::phrases;
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Inks that may not be in one set, the earlier first.
pub(super) type Twins = BTreeSet<[usize; 2]>;

#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub scorer: &'a Scorer,
    pub names: &'a [String],
    pub required: &'a [usize],
    /// The inks that are neither required nor excluded.
    pub pool: &'a [usize],
    pub budgets: &'a [Budget],
    pub twins: &'a Twins,
    pub seed: u64,
    pub control: &'a Control,
}

impl Search<'_> {
    /// The best first. Those that a cancellation cuts off are left out.
    pub fn rank(&self, subsets: Vec<Subset>, effort: Effort) -> Vec<Scored> {
        let in_time = |subset: &Subset| {
            (!self.control.is_cancelled()).then(|| self.scorer.scored(subset.clone(), effort))
        };
        best_first(parallel::map(&subsets, in_time).into_iter().flatten().collect())
    }

    /// How far it is from keeping the budgets and its twins apart; 0 if it does.
    pub fn breach(&self, subset: &[usize]) -> f64 {
        let after = |place: usize| {
            subset[place + 1..].iter().filter(|&&later| self.twins.contains(&[subset[place], later])).count()
        };
        let twins: usize = if self.twins.is_empty() { 0 } else { (0..subset.len()).map(after).sum() };
        twins as f64 + Budget::excess(self.budgets, subset)
    }

    fn report(&self, stage: &'static str, fraction: f64, best: &Scored) {
        let names: Vec<&str> = best.subset.iter().map(|&ink| self.names[ink].as_str()).collect();
        self.control.report(
            stage,
            fraction,
            phrases::best_so_far(&names, &self.scorer.criterion.figure(best.score)),
        );
    }

    pub fn additions(&self, subset: &[usize]) -> Vec<Subset> {
        self.pool.iter().filter(|ink| !subset.contains(ink)).map(|&ink| with(subset, ink)).collect()
    }

    /// The sets with another ink in place of `ink`. Only those with the least breach count, so that a search can
    /// work its way out of a start that has one.
    pub fn replacements(&self, subset: &[usize], ink: usize) -> Vec<Subset> {
        let mut others = self.additions(&without(subset, ink));
        others.retain(|other| other != subset);
        let least = others.iter().map(|other| self.breach(other)).fold(f64::MAX, f64::min);
        others.retain(|other| self.breach(other) == least);
        others
    }

    pub fn possible_sets(&self, size: usize) -> f64 {
        (0..size - self.required.len())
            .map(|i| (self.pool.len() - i) as f64 / (i + 1) as f64)
            .product::<f64>()
            .round()
    }

    pub fn tries_every_set(&self, size: usize) -> bool {
        self.possible_sets(size) <= FEW_SETS
    }

    /// The replacements of `ink`, the best first, each with its estimated score as a share of `subset`'s. They all
    /// join one boundary of the other inks, and only the best are looked at more closely, up to `effort`.
    fn estimated(&self, subset: &Subset, ink: usize, effort: Effort) -> Option<Vec<Scored>> {
        let (base, screened) = (without(subset, ink), OnceCell::new());
        let look = |sets: Vec<Subset>, effort: Effort| {
            let inks = Vec::from_iter(sets.iter().filter_map(|set| newcomer(&base, set)).chain([ink]));
            let mut volumes = self.scorer.joining(&base, &screened, &inks, effort, self.control)?;
            let own = volumes.pop().filter(|&own| own > 0.0)?;
            Some(best_first(
                sets.into_iter()
                    .zip(volumes)
                    .map(|(subset, volume)| Scored { subset, score: volume / own })
                    .collect(),
            ))
        };
        let looks =
            if effort == Effort::Draft { tuning::KEPT_FOR_DRAFTS } else { tuning::KEPT_FOR_SCREENING };
        let mut sets = self.replacements(subset, ink);
        for (roots, coarser) in looks.iter().zip([Effort::Coarse, Effort::Screen]) {
            let kept = (roots * (self.pool.len() as f64).sqrt()) as usize;
            if sets.len() > kept {
                sets = look(sets, coarser)?.into_iter().take(kept).map(|found| found.subset).collect();
            }
        }
        look(sets, effort)
    }

    /// The same, by plain screening where no boundary can be shared.
    pub fn promising(&self, subset: &Subset, ink: usize, effort: Effort) -> Vec<Scored> {
        (subset.len() >= LARGE_SET).then(|| self.estimated(subset, ink, effort)).flatten().unwrap_or_else(
            || {
                let own = self.scorer.score(subset, Effort::Screen).max(f64::MIN_POSITIVE);
                let screened = self.rank(self.replacements(subset, ink), Effort::Screen);
                screened.into_iter().map(|found| Scored { score: found.score / own, ..found }).collect()
            },
        )
    }

    /// The scores of the first `count`, the best first.
    pub fn rank_first(&self, ranked: &[Scored], count: usize, effort: Effort) -> Vec<Scored> {
        self.rank(ranked.iter().take(count).map(|found| found.subset.clone()).collect(), effort)
    }

    /// Gives each free place in turn its best ink by screening, until a whole round changes nothing. Returns all
    /// that it has screened.
    pub fn climb(&self, start: Subset) -> Vec<Scored> {
        let mut places = Vec::from_iter(start.iter().copied().filter(|ink| !self.required.contains(ink)));
        let mut best = self.scorer.scored(start, Effort::Screen);
        let (mut seen, mut settled) = (vec![best.clone()], 0);
        for place in (0..places.len()).cycle() {
            if settled == places.len() || self.control.is_cancelled() {
                break;
            }
            let promising = self.promising(&best.subset, places[place], Effort::Screen);
            let could_win = promising.iter().take_while(|found| found.score > 1.0 - ESTIMATE_NOISE).count();
            let rivals =
                self.rank_first(&promising, could_win.clamp(1, tuning::SWAPS_SCREENED), Effort::Screen);
            let merit = |found: &Scored| (-self.breach(&found.subset), found.score);
            if let Some(rival) = rivals.first().filter(|rival| merit(rival) > merit(&best)) {
                places[place] = newcomer(&best.subset, &rival.subset).unwrap_or(places[place]);
                (best, settled) = (rival.clone(), 0);
            }
            seen.extend(rivals);
            settled += 1;
        }
        self.admitted(seen)
    }

    /// Those with no breach, the best first.
    pub fn admitted(&self, mut scored: Vec<Scored>) -> Vec<Scored> {
        scored.retain(|found| self.breach(&found.subset) == 0.0);
        best_first(scored)
    }

    pub fn random_starts(&self, size: usize, count: usize) -> Vec<Subset> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let mut start = |_| {
            let drawn = self.pool.choose_multiple(&mut rng, size - self.required.len());
            drawn.fold(self.required.to_vec(), |subset, &ink| with(&subset, ink))
        };
        (0..count).map(&mut start).collect()
    }

    fn every_set(&self, size: usize) -> Vec<Subset> {
        let mut choices = vec![(self.required.to_vec(), 0)];
        for still_to_come in (0..size - self.required.len()).rev() {
            for (subset, next) in std::mem::take(&mut choices) {
                choices.extend(
                    (next..self.pool.len() - still_to_come)
                        .map(|place| (with(&subset, self.pool[place]), place + 1)),
                );
            }
        }
        choices.into_iter().map(|(subset, _)| subset).filter(|subset| self.breach(subset) == 0.0).collect()
    }

    /// Screens every set of a size if they are few, and else those on the way up from `starts`. The best is first.
    pub fn survey(&self, size: usize, starts: Vec<Subset>) -> Vec<Scored> {
        const SETS_A_REPORT: usize = 200;
        let is_complete = self.tries_every_set(size);
        let (stage, lots) = match is_complete {
            true => (
                "Trying every set",
                Vec::from_iter(self.every_set(size).chunks(SETS_A_REPORT).map(<[Subset]>::to_vec)),
            ),
            false => ("Swapping inks", starts.into_iter().map(|start| vec![start]).collect()),
        };
        let done = AtomicUsize::new(0);
        let of_lot = |lot: &Vec<Subset>| {
            let first = self.scorer.scored(lot[0].clone(), Effort::Screen);
            let seen =
                if is_complete { self.rank(lot.clone(), Effort::Screen) } else { self.climb(lot[0].clone()) };
            let share = (done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / lots.len() as f64;
            self.report(stage, 0.6 * share, seen.first().unwrap_or(&first));
            [seen, vec![first]].concat()
        };
        let seen = self.admitted(parallel::map(&lots, of_lot).concat());
        if is_complete || self.budgets.is_empty() { seen } else { self.trade(seen) }
    }

    /// The best way to keep the budgets by one swap, in each place but that of `kept`.
    pub fn repairs(&self, subset: &Subset, kept: Option<usize>) -> Vec<Scored> {
        let places = Vec::from_iter(
            subset.iter().copied().filter(|ink| !self.required.contains(ink) && Some(*ink) != kept),
        );
        let can_repair = |ink: usize| {
            self.replacements(subset, ink).first().is_some_and(|first| self.breach(first) == 0.0)
        };
        let best_for = |&ink: &usize| {
            if can_repair(ink) {
                self.rank_first(&self.promising(subset, ink, Effort::Screen), 1, Effort::Screen)
            } else {
                Vec::new()
            }
        };
        best_first(parallel::map(&places, best_for).concat())
    }

    /// At its budget, a set can often gain only by two swaps: a dearer ink in one place, and a cheaper in another.
    fn trade(&self, mut seen: Vec<Scored>) -> Vec<Scored> {
        let (free, mut settled) = (Search { budgets: &[], ..*self }, None);
        while let Some(best) =
            seen.first().map(|best| best.subset.clone()).filter(|best| settled.as_ref() != Some(best))
        {
            let traded = |&ink: &usize| {
                let dearer = free
                    .promising(&best, ink, Effort::Screen)
                    .into_iter()
                    .filter(|own| own.score > 1.0 && self.breach(&own.subset) > 0.0);
                Vec::from_iter(
                    dearer
                        .take(tuning::SWAPS_SCREENED)
                        .flat_map(|own| self.repairs(&own.subset, newcomer(&best, &own.subset))),
                )
            };
            let places = Vec::from_iter(best.iter().copied().filter(|ink| !self.required.contains(ink)));
            let trades = self.admitted(parallel::map(&places, traded).concat());
            let climbs = parallel::map(&trades[..trades.len().min(tuning::SWAPS_SCREENED)], |own| {
                self.climb(own.subset.clone())
            });
            (seen, settled) = (best_first([seen, trades, climbs.concat()].concat()), Some(best));
        }
        seen
    }

    /// Drafts at least `count` of the `screened` sets, and swaps from the best by drafts. The best is first. If that
    /// is cut short, screening's order stands. Without these swaps the search fell short by up to 0.55 %, and with
    /// them by 0.26 % (benches/search.rs).
    pub fn polish(&self, screened: Vec<Scored>, count: usize) -> Vec<Scored> {
        let Some(size) = screened.first().map(|best| best.subset.len()) else { return screened };
        let mut drafted = self.rank_first(&screened, count.max(tuning::drafts(size)), Effort::Draft);
        let mut settled = None;
        while let Some(best) = drafted.first().cloned().filter(|best| settled.as_ref() != Some(&best.subset))
        {
            self.report("Comparing the best more finely", 0.7, &best);
            let places =
                Vec::from_iter(best.subset.iter().copied().filter(|ink| !self.required.contains(ink)));
            let swaps = self.admitted(
                parallel::map(&places, |&ink| self.promising(&best.subset, ink, Effort::Draft)).concat(),
            );
            let wanted = if size < LARGE_SET { tuning::drafts(size) } else { tuning::SWAPS_DRAFTED };
            drafted =
                best_first([drafted, self.rank_first(&swaps, count.max(wanted), Effort::Draft)].concat());
            settled = Some(best.subset);
        }
        if drafted.is_empty() { screened } else { drafted }
    }
}
