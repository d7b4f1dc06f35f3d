//! Numerical solvers. Nothing here knows about colour.

mod bounded_step;
mod minimise;

pub(crate) use bounded_step::{Variable, bounded_step};
pub(crate) use minimise::{lbfgs, nelder_mead, particle_swarm};
