//! One step within bounds, for a problem with more residuals than unknowns.

use super::Cholesky;
use super::active_set::{BoundedQuadratic, least_within_bounds};
use ndarray::{Array1, Array2};

/// The x that minimises ½·xᵀ·curvature·x + gradientᵀ·x. Each pair of `bounds` has 0 between them.
pub(crate) fn dense_step(curvature: &Array2<f64>, gradient: &[f64], bounds: &[[f64; 2]]) -> Vec<f64> {
    least_within_bounds(&Dense { curvature, gradient, bounds })
}

struct Dense<'a> {
    curvature: &'a Array2<f64>,
    gradient: &'a [f64],
    bounds: &'a [[f64; 2]],
}

impl Dense<'_> {
    fn slope_at(&self, x: &[f64], i: usize) -> f64 {
        self.gradient[i] + x.iter().enumerate().map(|(j, x)| self.curvature[[i, j]] * x).sum::<f64>()
    }
}

impl BoundedQuadratic for Dense<'_> {
    fn unknowns(&self) -> usize {
        self.gradient.len()
    }

    fn bounds(&self, unknown: usize) -> [f64; 2] {
        self.bounds[unknown]
    }

    fn aim(&self, x: &[f64], is_free: &[bool], aims: &mut [f64]) -> Option<()> {
        let free = Vec::from_iter((0..x.len()).filter(|&i| is_free[i]));
        let among_free =
            Array2::from_shape_fn((free.len(), free.len()), |(i, j)| self.curvature[[free[i], free[j]]]);
        let downhill = Array1::from_iter(free.iter().map(|&i| -self.slope_at(x, i)));
        let mut least = x.to_vec();
        for (&i, step) in free.iter().zip(Cholesky::new(among_free)?.solve(downhill)) {
            least[i] += step;
        }
        for (i, aim) in aims.iter_mut().enumerate() {
            let pull = if is_free[i] { 0.0 } else { -self.slope_at(&least, i) / self.curvature[[i, i]] };
            *aim = least[i] + pull;
        }
        Some(())
    }

    fn scale(&self, unknown: usize) -> f64 {
        self.curvature[[unknown, unknown]].sqrt().recip()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unknown_at_its_bound_moves_the_other() {
        // Without bounds the least is at (2, −1). With the second held at 0, 2x = 3.
        let curvature = ndarray::array![[2.0, 1.0], [1.0, 2.0]];
        let least = |low: f64| dense_step(&curvature, &[-3.0, 0.0], &[[0.0, 9.0], [low, 9.0]]);
        for (found, expected) in
            [(least(-9.0), [2.0, -1.0]), (least(0.0), [1.5, 0.0]), (least(-0.5), [1.75, -0.5])]
        {
            assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}");
        }
    }
}
