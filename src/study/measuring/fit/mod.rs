//! Fits the models to a measured chart, estimates what the chart lacks, and says how far the result can be
//! trusted.

mod agreement;
mod constants;
mod estimate;
mod job;
mod objective;
mod outcome;
mod readings;
mod starts;
mod trials;
mod unknowns;

pub use agreement::GamutAgreement;
pub use job::{FitOptions, fit, fit_with};
pub use outcome::{Estimate, Fit, ModelError};
