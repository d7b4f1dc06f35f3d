//! The mixing models, one to a file. Nothing outside this folder asks which one it has.

mod additive;
mod definition;
pub(crate) mod drawdown;
pub(crate) mod film;
mod formula;
pub(crate) mod halftone;
pub(super) mod mixer;
mod ramp;
mod registry;
mod responses;
mod single_constant;
mod term;
pub(crate) mod two_constant;

pub use registry::Model;

pub(crate) use definition::{Rival, Variant, Varied};
pub(crate) use formula::{
    BANDS_IN_A_GROUP, Bands, FastFormula, FastSums, Formula, LaneSums, MAX_SUMS_A_BAND, NO_BANDS,
    SCALAR_SUMS, Sums,
};
pub(crate) use responses::BandWeights;
pub(crate) use term::Term;
