//! What is said about a ranking: orders, the winner's inks, the ceiling, and whether the winner holds.

use super::ceiling::Ceiling;
use super::explain::{Contribution, contributions, darkest_neutral, substitute};
use super::optimizer::{Optimizer, Sought};
use super::outcome::{Finalist, Optimization};
use super::request::Request;
use super::robust::{Challenger, Robustness};
use super::strength::families;
use super::subset::Subset;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Mesh, Solid};
use crate::parallel;
use std::sync::Arc;

impl Optimizer<'_> {
    pub(super) fn check_in_time(&self) -> Result<()> {
        if self.search.is_cut_short() { Err(Error::new(ErrorKind::Cancelled, "cut short")) } else { Ok(()) }
    }

    fn explain_winner(&self, finalists: &[Finalist]) -> Result<Vec<Contribution>> {
        let winner = &finalists[0];
        let mut explained = contributions(
            &winner.set,
            &self.search.scorer.drafting_kernel(&winner.subset),
            self.search.control,
        )?;
        let substitutes = parallel::map(&winner.subset, |&ink| substitute(&self.search, finalists, ink));
        for ((contribution, ink), substitute) in explained.iter_mut().zip(&winner.subset).zip(substitutes) {
            contribution.required = self.request.required.contains(ink);
            contribution.substitute = substitute;
        }
        self.check_in_time().map(|()| explained)
    }

    /// `None` for lights: each set of those has its own white, so a part can have more volume than the whole.
    fn find_ceiling(&self, found: &Optimization) -> Result<Option<Ceiling>> {
        if self.request.library.emits() {
            return Ok(None);
        }
        self.check_in_time()?;
        let all_sets = found.sets.iter().chain(found.sizes.iter().map(|step| &step.best));
        let least = all_sets.map(|set| set.volume).fold(0.0, f64::max);
        let candidates = self.request.candidates();
        let ceiling = Ceiling::of(self.kernel.select(&candidates), least, self.search.control)?;
        self.check_in_time().map(|()| Some(ceiling))
    }

    /// The best set of the winner's size in which no ink serves only as strength.
    fn distinct_rival(&self, winner: &Finalist) -> Result<Option<Finalist>> {
        let size = winner.inks.len();
        let request = Request { sizes: size..=size, distinct: true, ..self.request.clone() };
        let optimizer = Optimizer {
            request: &request,
            kernel: self.kernel.clone(),
            search: self.search,
            sought: Sought::DistinctRival,
        };
        let found = optimizer.rank(1).sets.into_iter().next();
        self.check_in_time().map(|()| found)
    }

    fn challenge_winner(&self, found: &Optimization, finalists: &[Subset]) -> Result<Robustness> {
        /// The winner and its closest rivals.
        const MOST_FINALISTS: usize = 5;
        let challenger = Challenger {
            library: &self.request.library,
            search: &self.search,
            space: found.space,
            criterion: &self.request.criterion,
            finalists: &finalists[..finalists.len().min(MOST_FINALISTS)],
            roam: self.request.own.is_none() && !self.request.distinct,
            accuracy_percent: found.sets[0].resolution_percent(),
        };
        let robustness = challenger.run(&self.request.second_illuminant)?;
        self.check_in_time()?;
        Ok(robustness)
    }

    /// Everything beyond the ranking. Its parts run two at a time, and one that is cut short is left out
    /// whole. The `finalists` include those that `found` does not list.
    pub fn explain(&self, found: &mut Optimization, finalists: &[Subset]) -> Result<()> {
        let control = self.search.control;
        self.check_in_time()?;
        control.report("Explaining the winner", 0.0, "");
        let winner = &found.sets[0];
        let (explained, sets) =
            rayon::join(|| self.explain_winner(&found.sets), || self.with_order_spreads(&found.sets));
        let solid = Solid::new(Mesh::clone(&winner.mesh));
        let volume = winner.volume;
        found.darkest_neutral = darkest_neutral(&self.kernel.select(&winner.subset), &solid);
        found.contributions = explained?;
        found.families = families(&found.contributions);
        found.sets = sets?;

        control.report("Finding the ceiling and the best distinct set", 0.25, "");
        let quiet = control.quiet();
        let distinct = || {
            if found.families.is_empty() {
                Ok(None)
            } else {
                self.with(&quiet).distinct_rival(&found.sets[0])
            }
        };
        let (distinct, ceiling) = rayon::join(distinct, || self.find_ceiling(found));
        if let Some(ceiling) = ceiling? {
            found.library_hues = ceiling.hues_beyond(&solid, volume);
            found.library_percent = Some(100.0 * volume / ceiling.volume);
            found.library_volume = Some(ceiling.volume);
            found.ceiling = Some(Arc::new(ceiling));
        }
        found.distinct = distinct?;
        found.robustness = Some(self.with(&control.part(0.85..1.0)).challenge_winner(found, finalists)?);
        Ok(())
    }
}
