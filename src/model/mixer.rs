//! The reference path, in plain f64. Per band,
//!
//! R = F⁻¹( F(substrate) + Σ termᵢ(aᵢ)·(1 + τᵢaᵢ) / (1 + Σ τᵢaᵢ) ),
//!
//! where τ is the film model's trapping, and 0 otherwise. An ink alone gives back its measurement.

use super::{Film, Ink, InkSet, Model};
use crate::color::{BANDS, Spectrum, interpolate_monotone};
use ndarray::{Array1, Array2, ArrayView1};
use std::sync::Arc;

/// Reflectance is floored here, where K/S is 5,000.
const DARKEST: f64 = 1e-4;
/// A brighter substrate is scaled to this peak, since K/S folds values above 1 back below it.
const BRIGHTEST: f64 = 0.98;
/// Curved terms are held as straight pieces no wider than this.
const WIDEST_PIECE: f64 = 1.0 / 20.0;

/// F and its inverse.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transfer {
    pub film: Option<Film>,
    pub scale: f64,
}

impl Transfer {
    fn of(set: &InkSet) -> Self {
        let film = (set.process.model == Model::Film).then_some(set.process.film);
        Self { film, scale: (set.substrate.spectrum.peak() / BRIGHTEST).max(1.0) }
    }

    fn forward(&self, reflectance: f64) -> f64 {
        let r = reflectance / self.scale;
        match self.film {
            None => {
                let r = r.clamp(DARKEST, 1.0);
                (1.0 - r).powi(2) / (2.0 * r)
            }
            Some(Film { surface, internal, .. }) => {
                let x = (r - surface).clamp(DARKEST, 1.0);
                ((1.0 - internal + internal * x) / x).ln()
            }
        }
    }

    fn inverse(&self, sum: f64) -> f64 {
        let sum = sum.max(0.0);
        self.scale
            * match self.film {
                // 1 + K/S − √((K/S)² + 2K/S), in the form that does not cancel in the dark.
                None => 1.0 / (1.0 + sum + (sum * (sum + 2.0)).sqrt()),
                Some(Film { surface, internal, .. }) => surface + (1.0 - internal) / (sum.exp() - internal),
            }
    }

    fn of_spectrum(&self, spectrum: &Spectrum) -> Array1<f64> {
        spectrum.0.iter().map(|&r| self.forward(r)).collect()
    }
}

/// What one ink adds to the sum: a polyline over its amount.
#[derive(Debug)]
pub(super) struct Term {
    /// Amounts, ascending from 0 to 1.
    pub knots: Vec<f64>,
    /// Knots × bands.
    pub values: Array2<f64>,
    pub trapping: f64,
    /// Amounts u^exponent look about evenly spaced for evenly spaced u.
    pub exponent: i32,
}

impl Term {
    fn new(set: &InkSet, ink: &Ink, transfer: Transfer) -> Self {
        let own_paper = set.paper_of(ink);
        // An ink from a brighter paper must not be clipped by this substrate's scale.
        let transfer = Transfer { scale: (own_paper.peak() / BRIGHTEST).max(1.0), ..transfer };
        let paper = transfer.of_spectrum(own_paper);
        let levels: Vec<f64> =
            [0.0].into_iter().chain(ink.tints.iter().map(|t| t.percent / 100.0)).chain([1.0]).collect();
        let spectra = ink.tints.iter().map(|tint| &tint.spectrum).chain([&ink.solid]);
        let mut measured = Array2::zeros((levels.len(), BANDS));
        for (mut row, spectrum) in measured.rows_mut().into_iter().skip(1).zip(spectra) {
            row.assign(&(transfer.of_spectrum(spectrum) - &paper));
        }
        let trapping = transfer.film.map_or(0.0, |film| ink.trapping.unwrap_or(film.trapping));
        let knots =
            if ink.tints.is_empty() && trapping == 0.0 { levels.clone() } else { subdivided(&levels) };
        let mut values = Array2::zeros((knots.len(), BANDS));
        for band in 0..BANDS {
            let ramp = monotone(measured.column(band));
            for (row, &amount) in knots.iter().enumerate() {
                values[[row, band]] =
                    interpolate_monotone(&levels, &ramp, amount) * ink.strength * (1.0 + trapping * amount);
            }
        }
        let exponent = match (ink.tints.is_empty(), transfer.film) {
            (true, None) => 3,
            (true, Some(_)) => 2,
            (false, _) => 1,
        };
        Self { knots, values, trapping, exponent }
    }

    fn add_to(&self, sum: &mut [f64; BANDS], amount: f64) {
        let piece = self.knots.partition_point(|&knot| knot <= amount).clamp(1, self.knots.len() - 1) - 1;
        let t = (amount - self.knots[piece]) / (self.knots[piece + 1] - self.knots[piece]);
        ndarray::azip!((sum in &mut sum[..], &from in self.values.row(piece), &to in self.values.row(piece + 1)) {
            *sum += from + t * (to - from);
        });
    }
}

fn subdivided(levels: &[f64]) -> Vec<f64> {
    let pieces = levels.windows(2).flat_map(|pair| {
        let count = ((pair[1] - pair[0]) / WIDEST_PIECE - 1e-6).ceil().max(1.0);
        (0..count as usize).map(move |i| pair[0] + (pair[1] - pair[0]) * i as f64 / count)
    });
    pieces.chain([1.0]).collect()
}

/// The nearest ramp that runs one way from paper (0) to the solid, by pooling adjacent violators.
fn monotone(ramp: ArrayView1<f64>) -> Vec<f64> {
    let solid = ramp[ramp.len() - 1];
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for &value in ramp.iter().take(ramp.len() - 1).skip(1) {
        let (mut mean, mut count) = (value * solid.signum(), 1);
        while let Some((before, weight)) = pools.pop_if(|pool| pool.0 > mean) {
            mean = (mean * count as f64 + before * weight as f64) / (count + weight) as f64;
            count += weight;
        }
        pools.push((mean, count));
    }
    let tints =
        pools.iter().flat_map(|&(mean, count)| vec![mean.clamp(0.0, solid.abs()) * solid.signum(); count]);
    [0.0].into_iter().chain(tints).chain([solid]).collect()
}

/// An ink set baked for mixing.
#[derive(Clone, Debug)]
pub(crate) struct Mixer {
    pub(super) transfer: Transfer,
    /// F(substrate).
    pub(super) substrate: Array1<f64>,
    pub(super) terms: Vec<Arc<Term>>,
}

impl Mixer {
    pub fn new(set: &InkSet) -> Self {
        let transfer = Transfer::of(set);
        let terms = set.inks.iter().map(|ink| Arc::new(Term::new(set, ink, transfer))).collect();
        Self { transfer, substrate: transfer.of_spectrum(&set.substrate.spectrum), terms }
    }

    /// No amount of ink goes below this.
    pub fn darkest_reflectance(set: &InkSet) -> f64 {
        Transfer::of(set).inverse(f64::INFINITY)
    }

    pub fn select(&self, inks: &[usize]) -> Self {
        let terms = inks.iter().map(|&i| Arc::clone(&self.terms[i])).collect();
        Self { transfer: self.transfer, substrate: self.substrate.clone(), terms }
    }

    pub fn ink_count(&self) -> usize {
        self.terms.len()
    }

    pub fn exponent(&self, ink: usize) -> i32 {
        self.terms[ink].exponent
    }

    /// What an ink's solid adds to the sum, per band.
    pub fn absorption(&self, ink: usize) -> ArrayView1<'_, f64> {
        let values = &self.terms[ink].values;
        values.row(values.nrows() - 1)
    }

    /// The reflectance of the given amounts, 0 to 1.
    pub fn reflectance(&self, amounts: &[f64]) -> Spectrum {
        let (mut sum, mut thinning) = ([0.0; BANDS], 1.0);
        for (term, &amount) in self.terms.iter().zip(amounts).filter(|pair| *pair.1 > 0.0) {
            term.add_to(&mut sum, amount);
            thinning += term.trapping * amount;
        }
        Spectrum(std::array::from_fn(|band| {
            self.transfer.inverse(self.substrate[band] + sum[band] / thinning)
        }))
    }

    pub fn reflectance_of_percent(&self, percent: &[f64]) -> Spectrum {
        self.reflectance(&percent.iter().map(|amount| amount / 100.0).collect::<Vec<_>>())
    }

    pub fn solid(&self, ink: usize) -> Spectrum {
        self.select(&[ink]).reflectance(&[1.0])
    }

    /// Whether three of the inks differ in more than strength, as a volume needs.
    pub fn spans_a_volume(&self) -> bool {
        let mut axes: Vec<Array1<f64>> = Vec::new();
        for ink in 0..self.ink_count() {
            let mut rest = self.absorption(ink).to_owned();
            let size = rest.dot(&rest).sqrt();
            for axis in &axes {
                let shared = rest.dot(axis);
                rest.scaled_add(-shared, axis);
            }
            let left = rest.dot(&rest).sqrt();
            if left > 1e-6 * size + 1e-9 {
                axes.push(rest / left);
            }
            if axes.len() == 3 {
                return true;
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flat(level: f64) -> Spectrum {
        Spectrum([level; BANDS])
    }

    fn set_of(inks: Vec<Ink>, model: Model, film: Film) -> Mixer {
        let mut set = InkSet::new("test", flat(0.8), inks).unwrap();
        (set.process.model, set.process.film) = (model, film);
        Mixer::new(&set)
    }

    #[test]
    fn single_constant_matches_a_worked_case() {
        // K/S: paper 0.025, inks 4.05 and 0.25. Half of each gives 2.15, so R = 3.15 − √8.9225.
        let inks = vec![Ink::new("a", flat(0.1)), Ink::new("b", flat(0.5))];
        let mixed = set_of(inks, Model::SingleConstant, Film::default()).reflectance(&[0.5, 0.5]);
        assert!((mixed.0[7] - (3.15 - 8.9225f64.sqrt())).abs() < 1e-12);
    }

    #[test]
    fn a_plain_film_multiplies_transmittances_and_trapping_thins_them() {
        let overprint = |trapping| {
            let inks = vec![Ink::new("a", flat(0.4)), Ink::new("b", flat(0.2))];
            set_of(inks, Model::Film, Film { surface: 0.0, internal: 0.0, trapping })
                .reflectance(&[1.0, 1.0])
                .0[0]
        };
        assert!((overprint(0.0) - 0.8 * 0.5 * 0.25).abs() < 1e-12);
        assert!((overprint(0.5) - 0.8 * 0.125f64.powf(1.5 / 2.0)).abs() < 1e-12);
    }

    #[test]
    fn a_ramp_comes_back_under_both_models_with_repeats_averaged() {
        let ramp = [(100.0, flat(0.1)), (30.0, flat(0.5)), (30.0, flat(0.54)), (70.0, flat(0.2))];
        for model in [Model::SingleConstant, Model::Film] {
            let film = Film { surface: 0.02, internal: 0.5, trapping: 0.2 };
            let mixer = set_of(vec![Ink::from_ramp("a", &ramp).unwrap()], model, film);
            for (amount, expected) in [(0.0, 0.8), (0.3, 0.52), (0.7, 0.2), (1.0, 0.1)] {
                assert!((mixer.reflectance(&[amount]).0[9] - expected).abs() < 1e-9);
            }
        }
    }

    #[test]
    fn a_noisy_ramp_never_folds_back() {
        let ramp = [(5.0, 0.82), (10.0, 0.7), (20.0, 0.73), (60.0, 0.3), (95.0, 0.09), (100.0, 0.1)];
        let ink = Ink::from_ramp("a", &ramp.map(|(percent, r)| (percent, flat(r)))).unwrap();
        let mixer = set_of(vec![ink], Model::Film, Film::default());
        let curve: Vec<f64> = (0..=200).map(|i| mixer.reflectance(&[f64::from(i) / 200.0]).0[0]).collect();
        assert!(curve.windows(2).all(|pair| pair[1] <= pair[0] + 1e-12));
    }
}
