//! The job: rank the sets, then explain the winner.

use super::allowed::blacks;
use super::criterion::spectral_score;
use super::optimizer::{Optimizer, Ranking};
use super::order_spread::could_swap;
use super::outcome::{Finalist, HalftoneWinner, Optimization, Stop};
use super::request::{OptimizeOptions, Request};
use super::score::Scorer;
use super::search::{Search, Twins};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::model::InkSet;
use crate::study::statistics::percent_over;
use crate::wording::{sentences, warn};
use std::time::Instant;

fn is_tied(best: &Finalist, other: &Finalist) -> bool {
    let [own, theirs] = [best, other]
        .map(|set| set.spectral_rms.map_or(set.mean_volume.unwrap_or(set.volume), spectral_score));
    match best.coverage {
        Some(_) => other.coverage == best.coverage,
        None => percent_over(own, theirs) < best.resolution_percent().max(other.resolution_percent()),
    }
}

/// No set is tied if one ahead of it is not.
fn mark_ties(sets: &mut [Finalist]) {
    let [best, others @ ..] = sets else { return };
    let tied = others.iter().take_while(|other| is_tied(best, other)).count();
    others[..tied].iter_mut().for_each(|other| other.tied = true);
    best.tied = others.iter().any(|other| other.tied);
}

/// The same search for the size of the `first` winner, with the inks as halftones. `None` if it is cut short,
/// or if the user has named a process.
fn halftone_winner(premixed: &Optimizer, first: &Finalist) -> Result<Option<HalftoneWinner>> {
    if !premixed.request.library.is_premixed_by_default() || premixed.search.control.is_cancelled() {
        return Ok(None);
    }
    let mut request = premixed.request.clone();
    (request.sizes, request.prove, request.kept_table) =
        (first.inks.len()..=first.inks.len(), false, Default::default());
    request.library.use_process(request.library.kind_as_printed());
    let space = premixed.search.scorer.as_asked.space;
    let scorer = Scorer::new(&request.library, space, &request.criterion)?;
    let optimizer = Optimizer { request: &request, search: Search { scorer: &scorer, ..premixed.search } };
    let found =
        optimizer.rank(1).sets.into_iter().next().filter(|_| !optimizer.search.control.is_cancelled());
    let Some(found) = found else { return Ok(None) };
    let Some(first) = optimizer.finalist(first.subset.clone()) else { return Ok(None) };
    // The search is a heuristic, and may have missed the first winner.
    let best = if first.rank_against(&found).is_lt() { first.clone() } else { found };
    Ok(Some(HalftoneWinner {
        first_winner_volume: first.volume,
        first_winner_coverage: first.coverage,
        first_winner_spectral_rms: first.spectral_rms,
        loss_percent: 100.0 * (1.0 - first.volume / best.volume),
        best,
    }))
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
    optimize_in_stages(library, options, control, &mut |_| {})
}

/// [`optimize`], which hands the result to `on_ranking` as soon as its sets are ranked. They then stay as
/// they are, and the explanation, which takes longer, is added.
pub fn optimize_in_stages(
    library: &InkSet,
    options: &OptimizeOptions,
    control: &Control,
    on_ranking: &mut dyn FnMut(&Optimization),
) -> Result<Optimization> {
    let started = Instant::now();
    let request = Request::new(library, options)?;
    let scorer = Scorer::new(&request.library, options.space, &request.criterion)?;
    let names = request.library.names();
    let deadline = options.time_limit.and_then(|limit| started.checked_add(limit));
    let control = &control.until(deadline);
    let search = Search {
        scorer: &scorer,
        names: &names,
        required: &request.allowed.required,
        pool: &request.allowed.pool,
        budgets: &request.allowed.budgets,
        twins: &Twins::new(),
        seed: options.seed,
        control,
    };
    let optimizer = Optimizer { request: &request, search };
    // In units of one size's search.
    let of_ranking = 1.0 + 0.4 * (request.sizes.end() - request.sizes.start()) as f64;
    let of_the_rest = if request.library.is_premixed_by_default() { 3.0 } else { 2.0 };
    let ranked_at = of_ranking / (of_ranking + of_the_rest);
    let Ranking { mut sets, sizes, changes, bound, tabled } =
        optimizer.with(&control.part(0.0..ranked_at)).rank(options.top);
    if sets.is_empty() {
        let is_late = request.distinct && optimizer.search.control.is_cancelled();
        let late = || Error::new(ErrorKind::Cancelled, "stopped before any set of distinct inks was found");
        return Err(if is_late { late() } else { request.why_none() });
    }
    mark_ties(&mut sets);
    let finalists = Vec::from_iter(sets.iter().map(|set| set.subset.clone()));
    sets.truncate(options.top);
    let stopped = match control.is_cancelled() {
        true if control.is_interrupted() => Stop::Interrupted,
        true => Stop::TimeLimit,
        false if request.own.is_some() || request.sizes.clone().all(|size| search.tries_every_set(size)) => {
            Stop::Complete
        }
        false => Stop::Converged,
    };
    let mut found = Optimization {
        basis: sets[0].set.basis(),
        has_a_black: blacks(&request.library).iter().any(|ink| sets[0].subset.contains(ink)),
        sets,
        sizes,
        from: changes,
        contributions: Vec::new(),
        stronger_inks: Vec::new(),
        families: Vec::new(),
        distinct: None,
        with_black: None,
        rules: Vec::new(),
        columns: request.allowed.columns.clone(),
        substrates: Vec::new(),
        only_distinct: request.distinct,
        library_volume: None,
        library_percent: None,
        library_hues: Vec::new(),
        ceiling: None,
        darkest_neutral: None,
        robustness: None,
        halftone: None,
        bound,
        stopped,
        candidates: request.candidates().len(),
        screened: scorer.count_screened() + tabled,
        space: options.space,
        seconds: 0.0,
        warnings: sentences(&request.warnings),
        warning_details: request.warnings.clone(),
    };
    let of_others = request
        .criterion
        .other_libraries(&found.sets[0].set)
        .into_iter()
        .flat_map(|set| set.warning_details());
    found.warn(Vec::from_iter(of_others.filter(|warning| !request.warnings.contains(warning))));
    found.warn(found.sets[0].warnings.clone());
    found.warn(found.sets[0].set.tinted_white_warning());
    let unmixable_percent = found.sets[0].unmixable_percent;
    found.warn((unmixable_percent > 0.0).then(|| warn::ranked_without_hollows(unmixable_percent)));
    found.warn(request.library.is_premixed_by_default().then(warn::answer_is_for_premixed_inks));
    found.warn((request.prove && found.bound.is_none()).then(|| optimizer.why_no_bound()));
    found.seconds = started.elapsed().as_secs_f64();
    on_ranking(&found);
    let (winner, quiet) = (found.sets[0].clone(), control.quiet());
    let (explained, halftone) = rayon::join(
        || optimizer.with(&control.part(ranked_at..1.0)).explain(&mut found, &finalists),
        || halftone_winner(&optimizer.with(&quiet), &winner),
    );
    found.halftone = halftone?;
    let lacks_halftone = request.library.is_premixed_by_default() && found.halftone.is_none();
    match explained.and_then(|()| if lacks_halftone { control.check() } else { Ok(()) }) {
        Err(error) if error.kind() == ErrorKind::Cancelled => found.warn([warn::not_explained()]),
        other => other?,
    }
    found.warn(found.sets.first_chunk().is_some_and(could_swap).then(|| warn::order_could_swap(1)));
    found.seconds = started.elapsed().as_secs_f64();
    Ok(found)
}
