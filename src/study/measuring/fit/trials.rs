//! Tries each variant of each model by cross-validation.

use super::objective::Objective;
use super::readings::{FOLDS, Reading};
use super::starts::Start;
use super::unknowns::Unknowns;
use crate::color::{Lab, Viewing};
use crate::control::Control;
use crate::error::Result;
use crate::model::{InkSet, Mixer, Model};
use crate::parallel;
use crate::remark;
use crate::solve::most_probable;
use crate::study::statistics::ErrorSummary;
use crate::text::Named;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A variant with more parameters must cut the error by this share to be chosen, and by this much ΔE00, which
/// is less than any instrument repeats to.
const WORTH_IT: f64 = 0.02;
const LEAST_GAIN: f64 = 0.015;
/// More overprints than these add time, not knowledge.
const OVERPRINTS_AN_UNKNOWN: usize = 20;
const FITTED_OVERPRINTS: std::ops::RangeInclusive<usize> = 400..=1000;

/// How a variant did.
pub(super) struct Trial<'a> {
    pub unknowns: Unknowns<'a>,
    /// The fit to all patches.
    pub set: InkSet,
    /// The colour of each reading; for an overprint, by the fit that left it out.
    pub predicted: Vec<Lab>,
    /// Over the overprints.
    pub summary: ErrorSummary,
    /// The values of each fold's fit, then those of the fit to all patches.
    found: Vec<Vec<f64>>,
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
            &Objective::new(unknowns, self.readings, left_out, overprints, self.viewing),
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
    fn cross_validate(
        &self,
        unknowns: Unknowns<'a>,
        simpler: Option<&Trial>,
        on_fit: &(dyn Fn() + Sync),
    ) -> Result<Option<Trial<'a>>> {
        let overprints = (OVERPRINTS_AN_UNKNOWN * unknowns.count())
            .clamp(*FITTED_OVERPRINTS.start(), *FITTED_OVERPRINTS.end());
        let fit_of = |index: usize| {
            let from = match simpler {
                Some(simpler) => unknowns.carried_over(&simpler.unknowns, &simpler.found[index]),
                None => vec![0.0; unknowns.count()],
            };
            self.fit(&unknowns, from, (index < FOLDS).then_some(index), overprints).inspect(|_| on_fit())
        };
        let found = parallel::all(parallel::map_indices(FOLDS + 1, fit_of))?;
        let mixers: Vec<Mixer> = found.iter().map(|values| Mixer::new(&unknowns.set(values))).collect();
        let predict = |reading: &Reading| {
            self.viewing.lab_of(&mixers[reading.fold.unwrap_or(FOLDS)].reflectance(&reading.amounts))
        };
        let predicted: Vec<Lab> = self.readings.iter().map(predict).collect();
        let overprints = self.readings.iter().zip(&predicted).filter(|(reading, _)| reading.is_overprint());
        let summary = ErrorSummary::of(overprints.map(|(reading, &lab)| reading.lab.delta_e00(lab)));
        Ok(summary.map(|summary| Trial {
            set: unknowns.set(&found[FOLDS]),
            unknowns,
            predicted,
            summary,
            found,
        }))
    }

    /// Each model's simplest variant, and those of the others that have no more parameters than there are
    /// overprints.
    /// With no overprints there is no trial.
    pub fn try_all(&self) -> Result<Vec<Trial<'a>>> {
        let overprints = self.readings.iter().filter(|reading| reading.is_overprint()).count();
        let mut to_try = Vec::new();
        for &model in Model::ALL.iter().filter(|_| overprints > 0) {
            for (index, variant) in model.definition().variants.iter().enumerate() {
                let unknowns = Unknowns::new(self.start, model, variant);
                if index == 0 || overprints >= unknowns.parameter_count() {
                    to_try.push(unknowns);
                }
            }
        }
        let fits = to_try.len() * (FOLDS + 1);
        let done = AtomicUsize::new(0);
        let mut trials: Vec<Trial> = Vec::new();
        for unknowns in to_try {
            let best = trials.iter().map(|trial| trial.summary.mean).reduce(f64::min);
            let note = best.map(remark::best_fit_so_far).unwrap_or_default();
            let report =
                |done: usize| self.control.report("Fitting models", done as f64 / fits as f64, &note);
            report(done.load(Ordering::Relaxed));
            let simpler = trials.last().filter(|trial| trial.unknowns.model == unknowns.model);
            let trial =
                self.cross_validate(unknowns, simpler, &|| report(done.fetch_add(1, Ordering::Relaxed) + 1))?;
            trials.extend(trial);
        }
        Ok(trials)
    }
}

/// The simplest of a model's variants that no later one beats by enough.
pub(super) fn best_variant<'a>(trials: &'a [Trial<'a>], model: Model) -> Option<&'a Trial<'a>> {
    let own = trials.iter().filter(|trial| trial.unknowns.model == model);
    own.reduce(|best, next| {
        let gain = best.summary.mean - next.summary.mean;
        if gain > LEAST_GAIN.max(WORTH_IT * best.summary.mean) { next } else { best }
    })
}
