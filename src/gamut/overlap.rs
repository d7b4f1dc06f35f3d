//! What two gamuts share, and where each has more.

use crate::color::{HUE_NAMES, hue_sector};
use crate::geometry::{Solid, bounds};
use rayon::prelude::*;

/// Volumes, summed over columns along b that are cut exactly where they meet either surface.
#[derive(Clone, Default)]
pub(crate) struct Overlap {
    pub shared: f64,
    /// What only the first and what only the second has, by hue sector and by tens of lightness.
    pub by_hue: [[f64; 2]; HUE_NAMES.len()],
    pub by_lightness: [[f64; 2]; 10],
}

impl Overlap {
    /// `side` columns each way: 100 is good to about 0.1 %.
    pub fn of(first: &Solid, second: &Solid, side: usize) -> Self {
        let (low, high) = bounds(&[first.bounds().0, first.bounds().1, second.bounds().0, second.bounds().1]);
        let step = [0, 1].map(|axis| (high[axis] - low[axis]) / side as f64);
        let layer = |row: usize| {
            let mut layer = Self::default();
            // Staggered, so that a flat face does not meet every layer alike.
            let stagger = (0.5 + row as f64 * 0.618_034).fract();
            for column in 0..side {
                let (x, y) =
                    (low[0] + (row as f64 + 0.5) * step[0], low[1] + (column as f64 + stagger) * step[1]);
                layer.add_column(x, y, [first.spans(x, y), second.spans(x, y)], step[0] * step[1]);
            }
            layer
        };
        (0..side).into_par_iter().map(layer).collect::<Vec<_>>().into_iter().fold(Self::default(), Self::plus)
    }

    fn add_column(&mut self, x: f64, y: f64, spans: [Vec<(f64, f64)>; 2], area: f64) {
        let mut cuts: Vec<f64> = spans.iter().flatten().flat_map(|&(from, to)| [from, to]).collect();
        cuts.sort_by(f64::total_cmp);
        for pair in cuts.windows(2) {
            let (middle, length) = ((pair[0] + pair[1]) / 2.0, pair[1] - pair[0]);
            let owner = match spans
                .each_ref()
                .map(|spans| spans.iter().any(|&(from, to)| from < middle && middle < to))
            {
                [true, true] => {
                    self.shared += length * area;
                    continue;
                }
                [false, false] => continue,
                [in_first, _] => usize::from(!in_first),
            };
            self.by_lightness[((x / 10.0) as usize).min(9)][owner] += length * area;
            let pieces = length.ceil();
            for piece in 0..pieces as usize {
                let z = pair[0] + (piece as f64 + 0.5) * length / pieces;
                self.by_hue[hue_sector([x, y, z])][owner] += length / pieces * area;
            }
        }
    }

    fn plus(mut self, other: Self) -> Self {
        self.shared += other.shared;
        let parts = self.by_hue.iter_mut().chain(&mut self.by_lightness).flatten();
        parts
            .zip(other.by_hue.iter().chain(&other.by_lightness).flatten())
            .for_each(|(sum, part)| *sum += part);
        self
    }

    /// The volume that only the first (0) or only the second (1) has.
    pub fn only(&self, owner: usize) -> f64 {
        self.by_lightness.iter().map(|band| band[owner]).sum()
    }

    /// The hues that hold most of what only `owner` has, the largest first.
    pub fn main_hues(&self, owner: usize) -> Vec<&'static str> {
        let mut sectors: Vec<usize> = (0..HUE_NAMES.len()).collect();
        sectors.sort_by(|&a, &b| self.by_hue[b][owner].total_cmp(&self.by_hue[a][owner]));
        let main = sectors.into_iter().take(3).filter(|&s| self.by_hue[s][owner] > 0.14 * self.only(owner));
        Some(main.map(|s| HUE_NAMES[s]).collect::<Vec<_>>())
            .filter(|hues| !hues.is_empty())
            .unwrap_or(vec!["all hues"])
    }
}
