//! One damped least-squares step for four residuals and any number of bounded unknowns.

use nalgebra::{Matrix4, Vector4};

/// One unknown of a step: its slopes, the square of its natural step size, and its bounds.
pub(crate) struct Variable {
    pub slope: Vector4<f64>,
    pub squared_scale: f64,
    pub low: f64,
    pub high: f64,
}

/// A free unknown that meets a bound on its way to where it is wanted.
struct Blocked {
    index: usize,
    /// How much of the way it gets.
    share: f64,
}

/// Minimises |residual + Σ slope·step|² + damping·Σ step²/squared_scale within the bounds, by active sets.
/// It is solved in the space of the four residuals, so the cost is linear in the inks.
pub(crate) fn bounded_step(variables: &[Variable], residual: Vector4<f64>, damping: f64) -> Vec<f64> {
    /// Active sets can cycle under rounding.
    const MOST_PASSES_A_VARIABLE: usize = 4;
    let mut step = vec![0.0; variables.len()];
    let mut free: Vec<bool> = variables.iter().map(|v| v.low < 0.0 && v.high > 0.0).collect();
    for _ in 0..MOST_PASSES_A_VARIABLE * variables.len() {
        let Some(dual) = solve_dual(variables, &free, &step, residual, damping) else { break };
        let wanted = |i: usize| -variables[i].squared_scale * variables[i].slope.dot(&dual);
        let allowed = |i: usize| wanted(i).clamp(variables[i].low, variables[i].high);
        let first_blocked = (0..step.len())
            .filter(|&i| free[i] && allowed(i) != wanted(i))
            .map(|i| Blocked { index: i, share: (allowed(i) - step[i]) / (wanted(i) - step[i]) })
            .min_by(|a, b| a.share.total_cmp(&b.share));
        let share = first_blocked.as_ref().map_or(1.0, |blocked| blocked.share);
        for i in (0..step.len()).filter(|&i| free[i]) {
            step[i] += share * (wanted(i) - step[i]);
        }
        if let Some(Blocked { index, .. }) = first_blocked {
            step[index] = allowed(index);
            free[index] = false;
            continue;
        }
        // Nothing is in the way, so the held unknown that pulls hardest from its bound is let go.
        let pull = |i: usize| (wanted(i) - step[i]).abs() / variables[i].squared_scale.sqrt();
        let held = (0..step.len()).filter(|&i| !free[i] && allowed(i) != step[i]);
        let Some(released) = held.max_by(|&a, &b| pull(a).total_cmp(&pull(b))) else { break };
        free[released] = true;
    }
    step
}

/// The multipliers of the four residuals, with the unknowns that are not `free` held at their `step`.
fn solve_dual(
    variables: &[Variable],
    free: &[bool],
    step: &[f64],
    mut residual: Vector4<f64>,
    damping: f64,
) -> Option<Vector4<f64>> {
    let mut system = Matrix4::identity() * damping;
    for (i, variable) in variables.iter().enumerate() {
        if free[i] {
            system += variable.slope * variable.slope.transpose() * variable.squared_scale;
        } else {
            residual += variable.slope * step[i];
        }
    }
    system.lu().solve(&residual)
}
