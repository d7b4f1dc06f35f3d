//! Fits each ink's K and S to a chart's spectra.
//!
//! Given the surface, the bands do not depend on each other, so each is a small problem of its own: log K and
//! log S against the cube roots of the readings. A second pass holds each S near that of the bands around it,
//! since scattering changes slowly with wavelength and a band in which an ink hides cannot tell it.

use super::readings::Reading;
use crate::color::{BANDS, Spectrum, VISIBLE};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::best_by;
use crate::model::mixing::drawdown::IDEAL_BLACK;
use crate::model::mixing::two_flux::{Ground, SURFACE, Saunderson};
use crate::model::{Constants, InkSet, Layer, Model, Origin};
use crate::solve::{Cholesky, Linearised, Residuals, most_probable};
use ndarray::{Array1, Array2};

/// The values of k₁ that are tried: from a matte surface at 45°:0° to a glossy one in a sphere.
const SURFACES: [f64; 7] = [0.0, 0.005, 0.01, 0.015, 0.02, 0.03, 0.04];
/// k₁ is chosen on every this many bands.
const BANDS_APART: usize = 6;
/// More mixtures than this add time, not knowledge.
const MOST_MIXTURES: usize = 400;
/// An ink's ramp counts as no more than this many patches. It runs to loadings that no mixture has, at which
/// the model holds least, and would otherwise outweigh the mixtures.
const RAMP_WEIGHT: f64 = 3.0;
/// In the cube root of reflectance: what real mixtures miss the model by, and the least that is believed.
const TYPICAL_NOISE: f64 = 0.02;
const LEAST_NOISE: f64 = 0.001;
/// The priors of log K and log S.
const ABSORPTION: Prior = Prior { mean: 0.0, spread: 3.0 };
const SCATTERING: Prior = Prior { mean: 0.5, spread: 2.5 };
/// That of log S about its value in the bands around.
const SPREAD_AMONG_BANDS: f64 = 0.07;

#[derive(Clone, Copy)]
struct Prior {
    mean: f64,
    spread: f64,
}

struct Mixture<'a> {
    /// Each ink that it has, with its loading.
    loadings: Vec<(usize, f64)>,
    ground: &'a Spectrum,
    spectrum: &'a Spectrum,
    weight: f64,
}

/// The fit in one band. Its unknowns are log K and log S of each ink in turn, in standard deviations.
struct Band<'a> {
    patches: &'a [Mixture<'a>],
    saunderson: Saunderson,
    /// Of each patch: its ground, and the cube root of its reading.
    measured: Vec<(Ground, f64)>,
    priors: Vec<Prior>,
    noise: f64,
}

impl<'a> Band<'a> {
    fn new(patches: &'a [Mixture<'a>], inks: usize, saunderson: Saunderson, band: usize) -> Self {
        let measured = |patch: &Mixture| {
            (saunderson.ground(patch.ground.0[band]), patch.spectrum.0[band].max(0.0).cbrt())
        };
        let priors = [ABSORPTION, SCATTERING].repeat(inks);
        Self {
            patches,
            saunderson,
            measured: patches.iter().map(measured).collect(),
            priors,
            noise: TYPICAL_NOISE,
        }
    }

    fn logarithms(&self, unknowns: &[f64]) -> Vec<f64> {
        let bound = Layer::MOST.ln() - 1.0;
        let logarithm = |(value, prior): (&f64, &Prior)| (prior.mean + prior.spread * value).min(bound);
        unknowns.iter().zip(&self.priors).map(logarithm).collect()
    }

    fn layers(&self, unknowns: &[f64]) -> Vec<Layer> {
        let layer = |pair: &[f64]| Layer { absorption: pair[0].exp(), scattering: pair[1].exp() };
        self.logarithms(unknowns).chunks(2).map(layer).collect()
    }

    /// In units of the noise.
    fn residual(&self, patch: usize, mixed: Layer) -> f64 {
        let (ground, root) = self.measured[patch];
        (self.saunderson.reflectance(mixed, ground).max(0.0).cbrt() - root) / self.noise
    }

    fn root_mean_square(&self, unknowns: &[f64]) -> f64 {
        let layers = self.layers(unknowns);
        let square = |(index, patch): (usize, &Mixture)| self.residual(index, patch.mixed(&layers)).powi(2);
        let sum: f64 = self.patches.iter().enumerate().map(square).sum();
        // As many readings as there are unknowns would be met whatever the noise.
        let spare = self.patches.len().saturating_sub(unknowns.len()) as f64;
        self.noise * ((sum + 1.0) / (spare + 1.0)).sqrt()
    }

    /// The precision of the unknowns once they are fitted, as a Cholesky factor.
    fn precision(&self, unknowns: &[f64]) -> Option<Cholesky> {
        Cholesky::new(self.linearised(unknowns).curvature + Array2::<f64>::eye(unknowns.len()))
    }

    /// −ln of the probability of the readings, by Laplace's approximation and up to a constant.
    fn surprise(&self, unknowns: &[f64]) -> f64 {
        let of_priors: f64 = unknowns.iter().map(|value| value * value / 2.0).sum();
        let narrowing = |factor: Cholesky| factor.upper.diag().iter().map(|value| value.ln()).sum();
        self.misfit(unknowns) + of_priors + self.precision(unknowns).map_or(f64::INFINITY, narrowing)
    }

    /// The standard deviation that is left in each ink's log S.
    fn doubts(&self, unknowns: &[f64]) -> Vec<f64> {
        let factored = self.precision(unknowns);
        let doubt = |place: usize| {
            let unit = Array1::from_shape_fn(unknowns.len(), |other| f64::from(u8::from(other == place)));
            let variance = factored.as_ref().map_or(1.0, |factored| factored.solve(unit)[place]);
            self.priors[place].spread * variance.sqrt()
        };
        (1..unknowns.len()).step_by(2).map(doubt).collect()
    }
}

impl Mixture<'_> {
    fn mixed(&self, layers: &[Layer]) -> Layer {
        let mut mixed = Layer::default();
        for &(ink, loading) in &self.loadings {
            mixed.absorption += loading * layers[ink].absorption;
            mixed.scattering += loading * layers[ink].scattering;
        }
        mixed
    }
}

/// In units of the noise. Past this, a residual pulls no harder, so a misread patch does little harm.
const ROBUST_FROM: f64 = 1.5;

fn softening(residual: f64) -> f64 {
    (1.0 + (residual / ROBUST_FROM).powi(2)).sqrt()
}

impl Residuals for Band<'_> {
    fn misfit(&self, unknowns: &[f64]) -> f64 {
        let layers = self.layers(unknowns);
        let of_patch = |(index, patch): (usize, &Mixture)| {
            patch.weight * ROBUST_FROM.powi(2) * (softening(self.residual(index, patch.mixed(&layers))) - 1.0)
        };
        self.patches.iter().enumerate().map(of_patch).sum()
    }

    fn linearised(&self, unknowns: &[f64]) -> Linearised {
        /// As a share of K or S.
        const STEP: f64 = 1e-5;
        let layers = self.layers(unknowns);
        let mut curvature = Array2::zeros((unknowns.len(), unknowns.len()));
        let mut gradient = Array1::zeros(unknowns.len());
        let mut slopes: Vec<(usize, f64)> = Vec::new();
        for (index, patch) in self.patches.iter().enumerate() {
            let mixed = patch.mixed(&layers);
            let residual = self.residual(index, mixed);
            let slope = |nudged: Layer, size: f64| {
                (self.residual(index, nudged) - residual) / (STEP * size).max(f64::MIN_POSITIVE)
            };
            let along_k =
                slope(Layer { absorption: mixed.absorption * (1.0 + STEP), ..mixed }, mixed.absorption);
            let along_s =
                slope(Layer { scattering: mixed.scattering * (1.0 + STEP), ..mixed }, mixed.scattering);
            slopes.clear();
            for &(ink, loading) in &patch.loadings {
                let Layer { absorption, scattering } = layers[ink].times(loading);
                slopes.push((2 * ink, along_k * absorption * self.priors[2 * ink].spread));
                slopes.push((2 * ink + 1, along_s * scattering * self.priors[2 * ink + 1].spread));
            }
            let weight = patch.weight / softening(residual);
            for &(row, slope) in &slopes {
                gradient[row] += weight * slope * residual;
                for &(column, other) in &slopes {
                    curvature[[row, column]] += weight * slope * other;
                }
            }
        }
        Linearised { curvature, gradient }
    }
}

/// What the first pass found in one band.
struct FirstPass {
    logarithms: Vec<f64>,
    doubts: Vec<f64>,
    noise: f64,
}

impl FirstPass {
    fn log_scattering(&self, ink: usize) -> f64 {
        self.logarithms[2 * ink + 1]
    }

    /// Whether an ink's S is known within a factor of 2, or known to be too small to matter.
    fn tells_scattering(&self, ink: usize) -> bool {
        const MATTERS_FROM: f64 = 0.3;
        self.doubts[ink] * (self.log_scattering(ink).exp() / MATTERS_FROM).min(1.0) < std::f64::consts::LN_2
    }
}

/// An ink's log S around a band: a mean in which the near and the well known bands count most.
fn scattering_around(first: &[FirstPass], ink: usize, band: usize) -> f64 {
    /// In bands.
    const REACH: f64 = 2.0;
    let (mut sum, mut weights) = (0.0, 0.0);
    for (other, found) in first.iter().enumerate() {
        let drift = SPREAD_AMONG_BANDS * (1.0 + (other.abs_diff(band) as f64 / REACH).powi(2));
        let weight = (found.doubts[ink].powi(2) + drift.powi(2)).recip();
        sum += weight * found.log_scattering(ink);
        weights += weight;
    }
    sum / weights
}

/// The printed patches that are not in the fold `left_out`.
fn patches_of<'a>(start: &'a InkSet, readings: &'a [Reading], left_out: Option<usize>) -> Vec<Mixture<'a>> {
    let black = start.inks.iter().find_map(|ink| ink.over_black_at(0.0)).unwrap_or(&IDEAL_BLACK);
    let mut ramp_lengths = vec![[0.0; 2]; start.inks.len()];
    for reading in readings {
        if let Some(ink) = reading.lone_ink() {
            ramp_lengths[ink][usize::from(reading.is_over_black)] += 1.0;
        }
    }
    let patch = |reading: &'a Reading| {
        let ramp_length = reading.lone_ink().map(|ink| ramp_lengths[ink][usize::from(reading.is_over_black)]);
        Some(Mixture {
            loadings: reading
                .amounts
                .iter()
                .copied()
                .enumerate()
                .filter(|&(_, amount)| amount > 0.0)
                .collect(),
            ground: if reading.is_over_black { black } else { &start.substrate.spectrum },
            spectrum: reading.spectrum.as_ref()?,
            weight: ramp_length.map_or(1.0, |length: f64| (RAMP_WEIGHT / length).min(1.0)),
        })
    };
    let alone = readings.iter().filter(|reading| reading.lone_ink().is_some());
    let mixtures = readings.iter().filter(|reading| reading.is_overprint() && reading.fold != left_out);
    alone.take(MOST_MIXTURES).chain(mixtures.take(MOST_MIXTURES)).filter_map(patch).collect()
}

/// The k₁ under which the readings in a few bands are most probable. The closest fit would be that with the
/// least k₁, which leaves K and S free to follow every dark reading.
fn best_surface(set: &InkSet, patches: &[Mixture], control: &Control) -> Result<f64> {
    let mut costs = [0.0; SURFACES.len()];
    for band in VISIBLE.skip(BANDS_APART / 2).step_by(BANDS_APART) {
        let mut unknowns = vec![0.0; 2 * set.inks.len()];
        for (cost, surface) in costs.iter_mut().zip(SURFACES) {
            let mut parameters = set.process.parameters.clone();
            parameters.give_nearest(&SURFACE, surface);
            let problem = Band::new(patches, set.inks.len(), Saunderson::of(&parameters), band);
            unknowns = most_probable(&problem, unknowns, control)?;
            *cost += problem.surprise(&unknowns);
        }
    }
    Ok(SURFACES[best_by(costs, |cost| -cost)])
}

/// `start` under the two-constant model, with the constants that best give the readings.
pub(super) fn fit_constants(
    start: &InkSet,
    readings: &[Reading],
    left_out: Option<usize>,
    control: &Control,
) -> Result<InkSet> {
    /// S counts as known if this many visible bands tell it.
    const FEWEST_BANDS: usize = 3;
    let inks = start.inks.len();
    let patches = patches_of(start, readings, left_out);
    let mut set = start.clone();
    set.process.model = Model::FOR_CONSTANTS;
    set.process.set_nearest(&SURFACE, best_surface(&set, &patches, control)?);
    let saunderson = Saunderson::of(&set.process.parameters);

    let mut first = Vec::with_capacity(BANDS);
    for band in 0..BANDS {
        let problem = Band::new(&patches, inks, saunderson, band);
        let unknowns = most_probable(&problem, vec![0.0; 2 * inks], control)?;
        let noise = problem.root_mean_square(&unknowns).clamp(LEAST_NOISE, TYPICAL_NOISE);
        let problem = Band { noise, ..problem };
        let unknowns = most_probable(&problem, unknowns, control)?;
        first.push(FirstPass {
            logarithms: problem.logarithms(&unknowns),
            doubts: problem.doubts(&unknowns),
            noise,
        });
    }
    let mut layers = vec![[Layer::default(); BANDS]; inks];
    for (band, found) in first.iter().enumerate() {
        let mut problem = Band { noise: found.noise, ..Band::new(&patches, inks, saunderson, band) };
        let mut unknowns = vec![0.0; 2 * inks];
        for ink in 0..inks {
            let mean = scattering_around(&first, ink, band);
            problem.priors[2 * ink + 1] = Prior { mean, spread: SPREAD_AMONG_BANDS };
            unknowns[2 * ink] = (found.logarithms[2 * ink] - ABSORPTION.mean) / ABSORPTION.spread;
        }
        for (ink, layer) in
            problem.layers(&most_probable(&problem, unknowns, control)?).into_iter().enumerate()
        {
            layers[ink][band] = layer;
        }
    }
    for (ink, layers) in layers.into_iter().enumerate() {
        let is_assumed =
            first[VISIBLE].iter().filter(|found| found.tells_scattering(ink)).count() < FEWEST_BANDS;
        set.inks[ink].constants = Some(Constants { layers, is_assumed }.into());
        if set.inks[ink].origin == Origin::Estimated {
            set.model_solid(ink);
        }
    }
    Ok(set)
}
