//! An ink set, and the process that its inks are used in.

pub(super) mod ink_set;
pub(super) mod joining;
pub(super) mod lights;
pub(super) mod press;
pub(super) mod process;
pub(super) mod support;
