//! Tries each variant of each model by cross-validation.

use super::constants::fit_constants;
use super::objective::ChartMisfit;
use super::readings::{FOLDS, Reading};
use super::starts::Start;
use super::unknowns::Unknowns;
use crate::color::{BANDS, Lab, Viewing};
use crate::control::Control;
use crate::error::Result;
use crate::model::mixing::drawdown::IDEAL_BLACK;
use crate::model::{InkSet, Mixer, Model};
use crate::parallel;
use crate::solve::most_probable;
use crate::study::statistics::ErrorSummary;
use crate::wording::{Named, phrases};
use std::sync::atomic::{AtomicUsize, Ordering};

/// A variant with more parameters must cut the error by this share to be chosen, and by this much ΔE00, which
/// is less than any instrument repeats to.
const WORTH_IT: f64 = 0.02;
const LEAST_GAIN: f64 = 0.015;
/// More overprints than these add time, not knowledge.
const OVERPRINTS_AN_UNKNOWN: usize = 20;
const FITTED_OVERPRINTS: std::ops::RangeInclusive<usize> = 400..=1000;

/// How a variant did.
pub(super) struct Trial {
    pub name: &'static str,
    pub model: Model,
    /// How many numbers the model itself has.
    pub parameters: usize,
    /// Whether the paper and the ramps were fitted too.
    pub estimates_spectra: bool,
    /// The fit to all patches.
    pub set: InkSet,
    /// The colour of each reading; for an overprint, by the fit that left it out.
    pub predicted: Vec<Lab>,
    /// Over the overprints.
    pub summary: ErrorSummary,
}

impl Trial {
    /// Whether it is better than a `simpler` one by enough.
    pub fn beats(&self, simpler: &Self) -> bool {
        simpler.summary.mean - self.summary.mean > LEAST_GAIN.max(WORTH_IT * simpler.summary.mean)
    }
}

/// The values of each fold's fit of a variant, then those of its fit to all patches.
struct Folds<'a> {
    unknowns: Unknowns<'a>,
    found: Vec<Vec<f64>>,
}

/// The fold that a fit leaves out; the last fit leaves out none.
fn left_out(index: usize) -> Option<usize> {
    (index < FOLDS).then_some(index)
}

pub(super) struct Fitter<'a> {
    pub start: &'a Start,
    pub readings: &'a [Reading],
    pub viewing: &'a Viewing,
    pub control: &'a Control,
}

impl<'a> Fitter<'a> {
    fn fit(
        &self,
        unknowns: &Unknowns,
        from: Vec<f64>,
        left_out: Option<usize>,
        overprints: usize,
    ) -> Result<Vec<f64>> {
        if from.is_empty() {
            return Ok(from);
        }
        most_probable(
            &ChartMisfit::new(unknowns, self.readings, left_out, overprints, self.viewing),
            from,
            self.control,
        )
    }

    /// The simplest model of a print, on a few hundred patches and with no validation.
    pub fn first_fit(&self) -> Result<InkSet> {
        self.control.report("Estimating spectra", 0.0, "");
        let model = Model::FOR_PRINTS;
        let unknowns = Unknowns::new(self.start, model, &model.definition().variants[0]);
        Ok(unknowns.set(&self.fit(
            &unknowns,
            vec![0.0; unknowns.count()],
            None,
            *FITTED_OVERPRINTS.start(),
        )?))
    }

    /// Each fold goes on from its own fit of the `simpler` variant, so it never sees the patches that judge
    /// it.
    fn fit_folds(
        &self,
        unknowns: Unknowns<'a>,
        simpler: Option<&Folds>,
        on_fit: &(dyn Fn() + Sync),
    ) -> Result<Folds<'a>> {
        let overprints = (OVERPRINTS_AN_UNKNOWN * unknowns.count())
            .clamp(*FITTED_OVERPRINTS.start(), *FITTED_OVERPRINTS.end());
        let fit_of = |index: usize| {
            let from = match simpler {
                Some(simpler) => unknowns.carried_over(&simpler.unknowns, &simpler.found[index]),
                None => vec![0.0; unknowns.count()],
            };
            self.fit(&unknowns, from, left_out(index), overprints).inspect(|_| on_fit())
        };
        Ok(Folds { found: parallel::all(parallel::map_indices(FOLDS + 1, fit_of))?, unknowns })
    }

    /// Predicts each reading by the set of its fold. `None` if there are no overprints.
    fn judge(&self, name: &'static str, parameters: usize, mut sets: Vec<InkSet>) -> Option<Trial> {
        let has_black = self.readings.iter().any(|reading| reading.is_over_black);
        let black = self.start.set.black_ground().map_or(IDEAL_BLACK, |ground| ground.spectrum);
        let on_paper: Vec<Mixer> = sets.iter().map(InkSet::mixer).collect();
        let on_black: Vec<Mixer> =
            sets.iter().filter(|_| has_black).map(|set| set.moved_onto(black).mixer()).collect();
        let predict = |reading: &Reading| {
            let mixers = if reading.is_over_black { &on_black } else { &on_paper };
            self.viewing.lab_of(&mixers[reading.fold.unwrap_or(FOLDS)].reflectance(&reading.amounts))
        };
        let predicted: Vec<Lab> = self.readings.iter().map(predict).collect();
        let overprints = self.readings.iter().zip(&predicted).filter(|(reading, _)| reading.is_overprint());
        let summary = ErrorSummary::of(overprints.map(|(reading, &lab)| reading.lab.delta_e00(lab)))?;
        let set = sets.pop()?;
        Some(Trial {
            name,
            model: set.process.model,
            parameters,
            estimates_spectra: true,
            set,
            predicted,
            summary,
        })
    }

    fn judge_variant(&self, Folds { unknowns, found }: &Folds) -> Option<Trial> {
        let sets = found.iter().map(|values| unknowns.set(values)).collect();
        let trial = self.judge(unknowns.variant.name, unknowns.parameter_count(), sets)?;
        Some(Trial { estimates_spectra: unknowns.estimates_spectra(), ..trial })
    }

    /// K and S are fitted band by band, so they need a spectrum of every patch.
    pub fn can_fit_constants(&self) -> bool {
        self.readings.iter().all(|reading| reading.spectrum.is_some())
    }

    pub fn constants(&self, left_out: Option<usize>) -> Result<InkSet> {
        fit_constants(&self.start.set, self.readings, left_out, self.control)
    }

    /// Each model's simplest variant, those of the others that have no more parameters than there are
    /// overprints, and last K and S. With no overprints there is no trial.
    pub fn try_all(&self) -> Result<Vec<Trial>> {
        let overprints = self.readings.iter().filter(|reading| reading.is_overprint()).count();
        if overprints == 0 {
            return Ok(Vec::new());
        }
        let mut to_try = Vec::new();
        for &model in Model::ALL {
            for (index, variant) in model.definition().variants.iter().enumerate() {
                let unknowns = Unknowns::new(self.start, model, variant);
                if index == 0 || overprints >= unknowns.parameter_count() {
                    to_try.push(unknowns);
                }
            }
        }
        let fits = (to_try.len() + usize::from(self.can_fit_constants())) * (FOLDS + 1);
        let done = AtomicUsize::new(0);
        let report = |trials: &[Trial], more: usize| {
            let best = trials.iter().map(|trial| trial.summary.mean).reduce(f64::min);
            let share = (done.fetch_add(more, Ordering::Relaxed) + more) as f64 / fits as f64;
            self.control.part(0.0..0.95).report(
                "Fitting models",
                share,
                best.map(phrases::best_fit_so_far).unwrap_or_default(),
            );
        };
        let mut trials: Vec<Trial> = Vec::new();
        let mut before: Option<Folds> = None;
        for unknowns in to_try {
            report(&trials, 0);
            let simpler = before.filter(|before| before.unknowns.model == unknowns.model);
            let folds = self.fit_folds(unknowns, simpler.as_ref(), &|| report(&trials, 1))?;
            trials.extend(self.judge_variant(&folds));
            before = Some(folds);
        }
        if self.can_fit_constants() {
            let fit_of = |index: usize| self.constants(left_out(index)).inspect(|_| report(&trials, 1));
            let sets = parallel::all(parallel::map_indices(FOLDS + 1, fit_of))?;
            let parameters = 1 + 2 * BANDS * self.start.set.inks.len();
            trials.extend(self.judge(Model::FOR_CONSTANTS.name(), parameters, sets));
        }
        Ok(trials)
    }
}

/// The simplest of a model's variants that no later one beats by enough.
pub(super) fn best_variant(trials: &[Trial], model: Model) -> Option<&Trial> {
    let own = trials.iter().filter(|trial| trial.model == model);
    own.reduce(|best, next| if next.beats(best) { next } else { best })
}
