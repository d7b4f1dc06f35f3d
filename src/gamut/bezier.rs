//! Kress and Stevens's Bezier solid, from "Derivation of 3-Dimensional Gamut Descriptors for Graphic Arts Output Devices".

use super::{Cloud, Shape, ray_tracing};
use crate::geometry::{Mesh, Point, distance};
use nalgebra::DMatrix;
use ndarray::{Array1, Array2};

/// Control points along each ink: cubic.
const ORDER: usize = 4;
/// The paper's "extremely small stiffness", which makes the fit unique where patches are few.
const STIFFNESS: f64 = 1e-6;
const MOST_PATCHES: usize = 20_000;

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
    let (count, used) = (ORDER.pow(inks), cloud.points.len().min(MOST_PATCHES));
    let patch = |row: usize| row * cloud.points.len() / used;
    let mut design = Array2::zeros((used, count));
    design
        .rows_mut()
        .into_iter()
        .enumerate()
        .for_each(|(row, mut weights)| weights.assign(&basis(&cloud.device[patch(row)])));
    let wanted =
        design.t().dot(&Array2::from_shape_fn((used, 3), |(row, axis)| cloud.points[patch(row)][axis]));
    let mut normal = design.t().dot(&design);
    for (middle, stride) in (0..count).flat_map(|middle| (0..inks).map(move |ink| (middle, ORDER.pow(ink)))) {
        if (1..ORDER - 1).contains(&(middle / stride % ORDER)) {
            let bend = [(middle - stride, 1.0), (middle, -2.0), (middle + stride, 1.0)];
            bend.iter().for_each(|&(i, a)| {
                bend.iter().for_each(|&(j, b)| normal[[i, j]] += STIFFNESS * used as f64 * a * b)
            });
        }
    }
    let solved = DMatrix::from_fn(count, count, |i, j| normal[[i, j]]).cholesky()?.solve(&DMatrix::from_fn(
        count,
        3,
        |i, j| wanted[[i, j]],
    ));
    Some(Array2::from_shape_fn((count, 3), |index| solved[index]))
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
    let detail =
        format!("cubic, {:.2} from the patches on average", misses.iter().sum::<f64>() / misses.len() as f64);
    if cloud.device[0].len() == 3 {
        return Some(Shape::new(Mesh::from_cube(32, |device| colour(&device)), detail));
    }
    // The tiles of the hypercube's eight sides cross each other; only their outside is kept.
    let mut tiles = Mesh::default();
    for (ink, level) in (0..4).flat_map(|ink| [(ink, 0.0), (ink, 1.0)]) {
        tiles.append(Mesh::from_cube(20, |rest| colour(&[&rest[..ink], &[level], &rest[ink..]].concat())));
    }
    Some(Shape { detail, ..ray_tracing::envelope(tiles.faces()) })
}
