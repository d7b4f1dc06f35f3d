//! The methods that find the boundary of an ink set, and their steps and segments.

use crate::error::{Result, ensure};
use crate::gamut::{Pss, Resolution, Spacing};
use crate::long_run::{MOST_STEPS, Numbering};
use crate::model::kernel::Kernel;
use crate::wording::named_enum;
use crate::wording::option_name::{SEGMENTS, STEPS};

/// Segments each way.
pub(crate) const MOST_SEGMENTS: usize = 512;

named_enum! {
    /// How the boundary of an ink set is found.
    pub enum Method {
        /// PSS, continued on finer segments until the volume has converged.
        #[default]
        Refined = "refined",
        /// Pair-surface sequential sampling as published. Its volumes are a few percent low.
        Pss = "pss",
        /// Every combination of steps. Slow, and low unless the steps are many.
        Exhaustive = "exhaustive",
    }
}

impl Method {
    pub(crate) fn default_steps(self, kernel: &Kernel, spacing: Spacing) -> usize {
        match self {
            Self::Refined => Resolution::FULL.steps,
            Self::Pss => Pss::PAPER_STEPS,
            Self::Exhaustive => Numbering::of(kernel).steps_within(Numbering::USUAL_RECIPES, kernel, spacing),
        }
    }

    pub(crate) fn default_segments(self) -> usize {
        match self {
            Self::Refined => Resolution::FULL.segments,
            Self::Pss | Self::Exhaustive => Pss::PAPER_SEGMENTS,
        }
    }
}

pub(crate) fn check_grid(steps: usize, segments: usize, most_segments: usize) -> Result<()> {
    ensure!((2..=MOST_STEPS).contains(&steps), "{STEPS} must be from 2 to 4,096, not {steps}");
    ensure!(
        (4..=most_segments).contains(&segments),
        "{SEGMENTS} must be from 4 to {most_segments}, not {segments}"
    );
    Ok(())
}
