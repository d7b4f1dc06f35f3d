//! From a search's shortlists to refined finalists, and what is said about them.

use super::explain::{contributions, darkest_neutral, substitute};
use super::outcome::{Changes, Finalist, Optimization, SizeStep};
use super::request::Request;
use super::robust::{Challenger, Robustness};
use super::score::Precision;
use super::search::Search;
use super::subset::Subset;
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::gamut::{BoundaryFinder, Effort, Pss, Refined, Spacing};
use crate::geometry::Solid;
use crate::model::kernel::Kernel;
use crate::parallel;
use crate::sorting::Sorting;
use crate::study::boundary_warnings::boundary_warnings;
use crate::study::checking::{Spread, pss_volumes, refined_volumes, sample_orders};
use crate::study::predicting::coverage;
use crate::study::statistics::percent_over;

pub(super) struct Optimizer<'a> {
    pub request: &'a Request,
    /// Of the whole library.
    pub kernel: Kernel,
    pub search: Search<'a>,
}

pub(super) struct Ranking {
    /// The best first.
    pub sets: Vec<Finalist>,
    pub sizes: Vec<SizeStep>,
    pub changes: Option<Changes>,
    /// Whether every possible set was tried.
    pub complete: bool,
}

impl Optimizer<'_> {
    /// `None` if the subset has no volume.
    pub fn finalist(&self, subset: Subset) -> Option<Finalist> {
        let finder = BoundaryFinder::new(self.kernel.select(&subset)).ok()?.serial();
        let refined = Refined::new(&finder, &Control::default()).ok()?;
        let set = self.request.library.subset(&subset);
        let cover = self.request.cover.as_ref();
        Some(Finalist {
            inks: set.names(),
            volume: refined.volume,
            accuracy_percent: refined.accuracy(&finder, &Control::default()).ok()?,
            coverage: cover.map(|cover| coverage(&finder.kernel, &cover.targets, cover.tolerance)),
            tied: false,
            order_spread: None,
            pss_order_spread: None,
            warnings: boundary_warnings(&set, &refined.boundary),
            set,
            subset,
        })
    }

    /// Refines the subsets and ranks them. It is never cancelled, so that there is always a best so far.
    fn finalists(&self, subsets: Vec<Subset>) -> Vec<Finalist> {
        self.search.control.report("Refining the finalists", 0.0, "");
        let mut finalists: Vec<Finalist> =
            parallel::map(&subsets, |subset| self.finalist(subset.clone())).into_iter().flatten().collect();
        let covered = |finalist: &Finalist| finalist.coverage.unwrap_or(0.0);
        finalists.sort_with(|a, b| covered(b).total_cmp(&covered(a)).then(b.volume.total_cmp(&a.volume)));
        finalists
    }

    /// A few more than asked for are refined, since drafts may misorder close sets.
    fn count_to_refine(&self, wanted: usize) -> usize {
        /// The fewest to refine, or in a hurry the most.
        const FEW: usize = 4;
        const SPARE_FOR_VOLUME: usize = 1;
        /// The search only estimates coverage, from the mesh.
        const SPARE_FOR_COVERAGE: usize = 7;
        if self.search.is_cut_short() {
            return wanted.min(FEW);
        }
        wanted.max(FEW) + if self.request.cover.is_some() { SPARE_FOR_COVERAGE } else { SPARE_FOR_VOLUME }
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
        let mut complete = true;
        for size in self.request.sizes.clone() {
            if !sets.is_empty() && self.search.is_cut_short() {
                break;
            }
            let wanted = if size == most { top } else { 1 };
            let smaller = steps.last().map(|step| &step.best);
            let mut shortlist =
                self.search.run(size, self.count_to_refine(wanted), smaller.map(|smaller| &smaller.subset));
            // The time may have run out meanwhile.
            shortlist.subsets.truncate(self.count_to_refine(wanted));
            complete &= shortlist.complete;
            sets = self.finalists(shortlist.subsets);
            if let Some(best) = sets.first() {
                let gain_percent = smaller.map(|smaller| percent_over(best.volume, smaller.volume));
                steps.push(SizeStep { size, best: best.clone(), gain_percent });
            }
        }
        Ranking { sets, sizes: if least < most { steps } else { Vec::new() }, changes: None, complete }
    }

    /// Tries each addition to the lab's `own` set, and each swap.
    fn by_change(&self, own: &Subset, top: usize) -> Ranking {
        // A required ink that the lab lacks is the one to bring in.
        let pool = [self.search.pool, self.search.required].concat();
        let free = Search { pool: &pool, required: &[], ..self.search };
        let additions = self.best_changes(free.additions(own), top);
        let swaps = self.best_changes(free.swaps(own), top);
        let changes = Changes {
            inks: self.request.library.subset(own).names(),
            volume: self.finalists(vec![own.clone()]).first().map_or(0.0, |own| own.volume),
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
        let count = self.count_to_refine(top);
        let screened = self.search.rank(subsets.clone(), Precision::Screen);
        let drafted = self.search.draft_best(&screened, 2 * count, MOST_DRAFTS);
        let ranked = if self.search.is_cut_short() { screened } else { drafted };
        if ranked.is_empty() {
            // Cut short before any was screened: the first stands in as the best so far.
            subsets.truncate(1);
            return self.finalists(subsets);
        }
        self.finalists(ranked.into_iter().take(count).map(|found| found.subset).collect())
    }

    fn check_in_time(&self) -> Result<()> {
        if self.search.is_cut_short() { Err(Error::new(ErrorKind::Cancelled, "cut short")) } else { Ok(()) }
    }

    /// `refined` is slow, and gets only two more orders; PSS gets a sample.
    fn with_order_spread(&self, mut finalist: Finalist) -> Result<Finalist> {
        const PSS_ORDERS: usize = 24;
        self.check_in_time()?;
        let finder = BoundaryFinder::new(self.kernel.select(&finalist.subset))?.serial();
        let inks = finalist.subset.len();
        let reversed = (0..inks).rev().collect();
        let rotated = (0..inks).map(|ink| (ink + inks / 2) % inks).collect();
        let others = [reversed, rotated];
        let mut volumes =
            refined_volumes(&finder, Effort::FULL, Spacing::Perceptual, &others, self.search.control)?;
        volumes.push(finalist.volume);
        finalist.order_spread = Some(Spread::of(&volumes));

        let pss = Pss::new(&finder, Pss::PAPER_STEPS, Spacing::Perceptual);
        let mut faces = finder.plain_maxima(Pss::PAPER_SEGMENTS);
        pss.sample_faces(&mut faces);
        let orders = sample_orders(inks, PSS_ORDERS, self.search.seed);
        finalist.pss_order_spread = Some(Spread::of(&pss_volumes(&pss, &faces, &orders)));
        Ok(finalist)
    }

    fn explain_winner(&self, found: &mut Optimization) -> Result<()> {
        let control = self.search.control;
        let winner = &found.sets[0];
        let kernel = self.kernel.select(&winner.subset);
        let mut explained = contributions(&winner.set, &kernel, control)?;
        for (contribution, &ink) in explained.iter_mut().zip(&winner.subset) {
            contribution.required = self.request.required.contains(&ink);
            contribution.substitute = substitute(&self.search, &winner.subset, ink);
        }
        let boundary = Refined::new(&BoundaryFinder::new(kernel.clone())?, control)?.boundary;
        self.check_in_time()?;
        found.contributions = explained;
        found.darkest_neutral = darkest_neutral(&kernel, &Solid::new(boundary.mesh));
        Ok(())
    }

    fn challenge_winner(&self, found: &Optimization) -> Result<Robustness> {
        /// The winner and its closest rivals.
        const MOST_FINALISTS: usize = 5;
        let finalists: Vec<Subset> =
            found.sets.iter().take(MOST_FINALISTS).map(|finalist| finalist.subset.clone()).collect();
        let challenger = Challenger {
            library: &self.request.library,
            search: &self.search,
            space: found.space,
            cover: self.request.cover.as_ref(),
            finalists: &finalists,
            roam: self.request.own.is_none(),
            accuracy_percent: found.sets[0].accuracy_percent,
        };
        let robustness = challenger.run(&self.request.second_illuminant)?;
        self.check_in_time()?;
        Ok(robustness)
    }

    /// Everything beyond the ranking. What is cut short is left out whole.
    pub fn explain(&self, found: &mut Optimization) -> Result<()> {
        self.check_in_time()?;
        self.search.control.report("Trying other orders", 0.0, "");
        found.sets =
            parallel::all(parallel::map(&found.sets, |finalist| self.with_order_spread(finalist.clone())))?;
        self.search.control.report("Explaining the winner", 0.0, "");
        self.explain_winner(found)?;
        found.robustness = Some(self.challenge_winner(found)?);
        Ok(())
    }
}
