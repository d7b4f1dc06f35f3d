//! The refined boundary, checked for hollows.
//!
//! Segment maxima fill in whatever hides behind a fold as seen from the centre. For most sets that
//! is nothing, but a few similar inks make a thin curved shell. Inverting the model at random
//! enclosed colours shows how much of the volume cannot be mixed.

use super::{Boundary, BoundaryFinder, Effort, Frame, Spacing};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, add, best_by, cross, dot, scale, sub};
use crate::model::Goal;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

/// The error of a refined volume, in percent: the tolerance of the converged volumes that it is tested against.
const ACCURACY: f64 = 0.3;
/// The same under a limit on inks per patch, where the gamut is a union with narrow clefts.
const ACCURACY_WITH_MAX_INKS: f64 = 1.5;
/// Below this percentage, misses are the mesh's own facets and chance.
const NOTABLE: f64 = 0.7;

pub(crate) struct Refined {
    pub boundary: Boundary,
    pub volume: f64,
    pub samples: u64,
    /// The share of the volume that no recipe reaches, in percent; 0 unless notable.
    pub unmixable: f64,
    /// In percent.
    pub accuracy: f64,
}

impl Refined {
    /// With the inks in their own order, as every job but `gamut` wants it.
    pub fn new(finder: &BoundaryFinder, control: &Control) -> Result<Self> {
        Self::with(finder, Effort::FULL, Spacing::Perceptual, &finder.ink_order(), control)
    }

    pub fn with(
        finder: &BoundaryFinder,
        effort: Effort,
        spacing: Spacing,
        order: &[usize],
        control: &Control,
    ) -> Result<Self> {
        let refine = |finder: &BoundaryFinder| -> Result<(Boundary, u64)> {
            let maxima = finder.refine_in_order(effort, spacing, order, control)?;
            Ok((Boundary::with_ridges(&maxima, finder)?, maxima.samples))
        };
        let (mut boundary, mut samples) = refine(finder)?;
        let mut unmixable = 0.0;
        if effort.segments >= 64 && unmixable_percent(finder, &boundary, 256) > NOTABLE {
            let (other, more) = refine(&recentred(finder, &boundary, control)?)?;
            samples += more;
            boundary = if other.mesh.volume() < boundary.mesh.volume() { other } else { boundary };
            unmixable = Some(unmixable_percent(finder, &boundary, 3000))
                .filter(|&percent| percent > NOTABLE)
                .unwrap_or(0.0);
        }
        let counted = finder.kernel.limits.count() < finder.kernel.ink_count();
        // A mesh's error falls with the square of its segments.
        let coarseness = (64.0 / effort.segments as f64).powi(2).max(1.0);
        let accuracy = (ACCURACY * coarseness).max(if counted { ACCURACY_WITH_MAX_INKS } else { 0.0 });
        Ok(Self {
            volume: boundary.mesh.volume(),
            boundary,
            samples,
            unmixable,
            accuracy: accuracy + unmixable,
        })
    }
}

/// Colours spread evenly through the volume of a radial mesh.
fn enclosed_points(boundary: &Boundary, count: usize) -> Vec<Point> {
    let centre = boundary.frame.centre;
    let cones: Vec<[Point; 3]> =
        boundary.mesh.faces().map(|face| face.map(|corner| sub(corner, centre))).collect();
    let running: Vec<f64> = cones
        .iter()
        .scan(0.0, |total, &[a, b, c]| {
            *total += dot(a, cross(b, c)).max(0.0);
            Some(*total)
        })
        .collect();
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let point = |index: usize| {
        let share = (index as f64 + 0.5) / count as f64 * running[running.len() - 1];
        let [a, b, c] = cones[running.partition_point(|&total| total < share)];
        add(centre, scale(add(a, add(b, c)), rng.random::<f64>().cbrt() / 3.0))
    };
    (0..count).map(point).collect()
}

fn unmixable_percent(finder: &BoundaryFinder, boundary: &Boundary, trials: usize) -> f64 {
    const REACHED: f64 = 0.03;
    let inverter = finder.kernel.inverter(200 + trials / 4);
    let missed =
        |point: &Point| inverter.nearest(Goal::Distance(*point, boundary.space), 4, REACHED).error > REACHED;
    100.0 * enclosed_points(boundary, trials).into_par_iter().filter(missed).count() as f64 / trials as f64
}

/// Every centre inside gives at least the true volume, so the one that gives least hides least.
fn recentred(finder: &BoundaryFinder, boundary: &Boundary, control: &Control) -> Result<BoundaryFinder> {
    let kernel = &finder.kernel;
    let inverter = kernel.inverter(200);
    let mixable =
        |point: Point| inverter.nearest(Goal::Distance(point, boundary.space), 3, 0.001).error <= 0.001;
    let mut centres: Vec<Point> =
        enclosed_points(boundary, 400).into_iter().filter(|&point| mixable(point)).collect();
    centres.sort_by(|a, b| {
        crate::geometry::length(finder.frame.offset(*a))
            .total_cmp(&crate::geometry::length(finder.frame.offset(*b)))
    });
    centres.truncate(centres.len().div_ceil(3));
    let stride = centres.len().div_ceil(24).max(1);
    let at = |centre: Point| BoundaryFinder { frame: Frame { centre, ..finder.frame }, ..finder.clone() };
    let trials: Vec<BoundaryFinder> =
        centres.into_iter().step_by(stride).chain([finder.frame.centre]).map(at).collect();
    control.check()?;
    let volumes: Vec<f64> = trials.par_iter().map(|trial| trial.clone().serial().draft_volume()).collect();
    Ok(trials[best_by(volumes, |volume| if volume > 0.0 { -volume } else { f64::MIN })].clone())
}
