//! Colours outside the gamut, clipped along rays as Gusev describes: to the nearest point at which the line
//! of the mapping meets the boundary.
//!
//! Each ray keeps its hue. It runs toward the neutral axis, and halfway to the middle of its lightness, so
//! that colours lighter or darker than the whole gamut have a ray too.

use super::lab_grid::LabGrid;
use super::medium::Medium;
use crate::color::Lab;
use crate::gamut::Boundary;
use crate::geometry::{Mesh, Point, Solid, add, distance, scale, sub};
use crate::icc::Lut16;
use crate::parallel;

pub(super) struct Clipping {
    /// In CIELAB relative to the medium.
    solid: Solid,
    /// Rays end between these two points, which are inside.
    darkest: Point,
    lightest: Point,
}

fn between(from: Point, to: Point, share: f64) -> Point {
    add(from, scale(sub(to, from), share))
}

impl Clipping {
    pub fn new(boundary: &Boundary, medium: Medium) -> Self {
        /// In L*: a gamut with less of the neutral axis than this has its rays end at its own centre.
        const SHORTEST_AXIS: f64 = 10.0;
        let relative = |&point: &Point| medium.relative(Lab(point)).0;
        let vertices = boundary.mesh.vertices.iter().map(relative).collect();
        let solid = Solid::new(Mesh { vertices, triangles: boundary.mesh.triangles.clone() });
        let greys: Vec<Point> = (0..=100).map(|lightness| [f64::from(lightness), 0.0, 0.0]).collect();
        let runs = greys.split(|&grey| !solid.contains(grey));
        let (darkest, lightest) = match runs.max_by_key(|run| run.len()) {
            Some(&[first, .., last]) if distance(first, last) >= SHORTEST_AXIS => {
                (between(first, last, 0.25), between(first, last, 0.75))
            }
            _ => (relative(&boundary.frame.centre), relative(&boundary.frame.centre)),
        };
        Self { solid, darkest, lightest }
    }

    pub fn clipped(&self, Lab(colour): Lab) -> Lab {
        /// In CIELAB units: the steps along the ray, and how often the last one is halved.
        const STEP: f64 = 1.0;
        const HALVINGS: usize = 10;
        if self.solid.contains(colour) {
            return Lab(colour);
        }
        let end = between(self.darkest, self.lightest, colour[0] / 100.0);
        let steps = (distance(colour, end) / STEP).ceil().max(1.0);
        let is_inside = |step: f64| self.solid.contains(between(colour, end, step / steps));
        let mut inside = (1..steps as u32).map(f64::from).find(|&step| is_inside(step)).unwrap_or(steps);
        let mut gap = 1.0;
        for _ in 0..HALVINGS {
            gap /= 2.0;
            inside -= if is_inside(inside - gap) { gap } else { 0.0 };
        }
        Lab(between(colour, end, inside / steps))
    }

    /// The gamut tag. Its grid holds signed distances, and its curve cuts off the inner ones, so that the
    /// edge is found between the nodes.
    pub fn out_of_gamut(&self, grid: LabGrid) -> Lut16 {
        /// In CIELAB units: the distance at which the tag is full, and that up to which a colour counts as
        /// inside.
        const FARTHEST: f64 = 32.0;
        const SKIN: f64 = 0.5;
        let nodes = Vec::from_iter(0..grid.count());
        let encoded =
            |&node: &usize| 0.5 + (self.solid.signed_distance(grid.lab(node).0) - SKIN) / (2.0 * FARTHEST);
        Lut16 {
            input_curves: LabGrid::input_curves(),
            nodes: grid.side,
            grid: parallel::map_light(&nodes, |node| encoded(node) as f32),
            output_curves: vec![vec![0.0, 0.0, 1.0]],
        }
    }
}
