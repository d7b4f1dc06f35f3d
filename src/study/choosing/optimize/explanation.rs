//! What is said about a ranking: orders, the winner's inks, the ceiling, and whether the winner holds.

use super::ceiling::Ceiling;
use super::explain::{Contribution, contributions, darkest_neutral, families, substitute};
use super::optimizer::Optimizer;
use super::outcome::{Finalist, Optimization};
use super::robust::{Challenger, Robustness};
use super::search::Search;
use super::strength::StrongerInk;
use super::subset::Subset;
use crate::error::{Error, Result};
use crate::gamut::BoundaryPoint;
use crate::geometry::{Mesh, Solid};
use crate::model::kernel::Kernel;
use crate::parallel;
use std::sync::Arc;

impl Optimizer<'_> {
    fn explain_winner(&self, finalists: &[Finalist]) -> Result<(Vec<Contribution>, Vec<StrongerInk>)> {
        let (winner, Search { scorer, control, .. }) = (&finalists[0], self.search);
        let inks =
            Vec::from_iter(self.request.by_row(&winner.subset).into_iter().map(|place| winner.subset[place]));
        let Kernel { mixer, viewing, .. } = &scorer.as_asked;
        let solids = Vec::from_iter((0..mixer.ink_count()).map(|ink| viewing.lab_of(&mixer.solid(ink))));
        let (given, substitutes) = rayon::join(
            || contributions(&winner.set, &scorer.drafting_kernel(&inks), control),
            || parallel::map(&inks, |&ink| substitute(&self.search, &solids, finalists, ink)),
        );
        let (mut explained, stronger) = given?;
        for ((contribution, ink), substitute) in explained.iter_mut().zip(&inks).zip(substitutes) {
            contribution.required = self.request.allowed.required.contains(ink);
            contribution.substitute = substitute;
        }
        control.check().map(|()| (explained, stronger))
    }

    /// `None` for lights: each set of those has its own white, so a part can have more volume than the whole.
    fn find_ceiling(&self, found: &Optimization) -> Result<Option<Ceiling>> {
        if self.request.library.emits() {
            return Ok(None);
        }
        self.search.control.check()?;
        let all_sets = found.sets.iter().chain(found.sizes.iter().map(|step| &step.best));
        let least = all_sets.map(|set| set.volume).fold(0.0, f64::max);
        let candidates = self.request.candidates();
        let ceiling =
            Ceiling::of(self.search.scorer.as_asked.select(&candidates), least, self.search.control)?;
        self.search.control.check().map(|()| Some(ceiling))
    }

    fn challenge_winner(&self, found: &Optimization, finalists: &[Subset]) -> Result<Robustness> {
        /// The winner and its closest rivals.
        const MOST_FINALISTS: usize = 5;
        let challenger = Challenger {
            request: self.request,
            search: &self.search,
            space: found.space,
            finalists: &finalists[..finalists.len().min(MOST_FINALISTS)],
            roam: self.request.own.is_none() && !self.request.distinct,
            accuracy_percent: found.sets[0].resolution_percent(),
        };
        let robustness = challenger.run()?;
        self.search.control.check()?;
        Ok(robustness)
    }

    /// Everything beyond the ranking. A part that is cut short is left out whole. The `finalists` include those
    /// that `found` does not list.
    pub fn explain(&self, found: &mut Optimization, finalists: &[Subset]) -> Result<()> {
        let (control, quiet) = (self.search.control, self.search.control.quiet());
        control.check()?;
        control.report("Explaining the winner", 0.0, "");
        let winner = found.sets[0].clone();
        let solid = Solid::new(Mesh::clone(&winner.mesh));
        let of_winner = || {
            let (explained, stronger) = self.explain_winner(&found.sets)?;
            control.report("Finding the best distinct set", 0.5, "");
            let has_twins = explained.iter().any(|given| given.strength_for.is_some());
            let distinct =
                if has_twins { self.with(&quiet).distinct(vec![winner.clone()], 1) } else { Vec::new() };
            Ok::<_, Error>((explained, stronger, distinct.into_iter().next()))
        };
        let of_library = || {
            let robustness = self.with(&quiet).challenge_winner(found, finalists);
            (robustness, darkest_neutral(&self.search.scorer.as_asked.select(&winner.subset), &solid))
        };
        let beside = self.with(&quiet);
        let under_other_terms = || {
            (beside.with_black(&winner.subset), beside.rule_costs(&winner), beside.on_each_substrate(&winner))
        };
        let ((explained, (robustness, neutral)), ((with_black, rules, substrates), (ceiling, sets))) =
            rayon::join(
                || rayon::join(of_winner, of_library),
                || {
                    rayon::join(under_other_terms, || {
                        rayon::join(|| self.find_ceiling(found), || self.with_order_spreads(&found.sets))
                    })
                },
            );
        found.darkest_neutral = neutral.map(|BoundaryPoint { point, amounts }| BoundaryPoint {
            point,
            amounts: self.request.by_row(&winner.subset).into_iter().map(|place| amounts[place]).collect(),
        });
        (found.contributions, found.stronger_inks, found.distinct) = explained?;
        found.families = families(&found.contributions);
        found.sets = sets?;
        (found.rules, found.substrates, found.with_black) = (rules?, substrates?, with_black);
        if let Some(ceiling) = ceiling? {
            found.library_hues = ceiling.hues_beyond(&solid, winner.volume);
            found.library_percent = Some(100.0 * winner.volume / ceiling.volume);
            found.library_volume = Some(ceiling.volume);
            found.ceiling = Some(Arc::new(ceiling));
        }
        found.robustness = Some(robustness?);
        control.report("Explaining the winner", 1.0, "");
        Ok(())
    }
}
