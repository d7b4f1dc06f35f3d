//! The mixing models, one to a file. Nothing outside this folder asks which one it has.

mod additive;
mod definition;
pub(crate) mod drawdown;
pub(crate) mod film;
mod formula;
pub(crate) mod halftone;
mod materials;
pub(super) mod mixer;
mod ramp;
mod registry;
mod responses;
mod single_constant;
mod sums;
mod term;
mod two_constant;
pub(crate) mod two_flux;

pub use definition::Model;
pub(crate) use definition::{Rival, Variant, Varied};
pub(crate) use formula::{FastFormula, Formula};
pub(crate) use materials::Materials;
pub(crate) use responses::BandWeights;
pub(crate) use sums::{
    BANDS_IN_A_GROUP, Bands, FastSums, LaneSums, MAX_SUMS_A_BAND, NO_BANDS, SCALAR_SUMS, Sums,
};
pub(crate) use term::Term;
