//! Gusev, "Color Gamut Characterization via Ray Tracing for Device Profile Generation".

use super::{Cloud, Cut, Shape};
use crate::geometry::{Mesh, Point, boundary_simplices, mean};
use std::collections::BTreeMap;

/// The paper's rays: every degree of hue, at every unit of lightness.
const HUES: usize = 360;
const LEVELS: usize = 121;
/// The hull in device space takes quadratic time.
const MOST_PATCHES: usize = 5000;

/// Repeats are averaged. Of a very large chart, one patch stays in each cell of a grid that is finer at the faces.
fn distinct_patches(cloud: &Cloud) -> (Vec<Vec<f64>>, Vec<Point>) {
    let mut cells_a_side = 100_000.0f64;
    loop {
        let mut cells: BTreeMap<Vec<i64>, Vec<usize>> = BTreeMap::new();
        for (index, device) in cloud.device.iter().enumerate() {
            let cell = |&value: &f64| if value == 1.0 { -1 } else { (value * cells_a_side).ceil() as i64 };
            cells.entry(device.iter().map(cell).collect()).or_default().push(index);
        }
        if cells.len() <= MOST_PATCHES {
            let repeats = |group: &[usize]| {
                group
                    .iter()
                    .filter(|&&i| cloud.device[i] == cloud.device[group[0]])
                    .map(|&i| cloud.points[i])
                    .collect::<Vec<_>>()
            };
            return cells
                .values()
                .map(|group| (cloud.device[group[0]].clone(), mean(&repeats(group))))
                .unzip();
        }
        cells_a_side = (cells_a_side * 0.8).min(24.0).floor();
    }
}

/// Each simplex of the device-space boundary has a local hull in colour space: a triangle, or a tetrahedron.
pub(super) fn describe(cloud: &Cloud) -> Shape {
    let (device, points) = distinct_patches(cloud);
    let simplices = boundary_simplices(&device);
    let triangles = simplices.iter().flat_map(|corners| {
        let sides: &[[usize; 3]] =
            if corners.len() == 3 { &[[0, 1, 2]] } else { &[[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]] };
        sides.iter().map(|side| side.map(|i| points[corners[i]]))
    });
    Shape { detail: format!("{} simplices in device space", simplices.len()), ..envelope(triangles) }
}

/// The outside of any heap of triangles, seen from the lightness axis. The volume is the paper's equation 16.
pub(super) fn envelope(triangles: impl Iterator<Item = [Point; 3]>) -> Shape {
    let rays: Vec<(f64, f64)> = (0..HUES).map(|hue| (hue as f64 + 0.5).to_radians().sin_cos()).collect();
    // The nearest and the farthest hit of each ray.
    let mut hits = vec![[(f64::INFINITY, 0.0f64); HUES]; LEVELS];
    for triangle in triangles {
        let (low, high) = crate::geometry::bounds(&triangle);
        for (level, hits) in
            hits.iter_mut().enumerate().take((high[0] + 1.0) as usize).skip(low[0].ceil() as usize)
        {
            let Some([from, to]) = Cut::Lightness(level as f64).through(triangle) else { continue };
            let turn = from[0] * to[1] - from[1] * to[0];
            let [start, end] = if turn > 0.0 { [from, to] } else { [to, from] }
                .map(|[a, b]| b.atan2(a).to_degrees() + 359.5);
            for hue in (start.ceil() as usize..=(if end < start { end + 360.0 } else { end }) as usize)
                .take(HUES / 2 + 1)
                .map(|hue| hue % HUES)
            {
                let chroma = turn / (rays[hue].1 * (to[1] - from[1]) - rays[hue].0 * (to[0] - from[0]));
                if chroma > 0.0 && chroma <= 1.000_001 * from[0].hypot(from[1]).max(to[0].hypot(to[1])) {
                    hits[hue] = (hits[hue].0.min(chroma), hits[hue].1.max(chroma));
                }
            }
        }
    }
    // The nearest hit bounds the slice only where the axis is outside it, so that the opposite ray hits nothing.
    let span = |level: usize, hue: usize| {
        let (near, far) = hits[level][hue];
        if hits[level][(hue + HUES / 2) % HUES].1 > 0.0 { [0.0, far] } else { [near.min(far), far] }
    };
    let area = |level: usize| {
        (0..HUES).map(|hue| span(level, hue)).map(|[near, far]| far * far - near * near).sum::<f64>()
            * std::f64::consts::PI
            / HUES as f64
    };
    let surface = |side: usize| {
        let point = |index: usize| {
            [
                (index / HUES) as f64,
                span(index / HUES, index % HUES)[side] * rays[index % HUES].1,
                span(index / HUES, index % HUES)[side] * rays[index % HUES].0,
            ]
        };
        let mut mesh = Mesh::from_rings(
            (0..LEVELS * HUES).map(point).collect(),
            HUES,
            [[0.0; 3], [(LEVELS - 1) as f64, 0.0, 0.0]],
        );
        let Mesh { vertices, triangles } = &mut mesh;
        triangles
            .retain(|triangle| triangle.iter().any(|&corner| vertices[corner as usize][1..] != [0.0; 2]));
        mesh
    };
    let mut mesh = surface(1);
    mesh.append(surface(0).flipped());
    Shape {
        mesh,
        volume: (0..LEVELS).map(area).sum(),
        slice_areas: (1..10).map(|tens| [10.0 * tens as f64, area(10 * tens)]).collect(),
        ..Shape::default()
    }
}
