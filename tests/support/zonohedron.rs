//! The exact gamut of lights. In XYZ it is a zonohedron: two parallelograms for each pair of primaries.

use super::triple_product;
use inkset::{Ink, InkSet, Spectrum};

type Point = [f64; 3];

fn sum<'a>(points: impl Iterator<Item = &'a Point>) -> Point {
    points.fold([0.0; 3], |all, point| [0, 1, 2].map(|axis| all[axis] + point[axis]))
}

/// CIE 15.
fn lab(xyz: Point, white: Point) -> Point {
    let f =
        |ratio: f64| if ratio > 216.0 / 24389.0 { ratio.cbrt() } else { ratio * 841.0 / 108.0 + 4.0 / 29.0 };
    let [x, y, z] = [0, 1, 2].map(|axis| f(xyz[axis] / white[axis]));
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

/// In CIELAB, on the white of all primaries.
pub fn exact_volume(lights: &InkSet) -> f64 {
    const STEPS: usize = 60;
    let count = lights.inks().len();
    let alone = |light: usize| (0..count).map(|other| if other == light { 100.0 } else { 0.0 }).collect();
    let predicted = inkset::predict_amounts(lights, &Vec::from_iter((0..count).map(alone))).unwrap();
    let primaries: Vec<Point> = predicted.patches.iter().map(|patch| patch.xyz.0).collect();
    let white = sum(primaries.iter());
    let mut volume = 0.0;
    for (first, second) in (0..count * count).map(|pair| (pair / count, pair % count)).filter(|(a, b)| a != b)
    {
        let [along, across] = [primaries[first], primaries[second]];
        let is_on = |other: &usize| {
            ![first, second].contains(other) && triple_product(along, across, primaries[*other]) > 0.0
        };
        let corner = sum((0..count).filter(is_on).map(|other| &primaries[other]));
        // The steps are finer in the dark, where CIELAB bends most.
        let at = |i: usize, j: usize| {
            let [u, v] = [i, j].map(|step| (step as f64 / STEPS as f64).powi(2));
            lab([0, 1, 2].map(|axis| corner[axis] + u * along[axis] + v * across[axis]), white)
        };
        for (i, j) in (0..STEPS * STEPS).map(|cell| (cell / STEPS, cell % STEPS)) {
            let [a, b, c, d] = [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)];
            volume += (triple_product(a, b, c) + triple_product(a, c, d)) / 6.0;
        }
    }
    volume.abs()
}

/// Modelled LEDs, 25 nm wide at half height, with peaks evenly from 440 to 640 nm.
pub fn led_spectra(count: usize) -> Vec<super::press::Named> {
    let led = |place: usize| {
        let peak = 440.0 + 200.0 * place as f64 / (count - 1) as f64;
        let power = |nm: f64| 0.5f64.powf(((nm - peak) / 12.5).powi(2)) + 1e-3;
        (format!("LED {peak:.0}"), super::press::wavelengths().into_iter().map(power).collect())
    };
    (0..count).map(led).collect()
}

pub fn leds(count: usize) -> InkSet {
    let light = |(name, power): super::press::Named| {
        Ink::new(name, Spectrum::new(&super::press::wavelengths(), &power).unwrap())
    };
    InkSet::of_lights("LEDs", led_spectra(count).into_iter().map(light).collect()).unwrap()
}
