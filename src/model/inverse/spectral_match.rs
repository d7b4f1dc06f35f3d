//! From a spectrum back to ink amounts: Levenberg-Marquardt on the bands from 400 to 700 nm, within the
//! limits.

use super::invert::{Solution, nudge, used};
use crate::color::{Spectrum, VISIBLE};
use crate::geometry::best_by;
use crate::model::{Limits, Mixer};
use crate::solve::{Damping, SumOfSquares, dense_step, levenberg_marquardt};
use ndarray::Array2;

type Residual = [f64; VISIBLE.end - VISIBLE.start];

const DAMPING: Damping = Damping {
    first: 1e-3,
    after_success: 0.2,
    least: 0.0,
    after_failure: 10.0,
    least_after_failure: 1e-3,
    highest: 1e4,
    most_failures: usize::MAX,
    most_steps: 40,
};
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
    fn descend(&self, target: &Spectrum, amounts: Vec<f64>, inks: &[usize]) -> Solution {
        let descent = Descent { matcher: self, target, inks };
        let is_done = |before: f64, after: f64| before - after < LEAST_GAIN * before + EXACT;
        let found = levenberg_marquardt(&descent, descent.at(amounts), &DAMPING, is_done);
        Solution { error: descent.cost(&found), amounts: found.amounts }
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
        for (&ink, step) in inks.iter().zip(dense_step(&curvature, &gradient, &bounds)) {
            stepped[ink] = (stepped[ink] + step).clamp(0.0, 1.0);
        }
        self.limits.scale_to_fit(&mut stepped);
        stepped
    }
}

/// A search for one target that moves only `inks`.
struct Descent<'a> {
    matcher: &'a SpectralMatcher<'a>,
    target: &'a Spectrum,
    inks: &'a [usize],
}

struct Iterate {
    amounts: Vec<f64>,
    residual: Residual,
}

impl Descent<'_> {
    fn at(&self, amounts: Vec<f64>) -> Iterate {
        Iterate { residual: self.matcher.residual(self.target, &amounts), amounts }
    }
}

impl SumOfSquares for Descent<'_> {
    type Iterate = Iterate;
    type Slopes = Vec<Residual>;

    fn cost(&self, at: &Iterate) -> f64 {
        root_mean_square(&at.residual)
    }

    fn linearise(&self, Iterate { amounts, residual }: &mut Iterate) -> Option<Vec<Residual>> {
        Some(self.inks.iter().map(|&ink| self.matcher.slopes(self.target, amounts, ink, residual)).collect())
    }

    fn step(&self, from: &Iterate, slopes: &Vec<Residual>, damping: f64) -> Option<Iterate> {
        Some(self.at(self.matcher.stepped(&from.amounts, self.inks, slopes, &from.residual, damping)))
    }
}
