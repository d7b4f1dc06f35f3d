//! Exhaustive sampling as a long run.

use super::checkpoint::Partial;
use super::run::Work;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Exhaustive, Frame, Maxima, MaximaList, Spacing};
use crate::wording::option_name::STEPS;
use std::ops::Range;

/// The most steps whose kⁿ stays within about ten seconds on two cores. It is a count and not a
/// timing, so that every machine and every shard chooses alike.
pub(crate) fn default_exhaustive_steps(inks: usize) -> usize {
    const SAMPLES: f64 = 2.7e9;
    (SAMPLES.powf(1.0 / inks as f64) as usize).max(2)
}

/// Exhaustive sampling as a long run.
pub(crate) struct ExhaustiveWork<'a> {
    exhaustive: Exhaustive<'a>,
    steps: usize,
    pub maxima: Maxima,
}

impl<'a> ExhaustiveWork<'a> {
    pub const STAGE: &'static str = "Sampling every combination";

    pub fn new(finder: &'a BoundaryFinder, steps: usize, spacing: Spacing, segments: usize) -> Self {
        Self {
            exhaustive: Exhaustive::new(finder, steps, spacing),
            steps,
            maxima: finder.plain_maxima(segments),
        }
    }

    /// Whether a list from a file can belong to these segments and inks.
    fn is_sound(&self, list: &MaximaList) -> bool {
        /// Far beyond any colour.
        const LARGEST_COORDINATE: f32 = 1e4;
        let Maxima { segments, inks, .. } = self.maxima;
        list.amounts.len() == list.records.len() * inks
            && list.records.iter().all(|record| (record.segment as usize) < segments * segments)
            && list
                .records
                .iter()
                .flat_map(|record| record.point)
                .all(|value| value.abs() < LARGEST_COORDINATE)
    }
}

impl Work for ExhaustiveWork<'_> {
    fn items(&self) -> f64 {
        self.exhaustive.items()
    }

    fn advance(&mut self, items: Range<usize>) -> Result<()> {
        self.exhaustive.sample(&mut self.maxima, items);
        Ok(())
    }

    fn partial(&self) -> Partial {
        Partial::Exhaustive { centre: self.maxima.frame.centre, finds: self.maxima.to_list() }
    }

    fn absorb(&mut self, partial: &Partial, _: usize) -> bool {
        let Partial::Exhaustive { centre, finds } = partial else { return false };
        let Maxima { frame, segments, inks, .. } = self.maxima;
        if !self.is_sound(finds) {
            return false;
        }
        if *centre == frame.centre {
            self.maxima.absorb(finds);
        } else {
            // Another instruction set or release may have chosen a slightly different centre.
            let mut theirs = Maxima::new(Frame::at(*centre), segments, inks);
            theirs.absorb(finds);
            self.maxima.absorb(&theirs.regridded(frame, segments).to_list());
        }
        true
    }

    fn smaller(&self, share: f64) -> String {
        let steps = (self.steps as f64 * share.powf(1.0 / self.maxima.inks as f64)) as usize;
        format!("{STEPS} at {}", steps.max(2))
    }
}
