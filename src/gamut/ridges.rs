//! Puts the sharp edges back on a boundary.
//!
//! A gamut has a ridge wherever all inks but one are at an end of their range. Where a ridge is not
//! also the farthest point of its segments, the mesh cuts across it, by up to two units.

use super::{BoundaryFinder, Maxima};
use crate::geometry::{Mesh, Point, Solid, radial_triangles};
use rayon::prelude::*;
use std::collections::BTreeSet;

/// A piece of a ridge, by the bits of the inks that are solid, the ink that varies along it, the ink
/// that takes what the limit leaves (if any), and the piece's number.
type Piece = (u32, usize, Option<usize>, usize);

const POINTS_A_PIECE: usize = 12;

impl BoundaryFinder {
    /// The pieces of ridges near a recipe. A ridge has `pieces` of them, even on the scale where steps look even.
    fn ridges_near(&self, recipe: &[f32], pieces: usize) -> Vec<Piece> {
        let step = |ink: usize| super::local_move::to_step(recipe[ink], self.kernel.exponent(ink));
        let to_end = |ink: usize| step(ink).min(2.0 * (1.0 - step(ink)));
        let (loose, near): (Vec<usize>, Vec<usize>) = (0..recipe.len())
            .filter(|&ink| recipe[ink] > 0.0)
            .partition(|&ink| to_end(ink) * pieces as f32 > 3.0);
        let solids = near.iter().filter(|&&ink| recipe[ink] > 0.5).fold(0u32, |bits, ink| bits | 1 << ink);
        let along = |ink: usize, filler: Option<usize>| {
            let piece = ((step(ink) * pieces as f32) as usize).min(pieces - 1);
            let solids = solids & !(1 << ink) & !filler.map_or(0, |filler| 1 << filler);
            (piece.saturating_sub(1)..(piece + 2).min(pieces)).map(move |piece| (solids, ink, filler, piece))
        };
        let at_limit = f64::from(recipe.iter().sum::<f32>()) > 0.98 * self.kernel.limits.total();
        let all = || loose.iter().chain(&near).copied();
        let mut found = Vec::new();
        for ink in all() {
            if loose.iter().all(|&other| other == ink) {
                found.extend(along(ink, None));
            }
            let can_fill = |&filler: &usize| {
                at_limit
                    && recipe[filler] > recipe[ink]
                    && loose.iter().all(|&other| other == ink || other == filler)
            };
            found.extend(all().filter(can_fill).flat_map(|filler| along(ink, Some(filler))));
        }
        found
    }

    /// Under a limit on inks per patch, the gamut ends in a spike for each choice of that many solids,
    /// and a thin one may own no segment. These are their recipes, unless they are too many.
    fn counted_corners(&self) -> Vec<Vec<f32>> {
        let (inks, count) = (self.kernel.ink_count(), self.kernel.limits.count());
        let all = if count < inks && inks <= 16 { 0..1u32 << inks } else { 0..0 };
        let corners: Vec<u32> = all.filter(|solids| solids.count_ones() as usize == count).collect();
        let recipe = |&solids: &u32| (0..inks).map(|ink| (solids >> ink & 1) as f32).collect();
        if corners.len() <= 500 { corners.iter().map(recipe).collect() } else { Vec::new() }
    }

    /// The recipes along a piece that the limits allow.
    fn recipes_along(
        &self,
        (solids, ink, filler, piece): Piece,
        pieces: usize,
    ) -> impl Iterator<Item = Vec<f64>> {
        let (kernel, first) = (&self.kernel, piece * POINTS_A_PIECE);
        (first..=first + POINTS_A_PIECE).filter_map(move |point| {
            let mut amounts: Vec<f64> =
                (0..kernel.ink_count()).map(|other| f64::from(solids >> other & 1)).collect();
            amounts[ink] = (point as f64 / (pieces * POINTS_A_PIECE) as f64).powi(kernel.exponent(ink));
            let room = kernel.limits.total() - amounts.iter().sum::<f64>();
            filler.iter().for_each(|&filler| amounts[filler] = room.clamp(0.0, 1.0));
            (room >= 0.0 && amounts.iter().filter(|&&amount| amount > 0.0).count() <= kernel.limits.count())
                .then_some(amounts)
        })
    }

    /// The mesh of `maxima`, and of those ridge points near its vertices that stand out of it;
    /// with the amounts of each vertex in turn.
    pub(super) fn mesh_with_ridges(&self, maxima: &Maxima) -> Option<(Mesh, Vec<f64>)> {
        let (cells, pieces) = (maxima.filled().collect::<Vec<usize>>(), maxima.segments.div_ceil(8));
        let candidates = || {
            let corners = self.counted_corners();
            let recipes =
                cells.iter().map(|&cell| maxima.amounts(cell)).chain(corners.iter().map(Vec::as_slice));
            let near: BTreeSet<Piece> = recipes.flat_map(|recipe| self.ridges_near(recipe, pieces)).collect();
            let recipes = near.into_par_iter().flat_map_iter(|piece| self.recipes_along(piece, pieces));
            recipes
                .map(|amounts| (self.kernel.reference_point(&amounts), amounts))
                .collect::<Vec<(Point, Vec<f64>)>>()
        };
        let (solid, candidates) = rayon::join(|| maxima.mesh().map(Solid::new), candidates);
        let solid = solid?;
        let mut ridges: Vec<(Point, Vec<f64>)> =
            candidates.into_par_iter().filter(|(point, _)| !solid.contains(*point)).collect();
        // One point in each half unit is plenty, but a corner is never given up for a point beside it.
        let place = |(point, amounts): &(Point, Vec<f64>)| {
            (
                point.map(|value| (2.0 * value).round() as i32),
                amounts.iter().all(|amount| amount.fract() == 0.0),
            )
        };
        ridges.sort_by_cached_key(place);
        ridges.dedup_by_key(|ridge| place(ridge));
        let vertices: Vec<Point> =
            solid.mesh().vertices.iter().copied().chain(ridges.iter().map(|ridge| ridge.0)).collect();
        let triangles = radial_triangles(vertices.iter().map(|&vertex| maxima.frame.offset(vertex)))?;
        let own = cells.iter().flat_map(|&cell| maxima.amounts(cell)).map(|&amount| f64::from(amount));
        Some((
            Mesh { vertices, triangles },
            own.chain(ridges.into_iter().flat_map(|ridge| ridge.1)).collect(),
        ))
    }
}
