//! An ICC profile of a set's model, to soft-proof and view it in other programs.

mod clipping;
mod forward;
mod job;
mod lab_grid;
mod medium;
mod separation;
mod tone_scale;

pub use job::{PredictedProfile, ProfileOptions, profile};
