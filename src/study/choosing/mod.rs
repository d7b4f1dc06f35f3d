//! Which inks to have: the best of a library, and those that a lab might make.

mod design;
mod explore;
mod optimize;

pub use design::*;
pub(crate) use explore::{first_choice, gains};
pub use optimize::*;
