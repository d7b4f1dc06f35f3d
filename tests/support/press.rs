//! Spectra as plain numbers, and a modelled press that shares no code with the crate.

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

pub type Named = (String, Vec<f64>);

/// The rows of a clean CSV file with a name and 36 bands each.
pub fn spectra(path: &str) -> Vec<Named> {
    let row = |line: &str| {
        (
            line.split(',').next().unwrap().into(),
            line.split(',').skip(1).take(36).map(|cell| cell.parse().unwrap()).collect(),
        )
    };
    std::fs::read_to_string(path).unwrap().lines().skip(1).map(row).collect()
}

/// The coated paper as "Paper", then the built-in inks.
pub fn modelled() -> Vec<Named> {
    let paper = spectra(&super::repository("spectra/substrates.csv")).swap_remove(0).1;
    [vec![("Paper".into(), paper)], spectra(&super::repository("spectra/inks.csv"))].concat()
}

pub fn wavelengths() -> Vec<f64> {
    (38..=73).map(|band| f64::from(band) * 10.0).collect()
}

pub fn joined<T: ToString>(values: impl IntoIterator<Item = T>, separator: &str) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(separator)
}

pub fn csv(rows: &[Named]) -> String {
    let lines = rows
        .iter()
        .map(|(name, values)| format!("\"{}\",{}\n", name.replace('"', "\"\""), joined(values, ",")));
    format!("name,{}\n{}", joined(wavelengths(), ","), lines.collect::<String>())
}

/// The film model with trapping, as the manual gives it, printing with dot gain and measured with noise.
#[derive(Clone, Copy)]
pub struct Press {
    pub surface: f64,
    pub internal: f64,
    pub trapping: f64,
    /// The largest error of a reflectance, as a share of it.
    pub noise: f64,
}

impl Press {
    pub const TYPICAL: Self = Self { surface: 0.008, internal: 0.35, trapping: 0.1, noise: 0.004 };

    /// `library` starts with the paper; `recipe` pairs ink names with percentages.
    pub fn print(&self, library: &[Named], recipe: &[(&str, f64)], rng: &mut impl Rng) -> Vec<f64> {
        let scale = (library[0].1.iter().copied().fold(0.0, f64::max) / 0.98).max(1.0);
        let density = |reflectance: f64| {
            let x = reflectance / scale - self.surface;
            -(x / (1.0 - self.internal + self.internal * x)).ln()
        };
        let band = |band: usize| {
            let paper = library[0].1[band];
            let (mut sum, mut thinning) = (0.0, 1.0);
            for &(name, percent) in recipe {
                let (solid, area) =
                    (library.iter().find(|ink| ink.0 == name).unwrap().1[band], percent / 100.0);
                let tint = ((1.0 - area) * paper.sqrt() + area * solid.sqrt()).powi(2);
                sum += (density(tint) - density(paper)) * (1.0 + self.trapping * area);
                thinning += self.trapping * area;
            }
            let inner = (-density(paper) - sum / thinning).exp();
            scale * (self.surface + inner * (1.0 - self.internal) / (1.0 - self.internal * inner))
        };
        (0..36).map(band).map(|value| value * (1.0 + self.noise * rng.random_range(-1.0..1.0))).collect()
    }

    /// Prints a CSV patch list, and returns the readings as CSV.
    pub fn measure(&self, list: &str) -> String {
        let (library, mut rng) = (modelled(), SplitMix64::seed_from_u64(1));
        let inks: Vec<&str> = list
            .lines()
            .next()
            .unwrap()
            .split(',')
            .skip(1)
            .take_while(|&heading| heading != "XYZ_X")
            .collect();
        let mut readings = format!("SAMPLE_ID,{},{}\n", inks.join(","), joined(wavelengths(), ","));
        for line in list.lines().skip(1) {
            let cells: Vec<&str> = line.split(',').take(1 + inks.len()).collect();
            let recipe: Vec<(&str, f64)> =
                inks.iter().zip(&cells[1..]).map(|(ink, amount)| (*ink, amount.parse().unwrap())).collect();
            readings += &format!(
                "{},{}\n",
                cells.join(","),
                joined(
                    self.print(&library, &recipe, &mut rng).iter().map(|value| format!("{value:.5}")),
                    ","
                )
            );
        }
        readings
    }
}

/// Paper and `count` inks, each a blend of two built-in ones at a random strength.
pub fn blended(count: usize, seed: u64) -> Vec<Named> {
    let (rows, mut rng) = (modelled(), rand_xoshiro::SplitMix64::seed_from_u64(seed));
    let blend = |index: usize| {
        let ([a, b], share, strength) = (
            [(); 2].map(|()| &rows[rng.random_range(1..rows.len())].1),
            rng.random::<f64>().powi(3),
            rng.random_range(0.5..1.1),
        );
        let band = |band: usize| {
            rows[0].1[band]
                * (a[band].powf(1.0 - share) * b[band].powf(share) / rows[0].1[band]).powf(strength)
        };
        (format!("Ink {index}"), (0..36).map(band).collect())
    };
    [rows[0].clone()].into_iter().chain((0..count).map(blend)).collect()
}
