//! Several gamuts at once: what each alone reaches, and which of their differences can be trusted.

use super::measured::{GamutShape, ShapeOptions, Subject, measured};
use crate::color::{Lab, Space, Viewing};
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::gamut::Overlap;
use crate::geometry::{Solid, best_by};
use crate::model::InkSet;
use crate::model::kernel::Kernel;
use crate::parallel;
use crate::study::predicting::{Targets, check_tolerance, coverage, weighted_share};
use crate::wording::{Warning, carries_warnings};
use serde::Serialize;

pub(crate) const MOST_GAMUTS: usize = 8;

/// One of the gamuts that are side by side.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ComparedGamut {
    /// Its name, volume and the like.
    #[serde(flatten)]
    pub shape: GamutShape,
    /// The volume that none of the others has.
    pub only_here: f64,
    /// The hues where most of that lies, by name.
    pub hues: Vec<&'static str>,
    /// The share of the targets that it has within the tolerance, by their weights, if there were any.
    pub coverage: Option<f64>,
    /// The places, from 0, of the others whose volumes are too near to its own to tell which is larger.
    pub too_close_to: Vec<usize>,
}

/// What [`side_by_side`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SideBySide {
    /// In the order given.
    pub gamuts: Vec<ComparedGamut>,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The same as values.
    pub warning_details: Vec<Warning>,
}

carries_warnings!(SideBySide);

/// By how many percent two volumes must differ for the difference to be trusted.
fn least_difference_percent(first: &GamutShape, second: &GamutShape) -> f64 {
    /// Two sets for one press share most of the model's error. What an ink adds was up to this far off FOGRA55's.
    const ON_ONE_PRESS: f64 = 3.0;
    /// That of the hull of measured colours.
    const OF_A_HULL: f64 = 1.0;
    let press_of = |shape: &GamutShape| {
        shape.basis.as_ref().map(|basis| (basis.process, basis.model, basis.model_delta_e00))
    };
    let error_of = |shape: &GamutShape| match &shape.basis {
        Some(_) if press_of(first) == press_of(second) => ON_ONE_PRESS,
        Some(basis) => {
            let [least, most] = basis.against_prints.map_or([0.0; 2], |record| record.volume_error_percent);
            least.abs().max(most.abs()).max(ON_ONE_PRESS)
        }
        None => OF_A_HULL,
    };
    error_of(first).max(error_of(second))
}

/// A set's is that of `match`. Any other gamut has no recipes, so its mesh decides.
fn coverage_of(subject: &Subject, shape: &GamutShape, (targets, tolerance): (&Targets, f64)) -> Result<f64> {
    if let Subject::Inks(set) = subject {
        let set = InkSet { conditions: shape.conditions.clone(), ..InkSet::clone(set) };
        let viewing = targets.viewing_for(&set)?;
        return Ok(coverage(
            &Kernel::mixing_all(&set, Space::Lab)?,
            &targets.weighted(&viewing, set.media_white(&viewing))?,
            tolerance,
        ));
    }
    let viewing = Viewing::new(&shape.conditions)?;
    let is_covered = |lab: Lab| {
        let point = viewing.point(lab.to_xyz(viewing.white), shape.space);
        let nearest = || viewing.lab(viewing.xyz_of_point(shape.solid.nearest(point), shape.space));
        shape.solid.contains(point) || lab.delta_e00(nearest()) <= tolerance
    };
    let vertices = &shape.solid.mesh().vertices;
    let lightest = viewing.xyz_of_point(vertices[best_by(vertices, |vertex| vertex[0])], shape.space);
    Ok(weighted_share(
        targets.weighted(&viewing, lightest)?.into_iter().map(|(lab, weight)| (is_covered(lab), weight)),
    ))
}

impl SideBySide {
    /// Of the `shapes` of these `subjects`.
    pub(crate) fn of(
        subjects: &[&Subject],
        shapes: Vec<GamutShape>,
        targets: Option<(&Targets, f64)>,
    ) -> Result<Self> {
        targets.map_or(Ok(()), |(_, tolerance)| check_tolerance(tolerance))?;
        let solids: Vec<&Solid> = shapes.iter().map(|shape| &*shape.solid).collect();
        let (alone, coverages) = rayon::join(
            || Overlap::each_alone(&solids),
            || {
                parallel::map_indices(shapes.len(), |place| {
                    targets.map(|own| coverage_of(subjects[place], &shapes[place], own)).transpose()
                })
            },
        );
        let mut found = Self { gamuts: Vec::new(), warnings: Vec::new(), warning_details: Vec::new() };
        for (place, ((shape, alone), coverage)) in shapes.iter().zip(alone).zip(coverages).enumerate() {
            /// A smaller share of the volume may be the meshes' own difference.
            const NOTABLE: f64 = 1e-3;
            let is_close = |other: &GamutShape| {
                100.0 * (shape.volume - other.volume).abs()
                    < least_difference_percent(shape, other) * shape.volume.min(other.volume)
            };
            let only_here = alone.only(0);
            found.gamuts.push(ComparedGamut {
                shape: shape.clone(),
                only_here,
                hues: if only_here > NOTABLE * shape.volume { alone.main_hues() } else { Vec::new() },
                coverage: coverage?,
                too_close_to: (0..shapes.len())
                    .filter(|&other| other != place && is_close(&shapes[other]))
                    .collect(),
            });
            found.warn(shape.warning_details.iter().map(|warning| warning.clone().in_file(&shape.name)));
        }
        if let (Some((targets, _)), Some(first)) = (targets, shapes.first()) {
            found.warn(targets.warnings(&first.conditions));
        }
        Ok(found)
    }
}

/// Compares two to eight gamuts. `targets` come with the ΔE00 within which they count as covered.
pub fn side_by_side(
    subjects: &[Subject],
    targets: Option<(&Targets, f64)>,
    options: &ShapeOptions,
    control: &Control,
) -> Result<SideBySide> {
    ensure!(
        (2..=MOST_GAMUTS).contains(&subjects.len()),
        "2 to {MOST_GAMUTS} gamuts can be compared, not {}",
        subjects.len()
    );
    let shapes = parallel::all(parallel::map(subjects, |subject| measured(subject, options, control)))?;
    SideBySide::of(&Vec::from_iter(subjects), shapes, targets)
}
