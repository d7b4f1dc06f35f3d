//! Exhaustive sampling as a long run.

use super::checkpoint::Partial;
use super::run::Work;
use crate::gamut::{BoundaryFinder, Exhaustive, Frame, Maxima, Spacing};
use crate::option_name::STEPS;
use std::ops::Range;

/// The most steps whose kⁿ stays within about ten seconds on two cores. It is a count and not a
/// timing, so that every machine and every shard chooses alike.
pub(crate) fn default_exhaustive_steps(inks: usize) -> usize {
    const SAMPLES: f64 = 2.7e9;
    (SAMPLES.powf(1.0 / inks as f64) as usize).max(2)
}

/// Exhaustive sampling as a long run.
pub(crate) struct ExhaustiveWork<'a> {
    sampler: Exhaustive<'a>,
    steps: usize,
    pub maxima: Maxima,
}

impl<'a> ExhaustiveWork<'a> {
    pub const STAGE: &'static str = "Sampling every combination";

    pub fn new(finder: &'a BoundaryFinder, steps: usize, spacing: Spacing, segments: usize) -> Self {
        Self {
            sampler: Exhaustive::new(finder, steps, spacing),
            steps,
            maxima: finder.plain_maxima(segments),
        }
    }
}

impl Work for ExhaustiveWork<'_> {
    fn items(&self) -> f64 {
        self.sampler.items()
    }

    fn advance(&mut self, items: Range<usize>) {
        self.sampler.sample(&mut self.maxima, items);
    }

    fn partial(&self) -> Partial {
        Partial::Exhaustive { centre: self.maxima.frame.centre, finds: self.maxima.to_list() }
    }

    fn absorb(&mut self, partial: &Partial, _: usize) -> bool {
        let Partial::Exhaustive { centre, finds } = partial else { return false };
        let Maxima { frame, segments, inks, .. } = self.maxima;
        let sound = finds.amounts.len() == finds.records.len() * inks
            && finds.records.iter().all(|record| (record.cell as usize) < segments * segments)
            && finds.records.iter().flat_map(|record| record.point).all(|value| value.abs() < 1e4);
        if sound && *centre == frame.centre {
            self.maxima.absorb(finds);
        } else if sound {
            // Another instruction set or release may have chosen a slightly different centre.
            let mut theirs = Maxima::new(Frame::at(*centre), segments, inks);
            theirs.absorb(finds);
            self.maxima.absorb(&theirs.regridded(frame, segments).to_list());
        }
        sound
    }

    fn smaller(&self, share: f64) -> String {
        format!(
            "{STEPS} at {}",
            ((self.steps as f64 * share.powf(1.0 / self.maxima.inks as f64)) as usize).max(2)
        )
    }
}
