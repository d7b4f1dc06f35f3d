//! A mesh as a viewer sees it: its filled triangles, and its outline.

use super::raster::Raster;
use crate::geometry::{Mesh, Point, bounds, dot, normal, unit};
use crate::study::Sketch;
use std::f64::consts::TAU;

/// Toward a lamp above the viewer's left shoulder: across, up and toward.
const LAMP: Point = [-0.4, 0.55, 0.75];
// The brightness of a face that is turned from the lamp, and what facing it adds.
const AMBIENT: f64 = 0.52;
const DIFFUSE: f64 = 0.52;
/// Keeps a pixel on the edge between two triangles from being lost to rounding.
const EDGE_SLACK: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(super) enum Lighting {
    /// The colours as they are.
    Flat,
    Shaded,
}

impl Lighting {
    /// By Lambert's cosine law, with ambient light.
    fn brightness(self, face: [Point; 3], lamp: Point) -> f64 {
        match self {
            Self::Flat => 1.0,
            Self::Shaded => AMBIENT + DIFFUSE * dot(unit(normal(face)), lamp).max(0.0),
        }
    }
}

/// Of a triangle in pixels; positive if it faces the viewer.
fn twice_area(p: [f64; 2], q: [f64; 2], r: [f64; 2]) -> f64 {
    (q[1] - p[1]) * (r[0] - p[0]) - (q[0] - p[0]) * (r[1] - p[1])
}

/// Fills the triangles that face the viewer, the nearest on top. `view` gives across, up and toward.
pub(super) fn paint(raster: &mut Raster, sketch: &Sketch, view: impl Fn(Point) -> Point, lighting: Lighting) {
    let mesh = &sketch.boundary.mesh;
    let lamp = unit(LAMP);
    let seen: Vec<Point> = mesh.vertices.iter().map(|&point| view(point)).collect();
    // Whole numbers are the middles of pixels.
    let placed: Vec<[f64; 2]> = seen
        .iter()
        .map(|&[across, up, _]| raster.scale.pixel_of([across, up]).map(|pixels| pixels - 0.5))
        .collect();
    let mut depths = vec![f64::MIN; raster.pixels.len()];
    let size = [raster.width, raster.pixels.len() / raster.width.max(1)];
    for triangle in &mesh.triangles {
        let corners = triangle.map(|corner| corner as usize);
        let [a, b, c] = corners.map(|corner| placed[corner]);
        let whole = twice_area(a, b, c);
        let faces_viewer = whole > 0.0;
        if !faces_viewer {
            continue;
        }
        let span = |axis: usize| {
            let first = (a[axis].min(b[axis]).min(c[axis]) + 1.0) as usize;
            let end = (a[axis].max(b[axis]).max(c[axis]) + 1.0) as usize;
            first..end.min(size[axis])
        };
        for y in span(1) {
            for x in span(0) {
                let at = [x as f64, y as f64];
                let weights = [twice_area(at, b, c), twice_area(a, at, c), twice_area(a, b, at)]
                    .map(|part| part / whole);
                let is_inside = weights.iter().all(|&weight| weight >= -EDGE_SLACK);
                let index = y * raster.width + x;
                let depth = dot(weights, corners.map(|corner| seen[corner][2]));
                if is_inside && depth > depths[index] {
                    let brightness = lighting.brightness(corners.map(|corner| seen[corner]), lamp);
                    let colours = corners.map(|corner| sketch.colours[corner]);
                    depths[index] = depth;
                    raster.pixels[index] = Some(blend(colours, weights, brightness));
                }
            }
        }
    }
}

/// The sRGB colour at barycentric `weights` between those of a triangle's corners.
fn blend(colours: [[u8; 3]; 3], weights: [f64; 3], brightness: f64) -> [u8; 3] {
    [0, 1, 2].map(|channel| (brightness * dot(weights, colours.map(|rgb| rgb[channel].into()))) as u8)
}

#[derive(Clone, Copy)]
struct Farthest {
    squared_distance: f64,
    place: [f64; 2],
}

/// The outline of a mesh as `flat` sees it: the farthest vertex in each direction from its middle.
pub(super) fn silhouette(mesh: &Mesh, flat: impl Fn(Point) -> [f64; 2]) -> Vec<[[f64; 2]; 2]> {
    let (low, high) = bounds(&mesh.vertices);
    let middle = flat([0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0));
    // About as many as there are vertices on the outline: with more, inner ones would dent it.
    let directions = ((mesh.vertices.len() as f64).sqrt() as usize).clamp(12, 90);
    let mut farthest = vec![Farthest { squared_distance: 0.0, place: middle }; directions];
    for place in mesh.vertices.iter().map(|&point| flat(point)) {
        let across = place[0] - middle[0];
        let up = place[1] - middle[1];
        let direction = ((up.atan2(across) / TAU + 0.5) * directions as f64) as usize % directions;
        let squared_distance = across * across + up * up;
        if squared_distance > farthest[direction].squared_distance {
            farthest[direction] = Farthest { squared_distance, place };
        }
    }
    farthest.retain(|held| held.squared_distance > 0.0);
    farthest.iter().zip(farthest.iter().cycle().skip(1)).map(|(from, to)| [from.place, to.place]).collect()
}
