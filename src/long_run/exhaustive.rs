//! Exhaustive sampling as a long run.

use super::checkpoint::Partial;
use super::run::Work;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Counts, Exhaustive, Frame, Maxima, MaximaList, Spacing, WithinLimits};
use crate::model::kernel::Kernel;
use crate::wording::option_name::STEPS;
use std::ops::Range;

/// Steps an ink.
pub(crate) const MOST_STEPS: usize = 4096;

/// Whether the limits forbid any combination of the inks.
fn is_limited(kernel: &Kernel) -> bool {
    kernel.limits.count() < kernel.ink_count() || kernel.limits.total() < kernel.ink_count() as f64
}

/// Which recipes a run numbers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Numbering {
    /// All kⁿ, of which those past a limit are skipped. Under limits, only older checkpoints need it.
    /// Such a shard is done again if it is merged with new ones.
    Combinations,
    WithinLimits,
}

impl Numbering {
    /// About ten seconds on two cores. It is a count and not a timing, so that every machine and every shard
    /// chooses alike.
    pub const USUAL_RECIPES: f64 = 2.7e9;

    pub fn of(kernel: &Kernel) -> Self {
        if is_limited(kernel) { Self::WithinLimits } else { Self::Combinations }
    }

    fn count(self, kernel: &Kernel, steps: usize, spacing: Spacing) -> f64 {
        match self {
            Self::Combinations => (steps as f64).powi(kernel.ink_count() as i32),
            Self::WithinLimits => Counts::new(kernel, steps, spacing).total(),
        }
    }

    /// The most steps that make no more than so many `recipes`.
    pub fn steps_within(self, recipes: f64, kernel: &Kernel, spacing: Spacing) -> usize {
        let fits = |steps: usize| steps <= MOST_STEPS && self.count(kernel, steps, spacing) <= recipes;
        let mut stride = 1;
        while fits(2 + stride) {
            stride *= 2;
        }
        let strides =
            std::iter::successors(Some(stride), |stride| (*stride > 1).then_some(stride / 2)).skip(1);
        strides.fold(2, |steps, stride| if fits(steps + stride) { steps + stride } else { steps })
    }
}

enum Recipes<'a> {
    Combinations(Exhaustive<'a>),
    WithinLimits(WithinLimits<'a>),
}

/// Exhaustive sampling as a long run.
pub(crate) struct ExhaustiveWork<'a> {
    recipes: Recipes<'a>,
    kernel: &'a Kernel,
    steps: usize,
    spacing: Spacing,
    pub maxima: Maxima,
}

impl<'a> ExhaustiveWork<'a> {
    pub const STAGE: &'static str = "Sampling every combination";

    pub fn new(finder: &'a BoundaryFinder, steps: usize, spacing: Spacing, segments: usize) -> Self {
        Self::numbered(Numbering::of(&finder.kernel), finder, steps, spacing, segments)
    }

    pub fn numbered(
        numbering: Numbering,
        finder: &'a BoundaryFinder,
        steps: usize,
        spacing: Spacing,
        segments: usize,
    ) -> Self {
        let recipes = match numbering {
            Numbering::Combinations => Recipes::Combinations(Exhaustive::new(finder, steps, spacing)),
            Numbering::WithinLimits => Recipes::WithinLimits(WithinLimits::new(finder, steps, spacing)),
        };
        Self { recipes, kernel: &finder.kernel, steps, spacing, maxima: finder.plain_maxima(segments) }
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
        match &self.recipes {
            Recipes::Combinations(all) => all.items(),
            Recipes::WithinLimits(allowed) => allowed.items(),
        }
    }

    fn advance(&mut self, items: Range<usize>) -> Result<()> {
        match &self.recipes {
            Recipes::Combinations(all) => all.sample(&mut self.maxima, items),
            Recipes::WithinLimits(allowed) => allowed.sample(&mut self.maxima, items),
        }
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
        let numbering = match self.recipes {
            Recipes::Combinations(_) => Numbering::Combinations,
            Recipes::WithinLimits(_) => Numbering::WithinLimits,
        };
        let recipes = share * numbering.count(self.kernel, self.steps, self.spacing);
        format!("{STEPS} at {}", numbering.steps_within(recipes, self.kernel, self.spacing))
    }
}
