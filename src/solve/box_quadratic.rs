//! The least of a convex quadratic within bounds, by active sets.

use super::Cholesky;
use ndarray::{Array1, Array2};

/// The x that minimises ½·xᵀ·curvature·x + gradientᵀ·x. Each pair of `bounds` has 0 between them.
pub(crate) fn least_within_bounds(
    curvature: &Array2<f64>,
    gradient: &[f64],
    bounds: &[[f64; 2]],
) -> Vec<f64> {
    /// Active sets can cycle under rounding.
    const MOST_PASSES_AN_UNKNOWN: usize = 4;
    let all = 0..gradient.len();
    let mut x = vec![0.0; gradient.len()];
    let mut is_free: Vec<bool> = bounds.iter().map(|&[low, high]| low < 0.0 && high > 0.0).collect();
    let slope_at =
        |x: &[f64], i: usize| gradient[i] + all.clone().map(|j| curvature[[i, j]] * x[j]).sum::<f64>();
    for _ in 0..MOST_PASSES_AN_UNKNOWN * x.len() {
        let free: Vec<usize> = all.clone().filter(|&i| is_free[i]).collect();
        let among_free =
            Array2::from_shape_fn((free.len(), free.len()), |(i, j)| curvature[[free[i], free[j]]]);
        let Some(factored) = Cholesky::new(among_free) else { break };
        let step = factored.solve(Array1::from_iter(free.iter().map(|&i| -slope_at(&x, i))));
        let bound_ahead = |i: usize, step: f64| bounds[i][usize::from(step > 0.0)];
        let shares =
            free.iter().zip(&step).map(|(&i, &step)| (i, step, (bound_ahead(i, step) - x[i]) / step));
        let blocked =
            shares.filter(|&(_, step, share)| step != 0.0 && share < 1.0).min_by(|a, b| a.2.total_cmp(&b.2));
        let share = blocked.map_or(1.0, |(.., share)| share);
        free.iter().zip(&step).for_each(|(&i, step)| x[i] += share * step);
        if let Some((i, step, _)) = blocked {
            x[i] = bound_ahead(i, step);
            is_free[i] = false;
            continue;
        }
        // Nothing is in the way, so the held unknown that pulls hardest from its bound is let go.
        let pull = |i: usize| {
            let slope = slope_at(&x, i);
            if x[i] == bound_ahead(i, -slope) { 0.0 } else { slope * slope / curvature[[i, i]] }
        };
        let held = all.clone().filter(|&i| !is_free[i]).map(|i| (i, pull(i))).filter(|&(_, pull)| pull > 0.0);
        let Some((released, _)) = held.max_by(|(_, a), (_, b)| a.total_cmp(b)) else { break };
        is_free[released] = true;
    }
    x
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unknown_at_its_bound_moves_the_other() {
        // Without bounds the least is at (2, −1). With the second held at 0, 2x = 3.
        let curvature = ndarray::array![[2.0, 1.0], [1.0, 2.0]];
        let least = |low: f64| least_within_bounds(&curvature, &[-3.0, 0.0], &[[0.0, 9.0], [low, 9.0]]);
        for (found, expected) in
            [(least(-9.0), [2.0, -1.0]), (least(0.0), [1.5, 0.0]), (least(-0.5), [1.75, -0.5])]
        {
            assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}");
        }
    }
}
