//! What to print: boundary patches, calibration charts, the gaps of a fitted chart, and a profile to print
//! through.

mod boundary_chart;
mod calibration;
mod drawdown_chart;
mod gap_chart;
mod patches;
mod printable;
mod profile;
mod proof;

pub use patches::*;
pub use printable::Rounding;
pub use profile::{PredictedProfile, ProfileOptions, profile};
pub use proof::{Intent, Proof, ProofOptions, proof};
