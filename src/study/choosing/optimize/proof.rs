//! A bound on the refined volume of every set, from a table of what each small group of inks can reach.

use super::criterion::Criterion;
use super::optimizer::Optimizer;
use super::outcome::Finalist;
use super::request::Request;
use super::subset::{Scored, Subset};
use super::tuning::{self, CHEAP_FACES, MOST_FACES, TABLE_SCATTER};
use crate::color::Space;
use crate::control::Control;
use crate::gamut::{BoundaryFinder, Effort, Frame, Refined, faces_of, reach_table};
use crate::model::InkSet;
use crate::parallel;
use crate::solve::{Budget, Offer, Offers, Proof};
use crate::study::statistics::percent_over;
use crate::wording::{Warning, phrases, warn};
use serde::Serialize;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

/// What no set of the library passes: under this model, within these rules, and in recipes of up
/// to `max_inks`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Bound {
    /// No set has a larger refined volume. The error of the table is counted in.
    pub volume: f64,
    /// By how much that is above `winner_volume`.
    pub gap_percent: f64,
    /// The most inks in the recipes that it covers.
    pub max_inks: usize,
    /// Whether the limits allow no other recipes.
    pub covers_all_recipes: bool,
    /// The winner's volume with such recipes.
    pub winner_volume: f64,
    /// How many sets it covers, before any total rules some out.
    pub sets: f64,
    #[serde(skip)]
    pub(crate) has_totals: bool,
    /// Whether it went on until it could get no closer.
    pub is_finished: bool,
}

struct Table {
    library: InkSet,
    space: Space,
    max_inks: usize,
    /// The ink of each item.
    inks: Subset,
    offers: Offers,
}

/// The last table that was made, for further searches of the same library. Clones share it.
#[derive(Clone, Default)]
pub(crate) struct KeptTable(Arc<Mutex<Option<Arc<Table>>>>);

impl std::fmt::Debug for KeptTable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("KeptTable")
    }
}

pub(super) struct Tabled {
    table: Arc<Table>,
    proof: Proof,
}

impl Table {
    fn items(&self, inks: &[usize]) -> Vec<usize> {
        inks.iter().filter_map(|ink| self.inks.binary_search(ink).ok()).collect()
    }
}

impl Tabled {
    /// The table's best set and its neighbours, the best first.
    pub fn ranking(&self) -> Vec<Scored> {
        let subset = |items: &[usize]| items.iter().map(|&item| self.table.inks[item]).collect();
        self.proof
            .ranking
            .iter()
            .map(|choice| Scored { subset: subset(&choice.items), score: choice.value })
            .collect()
    }
}

impl Request {
    /// The most inks that a recipe of the largest size can have.
    pub fn inks_a_recipe(&self) -> usize {
        self.library.limits.count().min(*self.sizes.end())
    }

    fn obstacle_to_a_bound(&self) -> Option<&'static str> {
        let obstacles = [
            (self.library.emits(), phrases::NO_BOUND_FOR_LIGHTS),
            (matches!(self.criterion, Criterion::Volumes(_)), phrases::NO_BOUND_FOR_SUBSTRATES),
            (!self.criterion.is_volume(), phrases::NO_BOUND_FOR_TARGETS),
            (self.library.limits.sum_to_100, phrases::NO_BOUND_FOR_BLENDS),
            (self.library.process.model.definition().scatters, phrases::NO_BOUND_FOR_SCATTERING),
            (self.own.is_some(), phrases::NO_BOUND_FOR_CHANGES),
        ];
        obstacles.into_iter().find_map(|(holds, reason)| holds.then_some(reason))
    }

    /// The inks a recipe of the table that is to be made, if any is.
    pub fn tabled_inks(&self) -> Option<usize> {
        let (inks, most) = (self.candidates().len(), self.inks_a_recipe().min(Offer::MOST_NEEDED));
        let fits = |size: usize, faces: f64| inks <= Offers::MOST_ITEMS && faces_of(inks, size) <= faces;
        match self.prove {
            _ if self.obstacle_to_a_bound().is_some() => None,
            true => (3..=most).rev().find(|&size| fits(size, MOST_FACES)),
            false => fits(most, CHEAP_FACES).then_some(most),
        }
    }
}

impl Optimizer<'_> {
    /// One frame serves the whole library, so that a table of some of its inks agrees with one of all.
    fn table_of(&self, inks: &[usize], max_inks: usize, control: &Control) -> Option<Offers> {
        let frame = Frame::inside(&self.search.scorer.as_asked)?;
        reach_table(&self.search.scorer.rough_kernel(inks, Effort::Draft), frame, max_inks, control).ok()
    }

    /// The best set by the table, which is made unless it was kept. `None` if that is cut short.
    pub fn by_table(&self, max_inks: usize, start: &Subset) -> Option<Tabled> {
        let (Request { library, kept_table, prove, .. }, control) = (self.request, self.search.control);
        let (inks, space) = (self.request.candidates(), self.search.scorer.as_asked.space);
        let kept = || kept_table.0.lock().unwrap_or_else(PoisonError::into_inner);
        let serves = |table: &mut Arc<Table>| {
            (table.space, table.max_inks) == (space, max_inks)
                && table.items(&inks).len() == inks.len()
                && table.library == *library
        };
        let earlier = kept().take().take_if(serves);
        let table = earlier.or_else(|| {
            let offers = self.table_of(&inks, max_inks, &control.part(0.0..0.5))?;
            Some(Arc::new(Table { library: library.clone(), space, max_inks, inks: inks.clone(), offers }))
        })?;
        *kept() = Some(Arc::clone(&table));
        let closing = control.part(0.5..1.0);
        let report = |best: f64, bound: f64, share: f64| {
            closing.report(
                "Closing the gap",
                share,
                phrases::gap_so_far(best, percent_over(bound, best) + 100.0 * TABLE_SCATTER),
            )
        };
        let of_items = |budget: &Budget| Budget {
            costs: table.inks.iter().map(|&ink| budget.costs[ink]).collect(),
            ..*budget
        };
        let budgets = Vec::from_iter(self.search.budgets.iter().map(of_items));
        let branches = tuning::MOST_BRANCHES[usize::from(*prove)];
        let proof = table.offers.prove(
            table.items(start),
            &table.items(self.search.pool),
            &budgets,
            branches,
            control,
            &report,
        );
        Some(Tabled { table, proof })
    }

    /// The table's bound, raised by as much as a refined volume may stand over its tabled one.
    pub fn bound(&self, tabled: &Tabled, finalists: &[Finalist]) -> Option<Bound> {
        let Tabled { table, proof } = tabled;
        let covers_all_recipes = table.max_inks == self.request.inks_a_recipe();
        let within_the_table = |subset: &Subset| {
            let known = finalists.iter().find(|set| covers_all_recipes && set.subset == *subset);
            known.map(|set| set.volume).or_else(|| {
                let mut kernel = self.search.scorer.as_asked.select(subset);
                kernel.limits.max_inks = Some(table.max_inks);
                Some(
                    Refined::new(&BoundaryFinder::new(kernel).ok()?, &Control::default())
                        .ok()?
                        .mixable_volume(),
                )
            })
        };
        let at_hand = finalists.iter().take(if covers_all_recipes { finalists.len() } else { 1 });
        let mut compared = Vec::from_iter(at_hand.map(|set| set.subset.clone()));
        compared.extend(
            tabled
                .ranking()
                .into_iter()
                .take(1)
                .map(|best| best.subset)
                .filter(|best| !compared.contains(best))
                .collect::<Vec<_>>(),
        );
        let volumes = parallel::map(&compared, within_the_table);
        let winner_volume = (*volumes.first()?)?;
        let ratio = |(subset, volume): (&Subset, Option<f64>)| {
            Some(volume? / table.offers.value_of(&table.items(subset)))
        };
        let ratios = Vec::from_iter(compared.iter().zip(volumes).filter_map(ratio));
        let usual = ratios.iter().sum::<f64>() / ratios.len() as f64;
        let volume = proof.bound * ratios.into_iter().fold(usual * (1.0 + TABLE_SCATTER), f64::max);
        Some(Bound {
            volume,
            gap_percent: percent_over(volume, winner_volume),
            max_inks: table.max_inks,
            covers_all_recipes,
            has_totals: !self.request.library.rules.total.is_empty(),
            winner_volume,
            sets: self.search.possible_sets(*self.request.sizes.end()),
            is_finished: proof.is_finished,
        })
    }

    /// For a bound that was asked for and is not there.
    pub fn why_no_bound(&self) -> Warning {
        /// A table of so many inks is timed.
        const SAMPLE: usize = 24;
        let inks = self.request.candidates();
        match (self.request.obstacle_to_a_bound(), self.request.tabled_inks()) {
            (Some(reason), _) => warn::no_bound(reason),
            (None, Some(_)) => warn::no_bound(phrases::NO_BOUND_IN_TIME),
            (None, None) => {
                let started = Instant::now();
                self.table_of(&inks[..SAMPLE], 3, &Control::default());
                let seconds = started.elapsed().as_secs_f64() * faces_of(inks.len(), 3) / faces_of(SAMPLE, 3);
                let most = (0..).take_while(|&count| faces_of(count, 3) <= MOST_FACES).last().unwrap_or(0);
                warn::too_large_to_prove(inks.len(), seconds, most)
            }
        }
    }
}
