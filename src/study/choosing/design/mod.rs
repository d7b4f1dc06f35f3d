//! What a lab should make next: a new ink, or its inks at other strengths.

mod job;

pub use job::*;
