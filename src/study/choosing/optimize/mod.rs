//! The best N inks of a library.

mod allowed;
mod alternatives;
mod ceiling;
mod criterion;
mod explain;
mod explanation;
mod job;
mod optimizer;
mod order_spread;
mod outcome;
mod proof;
mod request;
mod robust;
mod score;
mod search;
mod strength;
mod subset;
mod tuning;

pub(crate) use allowed::inks_named;
pub use alternatives::{OnSubstrate, RuleCost};
pub use explain::{Contribution, Substitute};
pub(crate) use explain::{contributions, darkest_neutral, families};
pub use job::{optimize, optimize_in_stages};
pub use outcome::{Changes, Finalist, HalftoneWinner, Optimization, SizeStep, Stop};
pub use proof::Bound;
pub(crate) use proof::KeptTable;
pub use request::{Objective, OptimizeOptions};
pub use robust::{Challenge, Robustness};
pub use strength::StrongerInk;
