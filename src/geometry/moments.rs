//! The first and second moments of a solid.

use super::{Mesh, Point, add, mean, scale, sub, triple_product};
use crate::solve::Matrix3;

pub(crate) struct Moments {
    pub centroid: Point,
    pub covariance: Matrix3,
}

/// Of a convex mesh's volume, summed over the tetrahedra from a point inside to each face.
pub(crate) fn moments(mesh: &Mesh) -> Moments {
    let origin = mean(&mesh.vertices);
    // All three sums are six times too large, which cancels.
    let mut volume = 0.0;
    let mut first = [0.0; 3];
    let mut second = Matrix3::default();
    for face in mesh.faces() {
        let [a, b, c] = face.map(|corner| sub(corner, origin));
        let part = triple_product([a, b, c]);
        let sum = add(a, add(b, c));
        let squares =
            |i: usize, j: usize| [a, b, c, sum].iter().map(|point| point[i] * point[j]).sum::<f64>();
        volume += part;
        first = add(first, scale(sum, part / 4.0));
        second = Matrix3::from_fn(|i, j| second.0[i][j] + squares(i, j) * (part / 20.0));
    }
    let shift = scale(first, 1.0 / volume);
    Moments {
        centroid: add(origin, shift),
        covariance: Matrix3::from_fn(|i, j| second.0[i][j] / volume - shift[i] * shift[j]),
    }
}
