//! Measured samples, and what they are taken to be: which is the substrate, which are repeats, which make a
//! ramp.

mod amounts;
mod background;
mod chart;
mod drawdowns;
mod gather;
mod gathered;
mod joining;
mod measurements;
mod quantity;
mod substrate;

pub use background::Background;
pub(crate) use background::names_make_a_pair;
pub(crate) use chart::ChartInks;
pub(crate) use gather::gather_inks;
pub(crate) use gathered::Gathered;
pub(crate) use measurements::Device;
pub use measurements::{Measurements, Sample};
pub use quantity::Quantity;
pub(crate) use substrate::{is_substrate_name, is_the_substrate};
