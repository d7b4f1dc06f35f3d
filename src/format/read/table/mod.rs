//! The one shape that all measurement formats are read into, and the words that files use in it.

pub(super) mod argyll_inks;
pub(super) mod columns;
pub(super) mod header;
pub(super) mod limits;
pub(super) mod number;
pub(super) mod roles;
pub(super) mod rows;
pub(super) mod stated;
pub(super) mod units;
