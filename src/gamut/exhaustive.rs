//! All kⁿ combinations of n inks at k steps, streamed in constant memory.

use super::{Maxima, Spacing, Survey};
use crate::model::kernel::{MAX_MOVED, Sweep};
use crate::model::simd::LANES;
use std::ops::Range;

/// The first few inks are swept together, from one table; each item is one combination of the rest.
pub(crate) struct Exhaustive<'a> {
    survey: &'a Survey,
    levels: Vec<Vec<f32>>,
    sweep: Sweep,
}

/// How many inks to sweep together: enough that the last vector's empty lanes and each item's
/// set-up hardly count, few enough that the table stays in the cache. Checkpoints depend on this.
fn swept_together(steps: usize, inks: usize) -> usize {
    const LARGEST_TABLE: usize = 140 * 140;
    let cost = |count: &usize| {
        let size = steps.pow(*count as u32);
        1000 * (size.next_multiple_of(LANES) + LANES / 2) / size + size / 250
    };
    let fitting =
        (1..=inks.min(MAX_MOVED)).take_while(|&count| count == 1 || steps.pow(count as u32) <= LARGEST_TABLE);
    fitting.min_by_key(cost).unwrap_or(1)
}

impl<'a> Exhaustive<'a> {
    pub fn new(survey: &'a Survey, steps: usize, spacing: Spacing) -> Self {
        let inks = survey.ink_order();
        let levels: Vec<Vec<f32>> =
            inks.iter().map(|&ink| spacing.levels(&survey.kernel, ink, steps)).collect();
        let swept = swept_together(steps, inks.len());
        Self { survey, sweep: Sweep::new(&survey.kernel, &inks[..swept], &levels[..swept]), levels }
    }

    /// The number of items; it may be far past what an integer holds.
    pub fn items(&self) -> f64 {
        (self.levels[0].len() as f64).powi((self.levels.len() - self.sweep.inks.len()) as i32)
    }

    pub fn sample(&self, maxima: &mut Maxima, items: Range<usize>) {
        self.survey.sample(maxima, items, |sampler, _, mut item| {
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

    #[test]
    fn lanes_are_nine_tenths_full_for_any_steps() {
        for steps in 2..=400usize {
            let size = steps.pow(swept_together(steps, 8) as u32);
            assert!(size as f64 / size.next_multiple_of(LANES) as f64 > 0.9, "{steps} steps");
        }
    }
}
