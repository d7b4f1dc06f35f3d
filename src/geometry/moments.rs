//! The first and second moments of a solid.

use super::{Mesh, Point, add, cross, dot, mean, scale, sub};
use nalgebra::{Matrix3, Vector3};

/// The centroid and covariance of a convex mesh's volume.
pub(crate) fn moments(mesh: &Mesh) -> (Point, Matrix3<f64>) {
    let origin = mean(&mesh.vertices);
    let (mut volume, mut first, mut second) = (0.0, [0.0; 3], Matrix3::zeros());
    for face in mesh.faces() {
        let [a, b, c] = face.map(|corner| sub(corner, origin));
        let (part, sum) = (dot(a, cross(b, c)), add(a, add(b, c)));
        volume += part;
        first = add(first, scale(sum, part / 4.0));
        second += [a, b, c, sum].map(Vector3::from).iter().map(|p| p * p.transpose()).sum::<Matrix3<f64>>()
            * (part / 20.0);
    }
    let shift = Vector3::from(scale(first, 1.0 / volume));
    (add(origin, shift.into()), second / volume - shift * shift.transpose())
}
