//! The best N inks of a library.

mod anneal;
mod barred;
mod ceiling;
mod criterion;
mod distinct;
mod explain;
mod explanation;
mod hosting;
mod job;
mod optimizer;
mod order_spread;
mod outcome;
mod request;
mod robust;
mod score;
mod search;
mod strength;
mod subset;
mod swaps;

pub use explain::{Contribution, Substitute};
pub(crate) use explain::{contributions, darkest_neutral};
pub use job::{optimize, optimize_in_stages};
pub use outcome::{Changes, Finalist, HalftoneWinner, Optimization, SizeStep};
pub use request::{Objective, OptimizeOptions};
pub use robust::{Challenge, Robustness};
pub use search::Stop;
pub(crate) use strength::families;
