//! Hollows: colours that a boundary encloses, but that cannot be mixed.
//!
//! Segment maxima fill in whatever hides behind a fold as seen from the centre. For most sets that
//! is nothing, but a few similar inks make a thin curved shell. Inverting the model at random
//! enclosed colours shows how much of the volume cannot be mixed.

use crate::control::Control;
use crate::error::Result;
use crate::gamut::{Boundary, BoundaryFinder, Frame};
use crate::geometry::{Point, add, best_by, length, scale, sub, triple_product};
use crate::model::{Goal, used};
use crate::parallel;
use crate::sorting::Sorting;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::collections::BTreeMap;

/// The fewest recipes that the inverter keeps to start from.
const STARTS: usize = 200;

/// Colours spread through the volume of a radial mesh, each with the share of it that it stands for, times `count`.
/// With a `crowding` over 1, they lie closer together toward the surface.
fn enclosed_points(boundary: &Boundary, count: usize, crowding: i32) -> Vec<(Point, f64)> {
    let centre = boundary.frame.centre;
    let cones: Vec<[Point; 3]> =
        boundary.mesh.faces().map(|face| face.map(|corner| sub(corner, centre))).collect();
    let mut total = 0.0;
    let mut running = Vec::with_capacity(cones.len());
    for &cone in &cones {
        total += triple_product(cone).max(0.0);
        running.push(total);
    }
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let point = |index: usize| {
        let share = (index as f64 + 0.5) / count as f64 * total;
        let [a, b, c] = cones[running.partition_point(|&so_far| so_far < share)];
        // On the line to the face's centroid; a cone's volume grows with the cube of its height.
        let depth = 1.0 - rng.random::<f64>();
        let height = (1.0 - depth.powi(crowding)).cbrt();
        (add(centre, scale(add(a, add(b, c)), height / 3.0)), f64::from(crowding) * depth.powi(crowding - 1))
    };
    (0..count).map(point).collect()
}

/// The vertices that use three inks or more, by their inks.
fn vertices_by_inks(boundary: &Boundary) -> Vec<Vec<usize>> {
    let mut by_inks: BTreeMap<Vec<usize>, Vec<usize>> = BTreeMap::new();
    for vertex in 0..boundary.mesh.vertices.len() {
        by_inks.entry(used(boundary.amounts(vertex))).or_default().push(vertex);
    }
    by_inks.into_iter().filter(|(inks, _)| inks.len() >= 3).map(|(_, vertices)| vertices).collect()
}

/// The recipes of the vertices nearest to `point`, no two with the same inks.
fn recipes_around(boundary: &Boundary, by_inks: &[Vec<usize>], point: Point) -> Vec<Vec<f64>> {
    const MOST: usize = 12;
    let distance = |&vertex: &usize| length(sub(boundary.mesh.vertices[vertex], point));
    let mut nearest = Vec::from_iter(
        by_inks.iter().map(|vertices| vertices[best_by(vertices, |vertex| -distance(vertex))]),
    );
    nearest.sort_by_number(distance);
    let recipe = |&vertex: &usize| boundary.amounts(vertex).iter().map(|percent| percent / 100.0).collect();
    nearest.iter().take(MOST).map(recipe).collect()
}

/// What inverting the model at enclosed colours has shown.
#[derive(Default)]
pub(super) struct Hollows {
    /// The percentage that no recipe was found for, and its standard error.
    pub percent: f64,
    standard_error: f64,
}

impl Hollows {
    /// Few colours notice a hollow, and then many measure it.
    pub fn of(finder: &BoundaryFinder, boundary: &Boundary) -> Self {
        const TRIALS_TO_NOTICE: usize = 600;
        const TRIALS_TO_MEASURE: usize = 3000;
        const NOTICED_PERCENT: f64 = 0.4;
        // Fins always leave some hollows, so there is nothing to notice.
        if finder.has_creases() {
            return Self::among(finder, boundary, TRIALS_TO_MEASURE);
        }
        let first = Self::among(finder, boundary, TRIALS_TO_NOTICE);
        if first.percent > NOTICED_PERCENT { Self::among(finder, boundary, TRIALS_TO_MEASURE) } else { first }
    }

    fn among(finder: &BoundaryFinder, boundary: &Boundary, trials: usize) -> Self {
        /// A colour counts as mixed within a skin that has this share of the volume, however thin the gamut.
        const SKIN: f64 = 0.002;
        const TRIES: usize = 4;
        const TRIES_BETWEEN_FINS: usize = 16;
        let near = SKIN * boundary.mesh.volume() / boundary.mesh.area();
        // More trials repay more starts.
        let inverter = finder.kernel.inverter(STARTS + trials / 4);
        // The creases between fins are shallow, and small. Among even colours, chance would decide whether any
        // falls in one, and that one would stand for far too much.
        let crowding = if finder.has_creases() { 3 } else { 1 };
        let by_inks = if finder.has_creases() { vertices_by_inks(boundary) } else { Vec::new() };
        let missed = |&(point, weight): &(Point, f64)| {
            let goal = Goal::Distance(point, boundary.space);
            let is_missed = if finder.has_creases() {
                !inverter.reaches(
                    goal,
                    TRIES_BETWEEN_FINS,
                    &|| recipes_around(boundary, &by_inks, point),
                    near,
                )
            } else {
                inverter.nearest(goal, TRIES, near).error > near
            };
            (if is_missed { weight } else { 0.0 }, weight)
        };
        let weights = parallel::map(&enclosed_points(boundary, trials, crowding), missed);
        let whole: f64 = weights.iter().map(|(_, weight)| weight).sum();
        // One colour is always taken as mixable, so that some volume is left.
        let share =
            (weights.iter().map(|(missed, _)| missed).sum::<f64>() / whole).min(1.0 - 1.0 / trials as f64);
        let variance: f64 = weights.iter().map(|(missed, weight)| (missed - share * weight).powi(2)).sum();
        Self { percent: 100.0 * share, standard_error: 100.0 * variance.sqrt() / whole }
    }

    /// By how many percent the mesh's volume may exceed the mixable one.
    pub fn most_excess_percent(&self) -> f64 {
        const STANDARD_ERRORS: f64 = 3.0;
        /// The skin is thin against the mesh, and may not be against what is mixable of it.
        const MARGIN: f64 = 1.35;
        const MOST_PERCENT: f64 = 99.99;
        let percent = (self.percent + STANDARD_ERRORS * self.standard_error).min(MOST_PERCENT);
        MARGIN * 100.0 * percent / (100.0 - percent)
    }
}

/// Mixable colours, spread over the third of them that is nearest to the finder's centre.
fn other_centres(finder: &BoundaryFinder, boundary: &Boundary) -> Vec<Point> {
    const CANDIDATES: usize = 400;
    /// Each costs a draft boundary.
    const MOST_CENTRES: usize = 24;
    /// Strict, since a centre must be truly inside.
    const MIXED: f64 = 0.001;
    const TRIES: usize = 3;
    let inverter = finder.kernel.inverter(STARTS);
    let mut centres =
        Vec::from_iter(enclosed_points(boundary, CANDIDATES, 1).into_iter().map(|(point, _)| point));
    centres.retain(|&point| {
        inverter.nearest(Goal::Distance(point, boundary.space), TRIES, MIXED).error <= MIXED
    });
    let radius = |point: &Point| length(finder.frame.offset(*point));
    centres.sort_by_number(radius);
    centres.truncate(centres.len().div_ceil(3));
    let stride = centres.len().div_ceil(MOST_CENTRES).max(1);
    centres.into_iter().step_by(stride).collect()
}

/// Every centre inside gives at least the true volume, so the one that gives least hides least.
pub(super) fn recentred(
    finder: &BoundaryFinder,
    boundary: &Boundary,
    control: &Control,
) -> Result<BoundaryFinder> {
    let mut centres = other_centres(finder, boundary);
    centres.push(finder.frame.centre);
    control.check()?;
    let about = |centre: Point| BoundaryFinder { frame: Frame { centre, ..finder.frame }, ..finder.clone() };
    let volumes: Vec<f64> = parallel::map(&centres, |&centre| about(centre).serial().draft_volume());
    let least = best_by(volumes, |volume| if volume > 0.0 { -volume } else { f64::MIN });
    Ok(about(centres[least]))
}
