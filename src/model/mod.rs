//! Inks, how they mix, and the two paths that turn amounts into colours.

mod basis;
mod ink;
mod invert;
pub(crate) mod kernel;
mod mixer;
mod process;
mod set;
pub(crate) mod simd;

pub use basis::Basis;
pub use ink::Ink;
pub use process::Model;
pub use set::{InkSet, Limits};

pub(crate) use ink::{Origin, Substrate};
pub(crate) use invert::{Goal, Inverter, THOROUGH_TRIES};
pub(crate) use mixer::Mixer;
pub(crate) use process::{Film, Process, Validation};
pub(crate) use set::{MAX_LIBRARY_INKS, MAX_SET_INKS};
