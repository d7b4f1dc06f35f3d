//! From a spectrum back to ink amounts: Levenberg-Marquardt on the bands from 400 to 700 nm, within the
//! limits.

use super::invert::{Solution, nudge, used};
use crate::color::{Spectrum, VISIBLE};
use crate::geometry::best_by;
use crate::model::{Limits, Mixer};
use crate::solve::least_within_bounds;
use ndarray::Array2;

type Residual = [f64; VISIBLE.end - VISIBLE.start];

/// Marquardt's λ: its first value, and its factor after a step that helps or fails.
const FIRST_DAMPING: f64 = 1e-3;
const DAMPING_AFTER_SUCCESS: f64 = 0.2;
const DAMPING_AFTER_FAILURE: f64 = 10.0;
const HIGHEST_DAMPING: f64 = 1e4;
const MOST_ITERATIONS: usize = 40;
/// A search ends when a step gains less than this share of the error, or the error is no more than rounding.
const LEAST_GAIN: f64 = 5e-4;
const EXACT: f64 = 1e-6;

fn product(a: &Residual, b: &Residual) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn root_mean_square(residual: &Residual) -> f64 {
    (product(residual, residual) / residual.len() as f64).sqrt()
}

pub(crate) struct SpectralMatcher<'a> {
    pub mixer: &'a Mixer,
    pub limits: Limits,
}

impl SpectralMatcher<'_> {
    /// The recipe with the least root mean square difference, which is its `error`.
    pub fn nearest(&self, target: &Spectrum) -> Solution {
        /// A light tint of every ink, on the scale where steps look even.
        const FIRST_STEP: f64 = 0.1;
        let all = Vec::from_iter(0..self.mixer.ink_count());
        let mut start: Vec<f64> = all.iter().map(|&ink| FIRST_STEP.powi(self.mixer.exponent(ink))).collect();
        self.limits.scale_to_fit(&mut start);
        let mut found = self.descend(target, start, &all);
        while used(&found.amounts).len() > self.limits.count() {
            let mut fewer: Vec<Solution> =
                used(&found.amounts).into_iter().map(|ink| self.without(target, &found, ink)).collect();
            found = fewer.swap_remove(best_by(&fewer, |solution| -solution.error));
        }
        found
    }

    /// The mean of the errors.
    pub fn mean_error(&self, targets: &[Spectrum]) -> f64 {
        targets.iter().map(|target| self.nearest(target).error).sum::<f64>() / targets.len() as f64
    }

    fn without(&self, target: &Spectrum, from: &Solution, ink: usize) -> Solution {
        let mut amounts = from.amounts.clone();
        amounts[ink] = 0.0;
        self.limits.scale_to_fit(&mut amounts);
        let inks = used(&amounts);
        self.descend(target, amounts, &inks)
    }

    fn residual(&self, target: &Spectrum, amounts: &[f64]) -> Residual {
        let spectrum = self.mixer.reflectance(amounts);
        std::array::from_fn(|place| spectrum.0[VISIBLE.start + place] - target.0[VISIBLE.start + place])
    }

    /// Moves only `inks`.
    fn descend(&self, target: &Spectrum, mut amounts: Vec<f64>, inks: &[usize]) -> Solution {
        let mut residual = self.residual(target, &amounts);
        let mut damping = FIRST_DAMPING;
        for _ in 0..MOST_ITERATIONS {
            let before = root_mean_square(&residual);
            let slopes: Vec<Residual> =
                inks.iter().map(|&ink| self.slopes(target, &mut amounts, ink, &residual)).collect();
            while damping < HIGHEST_DAMPING {
                let tried = self.stepped(&amounts, inks, &slopes, &residual, damping);
                let tried_residual = self.residual(target, &tried);
                if root_mean_square(&tried_residual) < before {
                    (amounts, residual) = (tried, tried_residual);
                    damping *= DAMPING_AFTER_SUCCESS;
                    break;
                }
                damping = (damping * DAMPING_AFTER_FAILURE).max(FIRST_DAMPING);
            }
            if before - root_mean_square(&residual) < LEAST_GAIN * before + EXACT {
                break;
            }
        }
        Solution { amounts, error: root_mean_square(&residual) }
    }

    /// By a finite difference.
    fn slopes(&self, target: &Spectrum, amounts: &mut [f64], ink: usize, residual: &Residual) -> Residual {
        let amount = amounts[ink];
        let step = nudge(amount);
        amounts[ink] = amount + step;
        let nudged = self.residual(target, amounts);
        amounts[ink] = amount;
        std::array::from_fn(|band| (nudged[band] - residual[band]) / step)
    }

    /// A limit on the total is one more, heavily weighted residual: total + slack = limit. The slack is the
    /// last unknown; parts that sum to 100 % have none.
    fn stepped(
        &self,
        amounts: &[f64],
        inks: &[usize],
        slopes: &[Residual],
        residual: &Residual,
        damping: f64,
    ) -> Vec<f64> {
        const LIMIT_WEIGHT: f64 = 1e5;
        /// Keeps an ink that changes nothing from making the system singular.
        const LEAST_CURVATURE: f64 = 1e-6;
        let is_limited = self.limits.sum_to_100 || self.limits.ink_limit.is_some();
        let mut bounds: Vec<[f64; 2]> = inks.iter().map(|&ink| [-amounts[ink], 1.0 - amounts[ink]]).collect();
        if is_limited && !self.limits.sum_to_100 {
            bounds.push([(amounts.iter().sum::<f64>() - self.limits.total()).min(0.0), f64::MAX]);
        }
        let count = bounds.len();
        let mut curvature = Array2::from_elem((count, count), if is_limited { LIMIT_WEIGHT } else { 0.0 });
        let mut gradient = vec![0.0; count];
        for (i, slope) in slopes.iter().enumerate() {
            gradient[i] = product(slope, residual);
            curvature[[i, i]] += (1.0 + damping) * product(slope, slope) + LEAST_CURVATURE;
            for (j, other) in slopes[..i].iter().enumerate() {
                curvature[[i, j]] += product(slope, other);
                curvature[[j, i]] = curvature[[i, j]];
            }
        }
        let mut stepped = amounts.to_vec();
        for (&ink, step) in inks.iter().zip(least_within_bounds(&curvature, &gradient, &bounds)) {
            stepped[ink] = (stepped[ink] + step).clamp(0.0, 1.0);
        }
        self.limits.scale_to_fit(&mut stepped);
        stepped
    }
}
