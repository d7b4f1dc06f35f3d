//! Alpha shapes (Edelsbrunner and Mücke, 1994), over a Bowyer-Watson Delaunay triangulation on exact predicates.

use super::{Mesh, Point, add, bounds, cross, distance, dot, exact, height, length, scale, sub};
use std::collections::HashMap;

const NONE: u32 = u32::MAX;
/// The outward face opposite each corner of a tetrahedron whose last corner is below the first three.
const FACES: [[usize; 3]; 4] = [[1, 3, 2], [0, 2, 3], [0, 3, 1], [0, 1, 2]];

#[derive(Clone, Copy)]
struct Cell {
    corners: [u32; 4],
    /// Opposite each corner.
    neighbours: [u32; 4],
    alive: bool,
}

struct Delaunay {
    points: Vec<Point>,
    cells: Vec<Cell>,
    spare: Vec<u32>,
}

impl Delaunay {
    /// The last four points are the corners of a far tetrahedron around the rest, which are all different.
    fn new(mut points: Vec<Point>) -> Self {
        let (low, high) = bounds(&points);
        let count = points.len() as u32;
        let far = 1e5 * distance(low, high);
        points.extend(
            [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]]
                .map(|corner| add(low, scale(corner, far))),
        );
        let outer =
            Cell { corners: [count, count + 1, count + 2, count + 3], neighbours: [NONE; 4], alive: true };
        let mut delaunay = Self { points, cells: vec![outer], spare: Vec::new() };
        // Rounds of growing size keep cavities small; within a round, a space-filling order keeps walks short.
        let place = |index: u32| {
            let cell = [0, 1, 2].map(|axis| {
                ((delaunay.points[index as usize][axis] - low[axis]) / (high[axis] - low[axis]) * 1023.0)
                    as u32
            });
            let morton = (0..30).fold(0u32, |code, bit| code | (cell[bit % 3] >> (bit / 3) & 1) << bit);
            (std::cmp::Reverse(index.wrapping_mul(0x9e37_79b9).leading_zeros() / 2), morton)
        };
        let mut order: Vec<u32> = (0..count).collect();
        order.sort_by_cached_key(|&index| place(index));
        order.into_iter().fold(0, |start, point| delaunay.insert(point, start));
        delaunay
    }

    fn corners(&self, cell: u32) -> [Point; 4] {
        self.cells[cell as usize].corners.map(|corner| self.points[corner as usize])
    }

    fn encloses(&self, cell: u32, point: Point) -> bool {
        let [a, b, c, d] = self.corners(cell).map(exact);
        robust::insphere(a, b, c, d, exact(point)) > 0.0
    }

    /// Walks toward `point` until a cell's sphere holds it. The face tried first varies, so that no walk circles.
    fn conflict(&self, mut cell: u32, point: Point) -> u32 {
        let mut dice = cell;
        while !self.encloses(cell, point) {
            dice = dice.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let corners = self.corners(cell);
            let mut sides = (0..4).map(|i| (i + (dice >> 30) as usize) % 4);
            let Some(side) = sides.find(|&side| height(FACES[side].map(|i| corners[i]), point) > 0.0) else {
                break;
            };
            cell = self.cells[cell as usize].neighbours[side];
        }
        cell
    }

    /// Returns one of the new cells.
    fn insert(&mut self, index: u32, start: u32) -> u32 {
        let point = self.points[index as usize];
        let mut cavity = vec![self.conflict(start, point)];
        self.cells[cavity[0] as usize].alive = false;
        let mut open_edges: HashMap<(u32, u32), (u32, usize)> = HashMap::new();
        let (mut next, mut walls) = (0, Vec::new());
        while let Some(&dead) = cavity.get(next) {
            next += 1;
            let Cell { corners, neighbours, .. } = self.cells[dead as usize];
            for (face, beyond) in FACES.into_iter().zip(neighbours) {
                if beyond == NONE || self.cells[beyond as usize].alive && !self.encloses(beyond, point) {
                    walls.push((face.map(|i| corners[i]), beyond, dead));
                } else if std::mem::replace(&mut self.cells[beyond as usize].alive, false) {
                    cavity.push(beyond);
                }
            }
        }
        let mut newest = start;
        for ([a, b, c], beyond, dead) in walls {
            let cell =
                Cell { corners: [a, b, c, index], neighbours: [NONE, NONE, NONE, beyond], alive: true };
            newest = self.spare.pop().unwrap_or(self.cells.len() as u32);
            self.cells.resize(self.cells.len().max(newest as usize + 1), cell);
            self.cells[newest as usize] = cell;
            if beyond != NONE {
                self.cells[beyond as usize]
                    .neighbours
                    .iter_mut()
                    .filter(|link| **link == dead)
                    .for_each(|link| *link = newest);
            }
            for (side, (from, to)) in [(b, c), (c, a), (a, b)].into_iter().enumerate() {
                if let Some((other, other_side)) =
                    open_edges.insert((from.min(to), from.max(to)), (newest, side))
                {
                    self.cells[newest as usize].neighbours[side] = other;
                    self.cells[other as usize].neighbours[other_side] = newest;
                }
            }
        }
        self.spare.extend(cavity);
        newest
    }
}

/// The radius of a tetrahedron's sphere, and its volume.
fn radius_and_volume([origin, a, b, c]: [Point; 4]) -> (f64, f64) {
    let [a, b, c] = [a, b, c].map(|corner| sub(corner, origin));
    let six_volumes = dot(a, cross(b, c)).abs();
    let sum = [(a, b, c), (b, c, a), (c, a, b)]
        .into_iter()
        .fold([0.0; 3], |sum, (p, q, r)| add(sum, scale(cross(q, r), dot(p, p))));
    (length(sum) / (2.0 * six_volumes).max(1e-300), six_volumes / 6.0)
}

/// The Delaunay cells whose spheres are no larger than `alpha`, and that radius. With no `alpha`, it is
/// the largest that leaves at most `share` of the hull's volume. The points must not lie in a plane.
pub(crate) fn alpha_shape(points: &[Point], alpha: Option<f64>, share: f64) -> (Mesh, f64) {
    let mut points: Vec<Point> = points.iter().map(|&point| add(point, [0.0; 3])).collect();
    points.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    points.dedup();
    let count = points.len() as u32;
    let delaunay = Delaunay::new(points);
    let is_real = |&cell: &u32| {
        delaunay.cells[cell as usize].alive
            && delaunay.cells[cell as usize].corners.iter().all(|&corner| corner < count)
    };
    let mut sized: Vec<((f64, f64), u32)> = (0..delaunay.cells.len() as u32)
        .filter(is_real)
        .map(|cell| (radius_and_volume(delaunay.corners(cell)), cell))
        .collect();
    sized.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
    let mut room = share * sized.iter().map(|cell| cell.0.1).sum::<f64>();
    let fits = |((radius, volume), _): &&((f64, f64), u32)| {
        room -= volume;
        alpha.map_or(room >= 0.0, |alpha| *radius <= alpha)
    };
    let chosen: Vec<((f64, f64), u32)> = sized.iter().take_while(fits).copied().collect();
    let mut kept = vec![false; delaunay.cells.len()];
    chosen.iter().for_each(|&(_, cell)| kept[cell as usize] = true);
    let outer_faces = |&(_, cell): &((f64, f64), u32)| {
        let (Cell { corners, neighbours, .. }, kept) = (delaunay.cells[cell as usize], &kept);
        (0..4)
            .filter(move |&side| !kept[neighbours[side] as usize])
            .map(move |side| FACES[side].map(|i| corners[i]))
    };
    let mut mesh =
        Mesh { triangles: chosen.iter().flat_map(outer_faces).collect(), vertices: delaunay.points.clone() };
    mesh.compact();
    (mesh, alpha.or(chosen.last().map(|cell| cell.0.0)).unwrap_or(0.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::spread_directions;

    #[test]
    fn a_cospherical_lattice_with_a_notch_keeps_its_notch() {
        let lattice = (0..2 * 11 * 11 * 11).map(|i| [i % 11, i / 11 % 11, i / 121 % 11].map(f64::from));
        let l_shape: Vec<Point> = lattice.filter(|p| p[0] <= 5.0 || p[1] <= 5.0).collect();
        let (mesh, _) = alpha_shape(&l_shape, Some(0.9), 1.0);
        // Unit cubes have radius 0.87, so the inner corner keeps a chamfer of half a cube a layer.
        assert!(mesh.is_closed() && (mesh.volume() - 755.0).abs() < 1e-6, "{}", mesh.volume());
    }

    #[test]
    fn with_a_large_alpha_points_on_a_sphere_give_their_hull() {
        let sphere = spread_directions(600);
        assert!(
            (alpha_shape(&sphere, Some(1e3), 1.0).0.volume() / Mesh::hull(sphere).unwrap().volume() - 1.0)
                .abs()
                < 1e-6
        );
    }
}
