//! ICC profiles (ICC.1:2001-04 and ICC.1:2010): their tables, and their bytes.

mod pcs;
mod profile;
mod read;
mod stored_table;
mod tags;
mod transform;
mod write;

pub(crate) use pcs::{D50, LabEncoding};
pub(crate) use profile::Channels;
pub use profile::Profile;
pub(crate) use tags::{Tags, is_profile};
pub(crate) use transform::MAX_CHANNELS;
pub(crate) use write::{Colorant, Lut16, OutputProfile};
