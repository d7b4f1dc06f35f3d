//! Least squares for unknowns that each have a standard normal prior.

use super::{Cholesky, Damping, SumOfSquares, levenberg_marquardt};
use crate::control::Control;
use crate::error::Result;
use ndarray::{Array1, Array2};

/// A misfit that is near ½|r + J·step|², up to a constant.
pub(crate) struct Linearised {
    /// JᵀJ.
    pub curvature: Array2<f64>,
    /// Jᵀr.
    pub gradient: Array1<f64>,
}

pub(crate) trait Residuals {
    fn misfit(&self, unknowns: &[f64]) -> f64;
    fn linearised(&self, unknowns: &[f64]) -> Linearised;
}

/// The misfit plus ½|unknowns|².
struct Posterior<'a> {
    residuals: &'a dyn Residuals,
    control: &'a Control,
}

impl Posterior<'_> {
    fn at(&self, unknowns: Vec<f64>) -> (Vec<f64>, f64) {
        let of_prior = unknowns.iter().map(|value| value * value).sum::<f64>() / 2.0;
        let cost = self.residuals.misfit(&unknowns) + of_prior;
        (unknowns, cost)
    }
}

impl SumOfSquares for Posterior<'_> {
    /// The unknowns and their cost.
    type Iterate = (Vec<f64>, f64);
    type Slopes = Linearised;

    fn cost(&self, (_, cost): &Self::Iterate) -> f64 {
        *cost
    }

    fn linearise(&self, (unknowns, _): &mut Self::Iterate) -> Option<Linearised> {
        self.control.check().ok()?;
        let mut slopes = self.residuals.linearised(unknowns);
        slopes.gradient.iter_mut().zip(unknowns).for_each(|(slope, value)| *slope += *value);
        Some(slopes)
    }

    fn step(
        &self,
        (unknowns, _): &Self::Iterate,
        slopes: &Linearised,
        damping: f64,
    ) -> Option<Self::Iterate> {
        /// Marquardt's scaling by the curvature, beside Levenberg's by the prior.
        const CURVATURE_SHARE: f64 = 1e-3;
        let mut damped = slopes.curvature.clone();
        damped.diag_mut().iter_mut().for_each(|own| *own += 1.0 + damping * (1.0 + CURVATURE_SHARE * *own));
        let step = Cholesky::new(damped)?.solve(slopes.gradient.clone());
        Some(self.at(unknowns.iter().zip(&step).map(|(value, step)| value - step).collect()))
    }
}

/// Minimises the misfit plus ½|unknowns|².
pub(crate) fn most_probable(
    residuals: &dyn Residuals,
    start: Vec<f64>,
    control: &Control,
) -> Result<Vec<f64>> {
    const DAMPING: Damping = Damping {
        first: 1.0,
        after_success: 0.3,
        least: 0.0,
        after_failure: 5.0,
        least_after_failure: 0.0,
        highest: 1e7,
        most_failures: usize::MAX,
        most_steps: 40,
    };
    /// A step that gains a smaller share of the cost is the last.
    const LEAST_GAIN: f64 = 1.5e-3;
    let posterior = Posterior { residuals, control };
    let is_done = |before: f64, after: f64| after >= before * (1.0 - LEAST_GAIN);
    let (found, _) = levenberg_marquardt(&posterior, posterior.at(start), &DAMPING, is_done);
    control.check().map(|()| found)
}

#[cfg(test)]
mod tests {
    use super::*;
    use ndarray::array;

    /// One reading of 3·x that gave 10.
    struct Thrice;

    impl Residuals for Thrice {
        fn misfit(&self, unknowns: &[f64]) -> f64 {
            (3.0 * unknowns[0] - 10.0).powi(2) / 2.0
        }

        fn linearised(&self, unknowns: &[f64]) -> Linearised {
            Linearised { curvature: array![[9.0]], gradient: array![3.0 * (3.0 * unknowns[0] - 10.0)] }
        }
    }

    #[test]
    fn the_prior_shrinks_as_ridge_regression_does() {
        // 3·10 / (3² + 1).
        let found = most_probable(&Thrice, vec![0.0], &Control::default()).unwrap();
        assert!((found[0] - 3.0).abs() < 1e-3, "{found:?}");
    }
}
