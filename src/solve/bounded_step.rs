//! One damped least-squares step for four residuals and any number of bounded unknowns.

use super::active_set::{BoundedQuadratic, least_within_bounds};
use super::matrix::solve_four;
use std::array::from_fn;

/// One unknown of a step: its slopes, the square of its natural step size, and its bounds.
pub(crate) struct Variable {
    pub slope: [f64; 4],
    pub squared_scale: f64,
    pub low: f64,
    pub high: f64,
}

/// Minimises |residual + Σ slope·step|² + damping·Σ step²/squared_scale within the bounds. It is solved in the
/// space of the four residuals, so the cost is linear in the inks.
pub(crate) fn bounded_step(variables: &[Variable], residual: [f64; 4], damping: f64) -> Vec<f64> {
    least_within_bounds(&FourResiduals { variables, residual, damping })
}

struct FourResiduals<'a> {
    variables: &'a [Variable],
    residual: [f64; 4],
    damping: f64,
}

impl BoundedQuadratic for FourResiduals<'_> {
    fn unknowns(&self) -> usize {
        self.variables.len()
    }

    fn bounds(&self, unknown: usize) -> [f64; 2] {
        [self.variables[unknown].low, self.variables[unknown].high]
    }

    fn aim(&self, step: &[f64], is_free: &[bool], aims: &mut [f64]) -> Option<()> {
        let dual = solve_dual(self.variables, is_free, step, self.residual, self.damping)?;
        for (aim, variable) in aims.iter_mut().zip(self.variables) {
            *aim = -variable.squared_scale * dot(variable.slope, dual);
        }
        Some(())
    }

    fn scale(&self, unknown: usize) -> f64 {
        self.variables[unknown].squared_scale.sqrt()
    }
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
