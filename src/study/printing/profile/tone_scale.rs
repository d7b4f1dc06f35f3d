//! An ink's amounts on a scale of even steps in colour, along which a table has its nodes.

use crate::geometry::distance;
use crate::model::kernel::Kernel;

const STEPS: usize = 1024;

/// The amounts (0–1) at evenly spaced positions from 0 to 1, strictly ascending.
#[derive(Clone)]
pub(super) struct ToneScale(Vec<f64>);

/// Straight between the points, whose `xs` ascend strictly.
fn interpolated(xs: &[f64], ys: impl Fn(usize) -> f64, x: f64) -> f64 {
    let above = xs.partition_point(|&own| own < x).clamp(1, xs.len() - 1);
    let share = ((x - xs[above - 1]) / (xs[above] - xs[above - 1])).clamp(0.0, 1.0);
    ys(above - 1) + share * (ys(above) - ys(above - 1))
}

fn position_of(step: usize) -> f64 {
    step as f64 / STEPS as f64
}

impl ToneScale {
    pub fn linear() -> Self {
        Self((0..=STEPS).map(position_of).collect())
    }

    /// By the length of the ink's ramp in CIELAB.
    pub fn of(kernel: &Kernel, ink: usize) -> Self {
        /// In CIELAB units. It keeps the scale rising where the ramp stands still.
        const EVEN_PART: f64 = 3.0;
        let alone = kernel.mixer.select(&[ink]);
        let amounts: Vec<f64> =
            (0..=STEPS).map(|step| position_of(step).powi(kernel.exponent(ink))).collect();
        let colour = |amount: f64| kernel.viewing.lab_of(&alone.reflectance(&[amount])).0;
        let mut lengths = vec![0.0];
        for &[from, to] in amounts.array_windows() {
            lengths.push(
                lengths[lengths.len() - 1] + distance(colour(from), colour(to)) + EVEN_PART * (to - from),
            );
        }
        Self(
            (0..=STEPS)
                .map(|step| interpolated(&lengths, |own| amounts[own], position_of(step) * lengths[STEPS]))
                .collect(),
        )
    }

    /// The nearest scale below it that is convex. On that, a blend of recipes has no more ink than they have.
    pub fn convex(&self) -> Self {
        let slope = |from: usize, to: usize| (self.0[to] - self.0[from]) / (to - from) as f64;
        let mut corners: Vec<usize> = Vec::new();
        for step in 0..=STEPS {
            while matches!(corners[..], [.., before, last] if slope(before, last) >= slope(last, step)) {
                corners.pop();
            }
            corners.push(step);
        }
        let positions: Vec<f64> = corners.iter().copied().map(position_of).collect();
        Self(
            (0..=STEPS)
                .map(|step| interpolated(&positions, |corner| self.0[corners[corner]], position_of(step)))
                .collect(),
        )
    }

    pub fn amount(&self, position: f64) -> f64 {
        let along = position.clamp(0.0, 1.0) * STEPS as f64;
        let below = (along as usize).min(STEPS - 1);
        self.0[below] + (along - below as f64) * (self.0[below + 1] - self.0[below])
    }

    pub fn position(&self, amount: f64) -> f64 {
        interpolated(&self.0, position_of, amount)
    }

    /// As a curve from positions to amounts.
    pub fn curve(&self) -> Vec<f64> {
        self.0.clone()
    }
}
