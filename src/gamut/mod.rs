//! Gamut boundaries.
//!
//! - `segments/` keeps the farthest colour in each direction, which every method for an ink set starts from.
//! - `published/` has the samplers of Morovič's paper, PSS and exhaustive sampling.
//! - `refined/` continues PSS until the volume has converged, and says how exact it is.
//! - `reach/` tabulates what each small group of a library's inks can reach, for a bound on every set.
//! - `descriptors/` draws boundaries around measured colours, for which there is no model.
//!
//! The files beside them work on a finished boundary.

mod boundary;
mod descriptors;
mod effort;
mod overlap;
mod published;
mod reach;
mod reference;
mod refined;
mod segments;
mod slice;
mod thin_out;

pub use boundary::{Boundary, BoundaryPoint};
pub use descriptors::descriptor::Descriptor;
pub(crate) use descriptors::descriptor::Tuning;
pub(crate) use descriptors::device::TabledDevice;
pub(crate) use descriptors::shape::{Cloud, Shape};
pub(crate) use effort::Effort;
pub(crate) use overlap::Overlap;
pub(crate) use published::exhaustive::Exhaustive;
pub(crate) use published::pss::Pss;
pub use published::pss::Spacing;
pub(crate) use published::sweep_memory::SweepMemory;
pub(crate) use published::within_limits::{Counts, WithinLimits};
pub(crate) use reach::table::{faces_of, reach_table};
pub use reference::Reference;
pub(crate) use refined::rounds::Resolution;
pub(crate) use refined::shared::SharedBoundary;
pub(crate) use refined::volume::Refined;
pub(crate) use segments::finder::BoundaryFinder;
pub(crate) use segments::frame::Frame;
pub(crate) use segments::maxima::{Maxima, MaximaList};
pub(crate) use slice::Cut;
pub(crate) use thin_out::{Candidate, thin_out};
