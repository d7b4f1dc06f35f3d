//! Meshes, hulls and distances. Nothing here knows about colour.

mod delaunay;
mod grid;
mod hull;
mod mesh;
mod moments;
mod nearest;
mod radial;
mod shrink_wrap;
mod simplices;
mod solid;

use crate::sorting::Sorting;
pub(crate) use delaunay::alpha_shape;
pub(crate) use hull::convex_hull;
pub(crate) use mesh::Mesh;
pub(crate) use moments::{Moments, moments};
pub(crate) use radial::{RadialMesh, radial_triangles};
pub(crate) use shrink_wrap::shrink_wrap;
pub(crate) use simplices::boundary_simplices;
pub(crate) use solid::Solid;

pub(crate) type Point = [f64; 3];

#[inline]
pub(crate) fn add(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

#[inline]
pub(crate) fn sub(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline]
pub(crate) fn scale(a: Point, factor: f64) -> Point {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

#[inline]
pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub(crate) fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline]
pub(crate) fn length(a: Point) -> f64 {
    dot(a, a).sqrt()
}

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    length(sub(a, b))
}

/// The zero vector stays zero.
#[inline]
pub(crate) fn unit(a: Point) -> Point {
    scale(a, 1.0 / length(a).max(1e-300))
}

pub(crate) fn mean(points: &[Point]) -> Point {
    scale(points.iter().copied().fold([0.0; 3], add), 1.0 / points.len().max(1) as f64)
}

/// The outward normal of a counter-clockwise triangle, twice its area long.
#[inline]
pub(crate) fn normal([a, b, c]: [Point; 3]) -> Point {
    cross(sub(b, a), sub(c, a))
}

/// Six times the signed volume of the tetrahedron from the origin to a triangle.
#[inline]
pub(crate) fn triple_product([a, b, c]: [Point; 3]) -> f64 {
    dot(a, cross(b, c))
}

/// Six times the volume that `point` stands above a counter-clockwise triangle. Its sign is exact.
pub(crate) fn height([a, b, c]: [Point; 3], point: Point) -> f64 {
    -robust::orient3d(exact(a), exact(b), exact(c), exact(point))
}

fn exact([x, y, z]: Point) -> robust::Coord3D<f64> {
    robust::Coord3D { x, y, z }
}

/// The lowest and highest corner of the box around the points.
pub(crate) fn bounds(points: &[Point]) -> (Point, Point) {
    points.iter().fold(([f64::MAX; 3], [f64::MIN; 3]), |(low, high), p| {
        ([0, 1, 2].map(|i| low[i].min(p[i])), [0, 1, 2].map(|i| high[i].max(p[i])))
    })
}

/// `count` directions spread evenly over the sphere, on a Fibonacci spiral.
pub(crate) fn spread_directions(count: usize) -> Vec<Point> {
    let golden_angle = std::f64::consts::PI * (3.0 - 5f64.sqrt());
    (0..count)
        .map(|i| {
            let x = 1.0 - (2 * i + 1) as f64 / count as f64;
            let (sin, cos) = (golden_angle * i as f64).sin_cos();
            [x, (1.0 - x * x).sqrt() * cos, (1.0 - x * x).sqrt() * sin]
        })
        .collect()
}

/// 0 for three indices in four, 1 for three in four of the others, and so on, each evenly spread. Rounds of
/// insertion go by it.
fn rarity(index: u32) -> u32 {
    /// 2³² over the golden ratio, which scatters consecutive indices.
    const SCATTER: u32 = 0x9e37_79b9;
    index.wrapping_mul(SCATTER).leading_zeros() / 2
}

/// Sorts the points, and drops those that are there twice.
pub(crate) fn keep_distinct(points: &mut Vec<Point>) {
    points.sort_with(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    points.dedup();
}

/// The index of the item with the highest score; the first of equals.
pub(crate) fn best_by<T>(items: impl IntoIterator<Item = T>, mut score: impl FnMut(T) -> f64) -> usize {
    let mut best = 0;
    let mut highest = f64::NEG_INFINITY;
    for (index, item) in items.into_iter().enumerate() {
        let score = score(item);
        if score > highest {
            best = index;
            highest = score;
        }
    }
    best
}

/// Vertex indices, counter-clockwise seen from outside.
pub(crate) type Triangle = [u32; 3];
