//! Puts the sharp edges back on a boundary.
//!
//! A gamut has a ridge wherever all inks but one are at an end of their range. Where a ridge is not
//! also the farthest point of its segments, the mesh cuts across it, by up to two units.

use crate::control::Control;
use crate::error::Result;
use crate::gamut::boundary::MixedMesh;
use crate::gamut::{Boundary, BoundaryFinder, Maxima};
use crate::geometry::{Mesh, Point, RadialMesh, height};
use crate::parallel;
use crate::sorting::Sorting;
use foldhash::fast::FixedState;
use std::collections::HashSet;

/// A ridge is cut into pieces about this many segments long.
const SEGMENTS_A_PIECE: usize = 8;
const POINTS_A_PIECE: usize = 12;

/// A piece of a ridge. Pieces are taken in the order of these fields.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Piece {
    /// A bit for each ink that is solid.
    solids: u32,
    /// The ink that varies along the ridge.
    ink: usize,
    /// The ink that takes what the limit leaves, if any.
    filler: Option<usize>,
    number: usize,
}

pub(super) struct RidgePoint {
    point: Point,
    amounts: Vec<f64>,
    /// One point in each half unit is plenty, but a corner is never given up for a point beside it.
    place: ([i32; 3], bool),
}

impl RidgePoint {
    fn new(point: Point, amounts: Vec<f64>) -> Self {
        let half_units = point.map(|value| (2.0 * value).round() as i32);
        let is_corner = amounts.iter().all(|&amount| amount == 0.0 || amount == 1.0);
        Self { point, amounts, place: (half_units, is_corner) }
    }
}

/// An amount on the scale where steps look even.
fn to_step(amount: f32, exponent: i32) -> f32 {
    match exponent {
        _ if amount == 0.0 || amount == 1.0 => amount,
        3 => amount.cbrt(),
        2 => amount.sqrt(),
        _ => amount,
    }
}

impl BoundaryFinder {
    /// The pieces of ridges near a recipe. A ridge has `pieces` of them, even on the scale where
    /// steps look even.
    fn ridges_near(&self, recipe: &[f32], pieces: usize) -> Vec<Piece> {
        /// An ink within this many pieces of 0, or half as many of a solid, may be taken for that end.
        const NEAR_END: f32 = 3.0;
        /// A recipe with more than this share of the ink limit may be on a ridge along it.
        const NEAR_LIMIT: f64 = 0.98;
        let step = |ink: usize| to_step(recipe[ink], self.kernel.exponent(ink));
        let to_end = |ink: usize| step(ink).min(2.0 * (1.0 - step(ink)));
        let (loose, near_end): (Vec<usize>, Vec<usize>) = (0..recipe.len())
            .filter(|&ink| recipe[ink] > 0.0)
            .partition(|&ink| to_end(ink) * pieces as f32 > NEAR_END);
        let solids =
            near_end.iter().filter(|&&ink| recipe[ink] > 0.5).fold(0u32, |bits, ink| bits | 1 << ink);
        // The recipe's own piece, and one to either side.
        let along = |ink: usize, filler: Option<usize>| {
            let own = ((step(ink) * pieces as f32) as usize).min(pieces - 1);
            let solids = solids & !(1 << ink) & !filler.map_or(0, |filler| 1 << filler);
            let numbers = own.saturating_sub(1)..(own + 2).min(pieces);
            numbers.map(move |number| Piece { solids, ink, filler, number })
        };
        let near_limit = f64::from(recipe.iter().sum::<f32>()) > NEAR_LIMIT * self.kernel.limits.total();
        let used = || loose.iter().chain(&near_end).copied();
        let mut found = Vec::new();
        for ink in used() {
            if loose.iter().all(|&other| other == ink) {
                found.extend(along(ink, None));
            }
            for filler in used() {
                if near_limit
                    && recipe[filler] > recipe[ink]
                    && loose.iter().all(|&other| other == ink || other == filler)
                {
                    found.extend(along(ink, Some(filler)));
                }
            }
        }
        found
    }

    /// The points along a piece that the limits allow.
    fn points_along(&self, piece: Piece, pieces: usize) -> impl Iterator<Item = RidgePoint> {
        let Piece { solids, ink, filler, number } = piece;
        let kernel = &self.kernel;
        let first = number * POINTS_A_PIECE;
        (first..=first + POINTS_A_PIECE).filter_map(move |index| {
            let mut amounts: Vec<f64> =
                (0..kernel.ink_count()).map(|other| f64::from(solids >> other & 1)).collect();
            amounts[ink] = (index as f64 / (pieces * POINTS_A_PIECE) as f64).powi(kernel.exponent(ink));
            let room = kernel.limits.total() - amounts.iter().sum::<f64>();
            if let Some(filler) = filler {
                amounts[filler] = room.clamp(0.0, 1.0);
            }
            let used = amounts.iter().filter(|&&amount| amount > 0.0).count();
            let fewest = usize::from(kernel.limits.sum_to_100);
            let allowed = room >= 0.0 && (fewest..=kernel.limits.count()).contains(&used);
            allowed.then(|| RidgePoint::new(kernel.reference_point(&amounts), amounts))
        })
    }

    /// The points of the ridges near the vertices of `maxima`.
    fn ridge_points(&self, maxima: &Maxima) -> Vec<RidgePoint> {
        let pieces = maxima.segments.div_ceil(SEGMENTS_A_PIECE);
        let mut near = HashSet::with_hasher(FixedState::default());
        for segment in maxima.filled() {
            near.extend(self.ridges_near(maxima.amounts(segment), pieces));
        }
        let mut near = Vec::from_iter(near);
        near.sort_with(Piece::cmp);
        let along = |&piece: &Piece| self.points_along(piece, pieces).collect::<Vec<_>>();
        parallel::map(&near, along).into_iter().flatten().collect()
    }

    /// The `plain` mesh of `maxima`, whose triangles are those of `radial`, with those of the `ridges` that
    /// stand out of it.
    fn mesh_with_ridges(
        &self,
        maxima: &Maxima,
        plain: Mesh,
        radial: &RadialMesh,
        ridges: &[RidgePoint],
    ) -> Option<MixedMesh> {
        let triangles = radial.triangles_toward(ridges.iter().map(|ridge| maxima.frame.offset(ridge.point)));
        let mut places = HashSet::with_hasher(FixedState::default());
        let outside = ridges.iter().zip(triangles).filter(|&(ridge, triangle)| {
            height(plain.face(triangle), ridge.point) > 0.0 && places.insert(ridge.place)
        });
        let outside = Vec::from_iter(outside.map(|(ridge, _)| ridge));
        let more = outside.into_iter().map(|ridge| (ridge.point, ridge.amounts.iter().copied()));
        MixedMesh { mesh: plain, amounts: maxima.vertex_amounts() }.extended(more, &self.frame)
    }
}

impl Boundary {
    /// With the volume that it would have without them.
    pub(super) fn with_ridges(
        maxima: &Maxima,
        finder: &BoundaryFinder,
        control: &Control,
    ) -> Result<(Self, f64)> {
        let vertices = maxima.vertices();
        let offsets = Vec::from_iter(vertices.iter().map(|&vertex| maxima.frame.offset(vertex)));
        let (radial, ridges) = rayon::join(|| RadialMesh::new(&offsets), || finder.ridge_points(maxima));
        let plain = match &radial {
            Some(radial) => Some(Mesh { vertices, triangles: radial.triangles() }),
            None => maxima.mesh(),
        };
        let plain_volume = plain.as_ref().map_or(0.0, Mesh::volume);
        let mut found = plain.and_then(|plain| match &radial {
            Some(radial) => finder.mesh_with_ridges(maxima, plain, radial, &ridges),
            // From a centre that is not inside, no ray tells what stands out.
            None => Some(MixedMesh { mesh: plain, amounts: maxima.vertex_amounts() }),
        });
        if finder.has_creases() {
            let finer = finder.along_creases(maxima, control)?;
            found = found.and_then(|mesh| finder.taking_in(mesh, &finer));
        }
        Ok((Self::from_mesh(found, maxima.frame, &finder.kernel)?, plain_volume))
    }
}
