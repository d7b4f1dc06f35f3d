//! Evenly spread rays from the origin, and where they meet a surface.

use crate::geometry::{Point, dot, spread_directions, unit};
use crate::model::simd::{LANES, Lanes};
use crate::sorting::Sorting;
use fearless_simd::prelude::*;
use std::sync::LazyLock;

pub(super) const RAYS: usize = 800;
/// The directions are binned on the six sides of a cube, with this many bins along each edge.
const BINS: usize = 16;
/// A bin lists this many vectors of the rays that are nearest to it.
const NEAR: usize = 4;

type Vector = [f32; 3];

struct Bundle {
    directions: [Lanes; 3],
    rays: [u16; LANES],
}

struct Bin {
    middle: Vector,
    /// For each bundle, the cosine from `middle` to the nearest ray that is neither in it nor in one before.
    cosines_beyond: [f32; NEAR],
    nearest: Vec<Bundle>,
}

pub(super) struct Rays {
    all: Vec<Bundle>,
    bins: Vec<Bin>,
}

pub(super) static FIXED: LazyLock<Rays> = LazyLock::new(Rays::new);

#[inline(always)]
fn inner(a: Vector, b: Vector) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// A point of a surface.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    offset: Vector,
    direction: Vector,
    radius: f32,
}

impl Corner {
    pub fn at(offset: Vector) -> Self {
        let radius = inner(offset, offset).sqrt();
        Self { offset, direction: offset.map(|part| part / radius.max(f32::MIN_POSITIVE)), radius }
    }
}

impl Rays {
    fn new() -> Self {
        let directions = spread_directions(RAYS);
        let bundle = |rays: &[usize]| Bundle {
            directions: [0, 1, 2]
                .map(|axis| Lanes(std::array::from_fn(|lane| directions[rays[lane]][axis] as f32))),
            rays: std::array::from_fn(|lane| rays[lane] as u16),
        };
        let bin = |index: usize| {
            let (side, place) = (index / (BINS * BINS), [index / BINS % BINS, index % BINS]);
            let mut middle: Point = [if side < 3 { 1.0 } else { -1.0 }; 3];
            for (turn, place) in place.into_iter().enumerate() {
                middle[(side + 1 + turn) % 3] = (2 * place + 1) as f64 / BINS as f64 - 1.0;
            }
            let middle = unit(middle);
            /// No listed ray is farther than this, and leaving out the rest spares most of the sorting.
            const LEAST_COSINE: f64 = 0.75;
            let mut rays =
                Vec::from_iter((0..RAYS).filter(|&ray| dot(directions[ray], middle) > LEAST_COSINE));
            rays.sort_by_number(|&ray| -dot(directions[ray], middle));
            Bin {
                middle: middle.map(|part| part as f32),
                cosines_beyond: std::array::from_fn(|near| {
                    dot(directions[rays[(near + 1) * LANES]], middle) as f32
                }),
                nearest: rays.chunks(LANES).take(NEAR).map(bundle).collect(),
            }
        };
        let all = Vec::from_iter(0..RAYS).chunks(LANES).map(bundle).collect();
        Self { all, bins: (0..6 * BINS * BINS).map(bin).collect() }
    }

    /// Bundles that hold every ray which could pass between the `corners`.
    #[inline(always)]
    fn near(&self, corners: &[Corner; 4]) -> &[Bundle] {
        let [first, .., last] = [corners[0].direction, corners[2].direction];
        let middle = [first[0] + last[0], first[1] + last[1], first[2] + last[2]];
        let [x, y, z] = [middle[0].abs(), middle[1].abs(), middle[2].abs()];
        let axis = if x >= y && x >= z {
            0
        } else if y >= z {
            1
        } else {
            2
        };
        let scale = 0.5 * BINS as f32 / middle[axis].abs();
        let place =
            |turn: usize| ((middle[(axis + turn) % 3] * scale + 0.5 * BINS as f32) as usize).min(BINS - 1);
        let side = axis + 3 * usize::from(middle[axis] < 0.0);
        let bin = &self.bins[(side * BINS + place(1)) * BINS + place(2)];
        let widest = corners
            .iter()
            .map(|corner| inner(corner.direction, bin.middle))
            .fold(1.0, |a: f32, b| if b < a { b } else { a });
        match bin.cosines_beyond.iter().position(|&beyond| beyond < widest) {
            Some(last) => &bin.nearest[..=last],
            None => &self.all,
        }
    }

    /// Raises the `reach` of each ray to where it meets a square `grid` of points, `side` by `side`. Cells that lie
    /// within `least` of the origin are passed over.
    #[inline(always)]
    pub fn meet<S: Simd>(&self, simd: S, grid: &[Corner], side: usize, least: f32, reach: &mut [f32; RAYS]) {
        for row in 0..side - 1 {
            for at in row * side..(row + 1) * side - 1 {
                let corners = [grid[at], grid[at + 1], grid[at + side + 1], grid[at + side]];
                let farthest = corners
                    .iter()
                    .fold(0.0, |most: f32, corner| if corner.radius > most { corner.radius } else { most });
                if farthest <= least {
                    continue;
                }
                let [a, b, c, d] =
                    [corners[0].offset, corners[1].offset, corners[2].offset, corners[3].offset];
                let walls = [cross(a, b), cross(b, c), cross(c, a), cross(c, d), cross(d, a)];
                let sizes = [inner(walls[0], c), inner(walls[3], a)];
                for bundle in self.near(&corners) {
                    let [x, y, z] = &bundle.directions;
                    let (x, y, z) = (x.load(simd), y.load(simd), z.load(simd));
                    let mut sides = [x; 5];
                    for (side, wall) in sides.iter_mut().zip(&walls) {
                        *side = x.mul_add(wall[0], y.mul_add(wall[1], z * wall[2]));
                    }
                    let [ab, bc, ca, cd, da] = sides;
                    // A ray passes through a triangle if it is on the same side of all three walls as the triangle.
                    let within_first = (ab * sizes[0]).min(bc * sizes[0]).min(ca * sizes[0]).simd_gt(0.0);
                    let within_second = (cd * sizes[1]).min(da * sizes[1]).min(ca * -sizes[1]).simd_gt(0.0);
                    let none = x * 0.0;
                    let first = within_first.select((none + sizes[0]) / (ab + bc + ca), none);
                    let second = within_second.select((none + sizes[1]) / (cd + da - ca), none);
                    // In a triangle with no area, the quotient is noise.
                    let distances = first.max(second).min(farthest).to_array();
                    let mut hits = (within_first | within_second).to_bitmask() as u16;
                    while hits != 0 {
                        let lane = hits.trailing_zeros() as usize;
                        hits &= hits - 1;
                        let held = &mut reach[usize::from(bundle.rays[lane])];
                        *held = if distances[lane] > *held { distances[lane] } else { *held };
                    }
                }
            }
        }
    }
}
