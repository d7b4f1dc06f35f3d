//! An ink set, and the process that its inks are used in.

pub(super) mod ink_set;
pub(super) mod joining;
pub(super) mod kinds;
pub(super) mod lights;
pub(super) mod moving;
pub(super) mod press;
pub(super) mod process;
pub(super) mod readings;
pub(super) mod rules;
pub(super) mod support;
