//! Recipes for given colours, and the share of them that a set can print.

use super::Targets;
use crate::color::{Conditions, Illuminant, Lab, Space, Spectrum, TwoLights, Viewing};
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::geometry::best_by;
use crate::model::kernel::Kernel;
use crate::model::{Basis, Drifted, Goal, InkSet, Inverter, SpectralMatcher, THOROUGH_TRIES, Wanted, used};
use crate::options::chained;
use crate::parallel;
use crate::study::statistics::ErrorSummary;
use crate::wording::option_name::TOLERANCE;
use crate::wording::{Warning, sentences};
use serde::Serialize;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The ΔE00 within which a colour counts as matched, unless the user says otherwise.
pub(crate) const DEFAULT_TOLERANCE: f64 = 2.0;
/// The recipes among which the inversion looks for its starts.
const STARTS: usize = 3000;

/// What [`match_with`] is asked.
#[derive(Clone, Debug, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct MatchOptions {
    /// The ΔE00 up to which a target counts as covered; 2 by default.
    pub tolerance: f64,
    /// The least percent of an ink that a recipe may have, unless it has none of it; 0 by default. Whatever it is,
    /// no amount is under 0.1 %, or under 0.01 % for a thinned ink.
    pub min_amount: f64,
    /// The light under which each match is tried; A by default, or D50 if A is the first.
    pub second_illuminant: Option<Illuminant>,
}

chained! {
    MatchOptions { tolerance: f64, min_amount: f64 }
    optional { second_illuminant: Illuminant }
}

impl Default for MatchOptions {
    fn default() -> Self {
        Self { tolerance: DEFAULT_TOLERANCE, min_amount: 0.0, second_illuminant: None }
    }
}

/// The recipe for one target.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Recipe {
    /// The target's name.
    pub name: String,
    /// The target's colour.
    pub target: Lab,
    /// How much it counts in the coverage.
    pub weight: f64,
    /// Percent of each ink.
    pub amounts: Vec<f64>,
    /// The colour that the recipe gives.
    pub lab: Lab,
    /// The difference between the two.
    pub delta_e00: f64,
    /// The most that its colour moves, in ΔE00, when each ink is 5 % stronger or weaker.
    pub drift: f64,
    /// If the target is a spectrum: the ΔE00 by which the two part under the second light.
    pub metamerism: Option<f64>,
    /// If the target is only a colour: the ΔE00 by which the recipe's own changes under the second light.
    pub inconstancy: Option<f64>,
}

impl Recipe {
    /// Its metamerism or its inconstancy.
    pub(crate) fn under_second_light(&self) -> Option<f64> {
        self.metamerism.or(self.inconstancy)
    }

    /// What may go wrong with it, in ΔE00. Each ink is one more thing to weigh, and counts as a little too.
    fn unsteadiness(&self) -> f64 {
        const OF_AN_INK: f64 = 0.15;
        self.drift + self.under_second_light().unwrap_or(0.0) + OF_AN_INK * used(&self.amounts).len() as f64
    }
}

/// What [`match_colours`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Matches {
    /// The share of targets within the tolerance, by their weights, 0 to 1.
    pub coverage: f64,
    /// In ΔE00.
    pub tolerance: f64,
    /// The least percent of an ink that was allowed.
    pub min_amount: f64,
    /// The light of the metamerism and the inconstancy.
    pub second_illuminant: Illuminant,
    /// Over all targets.
    pub delta_e00: Option<ErrorSummary>,
    /// The inks, in the order of all amounts.
    pub inks: Vec<String>,
    /// One for each target.
    pub targets: Vec<Recipe>,
    /// What the result rests on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The same as values.
    pub warning_details: Vec<Warning>,
}

pub(crate) fn check_tolerance(tolerance: f64) -> Result<()> {
    ensure!(
        (0.01..=100.0).contains(&tolerance),
        "{TOLERANCE} must be from 0.01 to 100 ΔE00, not {tolerance}"
    );
    Ok(())
}

/// The share of `targets`, by their weights, that some recipe brings within `tolerance`.
pub(crate) fn coverage(kernel: &Kernel, targets: &[(Lab, f64)], tolerance: f64) -> f64 {
    let inverter = kernel.inverter(STARTS);
    let is_matched = |(lab, _): &(Lab, f64)| {
        inverter.nearest(Goal::DeltaE00(*lab), THOROUGH_TRIES, tolerance).error <= tolerance
    };
    weighted_share(
        parallel::map(targets, is_matched).into_iter().zip(targets.iter().map(|(_, weight)| *weight)),
    )
}

pub(crate) fn weighted_share(each: impl Iterator<Item = (bool, f64)>) -> f64 {
    let (counted, whole) = each.fold((0.0, 0.0), |(counted, whole), (counts, weight)| {
        (counted + f64::from(counts) * weight, whole + weight)
    });
    counted / whole
}

struct Matcher<'a> {
    kernel: &'a Kernel,
    inverter: Inverter<'a>,
    drifted: Drifted,
    lights: TwoLights<'a>,
    options: &'a MatchOptions,
    /// Whether any amount is a concentration.
    can_thin: bool,
}

impl Matcher<'_> {
    /// No press prints a mere trace of an ink. A strong ink may be thinned further, where a pale colour needs that.
    fn recipe(&self, name: &str, target: Lab, spectrum: Option<&Spectrum>) -> Recipe {
        /// In percent.
        const TRACE: f64 = 0.1;
        const THINNEST: f64 = 0.01;
        /// In ΔE00.
        const NOTICEABLE: f64 = 0.2;
        let asked = self.options.min_amount;
        let plain = self.steadiest(name, target, spectrum, asked.max(TRACE));
        if !self.can_thin || asked >= TRACE || plain.delta_e00 <= NOTICEABLE.min(self.options.tolerance) {
            return plain;
        }
        let thin = self.steadiest(name, target, spectrum, asked.max(THINNEST));
        let only_it_matches =
            thin.delta_e00 <= self.options.tolerance && plain.delta_e00 > self.options.tolerance;
        if only_it_matches || thin.delta_e00 + NOTICEABLE < plain.delta_e00 { thin } else { plain }
    }

    /// The steadiest of the recipes that match equally.
    fn steadiest(&self, name: &str, target: Lab, spectrum: Option<&Spectrum>, min_amount: f64) -> Recipe {
        let Kernel { mixer, limits, viewing, .. } = self.kernel;
        let tolerance = self.options.tolerance;
        let wanted = Wanted { goal: Goal::DeltaE00(target), tolerance, least: min_amount / 100.0 };
        // The light around them does not change lights.
        let reflects = !viewing.is_of_lights;
        let spectrum = spectrum.filter(|_| reflects);
        // The recipe nearest to the spectrum is the least metameric start.
        let hint =
            spectrum.map(|spectrum| SpectralMatcher { mixer, limits: *limits }.nearest(spectrum).amounts);
        let in_percent = |&amount: &f64| if amount > 0.0 { (amount * 100.0).max(min_amount) } else { 0.0 };
        let mut recipes = Vec::new();
        for found in self.inverter.equal_recipes(wanted, hint) {
            let own = mixer.reflectance(&found.amounts);
            recipes.push(Recipe {
                name: name.into(),
                target,
                weight: 1.0,
                amounts: found.amounts.iter().map(in_percent).collect(),
                lab: viewing.lab_of(&own),
                delta_e00: found.error,
                drift: self.drifted.worst(mixer, &found.amounts, viewing),
                metamerism: spectrum.map(|spectrum| self.lights.metamerism(spectrum, &own)),
                inconstancy: (reflects && spectrum.is_none()).then(|| self.lights.inconstancy(&own)),
            });
        }
        recipes.swap_remove(best_by(&recipes, |recipe| -recipe.unsteadiness()))
    }
}

/// [`match_with`], with this `tolerance`: the ΔE00 up to which a target counts as covered. 2 is usual.
pub fn match_colours(set: &InkSet, targets: &Targets, tolerance: f64, control: &Control) -> Result<Matches> {
    match_with(set, targets, &MatchOptions { tolerance, ..MatchOptions::default() }, control)
}

/// Finds for each target the nearest recipe within the limits. Of those that match equally, it takes one or
/// two inks if they will do, and otherwise the one that moves least with the inks' strengths and with the
/// light.
pub fn match_with(
    set: &InkSet,
    targets: &Targets,
    options: &MatchOptions,
    control: &Control,
) -> Result<Matches> {
    let MatchOptions { tolerance, min_amount, .. } = *options;
    check_tolerance(tolerance)?;
    let kernel = Kernel::mixing_all(set, Space::Lab)?;
    set.limits.check_min_amount(min_amount)?;
    let second_illuminant = set.conditions.second_illuminant(options.second_illuminant.as_ref())?;
    let second =
        Viewing::new(&Conditions { illuminant: second_illuminant.clone(), ..set.conditions.clone() })?;
    let matcher = Matcher {
        kernel: &kernel,
        inverter: kernel.inverter(STARTS),
        drifted: Drifted::new(set, &kernel.mixer),
        lights: TwoLights { first: &kernel.viewing, second },
        options,
        can_thin: !set.has_device_values(),
    };
    let viewing = targets.viewing_for(set)?;
    let colours = targets.colours(&viewing, set.media_white(&viewing))?;
    let (spectra, weights) = (targets.spectra(), targets.weights()?);
    let done = AtomicUsize::new(0);
    let solve = |index: usize| {
        control.check()?;
        let (name, target) = &colours[index];
        let recipe = matcher.recipe(name, *target, spectra[index].as_ref());
        control.report(
            "Matching colours",
            done.fetch_add(1, Ordering::Relaxed) as f64 / colours.len() as f64,
            "",
        );
        Ok(Recipe { weight: weights[index], ..recipe })
    };
    let recipes: Vec<Recipe> = parallel::all(parallel::map_indices(colours.len(), solve))?;
    let warnings = [set.warning_details(), targets.warnings(&set.conditions)].concat();
    Ok(Matches {
        coverage: weighted_share(recipes.iter().map(|recipe| (recipe.delta_e00 <= tolerance, recipe.weight))),
        tolerance,
        min_amount,
        second_illuminant,
        delta_e00: ErrorSummary::of(recipes.iter().map(|recipe| recipe.delta_e00)),
        inks: set.names(),
        targets: recipes,
        basis: set.basis(),
        warnings: sentences(&warnings),
        warning_details: warnings,
    })
}
