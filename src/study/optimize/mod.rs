//! The best N inks of a library.

mod explain;
mod request;
mod robust;
mod score;
mod search;

pub use explain::{Contribution, Substitute};
pub use request::{Objective, OptimizeOptions};
pub use robust::{Challenge, Robustness};

pub(crate) use explain::{contributions, darkest_neutral};

use super::matching::coverage;
use super::order::{Spread, pss_volumes, refined_volumes, sample_orders};
use super::percent_over;
use crate::color::Space;
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::gamut::{BoundaryPoint, Effort, Pss, Refined, Spacing, Survey};
use crate::geometry::Solid;
use crate::model::kernel::Kernel;
use crate::model::{Basis, InkSet};
use crate::text::named_enum;
use rayon::prelude::*;
use request::Request;
use robust::Challenger;
use score::{Care, Scorer, Subset};
use search::Search;
use serde::Serialize;
use std::time::Instant;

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

/// One of the best sets.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finalist {
    /// Its inks, in the library's order.
    pub inks: Vec<String>,
    /// Its refined volume.
    pub volume: f64,
    /// How far that may be from the model's true volume.
    pub accuracy_percent: f64,
    /// The share of the targets that it covers, 0 to 1, if that was the objective.
    pub coverage: Option<f64>,
    /// Whether it is too close to the best to tell apart. The best is tied if any other is.
    pub tied: bool,
    /// How its refined volume moves with the order of the primaries; `None` if the search was cut short.
    pub order_spread: Option<Spread>,
    /// The same for the paper's PSS.
    pub pss_order_spread: Option<Spread>,
    /// The set itself, to use or save.
    #[serde(skip)]
    pub set: InkSet,
    #[serde(skip)]
    subset: Subset,
}

/// The best set of one size.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SizeStep {
    /// The number of inks.
    pub size: usize,
    /// The best set.
    #[serde(flatten)]
    pub best: Finalist,
    /// The gain in volume over the size before.
    pub gain_percent: Option<f64>,
}

/// The best single changes to a set that a lab has.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Changes {
    /// The set as it is.
    pub inks: Vec<String>,
    /// Its volume; 0 if it has none.
    pub volume: f64,
    /// The best set with one more ink.
    pub addition: Option<Finalist>,
    /// The best set with one ink exchanged.
    pub swap: Option<Finalist>,
}

/// What [`optimize`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Optimization {
    /// The best sets of the largest size asked for, the best first. Never empty.
    pub sets: Vec<Finalist>,
    /// The best set of each size, if several were asked for.
    pub sizes: Vec<SizeStep>,
    /// The best changes, if the search started from a set.
    pub from: Option<Changes>,
    /// What each ink gives the winner; empty if the search was cut short.
    pub contributions: Vec<Contribution>,
    /// The winner's darkest neutral, if it reaches the neutral axis.
    pub darkest_neutral: Option<BoundaryPoint>,
    /// Whether the winner holds under other assumptions; `None` if the search was cut short.
    pub robustness: Option<Robustness>,
    /// Why the search ended.
    pub stopped: Stop,
    /// How many inks there were to choose from.
    pub candidates: usize,
    /// How many sets were screened.
    pub screened: usize,
    /// The space of the volumes.
    pub space: Space,
    /// The time for all of it.
    pub seconds: f64,
    /// What the winner's figures rest on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
}

/// How to get from one set to another, in words.
pub(crate) fn change_text(from: &[String], to: &[String]) -> String {
    let only_in = |a: &[String], b: &[String]| {
        a.iter().filter(|ink| !b.contains(ink)).cloned().collect::<Vec<_>>().join(", ")
    };
    match (only_in(to, from), only_in(from, to)) {
        (coming, leaving) if leaving.is_empty() => format!("add {coming}"),
        (coming, leaving) if coming.is_empty() => format!("drop {leaving}"),
        (coming, leaving) => format!("{coming} for {leaving}"),
    }
}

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
            let (survey, set) = (
                Survey::new(self.kernel.select(&subset)).ok()?.serial(),
                self.request.library.subset(&subset),
            );
            let refined = Refined::new(&survey, &Control::default()).ok()?;
            let coverage = self
                .request
                .cover
                .as_ref()
                .map(|cover| coverage(&survey.kernel, &cover.targets, cover.tolerance));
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
            let screened = self.search.rank(subsets.clone(), Care::Screen);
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
        let survey = Survey::new(self.kernel.select(&finalist.subset))?.serial();
        let (inks, seed) = (finalist.subset.len(), self.search.seed);
        let others = [(0..inks).rev().collect(), (0..inks).map(|ink| (ink + inks / 2) % inks).collect()];
        let mut volumes =
            refined_volumes(&survey, Effort::FULL, Spacing::Perceptual, &others, self.search.control)?;
        volumes.push(finalist.volume);
        let pss = Pss::new(&survey, Pss::PAPER_STEPS, Spacing::Perceptual);
        let mut faces = survey.plain_maxima(Pss::PAPER_SEGMENTS);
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
        let boundary = Refined::new(&Survey::new(kernel.clone())?, control)?.boundary;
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
    Some(format!("another order of the primaries could swap sets {rank} and {}", rank + 1))
}

/// Finds the best sets of a library, explains the winner and tests whether it holds.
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
        screened: scorer.count(Care::Screen),
        space: options.space,
        seconds: 0.0,
        warnings: request.warnings.clone(),
    };
    match optimizer.explain(&mut found, options) {
        Err(error) if error.kind() == ErrorKind::Cancelled => {
            found.warnings.push("there was no time to explain the winner in full".into())
        }
        other => other?,
    }
    found.warnings.extend(order_warning(&found.sets));
    found.seconds = started.elapsed().as_secs_f64();
    Ok(found)
}

impl Optimization {
    /// How the search ended, in words.
    pub(crate) fn stop_text(&self) -> String {
        let screened = crate::text::counted(self.screened, "set");
        match self.stopped {
            Stop::Complete => format!("complete: every possible set was tried ({screened})"),
            Stop::Converged => {
                format!("converged after {screened}: no swap or annealing step improves the best")
            }
            Stop::TimeLimit => {
                format!("stopped at the time limit after {screened}; these are the best so far")
            }
            Stop::Interrupted => format!("interrupted after {screened}; these are the best so far"),
        }
    }

    /// What a chemist might do about the winner's weak points.
    pub(crate) fn advice(&self) -> Vec<String> {
        /// A neutral lighter than this does not look black in any of the spaces.
        const BLACK: f64 = 15.0;
        let mut advice = Vec::new();
        let mut named: Vec<(&str, &str)> = Vec::new();
        for (ink, twin) in self
            .contributions
            .iter()
            .filter_map(|found| Some((found.ink.as_str(), found.strength_for.as_deref()?)))
        {
            if !named.contains(&(twin, ink)) {
                advice.push(format!(
                    "{ink} serves only as strength for {twin}: a stronger {twin} would free its place."
                ));
                named.push((ink, twin));
            }
        }
        if !self.contributions.is_empty() {
            let inks = self.darkest_neutral.as_ref().map(|neutral| {
                (neutral.point[0], neutral.amounts.iter().filter(|&&amount| amount > 5.0).count())
            });
            let has_black = self.sets[0].inks.iter().any(|ink| crate::text::fold(ink).contains("black"));
            advice.extend(match inks {
                None => Some("The set cannot mix a neutral grey.".into()),
                Some((lightness, _)) if lightness > BLACK && !has_black => Some("Its darkest neutral is no black: require a black ink if you need one.".into()),
                Some((_, inks @ 3..)) if !has_black => Some(format!("It has no black, and mixes one from {inks} inks: require a black ink for text and neutrals.")),
                _ => None,
            });
        }
        advice
    }
}
