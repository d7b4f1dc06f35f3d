//! Gusev, "Color Gamut Characterization via Ray Tracing for Device Profile Generation".

use crate::gamut::{Cloud, Cut, Shape};
use crate::geometry::{Mesh, Point, boundary_simplices, bounds, mean};
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// The paper's rays: every degree of hue, at every unit of lightness.
const HUES: usize = 360;
const LEVELS: usize = 121;
/// The hull in device space takes quadratic time.
const MOST_PATCHES: usize = 5000;

/// Repeats are averaged. Of a very large chart, one patch stays in each cell of a grid.
fn distinct_patches(cloud: &Cloud) -> Cloud {
    /// So fine that only repeats share a cell.
    const FINEST: f64 = 100_000.0;
    /// The grid with which thinning begins, and the share of its cells a side that each further try keeps.
    const FIRST_COARSE: f64 = 24.0;
    const COARSENING: f64 = 0.8;
    let mut cells_a_side = FINEST;
    let mut groups = grouped_by_cell(&cloud.device, cells_a_side);
    while groups.len() > MOST_PATCHES {
        cells_a_side = (cells_a_side * COARSENING).min(FIRST_COARSE).floor();
        groups = grouped_by_cell(&cloud.device, cells_a_side);
    }
    let mut distinct = Cloud::default();
    for group in groups {
        let device = &cloud.device[group[0]];
        let repeats = group.iter().filter(|&&patch| cloud.device[patch] == *device);
        let colours: Vec<Point> = repeats.map(|&patch| cloud.points[patch]).collect();
        distinct.points.push(mean(&colours));
        distinct.device.push(device.clone());
    }
    distinct
}

/// The patches in each cell of a grid that is finer at the faces: 0 and 1 have cells of their own.
fn grouped_by_cell(device: &[Vec<f64>], cells_a_side: f64) -> Vec<Vec<usize>> {
    let cell = |&value: &f64| if value == 1.0 { -1 } else { (value * cells_a_side).ceil() as i64 };
    let mut cells: BTreeMap<Vec<i64>, Vec<usize>> = BTreeMap::new();
    for (patch, values) in device.iter().enumerate() {
        cells.entry(values.iter().map(cell).collect()).or_default().push(patch);
    }
    cells.into_values().collect()
}

/// Each simplex of the device-space boundary has a local hull in colour space: a triangle, or a tetrahedron.
pub(super) fn describe(cloud: &Cloud) -> Shape {
    let Cloud { device, points, .. } = distinct_patches(cloud);
    let simplices = boundary_simplices(&device);
    let triangles = simplices.iter().flat_map(|corners| {
        let sides: &[[usize; 3]] =
            if corners.len() == 3 { &[[0, 1, 2]] } else { &[[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]] };
        sides.iter().map(|side| side.map(|i| points[corners[i]]))
    });
    Shape { detail: format!("{} simplices in device space", simplices.len()), ..envelope(triangles) }
}

/// The outside of any heap of triangles, seen from the lightness axis.
pub(super) fn envelope(triangles: impl Iterator<Item = [Point; 3]>) -> Shape {
    let mut rays = Rays::new();
    for triangle in triangles {
        rays.trace(triangle);
    }
    let mut mesh = rays.surface(|span| span.c_max);
    mesh.append(rays.surface(|span| span.c_min).flipped());
    Shape {
        mesh,
        // The paper's equation 16, with ΔL = 1.
        volume: (0..LEVELS).map(|level| rays.slice_area(level)).sum(),
        slice_areas: (1..10).map(|tens| [10.0 * tens as f64, rays.slice_area(10 * tens)]).collect(),
        ..Shape::default()
    }
}

/// The chroma of a ray's nearest and farthest hit: the paper's equations 15 and 14.
#[derive(Clone, Copy)]
struct Span {
    c_min: f64,
    c_max: f64,
}

/// The rays from the lightness axis, and what they have hit.
struct Rays {
    /// The a and b of a unit of chroma, at the hues 0.5°, 1.5° and so on.
    directions: Vec<[f64; 2]>,
    /// By lightness and hue.
    hits: Vec<[Span; HUES]>,
}

impl Rays {
    fn new() -> Self {
        let direction = |hue: usize| {
            let (sin, cos) = (hue as f64 + 0.5).to_radians().sin_cos();
            [cos, sin]
        };
        let no_hit = Span { c_min: f64::INFINITY, c_max: 0.0 };
        Self { directions: (0..HUES).map(direction).collect(), hits: vec![[no_hit; HUES]; LEVELS] }
    }

    fn trace(&mut self, triangle: [Point; 3]) {
        let ([darkest, ..], [lightest, ..]) = bounds(&triangle);
        for level in darkest.ceil() as usize..((lightest + 1.0) as usize).min(LEVELS) {
            if let Some(line) = Cut::Lightness(level as f64).through(triangle) {
                self.trace_line(level, line);
            }
        }
    }

    /// Casts the rays of one lightness that pass between the ends of a line in its a–b plane.
    fn trace_line(&mut self, level: usize, [from, to]: [[f64; 2]; 2]) {
        /// No true hit is farther than both ends, but for rounding.
        const ROUNDING: f64 = 1.000_001;
        let farthest = ROUNDING * from[0].hypot(from[1]).max(to[0].hypot(to[1]));
        let turn = from[0] * to[1] - from[1] * to[0];
        let counter_clockwise = if turn > 0.0 { [from, to] } else { [to, from] };
        // Counted in rays, with a full turn added to keep them positive.
        let [start, end] = counter_clockwise.map(|[a, b]| b.atan2(a).to_degrees() + 359.5);
        let end = if end < start { end + 360.0 } else { end };
        // A line fills at most half of the view.
        for ray in (start.ceil() as usize..=end as usize).take(HUES / 2 + 1) {
            let hue = ray % HUES;
            let [cos, sin] = self.directions[hue];
            let chroma = turn / (cos * (to[1] - from[1]) - sin * (to[0] - from[0]));
            if chroma > 0.0 && chroma <= farthest {
                let span = &mut self.hits[level][hue];
                span.c_min = span.c_min.min(chroma);
                span.c_max = span.c_max.max(chroma);
            }
        }
    }

    /// The part of a ray that is inside. The nearest hit bounds the slice only where the axis is
    /// outside it, so that the opposite ray hits nothing.
    fn inside(&self, level: usize, hue: usize) -> Span {
        let Span { c_min, c_max } = self.hits[level][hue];
        let opposite = self.hits[level][(hue + HUES / 2) % HUES];
        Span { c_min: if opposite.c_max > 0.0 { 0.0 } else { c_min.min(c_max) }, c_max }
    }

    fn slice_area(&self, level: usize) -> f64 {
        let spans = (0..HUES).map(|hue| self.inside(level, hue));
        let squares: f64 = spans.map(|Span { c_min, c_max }| c_max * c_max - c_min * c_min).sum();
        squares * PI / HUES as f64
    }

    /// The mesh through one end of every ray's span, less the triangles that lie on the axis.
    fn surface(&self, end: fn(Span) -> f64) -> Mesh {
        let mut rings = Vec::with_capacity(LEVELS * HUES);
        for level in 0..LEVELS {
            for (hue, [cos, sin]) in self.directions.iter().enumerate() {
                let chroma = end(self.inside(level, hue));
                rings.push([level as f64, chroma * cos, chroma * sin]);
            }
        }
        let poles = [[0.0; 3], [(LEVELS - 1) as f64, 0.0, 0.0]];
        let Mesh { vertices, mut triangles } = Mesh::from_rings(rings, HUES, poles);
        let is_off_axis = |&corner: &u32| vertices[corner as usize][1..] != [0.0; 2];
        triangles.retain(|triangle| triangle.iter().any(is_off_axis));
        Mesh { vertices, triangles }
    }
}
