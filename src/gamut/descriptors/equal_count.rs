//! Saito and Kotera, "Extraction of Image Gamut Surface and Calculation of its Volume".

use crate::color::{chroma, hue_degrees};
use crate::error::{Result, ensure};
use crate::gamut::Shape;
use crate::geometry::{Mesh, Point, best_by, dot, length, mean, normal, sub};
use crate::parallel;

/// `items` in `parts` runs of equal length.
fn equal_runs<T>(items: &[T], parts: usize) -> impl Iterator<Item = &[T]> {
    (0..parts).map(move |part| &items[items.len() * part / parts..items.len() * (part + 1) / parts])
}

fn sorted_by(points: &[Point], angle: impl Fn(Point) -> f64 + Sync) -> Vec<Point> {
    let mut keyed: Vec<(f64, Point)> = parallel::map_light(points, |&point| (angle(point), point));
    keyed.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    keyed.into_iter().map(|(_, point)| point).collect()
}

/// ∛N sectors of hue, each in ∛N segments of elevation. Triangles that face inward count as negative volume.
pub(super) fn describe(points: &[Point]) -> Result<Shape> {
    let parts = (points.len() as f64).cbrt().round() as usize;
    ensure!(parts >= 3, "equal-count needs at least 16 colours, not {}", points.len());
    let centre = mean(points);
    let by_hue = sorted_by(points, |point| hue_degrees(sub(point, centre)));
    let outermost = |sector: &[Point]| -> Vec<Point> {
        let by_elevation =
            sorted_by(sector, |point| (point[0] - centre[0]).atan2(chroma(sub(point, centre))));
        equal_runs(&by_elevation, parts)
            .map(|run| run[best_by(run, |&point| length(sub(point, centre)))])
            .collect()
    };
    let sectors: Vec<Vec<Point>> = equal_runs(&by_hue, parts).map(outermost).collect();
    let rings = (0..parts).flat_map(|ring| sectors.iter().map(move |sector| sector[ring])).collect();
    let darkest = points[best_by(points, |point| -point[0])];
    let lightest = points[best_by(points, |point| point[0])];
    let mesh = Mesh::from_rings(rings, parts, [darkest, lightest]);
    let concave_percent = Some(concave_percent(&mesh, centre));
    Ok(Shape { concave_percent, ..Shape::new(mesh, format!("{parts} × {parts} segments about the mean")) })
}

/// The paper's concave ratio: the share of the area that faces the centre.
fn concave_percent(mesh: &Mesh, centre: Point) -> f64 {
    let mut inward_area = 0.0;
    for face in mesh.faces() {
        if dot(normal(face), sub(face[0], centre)) < 0.0 {
            inward_area += length(normal(face)) / 2.0;
        }
    }
    100.0 * inward_area / mesh.area()
}
