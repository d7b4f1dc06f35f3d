//! Predicts a grid of recipes at speed, and names the most chromatic.
//!
//! `cargo run --release --example recipes`

use inkset::ndarray::Array2;
use inkset::{InkSet, Predictor, ReadOptions, Space};

/// Of each ink, from 0 to 100 %.
const STEPS: usize = 21;

fn main() -> inkset::Result<()> {
    let mut set = InkSet::open(&["cmyk"], &ReadOptions::default())?;
    set.set_strength("Magenta", 1.2)?;
    let predictor = Predictor::new(&set, Space::Lab)?;

    let inks = set.inks().len();
    let percent = |(row, ink): (usize, usize)| {
        let step = row / STEPS.pow(ink as u32) % STEPS;
        100.0 * step as f64 / (STEPS - 1) as f64
    };
    let recipes = Array2::from_shape_fn((STEPS.pow(inks as u32), inks), percent);
    let lab = predictor.colours(recipes.view())?;

    let chroma = |row: usize| lab[[row, 1]].hypot(lab[[row, 2]]);
    let best = (0..lab.nrows()).max_by(|&a, &b| chroma(a).total_cmp(&chroma(b))).unwrap_or(0);
    println!("Of {} recipes, {} has the most chroma: {:.1}", lab.nrows(), recipes.row(best), chroma(best));
    println!("Its reflectance: {:.3?}", predictor.reflectance(&recipes.row(best).to_vec())?.values());
    Ok(())
}
