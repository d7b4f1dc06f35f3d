//! Every measurement format is first read into one `Table`; `interpret` then decides what it means.

mod argyll_inks;
mod backgrounds;
mod cgats;
mod channel_names;
mod channels;
mod columns;
mod conditions;
mod cxf;
mod cxf_object;
mod decode;
mod delimited;
mod detect;
mod draft;
mod foreign;
mod header;
mod ink_map;
mod interpret;
mod inverted;
mod jcamp;
mod json;
mod labels;
mod layout;
mod number;
mod open_document;
mod options;
mod profile_chart;
mod resampling;
mod row_reader;
mod runs;
mod scale;
mod scan;
mod scan_labels;
mod sections;
mod sheet;
mod sheet_cells;
mod side_columns;
mod table;
mod tints;
mod units;
mod workbook;
mod xml;

pub use options::{Condition, ReadOptions, Scale};

pub(crate) use number::parse_number;

pub(super) use argyll_inks::ARGYLL_INKS;
pub(super) use channel_names::EXACT_NAME_KEYWORD;
pub(super) use columns::reads_as_ink_names;
pub(super) use decode::{Decoded, check_size, decode, doubt_about, read_bytes};
pub(super) use detect::read_table;
pub(super) use draft::{Draft, settle_among_files};
pub(super) use ink_map::ink_map_path;
pub(super) use interpret::first_curve;
pub(super) use scale::{HIGHEST_REFLECTANCE, LOWEST_REFLECTANCE};
pub(super) use units::split_unit;
