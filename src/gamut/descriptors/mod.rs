//! Boundaries around measured or tabled colours.

pub(super) mod bezier;
pub(super) mod descriptor;
pub(super) mod device;
pub(super) mod equal_count;
pub(super) mod ray_tracing;
pub(super) mod shape;
