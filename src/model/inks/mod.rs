//! An ink and its substrate as they were measured, and the limits on a patch.

pub(super) mod columns;
pub(super) mod ink;
pub(super) mod layer;
pub(super) mod limits;
pub(super) mod moved;
pub(super) mod parameter;
pub(super) mod printing;
pub(super) mod process_inks;
