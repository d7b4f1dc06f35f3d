//! Puts the sharp edges back on a boundary.
//!
//! A gamut has a ridge wherever all inks but one are at an end of their range. Where a ridge is not
//! also the farthest point of its segments, the mesh cuts across it, by up to two units.

use super::boundary::MixedMesh;
use super::local_move::to_step;
use super::{BoundaryFinder, Maxima};
use crate::geometry::{Mesh, Point, Solid, radial_triangles};
use crate::parallel;
use std::collections::BTreeSet;

/// A ridge is cut into pieces about this many segments long.
const SEGMENTS_A_PIECE: usize = 8;
const POINTS_A_PIECE: usize = 12;

/// A piece of a ridge. Pieces are taken in the order of these fields.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Piece {
    /// A bit for each ink that is solid.
    solids: u32,
    /// The ink that varies along the ridge.
    ink: usize,
    /// The ink that takes what the limit leaves, if any.
    filler: Option<usize>,
    number: usize,
}

struct RidgePoint {
    point: Point,
    amounts: Vec<f64>,
}

impl RidgePoint {
    /// One point in each half unit is plenty, but a corner is never given up for a point beside it.
    fn place(&self) -> ([i32; 3], bool) {
        let half_units = self.point.map(|value| (2.0 * value).round() as i32);
        let is_corner = self.amounts.iter().all(|amount| amount.fract() == 0.0);
        (half_units, is_corner)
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

    /// Under a limit on inks per patch, the gamut ends in a spike for each choice of that many solids,
    /// and a thin one may own no segment. These are their recipes, unless they are too many.
    fn spikes(&self) -> Vec<Vec<f32>> {
        /// All 2ⁿ choices of solids are looked at.
        const MOST_INKS: usize = 16;
        const MOST_SPIKES: usize = 500;
        let inks = self.kernel.ink_count();
        let allowed = self.kernel.limits.count();
        if allowed >= inks || inks > MOST_INKS {
            return Vec::new();
        }
        let spikes: Vec<u32> =
            (0..1u32 << inks).filter(|solids| solids.count_ones() as usize == allowed).collect();
        let recipe = |&solids: &u32| (0..inks).map(|ink| (solids >> ink & 1) as f32).collect();
        if spikes.len() <= MOST_SPIKES { spikes.iter().map(recipe).collect() } else { Vec::new() }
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
            allowed.then(|| RidgePoint { point: kernel.reference_point(&amounts), amounts })
        })
    }

    /// The points of the ridges near the vertices of `maxima`, and near the spikes.
    fn ridge_points(&self, maxima: &Maxima) -> Vec<RidgePoint> {
        let pieces = maxima.segments.div_ceil(SEGMENTS_A_PIECE);
        let spikes = self.spikes();
        let vertices = maxima.filled().map(|segment| maxima.amounts(segment));
        let recipes = vertices.chain(spikes.iter().map(Vec::as_slice));
        let near: BTreeSet<Piece> = recipes.flat_map(|recipe| self.ridges_near(recipe, pieces)).collect();
        let along = |&piece: &Piece| self.points_along(piece, pieces).collect::<Vec<_>>();
        parallel::map(&Vec::from_iter(near), along).into_iter().flatten().collect()
    }

    /// The mesh of `maxima`, and of those ridge points near its vertices that stand out of it.
    pub(super) fn mesh_with_ridges(&self, maxima: &Maxima) -> Option<MixedMesh> {
        let (solid, candidates) = rayon::join(|| maxima.mesh().map(Solid::new), || self.ridge_points(maxima));
        let solid = solid?;
        let is_inside = parallel::map_light(&candidates, |ridge| solid.contains(ridge.point));
        let mut outside: Vec<RidgePoint> = candidates
            .into_iter()
            .zip(is_inside)
            .filter_map(|(ridge, inside)| (!inside).then_some(ridge))
            .collect();
        outside.sort_by_cached_key(RidgePoint::place);
        outside.dedup_by_key(|ridge| ridge.place());
        let mut vertices = solid.mesh().vertices.clone();
        let mut amounts = maxima.vertex_amounts();
        for ridge in outside {
            vertices.push(ridge.point);
            amounts.extend(ridge.amounts);
        }
        let triangles = radial_triangles(vertices.iter().map(|&vertex| maxima.frame.offset(vertex)))?;
        Some(MixedMesh { mesh: Mesh { vertices, triangles }, amounts })
    }
}
