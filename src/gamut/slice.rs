//! Plane cuts through a gamut.

use crate::geometry::{Mesh, Point};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cut {
    /// The a–b plane at a lightness.
    Lightness(f64),
    /// Chroma toward a hue in degrees, and negative toward its opposite, against lightness.
    Hue(f64),
}

impl Cut {
    /// The colour at a place in the plane.
    pub fn point(self, [across, up]: [f64; 2]) -> Point {
        match self {
            Self::Lightness(lightness) => [lightness, across, up],
            Self::Hue(hue) => [up, across * hue.to_radians().cos(), across * hue.to_radians().sin()],
        }
    }

    /// A colour's place in the plane, and its signed distance from it.
    pub fn place(self, [lightness, a, b]: Point) -> ([f64; 2], f64) {
        match self {
            Self::Lightness(level) => ([a, b], lightness - level),
            Self::Hue(hue) => {
                let (sin, cos) = hue.to_radians().sin_cos();
                ([a * cos + b * sin, lightness], b * cos - a * sin)
            }
        }
    }

    /// The line along which the plane meets a triangle.
    pub fn through(self, triangle: [Point; 3]) -> Option<[[f64; 2]; 2]> {
        let placed = triangle.map(|corner| self.place(corner));
        let mut ends = (0..3).filter_map(|edge| {
            let (from, before) = placed[edge];
            let (to, after) = placed[(edge + 1) % 3];
            let crosses = (before > 0.0) != (after > 0.0);
            crosses
                .then(|| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * before / (before - after)))
        });
        Some([ends.next()?, ends.next()?])
    }

    pub fn outline(self, mesh: &Mesh) -> impl Iterator<Item = [[f64; 2]; 2]> {
        mesh.faces().filter_map(move |face| self.through(face))
    }
}
