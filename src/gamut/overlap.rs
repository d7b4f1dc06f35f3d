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
        let add = |sums: &mut [Self], holders: &[bool], start: Point, length: f64, area: f64| match holders {
            [true, true] => sums[0].shared += length * area,
            [false, false] => {}
            _ => sums[0].add_unshared(usize::from(holders[1]), start, length, area),
        };
        Self::over_columns(&[first, second], side, &add).swap_remove(0)
    }

    /// For each of the `solids`, as the first: what none of the others has.
    pub fn each_alone(solids: &[&Solid]) -> Vec<Self> {
        const COLUMNS: usize = 120;
        let add = |sums: &mut [Self], holders: &[bool], start: Point, length: f64, area: f64| {
            let mut owners = (0..holders.len()).filter(|&place| holders[place]);
            if let (Some(owner), None) = (owners.next(), owners.next()) {
                sums[owner].add_unshared(0, start, length, area);
            }
        };
        Self::over_columns(solids, COLUMNS, &add)
    }

    /// One sum for each solid. `add` gets each stretch of each column: which solids hold it, its start, its length
    /// and the column's area.
    fn over_columns(
        solids: &[&Solid],
        side: usize,
        add: &(impl Fn(&mut [Self], &[bool], Point, f64, f64) + Sync),
    ) -> Vec<Self> {
        /// Its multiples spread most evenly between whole numbers.
        const GOLDEN_SECTION: f64 = 0.618_034;
        let (low, high) =
            bounds(&Vec::from_iter(solids.iter().flat_map(|solid| <[Point; 2]>::from(solid.bounds()))));
        let step = [0, 1].map(|axis| (high[axis] - low[axis]) / side as f64);
        let none = || vec![Self::default(); solids.len()];
        let layer = |row: usize| {
            let (mut sums, mut holders) = (none(), vec![false; solids.len()]);
            // Staggered, so that a flat face does not meet every layer alike.
            let stagger = (0.5 + row as f64 * GOLDEN_SECTION).fract();
            let lightness = low[0] + (row as f64 + 0.5) * step[0];
            for column in 0..side {
                let a = low[1] + (column as f64 + stagger) * step[1];
                let spans = Vec::from_iter(solids.iter().map(|solid| solid.spans(lightness, a)));
                let mut cuts: Vec<f64> = spans.iter().flatten().flat_map(|&(from, to)| [from, to]).collect();
                cuts.sort_by(f64::total_cmp);
                for &[from, to] in cuts.array_windows() {
                    let middle = (from + to) / 2.0;
                    for (holds, spans) in holders.iter_mut().zip(&spans) {
                        *holds = spans.iter().any(|&(start, end)| start < middle && middle < end);
                    }
                    add(&mut sums, &holders, [lightness, a, from], to - from, step[0] * step[1]);
                }
            }
            sums
        };
        // Summed in order, so that the result does not depend on the threads.
        let layers = parallel::map_indices(side, layer).into_iter();
        layers
            .fold(none(), |sums, layer| sums.into_iter().zip(layer).map(|(sum, own)| sum.plus(own)).collect())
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
        Self::of(own, other, COLUMNS).main_hues()
    }

    /// The hues that hold most of what only the first has, the largest first.
    pub fn main_hues(&self) -> Vec<&'static str> {
        const MOST_HUES: usize = 3;
        /// Well over the twelfth that each hue has of an even spread.
        const LEAST_SHARE: f64 = 0.14;
        let mut sectors: Vec<usize> = (0..HUE_NAMES.len()).collect();
        sectors.sort_by_number(|&index| -self.by_hue[index][0]);
        sectors.truncate(MOST_HUES);
        sectors.retain(|&sector| self.by_hue[sector][0] > LEAST_SHARE * self.only(0));
        if sectors.is_empty() {
            return vec!["all hues"];
        }
        sectors.into_iter().map(|sector| HUE_NAMES[sector]).collect()
    }
}
