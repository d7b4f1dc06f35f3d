//! Kress and Stevens's Bezier solid,
//! from "Derivation of 3-Dimensional Gamut Descriptors for Graphic Arts Output Devices".

use super::ray_tracing;
use crate::gamut::{Cloud, Shape};
use crate::geometry::{Mesh, Point, distance};
use crate::solve::Cholesky;
use ndarray::{Array1, Array2};

/// Control points along each ink: cubic.
const ORDER: usize = 4;
/// The paper's "extremely small stiffness", which makes the fit unique where patches are few.
const STIFFNESS: f64 = 1e-6;
/// Each patch is a row of the design matrix, which must fit in memory.
const MOST_PATCHES: usize = 20_000;
/// Tiles along an edge of the device cube, and of each side of the hypercube.
const CUBE_TILES: u32 = 32;
const HYPERCUBE_TILES: u32 = 20;

/// The weight of each control point at a device value.
fn basis(device: &[f64]) -> Array1<f64> {
    let bernstein =
        |t: f64| [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
    device.iter().fold(ndarray::arr1(&[1.0]), |weights, &t| {
        bernstein(t).iter().flat_map(|factor| weights.iter().map(move |weight| weight * factor)).collect()
    })
}

/// Control points × 3, by least squares with a penalty on their second differences.
fn fit(cloud: &Cloud) -> Option<Array2<f64>> {
    let inks = cloud.device[0].len() as u32;
    let count = ORDER.pow(inks);
    let used = cloud.points.len().min(MOST_PATCHES);
    let patch = |row: usize| row * cloud.points.len() / used;
    let mut design = Array2::zeros((used, count));
    for row in 0..used {
        design.row_mut(row).assign(&basis(&cloud.device[patch(row)]));
    }
    let colours = Array2::from_shape_fn((used, 3), |(row, axis)| cloud.points[patch(row)][axis]);
    let wanted = design.t().dot(&colours);
    let mut normal = design.t().dot(&design);
    stiffen(&mut normal, inks, STIFFNESS * used as f64);
    let normal = Cholesky::new(normal)?;
    let solved = [0, 1, 2].map(|axis| normal.solve(wanted.column(axis).to_owned()));
    Some(Array2::from_shape_fn((count, 3), |(point, axis)| solved[axis][point]))
}

/// Adds the squared second differences of the control points, along each ink, to the normal equations.
fn stiffen(normal: &mut Array2<f64>, inks: u32, weight: f64) {
    for middle in 0..ORDER.pow(inks) {
        for ink in 0..inks {
            let stride = ORDER.pow(ink);
            if !(1..ORDER - 1).contains(&(middle / stride % ORDER)) {
                continue;
            }
            let bend = [(middle - stride, 1.0), (middle, -2.0), (middle + stride, 1.0)];
            for (i, a) in bend {
                for (j, b) in bend {
                    normal[[i, j]] += weight * a * b;
                }
            }
        }
    }
}

pub(super) fn describe(cloud: &Cloud) -> Option<Shape> {
    let control_points = fit(cloud)?;
    let colour = |device: &[f64]| -> Point {
        let weights = basis(device);
        [0, 1, 2].map(|axis| weights.dot(&control_points.column(axis)))
    };
    let misses: Vec<f64> = cloud
        .device
        .iter()
        .zip(&cloud.points)
        .take(MOST_PATCHES)
        .map(|(device, &point)| distance(colour(device), point))
        .collect();
    let mean_miss = misses.iter().sum::<f64>() / misses.len() as f64;
    let detail = format!("cubic, {mean_miss:.2} from the patches on average");
    if cloud.device[0].len() == 3 {
        return Some(Shape::new(Mesh::from_cube(CUBE_TILES, |device| colour(&device)), detail));
    }
    // The tiles of the hypercube's eight sides cross each other; only their outside is kept.
    let mut tiles = Mesh::default();
    for (ink, level) in (0..4).flat_map(|ink| [(ink, 0.0), (ink, 1.0)]) {
        let on_side = |rest: [f64; 3]| colour(&[&rest[..ink], &[level], &rest[ink..]].concat());
        tiles.append(Mesh::from_cube(HYPERCUBE_TILES, on_side));
    }
    Some(Shape { detail, ..ray_tracing::envelope(tiles.faces()) })
}
