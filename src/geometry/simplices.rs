//! The boundary of points in a unit cube of three or four dimensions, as simplices.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::collections::BTreeMap;

/// Coordinates are whole numbers under 2²⁶, so that 4 × 4 determinants are exact in 128 bits.
const RESOLUTION: f64 = (1 << 25) as f64;

type Lattice = [i128; 4];

struct Facet {
    corners: Vec<usize>,
    normal: Lattice,
    level: i128,
}

/// A point inside the hull, as a sum of points and their count, so that it stays whole.
struct Interior {
    sum: Lattice,
    count: i128,
}

fn dot(a: &Lattice, b: &Lattice) -> i128 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The facet through `corners` that faces away from `inside`.
fn facet(points: &[Lattice], corners: Vec<usize>, inside: &Interior) -> Facet {
    // In three dimensions the missing edge is the fourth axis.
    let edge = |i: usize| {
        corners.get(i).map_or([0, 0, 0, 1], |&corner| {
            [0, 1, 2, 3].map(|axis| points[corner][axis] - points[corners[0]][axis])
        })
    };
    let [u, v, w] = [1, 2, 3].map(edge);
    let minor = |a: usize, b: usize, c: usize| {
        u[a] * (v[b] * w[c] - v[c] * w[b]) - u[b] * (v[a] * w[c] - v[c] * w[a])
            + u[c] * (v[a] * w[b] - v[b] * w[a])
    };
    let normal = [minor(1, 2, 3), -minor(0, 2, 3), minor(0, 1, 3), -minor(0, 1, 2)];
    let level = dot(&normal, &points[corners[0]]);
    let sign = if dot(&normal, &inside.sum) > level * inside.count { -1 } else { 1 };
    Facet { corners, normal: normal.map(|part| part * sign), level: level * sign }
}

/// A point of the cube on the lattice, about the cube's middle.
///
/// A chart's points lie in the cube's faces, where a hull would skip them. Bulging each face a
/// little makes them all corners, joined to their near neighbours.
fn bulged(point: &[f64], rng: &mut SplitMix64) -> Lattice {
    const BULGE: f64 = 0.02;
    /// In lattice units; it breaks the ties of a regular grid.
    const JITTER: i128 = 8;
    let shrink = 1.0 - BULGE * point.iter().map(|v| (v - 0.5).powi(2)).sum::<f64>();
    let mut lattice = [0; 4];
    for (whole, value) in lattice.iter_mut().zip(point) {
        *whole = ((value - 0.5) * shrink * RESOLUTION) as i128 + rng.random_range(-JITTER..JITTER);
    }
    lattice
}

fn leaving_out(corners: &[usize], left: usize) -> Vec<usize> {
    corners.iter().copied().filter(|&corner| corner != left).collect()
}

/// Removes the facets that `apex` sees, and returns their horizon: the ridges that only one of them has.
fn remove_visible(facets: &mut Vec<Facet>, apex: &Lattice) -> Vec<Vec<usize>> {
    let mut owners: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
    for mut seen in facets.extract_if(.., |facet| dot(&facet.normal, apex) > facet.level) {
        seen.corners.sort_unstable();
        for &left in &seen.corners {
            *owners.entry(leaving_out(&seen.corners, left)).or_default() += 1;
        }
    }
    owners.into_iter().filter(|&(_, count)| count == 1).map(|(ridge, _)| ridge).collect()
}

/// The facets of the convex hull, each as the indices of as many points as there are dimensions.
pub(crate) fn boundary_simplices(points: &[Vec<f64>]) -> Vec<Vec<usize>> {
    let dimensions = points[0].len();
    let mut rng = SplitMix64::seed_from_u64(0);
    let points: Vec<Lattice> = points.iter().map(|point| bulged(point, &mut rng)).collect();
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.shuffle(&mut rng);
    let Some(first) = order.get(..=dimensions) else { return Vec::new() };
    let inside = Interior {
        sum: [0, 1, 2, 3].map(|axis| first.iter().map(|&corner| points[corner][axis]).sum()),
        count: first.len() as i128,
    };
    let mut facets: Vec<Facet> =
        first.iter().map(|&left| facet(&points, leaving_out(first, left), &inside)).collect();
    for &apex in &order[first.len()..] {
        for mut corners in remove_visible(&mut facets, &points[apex]) {
            corners.push(apex);
            facets.push(facet(&points, corners, &inside));
        }
    }
    facets.into_iter().map(|facet| facet.corners).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_the_points_on_the_faces_of_a_grid_become_corners() {
        for dimensions in [3, 4] {
            let grid: Vec<Vec<f64>> = (0..5usize.pow(dimensions))
                .map(|i| (0..dimensions).map(|axis| (i / 5usize.pow(axis) % 5) as f64 / 4.0).collect())
                .collect();
            let corners: std::collections::BTreeSet<usize> =
                boundary_simplices(&grid).into_iter().flatten().collect();
            assert_eq!(corners.len(), 5usize.pow(dimensions) - 3usize.pow(dimensions));
            assert!(corners.iter().all(|&corner| grid[corner].iter().any(|v| v.fract() == 0.0)));
        }
    }
}
