//! Whether a boundary can be trusted: the two experiments of the PSS paper.

mod counterexample;
mod order;
mod verify;

pub use counterexample::Counterexample;
pub use order::*;
pub use verify::*;
