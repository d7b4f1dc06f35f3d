//! From bytes to a table: one file for the syntax of each format.

pub(super) mod cgats;
pub(super) mod cxf;
pub(super) mod cxf_object;
pub(super) mod cxf_specification;
pub(super) mod decode;
pub(super) mod delimited;
pub(super) mod detect;
pub(super) mod foreign;
pub(super) mod ink_map;
pub(super) mod jcamp;
pub(super) mod jcamp_numbers;
pub(super) mod json;
pub(super) mod open_document;
pub(super) mod package;
pub(super) mod sections;
pub(super) mod sheet_cells;
pub(super) mod workbook;
pub(super) mod xls_size;
pub(super) mod xml;
