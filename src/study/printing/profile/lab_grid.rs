//! The nodes of the tables that start from a colour.

use crate::color::Lab;
use crate::icc::LabEncoding;
use crate::solve::root_of_falling;

/// An odd number of nodes each way, so that the neutrals have their own. L\* varies most slowly.
#[derive(Clone, Copy)]
pub(super) struct LabGrid {
    pub side: usize,
}

/// a\* or b\* at a position from 0 to 1. The nodes are closer near the neutrals, where the eye and the gamut
/// are.
fn opponent_at(position: f64) -> f64 {
    const CUBIC_PART: f64 = 0.4;
    let signed = 2.0 * position - 1.0;
    128.0 * signed * (1.0 - CUBIC_PART + CUBIC_PART * signed * signed)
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
        let opponent: Vec<f64> = (0..ENTRIES)
            .map(|entry| root_of_falling(&|position| decoded(entry)[1] - opponent_at(position), 0.0, 1.0))
            .collect();
        vec![lightness, opponent.clone(), opponent]
    }
}
