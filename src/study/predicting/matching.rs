//! Recipes for given colours, and the share of them that a set can print.

use crate::color::{Lab, Space, Spectrum, Viewing, Xyz, tables};
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::measurement::Measurements;
use crate::model::kernel::Kernel;
use crate::model::{Basis, Goal, InkSet, THOROUGH_TRIES};
use crate::option_name::TOLERANCE;
use crate::parallel;
use crate::study::statistics::ErrorSummary;
use serde::Serialize;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The ΔE00 within which a colour counts as matched, unless the user says otherwise.
pub(crate) const DEFAULT_TOLERANCE: f64 = 2.0;
/// The recipes among which the inversion looks for its starts.
const STARTS: usize = 3000;

/// Colours to be printed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Targets {
    /// The boundary of Pointer's gamut of real surface colours, adapted by Bradford to the set's light.
    Pointer,
    /// The 24 patches of the ColorChecker, from their spectra.
    ColorChecker,
    /// The user's own, as spectra or Lab.
    Measured(Box<Measurements>),
}

impl Targets {
    pub(crate) fn colours(&self, viewing: &Viewing) -> Result<Vec<(String, Lab)>> {
        Ok(match self {
            Self::Pointer => tables::pointer(viewing.white)
                .into_iter()
                .map(|(name, xyz)| (name, viewing.lab(xyz)))
                .collect(),
            Self::ColorChecker => tables::colorchecker()
                .into_iter()
                .map(|(name, spectrum)| (name, viewing.lab_of(&spectrum)))
                .collect(),
            Self::Measured(file) => file
                .samples
                .iter()
                .zip(file.colours(viewing)?)
                .map(|(sample, xyz)| (sample.name.clone(), viewing.lab(xyz)))
                .collect(),
        })
    }

    /// That of each colour, where it has one.
    pub(crate) fn spectra(&self) -> Vec<Option<Spectrum>> {
        match self {
            Self::Pointer => vec![None; tables::pointer(Xyz([100.0; 3])).len()],
            Self::ColorChecker => {
                tables::colorchecker().into_iter().map(|(_, spectrum)| Some(spectrum)).collect()
            }
            Self::Measured(file) => file.samples.iter().map(|sample| sample.spectrum).collect(),
        }
    }

    pub(crate) fn warnings(&self, set: &InkSet) -> Vec<String> {
        if let Self::Measured(file) = self { file.warnings_under(&set.conditions) } else { Vec::new() }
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
    /// Percent of each ink.
    pub amounts: Vec<f64>,
    /// The colour that the recipe gives.
    pub lab: Lab,
    /// The difference between the two.
    pub delta_e00: f64,
}

/// What [`match_colours`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Matches {
    /// The share of targets within the tolerance, 0 to 1.
    pub coverage: f64,
    /// In ΔE00.
    pub tolerance: f64,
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
}

pub(crate) fn check_tolerance(tolerance: f64) -> Result<()> {
    ensure!(
        (0.01..=100.0).contains(&tolerance),
        "{TOLERANCE} must be from 0.01 to 100 ΔE00, not {tolerance}"
    );
    Ok(())
}

/// The share of `targets` that some recipe brings within `tolerance`.
pub(crate) fn coverage(kernel: &Kernel, targets: &[Lab], tolerance: f64) -> f64 {
    let inverter = kernel.inverter(STARTS);
    let is_matched =
        |lab: &Lab| inverter.nearest(Goal::DeltaE00(*lab), THOROUGH_TRIES, tolerance).error <= tolerance;
    parallel::map(targets, is_matched).into_iter().filter(|&matched| matched).count() as f64
        / targets.len() as f64
}

/// Finds for each target the nearest recipe within the limits, preferring fewer inks.
/// `tolerance` is the ΔE00 up to which a target counts as covered; 2 is usual.
pub fn match_colours(set: &InkSet, targets: &Targets, tolerance: f64, control: &Control) -> Result<Matches> {
    check_tolerance(tolerance)?;
    let kernel = Kernel::mixing_all(set, Space::Lab)?;
    let inverter = kernel.inverter(STARTS);
    let colours = targets.colours(&kernel.viewing)?;
    let done = AtomicUsize::new(0);
    let solve = |(name, target): &(String, Lab)| {
        control.check()?;
        let found = inverter.simplest(Goal::DeltaE00(*target), tolerance);
        let fraction = done.fetch_add(1, Ordering::Relaxed) as f64 / colours.len() as f64;
        control.report("Matching colours", fraction, "");
        Ok(Recipe {
            name: name.clone(),
            target: *target,
            lab: Lab(kernel.reference_point(&found.amounts)),
            amounts: found.amounts.iter().map(|amount| amount * 100.0).collect(),
            delta_e00: found.error,
        })
    };
    let recipes: Vec<Recipe> = parallel::all(parallel::map(&colours, solve))?;
    let matched = recipes.iter().filter(|recipe| recipe.delta_e00 <= tolerance).count();
    Ok(Matches {
        coverage: matched as f64 / recipes.len() as f64,
        tolerance,
        delta_e00: ErrorSummary::of(recipes.iter().map(|recipe| recipe.delta_e00)),
        inks: set.names(),
        targets: recipes,
        basis: set.basis(),
        warnings: [set.warnings(), targets.warnings(set)].concat(),
    })
}
