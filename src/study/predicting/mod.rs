//! What a set can print: the colours of recipes, recipes for colours, and the gamut.

mod gamut;
mod matching;
mod predict;
mod sketch;

pub use gamut::*;
pub use matching::*;
pub use predict::*;

pub(crate) use sketch::Sketch;
