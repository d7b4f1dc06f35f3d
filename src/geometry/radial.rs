//! Triangulates points by their directions from the origin: the hull of their unit vectors.
//!
//! Each of those is a corner of that hull, and a boundary lists its points row by row. So each is inserted
//! where a short walk from the last one ends, which is a few times as fast as Quickhull.

use super::hull::{Face, Hull};
use super::{Point, Triangle, convex_hull, cross, dot, height, rarity, unit};

/// About this many points, from all over, make the first hull.
const FIRST_POINTS: usize = 24;

/// Triangles that cover all directions once.
pub(crate) struct RadialMesh {
    directions: Vec<Point>,
    /// Their corners are places in `directions`, and some are removed.
    faces: Vec<Face>,
    /// For each direction, the index of its point.
    sources: Vec<u32>,
}

/// The indices in rounds, of which each is about four times as dense as the last, and the size of the first.
/// A dense row beside a bare stretch would make long fans of triangles.
fn sparse_to_dense(count: usize) -> (Vec<u32>, usize) {
    let last_round = (count / FIRST_POINTS).max(1).ilog(4);
    let mut rounds = vec![Vec::new(); last_round as usize + 1];
    for index in 0..count as u32 {
        rounds[last_round.saturating_sub(rarity(index)) as usize].push(index);
    }
    (rounds.concat(), rounds[0].len())
}

/// Walks from the face `start` toward `direction`, to the face that it passes through, or to an earlier one
/// that `is_enough`. `None` if rounding leads it in circles.
fn walk(
    directions: &[Point],
    faces: &[Face],
    start: u32,
    direction: Point,
    is_enough: impl Fn(u32) -> bool,
) -> Option<u32> {
    let (mut previous, mut current) = (start, start);
    for _ in 0..faces.len() {
        if is_enough(current) {
            return Some(current);
        }
        let Face { corners, neighbours, .. } = &faces[current as usize];
        let corner = |place: usize| directions[corners[place % 3] as usize];
        let leads_on = |&edge: &usize| {
            neighbours[edge] != previous && dot(cross(corner(edge), corner(edge + 1)), direction) < 0.0
        };
        let Some(edge) = (0..3).find(leads_on) else { return Some(current) };
        (previous, current) = (current, neighbours[edge]);
    }
    None
}

fn any_face(faces: &[Face]) -> u32 {
    faces.iter().position(|face| !face.removed).unwrap_or(0) as u32
}

impl RadialMesh {
    /// `None` unless the offsets surround the origin.
    pub fn new(offsets: &[Point]) -> Option<Self> {
        let (sources, first) = sparse_to_dense(offsets.len());
        let directions = Vec::from_iter(sources.iter().map(|&source| unit(offsets[source as usize])));
        let faces =
            Self::inserted(&directions, first).or_else(|| Self::inserted(&directions, directions.len()))?;
        Some(Self { directions, faces, sources })
    }

    fn inserted(directions: &[Point], first: usize) -> Option<Vec<Face>> {
        let mut hull = Hull::of_first(directions, first)?;
        let is_above_origin =
            |corners: &Triangle| height(corners.map(|corner| directions[corner as usize]), [0.0; 3]) < 0.0;
        if !hull.triangles().iter().all(is_above_origin) {
            return None;
        }
        let mut face = any_face(&hull.faces);
        for point in first as u32..directions.len() as u32 {
            let is_seen = |face: u32| hull.height_above(face as usize, point) > 0.0;
            face = walk(directions, &hull.faces, face, directions[point as usize], is_seen)?;
            // A direction that is there already sees none.
            if is_seen(face) {
                face = hull.insert(face, point);
            }
        }
        Some(hull.faces)
    }

    fn triangle(&self, face: &Face) -> Triangle {
        let [a, b, c] = face.corners;
        [self.sources[a as usize], self.sources[b as usize], self.sources[c as usize]]
    }

    pub fn triangles(&self) -> Vec<Triangle> {
        self.faces.iter().filter(|face| !face.removed).map(|face| self.triangle(face)).collect()
    }

    /// The triangle that each offset points through. It is quick if each is near the one before.
    pub fn triangles_toward(&self, offsets: impl Iterator<Item = Point>) -> impl Iterator<Item = Triangle> {
        let mut face = any_face(&self.faces);
        offsets.map(move |offset| {
            face = walk(&self.directions, &self.faces, face, offset, |_| false).unwrap_or(face);
            self.triangle(&self.faces[face as usize])
        })
    }
}

/// Outward triangles as indices into `offsets`, or `None` if their directions lie in a plane.
pub(crate) fn radial_triangles(offsets: impl Iterator<Item = Point>) -> Option<Vec<Triangle>> {
    let offsets = Vec::from_iter(offsets);
    match RadialMesh::new(&offsets) {
        Some(mesh) => Some(mesh.triangles()),
        None => convex_hull(&Vec::from_iter(offsets.into_iter().map(unit))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Mesh, spread_directions, triple_product};
    use rand::{Rng, SeedableRng};

    #[test]
    fn it_gives_the_hull_of_the_directions_also_of_a_lattice_and_of_a_cap() {
        let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(0);
        let random = Vec::from_iter((0..3000).map(|_| [(); 3].map(|()| rng.random_range(-1.0..1.0))));
        // With repeated directions, many on one circle, and the origin itself.
        let lattice = Vec::from_iter((0..729).map(|i| [i % 9, i / 9 % 9, i / 81].map(|v| f64::from(v - 4))));
        let cap = spread_directions(2000)[..700].to_vec();
        for offsets in [random, lattice, cap, spread_directions(5)] {
            let vertices = Vec::from_iter(offsets.iter().copied().map(unit));
            let expected = Mesh::hull(vertices.clone()).unwrap();
            let found = Mesh { vertices, triangles: radial_triangles(offsets.into_iter()).unwrap() };
            assert!(found.is_closed() && (found.volume() - expected.volume()).abs() < 1e-12);
        }
    }

    #[test]
    fn an_offset_points_through_the_triangle_that_is_found_for_it() {
        let (corners, offsets) = (spread_directions(900), spread_directions(77));
        let mesh = RadialMesh::new(&corners).unwrap();
        for (triangle, &offset) in mesh.triangles_toward(offsets.iter().copied()).zip(&offsets) {
            let [a, b, c] = triangle.map(|corner| corners[corner as usize]);
            assert!(
                [[a, b], [b, c], [c, a]]
                    .iter()
                    .all(|&[from, to]| triple_product([from, to, offset]) > -1e-15)
            );
        }
    }
}
