//! What every descriptor takes, and what it gives.

use crate::geometry::{Mesh, Point};

/// Measured colours.
#[derive(Default)]
pub(crate) struct Cloud {
    pub points: Vec<Point>,
    pub xyz: Vec<Point>,
    /// The device values of each point, 0 to 1; empty if unknown.
    pub device: Vec<Vec<f64>>,
}

/// What every descriptor gives.
#[derive(Default)]
pub(crate) struct Shape {
    pub mesh: Mesh,
    pub volume: f64,
    /// The parameters and any choice made, in words.
    pub detail: String,
    pub concave_percent: Option<f64>,
    /// Lightness and area.
    pub slice_areas: Vec<[f64; 2]>,
}

impl Shape {
    pub fn new(mesh: Mesh, detail: String) -> Self {
        Self { volume: mesh.volume(), mesh, detail, ..Self::default() }
    }
}
