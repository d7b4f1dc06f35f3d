//! A gamut as its reach along fixed rays, which is quick and smooth enough to fit parameters to.

use super::triple_product;
use inkset::ndarray::Array2;
use inkset::{InkSet, Predictor, Space};

const RAYS: usize = 400;
/// The cells along a side of each face of the device cube.
const CELLS: usize = 8;

/// Where the rays start, in CIELAB.
pub type Centre = [f64; 3];

/// Evenly spread, on a Fibonacci spiral.
fn direction(ray: usize) -> [f64; 3] {
    let height = 1.0 - (2 * ray + 1) as f64 / RAYS as f64;
    let (sine, cosine) = (ray as f64 * std::f64::consts::PI * (3.0 - 5f64.sqrt())).sin_cos();
    let across = (1.0 - height * height).sqrt();
    [height, across * cosine, across * sine]
}

fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The cube of the distance to the farthest triangle along each ray, which is in proportion to a volume.
pub fn of_mesh(centre: Centre, vertices: &[[f64; 3]], triangles: &[[u32; 3]]) -> Vec<f64> {
    let directions: Vec<[f64; 3]> = (0..RAYS).map(direction).collect();
    let mut reach = vec![0.0_f64; RAYS];
    for triangle in triangles {
        let [a, b, c] =
            triangle.map(|corner| [0, 1, 2].map(|axis| vertices[corner as usize][axis] - centre[axis]));
        let size = triple_product(a, b, c);
        let walls = [cross(a, b), cross(b, c), cross(c, a)].map(|wall| wall.map(|part| part / size));
        for (ray, reach) in directions.iter().zip(&mut reach) {
            let [u, v, w] = walls.map(|wall| wall[0] * ray[0] + wall[1] * ray[1] + wall[2] * ray[2]);
            *reach = if u.min(v).min(w) >= 0.0 { reach.max(1.0 / (u + v + w)) } else { *reach };
        }
    }
    reach.iter().map(|distance| distance.powi(3)).collect()
}

/// The faces of a device cube: two inks vary, and each of the others is absent or solid.
pub struct Faces {
    recipes: Array2<f64>,
    triangles: Vec<[u32; 3]>,
}

impl Faces {
    pub fn of(inks: usize) -> Self {
        let (mut recipes, mut triangles) = (Vec::new(), Vec::new());
        let side = CELLS as u32 + 1;
        let percent = |step: u32| 100.0 * (f64::from(step) / CELLS as f64).powf(1.3);
        for (first, second) in (0..inks).flat_map(|second| (0..second).map(move |first| (first, second))) {
            for solids in (0..1 << inks).filter(|solids| solids & (1 << first | 1 << second) == 0) {
                for (row, column) in (0..side * side).map(|place| (place / side, place % side)) {
                    let here = (recipes.len() / inks) as u32;
                    recipes.extend((0..inks).map(|ink| match ink {
                        _ if ink == first => percent(row),
                        _ if ink == second => percent(column),
                        _ => f64::from(100 * (solids >> ink & 1)),
                    }));
                    if row > 0 && column > 0 {
                        let above = here - side;
                        triangles.extend([[here, here - 1, above - 1], [here, above - 1, above]]);
                    }
                }
            }
        }
        Self { recipes: Array2::from_shape_vec((recipes.len() / inks, inks), recipes).unwrap(), triangles }
    }

    pub fn reach(&self, centre: Centre, set: &InkSet) -> Vec<f64> {
        let colours = Predictor::new(set, Space::Lab).unwrap().colours(self.recipes.view()).unwrap();
        of_mesh(centre, colours.as_slice().unwrap().as_chunks().0, &self.triangles)
    }
}
