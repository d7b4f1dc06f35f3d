//! The jobs. Each is a function from a request to a serialisable result, and prints nothing.

mod calibration;
mod compare;
mod counterexample;
mod design;
mod explore;
mod fit;
mod gamut;
mod inspect;
mod long_run;
mod matching;
mod measured;
mod minimise;
mod optimize;
mod order;
mod patches;
mod predict;
mod print_check;
mod printed_list;
mod statistics;
mod verify;

pub use compare::*;
pub use design::*;
pub use fit::*;
pub use gamut::*;
pub use inspect::*;
pub use matching::*;
pub use measured::*;
pub use optimize::*;
pub use order::*;
pub use patches::*;
pub use predict::*;
pub use print_check::PrintCheck;
pub use statistics::{Bin, ErrorSummary, Misfit};
pub use verify::*;

pub(crate) use explore::{Sketch, gains, process_inks};
pub(crate) use long_run::{Checkpoint, LongRun, Shard};
pub(crate) use statistics::round_step;

use crate::color::Space;
use crate::error::Result;
use crate::gamut::Survey;
use crate::model::InkSet;
use crate::model::kernel::Kernel;

/// The kernel of a set whose inks are all to be mixed.
pub(crate) fn kernel_of(set: &InkSet, space: Space) -> Result<Kernel> {
    set.check_mixable()?;
    Kernel::new(set, space)
}

pub(crate) fn survey_of(set: &InkSet, space: Space) -> Result<Survey> {
    Survey::new(kernel_of(set, space)?)
}

/// By how many percent `value` exceeds `base`; 0 if there is no base.
pub(crate) fn percent_over(value: f64, base: f64) -> f64 {
    if base > 0.0 { 100.0 * (value / base - 1.0) } else { 0.0 }
}
