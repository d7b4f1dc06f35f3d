//! What a closed mesh encloses: inside tests, and the stretches of a line that lie inside.

use super::nearest::BoxTree;
use super::{Mesh, Point, bounds, distance};
use std::sync::OnceLock;

/// The grid has about one cell for each triangle, within these numbers a side.
const FEWEST_CELLS_A_SIDE: usize = 16;
const MOST_CELLS_A_SIDE: usize = 160;

/// Where a line along the third axis meets the surface.
struct Crossing {
    z: f64,
    /// +1 entering, −1 leaving.
    winding: i32,
}

/// A mesh whose triangles are filed by the cells of a grid over the first two axes.
/// Inside means a positive winding number, so concave and self-crossing meshes work.
#[derive(Debug)]
pub(crate) struct Solid {
    mesh: Mesh,
    low: Point,
    high: Point,
    side: usize,
    cells: Vec<Vec<u32>>,
    tree: OnceLock<BoxTree>,
}

impl Solid {
    pub fn new(mesh: Mesh) -> Self {
        let (low, high) = bounds(&mesh.vertices);
        let side =
            ((mesh.triangles.len() as f64).sqrt() as usize).clamp(FEWEST_CELLS_A_SIDE, MOST_CELLS_A_SIDE);
        let mut solid = Self { mesh, low, high, side, cells: Vec::new(), tree: OnceLock::new() };
        let mut cells = vec![Vec::new(); side * side];
        for (index, face) in solid.mesh.faces().enumerate() {
            let (from, to) = bounds(&face);
            for row in solid.slot(0, from[0])..=solid.slot(0, to[0]) {
                for column in solid.slot(1, from[1])..=solid.slot(1, to[1]) {
                    cells[row * side + column].push(index as u32);
                }
            }
        }
        solid.cells = cells;
        solid
    }

    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    pub fn bounds(&self) -> (Point, Point) {
        (self.low, self.high)
    }

    fn slot(&self, axis: usize, value: f64) -> usize {
        let share = (value - self.low[axis]) / (self.high[axis] - self.low[axis]);
        ((share * self.side as f64) as usize).min(self.side - 1)
    }

    /// Where the line along the third axis through (x, y) meets the surface.
    fn crossings(&self, x: f64, y: f64) -> impl Iterator<Item = Crossing> {
        let within = (self.low[0]..=self.high[0]).contains(&x) && (self.low[1]..=self.high[1]).contains(&y);
        let cell: &[u32] =
            if within { &self.cells[self.slot(0, x) * self.side + self.slot(1, y)] } else { &[] };
        cell.iter()
            .filter_map(move |&index| crossing(self.mesh.face(self.mesh.triangles[index as usize]), x, y))
    }

    pub fn contains(&self, [x, y, z]: Point) -> bool {
        let below = self.crossings(x, y).filter(|crossing| crossing.z <= z);
        below.map(|crossing| crossing.winding).sum::<i32>() > 0
    }

    /// The ascending intervals of the third coordinate that are inside at (x, y).
    pub fn spans(&self, x: f64, y: f64) -> Vec<(f64, f64)> {
        let mut crossings: Vec<Crossing> = self.crossings(x, y).collect();
        crossings.sort_by(|a, b| a.z.total_cmp(&b.z));
        let mut spans = Vec::new();
        let mut winding = 0;
        for [from, to] in crossings.array_windows() {
            winding += from.winding;
            if winding > 0 {
                spans.push((from.z, to.z));
            }
        }
        spans
    }

    /// The nearest point of the surface.
    pub fn nearest(&self, point: Point) -> Point {
        self.tree.get_or_init(|| BoxTree::new(&self.mesh)).nearest(point)
    }

    /// The distance to the surface: positive outside, negative inside.
    pub fn signed_distance(&self, point: Point) -> f64 {
        distance(point, self.nearest(point)) * if self.contains(point) { -1.0 } else { 1.0 }
    }

    /// How far outside a point is; 0 inside.
    pub fn excess(&self, point: Point) -> f64 {
        if self.contains(point) { 0.0 } else { distance(point, self.nearest(point)) }
    }
}

/// Where the line along the third axis through (x, y) meets a triangle, by barycentric weights.
fn crossing([a, b, c]: [Point; 3], x: f64, y: f64) -> Option<Crossing> {
    let (weight_a, side) = edge_side(b, c, x, y);
    let (weight_b, side_b) = edge_side(c, a, x, y);
    if side == 0 || side_b != side {
        return None;
    }
    let (weight_c, side_c) = edge_side(a, b, x, y);
    if side_c != side {
        return None;
    }
    let z = (weight_a * a[2] + weight_b * b[2] + weight_c * c[2]) / (weight_a + weight_b + weight_c);
    Some(Crossing { z, winding: -side })
}

/// Twice the area of (from, to, the point), and its side of the edge. A point on the edge counts as
/// nudged aside, the same way for both triangles, so that no crossing is missed or counted twice.
fn edge_side(from: Point, to: Point, x: f64, y: f64) -> (f64, i32) {
    let flat = |p: Point| robust::Coord { x: p[0], y: p[1] };
    let area = robust::orient2d(flat(from), flat(to), robust::Coord { x, y });
    let deciding = [area, from[1] - to[1], to[0] - from[0]].into_iter().find(|&v| v != 0.0);
    (area, deciding.map_or(0, |v| v.signum() as i32))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{scale, spread_directions};

    fn cube() -> Solid {
        Solid::new(
            Mesh::hull((0..8).map(|i| [i & 1, i >> 1 & 1, i >> 2].map(|v| f64::from(v) * 10.0)).collect())
                .unwrap(),
        )
    }

    #[test]
    fn distances_to_a_cube_are_to_its_face_edge_or_corner() {
        for (point, expected) in [
            ([5., 5., 12.], 2.0),
            ([13., 14., 5.], 5.0),
            ([-1., -2., -2.], 3.0),
            ([5., 5., 9.], -1.0),
            ([5., 5., 5.], -5.0),
        ] {
            assert!((cube().signed_distance(point) - expected).abs() < 1e-9, "{point:?}");
        }
    }

    #[test]
    fn a_line_through_a_shared_edge_crosses_once() {
        assert_eq!(cube().spans(5.0, 5.0), [(0.0, 10.0)]);
        assert!(cube().spans(11.0, 5.0).is_empty());
    }

    #[test]
    fn a_hollow_ball_has_two_spans_and_an_empty_middle() {
        let mut mesh = Mesh::hull(spread_directions(3000)).unwrap();
        mesh.vertices.extend(spread_directions(3000).into_iter().map(|p| scale(p, 0.5)));
        mesh.triangles
            .extend(mesh.triangles.clone().into_iter().map(|[a, b, c]| [b + 3000, a + 3000, c + 3000]));
        let solid = Solid::new(mesh);
        assert_eq!(solid.spans(0.0, 0.0).len(), 2);
        assert!((solid.signed_distance([0.1, 0.0, 0.0]) - 0.4).abs() < 0.003);
        assert!((solid.signed_distance([0.0, 0.6, 0.0]) + 0.1).abs() < 0.003);
    }
}
