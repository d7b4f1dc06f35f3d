//! Fits the models to a measured chart, and says how far each can be trusted.

use crate::color::{Conditions, Lab, Viewing};
use crate::control::Control;
use crate::error::Result;
use crate::measurement::{Device, Measurements, gather_inks};
use crate::model::mixing::film::{INTERNAL, SURFACE, TRAPPING};
use crate::model::mixing::{SearchRange, Variant, Varied};
use crate::model::{Basis, InkSet, Mixer, Model, Validation};
use crate::option_name::CALIBRATION;
use crate::parallel;
use crate::remark;
use crate::solve::lbfgs;
use crate::sorting::Sorting;
use crate::study::statistics::{ErrorSummary, Misfit};
use crate::text::Named;
use serde::Serialize;
use std::ops::Range;

const FOLDS: usize = 5;
/// More overprints than this add time, not knowledge, to a fit of a dozen numbers.
const MOST_FITTED: usize = 400;
/// A variant with more parameters must cut the error by this share to be chosen.
const WORTH_IT: f64 = 0.02;

/// A mean ΔE00 above this is worse than on any real print tried.
const POOR: f64 = 6.0;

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

/// A variant of a model, with its search laid out as shares from 0 to 1.
struct Search {
    model: Model,
    variant: &'static Variant,
    /// For each of the variant's parameters, its range and its places among the shares.
    slots: Vec<Slot>,
}

struct Slot {
    varied: &'static Varied,
    range: SearchRange,
    places: Range<usize>,
}

impl Search {
    fn new(model: Model, variant: &'static Variant, ramps: &InkSet) -> Self {
        let mut end = 0;
        let slot = |varied: &'static Varied| {
            let start = end;
            end += if varied.by_ink { ramps.inks.len() } else { 1 };
            Slot { varied, range: (varied.range)(ramps), places: start..end }
        };
        Self { model, variant, slots: variant.varied.iter().map(slot).collect() }
    }

    fn start(&self) -> Vec<f64> {
        self.slots.iter().flat_map(|slot| slot.places.clone().map(|_| slot.range.start)).collect()
    }

    /// Where each ink has its own value, the process gets their mean.
    fn apply(&self, set: &mut InkSet, shares: &[f64]) -> Result<()> {
        set.process.model = self.model;
        for Slot { varied, range, places } in &self.slots {
            let shares = &shares[places.clone()];
            set.process
                .set(varied.parameter, range.most * shares.iter().sum::<f64>() / shares.len() as f64)?;
            if varied.by_ink {
                for (ink, share) in set.inks.iter_mut().zip(shares) {
                    ink.parameters.give(varied.parameter, share * range.most)?;
                }
            }
        }
        Ok(())
    }

    /// How far the inks' own values lie from what they have in common.
    fn scatter(&self, shares: &[f64]) -> f64 {
        let of_slot = |slot: &Slot| {
            let shares = &shares[slot.places.clone()];
            let mean = shares.iter().sum::<f64>() / shares.len() as f64;
            shares.iter().map(|own| (own - mean).powi(2)).sum::<f64>()
        };
        self.slots.iter().map(of_slot).sum()
    }
}

/// How a variant did.
struct Trial {
    search: Search,
    /// The fit to all overprints.
    shares: Vec<f64>,
    /// Each overprint's error in the fit that left it out.
    errors: Vec<f64>,
    summary: ErrorSummary,
}

struct Fitter<'a> {
    ramps: &'a InkSet,
    viewing: &'a Viewing,
    overprints: &'a [Reading],
    control: &'a Control,
}

impl Fitter<'_> {
    fn mixer(&self, search: &Search, shares: &[f64]) -> Result<Mixer> {
        let mut set = self.ramps.clone();
        search.apply(&mut set, shares)?;
        Ok(Mixer::new(&set))
    }

    fn error(&self, mixer: &Mixer, reading: &Reading) -> f64 {
        reading.lab.delta_e00(self.viewing.lab_of(&mixer.reflectance(&reading.amounts)))
    }

    /// Minimises the mean ΔE00, which a misread patch pulls far less than a mean square.
    fn fit(&self, search: &Search, left_out: Option<usize>) -> Result<Vec<f64>> {
        /// Rounds off the corner that a distance has at 0, in ΔE00.
        const SMOOTHING: f64 = 0.1;
        /// With few overprints, this keeps the inks' own values near what they have in common.
        const SCATTER_WEIGHT: f64 = 20.0;
        let training: Vec<&Reading> =
            self.overprints.iter().filter(|reading| Some(reading.fold) != left_out).collect();
        let training: Vec<&Reading> =
            training.iter().step_by(training.len().div_ceil(MOST_FITTED).max(1)).copied().collect();
        let start = search.start();
        if start.is_empty() || training.is_empty() {
            return Ok(start);
        }
        let solids: Vec<Lab> = self.ramps.inks.iter().map(|ink| self.viewing.lab_of(&ink.solid)).collect();
        let cost = |shares: &[f64]| {
            let Ok(mixer) = self.mixer(search, shares) else { return f64::INFINITY };
            let errors: f64 =
                training.iter().map(|reading| self.error(&mixer, reading).hypot(SMOOTHING)).sum();
            // A floor above a solid would stop it from coming back as measured.
            let solid_error = |ink: usize| solids[ink].delta_e00(self.viewing.lab_of(&mixer.solid(ink)));
            let lost: f64 = (0..solids.len()).map(|ink| solid_error(ink).hypot(SMOOTHING)).sum();
            (errors + lost + SCATTER_WEIGHT * search.scatter(shares)) / training.len() as f64
        };
        lbfgs(&cost, &start, self.control)
    }

    /// `None` if there are no overprints.
    fn cross_validate(&self, search: Search) -> Result<Option<Trial>> {
        let left_out: Vec<Option<usize>> = (0..FOLDS).map(Some).chain([None]).collect();
        let mut fits: Vec<Vec<f64>> =
            parallel::all(parallel::map(&left_out, |&fold| self.fit(&search, fold)))?;
        let shares = fits.swap_remove(FOLDS);
        let mixers: Vec<Mixer> =
            fits.iter().map(|shares| self.mixer(&search, shares)).collect::<Result<_>>()?;
        let errors: Vec<f64> =
            self.overprints.iter().map(|reading| self.error(&mixers[reading.fold], reading)).collect();
        Ok(ErrorSummary::of(errors.iter().copied()).map(|summary| Trial { search, shares, errors, summary }))
    }

    /// Each model's simplest variant, and those of the others that the overprints are enough for.
    fn try_all(&self) -> Result<Vec<Trial>> {
        const OVERPRINTS_A_PARAMETER: usize = 3;
        let mut searches = Vec::new();
        for &model in Model::ALL {
            for (index, variant) in model.definition().variants.iter().enumerate() {
                let search = Search::new(model, variant, self.ramps);
                if index == 0 || self.overprints.len() >= OVERPRINTS_A_PARAMETER * search.start().len() {
                    searches.push(search);
                }
            }
        }
        let count = searches.len();
        let mut trials = Vec::new();
        for (index, search) in searches.into_iter().enumerate() {
            self.control.report("Fitting models", index as f64 / count as f64, "");
            trials.extend(self.cross_validate(search)?);
        }
        Ok(trials)
    }
}

/// The simplest of a model's variants that no later one beats by enough.
fn best_variant(trials: &[Trial], model: Model) -> Option<&Trial> {
    let own = trials.iter().filter(|trial| trial.search.model == model);
    own.reduce(
        |best, next| if next.summary.mean < (1.0 - WORTH_IT) * best.summary.mean { next } else { best },
    )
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
    readings.sort_with(|a, b| a.amounts.partial_cmp(&b.amounts).unwrap_or(std::cmp::Ordering::Equal));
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
    let ramps = ramps_of(chart, conditions)?;
    let viewing = Viewing::new(conditions)?;
    let overprints = overprints(chart, &viewing)?;
    let trials = Fitter { ramps: &ramps, viewing: &viewing, overprints: &overprints, control }.try_all()?;
    let best_of_each: Vec<&Trial> =
        Model::ALL.iter().filter_map(|&model| best_variant(&trials, model)).collect();
    let winner = best_of_each.iter().copied().min_by(|a, b| a.summary.mean.total_cmp(&b.summary.mean));

    let mut set = ramps.clone();
    let mut worst = Vec::new();
    if let Some(winner) = winner {
        for trial in &best_of_each {
            trial.search.apply(&mut set, &trial.shares)?;
        }
        set.process.model = winner.search.model;
        set.process.validation = Some(Validation {
            chart: ramps.name.clone(),
            overprints: overprints.len(),
            inks: ramps.names(),
            errors: best_of_each.iter().map(|trial| (trial.search.model, trial.summary.mean)).collect(),
        });
        let misfit = |(reading, &delta_e00): (&Reading, &f64)| {
            let sample = &chart.samples[reading.sample];
            Misfit { name: sample.name.clone(), amounts: sample.amounts.clone(), delta_e00 }
        };
        worst = Misfit::worst(overprints.iter().zip(&winner.errors).map(misfit).collect());
    } else {
        let typical = Search::new(Model::FOR_PRINTS, &Model::FOR_PRINTS.definition().variants[0], &ramps);
        typical.apply(&mut set, &typical.start())?;
    }
    let delta_e00 = winner.map(|winner| winner.summary.mean);
    let mut warnings = set.warnings();
    warnings.extend(chart_warning(&overprints));
    if delta_e00.is_some_and(|error| error > POOR) {
        warnings.push(remark::POOR_FIT.into());
    }
    let model_error = |trial: &Trial| ModelError {
        name: trial.search.variant.name,
        model: trial.search.model,
        parameters: trial.shares.len(),
        delta_e00: trial.summary,
        chosen: winner.is_some_and(|winner| std::ptr::eq(winner, trial)),
    };
    Ok(Fit {
        model: set.process.model,
        delta_e00,
        inks: set.names(),
        overprints: overprints.len(),
        models: trials.iter().map(model_error).collect(),
        surface: set.process.parameters.value(&SURFACE),
        internal: set.process.parameters.value(&INTERNAL),
        trapping: set.inks.iter().map(|ink| set.value_for(ink, &TRAPPING)).collect(),
        worst,
        basis: set.basis(),
        warnings,
        set,
    })
}

fn chart_warning(overprints: &[Reading]) -> Option<String> {
    const ENOUGH_OVERPRINTS: usize = 20;
    let is_of_solids = |reading: &Reading| reading.amounts.iter().all(|amount| amount.fract() == 0.0);
    match overprints.len() {
        0 => Some(remark::NO_OVERPRINTS.into()),
        few @ 1..ENOUGH_OVERPRINTS => Some(remark::few_overprints(few)),
        _ => overprints.iter().all(is_of_solids).then(|| remark::ONLY_SOLID_OVERPRINTS.into()),
    }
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
