//! What a prediction rests on, and how far it may be off.

pub(super) mod basis;
mod contradictions;
pub(super) mod opacity;
pub(super) mod reach;
pub(super) mod track_record;
pub(super) mod warnings;
