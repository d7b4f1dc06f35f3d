//! All kⁿ combinations of n inks at k steps, streamed in constant memory.
//!
//! A cheap first pass that rejects samples gains nothing: most mixtures are nearly as dark as the boundary, so a
//! fifth must be computed again, which costs what the pass saves.

use crate::gamut::{BoundaryFinder, Maxima, Spacing};
use crate::model::kernel::{MAX_MOVED, Sweep};
use crate::model::simd::LANES;
use std::ops::Range;

/// The first few inks are swept together, from one table; each item is one combination of the rest.
pub(crate) struct Exhaustive<'a> {
    finder: &'a BoundaryFinder,
    levels: Vec<Vec<f32>>,
    sweep: Sweep,
}

/// How many inks to sweep together: enough that the last vector's empty lanes and each item's
/// set-up hardly count, few enough that the table stays in the cache. Checkpoints depend on this.
fn swept_together(steps: usize, inks: usize) -> usize {
    const LARGEST_TABLE: usize = 140 * 140;
    /// For the cache, each this many combinations in the table count as a thousandth more.
    const SIZE_A_THOUSANDTH: usize = 250;
    // Of one sample, in thousandths of a lane's time. An item's set-up counts as half a vector.
    let cost = |count: &usize| {
        let size = steps.pow(*count as u32);
        1000 * (size.next_multiple_of(LANES) + LANES / 2) / size + size / SIZE_A_THOUSANDTH
    };
    let fitting =
        (1..=inks.min(MAX_MOVED)).take_while(|&count| count == 1 || steps.pow(count as u32) <= LARGEST_TABLE);
    fitting.min_by_key(cost).unwrap_or(1)
}

impl<'a> Exhaustive<'a> {
    pub fn new(finder: &'a BoundaryFinder, steps: usize, spacing: Spacing) -> Self {
        let inks = finder.ink_order();
        let levels: Vec<Vec<f32>> =
            inks.iter().map(|&ink| spacing.levels(&finder.kernel, ink, steps)).collect();
        let swept = swept_together(steps, inks.len());
        Self { finder, sweep: Sweep::new(&finder.kernel, &inks[..swept], &levels[..swept]), levels }
    }

    /// The number of items; it may be far past what an integer holds.
    pub fn items(&self) -> f64 {
        (self.levels[0].len() as f64).powi((self.levels.len() - self.sweep.inks.len()) as i32)
    }

    pub fn sample(&self, maxima: &mut Maxima, items: Range<usize>) {
        self.finder.sample(maxima, items, |sampler, _, mut item| {
            let mut parent = [0.0; crate::model::MAX_SET_INKS];
            for (amount, levels) in parent.iter_mut().zip(&self.levels).skip(self.sweep.inks.len()) {
                *amount = levels[item % levels.len()];
                item /= levels.len();
            }
            sampler.sweep(&parent[..self.levels.len()], &self.sweep);
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gamut::segments::maxima::segment_of;
    use crate::geometry::length;
    use crate::model::InkSet;
    use crate::model::kernel::Kernel;

    #[test]
    fn it_equals_a_plain_nested_loop_on_the_reference_path() {
        let mut set = InkSet::four_dyes();
        for (steps, ink_limit, max_inks) in
            [(2, None, None), (7, None, None), (17, None, None), (9, Some(170.0), Some(3))]
        {
            set.limits.ink_limit = ink_limit;
            set.limits.max_inks = max_inks;
            let finder = BoundaryFinder::new(Kernel::new(&set, Default::default()).unwrap()).unwrap();
            let exhaustive = Exhaustive::new(&finder, steps, Spacing::Perceptual);
            let mut maxima = finder.plain_maxima(16);
            exhaustive.sample(&mut maxima, 0..exhaustive.items() as usize);
            let mut radii = vec![0.0f64; 256];
            let mut samples = 0;
            for index in 0..steps.pow(4) {
                let amounts = [0, 1, 2, 3]
                    .map(|ink| ((index / steps.pow(ink) % steps) as f64 / (steps - 1) as f64).powi(3));
                if set.limits.allow_percent(&amounts.map(|amount| amount * 100.0)) {
                    let offset = maxima.frame.offset(finder.kernel.reference_point(&amounts));
                    let segment = segment_of(offset, 16);
                    radii[segment] = radii[segment].max(length(offset));
                    samples += 1;
                }
            }
            // A sample within rounding of a segment's wall may fall on either side of it.
            let differing = radii
                .iter()
                .zip(&maxima.squared_radii)
                .filter(|(radius, squared)| (**radius - f64::from(squared.sqrt())).abs() > 0.02)
                .count();
            assert!(
                maxima.samples == samples && differing <= 2,
                "{steps} steps: {differing} segments differ"
            );
        }
    }

    #[test]
    fn lanes_are_nine_tenths_full_for_any_steps() {
        for steps in 2..=400usize {
            let size = steps.pow(swept_together(steps, 8) as u32);
            assert!(size as f64 / size.next_multiple_of(LANES) as f64 > 0.9, "{steps} steps");
        }
    }
}
