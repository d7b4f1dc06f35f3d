//! Inks, how they mix, and the two paths that turn amounts into colours.

mod basis;
mod drift;
mod equal_recipes;
mod ink;
mod invert;
mod joining;
pub(crate) mod kernel;
mod limits;
mod mixer;
pub(crate) mod mixing;
mod opacity;
mod predictor;
mod press;
mod process;
mod sensitivity;
mod set;
pub(crate) mod simd;
mod spectral_match;
mod support;
mod track_record;
mod warnings;

pub use basis::Basis;
pub use ink::Ink;
pub use limits::Limits;
pub use mixing::Model;
pub use opacity::Opacity;
pub use predictor::Predictor;
pub use process::Printing;
pub use set::InkSet;
pub use support::Support;
pub use track_record::TrackRecord;

pub(crate) use drift::{DRIFT, Drifted};
pub(crate) use equal_recipes::Wanted;
pub(crate) use ink::{Constants, Origin, SOLID_PERCENT, Substrate, Tint};
pub(crate) use invert::{Goal, Inverter, THOROUGH_TRIES, used};
pub(crate) use limits::{MAX_LIBRARY_INKS, MAX_SET_INKS};
pub(crate) use mixer::Mixer;
pub(crate) use predictor::check_recipe;
pub(crate) use process::{Process, Stated, Validation};
pub(crate) use sensitivity::Sensitivity;
pub(crate) use spectral_match::SpectralMatcher;
pub(crate) use support::Gap;
