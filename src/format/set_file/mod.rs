//! The ink-set file, in TOML.

pub(super) mod conditions;
pub(super) mod constants;
pub(super) mod editor;
pub(super) mod process;
pub(super) mod reader;
pub(super) mod section;
pub(super) mod writer;

mod rules;
