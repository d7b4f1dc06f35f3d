//! Numerical solvers. Nothing here knows about colour.

mod bounded_step;
mod box_quadratic;
mod least_squares;
mod matrix;
mod minimise;
mod root;

pub(crate) use bounded_step::{Variable, bounded_step};
pub(crate) use box_quadratic::least_within_bounds;
pub(crate) use least_squares::{Linearised, Residuals, most_probable};
pub(crate) use matrix::{Cholesky, Matrix3};
pub(crate) use minimise::{nelder_mead, particle_swarm};
pub(crate) use root::root_of_falling;
