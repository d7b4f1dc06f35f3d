//! Reads measurements. Each folder depends only on those before it:
//!
//! 1. `table/` is the one shape that every format is read into, and the words that files use in it.
//! 2. `sheet/` finds that table among free cells.
//! 3. `parsers/` know the syntax of one format each, and nothing of colour.
//! 4. `meaning/` decides what a table's rows and columns are.

#[cfg(feature = "python")]
pub(super) mod arrays;
mod meaning;
mod options;
mod parsers;
mod profile_chart;
mod sheet;
mod table;
mod unscaled;

pub(super) use meaning::channel_names::EXACT_NAME_KEYWORD;
pub(super) use meaning::evidence::scale::LOWEST_REFLECTANCE;
pub(super) use meaning::lamp::lamp_in;
pub(super) use meaning::tints::named_tint;
pub use options::{Condition, ReadOptions, Scale};
pub(super) use parsers::decode::{
    Decoded, PNG_SIGNATURE, check_size, decode, doubt_about, is_picture, read_bytes,
};
pub(super) use parsers::detect::read_table;
pub(super) use parsers::ink_map::ink_map_path;
pub(super) use table::argyll_inks::ARGYLL_INKS;
pub(super) use table::columns::reads_as_ink_names;
pub(super) use table::limits::check_value_count;
pub(crate) use table::number::parse_number;
pub(super) use table::units::split_unit;
pub(super) use unscaled::{UnscaledFile, settle_among_files};
