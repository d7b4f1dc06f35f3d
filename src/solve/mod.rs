//! Numerical solvers. Nothing here knows about colour.

mod active_set;
mod bounded_step;
mod branch_and_bound;
mod dense_step;
mod levenberg_marquardt;
mod matrix;
mod minimise;
mod most_probable;
mod offers;
mod root;

pub(crate) use bounded_step::{Variable, bounded_step};
pub(crate) use branch_and_bound::Proof;
pub(crate) use dense_step::dense_step;
pub(crate) use levenberg_marquardt::{Damping, SumOfSquares, levenberg_marquardt};
pub(crate) use matrix::{Cholesky, Matrix3};
pub(crate) use minimise::{nelder_mead, particle_swarm};
pub(crate) use most_probable::{Linearised, Residuals, most_probable};
pub(crate) use offers::{Budget, Offer, Offers};
pub(crate) use root::root_of_falling;
