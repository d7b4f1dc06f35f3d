//! The boundary of points in a unit cube of three or four dimensions, as simplices.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use std::collections::BTreeMap;

/// Coordinates are whole numbers under 2²⁶, so that 4 × 4 determinants are exact in 128 bits.
const RESOLUTION: f64 = (1 << 25) as f64;

type Lattice = [i128; 4];

struct Facet {
    corners: Vec<usize>,
    normal: Lattice,
    level: i128,
}

fn dot(a: &Lattice, b: &Lattice) -> i128 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The facet through `corners` that faces away from `inside` / `weight`.
fn facet(points: &[Lattice], corners: Vec<usize>, (inside, weight): (&Lattice, i128)) -> Facet {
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
    let sign = if dot(&normal, inside) > level * weight { -1 } else { 1 };
    Facet { corners, normal: normal.map(|part| part * sign), level: level * sign }
}

/// The facets of the convex hull, each as the indices of as many points as there are dimensions.
///
/// A chart's points lie in the cube's faces, where a hull would skip them. Bulging each face a
/// little makes them all corners, joined to their near neighbours.
pub(crate) fn boundary_simplices(points: &[Vec<f64>]) -> Vec<Vec<usize>> {
    const BULGE: f64 = 0.02;
    let dimensions = points[0].len();
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(0);
    let mut lift = |point: &Vec<f64>| {
        let shrink = 1.0 - BULGE * point.iter().map(|v| (v - 0.5).powi(2)).sum::<f64>();
        [0, 1, 2, 3].map(|axis| {
            point.get(axis).map_or(0, |v| ((v - 0.5) * shrink * RESOLUTION) as i128 + rng.random_range(-8..8))
        })
    };
    let points: Vec<Lattice> = points.iter().map(&mut lift).collect();
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.shuffle(&mut rng);
    let Some(first) = order.get(..=dimensions) else { return Vec::new() };
    let inside = [0, 1, 2, 3].map(|axis| first.iter().map(|&corner| points[corner][axis]).sum());
    let inside = (&inside, first.len() as i128);
    let leaving_out = |corners: &[usize], left: usize| {
        corners.iter().copied().filter(|&corner| corner != left).collect::<Vec<usize>>()
    };
    let mut facets: Vec<Facet> =
        first.iter().map(|&left| facet(&points, leaving_out(first, left), inside)).collect();
    for &apex in &order[first.len()..] {
        // A ridge that only one of the visible facets has is on the horizon.
        let mut ridges: BTreeMap<Vec<usize>, bool> = BTreeMap::new();
        for mut seen in facets.extract_if(.., |facet| dot(&facet.normal, &points[apex]) > facet.level) {
            seen.corners.sort_unstable();
            for &left in &seen.corners {
                ridges
                    .entry(leaving_out(&seen.corners, left))
                    .and_modify(|alone| *alone = false)
                    .or_insert(true);
            }
        }
        facets.extend(
            ridges
                .into_iter()
                .filter(|ridge| ridge.1)
                .map(|(ridge, _)| facet(&points, [ridge, vec![apex]].concat(), inside)),
        );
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
