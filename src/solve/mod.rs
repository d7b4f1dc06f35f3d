//! Numerical solvers. Nothing here knows about colour.

mod bounded_step;
mod matrix;
mod minimise;

pub(crate) use bounded_step::{Variable, bounded_step};
pub(crate) use matrix::{Cholesky, Matrix3};
pub(crate) use minimise::{lbfgs, nelder_mead, particle_swarm};
