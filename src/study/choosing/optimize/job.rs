//! The job: rank the sets, then explain the winner.

use super::explain::{self, contributions, darkest_neutral};
use super::outcome::{Changes, Finalist, Optimization, SizeStep};
use super::request::{OptimizeOptions, Request};
use super::robust::Challenger;
use super::score::{Precision, Scorer, Subset};
use super::search::{Search, Stop};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::gamut::{BoundaryFinder, Effort, Pss, Refined, Spacing};
use crate::geometry::Solid;
use crate::model::InkSet;
use crate::model::kernel::Kernel;
use crate::remark;
use crate::study::checking::{Spread, pss_volumes, refined_volumes, sample_orders};
use crate::study::predicting::coverage;
use crate::study::statistics::percent_over;
use rayon::prelude::*;
use std::time::Instant;

struct Optimizer<'a> {
    request: &'a Request,
    kernel: Kernel,
    search: Search<'a>,
}

impl Optimizer<'_> {
    /// Refines the subsets and ranks them. It is never cancelled, so that there is always a best so far.
    fn finalists(&self, subsets: Vec<Subset>) -> Vec<Finalist> {
        self.search.control.report("Refining the finalists", 0.0, "");
        let judge = |subset: Subset| {
            let (finder, set) = (
                BoundaryFinder::new(self.kernel.select(&subset)).ok()?.serial(),
                self.request.library.subset(&subset),
            );
            let refined = Refined::new(&finder, &Control::default()).ok()?;
            let coverage = self
                .request
                .cover
                .as_ref()
                .map(|cover| coverage(&finder.kernel, &cover.targets, cover.tolerance));
            let (volume, accuracy_percent) = (refined.volume, refined.accuracy);
            Some(Finalist {
                inks: set.names(),
                volume,
                accuracy_percent,
                coverage,
                tied: false,
                order_spread: None,
                pss_order_spread: None,
                set,
                subset,
            })
        };
        let mut finalists: Vec<Finalist> = subsets.into_par_iter().filter_map(judge).collect();
        finalists.sort_by(|a, b| {
            b.coverage
                .unwrap_or(0.0)
                .total_cmp(&a.coverage.unwrap_or(0.0))
                .then(b.volume.total_cmp(&a.volume))
        });
        finalists
    }

    /// A few more than asked for are refined, since drafts may misorder close sets.
    fn shortlisted(&self, wanted: usize) -> usize {
        match self.search.cut_short() {
            Some(_) => wanted.min(4),
            None => wanted.max(4) + if self.request.cover.is_some() { 7 } else { 1 },
        }
    }

    fn by_size(&self, top: usize) -> (Vec<Finalist>, Vec<SizeStep>, bool) {
        let (mut sets, mut sizes, mut complete) = (Vec::new(), Vec::<SizeStep>::new(), true);
        for size in self.request.sizes.clone() {
            if !sets.is_empty() && self.search.cut_short().is_some() {
                break;
            }
            let wanted = if size == *self.request.sizes.end() { top } else { 1 };
            let (mut subsets, all_tried) =
                self.search.run(size, self.shortlisted(wanted), sizes.last().map(|step| &step.best.subset));
            subsets.truncate(self.shortlisted(wanted));
            (sets, complete) = (self.finalists(subsets), complete && all_tried);
            let gain = |best: &Finalist| sizes.last().map(|step| percent_over(best.volume, step.best.volume));
            sizes.extend(sets.first().map(|best| SizeStep {
                size,
                best: best.clone(),
                gain_percent: gain(best),
            }));
        }
        sizes.retain(|_| self.request.sizes.start() < self.request.sizes.end());
        (sets, sizes, complete)
    }

    fn by_change(&self, own: &Subset, top: usize) -> (Vec<Finalist>, Changes) {
        let best_of = |mut subsets: Vec<Subset>| {
            subsets.retain(|subset| self.request.admits(subset));
            self.search.control.report("Trying each change", 0.0, "");
            let count = self.shortlisted(top);
            let screened = self.search.rank(subsets.clone(), Precision::Screen);
            let drafted = self.search.draft_best(screened.clone(), 2 * count, 300);
            let mut ranked: Vec<Subset> = if self.search.cut_short().is_some() { screened } else { drafted }
                .into_iter()
                .take(count)
                .map(|found| found.0)
                .collect();
            ranked.extend(subsets.into_iter().take(usize::from(ranked.is_empty())));
            self.finalists(ranked)
        };
        // A required ink that the lab lacks is the one to bring in.
        let pool = [self.search.pool, self.search.required].concat();
        let free = Search { pool: &pool, required: &[], ..self.search };
        let (additions, swaps) = (best_of(free.additions(own)), best_of(free.swaps(own)));
        let changes = Changes {
            inks: self.request.library.subset(own).names(),
            volume: self.finalists(vec![own.clone()]).first().map_or(0.0, |own| own.volume),
            addition: additions.first().cloned(),
            swap: swaps.first().cloned(),
        };
        (if additions.is_empty() { swaps } else { additions }, changes)
    }

    fn add_order_spread(&self, finalist: &mut Finalist) -> Result<()> {
        let finder = BoundaryFinder::new(self.kernel.select(&finalist.subset))?.serial();
        let (inks, seed) = (finalist.subset.len(), self.search.seed);
        let others = [(0..inks).rev().collect(), (0..inks).map(|ink| (ink + inks / 2) % inks).collect()];
        let mut volumes =
            refined_volumes(&finder, Effort::FULL, Spacing::Perceptual, &others, self.search.control)?;
        volumes.push(finalist.volume);
        let pss = Pss::new(&finder, Pss::PAPER_STEPS, Spacing::Perceptual);
        let mut faces = finder.plain_maxima(Pss::PAPER_SEGMENTS);
        pss.sample_faces(&mut faces);
        finalist.pss_order_spread =
            Some(Spread::of(&pss_volumes(&pss, &faces, &sample_orders(inks, 24, seed))));
        finalist.order_spread = Some(Spread::of(&volumes));
        Ok(())
    }

    /// Everything beyond the ranking. What is cut short is left out whole.
    fn explain(&self, found: &mut Optimization, options: &OptimizeOptions) -> Result<()> {
        let (control, winner) = (self.search.control, found.sets[0].clone());
        let in_time =
            || self.search.cut_short().map_or(Ok(()), |_| Err(Error::new(ErrorKind::Cancelled, "cut short")));
        in_time()?;
        control.report("Trying other orders", 0.0, "");
        found
            .sets
            .par_iter_mut()
            .try_for_each(|finalist| in_time().and_then(|()| self.add_order_spread(finalist)))?;
        control.report("Explaining the winner", 0.0, "");
        let kernel = self.kernel.select(&winner.subset);
        let mut explained = contributions(&winner.set, &kernel, control)?;
        for (contribution, &ink) in explained.iter_mut().zip(&winner.subset) {
            contribution.required = self.request.required.contains(&ink);
            contribution.substitute = explain::substitute(&self.search, &winner.subset, ink);
        }
        let boundary = Refined::new(&BoundaryFinder::new(kernel.clone())?, control)?.boundary;
        in_time()?;
        (found.contributions, found.darkest_neutral) =
            (explained, darkest_neutral(&kernel, &Solid::new(boundary.mesh)));
        let challenger = Challenger {
            library: &self.request.library,
            search: &self.search,
            space: options.space,
            cover: self.request.cover.as_ref(),
            finalists: &found.sets.iter().take(5).map(|finalist| finalist.subset.clone()).collect::<Vec<_>>(),
            roam: self.request.own.is_none(),
            accuracy_percent: winner.accuracy_percent,
        };
        let robustness = challenger.run(&self.request.second_illuminant)?;
        in_time()?;
        found.robustness = Some(robustness);
        Ok(())
    }
}

fn mark_ties(sets: &mut [Finalist]) {
    let best = sets[0].clone();
    for other in &mut sets[1..] {
        other.tied = match best.coverage {
            Some(_) => other.coverage == best.coverage,
            None => {
                percent_over(best.volume, other.volume) < best.accuracy_percent.max(other.accuracy_percent)
            }
        };
    }
    sets[0].tied = sets[1..].iter().any(|other| other.tied);
}

fn order_warning(sets: &[Finalist]) -> Option<String> {
    let range = |finalist: &Finalist| {
        finalist
            .order_spread
            .map(|s| [s.min_percent, s.max_percent].map(|percent| s.mean * (1.0 + percent / 100.0)))
    };
    let overlap = |pair: &[Finalist]| {
        pair[0].coverage == pair[1].coverage
            && range(&pair[0]).zip(range(&pair[1])).is_some_and(|(a, b)| a[0] <= b[1])
    };
    let rank = sets.windows(2).position(overlap)? + 1;
    Some(remark::order_could_swap(rank))
}

/// MaximaList the best sets of a library, explains the winner and tests whether it holds.
/// If cancelled or out of time, it returns the best so far, and [`Optimization::stopped`] says so.
///
/// ```
/// use inkset::{Control, InkSet, OptimizeOptions};
///
/// let library = InkSet::open(&["eight"], &Default::default())?;
/// let mut options = OptimizeOptions::default();
/// options.sizes = Some(4..=4);
/// options.require = vec!["Black".into()];
/// let found = inkset::optimize(&library, &options, &Control::default())?;
/// assert!(found.sets[0].inks.contains(&"Black".to_string()));
/// # Ok::<(), inkset::Error>(())
/// ```
pub fn optimize(library: &InkSet, options: &OptimizeOptions, control: &Control) -> Result<Optimization> {
    let started = Instant::now();
    let request = Request::new(library, options)?;
    let (scorer, names) =
        (Scorer::new(&request.library, options.space, request.cover.as_ref())?, request.library.names());
    let deadline = options.time_limit.and_then(|limit| started.checked_add(limit));
    let search = Search {
        scorer: &scorer,
        names: &names,
        required: &request.required,
        pool: &request.pool,
        seed: options.seed,
        deadline,
        control,
    };
    let optimizer =
        Optimizer { request: &request, kernel: Kernel::new(&request.library, options.space)?, search };
    let (mut sets, sizes, from, complete) = match &request.own {
        Some(own) => {
            let (sets, changes) = optimizer.by_change(own, options.top);
            (sets, Vec::new(), Some(changes), true)
        }
        None => {
            let (sets, sizes, complete) = optimizer.by_size(options.top);
            (sets, sizes, None, complete)
        }
    };
    if sets.is_empty() {
        return Err(request.why_none());
    }
    mark_ties(&mut sets);
    sets.truncate(options.top);
    let mut found = Optimization {
        basis: sets[0].set.basis(),
        sets,
        sizes,
        from,
        contributions: Vec::new(),
        darkest_neutral: None,
        robustness: None,
        stopped: optimizer.search.cut_short().unwrap_or(if complete {
            Stop::Complete
        } else {
            Stop::Converged
        }),
        candidates: request.pool.len() + request.required.len(),
        screened: scorer.count(Precision::Screen),
        space: options.space,
        seconds: 0.0,
        warnings: request.warnings.clone(),
    };
    match optimizer.explain(&mut found, options) {
        Err(error) if error.kind() == ErrorKind::Cancelled => {
            found.warnings.push(remark::NOT_EXPLAINED.into())
        }
        other => other?,
    }
    found.warnings.extend(order_warning(&found.sets));
    found.seconds = started.elapsed().as_secs_f64();
    Ok(found)
}
