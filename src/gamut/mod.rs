//! Gamut boundaries: samplers for ink sets, and descriptors for measured colours.

mod accuracy;
mod bezier;
mod boundary;
mod creases;
mod descriptor;
mod device;
mod equal_count;
mod exhaustive;
mod finder;
mod frame;
mod hollow;
mod host;
mod library;
mod local_move;
mod locator;
mod maxima;
mod overlap;
mod pss;
mod ray_tracing;
mod reference;
mod refine;
mod refined;
mod ridges;
mod sampler;
mod slice;
mod sweep_memory;
mod thin_out;

pub use boundary::{Boundary, BoundaryPoint};
pub use descriptor::Descriptor;
pub use pss::Spacing;
pub use reference::Reference;

pub(crate) use descriptor::{Cloud, Shape, Tuning};
pub(crate) use device::TabledDevice;
pub(crate) use exhaustive::Exhaustive;
pub(crate) use finder::BoundaryFinder;
pub(crate) use frame::Frame;
pub(crate) use host::{Host, Scrutiny};
pub(crate) use maxima::{Maxima, MaximaList};
pub(crate) use overlap::Overlap;
pub(crate) use pss::Pss;
pub(crate) use refine::Effort;
pub(crate) use refined::Refined;
pub(crate) use slice::Cut;
pub(crate) use sweep_memory::SweepMemory;
pub(crate) use thin_out::{Candidate, thin_out};
