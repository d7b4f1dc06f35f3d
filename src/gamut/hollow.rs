//! Hollows: colours that a boundary encloses, but that cannot be mixed.
//!
//! Segment maxima fill in whatever hides behind a fold as seen from the centre. For most sets that
//! is nothing, but a few similar inks make a thin curved shell. Inverting the model at random
//! enclosed colours shows how much of the volume cannot be mixed.

use super::{Boundary, BoundaryFinder, Frame};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, add, best_by, cross, dot, scale, sub};
use crate::model::Goal;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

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

pub(super) fn unmixable_percent(finder: &BoundaryFinder, boundary: &Boundary, trials: usize) -> f64 {
    const REACHED: f64 = 0.03;
    let inverter = finder.kernel.inverter(200 + trials / 4);
    let missed =
        |point: &Point| inverter.nearest(Goal::Distance(*point, boundary.space), 4, REACHED).error > REACHED;
    100.0 * enclosed_points(boundary, trials).into_par_iter().filter(missed).count() as f64 / trials as f64
}

/// Every centre inside gives at least the true volume, so the one that gives least hides least.
pub(super) fn recentred(
    finder: &BoundaryFinder,
    boundary: &Boundary,
    control: &Control,
) -> Result<BoundaryFinder> {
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
