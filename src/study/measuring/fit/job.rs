//! The steps of a fit, from a chart to a set.

use super::agreement::{ChartGamut, GamutAgreement};
use super::outcome::{Estimate, Fit, ModelError};
use super::readings::{Reading, readings_of, recipes};
use super::starts::Start;
use super::trials::{Fitter, Trial, best_variant};
use crate::color::{Conditions, Lab, Viewing};
use crate::control::Control;
use crate::error::Result;
use crate::measurement::{ChartInks, Device, Measurements};
use crate::model::mixing::film::{INTERNAL, SURFACE, TRAPPING};
use crate::model::{ChartErrors, InkSet, Limits, Model, Origin, Stated, Support, Validation};
use crate::options::chained;
use crate::study::printing::Chart;
use crate::study::statistics::Misfit;
use crate::wording::option_name::CALIBRATION;
use crate::wording::{Named, Warning, sentences, some_of, warn};

/// A mean ΔE00 above this is worse than on any real print tried.
const POOR: f64 = 6.0;

/// What [`fit_with`] is asked.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FitOptions {
    /// Those of the fitted set, and of the errors. By default the light and observer that a chart without
    /// spectra is for, and else D50 and 2°. A chart without spectra is always fitted under its own.
    pub conditions: Option<Conditions>,
    /// Inks to start from where a solid's spectrum must be estimated, matched by name or else by colour.
    /// The built-in inks serve for the others.
    #[serde(skip)]
    pub solids: Option<InkSet>,
    /// The model to take, whether or not it is the best.
    pub model: Option<Model>,
}

chained! {
    FitOptions {}
    optional { conditions: Conditions, solids: InkSet, model: Model }
}

/// [`fit_with`], under these conditions.
pub fn fit(chart: &Measurements, conditions: &Conditions, control: &Control) -> Result<Fit> {
    fit_with(chart, &FitOptions { conditions: Some(conditions.clone()), ..FitOptions::default() }, control)
}

/// Fits each model to a chart that has ink amounts and spectra or colours, and chooses by five-fold
/// cross-validation. The paper, solids and ramps that it has as spectra are kept, and the others are
/// estimated.
pub fn fit_with(chart: &Measurements, options: &FitOptions, control: &Control) -> Result<Fit> {
    if chart.all_lights().is_some() {
        return Err(chart.refusal("it holds the emission of lights, whose model has nothing to fit"));
    }
    if chart.channels.is_empty() || chart.device == Device::Rgb {
        return Err(
            chart.refusal(format!("it has no ink amounts; print and measure a chart from {CALIBRATION}"))
        );
    }
    let wanted =
        options.conditions.clone().map_or_else(|| chart.own_conditions(Conditions::default()), Ok)?;
    let of_fit = chart.own_conditions(wanted.clone())?;
    let viewing = Viewing::new(&of_fit)?;
    let readings = readings_of(chart, &viewing)?;
    let recipes = recipes(chart, &readings);
    let measured = ChartInks::of(chart)?;
    check_enough(chart, &measured, &recipes)?;

    let name =
        std::path::Path::new(&chart.source).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let colorimetry = chart.uses_stored_colours().then(|| of_fit.colorimetry());
    let mut start = Start::new(name, measured, &readings, options.solids.as_ref(), colorimetry, &viewing)
        .map_err(|error| error.in_file(&chart.source))?;
    start.set.conditions = of_fit;
    start.set.check_mixable().map_err(|error| error.in_file(&chart.source))?;
    if start.estimates_solids() {
        let first = Fitter { start: &start, readings: &readings, viewing: &viewing, control }.first_fit()?;
        start.liken_to(&first, !chart.uses_stored_colours(), &viewing);
    }
    let fitter = Fitter { start: &start, readings: &readings, viewing: &viewing, control };
    let wants_constants = options.model.is_some_and(|model| model.definition().scatters);
    if wants_constants && !fitter.can_fit_constants() {
        return Err(
            chart.refusal("K and S cannot be fitted to colours alone; measure a spectrum of every patch")
        );
    }
    let trials = fitter.try_all()?;
    let best_of_each: Vec<&Trial> =
        Model::ALL.iter().filter_map(|&model| best_variant(&trials, model)).collect();
    let allowed =
        best_of_each.iter().copied().filter(|trial| options.model.is_none_or(|model| model == trial.model));
    // K and S are hundreds of numbers, and no longer give each solid back, so they must earn their place.
    let winner = allowed.reduce(|best, next| {
        let is_better = if next.model.definition().scatters {
            next.beats(best)
        } else {
            next.summary.mean < best.summary.mean
        };
        if is_better { next } else { best }
    });

    let overprints = readings.iter().filter(|reading| reading.is_overprint()).count();
    let support = winner.map(|winner| Support::of(&chart.channels, &recipes, winner.model));
    let has_drawdowns = readings.iter().any(|reading| reading.is_over_black);
    let mut set = match winner {
        Some(winner) => validated_set(winner, &best_of_each, overprints, support.clone()),
        None if has_drawdowns && !start.estimates_solids() => {
            let mut set = start.set.clone();
            set.set_model(Model::FOR_CONSTANTS);
            set
        }
        None if wants_constants => fitter.constants(None)?,
        None => fitter.first_fit()?,
    };
    set.process.model = options.model.unwrap_or(set.process.model);
    set.process.stated = Stated::Yes;
    set.prepare_for_candidates();

    let over_white = chart.by_background().map(|[over_white, _]| over_white);
    let chart_gamut = ChartGamut::new(over_white.as_ref().unwrap_or(chart), &set, control)?;
    let (gamut, patch_gamut) = match winner {
        Some(winner) => {
            let on_paper =
                readings.iter().zip(&winner.predicted).filter(|(reading, _)| !reading.is_over_black);
            let colours: Vec<Lab> = on_paper.map(|(_, &lab)| lab).collect();
            (chart_gamut.against_set(&set)?, chart_gamut.against_colours(&colours)?)
        }
        None => (None, None),
    };
    if let Some(validation) = &mut set.process.validation {
        validation.gamut = gamut.map(|GamutAgreement { volume_error_percent, mismatch_percent, .. }| {
            ChartErrors { model: set.process.model, volume_error_percent, mismatch_percent }
        });
    }
    set.conditions = wanted;
    let delta_e00 = winner.map(|winner| winner.summary.mean);
    let mut warnings = set.warning_details();
    warnings.extend(chart_warning(&readings).into_iter().chain(chart.layer_warning()));
    let is_whole =
        |recipe: &&[f64]| Limits::sums_to_100(recipe) || recipe.iter().all(|&amount| amount == 0.0);
    warnings.extend((overprints > 0 && recipes.iter().all(is_whole)).then(warn::chart_sums_to_100));
    let rare_inks = support.iter().map(|support| &support.rare_inks).find(|rare| !rare.is_empty());
    warnings.extend(rare_inks.map(|names| warn::rare_inks(names)));
    warnings.extend(delta_e00.is_some_and(|error| error > POOR).then(warn::poor_fit));
    if options.solids.is_some() && !start.likenesses.iter().flatten().any(|likeness| likeness.is_supplied) {
        warnings.push(warn::solids_not_used(start.estimates_solids()));
    }
    let model_error = |trial: &Trial| ModelError {
        name: trial.name,
        model: trial.model,
        parameters: trial.parameters,
        delta_e00: trial.summary,
        chosen: winner.is_some_and(|winner| std::ptr::eq(winner, trial)),
    };
    // The film's values are given also where another model won.
    let film = best_variant(&trials, Model::FOR_PRINTS).map_or(&set, |trial| &trial.set);
    Ok(Fit {
        model: set.process.model,
        delta_e00,
        inks: set.names(),
        overprints,
        models: trials.iter().map(model_error).collect(),
        surface: film.process.parameters.value(&SURFACE),
        internal: film.process.parameters.value(&INTERNAL),
        trapping: film.inks.iter().map(|ink| film.value_for(ink, &TRAPPING)).collect(),
        gamut,
        patch_gamut,
        estimates: estimates(&set, &start),
        support,
        worst: winner.map(|winner| worst_patches(chart, &readings, winner)).unwrap_or_default(),
        basis: set.basis(),
        warnings: sentences(&warnings),
        warning_details: warnings,
        set,
    })
}

/// Priors would fill in for any lack of data, so a chart that leaves too much to them is refused.
fn check_enough(chart: &Measurements, measured: &ChartInks, recipes: &[&[f64]]) -> Result<()> {
    let is_unprinted = |&(channel, _): &(usize, &String)| recipes.iter().all(|recipe| recipe[channel] == 0.0);
    let unprinted: Vec<&String> =
        chart.channels.iter().enumerate().filter(is_unprinted).map(|(_, name)| name).collect();
    if !unprinted.is_empty() {
        return Err(chart.refusal(format!(
            "no patch has any {}: for each ink, measure its solid, a few tints and overprints with the \
             others, or delete its column",
            some_of(&unprinted)
        )));
    }
    let lacking = measured.inks.iter().filter(|(_, ink)| ink.is_none()).map(|(name, _)| name.as_str());
    let lacking: Vec<&str> =
        measured.paper.is_none().then_some("the paper").into_iter().chain(lacking).collect();
    let solids = measured.inks.iter().filter(|(_, ink)| ink.is_some()).count();
    let least = solids + Chart::Calibration.least_count((chart.channels.len() - solids).max(1));
    if !lacking.is_empty() && recipes.len() < least {
        return Err(chart.refusal(format!(
            "too few patches to estimate the spectra of {}: it has {} of the {least} different ones needed. \
             Measure the paper, each solid, tints and overprints, as in the chart from {CALIBRATION}. \
             If this is a further sheet, fit it together with the first: name both, or a folder \
             that holds them",
            some_of(&lacking),
            recipes.len()
        )));
    }
    Ok(())
}

/// The winner's set. It takes in another model's parameters and error only if both rest on the same spectra.
fn validated_set(
    winner: &Trial,
    best_of_each: &[&Trial],
    overprints: usize,
    support: Option<Support>,
) -> InkSet {
    let mut set = winner.set.clone();
    let mut errors = Vec::new();
    for &trial in best_of_each {
        if std::ptr::eq(trial, winner) || !(trial.estimates_spectra || winner.estimates_spectra) {
            set.process.parameters.take_in(&trial.set.process.parameters);
            for (ink, fitted) in set.inks.iter_mut().zip(&trial.set.inks) {
                ink.parameters.take_in(&fitted.parameters);
            }
            errors.push((trial.model, trial.summary.mean));
        }
    }
    set.process.validation = Some(Validation {
        chart: set.name.clone(),
        overprints,
        inks: set.names(),
        errors,
        support,
        printing: set.kind_by_readings(),
        gamut: None,
    });
    set
}

fn estimates(set: &InkSet, start: &Start) -> Vec<Estimate> {
    // A solid that follows from K and S started from no other.
    let likenesses = start.likenesses.iter().zip(&set.inks);
    let inks = likenesses.map(|(likeness, ink)| (ink, likeness.as_ref().filter(|_| ink.constants.is_none())));
    inks.filter(|(ink, _)| ink.origin == Origin::Estimated || ink.has_estimated_tints())
        .map(|(ink, likeness)| Estimate {
            ink: ink.name.clone(),
            started_from: likeness.map(|likeness| likeness.name.clone()),
            supplied: likeness.is_some_and(|likeness| likeness.is_supplied),
        })
        .collect()
}

/// Among the overprints, and among the other patches if they were fitted too.
fn worst_patches(chart: &Measurements, readings: &[Reading], winner: &Trial) -> Vec<Misfit> {
    let misfit = |(reading, &predicted): (&Reading, _)| {
        let sample = &chart.samples[reading.sample];
        Misfit {
            name: sample.name.clone() + if reading.is_over_black { " over black" } else { "" },
            amounts: sample.amounts.clone(),
            delta_e00: reading.lab.delta_e00(predicted),
        }
    };
    let was_fitted = |(reading, _): &(&Reading, _)| reading.is_overprint() || winner.estimates_spectra;
    Misfit::worst(readings.iter().zip(&winner.predicted).filter(was_fitted).map(misfit).collect())
}

fn chart_warning(readings: &[Reading]) -> Option<Warning> {
    const ENOUGH_OVERPRINTS: usize = 20;
    let overprints: Vec<&Reading> = readings.iter().filter(|reading| reading.is_overprint()).collect();
    let is_of_solids = |reading: &&Reading| reading.amounts.iter().all(|amount| amount.fract() == 0.0);
    match overprints.len() {
        0 => Some(warn::no_overprints()),
        few @ 1..ENOUGH_OVERPRINTS => Some(warn::few_overprints(few)),
        _ => overprints.iter().all(is_of_solids).then(warn::only_solid_overprints),
    }
}
