//! Inks, how they mix, and the two paths that turn amounts into colours.

mod basis;
mod ink;
mod invert;
pub(crate) mod kernel;
mod limits;
mod mixer;
pub(crate) mod mixing;
mod predictor;
mod press;
mod process;
mod set;
pub(crate) mod simd;
mod track_record;

pub use basis::Basis;
pub use ink::Ink;
pub use limits::Limits;
pub use mixing::Model;
pub use predictor::Predictor;
pub use process::Printing;
pub use set::InkSet;
pub use track_record::TrackRecord;

pub(crate) use ink::{Origin, Substrate};
pub(crate) use invert::{Goal, Inverter, THOROUGH_TRIES};
pub(crate) use limits::MAX_SET_INKS;
pub(crate) use mixer::Mixer;
pub(crate) use predictor::check_recipe;
pub(crate) use process::{Process, Stated, Validation};
pub(crate) use set::MAX_LIBRARY_INKS;
