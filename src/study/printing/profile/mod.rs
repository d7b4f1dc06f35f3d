//! An ICC profile of a set's model, to soft-proof and view it in other programs.

mod cusps;
mod forward;
mod job;
mod lab_grid;
mod mapping;
mod medium;
mod recipe_grid;
mod seams;
mod separations;
mod separator;
mod tone_scale;

pub use job::{PredictedProfile, ProfileOptions, profile};
pub(super) use recipe_grid::RecipeGrid;
pub(super) use separations::{Separations, under_d50};
