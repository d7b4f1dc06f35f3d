//! What a fit minimises: the sum of the patches' ΔE00, which a misread patch pulls far less than a sum of
//! squares.
//!
//! Each step weights a patch by 1/ΔE00 and solves a least-squares problem (iteratively reweighted least
//! squares).

use super::readings::Reading;
use super::unknowns::Unknowns;
use crate::color::{BANDS, Spectrum, VISIBLE, Viewing, Xyz};
use crate::model::{Mixer, Sensitivity};
use crate::solve::{Linearised, Residuals};
use ndarray::{Array1, Array2};

/// A patch's residuals are the three parts of its ΔE00, then a few of its bands.
const COLOUR_ROWS: usize = 3;
const BAND_ROWS: usize = 5;
const ROWS: usize = COLOUR_ROWS + BAND_ROWS;
/// Of a difference in the cube root of a reflectance, beside ΔE00. It only picks among spectra of one colour.
const BAND_WEIGHT: f64 = 3.0;
/// Rounds off the corner that a distance has at 0, in ΔE00.
const SMOOTHING: f64 = 0.5;
/// Of an unknown, for its derivative.
const STEP: f64 = 1e-6;

pub(super) struct ChartMisfit<'a> {
    unknowns: &'a Unknowns<'a>,
    viewing: &'a Viewing,
    patches: Vec<FittedPatch<'a>>,
}

struct FittedPatch<'a> {
    reading: &'a Reading,
    weight: f64,
    /// Those of its spectrum that are compared. The next patch has others, so that all are covered at a small
    /// cost.
    bands: Option<[usize; BAND_ROWS]>,
}

impl<'a> ChartMisfit<'a> {
    /// On at most `most_overprints`, none of them from the fold that is `left_out`.
    pub fn new(
        unknowns: &'a Unknowns,
        readings: &'a [Reading],
        left_out: Option<usize>,
        most_overprints: usize,
        viewing: &'a Viewing,
    ) -> Self {
        /// Every colour is judged against the paper's, and the solids are the gamut's corners.
        const WEIGHT_OF_PAPER: f64 = 8.0;
        const WEIGHT_OF_A_SOLID: f64 = 3.0;
        /// Paper and ramps, however often they are repeated.
        const MOST_OTHERS: usize = 1000;
        /// What is left of a large chart's errors is the model's, not noise that averages out. So colours
        /// alone weigh no more against the priors than this many patches, or they would bend the spectra to
        /// hide it. With more weight FOGRA55 fits to about 1.0 ΔE00 and not 1.4, but by jagged spectra, and the
        /// gains of candidate inks come out worse.
        const MOST_WEIGHT_OF_COLOURS: f64 = 100.0;
        let is_solid = |reading: &Reading| reading.lone_ink().is_some_and(|ink| reading.is_solid_of(ink));
        // A measured tint comes back whatever the unknowns, but a surface that is too high would lose a
        // solid.
        let tells = |reading: &&Reading| match reading.lone_ink() {
            Some(ink) => is_solid(reading) || unknowns.estimates_tints_of(ink),
            None => reading.is_paper() && unknowns.estimates_spectra(),
        };
        // These models have nothing to learn from a black ground.
        let on_paper = || readings.iter().filter(|reading| !reading.is_over_black);
        let overprints = on_paper().filter(|reading| reading.is_overprint() && reading.fold != left_out);
        let chosen = on_paper().filter(tells).take(MOST_OTHERS).chain(overprints.take(most_overprints));
        let compares_bands = unknowns.start.estimates_solids();
        let has_only_colours = readings.iter().all(|reading| reading.spectrum.is_none());
        let count = readings.len().min(most_overprints) as f64;
        let scale = if has_only_colours { (MOST_WEIGHT_OF_COLOURS / count).min(1.0) } else { 1.0 };
        let spacing = VISIBLE.len() / BAND_ROWS;
        let patch = |(index, reading): (usize, &'a Reading)| FittedPatch {
            reading,
            weight: scale
                * match reading {
                    _ if reading.is_paper() => WEIGHT_OF_PAPER,
                    _ if is_solid(reading) => WEIGHT_OF_A_SOLID,
                    _ => 1.0,
                },
            bands: (compares_bands && reading.spectrum.is_some())
                .then(|| std::array::from_fn(|row| VISIBLE.start + (index + row * spacing) % VISIBLE.len())),
        };
        Self { unknowns, viewing, patches: chosen.enumerate().map(patch).collect() }
    }

    fn colour_residuals(&self, patch: &FittedPatch, xyz: Xyz) -> [f64; COLOUR_ROWS] {
        patch.reading.lab.delta_e00_parts(self.viewing.lab(xyz))
    }

    fn residuals(&self, patch: &FittedPatch, predicted: &Spectrum) -> [f64; ROWS] {
        let mut residuals = [0.0; ROWS];
        residuals[..COLOUR_ROWS].copy_from_slice(&self.colour_residuals(patch, self.viewing.xyz(predicted)));
        if let (Some(bands), Some(measured)) = (patch.bands, &patch.reading.spectrum) {
            for (residual, band) in residuals[COLOUR_ROWS..].iter_mut().zip(bands) {
                *residual = BAND_WEIGHT * (predicted.0[band].cbrt() - measured.0[band].max(0.0).cbrt());
            }
        }
        residuals
    }

    /// The slopes of a patch's residuals along its spectrum.
    fn slopes(&self, patch: &FittedPatch, predicted: &Spectrum, residuals: &[f64; ROWS]) -> Slopes {
        /// Keeps the slope of a cube root finite.
        const DARKEST: f64 = 1e-4;
        let xyz = self.viewing.xyz(predicted);
        let mut of_colour = [[0.0; BANDS]; COLOUR_ROWS];
        for (axis, weights) in self.viewing.weights.rows().into_iter().enumerate() {
            let mut nudged = xyz;
            nudged.0[axis] += STEP;
            for (row, residual) in self.colour_residuals(patch, nudged).into_iter().enumerate() {
                let slope = (residual - residuals[row]) / STEP;
                of_colour[row].iter_mut().zip(&weights).for_each(|(sum, weight)| *sum += slope * weight);
            }
        }
        let of_band =
            |band: usize| (band, BAND_WEIGHT / (3.0 * predicted.0[band].max(DARKEST).cbrt().powi(2)));
        Slopes { of_colour, of_bands: patch.bands.map(|bands| bands.map(of_band)) }
    }
}

struct Slopes {
    of_colour: [[f64; BANDS]; COLOUR_ROWS],
    of_bands: Option<[(usize, f64); BAND_ROWS]>,
}

impl Slopes {
    /// What the residuals gain, if the spectrum gains `gain`.
    fn times(&self, gain: &[f64; BANDS]) -> [f64; ROWS] {
        let mut gains = [0.0; ROWS];
        for (sum, slopes) in gains.iter_mut().zip(&self.of_colour) {
            *sum = dot(slopes, gain);
        }
        for (sum, (band, slope)) in gains[COLOUR_ROWS..].iter_mut().zip(self.of_bands.into_iter().flatten()) {
            *sum = slope * gain[band];
        }
        gains
    }
}

/// In four running sums, which the compiler turns into vectors.
fn dot(first: &[f64; BANDS], second: &[f64; BANDS]) -> f64 {
    let mut sums = [0.0; 4];
    for (first, second) in first.as_chunks::<4>().0.iter().zip(second.as_chunks::<4>().0) {
        sums = std::array::from_fn(|lane| sums[lane] + first[lane] * second[lane]);
    }
    sums.iter().sum()
}

fn smooth_length(residuals: &[f64; ROWS]) -> f64 {
    (residuals.iter().map(|residual| residual * residual).sum::<f64>() + SMOOTHING * SMOOTHING).sqrt()
}

fn nudged(values: &[f64], place: usize) -> Vec<f64> {
    let mut nudged = values.to_vec();
    nudged[place] += STEP;
    nudged
}

impl Residuals for ChartMisfit<'_> {
    fn misfit(&self, values: &[f64]) -> f64 {
        let mixer = self.unknowns.set(values).mixer();
        let of_patch = |patch: &FittedPatch| {
            patch.weight * smooth_length(&self.residuals(patch, &mixer.reflectance(&patch.reading.amounts)))
        };
        self.patches.iter().map(of_patch).sum()
    }

    /// An ink's own unknowns change only its term, and only the patches that have it. The others change all.
    fn linearised(&self, values: &[f64]) -> Linearised {
        let unknowns = self.unknowns;
        let set = unknowns.set(values);
        let mixer = set.mixer();
        let nudged_mixers: Vec<Mixer> =
            unknowns.places_of(None).map(|place| unknowns.set(&nudged(values, place)).mixer()).collect();
        let mut changes = Vec::new();
        for ink in 0..set.inks.len() {
            let change = |place: usize| {
                (ink, mixer.change(&set, ink, &unknowns.ink(&set, ink, &nudged(values, place))))
            };
            changes.extend(unknowns.places_of(Some(ink)).map(change));
        }
        let rows = if self.patches.iter().any(|patch| patch.bands.is_some()) { ROWS } else { COLOUR_ROWS };
        let mut jacobian = Array2::zeros((rows * self.patches.len(), values.len()));
        let mut weighted_residuals = Array1::zeros(jacobian.nrows());
        for (index, patch) in self.patches.iter().enumerate() {
            let amounts = &patch.reading.amounts;
            let sensitivity = mixer.sensitivity(amounts);
            let Sensitivity { spectrum, .. } = &sensitivity;
            let residuals = self.residuals(patch, spectrum);
            let slopes = self.slopes(patch, spectrum, &residuals);
            let weight = (patch.weight / smooth_length(&residuals)).sqrt();
            let mut enter = |place: usize, gain: [f64; BANDS]| {
                for (row, gain) in slopes.times(&gain).into_iter().take(rows).enumerate() {
                    jacobian[[rows * index + row, place]] = weight * gain / STEP;
                }
            };
            for (place, other) in nudged_mixers.iter().enumerate() {
                let changed = other.reflectance(amounts);
                enter(place, std::array::from_fn(|band| changed.0[band] - spectrum.0[band]));
            }
            for (place, (ink, change)) in (nudged_mixers.len()..).zip(&changes) {
                if amounts[*ink] > 0.0 {
                    enter(place, sensitivity.gain(change, amounts[*ink]));
                }
            }
            for row in 0..rows {
                weighted_residuals[rows * index + row] = weight * residuals[row];
            }
        }
        Linearised { curvature: jacobian.t().dot(&jacobian), gradient: weighted_residuals.dot(&jacobian) }
    }
}
