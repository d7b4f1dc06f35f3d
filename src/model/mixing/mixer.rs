//! The reference path, in plain f64.

use super::{Formula, MAX_SUMS_A_BAND, Materials, Model, Sums, Term};
use crate::color::{BANDS, Spectrum};
use ndarray::Array1;
use std::sync::Arc;

/// An ink set baked for mixing.
#[derive(Clone, Debug)]
pub(crate) struct Mixer {
    pub formula: Arc<dyn Formula>,
    pub terms: Vec<Arc<Term>>,
}

impl Mixer {
    pub fn new(model: Model, materials: Materials) -> Self {
        let formula = (model.definition().formula)(materials);
        let terms = materials.inks.iter().map(|ink| Arc::new(formula.term(materials, ink))).collect();
        Self { terms, formula }
    }

    pub fn select(&self, inks: &[usize]) -> Self {
        let terms = inks.iter().map(|&ink| Arc::clone(&self.terms[ink])).collect();
        Self { formula: Arc::clone(&self.formula), terms }
    }

    pub fn ink_count(&self) -> usize {
        self.terms.len()
    }

    pub fn exponent(&self, ink: usize) -> i32 {
        self.terms[ink].exponent
    }

    /// That of an ink's solid, per band, and then its scattering if the model has any.
    pub fn absorption(&self, ink: usize) -> Array1<f64> {
        self.formula.absorption(&self.terms[ink]).into()
    }

    pub(crate) fn sums(&self, amounts: &[f64]) -> Sums {
        let mut sums = Sums { bands: [[0.0; BANDS]; MAX_SUMS_A_BAND], scalars: self.formula.scalar_start() };
        for (term, &amount) in self.terms.iter().zip(amounts).filter(|&(_, &amount)| amount > 0.0) {
            term.add_to(sums.bands.as_flattened_mut(), amount);
            for (sum, slope) in sums.scalars.iter_mut().zip(term.scalars) {
                *sum += slope * amount;
            }
        }
        sums
    }

    /// The reflectance of the given amounts, 0 to 1.
    pub fn reflectance(&self, amounts: &[f64]) -> Spectrum {
        self.formula.spectrum(&self.sums(amounts))
    }

    pub fn reflectance_of_percent(&self, percent: &[f64]) -> Spectrum {
        self.reflectance(&percent.iter().map(|amount| amount / 100.0).collect::<Vec<_>>())
    }

    /// All lights at full.
    pub fn all_at_full(&self) -> Spectrum {
        self.reflectance(&vec![1.0; self.ink_count()])
    }

    pub fn solid(&self, ink: usize) -> Spectrum {
        self.select(&[ink]).reflectance(&[1.0])
    }

    /// Whether three of the inks differ in more than strength, as a volume needs.
    pub fn spans_a_volume(&self) -> bool {
        /// What is left of an absorption after rounding: a share of it, and a little for an ink that has
        /// none.
        const ROUNDING_SHARE: f64 = 1e-6;
        const ROUNDING: f64 = 1e-9;
        // Gram-Schmidt.
        let mut axes: Vec<Array1<f64>> = Vec::new();
        for ink in 0..self.ink_count() {
            let mut rest = self.absorption(ink);
            let size = rest.dot(&rest).sqrt();
            for axis in &axes {
                let shared = rest.dot(axis);
                rest.scaled_add(-shared, axis);
            }
            let left = rest.dot(&rest).sqrt();
            if left > ROUNDING_SHARE * size + ROUNDING {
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
    use crate::model::{Ink, InkSet};

    fn flat(level: f64) -> Spectrum {
        Spectrum([level; BANDS])
    }

    fn set_of(inks: Vec<Ink>, model: Model, film: [f64; 3]) -> Mixer {
        let mut set = InkSet::new("test", flat(0.8), inks).unwrap();
        set.set_film(film);
        set.set_model(model);
        set.mixer()
    }

    #[test]
    fn single_constant_matches_a_worked_case() {
        // K/S: paper 0.025, inks 4.05 and 0.25. Half of each gives 2.15, so R = 3.15 − √8.9225.
        let inks = vec![Ink::new("a", flat(0.1)), Ink::new("b", flat(0.5))];
        let mixed = set_of(inks, Model::SingleConstant, [0.0, 0.4, 0.0]).reflectance(&[0.5, 0.5]);
        assert!((mixed.0[7] - (3.15 - 8.9225f64.sqrt())).abs() < 1e-12);
    }

    #[test]
    fn a_plain_film_multiplies_transmittances_and_trapping_thins_them() {
        let overprint = |trapping| {
            let inks = vec![Ink::new("a", flat(0.4)), Ink::new("b", flat(0.2))];
            set_of(inks, Model::Film, [0.0, 0.0, trapping]).reflectance(&[1.0, 1.0]).0[0]
        };
        assert!((overprint(0.0) - 0.8 * 0.5 * 0.25).abs() < 1e-12);
        assert!((overprint(0.5) - 0.8 * 0.125f64.powf(1.5 / 2.0)).abs() < 1e-12);
    }

    #[test]
    fn ink_on_ink_and_a_tinted_surface_match_a_worked_case() {
        let mut set =
            InkSet::new("test", flat(0.81), vec![Ink::new("a", flat(0.41)), Ink::new("b", flat(0.21))])
                .unwrap();
        set.set_film([0.01, 0.0, 1.0]);
        set.set_parameter("retained", 0.4).unwrap();
        // Two thirds of each solid lie on paper, so each keeps 2/3 + 0.4/3 of its density.
        let overprint = set.mixer().reflectance(&[1.0, 1.0]).0[0];
        assert!((overprint - (0.01 + 0.8 * 0.125f64.powf(0.8))).abs() < 1e-12);
        // However strong the inks, the surface stays: 0.01 and a tenth of the mean of the solids.
        set.set_parameter("backscatter", 0.1).unwrap();
        assert!((set.mixer().reflectance(&[0.0, 1.0]).0[0] - 0.21).abs() < 1e-12);
        set.set_strength("a", 100.0).unwrap();
        assert!((set.mixer().reflectance(&[1.0, 1.0]).0[0] - 0.041).abs() < 1e-12);
    }

    #[test]
    fn a_ramp_comes_back_under_both_models_with_repeats_averaged() {
        let ramp = [(100.0, flat(0.1)), (30.0, flat(0.5)), (30.0, flat(0.54)), (70.0, flat(0.2))];
        for model in [Model::SingleConstant, Model::Film] {
            let film = [0.02, 0.5, 0.2];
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
        let mixer = set_of(vec![ink], Model::Film, [0.0, 0.4, 0.0]);
        let curve: Vec<f64> = (0..=200).map(|i| mixer.reflectance(&[f64::from(i) / 200.0]).0[0]).collect();
        assert!(curve.windows(2).all(|pair| pair[1] <= pair[0] + 1e-12));
    }
}
