//! The point of a triangle, or of a mesh, that is nearest to a given point.

use super::{Mesh, Point, add, best_by, bounds, cross, dot, normal, scale, sub};

/// Testing this many triangles costs less than testing the boxes around their halves.
const TRIANGLES_IN_A_LEAF: usize = 4;

fn squared_distance(from: Point, to: Point) -> f64 {
    dot(sub(to, from), sub(to, from))
}

fn nearest_on_edge([from, to]: [Point; 2], point: Point) -> Point {
    let edge = sub(to, from);
    let share = dot(sub(point, from), edge) / dot(edge, edge).max(f64::MIN_POSITIVE);
    add(from, scale(edge, share.clamp(0.0, 1.0)))
}

/// By the region that the point is in: that of a corner, of an edge, or of the face (Ericson, Real-Time
/// Collision Detection, 5.1.5). A triangle with no area is its edges.
pub(super) fn nearest_on_triangle([a, b, c]: [Point; 3], point: Point) -> Point {
    let [ab, ac, bc] = [sub(b, a), sub(c, a), sub(c, b)];
    let [from_a, from_b, from_c] = [a, b, c].map(|corner| sub(point, corner));
    let [ab_past_a, ab_past_b, ab_past_c] = [from_a, from_b, from_c].map(|offset| dot(ab, offset));
    let [ac_past_a, ac_past_b, ac_past_c] = [from_a, from_b, from_c].map(|offset| dot(ac, offset));
    // The barycentric weights of the foot of the perpendicular, up to a factor.
    let normal = normal([a, b, c]);
    let of_a = dot(normal, cross(bc, from_b));
    let of_b = -dot(normal, cross(ac, from_c));
    let of_c = dot(normal, cross(ab, from_a));
    let total = of_a + of_b + of_c;
    if ab_past_a <= 0.0 && ac_past_a <= 0.0 {
        a
    } else if ab_past_b >= 0.0 && ac_past_b <= ab_past_b {
        b
    } else if ac_past_c >= 0.0 && ab_past_c <= ac_past_c {
        c
    } else if of_c < 0.0 && ab_past_a >= 0.0 && ab_past_b <= 0.0 {
        nearest_on_edge([a, b], point)
    } else if of_b < 0.0 && ac_past_a >= 0.0 && ac_past_c <= 0.0 {
        nearest_on_edge([a, c], point)
    } else if of_a < 0.0 && ac_past_b >= ab_past_b && ab_past_c >= ac_past_c {
        nearest_on_edge([b, c], point)
    } else if total > 0.0 {
        add(add(a, scale(ab, of_b / total)), scale(ac, of_c / total))
    } else {
        let on_edges = [[a, b], [b, c], [c, a]].map(|edge| nearest_on_edge(edge, point));
        on_edges[best_by(on_edges, |on_edge| -squared_distance(on_edge, point))]
    }
}

/// A bounding volume hierarchy: triangles in a box, halved again and again along its longest side.
#[derive(Debug)]
pub(super) struct BoxTree {
    low: Point,
    high: Point,
    contents: Contents,
}

#[derive(Debug)]
enum Contents {
    Triangles(Vec<[Point; 3]>),
    Halves(Box<[BoxTree; 2]>),
}

struct Nearest {
    point: Point,
    squared_distance: f64,
}

impl BoxTree {
    pub fn new(mesh: &Mesh) -> Self {
        Self::around(&mut mesh.faces().collect::<Vec<_>>())
    }

    fn around(triangles: &mut [[Point; 3]]) -> Self {
        let (low, high) = bounds(triangles.as_flattened());
        if triangles.len() <= TRIANGLES_IN_A_LEAF {
            return Self { low, high, contents: Contents::Triangles(triangles.to_vec()) };
        }
        let longest = best_by(sub(high, low), |side| side);
        let position = |[a, b, c]: &[Point; 3]| a[longest] + b[longest] + c[longest];
        let middle = triangles.len() / 2;
        triangles.select_nth_unstable_by(middle, |a, b| position(a).total_cmp(&position(b)));
        let (lower, upper) = triangles.split_at_mut(middle);
        Self { low, high, contents: Contents::Halves(Box::new([Self::around(lower), Self::around(upper)])) }
    }

    /// `point` itself if the mesh is empty.
    pub fn nearest(&self, point: Point) -> Point {
        let mut nearest = Nearest { point, squared_distance: f64::INFINITY };
        self.search(point, &mut nearest);
        nearest.point
    }

    fn squared_distance_to_box(&self, point: Point) -> f64 {
        squared_distance(point, [0, 1, 2].map(|axis| point[axis].max(self.low[axis]).min(self.high[axis])))
    }

    fn search(&self, point: Point, nearest: &mut Nearest) {
        match &self.contents {
            Contents::Triangles(triangles) => {
                for &triangle in triangles {
                    let found = nearest_on_triangle(triangle, point);
                    let squared_distance = squared_distance(found, point);
                    if squared_distance < nearest.squared_distance {
                        *nearest = Nearest { point: found, squared_distance };
                    }
                }
            }
            Contents::Halves(halves) => {
                let gaps = halves.each_ref().map(|half| half.squared_distance_to_box(point));
                // What the nearer half holds often rules out the other.
                for half in if gaps[0] <= gaps[1] { [0, 1] } else { [1, 0] } {
                    if gaps[half] < nearest.squared_distance {
                        halves[half].search(point, nearest);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{distance, spread_directions};

    #[test]
    fn a_triangle_is_met_at_its_face_edge_or_corner_also_if_it_has_no_area() {
        let triangle = [[0.0; 3], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0]];
        assert_eq!(nearest_on_triangle(triangle, [1.0, 1.0, -7.0]), [1.0, 1.0, 0.0]);
        assert_eq!(nearest_on_triangle(triangle, [3.0, 3.0, 1.0]), [2.0, 2.0, 0.0]);
        assert_eq!(nearest_on_triangle(triangle, [9.0, -1.0, 1.0]), [4.0, 0.0, 0.0]);
        assert_eq!(nearest_on_triangle([[0.0; 3], [0.0; 3], [4.0, 0.0, 0.0]], [1.0; 3]), [1.0, 0.0, 0.0]);
    }

    #[test]
    fn the_tree_finds_what_trying_every_triangle_finds() {
        let egg = spread_directions(500).into_iter().map(|[x, y, z]| [3.0 * x, 2.0 * y, z]);
        let mesh = Mesh::hull(egg.collect()).unwrap();
        let tree = BoxTree::new(&mesh);
        for (index, direction) in spread_directions(200).into_iter().enumerate() {
            let point = scale(direction, 0.1 * (index % 50) as f64);
            let to_each = mesh.faces().map(|face| distance(nearest_on_triangle(face, point), point));
            assert!((distance(tree.nearest(point), point) - to_each.fold(f64::MAX, f64::min)).abs() < 1e-12);
        }
    }
}
