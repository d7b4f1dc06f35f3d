//! Alpha shapes (Edelsbrunner and Mücke, 1994),
//! over a Bowyer-Watson Delaunay triangulation on exact predicates.

use super::{
    Mesh, Point, add, bounds, cross, distance, dot, exact, height, keep_distinct, length, scale, sub,
    triple_product,
};
use std::cmp::Reverse;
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

/// A face of the cavity that a new point opens.
struct Wall {
    corners: [u32; 3],
    /// The dead cell on its inner side.
    within: u32,
    beyond: u32,
}

struct Delaunay {
    points: Vec<Point>,
    cells: Vec<Cell>,
    /// Dead cells, whose places can be used again.
    spare: Vec<u32>,
}

/// Rounds of growing size keep cavities small; within a round, a space-filling order keeps walks short.
fn insertion_order(points: &[Point]) -> Vec<u32> {
    let (low, high) = bounds(points);
    let mut order: Vec<u32> = (0..points.len() as u32).collect();
    order.sort_by_cached_key(|&index| {
        let point = points[index as usize];
        let shares = [0, 1, 2].map(|axis| (point[axis] - low[axis]) / (high[axis] - low[axis]));
        (Reverse(super::rarity(index)), morton_code(shares))
    });
    order
}

/// The place of a point of the unit cube on the Z-order curve.
fn morton_code(point: Point) -> u32 {
    const BITS: usize = 10;
    let whole = point.map(|share| (share * f64::from((1u32 << BITS) - 1)) as u32);
    (0..3 * BITS).fold(0, |code, bit| code | (whole[bit % 3] >> (bit / 3) & 1) << bit)
}

impl Delaunay {
    /// The last four points are the corners of a far tetrahedron around the rest, which are all different.
    fn new(mut points: Vec<Point>) -> Self {
        /// In diagonals of the points' box: so far that the outer corners hardly dent the hull.
        const FAR: f64 = 1e5;
        let order = insertion_order(&points);
        let (low, high) = bounds(&points);
        let count = points.len() as u32;
        let far = FAR * distance(low, high);
        points.extend(
            [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]]
                .map(|corner| add(low, scale(corner, far))),
        );
        let outer =
            Cell { corners: [count, count + 1, count + 2, count + 3], neighbours: [NONE; 4], alive: true };
        let mut delaunay = Self { points, cells: vec![outer], spare: Vec::new() };
        let mut newest = 0;
        for point in order {
            newest = delaunay.insert(point, newest);
        }
        delaunay
    }

    fn corners(&self, cell: u32) -> [Point; 4] {
        self.cells[cell as usize].corners.map(|corner| self.points[corner as usize])
    }

    fn encloses(&self, cell: u32, point: Point) -> bool {
        let [a, b, c, d] = self.corners(cell).map(exact);
        robust::insphere(a, b, c, d, exact(point)) > 0.0
    }

    /// Walks toward `point` until a cell's sphere holds it.
    /// The face tried first varies, so that no walk circles.
    fn conflict(&self, mut cell: u32, point: Point) -> u32 {
        let mut dice = cell;
        while !self.encloses(cell, point) {
            // A linear congruential generator, whose top two bits choose the face.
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

    /// Kills the cells whose spheres hold `point`, and returns them with the walls around them.
    fn open_cavity(&mut self, point: Point, start: u32) -> (Vec<u32>, Vec<Wall>) {
        let mut cavity = vec![self.conflict(start, point)];
        self.cells[cavity[0] as usize].alive = false;
        let mut walls = Vec::new();
        let mut next = 0;
        while let Some(&dead) = cavity.get(next) {
            next += 1;
            let Cell { corners, neighbours, .. } = self.cells[dead as usize];
            for (face, beyond) in FACES.into_iter().zip(neighbours) {
                if beyond == NONE || self.cells[beyond as usize].alive && !self.encloses(beyond, point) {
                    walls.push(Wall { corners: face.map(|i| corners[i]), within: dead, beyond });
                } else if self.cells[beyond as usize].alive {
                    self.cells[beyond as usize].alive = false;
                    cavity.push(beyond);
                }
            }
        }
        (cavity, walls)
    }

    fn add(&mut self, cell: Cell) -> u32 {
        if let Some(spare) = self.spare.pop() {
            self.cells[spare as usize] = cell;
            return spare;
        }
        self.cells.push(cell);
        self.cells.len() as u32 - 1
    }

    /// Joins a point to each wall of its cavity, and returns one of the new cells.
    fn insert(&mut self, index: u32, start: u32) -> u32 {
        let (cavity, walls) = self.open_cavity(self.points[index as usize], start);
        // For each edge of a wall, the first new cell that has it, and on which side.
        let mut open_edges: HashMap<(u32, u32), (u32, usize)> = HashMap::new();
        let mut newest = start;
        for Wall { corners: [a, b, c], within, beyond } in walls {
            let neighbours = [NONE, NONE, NONE, beyond];
            newest = self.add(Cell { corners: [a, b, c, index], neighbours, alive: true });
            if beyond != NONE {
                for link in &mut self.cells[beyond as usize].neighbours {
                    if *link == within {
                        *link = newest;
                    }
                }
            }
            for (side, (from, to)) in [(b, c), (c, a), (a, b)].into_iter().enumerate() {
                let edge = (from.min(to), from.max(to));
                if let Some((other, other_side)) = open_edges.insert(edge, (newest, side)) {
                    self.cells[newest as usize].neighbours[side] = other;
                    self.cells[other as usize].neighbours[other_side] = newest;
                }
            }
        }
        self.spare.extend(cavity);
        newest
    }

    /// The cells that touch no corner of the far tetrahedron, the smallest sphere first.
    fn cells_by_radius(&self) -> Vec<MeasuredCell> {
        let first_far = self.points.len() as u32 - 4;
        let mut measured = Vec::new();
        for (index, cell) in (0..).zip(&self.cells) {
            if cell.alive && cell.corners.iter().all(|&corner| corner < first_far) {
                measured.push(MeasuredCell::new(index, self.corners(index)));
            }
        }
        measured.sort_by(|a, b| a.radius.total_cmp(&b.radius));
        measured
    }

    /// The faces that the chosen cells do not share.
    fn surface(&self, chosen: &[MeasuredCell]) -> Mesh {
        let mut kept = vec![false; self.cells.len()];
        for cell in chosen {
            kept[cell.index as usize] = true;
        }
        let mut mesh = Mesh { vertices: self.points.clone(), triangles: Vec::new() };
        for cell in chosen {
            let Cell { corners, neighbours, .. } = self.cells[cell.index as usize];
            for (face, beyond) in FACES.into_iter().zip(neighbours) {
                if !kept[beyond as usize] {
                    mesh.triangles.push(face.map(|i| corners[i]));
                }
            }
        }
        mesh.compact();
        mesh
    }
}

struct MeasuredCell {
    index: u32,
    /// Of the sphere through its corners.
    radius: f64,
    volume: f64,
}

impl MeasuredCell {
    fn new(index: u32, [origin, a, b, c]: [Point; 4]) -> Self {
        let [a, b, c] = [a, b, c].map(|corner| sub(corner, origin));
        let six_volumes = triple_product([a, b, c]).abs();
        let mut toward_centre = [0.0; 3];
        for [p, q, r] in [[a, b, c], [b, c, a], [c, a, b]] {
            toward_centre = add(toward_centre, scale(cross(q, r), dot(p, p)));
        }
        let radius = length(toward_centre) / (2.0 * six_volumes).max(1e-300);
        Self { index, radius, volume: six_volumes / 6.0 }
    }
}

/// The Delaunay cells whose spheres are no larger than `alpha`, and that radius. With no `alpha`, it is
/// the largest that leaves at most `share` of the hull's volume. The points must not lie in a plane.
pub(crate) fn alpha_shape(points: &[Point], alpha: Option<f64>, share: f64) -> (Mesh, f64) {
    // Adding 0 turns −0 into 0.
    let mut points: Vec<Point> = points.iter().map(|&point| add(point, [0.0; 3])).collect();
    keep_distinct(&mut points);
    let delaunay = Delaunay::new(points);
    let cells = delaunay.cells_by_radius();
    let mut room = share * cells.iter().map(|cell| cell.volume).sum::<f64>();
    let mut fitting = 0;
    for cell in &cells {
        room -= cell.volume;
        if !alpha.map_or(room >= 0.0, |alpha| cell.radius <= alpha) {
            break;
        }
        fitting += 1;
    }
    let chosen = &cells[..fitting];
    let radius = alpha.or(chosen.last().map(|cell| cell.radius)).unwrap_or(0.0);
    (delaunay.surface(chosen), radius)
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
        let (mesh, _) = alpha_shape(&sphere, Some(1e3), 1.0);
        assert!((mesh.volume() / Mesh::hull(sphere).unwrap().volume() - 1.0).abs() < 1e-6);
    }
}
