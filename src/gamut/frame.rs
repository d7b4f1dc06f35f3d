//! The centre and axes from which a gamut is divided into segments.

use crate::geometry::{Mesh, Point, best_by, distance, dot, moments, spread_directions, sub};
use crate::model::kernel::{Batch, Kernel, MAX_MOVED};
use crate::model::simd::{LANES, Lanes};
use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::sync::LazyLock;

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

    pub fn offset(&self, point: Point) -> Point {
        self.axes.map(|axis| dot(axis, sub(point, self.centre)))
    }

    /// A centre that the inks can mix, near the middle of their gamut, and axes in which the gamut
    /// is about round, so that a flat one gets as many segments on its rim as on its sides.
    /// `None` if the colours lie in a plane.
    pub fn inside(kernel: &Kernel) -> Option<Self> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let cloud = sketch(kernel, &mut rng);
        let extremes = DIRECTIONS.iter().map(|&direction| cloud[best_by(&cloud, |&p| dot(p, direction))]);
        let (centroid, covariance) = moments(&Mesh::hull(extremes.collect()).or_else(|| Mesh::hull(cloud))?);
        // The upper factor keeps the lightness axis as the segments' pole.
        let whitening = covariance.try_inverse()?.cholesky()?.l().transpose();
        let axes = [0, 1, 2].map(|row| whitening.row(row).transpose().into());
        let middle = Self { centre: centroid, axes };
        Some(Self { centre: mixable_near(kernel, &middle, &mut rng), axes })
    }
}

/// Runs one vector, whose lanes hold the given steps (0–1, before each ink's exponent) of `inks`.
fn run(
    kernel: &Kernel,
    batch: &mut Batch,
    parent: &[f32],
    inks: &[usize],
    mut step: impl FnMut(usize, usize) -> f32,
) {
    let mut amounts = [Lanes::default(); MAX_MOVED];
    let held: f32 = (0..parent.len()).filter(|ink| !inks.contains(ink)).map(|ink| parent[ink]).sum();
    for lane in 0..LANES {
        for (slot, &ink) in inks.iter().enumerate() {
            amounts[slot].0[lane] = step(slot, lane).powi(kernel.exponent(ink));
        }
        let excess =
            amounts.iter().map(|a| a.0[lane]).sum::<f32>() / (kernel.limits.total() as f32 - held).max(1e-9);
        amounts.iter_mut().for_each(|a| a.0[lane] /= excess.max(1.0));
    }
    batch.len = 0;
    kernel.push_moved(batch, parent, inks, &amounts);
    kernel.finish(batch);
}

/// A few hundred colours from all over the gamut.
fn sketch(kernel: &Kernel, rng: &mut impl Rng) -> Vec<Point> {
    let count = kernel.ink_count();
    let (paper, mut batch, mut cloud) = (vec![0.0; count], Batch::default(), Vec::new());
    let mut keep =
        |batch: &Batch| cloud.extend(batch.samples().map(|(v, lane)| batch.point(v, lane).map(f64::from)));
    for (i, j) in super::pss::pairs(count) {
        run(kernel, &mut batch, &paper, &[i, j], |slot, lane| (lane >> (2 * slot) & 3) as f32 / 3.0);
        keep(&batch);
    }
    for _ in 0..8 {
        let inks = sample(rng, count, count.min(kernel.limits.count()).min(MAX_MOVED)).into_vec();
        run(kernel, &mut batch, &paper, &inks, |_, _| rng.random_range(-0.3f32..1.5).clamp(0.0, 1.0));
        keep(&batch);
    }
    cloud
}

/// The colour nearest to the frame's centre among recipes that keep a few inks clear of both
/// ends of their range. Such a colour is inside the gamut, not on its boundary.
fn mixable_near(kernel: &Kernel, frame: &Frame, rng: &mut impl Rng) -> Point {
    const MARGIN: f32 = 0.2;
    let count = kernel.ink_count();
    let (paper, mut batch) = (vec![0.0; count], Batch::default());
    let mut best = (f64::INFINITY, frame.centre);
    for _ in 0..2 * count {
        let inks = sample(rng, count, count.min(kernel.limits.count()).min(5)).into_vec();
        let (mut steps, mut nearest) = ([0.5f32; MAX_MOVED], f64::INFINITY);
        for reach in [0.3, 0.2, 0.15, 0.1, 0.06, 0.04] {
            let mut tried = [steps; LANES];
            run(kernel, &mut batch, &paper, &inks, |slot, lane| {
                tried[lane][slot] =
                    (steps[slot] + rng.random_range(-reach..reach)).clamp(MARGIN, 1.0 - MARGIN);
                tried[lane][slot]
            });
            for (vector, lane) in batch.samples() {
                let point = batch.point(vector, lane).map(f64::from);
                let away = distance(frame.offset(point), [0.0; 3]);
                if away < nearest {
                    (nearest, steps) = (away, tried[lane]);
                }
                if away < best.0 {
                    best = (away, point);
                }
            }
        }
        // In standard deviations: with a mixable colour this near, the centroid itself is inside.
        if best.0 < 0.15 {
            return frame.centre;
        }
    }
    best.1
}
