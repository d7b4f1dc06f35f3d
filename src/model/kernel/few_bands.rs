//! A few of the bands, with weights fitted to the inks' own mixtures, give nearly the same colour as all.

use super::Kernel;
use crate::color::{BANDS, Spectrum};
use crate::geometry::best_by;
use crate::model::InkSet;
use crate::model::mixing::BandWeights;
use crate::solve::Cholesky;
use ndarray::{Array2, Axis, arr2, aview1};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::sync::Arc;

/// Near white, from X, Y and Z in percent to L*, a* and b*.
const TO_LAB: [[f64; 3]; 3] = [[0.0, 0.39, 0.0], [1.7, -1.7, 0.0], [0.0, 0.67, -0.81]];

impl Kernel {
    /// The spectra of seeded recipes of a few inks, many of them solid.
    fn mixtures(&self) -> Vec<Spectrum> {
        const MOST_INKS: usize = 5;
        const COUNT: usize = 800;
        let mut rng = SplitMix64::seed_from_u64(0);
        let mixture = |index: usize| {
            let size = self.ink_count().min(1 + index % MOST_INKS);
            let inks = rand::seq::index::sample(&mut rng, self.ink_count(), size).into_vec();
            let amount = |&ink: &usize| rng.random_range(0.0..1.3f64).min(1.0).powi(self.exponent(ink));
            self.mixer.select(&inks).reflectance(&Vec::from_iter(inks.iter().map(amount)))
        };
        (0..COUNT).map(mixture).collect()
    }

    /// Tristimulus weights on as few bands as keep the root mean square of ΔE76 under about `tolerance`.
    ///
    /// One band at a time is dropped, that which the others can best stand in for, by Hassibi and Stork's
    /// update of a least-squares fit.
    fn few_bands(&self, tolerance: f64) -> BandWeights {
        /// CIELAB's slope goes with Y to the power of −⅔, up to its knee.
        const DARKEST_Y: f64 = 1.0;
        /// As a share of a band's mean square. It keeps the weights small.
        const NOISE: f64 = 1e-7;
        const FEWEST: usize = 6;
        let mixtures = self.mixtures();
        let mut moments = Array2::<f64>::zeros((BANDS, BANDS));
        for spectrum in &mixtures {
            let slope = (self.viewing.xyz(spectrum).0[1].max(DARKEST_Y) / 100.0).powf(-2.0 / 3.0);
            for (mut row, value) in moments.rows_mut().into_iter().zip(spectrum.0) {
                row.scaled_add(value * slope * slope / mixtures.len() as f64, &aview1(&spectrum.0));
            }
        }
        let noise = NOISE * moments.diag().sum() / BANDS as f64 + f64::MIN_POSITIVE.sqrt();
        moments.diag_mut().mapv_inplace(|moment| moment + noise);
        let mut rows = self.viewing.weights.clone();
        let Some(mut spread) = Cholesky::new(moments).map(|factor| factor.inverse()) else {
            return BandWeights::exact(rows);
        };
        let mut bands = Vec::from_iter(0..BANDS);
        let mut squared_error = 0.0;
        while bands.len() > FEWEST {
            let in_lab = arr2(&TO_LAB).dot(&rows).mapv(|weight| weight * weight).sum_axis(Axis(0));
            let cost = |band: usize| in_lab[band] / spread[[band, band]];
            let cheapest = best_by(&bands, |&band| -cost(band));
            squared_error += cost(bands[cheapest]);
            if squared_error > tolerance * tolerance {
                break;
            }
            let band = bands.remove(cheapest);
            let shares = &spread.row(band) / spread[[band, band]];
            for mut row in rows.rows_mut().into_iter().chain(spread.rows_mut()) {
                let own = row[band];
                row.scaled_add(-own, &shares);
            }
        }
        BandWeights { rows, bands, is_rough: true }
    }

    /// The same on [`Self::few_bands`], and with estimates of roots and reciprocals. Only its fast path
    /// differs, by about `tolerance` in ΔE76.
    pub fn rough(&self, tolerance: f64) -> Self {
        // Each subset of lights bakes its weights anew.
        if self.viewing.is_of_lights {
            return self.clone();
        }
        let few = self.few_bands(tolerance);
        let rows = self.appearance.first_step(&self.viewing).dot(&few.rows);
        self.clone().weighted(Arc::new(BandWeights { rows, ..few }))
    }

    /// That of a `set` of much the same inks, under the same conditions and as rough.
    pub fn for_other_inks(&self, set: &InkSet) -> Self {
        let exact = Self::under(set, Arc::clone(&self.viewing), self.space);
        if self.weights.is_rough { exact.weighted(Arc::clone(&self.weights)) } else { exact }
    }
}
