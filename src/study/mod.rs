//! The jobs, grouped by what a user does. Each is a function from a request to a serialisable result,
//! and prints nothing.

mod boundary_warnings;
mod checking;
mod choosing;
mod measuring;
mod predicting;
mod printing;
mod statistics;

pub use checking::*;
pub use choosing::*;
pub use measuring::*;
pub use predicting::*;
pub use printing::*;
pub use statistics::{Bin, ErrorSummary, Misfit};
pub(crate) use statistics::{percent_over, round_step};
