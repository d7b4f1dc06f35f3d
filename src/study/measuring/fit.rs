//! Fits the models to a measured chart, and says how far each can be trusted.

use crate::color::{Conditions, Lab, VISIBLE, Viewing};
use crate::control::Control;
use crate::error::Result;
use crate::measurement::{Device, Measurements, gather_inks};
use crate::model::{Basis, Film, InkSet, Mixer, Model, Validation};
use crate::option_name::CALIBRATION;
use crate::remark;
use crate::solve::lbfgs;
use crate::study::statistics::{ErrorSummary, Misfit};
use rayon::prelude::*;
use serde::Serialize;

const FOLDS: usize = 5;
/// More overprints than this add time, not knowledge, to a fit of a dozen numbers.
const MOST_FITTED: usize = 400;
/// A variant with more parameters must cut the error by this share to be chosen.
const WORTH_IT: f64 = 0.02;

/// A mean ΔE00 above this is worse than on any real print tried.
const POOR: f64 = 6.0;

/// A model with a set of free parameters.
#[derive(Clone, Copy, PartialEq)]
enum Variant {
    SingleConstant,
    Film,
    SharedTrapping,
    OwnTrapping,
}

impl Variant {
    fn title(self) -> &'static str {
        match self {
            Self::SingleConstant => "single-constant",
            Self::Film => "film",
            Self::SharedTrapping => "film, one trapping",
            Self::OwnTrapping => "film, trapping by ink",
        }
    }

    fn parameters(self, inks: usize) -> usize {
        match self {
            Self::SingleConstant => 0,
            Self::Film => 2,
            Self::SharedTrapping => 3,
            Self::OwnTrapping => 2 + inks,
        }
    }
}

/// How one model did.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ModelError {
    /// The model and what was free in it, in words.
    pub name: &'static str,
    /// The model.
    pub model: Model,
    /// How many numbers were fitted.
    pub parameters: usize,
    /// On overprints that were left out of the fit in turn.
    pub delta_e00: ErrorSummary,
    /// Whether it is the one in the fitted set.
    pub chosen: bool,
}

/// What [`fit`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// The model chosen.
    pub model: Model,
    /// Its cross-validated mean error; `None` if the chart has no overprints.
    pub delta_e00: Option<f64>,
    /// The inks, in the order of all amounts.
    pub inks: Vec<String>,
    /// How many patches have more than one ink.
    pub overprints: usize,
    /// Every model tried, the simplest first.
    pub models: Vec<ModelError>,
    /// The film model's surface reflection s.
    pub surface: f64,
    /// The film model's internal reflection k₂.
    pub internal: f64,
    /// The film model's trapping τ, for each ink.
    pub trapping: Vec<f64>,
    /// The patches that fit worst, which are often misreadings.
    pub worst: Vec<Misfit>,
    /// What the result rests on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The fitted, self-contained set.
    #[serde(skip)]
    pub set: InkSet,
}

struct Reading {
    sample: usize,
    /// 0 to 1.
    amounts: Vec<f64>,
    lab: Lab,
    fold: usize,
}

struct Fitter<'a> {
    set: &'a InkSet,
    viewing: &'a Viewing,
    overprints: &'a [Reading],
    /// The surface reflection is sought up to this; the darkest solid sets its scale.
    most_surface: f64,
    control: &'a Control,
}

impl Fitter<'_> {
    /// Parameters run from 0 to 1: surface, internal, then any trapping.
    fn apply(&self, variant: Variant, parameters: &[f64]) -> InkSet {
        let mut set = self.set.clone();
        if let [surface, internal, trapping @ ..] = parameters {
            let mean = Film::MAX_TRAPPING * trapping.iter().fold(0.0, |sum, own| sum + own)
                / trapping.len().max(1) as f64;
            set.process.model = Model::Film;
            set.process.film = Film {
                surface: surface * self.most_surface,
                internal: internal * Film::MAX_INTERNAL,
                trapping: mean,
            };
            if variant == Variant::OwnTrapping {
                set.inks
                    .iter_mut()
                    .zip(trapping)
                    .for_each(|(ink, own)| ink.trapping = Some(own * Film::MAX_TRAPPING));
            }
        }
        set
    }

    fn error(&self, mixer: &Mixer, reading: &Reading) -> f64 {
        reading.lab.delta_e00(self.viewing.lab_of(&mixer.reflectance(&reading.amounts)))
    }

    /// Minimises the mean ΔE00, which a misread patch pulls far less than a mean square.
    fn fit(&self, variant: Variant, start: &[f64], left_out: Option<usize>) -> Result<Vec<f64>> {
        let training: Vec<&Reading> =
            self.overprints.iter().filter(|reading| Some(reading.fold) != left_out).collect();
        let training: Vec<&Reading> =
            training.iter().step_by(training.len().div_ceil(MOST_FITTED).max(1)).copied().collect();
        if start.is_empty() || training.is_empty() {
            return Ok(start.to_vec());
        }
        let solids: Vec<Lab> = self.set.inks.iter().map(|ink| self.viewing.lab_of(&ink.solid)).collect();
        let cost = |parameters: &[f64]| {
            let mixer = Mixer::new(&self.apply(variant, parameters));
            let errors: f64 = training.iter().map(|reading| self.error(&mixer, reading).hypot(0.1)).sum();
            // A floor above a solid would stop it from coming back as measured.
            let lost: f64 = solids
                .iter()
                .enumerate()
                .map(|(ink, lab)| lab.delta_e00(self.viewing.lab_of(&mixer.solid(ink))).hypot(0.1))
                .sum();
            // With few overprints, the inks' trapping stays near what they have in common.
            let mean = parameters[2..].iter().sum::<f64>() / (parameters.len() - 2).max(1) as f64;
            let scatter: f64 = parameters[2..].iter().map(|own| (own - mean).powi(2)).sum();
            (errors + lost + 20.0 * scatter) / training.len() as f64
        };
        lbfgs(&cost, start, self.control)
    }

    /// The fit to all overprints, and each overprint's error in the fit that left it out.
    fn cross_validate(&self, variant: Variant, guess: &[f64]) -> Result<(Vec<f64>, Vec<f64>)> {
        let start: Vec<f64> = (0..variant.parameters(self.set.inks.len())).map(|i| guess[i.min(2)]).collect();
        let left_out: Vec<Option<usize>> = (0..FOLDS).map(Some).chain([None]).collect();
        let mut fits: Vec<Vec<f64>> =
            left_out.into_par_iter().map(|fold| self.fit(variant, &start, fold)).collect::<Result<_>>()?;
        let mixers: Vec<Mixer> =
            fits.iter().map(|parameters| Mixer::new(&self.apply(variant, parameters))).collect();
        Ok((
            fits.swap_remove(FOLDS),
            self.overprints.iter().map(|reading| self.error(&mixers[reading.fold], reading)).collect(),
        ))
    }
}

/// Repeats of a patch share a fold, so that none is predicted from its own twin.
fn overprints(chart: &Measurements, viewing: &Viewing) -> Result<Vec<Reading>> {
    let colours = chart.colours(viewing)?;
    let reading = |sample: usize| Reading {
        sample,
        amounts: chart.samples[sample].amounts.iter().map(|percent| percent / 100.0).collect(),
        lab: viewing.lab(colours[sample]),
        fold: 0,
    };
    let mut readings: Vec<Reading> =
        (0..colours.len()).filter(|&sample| chart.samples[sample].inks_used() > 1).map(reading).collect();
    readings.sort_by(|a, b| a.amounts.partial_cmp(&b.amounts).unwrap_or(std::cmp::Ordering::Equal));
    let mut order: Vec<&mut [Reading]> = readings.chunk_by_mut(|a, b| a.amounts == b.amounts).collect();
    // A regular grid must not fall into regular folds.
    rand::seq::SliceRandom::shuffle(
        &mut order[..],
        &mut <rand_xoshiro::SplitMix64 as rand::SeedableRng>::seed_from_u64(0),
    );
    order
        .into_iter()
        .enumerate()
        .for_each(|(index, repeats)| repeats.iter_mut().for_each(|reading| reading.fold = index % FOLDS));
    Ok(readings)
}

fn ramps_of(chart: &Measurements, conditions: &Conditions) -> Result<InkSet> {
    if chart.channels.is_empty() || chart.device == Device::Rgb {
        return Err(
            chart.refusal(format!("it has no ink amounts; print and measure a chart from {CALIBRATION}"))
        );
    }
    let mut gathered = gather_inks(chart)?;
    let name =
        std::path::Path::new(&chart.source).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let set = gathered.take_plain_substrate().and_then(|substrate| gathered.into_set(name, substrate));
    let set = set.map_err(|error| error.in_file(&chart.source))?.select(&chart.channels)?;
    Ok(InkSet { conditions: conditions.clone(), ..set })
}

/// Takes the substrate and ramps from a chart, fits each model to its overprints, and chooses by
/// five-fold cross-validation. Errors are ΔE00 under `conditions`.
pub fn fit(chart: &Measurements, conditions: &Conditions, control: &Control) -> Result<Fit> {
    let (ramps, viewing) = (ramps_of(chart, conditions)?, Viewing::new(conditions)?);
    let overprints = overprints(chart, &viewing)?;
    let inks = ramps.inks.len();
    let darkest = ramps
        .inks
        .iter()
        .flat_map(|ink| &ink.solid.0[VISIBLE])
        .fold(1.0f64, |low, &value| low.min(value))
        .max(0.0);
    let most_surface = (1.5 * darkest + 0.002).min(Film::MAX_SURFACE);
    let fitter = Fitter { set: &ramps, viewing: &viewing, overprints: &overprints, most_surface, control };
    // Typical of real prints: a floor somewhat under the darkest solid.
    let guess = [(0.7 * darkest / most_surface).min(1.0), 0.4, 0.08];

    let variants = [Variant::SingleConstant, Variant::Film, Variant::SharedTrapping, Variant::OwnTrapping];
    let mut tried: Vec<(Variant, Vec<f64>, Vec<f64>, ErrorSummary)> = Vec::new();
    for (index, variant) in variants.into_iter().enumerate() {
        control.report("Fitting models", index as f64 / variants.len() as f64, "");
        if index < 2 || overprints.len() >= 3 * variant.parameters(inks) {
            let (parameters, errors) = fitter.cross_validate(variant, &guess)?;
            tried.extend(
                ErrorSummary::of(errors.iter().copied())
                    .map(|summary| (variant, parameters, errors, summary)),
            );
        }
    }
    let best_from = |first: usize| {
        (first..tried.len()).reduce(|best, next| {
            if tried[next].3.mean < (1.0 - WORTH_IT) * tried[best].3.mean { next } else { best }
        })
    };
    let mut set = fitter.apply(Variant::Film, &guess[..2]);
    let (mut worst, mut chosen) = (Vec::new(), None);
    if let Some(film) = best_from(1) {
        let winner = if tried[0].3.mean <= tried[film].3.mean { 0 } else { film };
        set = fitter.apply(tried[film].0, &tried[film].1);
        set.process.model = if winner == 0 { Model::SingleConstant } else { Model::Film };
        let (single_constant, film) = (tried[0].3.mean, tried[film].3.mean);
        set.process.validation = Some(Validation {
            chart: ramps.name.clone(),
            overprints: overprints.len(),
            inks: ramps.names(),
            single_constant,
            film,
        });
        let misfit = |(reading, &delta_e00): (&Reading, &f64)| {
            let sample = &chart.samples[reading.sample];
            Misfit { name: sample.name.clone(), amounts: sample.amounts.clone(), delta_e00 }
        };
        worst = Misfit::worst(overprints.iter().zip(&tried[winner].2).map(misfit).collect());
        chosen = Some(winner);
    }
    let mut warnings = set.warnings();
    warnings.extend(match overprints.len() {
        0 => Some(remark::NO_OVERPRINTS.into()),
        few @ 1..20 => Some(remark::few_overprints(few)),
        _ if overprints.iter().all(|reading| reading.amounts.iter().all(|amount| amount.fract() == 0.0)) => {
            Some(remark::ONLY_SOLID_OVERPRINTS.into())
        }
        _ => None,
    });
    if chosen.is_some_and(|winner| tried[winner].3.mean > POOR) {
        warnings.push(remark::POOR_FIT.into());
    }
    let model_error = |(index, &(variant, _, _, delta_e00)): (usize, &(Variant, _, _, _))| ModelError {
        name: variant.title(),
        model: if variant == Variant::SingleConstant { Model::SingleConstant } else { Model::Film },
        parameters: variant.parameters(inks),
        delta_e00,
        chosen: Some(index) == chosen,
    };
    let film = set.process.film;
    Ok(Fit {
        model: set.process.model,
        delta_e00: chosen.map(|winner| tried[winner].3.mean),
        inks: set.names(),
        overprints: overprints.len(),
        models: tried.iter().enumerate().map(model_error).collect(),
        surface: film.surface,
        internal: film.internal,
        trapping: set.inks.iter().map(|ink| ink.trapping.unwrap_or(film.trapping)).collect(),
        worst,
        basis: set.basis(),
        warnings,
        set,
    })
}

impl Fit {
    /// Takes the fitted set back with the user's limits, or with the model that they insist on.
    pub(crate) fn adopt(&mut self, set: InkSet) {
        self.basis = set.basis();
        if self.basis.model != self.model {
            (self.model, self.delta_e00) = (self.basis.model, self.basis.model_delta_e00);
            self.models
                .iter_mut()
                .for_each(|model| model.chosen = Some(model.delta_e00.mean) == self.delta_e00);
            self.worst.clear();
        }
        self.set = set;
    }
}
