//! What to print: boundary patches, calibration charts, and the gaps of a fitted chart.

mod boundary_chart;
mod calibration;
mod drawdown_chart;
mod gap_chart;
mod patches;
mod printable;

pub use patches::*;
pub use printable::Rounding;
