//! The first and second moments of a solid.

use super::{Mesh, Point, add, mean, scale, sub, triple_product};
use nalgebra::{Matrix3, Vector3};

pub(crate) struct Moments {
    pub centroid: Point,
    pub covariance: Matrix3<f64>,
}

/// Of a convex mesh's volume, summed over the tetrahedra from a point inside to each face.
pub(crate) fn moments(mesh: &Mesh) -> Moments {
    let origin = mean(&mesh.vertices);
    // All three sums are six times too large, which cancels.
    let mut volume = 0.0;
    let mut first = [0.0; 3];
    let mut second = Matrix3::zeros();
    for face in mesh.faces() {
        let [a, b, c] = face.map(|corner| sub(corner, origin));
        let part = triple_product([a, b, c]);
        let sum = add(a, add(b, c));
        let squares: Matrix3<f64> = [a, b, c, sum].map(Vector3::from).iter().map(|p| p * p.transpose()).sum();
        volume += part;
        first = add(first, scale(sum, part / 4.0));
        second += squares * (part / 20.0);
    }
    let shift = Vector3::from(scale(first, 1.0 / volume));
    Moments { centroid: add(origin, shift.into()), covariance: second / volume - shift * shift.transpose() }
}
