//! The convex hull in three dimensions: Quickhull (Barber, Dobkin and Huhdanpaa, 1996) on exact predicates.

use super::{Point, Triangle, best_by, bounds, distance, dot, height, length, normal, sub};

const NONE: u32 = u32::MAX;
/// Plain floating point errs in a height by less than this, times the cube of the points' span.
const HEIGHT_ROUNDING: f64 = 1e-13;
/// Rounding leaves points of a tilted plane this far out of it, on the same scale.
const FLAT_HEIGHT: f64 = 1e-12;

pub(super) struct Face {
    pub corners: Triangle,
    normal: Point,
    /// The face across the edge from corner i to corner i + 1.
    pub neighbours: [u32; 3],
    /// The head of the list of points above this face; the farthest comes first.
    outside: u32,
    farthest: f64,
    pub removed: bool,
}

pub(super) struct Hull<'a> {
    points: &'a [Point],
    /// A height above this has the right sign in plain floating point.
    certain: f64,
    pub faces: Vec<Face>,
    /// For each point, the next in its face's list.
    next_outside: Vec<u32>,
    /// For each vertex of the current horizon, the new face whose base starts there.
    face_from: Vec<u32>,
    /// The faces that the current apex sees, and those that replace them.
    visible: Vec<u32>,
    cone: Vec<u32>,
    /// Removed faces whose places may be used again.
    vacant: Vec<u32>,
}

/// Outward triangles as indices into `points`, or `None` if the points lie in a plane.
pub(crate) fn convex_hull(points: &[Point]) -> Option<Vec<Triangle>> {
    Some(Hull::of_first(points, points.len())?.triangles())
}

/// Four points far apart, the last below the triangle of the first three.
fn first_tetrahedron(points: &[Point]) -> Option<[u32; 4]> {
    if points.len() < 4 {
        return None;
    }
    let a = best_by(points, |p| p[0]);
    let b = best_by(points, |&p| distance(p, points[a]));
    let c = best_by(points, |&p| length(normal([points[a], points[b], p])));
    let base = [points[a], points[b], points[c]];
    let d = best_by(points, |&p| height(base, p).abs());
    let span = distance(points[a], points[b]);
    match height(base, points[d]) {
        h if h.abs() <= FLAT_HEIGHT * span.powi(3) => None,
        h if h < 0.0 => Some([a, b, c, d].map(|i| i as u32)),
        _ => Some([b, a, c, d].map(|i| i as u32)),
    }
}

impl<'a> Hull<'a> {
    /// The hull of the first `count` points, in which the others can then be inserted.
    pub fn of_first(points: &'a [Point], count: usize) -> Option<Self> {
        let [a, b, c, d] = first_tetrahedron(&points[..count])?;
        let (low, high) = bounds(points);
        let mut hull = Hull {
            points,
            certain: HEIGHT_ROUNDING * distance(low, high).powi(3),
            faces: Vec::with_capacity((6 * count).max(3 * points.len()).min(300_000)),
            next_outside: vec![NONE; count],
            face_from: vec![NONE; points.len()],
            visible: Vec::new(),
            cone: Vec::new(),
            vacant: Vec::new(),
        };
        hull.add_face([a, b, c], [1, 2, 3]);
        hull.add_face([b, a, d], [0, 3, 2]);
        hull.add_face([c, b, d], [0, 1, 3]);
        hull.add_face([a, c, d], [0, 2, 1]);
        for point in 0..count as u32 {
            hull.assign(point, 0);
        }
        let mut face = 0;
        while face < hull.faces.len() {
            if !hull.faces[face].removed && hull.faces[face].outside != NONE {
                hull.raise(face as u32);
            }
            face += 1;
        }
        Some(hull)
    }

    pub fn triangles(&self) -> Vec<Triangle> {
        self.faces.iter().filter(|face| !face.removed).map(|face| face.corners).collect()
    }

    /// Takes in a point that is above the face `start`, and returns one of its new faces.
    pub fn insert(&mut self, start: u32, point: u32) -> u32 {
        self.replace_visible(start, point);
        self.vacant.append(&mut self.visible);
        self.cone[0]
    }

    fn add_face(&mut self, corners: Triangle, neighbours: [u32; 3]) -> u32 {
        let [a, b, c] = corners;
        let normal = normal([self.points[a as usize], self.points[b as usize], self.points[c as usize]]);
        let face = Face { corners, normal, neighbours, outside: NONE, farthest: 0.0, removed: false };
        if let Some(place) = self.vacant.pop() {
            self.faces[place as usize] = face;
            return place;
        }
        self.faces.push(face);
        self.faces.len() as u32 - 1
    }

    #[inline]
    pub fn height_above(&self, face: usize, point: u32) -> f64 {
        let Face { corners: [a, b, c], normal, .. } = self.faces[face];
        let at = |i: u32| self.points[i as usize];
        let rough = dot(normal, sub(at(point), at(a)));
        if rough.abs() > self.certain { rough } else { height([at(a), at(b), at(c)], at(point)) }
    }

    /// Lists `point` with the first face from `first` on that it is above. Inner points are dropped.
    fn assign(&mut self, point: u32, first: usize) {
        for index in first..self.faces.len() {
            let height = self.height_above(index, point);
            if height > 0.0 {
                let face = &mut self.faces[index];
                let head = face.outside;
                if height > face.farthest {
                    face.outside = point;
                    face.farthest = height;
                    self.next_outside[point as usize] = head;
                } else {
                    self.next_outside[point as usize] = self.next_outside[head as usize];
                    self.next_outside[head as usize] = point;
                }
                return;
            }
        }
    }

    /// Replaces all that the farthest point above `start` sees by a cone to that point.
    fn raise(&mut self, start: u32) {
        let apex = self.faces[start as usize].outside;
        let first_new = self.faces.len();
        self.replace_visible(start, apex);
        for place in 0..self.visible.len() {
            self.reassign_outside(self.visible[place], apex, first_new);
        }
    }

    /// Removes the faces that `apex` sees, lists them, and adds a face on each edge of their horizon.
    fn replace_visible(&mut self, start: u32, apex: u32) {
        self.cone.clear();
        self.visible.clear();
        self.visible.push(start);
        self.faces[start as usize].removed = true;
        let mut next = 0;
        while let Some(&face) = self.visible.get(next) {
            next += 1;
            let Face { corners, neighbours, .. } = self.faces[face as usize];
            for (edge, &across) in neighbours.iter().enumerate() {
                if self.faces[across as usize].removed {
                    continue;
                }
                if self.height_above(across as usize, apex) > 0.0 {
                    self.faces[across as usize].removed = true;
                    self.visible.push(across);
                    continue;
                }
                let from = corners[edge];
                let to = corners[(edge + 1) % 3];
                let new = self.add_face([from, to, apex], [across, NONE, NONE]);
                let kept = &mut self.faces[across as usize];
                if let Some(shared) = kept.corners.iter().position(|&corner| corner == to) {
                    kept.neighbours[shared] = new;
                }
                self.face_from[from as usize] = new;
                self.cone.push(new);
            }
        }
        self.join_cone();
    }

    /// Makes neighbours of the new faces.
    fn join_cone(&mut self) {
        for &new in &self.cone {
            let following = self.face_from[self.faces[new as usize].corners[1] as usize];
            self.faces[new as usize].neighbours[1] = following;
            self.faces[following as usize].neighbours[2] = new;
        }
    }

    /// Hands the points above a removed face to the faces from `first_new` on.
    fn reassign_outside(&mut self, removed: u32, apex: u32, first_new: usize) {
        let mut point = self.faces[removed as usize].outside;
        while point != NONE {
            let following = self.next_outside[point as usize];
            if point != apex {
                self.assign(point, first_new);
            }
            point = following;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Mesh, spread_directions};
    use rand::{Rng, SeedableRng};

    #[test]
    fn a_lattice_full_of_coplanar_and_repeated_points_gives_its_box() {
        let lattice = (0..250).map(|i| [i % 5, i / 5 % 5 * 2, i / 25 % 5 * 3].map(f64::from));
        let mesh = Mesh::hull(lattice.collect()).unwrap();
        assert!(mesh.is_closed());
        assert!((mesh.volume() - 4.0 * 8.0 * 12.0).abs() < 1e-9);
        assert!((mesh.area() - 2.0 * (32.0 + 48.0 + 96.0)).abs() < 1e-9);
    }

    #[test]
    fn points_on_a_sphere_are_all_kept() {
        let mesh = Mesh::hull(spread_directions(5000)).unwrap();
        assert_eq!(mesh.triangles.len(), 2 * 5000 - 4);
        assert!((mesh.volume() / (4.0 / 3.0 * std::f64::consts::PI) - 1.0).abs() < 0.002);
    }

    #[test]
    fn no_point_lies_above_any_face() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..200 {
            let points: Vec<Point> =
                (0..40).map(|_| [(); 3].map(|()| f64::from(rng.random_range(0..4)) / 3.0)).collect();
            let mesh = Mesh::hull(points.clone()).unwrap();
            assert!(mesh.is_closed());
            assert!(mesh.faces().all(|face| points.iter().all(|&p| height(face, p) <= 0.0)));
        }
    }

    #[test]
    fn flat_sets_have_no_hull() {
        let plane: Vec<Point> =
            (0..25).map(|i| [i % 5, i / 5, i % 5 + i / 5].map(|v| f64::from(v) * 0.1)).collect();
        assert!(convex_hull(&plane).is_none());
        assert!(convex_hull(&[[1.0; 3]; 9]).is_none());
        assert!(convex_hull(&[]).is_none());
    }
}
