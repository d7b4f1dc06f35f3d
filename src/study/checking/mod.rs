//! Whether a boundary can be trusted: the two experiments of the PSS paper.

mod counterexample;
mod order;
mod order_work;
mod verify;

pub use counterexample::Counterexample;
pub use order::*;
pub(crate) use order_work::{pss_volumes, sample_orders};
pub use verify::*;
