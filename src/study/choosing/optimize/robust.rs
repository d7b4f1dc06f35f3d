//! Whether the winner holds when the assumptions change.

use super::request::Request;
use super::score::Scorer;
use super::search::Search;
use super::subset::Subset;
use crate::color::{Observer, Space};
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Effort, Resolution};
use crate::geometry::best_by;
use crate::model::kernel::Batch;
use crate::model::{DRIFT, InkSet, Printing, Process};
use crate::parallel;
use crate::study::statistics::percent_over;
use crate::wording::phrases;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::Serialize;

const STRENGTH_TRIALS: u64 = 10;
/// A lead is the difference of two drafts, which may be off by this much.
const DRAFT_NOISE_PERCENT: f64 = 0.1;
/// A new search drafts this many of the sets that it screened.
const DRAFTS: usize = 6;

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
    /// A new search under another model; for a press, on the least favourable real one of its kind; for lights, in another space.
    pub model: Challenge,
}

pub(super) struct Challenger<'a> {
    pub request: &'a Request,
    pub search: &'a Search<'a>,
    pub space: Space,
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
            best: self.request.in_rows(&lead.best).names(),
        }
    }

    fn lead(&self, changed: &InkSet, roam: bool) -> Result<Lead> {
        self.lead_in(self.space, changed, roam)
    }

    fn lead_in(&self, space: Space, changed: &InkSet, roam: bool) -> Result<Lead> {
        let scorer = Scorer::new(changed, space, &self.request.criterion)?;
        let search = Search { scorer: &scorer, ..*self.search };
        let winner = &self.finalists[0];
        let mut rivals = self.finalists.to_vec();
        if roam {
            let screened = search.climb(winner.clone());
            rivals.extend(screened.into_iter().take(DRAFTS).map(|found| found.subset));
        }
        let winner_score = scorer.score(winner, Effort::Draft);
        Ok(match search.rank(rivals, Effort::Draft).into_iter().next() {
            Some(best) => Lead { percent: percent_over(best.score, winner_score), best: best.subset },
            None => Lead { best: winner.clone(), percent: 0.0 },
        })
    }

    /// Each ink's strength as a factor.
    fn drifts(&self, trial: u64) -> Vec<f64> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.search.seed ^ (trial << 32));
        self.request
            .library
            .inks
            .iter()
            .map(|_| if rng.random() { 1.0 + DRIFT } else { 1.0 - DRIFT })
            .collect()
    }

    /// The volume of a finalist in each trial. So small a change leaves about the same recipes on the boundary,
    /// so one draft serves, with its vertices predicted anew.
    fn volumes_in_trials(&self, subset: &Subset, trials: &[InkSet]) -> Result<Vec<f64>> {
        let kernel = self.search.scorer.drafting_kernel(subset);
        let draft =
            BoundaryFinder::new(kernel.clone())?.serial().refine(Resolution::DRAFT, self.search.control)?;
        let (mut mesh, mut recipes) = (draft.mesh().unwrap_or_default(), draft.vertex_amounts());
        let mut batch = Batch::default();
        recipes.chunks_mut(subset.len()).for_each(|recipe| kernel.limits.scale_to_fit(recipe));
        let fill = |vertex: usize, amounts: &mut [f32]| {
            amounts
                .iter_mut()
                .zip(&recipes[vertex * subset.len()..])
                .for_each(|(amount, &own)| *amount = own as f32)
        };
        let volume = |trial: &InkSet| {
            let points = kernel.for_other_inks(&trial.subset(subset)).points_of(
                &mut batch,
                mesh.vertices.len(),
                &fill,
            );
            mesh.vertices = points.into_iter().map(|point| point.map(f64::from)).collect();
            mesh.volume()
        };
        Ok(trials.iter().map(volume).collect())
    }

    /// The trial that is least favourable to the winner among the finalists, with the lead in it.
    fn worst_of(&self, trials: &[InkSet]) -> Result<(usize, Lead)> {
        // How far the winner is ahead counts too, since a new search may yet beat it where that is least.
        let mut leads: Vec<(f64, Lead)> = if self.request.criterion.is_volume() {
            let volumes = parallel::all(parallel::map(self.finalists, |subset| {
                self.volumes_in_trials(subset, trials)
            }))?;
            let lead = |trial: usize| {
                let ahead = |own: &Vec<f64>| percent_over(own[trial], volumes[0][trial]);
                let best = best_by(&volumes, ahead);
                let threat = volumes[1..].iter().map(ahead).fold(f64::MIN, f64::max);
                (threat, Lead { best: self.finalists[best].clone(), percent: ahead(&volumes[best]) })
            };
            (0..trials.len()).map(lead).collect()
        } else {
            let leads = parallel::all(parallel::map(trials, |trial| self.lead(trial, false)))?;
            leads.into_iter().map(|lead| (lead.percent, lead)).collect()
        };
        let worst = best_by(&leads, |(threat, _): &(f64, Lead)| *threat);
        Ok((worst, leads.swap_remove(worst).1))
    }

    fn worst_strength_trial(&self) -> Result<Lead> {
        let varied = |trial: u64| {
            let mut varied = self.request.library.clone();
            varied.inks.iter_mut().zip(self.drifts(trial)).for_each(|(ink, drift)| ink.scale_strength(drift));
            varied
        };
        Ok(self.worst_of(&Vec::from_iter((0..STRENGTH_TRIALS).map(varied)))?.1)
    }

    /// The finalists are tried on every real press of the library's kind, and a new search runs on the one that
    /// suits the winner least. Inks that no press prints get another model.
    fn under_another_process(&self) -> Result<Challenge> {
        let library = &self.request.library;
        let is_textile = library.process.kind == Printing::Textile;
        let kind = if is_textile { Some(Printing::Textile) } else { library.kind_of_press() };
        let Some(kind) = kind.filter(|_| !library.process.model.definition().scatters) else {
            let other = InkSet { process: library.process.rival(), ..library.clone() };
            let Process { model, validation, .. } = &other.process;
            let change = if model.definition().scatters {
                phrases::UNDER_ANOTHER_SURFACE.into()
            } else {
                phrases::under_model(model, !model.definition().parameters.is_empty() && validation.is_none())
            };
            return Ok(self.challenge(change, self.lead(&other, self.roam)?));
        };
        let (charts, presses): (Vec<&str>, Vec<Process>) = Process::presses_of(kind).into_iter().unzip();
        let on_press = |press: Process| {
            let mut printed = library.clone();
            printed.replace_process(press);
            printed
        };
        let trials: Vec<InkSet> = presses.into_iter().map(on_press).collect();
        let (worst, _) = self.worst_of(&trials)?;
        let change = phrases::on_real_presses(charts.len(), kind.kind_name(), charts[worst]);
        Ok(self.challenge(change, self.lead(&trials[worst], self.roam)?))
    }

    /// No illuminant changes lights, and no other model mixes them.
    fn run_for_lights(&self, strength: Challenge) -> Result<Robustness> {
        let mut other = self.request.library.clone();
        other.conditions.observer = match other.conditions.observer {
            Observer::TwoDegree => Observer::TenDegree,
            Observer::TenDegree => Observer::TwoDegree,
        };
        let illuminant =
            self.challenge(phrases::FOR_THE_OTHER_OBSERVER.into(), self.lead(&other, self.roam)?);
        let space = if self.space == Space::Ucs { Space::Jab } else { Space::Ucs };
        let model = self.challenge(
            phrases::in_another_space(space),
            self.lead_in(space, &self.request.library, self.roam)?,
        );
        Ok(Robustness { strength, illuminant, model })
    }

    pub fn run(&self) -> Result<Robustness> {
        let second_illuminant = &self.request.second_illuminant;
        let strength = self.challenge(phrases::under_varied_strengths(DRIFT), self.worst_strength_trial()?);

        if self.request.library.emits() {
            return self.run_for_lights(strength);
        }

        let mut relit = self.request.library.clone();
        relit.conditions.illuminant = second_illuminant.clone();
        let (when_relit, model) =
            rayon::join(|| self.lead(&relit, self.roam), || self.under_another_process());
        let illuminant = self.challenge(phrases::under_illuminant(&second_illuminant.name), when_relit?);
        let model = model?;
        Ok(Robustness { strength, illuminant, model })
    }
}
