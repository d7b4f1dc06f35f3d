//! What two gamuts share, and where each has more.

use crate::color::{HUE_NAMES, hue_sector};
use crate::geometry::{Point, Solid, bounds};
use crate::parallel;
use crate::sorting::Sorting;

/// Bands of lightness, and the height of each.
const LIGHTNESS_BANDS: usize = 10;
const BAND_HEIGHT: f64 = 10.0;

/// Volumes, summed over columns along b that are cut exactly where they meet either surface.
#[derive(Clone, Default)]
pub(crate) struct Overlap {
    pub shared: f64,
    /// What only the first and what only the second has, by hue sector and by tens of lightness.
    pub by_hue: [[f64; 2]; HUE_NAMES.len()],
    pub by_lightness: [[f64; 2]; LIGHTNESS_BANDS],
}

impl Overlap {
    /// `side` columns each way: 100 is good to about 0.1 %.
    pub fn of(first: &Solid, second: &Solid, side: usize) -> Self {
        /// Its multiples spread most evenly between whole numbers.
        const GOLDEN_SECTION: f64 = 0.618_034;
        let (first_low, first_high) = first.bounds();
        let (second_low, second_high) = second.bounds();
        let (low, high) = bounds(&[first_low, first_high, second_low, second_high]);
        let step = [0, 1].map(|axis| (high[axis] - low[axis]) / side as f64);
        let layer = |row: usize| {
            let mut layer = Self::default();
            // Staggered, so that a flat face does not meet every layer alike.
            let stagger = (0.5 + row as f64 * GOLDEN_SECTION).fract();
            let lightness = low[0] + (row as f64 + 0.5) * step[0];
            for column in 0..side {
                let a = low[1] + (column as f64 + stagger) * step[1];
                let spans = [first.spans(lightness, a), second.spans(lightness, a)];
                layer.add_column(lightness, a, spans, step[0] * step[1]);
            }
            layer
        };
        // Summed in order, so that the result does not depend on the threads.
        let layers: Vec<Self> = parallel::map_indices(side, layer);
        layers.into_iter().fold(Self::default(), Self::plus)
    }

    fn add_column(&mut self, lightness: f64, a: f64, spans: [Vec<(f64, f64)>; 2], area: f64) {
        let mut cuts: Vec<f64> = spans.iter().flatten().flat_map(|&(from, to)| [from, to]).collect();
        cuts.sort_by(f64::total_cmp);
        for &[from, to] in cuts.array_windows() {
            let middle = (from + to) / 2.0;
            let length = to - from;
            let holds =
                |spans: &Vec<(f64, f64)>| spans.iter().any(|&(start, end)| start < middle && middle < end);
            match spans.each_ref().map(holds) {
                [true, true] => self.shared += length * area,
                [true, false] => self.add_unshared(0, [lightness, a, from], length, area),
                [false, true] => self.add_unshared(1, [lightness, a, from], length, area),
                [false, false] => {}
            }
        }
    }

    /// A stretch of a column, from a point on along b. Hue changes on the way, so it goes by units.
    fn add_unshared(&mut self, owner: usize, [lightness, a, from]: Point, length: f64, area: f64) {
        let band = ((lightness / BAND_HEIGHT) as usize).min(LIGHTNESS_BANDS - 1);
        self.by_lightness[band][owner] += length * area;
        let pieces = length.ceil();
        for piece in 0..pieces as usize {
            let b = from + (piece as f64 + 0.5) * length / pieces;
            self.by_hue[hue_sector([lightness, a, b])][owner] += length / pieces * area;
        }
    }

    fn plus(mut self, other: Self) -> Self {
        self.shared += other.shared;
        let sums = self.by_hue.iter_mut().chain(&mut self.by_lightness).flatten();
        let parts = other.by_hue.iter().chain(&other.by_lightness).flatten();
        for (sum, part) in sums.zip(parts) {
            *sum += part;
        }
        self
    }

    /// The volume that only the first (0) or only the second (1) has.
    pub fn only(&self, owner: usize) -> f64 {
        self.by_lightness.iter().map(|band| band[owner]).sum()
    }

    /// The hues that hold most of what `own` has beyond `other`, the largest first.
    pub fn hues_beyond(own: &Solid, other: &Solid) -> Vec<&'static str> {
        /// Each way. Naming hues needs few.
        const COLUMNS: usize = 64;
        const MOST_HUES: usize = 3;
        /// Well over the twelfth that each hue has of an even spread.
        const LEAST_SHARE: f64 = 0.14;
        let overlap = Self::of(own, other, COLUMNS);
        let mut sectors: Vec<usize> = (0..HUE_NAMES.len()).collect();
        sectors.sort_by_number(|&index| -overlap.by_hue[index][0]);
        sectors.truncate(MOST_HUES);
        sectors.retain(|&sector| overlap.by_hue[sector][0] > LEAST_SHARE * overlap.only(0));
        if sectors.is_empty() {
            return vec!["all hues"];
        }
        sectors.into_iter().map(|sector| HUE_NAMES[sector]).collect()
    }
}
