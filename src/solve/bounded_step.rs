//! One damped least-squares step for four residuals and any number of bounded unknowns.

use nalgebra::{Matrix4, Vector4};

/// One unknown of a step: its slopes, the square of its natural step size, and its bounds.
pub(crate) struct Variable {
    pub slope: Vector4<f64>,
    pub squared_scale: f64,
    pub low: f64,
    pub high: f64,
}

/// Minimises |residual + Σ slope·step|² + damping·Σ step²/squared_scale within the bounds, by active sets.
/// It is solved in the space of the four residuals, so the cost is linear in the inks.
pub(crate) fn bounded_step(variables: &[Variable], residual: Vector4<f64>, damping: f64) -> Vec<f64> {
    let mut step = vec![0.0; variables.len()];
    let mut free: Vec<bool> = variables.iter().map(|v| v.low < 0.0 && v.high > 0.0).collect();
    for _ in 0..4 * variables.len() {
        let (mut system, mut left) = (Matrix4::identity() * damping, residual);
        for (i, variable) in variables.iter().enumerate() {
            if free[i] {
                system += variable.slope * variable.slope.transpose() * variable.squared_scale;
            } else {
                left += variable.slope * step[i];
            }
        }
        let Some(dual) = system.lu().solve(&left) else { break };
        let wanted = |i: usize| -variables[i].squared_scale * variables[i].slope.dot(&dual);
        let allowed = |i: usize| wanted(i).clamp(variables[i].low, variables[i].high);
        let blocked = (0..step.len()).filter(|&i| free[i] && allowed(i) != wanted(i));
        let first_blocked = blocked
            .map(|i| ((allowed(i) - step[i]) / (wanted(i) - step[i]), i))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let share = first_blocked.map_or(1.0, |blocked| blocked.0);
        (0..step.len()).filter(|&i| free[i]).for_each(|i| step[i] += share * (wanted(i) - step[i]));
        if let Some((_, i)) = first_blocked {
            (step[i], free[i]) = (allowed(i), false);
            continue;
        }
        let pull = |i: usize| (wanted(i) - step[i]).abs() / variables[i].squared_scale.sqrt();
        let held = (0..step.len()).filter(|&i| !free[i] && allowed(i) != step[i]);
        let Some(released) = held.max_by(|&a, &b| pull(a).total_cmp(&pull(b))) else { break };
        free[released] = true;
    }
    step
}
