//! From a search's shortlists to refined finalists.

use super::criterion::Criterion;
use super::distinct::Distinct;
use super::outcome::{Changes, Finalist, SizeStep};
use super::request::Request;
use super::search::Search;
use super::subset::{LARGE_SET, Subset};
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

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sought {
    /// The sets that are ranked and explained.
    Ranking,
    /// One set to put beside the winner, for another process.
    HalftoneRival,
    /// The same, of distinct inks. The scorer holds the ranking's survey already.
    DistinctRival,
}

pub(super) struct Optimizer<'a> {
    pub request: &'a Request,
    /// Of the whole library.
    pub kernel: Kernel,
    pub search: Search<'a>,
    pub sought: Sought,
}

pub(super) struct Ranking {
    /// The best first.
    pub sets: Vec<Finalist>,
    pub sizes: Vec<SizeStep>,
    pub changes: Option<Changes>,
    /// Whether every possible set was tried.
    pub complete: bool,
}

/// Names up to so many of the best sets that a search admits, the best first.
type Shortlist<'a> = &'a dyn Fn(&Search, usize) -> Vec<Subset>;

impl Optimizer<'_> {
    /// `None` if the subset has no volume.
    pub fn finalist(&self, subset: Subset) -> Option<Finalist> {
        let finder = BoundaryFinder::new(self.kernel.select(&subset)).ok()?.serial();
        let refined = Refined::new(&finder, &Control::default()).ok()?;
        let set = self.request.library.subset(&subset);
        let Kernel { mixer, limits, .. } = &finder.kernel;
        let (coverage, spectral_rms) = match &self.request.criterion {
            Criterion::Volume => (None, None),
            Criterion::Cover(cover) => {
                (Some(coverage(&finder.kernel, &cover.targets, cover.tolerance)), None)
            }
            Criterion::Spectra(targets) => {
                (None, Some(SpectralMatcher { mixer, limits: *limits }.mean_error(targets)))
            }
        };
        Some(Finalist {
            inks: set.names(),
            volume: refined.mixable_volume(),
            unmixable_percent: refined.unmixable,
            accuracy_percent: refined.mixable_accuracy(&finder, &Control::default()).ok()?,
            coverage,
            spectral_rms,
            tied: false,
            order_spread: None,
            pss_order_spread: None,
            warnings: boundary_warnings(&set, &refined.boundary),
            mesh: Arc::new(refined.boundary.mesh),
            set,
            subset,
        })
    }

    /// A few more than asked for are refined, since drafts may misorder close sets.
    fn count_to_refine(&self, wanted: usize) -> usize {
        /// The fewest to refine, or in a hurry the most.
        const FEW: usize = 4;
        const SPARE: usize = 1;
        /// The search only estimates coverage, from the mesh.
        const SPARE_FOR_COVERAGE: usize = 7;
        if self.search.is_cut_short() {
            return wanted.min(FEW);
        }
        // Large sets near the best are much alike, so drafts order them well enough for a rival.
        let is_spared = self.sought != Sought::Ranking && *self.request.sizes.end() >= LARGE_SET;
        (if is_spared { wanted } else { wanted.max(FEW) })
            + if matches!(self.request.criterion, Criterion::Cover(_)) { SPARE_FOR_COVERAGE } else { SPARE }
    }

    /// A spare set is refined only if its draft is near that of the last one wanted.
    fn drop_plain_losers(&self, shortlist: &mut Vec<Subset>, wanted: usize) {
        /// The drafts of unlike sets have been seen to differ in their errors by half of this.
        const DRAFT_NOISE: f64 = 0.01;
        if self.request.criterion.is_volume() && shortlist.len() > wanted && !self.search.is_cut_short() {
            let draft = |subset: &Subset| self.search.scorer.score(subset, Effort::Draft);
            let bar = draft(&shortlist[wanted - 1]) * (1.0 - DRAFT_NOISE);
            let spare = shortlist.split_off(wanted);
            shortlist.extend(spare.into_iter().filter(|subset| draft(subset) >= bar));
        }
    }

    /// Refines a shortlist and ranks it. Refining is never cancelled, so that there is always a best so far.
    ///
    /// A search goes by meshes, which overstate thin gamuts. While that could have kept a better set out, the
    /// list grows.
    fn finalists(&self, wanted: usize, shortlist: &mut dyn FnMut(usize) -> Vec<Subset>) -> Vec<Finalist> {
        const MOST_REFINED: usize = 100;
        let mut count = self.count_to_refine(wanted);
        let mut tried: Vec<Subset> = Vec::new();
        let mut sets: Vec<Finalist> = Vec::new();
        loop {
            let mut new = shortlist(count);
            new.retain(|subset| !tried.contains(subset));
            if self.search.is_cut_short() {
                new.truncate(self.count_to_refine(wanted));
            }
            self.search.control.report("Refining the finalists", 0.6, "");
            sets.extend(parallel::map(&new, |subset| self.finalist(subset.clone())).into_iter().flatten());
            let has_a_white = |set: &Finalist| !self.search.scorer.has_a_coloured_white(&set.subset);
            if sets.iter().any(has_a_white) {
                sets.retain(has_a_white);
            }
            sets.sort_with(Finalist::rank_against);
            let Some(last) = new.last().filter(|_| count < MOST_REFINED && !self.search.is_cut_short())
            else {
                return sets;
            };
            let is_in_doubt = self.request.criterion.is_volume()
                && sets.iter().any(|set| set.unmixable_percent > 0.0)
                && sets
                    .get(wanted - 1)
                    .is_none_or(|set| set.volume < self.search.scorer.score(last, Effort::Draft));
            if !is_in_doubt {
                return sets;
            }
            tried.extend(new);
            count += count / 2;
        }
    }

    fn finalists_of(
        &self,
        wanted: usize,
        search: &Search,
        distinct: &mut Distinct,
        shortlist: Shortlist,
    ) -> Vec<Finalist> {
        let effort = if self.sought == Sought::Ranking { Effort::Full } else { Effort::Draft };
        self.finalists(wanted, &mut |count| {
            let propose = |search: &Search| {
                let mut proposed = shortlist(search, count);
                if count == self.count_to_refine(wanted) {
                    self.drop_plain_losers(&mut proposed, wanted);
                }
                proposed
            };
            if self.request.distinct { distinct.best(search, effort, &propose) } else { propose(search) }
        })
    }

    /// The same, reporting to `control`.
    pub fn with<'b>(&'b self, control: &'b Control) -> Optimizer<'b> {
        Optimizer { search: Search { control, ..self.search }, kernel: self.kernel.clone(), ..*self }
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
        let mut sets = Vec::new();
        let mut steps: Vec<SizeStep> = Vec::new();
        for size in self.request.sizes.clone() {
            if !sets.is_empty() && self.search.is_cut_short() {
                break;
            }
            let smaller = steps.last().map(|step| &step.best);
            // The work grows with about the square of the size.
            let work_before =
                |size: usize| (least..size).map(|smaller| (smaller * smaller) as f64).sum::<f64>();
            let [from, to] = [size, size + 1].map(|size| work_before(size) / work_before(most + 1));
            sets = self.with(&self.search.control.part(from..to)).of_size(
                size,
                if size == most { top } else { 1 },
                smaller,
            );
            if let Some(best) = sets.first() {
                let gain_percent = smaller.map(|smaller| percent_over(best.volume, smaller.volume));
                steps.push(SizeStep { size, best: best.clone(), gain_percent });
            }
        }
        let complete = self.request.sizes.clone().all(|size| self.search.tries_every_set(size));
        Ranking { sets, sizes: if least < most { steps } else { Vec::new() }, changes: None, complete }
    }

    fn of_size(&self, size: usize, wanted: usize, smaller: Option<&Finalist>) -> Vec<Finalist> {
        const SURVEY_SHARE: f64 = 0.45;
        if self.sought != Sought::DistinctRival {
            let control = &self.search.control.part(0.0..SURVEY_SHARE);
            Search { control, ..self.search }.survey(size, smaller.map(|smaller| &smaller.subset));
        }
        let control = self.search.control.part(SURVEY_SHARE..1.0);
        let rest = self.with(&control);
        let search = &rest.search;
        let mut distinct = Distinct::new(&self.request.library, &self.kernel, search.possible_sets(size));
        if self.request.distinct {
            // Most twins show among the sets that screen best, before any drafts are spent on them.
            for afresh in [false, true] {
                distinct.best(search, Effort::Screen, &|search| search.clear_of_bars(size, afresh));
            }
        }
        rest.finalists_of(wanted, search, &mut distinct, &|search, count| search.shortlist(size, count))
    }

    /// Tries each addition to the lab's `own` set, and each swap.
    fn by_change(&self, own: &Subset, top: usize) -> Ranking {
        // A required ink that the lab lacks is the one to bring in.
        let pool = self.request.candidates();
        let free = Search { pool: &pool, required: &[], ..self.search };
        let additions = self.best_changes(free.additions(own), top);
        let swaps = self.best_changes(free.swaps(own), top);
        let changes = Changes {
            inks: self.request.library.subset(own).names(),
            volume: self.finalist(own.clone()).map_or(0.0, |own| own.volume),
            addition: additions.first().cloned(),
            swap: swaps.first().cloned(),
        };
        let sets = if additions.is_empty() { swaps } else { additions };
        Ranking { sets, sizes: Vec::new(), changes: Some(changes), complete: true }
    }

    fn best_changes(&self, mut subsets: Vec<Subset>, top: usize) -> Vec<Finalist> {
        const MOST_DRAFTS: usize = 300;
        subsets.retain(|subset| self.request.admits(subset));
        self.search.control.report("Trying each change", 0.0, "");
        let mut distinct = Distinct::new(&self.request.library, &self.kernel, subsets.len() as f64);
        self.finalists_of(top, &self.search, &mut distinct, &|search, count| {
            let mut admitted = subsets.clone();
            admitted.retain(|subset| search.barred.breaches(subset) == 0);
            let screened = search.rank(admitted.clone(), Effort::Screen);
            let drafted = search.draft_best(&screened, 2 * count, MOST_DRAFTS);
            let ranked = if search.is_cut_short() { screened } else { drafted };
            // Cut short before any was screened, the first stands in as the best so far.
            let first = admitted.into_iter().take(usize::from(ranked.is_empty()));
            ranked.into_iter().take(count).map(|found| found.subset).chain(first).collect()
        })
    }
}
