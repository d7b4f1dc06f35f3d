//! Curves, matrices and grids in a row, evaluated in f64.

use crate::solve::Matrix3;

pub(crate) const MAX_CHANNELS: usize = 15;

/// One value for each channel, from 0 to 1.
pub(super) type Values = [f64; MAX_CHANNELS];

#[derive(Debug)]
pub(super) enum Curve {
    /// At least two values, evenly spaced.
    Sampled(Vec<f64>),
    /// (a·x + b)^gamma + e from x = d on, and c·x + f below it.
    Parametric { gamma: f64, a: f64, b: f64, c: f64, d: f64, e: f64, f: f64 },
}

/// Clamps to 0–1. What is no number becomes 0.
fn within_range(value: f64) -> f64 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

impl Curve {
    pub fn power(gamma: f64) -> Self {
        Self::Parametric { gamma, a: 1.0, b: 0.0, c: 0.0, d: 0.0, e: 0.0, f: 0.0 }
    }

    fn at(&self, x: f64) -> f64 {
        let x = within_range(x);
        match *self {
            Self::Sampled(ref values) => {
                let place = x * (values.len() - 1) as f64;
                let below = (place as usize).min(values.len() - 2);
                values[below] + (place - below as f64) * (values[below + 1] - values[below])
            }
            Self::Parametric { gamma, a, b, d, e, .. } if x >= d => {
                within_range((a * x + b).max(0.0).powf(gamma) + e)
            }
            Self::Parametric { c, f, .. } => within_range(c * x + f),
        }
    }
}

/// A colour look-up table. The first channel varies most slowly.
#[derive(Debug)]
pub(super) struct Grid {
    /// Along each channel; at least two.
    pub nodes: Vec<usize>,
    pub outputs: usize,
    pub values: Vec<u16>,
    /// How many of the last channels are interpolated in a simplex, and not linearly in each. As in Little
    /// CMS, that is three of a device's, and none of Lab's.
    pub in_simplex: usize,
}

/// Where a value lies along one channel of a grid.
#[derive(Clone, Copy, Default)]
struct Place {
    /// From one node to the next in the values.
    stride: usize,
    /// The way to the next node; 0 on a node.
    fraction: f64,
}

impl Grid {
    fn at(&self, input: &Values) -> Values {
        let mut places = [Place::default(); MAX_CHANNELS];
        let mut stride = self.outputs;
        let mut corner = 0;
        for (channel, &nodes) in self.nodes.iter().enumerate().rev() {
            let along = within_range(input[channel]) * (nodes - 1) as f64;
            corner += along as usize * stride;
            places[channel] = Place { stride, fraction: along.fract() };
            stride *= nodes;
        }
        let (linear, simplex) = places[..self.nodes.len()].split_at_mut(self.nodes.len() - self.in_simplex);
        simplex.sort_unstable_by(|a, b| b.fraction.total_cmp(&a.fraction));
        let mut output = Values::default();
        self.add_cell(linear, simplex, corner, f64::from(u16::MAX).recip(), &mut output);
        output
    }

    fn add_cell(
        &self,
        linear: &[Place],
        simplex: &[Place],
        mut corner: usize,
        weight: f64,
        sums: &mut Values,
    ) {
        if let [Place { stride, fraction }, rest @ ..] = linear {
            self.add_cell(rest, simplex, corner, weight * (1.0 - fraction), sums);
            if *fraction > 0.0 {
                self.add_cell(rest, simplex, corner + stride, weight * fraction, sums);
            }
            return;
        }
        // The simplex runs from this corner along the channels in order of their fractions.
        let mut left = 1.0;
        for place in simplex.iter().chain([&Place::default()]) {
            for (sum, &value) in sums.iter_mut().zip(&self.values[corner..][..self.outputs]) {
                *sum += weight * (left - place.fraction) * f64::from(value);
            }
            if place.fraction == 0.0 {
                return;
            }
            left = place.fraction;
            corner += place.stride;
        }
    }
}

#[derive(Debug)]
pub(super) enum Stage {
    Curves(Vec<Curve>),
    /// With what is added after it.
    Matrix(Matrix3, [f64; 3]),
    Grid(Grid),
}

#[derive(Debug, Default)]
pub(super) struct Transform(pub Vec<Stage>);

impl Transform {
    pub fn apply(&self, input: &[f64]) -> Values {
        let mut values = Values::default();
        values[..input.len()].copy_from_slice(input);
        for stage in &self.0 {
            match stage {
                Stage::Curves(curves) => {
                    values.iter_mut().zip(curves).for_each(|(value, curve)| *value = curve.at(*value))
                }
                Stage::Matrix(matrix, offset) => {
                    let product = *matrix * [values[0], values[1], values[2]];
                    (0..3).for_each(|row| values[row] = product[row] + offset[row]);
                }
                Stage::Grid(grid) => values = grid.at(&values),
            }
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_is_exact_when_linear_in_each_and_becomes_the_least_in_a_simplex() {
        let at = |in_simplex: usize, input: [f64; 2]| {
            let grid = Grid { nodes: vec![2, 2], outputs: 1, values: vec![0, 0, 0, u16::MAX], in_simplex };
            Transform(vec![Stage::Grid(grid)]).apply(&input)[0]
        };
        for (found, expected) in
            [(at(0, [0.5, 0.25]), 0.125), (at(2, [0.5, 0.25]), 0.25), (at(2, [1.0, 0.7]), 0.7)]
        {
            assert!((found - expected).abs() < 1e-12);
        }
    }
}
