//! Levenberg-Marquardt for unknowns that each have a standard normal prior.
//!
//! argmin has no such solver, and its Gauss-Newton has neither damping nor a prior.

use super::Cholesky;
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

/// Minimises the misfit plus ½|unknowns|².
pub(crate) fn most_probable(
    residuals: &dyn Residuals,
    start: Vec<f64>,
    control: &Control,
) -> Result<Vec<f64>> {
    const MOST_STEPS: usize = 40;
    /// A step that gains a smaller share of the cost is the last.
    const LEAST_GAIN: f64 = 1.5e-3;
    /// Marquardt's scaling by the curvature, beside Levenberg's by the prior.
    const CURVATURE_SHARE: f64 = 1e-3;
    const EASING: f64 = 0.3;
    const STIFFENING: f64 = 5.0;
    const HIGHEST_DAMPING: f64 = 1e7;
    let cost_of = |unknowns: &[f64]| {
        residuals.misfit(unknowns) + unknowns.iter().map(|value| value * value).sum::<f64>() / 2.0
    };
    let mut best = start;
    let mut cost = cost_of(&best);
    let mut damping = 1.0;
    for _ in 0..MOST_STEPS {
        control.check()?;
        let Linearised { curvature, mut gradient } = residuals.linearised(&best);
        gradient.iter_mut().zip(&best).for_each(|(slope, value)| *slope += value);
        let before = cost;
        while cost >= before && damping < HIGHEST_DAMPING {
            let mut damped = curvature.clone();
            damped
                .diag_mut()
                .iter_mut()
                .for_each(|own| *own += 1.0 + damping * (1.0 + CURVATURE_SHARE * *own));
            damping *= STIFFENING;
            let Some(factored) = Cholesky::new(damped) else { continue };
            let step = factored.solve(gradient.clone());
            let tried: Vec<f64> = best.iter().zip(&step).map(|(value, step)| value - step).collect();
            let tried_cost = cost_of(&tried);
            if tried_cost < cost {
                (best, cost) = (tried, tried_cost);
                damping *= EASING / STIFFENING;
            }
        }
        if cost >= before * (1.0 - LEAST_GAIN) {
            break;
        }
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::*;
    use ndarray::array;

    /// One reading of 3·x that gave 10.
    struct Reading;

    impl Residuals for Reading {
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
        let found = most_probable(&Reading, vec![0.0], &Control::default()).unwrap();
        assert!((found[0] - 3.0).abs() < 1e-3, "{found:?}");
    }
}
