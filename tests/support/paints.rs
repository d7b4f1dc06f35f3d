//! Inks that scatter: made-up ones by the textbook's formula, and the splits of the real paint mixtures.

use super::prints::{chart, fitted};
use inkset::{Background, Measurements, Model, Sample};

/// Kubelka's hyperbolic solution as it is printed, with Saunderson's k₁ and k₂ = 0.6.
pub fn textbook(absorption: f64, scattering: f64, ground: f64, k1: f64) -> f64 {
    const K2: f64 = 0.6;
    if scattering == 0.0 && absorption == 0.0 {
        return ground;
    }
    let ground = (ground - k1) / ((1.0 - k1) * (1.0 - K2) + K2 * (ground - k1));
    let a = 1.0 + absorption / scattering;
    let b = (a * a - 1.0).sqrt();
    let b_coth = b / (b * scattering).tanh();
    let inside = (1.0 - ground * (a - b_coth)) / (a - ground + b_coth);
    k1 + (1.0 - k1) * (1.0 - K2) * inside / (1.0 - K2 * inside)
}

/// A made-up paint: its name, and its K and S in each band.
pub struct Paint {
    pub name: &'static str,
    pub absorption: Vec<f64>,
    pub scattering: Vec<f64>,
}

/// A white and three colours, whose K peaks at `density`.
pub fn paints(density: f64) -> Vec<Paint> {
    let paint = |name, centre: f64, peak: f64, scattering: f64| Paint {
        name,
        absorption: (0..36)
            .map(|band| 0.02 + peak * (-((f64::from(band) - centre) / 6.0).powi(4)).exp())
            .collect(),
        scattering: (0..36).map(|band| scattering * (1.2 - 0.01 * f64::from(band))).collect(),
    };
    vec![
        paint("White", 0.0, 0.0, 6.0),
        paint("Yellow", 4.0, density, 1.0),
        paint("Magenta", 16.0, density, 0.2),
        paint("Cyan", 26.0, density, 0.1),
    ]
}

/// The spectrum of a recipe in percent, on a flat ground.
pub fn mixed(paints: &[Paint], percent: &[f64], ground: f64, k1: f64) -> Vec<f64> {
    let sum = |of: &dyn Fn(&Paint) -> f64| {
        paints.iter().zip(percent).map(|(paint, part)| of(paint) * part / 100.0).sum()
    };
    let band = |band: usize| {
        textbook(sum(&|paint| paint.absorption[band]), sum(&|paint| paint.scattering[band]), ground, k1)
    };
    (0..36).map(band).collect()
}

fn is_mixture(sample: &Sample) -> bool {
    sample.amounts.iter().filter(|&&amount| amount > 0.0).count() > 1
}

/// The ΔE00 of each `unseen` patch after a fit to the others, which must choose two constants.
fn errors(whole: &Measurements, is_unseen: &dyn Fn(&Sample) -> bool) -> Vec<(Option<Background>, f64)> {
    let (mut training, mut unseen) = (whole.clone(), whole.clone());
    (unseen.samples, training.samples) = whole.samples.iter().cloned().partition(is_unseen);
    let set = fitted(&training).set;
    assert_eq!(set.model(), Model::TwoConstant);
    let predicted = inkset::predict(&set, &unseen).unwrap().patches;
    predicted.iter().map(|patch| (patch.background, patch.delta_e00.unwrap())).collect()
}

fn mean_over(errors: &[(Option<Background>, f64)], wanted: Option<Background>) -> f64 {
    let errors: Vec<f64> = errors.iter().filter(|error| error.0 == wanted).map(|error| error.1).collect();
    errors.iter().sum::<f64>() / errors.len() as f64
}

/// The different mixtures of a chart, in its order.
fn mixtures(chart: &Measurements) -> Vec<Vec<f64>> {
    let mut recipes: Vec<Vec<f64>> = Vec::new();
    for sample in chart.samples.iter().filter(|sample| is_mixture(sample)) {
        if !recipes.contains(&sample.amounts) {
            recipes.push(sample.amounts.clone());
        }
    }
    recipes
}

/// The mean ΔE00 on the other mixtures after a fit to the ramps and every fifth mixture from `first`.
pub fn watercolour_error(first: usize) -> f64 {
    let whole = chart("mixtures/watercolour.csv");
    let shown: Vec<Vec<f64>> = mixtures(&whole).into_iter().skip(first).step_by(5).collect();
    mean_over(&errors(&whole, &|sample| is_mixture(sample) && !shown.contains(&sample.amounts)), None)
}

/// The mean ΔE00 over white and over black, five-fold over the mixtures that have no filler.
/// `fold_of` gets a mixture's place.
pub fn oil_paint_errors(fold_of: fn(usize) -> usize) -> [f64; 2] {
    /// The fillers are the last two inks.
    const PAINTS: usize = 18;
    let mut whole = chart("mixtures/oil-paint.csv");
    whole.samples.retain(|sample| sample.amounts[PAINTS..].iter().all(|&amount| amount == 0.0));
    whole.samples.iter_mut().for_each(|sample| sample.amounts.truncate(PAINTS));
    whole.channels.truncate(PAINTS);
    let recipes = mixtures(&whole);
    assert_eq!(recipes.len(), 58);
    let fold = |sample: &Sample| recipes.iter().position(|recipe| *recipe == sample.amounts).map(fold_of);
    let all: Vec<_> =
        (0..5).flat_map(|unseen| errors(&whole, &|sample| fold(sample) == Some(unseen))).collect();
    [Background::White, Background::Black].map(|background| mean_over(&all, Some(background)))
}
