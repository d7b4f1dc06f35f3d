//! Inks, how they mix, and the two paths that turn amounts into colours.

mod basis;
mod chart;
mod gather;
mod ink;
mod invert;
pub(crate) mod kernel;
mod measurements;
mod mixer;
mod process;
mod set;
pub(crate) mod simd;

pub use basis::Basis;
pub(crate) use gather::{Gathered, gather_inks, is_substrate_name};
pub use ink::Ink;
pub use measurements::{Measurements, Sample};
pub use process::Model;
pub use set::{InkSet, Limits};

pub(crate) use ink::{Origin, Substrate};
pub(crate) use invert::{Goal, Inverter, THOROUGH_TRIES};
pub(crate) use measurements::Device;
pub(crate) use mixer::Mixer;
pub(crate) use process::{Film, Process, Validation};
pub(crate) use set::{MAX_LIBRARY_INKS, MAX_SET_INKS};
