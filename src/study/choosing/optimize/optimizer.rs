//! From a search's shortlists to refined finalists.

use super::criterion::{Criterion, geometric_mean};
use super::outcome::{Changes, Finalist, SizeStep};
use super::proof::Bound;
use super::request::Request;
use super::score::Scorer;
use super::search::{Search, Twins};
use super::strength::{Strengths, as_much_alike};
use super::subset::{Scored, Subset, with};
use super::tuning::{
    self, DRAFT_NOISE, MOST_CHANGES_DRAFTED, PATIENT_ROUNDS, SPARE_FINALISTS, SPARE_FINALISTS_FOR_COVERAGE,
};
use crate::control::Control;
use crate::gamut::{BoundaryFinder, Effort, Refined};
use crate::model::SpectralMatcher;
use crate::model::kernel::Kernel;
use crate::parallel;
use crate::sorting::Sorting;
use crate::study::boundary_warnings::boundary_warnings;
use crate::study::predicting::coverage;
use crate::study::statistics::percent_over;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub(super) struct Optimizer<'a> {
    pub request: &'a Request,
    pub search: Search<'a>,
}

#[derive(Default)]
pub(super) struct Ranking {
    /// The best first.
    pub sets: Vec<Finalist>,
    pub sizes: Vec<SizeStep>,
    pub changes: Option<Changes>,
    pub bound: Option<Bound>,
    /// How many sets a table gave the volume of, in place of screening.
    pub tabled: usize,
}

impl Optimizer<'_> {
    /// `None` if the subset has no volume, or if `control` ends it.
    fn refine(&self, subset: Subset, control: &Control) -> Option<Finalist> {
        let finder = BoundaryFinder::new(self.search.scorer.as_asked.select(&subset)).ok()?;
        // In a hurry, one set has all threads.
        let finder = if self.search.control.is_cancelled() { finder } else { finder.serial() };
        let refined = Refined::new(&finder, control).ok()?;
        let set = self.request.in_rows(&subset);
        let Kernel { mixer, limits, .. } = &finder.kernel;
        let (coverage, spectral_rms) = match &self.request.criterion {
            Criterion::Volume | Criterion::Volumes(_) => (None, None),
            Criterion::Cover(cover) => {
                (Some(coverage(&finder.kernel, &cover.targets, cover.tolerance)), None)
            }
            Criterion::Spectra(targets) => {
                (None, Some(SpectralMatcher { mixer, limits: *limits }.mean_error(targets)))
            }
        };
        let on_other = |scorer: &Scorer| {
            let finder = BoundaryFinder::new(scorer.as_asked.select(&subset)).ok()?;
            Some(Refined::new(&finder.serial(), control).ok()?.mixable_volume())
        };
        let others: Vec<f64> =
            self.search.scorer.on_each.iter().skip(1).map(on_other).collect::<Option<_>>()?;
        let volumes = [vec![refined.mixable_volume()], others].concat();
        Some(Finalist {
            mean_volume: (volumes.len() > 1).then(|| geometric_mean(&volumes)),
            volumes,
            inks: set.names(),
            volume: refined.mixable_volume(),
            unmixable_percent: refined.unmixable,
            accuracy_percent: refined.mixable_accuracy(&finder, control).ok()?,
            coverage,
            spectral_rms,
            tied: false,
            order_spread: None,
            pss_order_spread: None,
            warnings: boundary_warnings(&self.request.library.subset(&subset), &refined.boundary),
            mesh: Arc::new(refined.boundary.mesh),
            set,
            subset,
        })
    }

    /// It is never cancelled, so that there is always a best so far.
    pub fn finalist(&self, subset: Subset) -> Option<Finalist> {
        self.refine(subset, &Control::default())
    }

    /// Refines the `wanted` best of a `shortlist`, and a few that their scores cannot tell from those.
    ///
    /// A search goes by meshes, which overstate thin gamuts. While that could have kept a better set out, more are
    /// refined.
    pub fn finalists(&self, wanted: usize, shortlist: &mut dyn Iterator<Item = Scored>) -> Vec<Finalist> {
        const MOST_REFINED: usize = 100;
        let Search { control, scorer, .. } = self.search;
        let mut next = Vec::from_iter(shortlist.take(wanted));
        let bar = next.last().map_or(0.0, |last| last.score * (1.0 - DRAFT_NOISE));
        let mut shortlist = shortlist.peekable();
        let (spare, bar) = match self.request.criterion {
            Criterion::Cover(_) => (SPARE_FINALISTS_FOR_COVERAGE, 0.0),
            _ if wanted > SPARE_FINALISTS => (1, bar),
            _ => (SPARE_FINALISTS, bar),
        };
        next.extend(std::iter::from_fn(|| shortlist.next_if(|found| found.score >= bar)).take(spare));
        let mut sets: Vec<Finalist> = Vec::new();
        while let Some(last) = next.last().map(|last| last.score) {
            control.report("Refining the finalists", 0.8, "");
            let refine = |place: usize| match next[place].subset.clone() {
                subset if place == 0 && sets.is_empty() => self.finalist(subset),
                subset => control.check().ok().and_then(|()| self.refine(subset, control)),
            };
            sets.extend(parallel::map_indices(next.len(), refine).into_iter().flatten().collect::<Vec<_>>());
            let whitest = sets.iter().map(|set| scorer.off_white(&set.subset)).min();
            sets.retain(|set| Some(scorer.off_white(&set.subset)) == whitest);
            sets.sort_with(Finalist::rank_against);
            let is_in_doubt = self.request.criterion.is_volume()
                && sets.iter().any(|set| set.unmixable_percent > 0.0)
                && sets.get(wanted - 1).is_none_or(|set| set.volume < last);
            let more = if is_in_doubt && sets.len() < MOST_REFINED && !control.is_cancelled() {
                2 + sets.len() / 2
            } else {
                0
            };
            next = shortlist.by_ref().take(more).collect();
        }
        sets
    }

    /// The same, reporting to `control`.
    pub fn with<'b>(&'b self, control: &'b Control) -> Optimizer<'b> {
        Optimizer { search: Search { control, ..self.search }, ..*self }
    }

    pub fn rank(&self, top: usize) -> Ranking {
        match &self.request.own {
            Some(own) => self.by_change(own, top),
            None => self.by_size(top),
        }
    }

    /// Searches each size in turn, from the smallest.
    fn by_size(&self, top: usize) -> Ranking {
        let (least, most) = self.request.sizes.clone().into_inner();
        let (mut ranking, mut steps) = (Ranking::default(), Vec::<SizeStep>::new());
        for size in (least..=most).filter(|&size| self.request.allowed.check_totals(size).is_ok()) {
            if !ranking.sets.is_empty() && self.search.control.is_cancelled() {
                break;
            }
            let smaller = steps.last().map(|step| &step.best);
            // The work grows with about the square of the size.
            let work_before =
                |size: usize| (least..size).map(|smaller| (smaller * smaller) as f64).sum::<f64>();
            let [from, to] = [size, size + 1].map(|size| work_before(size) / work_before(most + 1));
            ranking = self.with(&self.search.control.part(from..to)).of_size(
                size,
                if size == most { top } else { 1 },
                smaller,
            );
            if let Some(best) = ranking.sets.first() {
                let gain_percent = smaller.map(|smaller| percent_over(best.volume, smaller.volume));
                steps.push(SizeStep { size, best: best.clone(), gain_percent });
            }
        }
        Ranking { sizes: if least < most { steps } else { Vec::new() }, ..ranking }
    }

    fn of_size(&self, size: usize, wanted: usize, smaller: Option<&Finalist>) -> Ranking {
        let (search, request) = (&self.search, self.request);
        let mut starts = search.random_starts(size, tuning::starts(size, search.pool.len()));
        if let Some(Finalist { subset, .. }) = smaller {
            starts.extend(search.pool.iter().find(|ink| !subset.contains(ink)).map(|&ink| with(subset, ink)));
        }
        let tabled_inks = request.tabled_inks().filter(|_| size == *request.sizes.end());
        // A table of all the recipes that a limit allows is nearer to their volumes than drafts are.
        let is_table_enough = tabled_inks.is_some_and(|inks| inks < size && inks == request.inks_a_recipe());
        if is_table_enough && search.budgets.is_empty() {
            starts.truncate(1);
        }
        let share = if tabled_inks.is_some() { 0.2 } else { 0.8 };
        let [searching, proving] = [0.0..share, share..0.8].map(|shares| search.control.part(shares));
        let searcher = self.with(&searching).search;
        let mut shortlist = searcher.survey(size, starts);
        if !is_table_enough {
            shortlist = searcher.polish(shortlist, 2 * wanted);
        }
        let tabled = tabled_inks
            .zip(shortlist.first())
            .and_then(|(inks, best)| self.with(&proving).by_table(inks, &best.subset));
        let by_table = tabled.iter().flat_map(|tabled| tabled.ranking());
        let (shortlist, count) = match &tabled {
            Some(_) if is_table_enough => {
                let ranking = Vec::from_iter(by_table);
                let count = if search.tries_every_set(size) { 0 } else { ranking.len() };
                (ranking, count)
            }
            _ => (
                search.admitted(
                    [
                        search.rank(by_table.take(1).map(|best| best.subset).collect(), Effort::Draft),
                        shortlist,
                    ]
                    .concat(),
                ),
                0,
            ),
        };
        let mut sets = self.finalists(wanted, &mut shortlist.into_iter());
        if request.distinct {
            sets = self.distinct(sets, wanted);
        }
        Ranking {
            bound: tabled.and_then(|tabled| self.bound(&tabled, &sets)),
            sets,
            tabled: count,
            ..Ranking::default()
        }
    }

    /// Each pair of `subset` in which one ink serves only as strength for the other.
    fn twins_in(&self, subset: &Subset) -> Vec<[usize; 2]> {
        let (set, kernel) = (self.request.library.subset(subset), self.search.scorer.drafting_kernel(subset));
        let pairs = Strengths::of(&set, &kernel).pairs().into_iter();
        pairs.map(|[ink, twin]| [subset[ink.min(twin)], subset[ink.max(twin)]]).collect()
    }

    /// The best sets in which no ink serves only as strength, given the best of all. Inks that are found to be twins
    /// are kept apart from then on, and the search goes on from where it was.
    pub fn distinct(&self, plain: Vec<Finalist>, wanted: usize) -> Vec<Finalist> {
        let Some(mut current) = plain.first().map(|winner| winner.subset.clone()) else { return plain };
        let (mut twins, mut found) = (Twins::new(), self.twins_in(&current));
        if found.is_empty() && plain[1..].iter().all(|set| self.twins_in(&set.subset).is_empty()) {
            return plain;
        }
        for round in 0.. {
            for pair in found {
                twins.insert(pair);
                if round >= PATIENT_ROUNDS {
                    twins.extend(as_much_alike(&self.search.scorer.as_asked, pair));
                }
            }
            let search = Search { twins: &twins, ..self.search };
            let (size, own) = (current.len(), self.request.own.as_ref());
            let screened = match own {
                Some(own) => Optimizer { search, ..*self }.screen_changes(own, size),
                None => search.survey(size, vec![current]),
            };
            let Some(best) = screened.first().filter(|_| !search.control.is_cancelled()) else { break };
            current = best.subset.clone();
            found = self.twins_in(&current);
            if found.is_empty() {
                let drafted = search.rank_first(&screened, 2 * tuning::drafts(size), Effort::Draft);
                current = drafted.first().map_or(current, |best| best.subset.clone());
                found = self.twins_in(&current);
                if found.is_empty() {
                    let is_distinct =
                        |set: &Scored| set.subset == current || self.twins_in(&set.subset).is_empty();
                    return self.finalists(wanted, &mut drafted.into_iter().filter(is_distinct));
                }
            }
        }
        Vec::new()
    }

    /// Each addition to the lab's `own` set or each swap, whichever has that `size`.
    fn screen_changes(&self, own: &Subset, size: usize) -> Vec<Scored> {
        // A required ink that the lab lacks is the one to bring in.
        let (pool, twins) = (self.request.candidates(), Twins::new());
        let free = Search { pool: &pool, twins: &twins, budgets: &[], ..self.search };
        let mut subsets = if size > own.len() {
            free.additions(own)
        } else {
            own.iter().flat_map(|&ink| free.replacements(own, ink)).collect()
        };
        subsets.retain(|subset| self.request.admits(subset) && self.search.breach(subset) == 0.0);
        self.search.control.report("Trying each change", 0.0, "");
        // Cut short before any was screened, the first stands in as the best so far.
        let first = subsets.first().map(|first| self.search.scorer.scored(first.clone(), Effort::Screen));
        self.search.admitted(self.search.rank(subsets, Effort::Screen).into_iter().chain(first).collect())
    }

    fn by_change(&self, own: &Subset, top: usize) -> Ranking {
        let [additions, swaps] = [own.len() + 1, own.len()].map(|size| {
            let screened = self.screen_changes(own, size);
            let drafted = self.search.rank_first(&screened, MOST_CHANGES_DRAFTED.max(2 * top), Effort::Draft);
            let sets =
                self.finalists(top, &mut if drafted.is_empty() { screened } else { drafted }.into_iter());
            if self.request.distinct { self.distinct(sets, top) } else { sets }
        });
        let changes = Changes {
            inks: self.request.in_rows(own).names(),
            volume: self.finalist(own.clone()).map_or(0.0, |own| own.volume),
            addition: additions.first().cloned(),
            swap: swaps.first().cloned(),
        };
        Ranking {
            sets: if additions.is_empty() { swaps } else { additions },
            changes: Some(changes),
            ..Ranking::default()
        }
    }
}
