//! The nodes of the tables that start from a colour.

use crate::color::Lab;
use crate::icc::LabEncoding;

/// An odd number of nodes each way, so that the neutrals have their own. L\* varies most slowly.
#[derive(Clone, Copy)]
pub(super) struct LabGrid {
    pub side: usize,
}

/// The most a\* or b\* that a table holds.
const WIDEST: f64 = 128.0;
const CUBIC_PART: f64 = 0.4;

/// a\* or b\* at a position from 0 to 1. The nodes are closer near the neutrals, where the eye and the gamut
/// are.
fn opponent_at(position: f64) -> f64 {
    let signed = 2.0 * position - 1.0;
    WIDEST * signed * (1.0 - CUBIC_PART + CUBIC_PART * signed * signed)
}

/// The inverse of [`opponent_at`], by Cardano's formula.
fn position_of(opponent: f64) -> f64 {
    let (p, q) =
        ((1.0 - CUBIC_PART) / CUBIC_PART / 3.0, (opponent / WIDEST).clamp(-1.0, 1.0) / CUBIC_PART / 2.0);
    let root = (q + (q * q + p * p * p).sqrt()).cbrt();
    (root - p / root + 1.0) / 2.0
}

impl LabGrid {
    pub fn count(self) -> usize {
        self.side.pow(3)
    }

    pub fn place(self, node: usize) -> [usize; 3] {
        [node / self.side / self.side, node / self.side % self.side, node % self.side]
    }

    pub fn node(self, [l, a, b]: [usize; 3]) -> usize {
        (l * self.side + a) * self.side + b
    }

    pub fn white(self) -> usize {
        self.node([self.side - 1, self.side / 2, self.side / 2])
    }

    pub fn lab(self, node: usize) -> Lab {
        let [l, a, b] = self.place(node).map(|step| step as f64 / (self.side - 1) as f64);
        Lab([100.0 * l, opponent_at(a), opponent_at(b)])
    }

    /// The eight nodes around a colour, each with its share in it, as Little CMS interpolates CIELAB.
    pub fn around(self, Lab([lightness, a, b]): Lab) -> [(usize, f64); 8] {
        let last = (self.side - 1) as f64;
        let along = [lightness / 100.0, position_of(a), position_of(b)]
            .map(|position| position.clamp(0.0, 1.0) * last);
        let below = along.map(|along| (along as usize).min(self.side - 2));
        std::array::from_fn(|corner| {
            let place = [0, 1, 2].map(|axis| below[axis] + (corner >> axis & 1));
            (self.node(place), (0..3).map(|axis| 1.0 - (along[axis] - place[axis] as f64).abs()).product())
        })
    }

    /// Up to six.
    pub fn neighbours(self, node: usize) -> impl Iterator<Item = usize> {
        let strides = [self.side * self.side, self.side, 1];
        self.place(node).into_iter().zip(strides).flat_map(move |(step, stride)| {
            [(step > 0).then(|| node - stride), (step + 1 < self.side).then_some(node + stride)]
                .into_iter()
                .flatten()
        })
    }

    /// From encoded L\*, a\* and b\* to positions in the grid.
    pub fn input_curves() -> Vec<Vec<f64>> {
        /// With these, one entry falls on L\* 100, and one on the neutrals.
        const ENTRIES: usize = 2 * 257 + 1;
        let decoded = |entry: usize| LabEncoding::Legacy.decode([entry as f64 / (ENTRIES - 1) as f64; 3]).0;
        let lightness = (0..ENTRIES).map(|entry| (decoded(entry)[0] / 100.0).min(1.0)).collect();
        let opponent: Vec<f64> = (0..ENTRIES).map(|entry| position_of(decoded(entry)[1])).collect();
        vec![lightness, opponent.clone(), opponent]
    }
}
