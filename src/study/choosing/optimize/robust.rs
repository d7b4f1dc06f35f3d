//! Whether the winner holds when the assumptions change.

use super::score::{Cover, Precision, Scorer, Subset};
use super::search::Search;
use crate::color::{Illuminant, Space};
use crate::error::Result;
use crate::model::InkSet;
use crate::remark;
use crate::study::statistics::percent_over;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use serde::Serialize;

const STRENGTH_TRIALS: u64 = 10;

/// The winner under one changed assumption.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Challenge {
    /// What was changed, in words.
    pub change: String,
    /// Whether no other set was found to be better by more than the accuracy.
    pub holds: bool,
    /// How far the best set then is ahead of the winner; 0 if it is the winner.
    pub lead_percent: f64,
    /// That set.
    pub best: Vec<String>,
}

/// The winner under each changed assumption.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Robustness {
    /// Each ink 5 % stronger or weaker, at random: the worst of ten trials among the finalists.
    pub strength: Challenge,
    /// A new search under a second illuminant.
    pub illuminant: Challenge,
    /// A new search under the other model.
    pub model: Challenge,
}

pub(super) struct Challenger<'a> {
    pub library: &'a InkSet,
    pub search: &'a Search<'a>,
    pub space: Space,
    pub cover: Option<&'a Cover>,
    /// The winner first.
    pub finalists: &'a [Subset],
    /// Whether other sets than the finalists may be tried.
    pub roam: bool,
    pub accuracy_percent: f64,
}

impl Challenger<'_> {
    fn challenge(&self, change: String, (lead_percent, best): (f64, Subset)) -> Challenge {
        Challenge {
            change,
            holds: lead_percent <= self.accuracy_percent,
            lead_percent,
            best: self.library.subset(&best).names(),
        }
    }

    /// The best set in `changed`, and its lead over the winner.
    fn lead(&self, changed: &InkSet, roam: bool) -> Result<(f64, Subset)> {
        let scorer = Scorer::new(changed, self.space, self.cover)?;
        let search = Search { scorer: &scorer, ..*self.search };
        let winner = &self.finalists[0];
        let mut rivals = self.finalists.to_vec();
        if roam {
            let found = search.swap_by_screening(winner.clone(), |_| {}).0;
            rivals.extend(
                search
                    .draft_best(scorer.scored(Precision::Screen, |_| true), 4, 2 * winner.len())
                    .into_iter()
                    .map(|found| found.0)
                    .chain([found]),
            );
        }
        let own = scorer.score(winner, Precision::Draft);
        Ok(search
            .rank(rivals, Precision::Draft)
            .into_iter()
            .next()
            .map_or((0.0, winner.clone()), |(best, score)| (percent_over(score, own), best)))
    }

    pub fn run(&self, second_illuminant: &Illuminant) -> Result<Robustness> {
        let control = self.search.control;
        control.report("Varying strengths", 0.0, "");
        let trial = |trial: u64| {
            let (mut varied, mut rng) =
                (self.library.clone(), Xoshiro256PlusPlus::seed_from_u64(self.search.seed ^ trial << 32));
            varied.inks.iter_mut().for_each(|ink| {
                ink.strength = (ink.strength * if rng.random() { 1.05 } else { 0.95 }).clamp(0.01, 100.0)
            });
            self.lead(&varied, false)
        };
        let mut trials: Vec<(f64, Subset)> =
            (0..STRENGTH_TRIALS).into_par_iter().map(trial).collect::<Result<_>>()?;
        let strength = self.challenge(
            remark::under_varied_strengths(0.05),
            trials.swap_remove(crate::geometry::best_by(&trials, |trial| trial.0)),
        );

        control.report("Trying another illuminant", 0.3, "");
        let mut relit = self.library.clone();
        relit.conditions.illuminant = second_illuminant.clone();
        let illuminant =
            self.challenge(remark::under_illuminant(&second_illuminant.name), self.lead(&relit, self.roam)?);

        control.report("Trying the other model", 0.6, "");
        let mut other = self.library.clone();
        other.process.model = other.process.model.rival();
        let has_parameters = !other.process.model.definition().parameters.is_empty();
        let lacks_fit = has_parameters && other.process.validation.is_none();
        let model = self
            .challenge(remark::under_model(other.process.model, lacks_fit), self.lead(&other, self.roam)?);
        Ok(Robustness { strength, illuminant, model })
    }
}
