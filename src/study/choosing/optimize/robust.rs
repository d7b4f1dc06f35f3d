//! Whether the winner holds when the assumptions change.

use super::criterion::Criterion;
use super::score::Scorer;
use super::search::Search;
use super::subset::Subset;
use crate::color::{Illuminant, Observer, Space};
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Effort, Resolution};
use crate::geometry::best_by;
use crate::model::{DRIFT, InkSet};
use crate::parallel;
use crate::study::statistics::percent_over;
use crate::wording::phrases;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::Serialize;

const STRENGTH_TRIALS: u64 = 10;
/// A lead is the difference of two drafts, which may be off by this much.
const DRAFT_NOISE_PERCENT: f64 = 0.1;
/// A new search drafts at least this many of the sets that it screened.
const FEWEST_DRAFTS: usize = 4;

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
    /// A new search under a second illuminant; for lights, for the other observer.
    pub illuminant: Challenge,
    /// A new search under another model; for halftones, on another press; for lights, in another space.
    pub model: Challenge,
}

pub(super) struct Challenger<'a> {
    pub library: &'a InkSet,
    pub search: &'a Search<'a>,
    pub space: Space,
    pub criterion: &'a Criterion,
    /// The winner first.
    pub finalists: &'a [Subset],
    /// Whether other sets than the finalists may be tried.
    pub roam: bool,
    pub accuracy_percent: f64,
}

/// The best set under a changed assumption, and how far it is ahead of the winner.
struct Lead {
    best: Subset,
    percent: f64,
}

impl Challenger<'_> {
    fn challenge(&self, change: String, lead: Lead) -> Challenge {
        Challenge {
            change,
            holds: lead.percent <= self.accuracy_percent + DRAFT_NOISE_PERCENT,
            lead_percent: lead.percent,
            best: self.library.subset(&lead.best).names(),
        }
    }

    fn lead(&self, changed: &InkSet, roam: bool) -> Result<Lead> {
        self.lead_in(self.space, changed, roam)
    }

    fn lead_in(&self, space: Space, changed: &InkSet, roam: bool) -> Result<Lead> {
        let scorer = Scorer::new(changed, space, self.criterion)?;
        let search = Search { scorer: &scorer, ..*self.search };
        let winner = &self.finalists[0];
        let mut rivals = self.finalists.to_vec();
        if roam {
            let swapped = search.swap_by_screening(winner.clone(), |_| {});
            let screened = scorer.ranked_so_far(Effort::Screen, |_| true);
            let drafted = search.draft_best(&screened, FEWEST_DRAFTS, 2 * winner.len());
            rivals.extend(drafted.into_iter().map(|found| found.subset));
            rivals.push(swapped.subset);
        }
        let winner_score = scorer.score(winner, Effort::Draft);
        Ok(match search.best(rivals, Effort::Draft) {
            Some(best) => Lead { percent: percent_over(best.score, winner_score), best: best.subset },
            None => Lead { best: winner.clone(), percent: 0.0 },
        })
    }

    /// Each ink's strength as a factor.
    fn drifts(&self, trial: u64) -> Vec<f64> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.search.seed ^ (trial << 32));
        self.library.inks.iter().map(|_| if rng.random() { 1.0 + DRIFT } else { 1.0 - DRIFT }).collect()
    }

    /// The volume of a finalist in each trial. So small a change leaves the same recipes on the boundary, so
    /// one draft serves, with its vertices predicted anew.
    fn volumes_in_trials(&self, subset: &Subset, trials: &[Vec<f64>]) -> Result<Vec<f64>> {
        let kernel = self.search.scorer.drafting_kernel(subset);
        let draft =
            BoundaryFinder::new(kernel.clone())?.serial().refine(Resolution::DRAFT, self.search.control)?;
        let (mut mesh, recipes) = (draft.mesh().unwrap_or_default(), draft.vertex_amounts());
        let volume = |drifts: &Vec<f64>| {
            let mut varied = self.library.subset(subset);
            varied.inks.iter_mut().zip(subset).for_each(|(own, &ink)| own.scale_strength(drifts[ink]));
            let kernel = kernel.for_other_inks(&varied);
            mesh.vertices =
                recipes.chunks(subset.len()).map(|recipe| kernel.reference_point(recipe)).collect();
            mesh.volume()
        };
        Ok(trials.iter().map(volume).collect())
    }

    fn worst_strength_trial(&self) -> Result<Lead> {
        let trials = Vec::from_iter((0..STRENGTH_TRIALS).map(|trial| self.drifts(trial)));
        let mut leads = if self.criterion.is_volume() {
            let volumes = parallel::all(parallel::map(self.finalists, |subset| {
                self.volumes_in_trials(subset, &trials)
            }))?;
            let lead = |trial: usize| {
                let best = best_by(&volumes, |own| own[trial]);
                Lead {
                    best: self.finalists[best].clone(),
                    percent: percent_over(volumes[best][trial], volumes[0][trial]),
                }
            };
            (0..trials.len()).map(lead).collect()
        } else {
            parallel::all(parallel::map(&trials, |drifts| {
                let mut varied = self.library.clone();
                varied.inks.iter_mut().zip(drifts).for_each(|(ink, &drift)| ink.scale_strength(drift));
                self.lead(&varied, false)
            }))?
        };
        Ok(leads.swap_remove(best_by(&leads, |lead: &Lead| lead.percent)))
    }

    /// No illuminant changes lights, and no other model mixes them.
    fn run_for_lights(&self, strength: Challenge) -> Result<Robustness> {
        let mut other = self.library.clone();
        other.conditions.observer = match other.conditions.observer {
            Observer::TwoDegree => Observer::TenDegree,
            Observer::TenDegree => Observer::TwoDegree,
        };
        let illuminant =
            self.challenge(phrases::FOR_THE_OTHER_OBSERVER.into(), self.lead(&other, self.roam)?);
        let space = if self.space == Space::Ucs { Space::Jab } else { Space::Ucs };
        let model =
            self.challenge(phrases::in_another_space(space), self.lead_in(space, self.library, self.roam)?);
        Ok(Robustness { strength, illuminant, model })
    }

    pub fn run(&self, second_illuminant: &Illuminant) -> Result<Robustness> {
        let control = self.search.control;
        control.report("Varying strengths", 0.0, "");
        let strength = self.challenge(phrases::under_varied_strengths(DRIFT), self.worst_strength_trial()?);

        if self.library.emits() {
            return self.run_for_lights(strength);
        }

        control.report("Trying another illuminant and model", 0.2, "");
        let mut relit = self.library.clone();
        relit.conditions.illuminant = second_illuminant.clone();
        let mut other = self.library.clone();
        let rival = other.process.rival();
        let change = if rival.model.definition().scatters {
            other.process = rival;
            phrases::UNDER_ANOTHER_SURFACE.into()
        } else if rival.is_halftone {
            other.replace_process(rival);
            phrases::UNDER_ANOTHER_PRESS.into()
        } else {
            let lacks_fit = !rival.model.definition().parameters.is_empty() && rival.validation.is_none();
            other.process = rival;
            phrases::under_model(other.process.model, lacks_fit)
        };
        let (when_relit, under_other) =
            rayon::join(|| self.lead(&relit, self.roam), || self.lead(&other, self.roam));
        let illuminant = self.challenge(phrases::under_illuminant(&second_illuminant.name), when_relit?);
        let model = self.challenge(change, under_other?);
        Ok(Robustness { strength, illuminant, model })
    }
}
