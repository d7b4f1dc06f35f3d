//! What to print: boundary patches and calibration charts.

mod boundary_chart;
mod calibration;
mod patches;
mod printable;

pub use patches::*;
pub use printable::Rounding;
