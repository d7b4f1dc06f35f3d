//! How a recipe's spectrum answers a small change in one of its inks, under any model.
//!
//! A fit tries hundreds of such changes on each patch. With the formula's slopes at hand, none needs the
//! formula.

use crate::color::{BANDS, Spectrum};
use crate::model::mixing::{MAX_SUMS_A_BAND, SCALAR_SUMS, Term};
use crate::model::{Ink, InkSet, Mixer};

/// A recipe's spectrum, and its slope in each band along each of the model's sums.
pub(crate) struct Sensitivity {
    pub spectrum: Spectrum,
    along_band_sums: [[f64; BANDS]; MAX_SUMS_A_BAND],
    along_scalars: [[f64; BANDS]; SCALAR_SUMS],
}

/// The difference that a change makes to an ink's term.
pub(crate) struct InkChange(Term);

impl Mixer {
    pub fn sensitivity(&self, amounts: &[f64]) -> Sensitivity {
        const STEP: f64 = 1e-7;
        let sums = self.sums(amounts);
        let spectrum = self.formula.spectrum(&sums);
        let slopes =
            |nudged: Spectrum| std::array::from_fn(|band| (nudged.0[band] - spectrum.0[band]) / STEP);
        let mut along_band_sums = [[0.0; BANDS]; MAX_SUMS_A_BAND];
        for (sum, along) in along_band_sums.iter_mut().enumerate().take(self.formula.sums_a_band()) {
            let mut nudged = sums.clone();
            nudged.bands[sum].iter_mut().for_each(|value| *value += STEP);
            *along = slopes(self.formula.spectrum(&nudged));
        }
        let along_scalars = std::array::from_fn(|sum| {
            let mut nudged = sums.clone();
            nudged.scalars[sum] += STEP;
            slopes(self.formula.spectrum(&nudged))
        });
        Sensitivity { spectrum, along_band_sums, along_scalars }
    }

    /// From the ink at `place` of `set`, which this mixer was made of, to `changed`, which has tints at the
    /// same amounts.
    pub fn change(&self, set: &InkSet, place: usize, changed: &Ink) -> InkChange {
        let before = &self.terms[place];
        let mut term = self.formula.term(set.materials(), changed);
        term.values -= &before.values;
        term.scalars = std::array::from_fn(|sum| term.scalars[sum] - before.scalars[sum]);
        InkChange(term)
    }
}

impl Sensitivity {
    /// What the spectrum gains, to first order, if the recipe has `amount` of the ink that changes.
    pub fn gain(&self, InkChange(term): &InkChange, amount: f64) -> [f64; BANDS] {
        let mut sums = [[0.0; BANDS]; MAX_SUMS_A_BAND];
        term.add_to(sums.as_flattened_mut(), amount);
        let mut gain = [0.0; BANDS];
        for (sum, slopes) in sums.iter().zip(&self.along_band_sums).take(term.values.ncols() / BANDS) {
            for band in 0..BANDS {
                gain[band] += sum[band] * slopes[band];
            }
        }
        for (change, slopes) in
            term.scalars.iter().zip(&self.along_scalars).filter(|(change, _)| **change != 0.0)
        {
            for band in 0..BANDS {
                gain[band] += change * amount * slopes[band];
            }
        }
        gain
    }
}
