//! Closed meshes over regular grids of points.

use super::{Mesh, Point};
use std::collections::HashMap;

impl Mesh {
    /// The image of the unit cube's surface, `steps` tiles a side, facing outward.
    pub fn from_cube(steps: u32, map: impl Fn([f64; 3]) -> Point) -> Self {
        let mut mesh = Self::default();
        let mut indices = HashMap::new();
        for (axis, side) in (0..3).flat_map(|axis| [(axis, 0), (axis, steps)]) {
            for (i, j) in (0..steps).flat_map(|i| (0..steps).map(move |j| (i, j))) {
                let [a, b, c, d] = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(|(u, v)| {
                    let mut node = if side == 0 { [side, v, u] } else { [side, u, v] };
                    node.rotate_right(axis);
                    *indices.entry(node).or_insert_with(|| {
                        mesh.vertices.push(map(node.map(|step| f64::from(step) / f64::from(steps))));
                        mesh.vertices.len() as u32 - 1
                    })
                });
                mesh.triangles.extend([[a, b, c], [a, c, d]]);
            }
        }
        mesh.outward()
    }

    /// A tube through rings of `around` points each, closed by a fan to a pole at either end. It faces
    /// outward if the rings climb the first axis and turn from the second axis toward the third.
    pub fn from_rings(mut vertices: Vec<Point>, around: usize, poles: [Point; 2]) -> Self {
        let count = vertices.len() as u32;
        let around = around as u32;
        let [first_pole, last_pole] = [count, count + 1];
        vertices.extend(poles);
        let next = |index: u32| index - index % around + (index + 1) % around;
        let mut triangles: Vec<[u32; 3]> = (0..around).map(|i| [first_pole, next(i), i]).collect();
        for i in 0..count - around {
            triangles.extend([[i, next(i), i + around], [next(i), next(i) + around, i + around]]);
        }
        triangles.extend((count - around..count).map(|i| [i, next(i), last_pole]));
        Self { vertices, triangles }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sheared_box_and_a_square_tube_have_their_known_volumes() {
        let sheared = Mesh::from_cube(5, |[x, y, z]| [2.0 * x + y, -3.0 * y, 4.0 * z + x]);
        let rings = [0.0, 3.0]
            .into_iter()
            .flat_map(|x| [[x, 1.0, 0.0], [x, 0.0, 1.0], [x, -1.0, 0.0], [x, 0.0, -1.0]]);
        let tube = Mesh::from_rings(rings.collect(), 4, [[0.0; 3], [3.0, 0.0, 0.0]]);
        assert!(sheared.is_closed() && tube.is_closed());
        assert!((sheared.volume() - 24.0).abs() < 1e-9 && (tube.volume() - 6.0).abs() < 1e-9);
    }
}
