//! The winner against the best sets under other terms: with a black, without a rule, or for one substrate alone.

use super::allowed::{Allowed, blacks};
use super::criterion::Criterion;
use super::optimizer::Optimizer;
use super::outcome::Finalist;
use super::request::Request;
use super::search::Search;
use super::subset::{Subset, best_first};
use super::tuning;
use crate::error::Result;
use crate::gamut::Effort;
use crate::model::Rules;
use crate::parallel;
use serde::Serialize;

/// What one of the lab's rules has cost.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RuleCost {
    /// `require`, `exclude`, `where` or `total`.
    pub kind: &'static str,
    /// As it was given. All required inks count as one rule, and so do all excluded ones.
    pub rule: String,
    /// The winner's sum, for a total.
    pub sum: Option<f64>,
    /// The best set without this rule.
    pub best_without: Vec<String>,
    /// By how much the winner's volume falls short of that set's.
    pub cost_percent: f64,
}

/// The winner of a search over several substrates, on one of them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct OnSubstrate {
    /// Its name.
    pub substrate: String,
    /// The winner's volume on it.
    pub volume: f64,
    /// The best set for this substrate alone.
    pub best: Vec<String>,
    /// The volume of that.
    pub best_volume: f64,
    /// By how much the winner falls short of it.
    pub loss_percent: f64,
}

impl Optimizer<'_> {
    /// The best set of the `winner`'s size, by a search from it and from `more` random starts.
    fn best_near(&self, winner: &Subset, more: usize) -> Option<Finalist> {
        let (search, size) = (&self.search, winner.len());
        if self.request.own.is_some() {
            return self.rank(1).sets.into_iter().next();
        }
        let repaired = if search.breach(winner) > 0.0 { search.repairs(winner, None) } else { Vec::new() };
        let first = repaired.first().map_or(winner, |best| &best.subset).clone();
        let screened = match more {
            0 if !search.tries_every_set(size) => search.climb(first),
            _ => search.survey(size, [vec![first], search.random_starts(size, more)].concat()),
        };
        let drafted = search.rank_first(
            &best_first([screened, repaired].concat()),
            tuning::drafts(size) / 2,
            Effort::Draft,
        );
        // A search from the winner alone is meant to be quick, and refines only its best draft. Any other refines
        // several, as a ranking does, since drafts misjudge thin gamuts.
        const RANKED: usize = 5;
        let refined = if more == 0 && !search.tries_every_set(size) { 1 } else { drafted.len() };
        let sets = self.finalists(RANKED.min(refined).max(1), &mut drafted.into_iter().take(refined));
        if self.request.distinct { self.distinct(sets, 1) } else { sets }.into_iter().next()
    }

    fn best_within(&self, allowed: Allowed, winner: &Subset, more: usize) -> Option<Finalist> {
        let request = Request { allowed, sizes: winner.len()..=winner.len(), ..self.request.clone() };
        let Allowed { required, pool, budgets, .. } = &request.allowed;
        Optimizer { request: &request, search: Search { required, pool, budgets, ..self.search } }
            .best_near(winner, more)
    }

    /// `None` if the winner has one, or if the rules leave none.
    pub fn with_black(&self, winner: &Subset) -> Option<Finalist> {
        let Request { library, allowed, .. } = self.request;
        let blacks = blacks(library);
        let is_wanted = !winner.iter().any(|ink| blacks.contains(ink))
            && allowed.pool.iter().any(|ink| blacks.contains(ink));
        is_wanted
            .then(|| self.best_within(allowed.with_one_of(&blacks, library.inks.len()), winner, 0))
            .flatten()
    }

    pub fn rule_costs(&self, winner: &Finalist) -> Result<Vec<RuleCost>> {
        let Request { library, allowed, .. } = self.request;
        let rules = &library.rules;
        let others =
            |list: &[String], gone: &String| list.iter().filter(|rule| *rule != gone).cloned().collect();
        let mut lifted: Vec<(&str, String, Rules)> = vec![
            ("require", rules.require.join(", "), rules.clone().require(Vec::new())),
            ("exclude", rules.exclude.join(", "), rules.clone().exclude(Vec::new())),
        ];
        lifted.retain(|(_, rule, _)| !rule.is_empty());
        lifted.extend(
            rules
                .each
                .iter()
                .map(|rule| ("where", rule.clone(), rules.clone().each(others(&rules.each, rule)))),
        );
        lifted.extend(
            rules
                .total
                .iter()
                .map(|rule| ("total", rule.clone(), rules.clone().total(others(&rules.total, rule)))),
        );
        let cost = |(kind, rule, rest): &(&'static str, String, Rules)| {
            let without = Allowed::by(rest, library)?;
            let starts = tuning::starts(winner.subset.len(), without.pool.len()) / 2;
            let best = self
                .best_within(without, &winner.subset, starts)
                .filter(|best| best.rank_against(winner).is_lt());
            let best = best.as_ref().unwrap_or(winner);
            let total = allowed.totals.iter().find(|(own, _)| *kind == "total" && own == rule);
            self.search.control.check().map(|()| RuleCost {
                kind,
                rule: rule.clone(),
                sum: total.map(|(_, total)| winner.subset.iter().filter_map(|&ink| total.values[ink]).sum()),
                best_without: best.inks.clone(),
                cost_percent: 100.0 * (1.0 - winner.volume / best.volume),
            })
        };
        parallel::all(parallel::map(&lifted, cost))
    }

    pub fn on_each_substrate(&self, winner: &Finalist) -> Result<Vec<OnSubstrate>> {
        let Request { library, criterion, .. } = self.request;
        let libraries = [vec![library.clone()], criterion.other_libraries(library)].concat();
        let size = winner.subset.len();
        let on_one = |place: usize| {
            let mut request = self.request.clone();
            (request.library, request.criterion, request.sizes, request.prove) =
                (libraries[place].clone(), Criterion::Volume, size..=size, false);
            request.kept_table = Default::default();
            let search = Search { scorer: &self.search.scorer.on_each[place], ..self.search };
            let (own, volume) = (
                Optimizer { request: &request, search }.rank(1).sets.into_iter().next(),
                winner.volumes[place],
            );
            let (best, best_volume) = own
                .filter(|own| own.volume > volume)
                .map_or((winner.inks.clone(), volume), |own| (own.inks, own.volume));
            let (substrate, loss_percent) =
                (request.library.substrate.name, 100.0 * (1.0 - volume / best_volume));
            self.search.control.check().map(|()| OnSubstrate {
                substrate,
                volume,
                best,
                best_volume,
                loss_percent,
            })
        };
        parallel::all(parallel::map_indices(self.search.scorer.on_each.len(), on_one))
    }
}
