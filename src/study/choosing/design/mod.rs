//! What a lab should make next: a new ink, or its inks at other strengths.

mod band;
mod designer;
mod envelope;
mod job;
mod new_ink;
mod strengths;

pub use job::{Aim, Design, DesignOptions, design};
pub use new_ink::DesignedInk;
pub use strengths::Strength;
