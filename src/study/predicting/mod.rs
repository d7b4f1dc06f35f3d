//! What a set can print: the colours of recipes, recipes for colours, and the gamut.

mod gamut;
mod matching;
mod method;
mod predict;
mod sketch;
mod targets;

pub use gamut::*;
pub use matching::*;
pub use method::*;
pub use predict::*;
pub(crate) use sketch::Sketch;
pub use targets::Targets;
