//! The centre and axes from which a gamut is divided into segments.

use crate::geometry::{Mesh, Moments, Point, best_by, dot, length, moments, spread_directions, sub};
use crate::model::MAX_SET_INKS;
use crate::model::kernel::{Batch, Kernel, MAX_MOVED};
use crate::model::simd::{LANES, Lanes};
use crate::solve::Cholesky;
use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::ops::Range;
use std::sync::LazyLock;

/// The extremes in these directions outline a gamut well enough for its moments.
static DIRECTIONS: LazyLock<Vec<Point>> = LazyLock::new(|| spread_directions(48));

#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub centre: Point,
    /// Rows of the linear map that is applied to offsets from the centre.
    pub axes: [Point; 3],
}

impl Frame {
    pub fn at(centre: Point) -> Self {
        Self { centre, axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] }
    }

    #[inline]
    pub fn offset(&self, point: Point) -> Point {
        let ([x, y, z], from_centre) = (self.axes, sub(point, self.centre));
        [dot(x, from_centre), dot(y, from_centre), dot(z, from_centre)]
    }

    /// A centre that the inks can mix, near the middle of their gamut, and axes in which the gamut
    /// is about round, so that a flat one gets as many segments on its rim as on its sides.
    /// `None` if the colours lie in a plane.
    pub fn inside(kernel: &Kernel) -> Option<Self> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let middle = Self::amid(sketch(kernel, &mut rng))?;
        Some(Self { centre: mixable_near(kernel, &middle, &mut rng), ..middle })
    }

    /// The same about the centroid of a `cloud` of colours.
    pub fn amid(cloud: Vec<Point>) -> Option<Self> {
        let extremes = DIRECTIONS.iter().map(|&direction| cloud[best_by(&cloud, |&p| dot(p, direction))]);
        let hull = Mesh::hull(extremes.collect()).or_else(|| Mesh::hull(cloud))?;
        let Moments { centroid, covariance } = moments(&hull);
        // The upper factor keeps the lightness axis as the segments' pole.
        let whitening = Cholesky::new(ndarray::arr2(&covariance.inverse()?.transposed().0))?.upper;
        let axes = [0, 1, 2].map(|row| [0, 1, 2].map(|column| whitening[[row, column]]));
        Some(Self { centre: centroid, axes })
    }
}

/// Mixes one vector, whose lanes hold the given steps (0–1, before each ink's exponent) of `inks`.
/// `step` is asked by slot and lane. A lane that is over the ink limit is scaled down to it.
fn mix(
    kernel: &Kernel,
    batch: &mut Batch,
    parent: &[f32],
    inks: &[usize],
    mut step: impl FnMut(usize, usize) -> f32,
) {
    let mut amounts = [Lanes::default(); MAX_MOVED];
    let held: f32 = (0..parent.len()).filter(|ink| !inks.contains(ink)).map(|ink| parent[ink]).sum();
    let room = (kernel.limits.total() as f32 - held).max(1e-9);
    for lane in 0..LANES {
        for (slot, &ink) in inks.iter().enumerate() {
            amounts[slot].0[lane] = step(slot, lane).powi(kernel.exponent(ink));
        }
        let excess = amounts.iter().map(|ink| ink.0[lane]).sum::<f32>() / room;
        for ink in &mut amounts {
            ink.0[lane] /= excess.max(1.0);
        }
    }
    batch.len = 0;
    kernel.push_moved(batch, parent, inks, &amounts);
    kernel.finish(batch);
}

/// As many different inks as the limits allow, up to `most`.
fn random_inks(kernel: &Kernel, most: usize, rng: &mut impl Rng) -> Vec<usize> {
    let count = kernel.ink_count();
    sample(rng, count, count.min(kernel.limits.count()).min(most)).into_vec()
}

/// A few hundred colours from all over the gamut.
fn sketch(kernel: &Kernel, rng: &mut impl Rng) -> Vec<Point> {
    const RANDOM_VECTORS: usize = 8;
    /// Steps are drawn from past both ends and clamped, so that many inks are absent or solid.
    const OVERDRAWN: Range<f32> = -0.3..1.5;
    let paper = vec![0.0; kernel.ink_count()];
    let mut batch = Batch::default();
    let mut cloud = Vec::new();
    let mut keep =
        |batch: &Batch| cloud.extend(batch.samples().map(|(v, lane)| batch.point(v, lane).map(f64::from)));
    // In a whole library, a few partners for each ink outline it as well.
    let is_sketched = |&(i, j): &(usize, usize)| kernel.ink_count() <= MAX_SET_INKS || j - i <= 2;
    for (i, j) in super::pairs::pairs(kernel.ink_count()).filter(is_sketched) {
        // The lanes are a grid of 4 × 4 steps: two bits of a lane's number for each ink.
        mix(kernel, &mut batch, &paper, &[i, j], |slot, lane| (lane >> (2 * slot) & 3) as f32 / 3.0);
        keep(&batch);
    }
    for _ in 0..RANDOM_VECTORS {
        let inks = random_inks(kernel, MAX_MOVED, rng);
        mix(kernel, &mut batch, &paper, &inks, |_, _| rng.random_range(OVERDRAWN).clamp(0.0, 1.0));
        keep(&batch);
    }
    cloud
}

/// A mixable colour.
struct Approach {
    point: Point,
    /// From the frame's centre, in standard deviations of the gamut.
    distance: f64,
}

/// The colour nearest to the frame's centre among recipes that keep a few inks clear of both
/// ends of their range. Such a colour is inside the gamut, not on its boundary.
fn mixable_near(kernel: &Kernel, frame: &Frame, rng: &mut impl Rng) -> Point {
    const TRIES_AN_INK: usize = 2;
    const MOST_INKS: usize = 5;
    /// With a mixable colour this near, the centroid itself is inside.
    const NEAR_ENOUGH: f64 = 0.15;
    let mut best = Approach { point: frame.centre, distance: f64::INFINITY };
    for _ in 0..TRIES_AN_INK * kernel.ink_count().min(MAX_SET_INKS) {
        let inks = random_inks(kernel, MOST_INKS, rng);
        let found = approach_centre(kernel, frame, &inks, rng);
        if found.distance < best.distance {
            best = found;
        }
        if best.distance < NEAR_ENOUGH {
            return frame.centre;
        }
    }
    best.point
}

/// A random search over the steps of `inks`, ever more narrowly about the best so far.
fn approach_centre(kernel: &Kernel, frame: &Frame, inks: &[usize], rng: &mut impl Rng) -> Approach {
    /// How far each step stays from both ends.
    const MARGIN: f32 = 0.2;
    const SPREADS: [f32; 6] = [0.3, 0.2, 0.15, 0.1, 0.06, 0.04];
    let paper = vec![0.0; kernel.ink_count()];
    let mut batch = Batch::default();
    let mut steps = [0.5f32; MAX_MOVED];
    let mut best = Approach { point: frame.centre, distance: f64::INFINITY };
    for spread in SPREADS {
        let mut tried = [steps; LANES];
        mix(kernel, &mut batch, &paper, inks, |slot, lane| {
            tried[lane][slot] = (steps[slot] + rng.random_range(-spread..spread)).clamp(MARGIN, 1.0 - MARGIN);
            tried[lane][slot]
        });
        for (vector, lane) in batch.samples() {
            let point = batch.point(vector, lane).map(f64::from);
            let distance = length(frame.offset(point));
            if distance < best.distance {
                best = Approach { point, distance };
                steps = tried[lane];
            }
        }
    }
    best
}
