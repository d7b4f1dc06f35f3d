//! Tells a file's format by its content, and hands it to that format's reader.

use super::decode::decode;
use super::{cgats, cxf, delimited, foreign, jcamp, json, sections, workbook};
use crate::error::{Result, bail};
use crate::format::read::options::ReadOptions;
use crate::format::read::table::limits::check_lines;
use crate::format::read::table::rows::Table;
use std::path::Path;

/// `path` serves only to name a format that cannot be read.
pub(crate) fn read_table(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<Table> {
    if let Some(refusal) = foreign::by_signature(bytes) {
        return Err(refusal);
    }
    let named = |error| foreign::by_extension(path).unwrap_or(error);
    if workbook::is_workbook(bytes) {
        return workbook::read(bytes, options.sheet.as_deref()).map_err(named);
    }
    let decoded = decode(bytes, options.encoding.as_deref()).map_err(named)?;
    let text = &*decoded.text;
    let mut table = match text.trim_start().chars().next() {
        None => bail!("the file is empty"),
        Some('<') if cxf::is_xml(text) => cxf::read(text)?,
        Some('{') => json::read(text)?,
        _ => read_lines(text)?,
    };
    table.decisions.insert(1, ("encoding", decoded.encoding));
    table.encoding_guessed = decoded.guessed;
    Ok(table)
}

fn read_lines(text: &str) -> Result<Table> {
    check_lines(text)?;
    if jcamp::is_jcamp(text) {
        jcamp::read(text)
    } else if sections::is_qtx_or_mif(text) {
        sections::read(text)
    } else if cgats::is_cgats(text) {
        cgats::read(text)
    } else {
        delimited::read(text)
    }
}
