//! One damped least-squares step for four residuals and any number of bounded unknowns.

use super::matrix::solve_four;
use std::array::from_fn;

/// One unknown of a step: its slopes, the square of its natural step size, and its bounds.
pub(crate) struct Variable {
    pub slope: [f64; 4],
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
pub(crate) fn bounded_step(variables: &[Variable], residual: [f64; 4], damping: f64) -> Vec<f64> {
    /// Active sets can cycle under rounding.
    const MOST_PASSES_A_VARIABLE: usize = 4;
    let mut step = vec![0.0; variables.len()];
    let mut free: Vec<bool> = variables.iter().map(|v| v.low < 0.0 && v.high > 0.0).collect();
    for _ in 0..MOST_PASSES_A_VARIABLE * variables.len() {
        let Some(dual) = solve_dual(variables, &free, &step, residual, damping) else { break };
        let wanted = |i: usize| -variables[i].squared_scale * dot(variables[i].slope, dual);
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
    mut residual: [f64; 4],
    damping: f64,
) -> Option<[f64; 4]> {
    let mut system: [[f64; 4]; 4] =
        from_fn(|row| from_fn(|column| if row == column { damping } else { 0.0 }));
    for (i, Variable { slope, squared_scale, .. }) in variables.iter().enumerate() {
        if free[i] {
            system = from_fn(|row| {
                from_fn(|column| system[row][column] + slope[row] * slope[column] * squared_scale)
            });
        } else {
            residual = from_fn(|row| residual[row] + slope[row] * step[i]);
        }
    }
    solve_four(system, residual)
}

fn dot(a: [f64; 4], b: [f64; 4]) -> f64 {
    (a[0] * b[0] + a[2] * b[2]) + (a[1] * b[1] + a[3] * b[3])
}
