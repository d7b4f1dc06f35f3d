//! Tells a file's format by its content, and hands it to that format's reader.

use super::decode::decode;
use super::options::ReadOptions;
use super::table::Table;
use super::{cgats, cxf, delimited, json, workbook};
use crate::error::{Result, bail, ensure};

/// An .xlsx workbook is a zip archive.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// Microsoft's compound file, which holds an .xls or an encrypted .xlsx.
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(crate) fn read_table(bytes: &[u8], options: &ReadOptions) -> Result<Table> {
    if bytes.starts_with(ZIP_SIGNATURE) {
        return workbook::read(bytes, options.sheet.as_deref());
    }
    ensure!(
        !bytes.starts_with(COMPOUND_FILE_SIGNATURE),
        "this is an old .xls or a locked workbook; save it as .xlsx or CSV"
    );
    let decoded = decode(bytes, options.encoding.as_deref())?;
    let text = decoded.text.as_str();
    let mut table = match text.trim_start().chars().next() {
        None => bail!("the file is empty"),
        Some('<') if cxf::is_xml(text) => cxf::read(text)?,
        Some('{') => json::read(text)?,
        _ if cgats::is_cgats(text) => cgats::read(text)?,
        _ => delimited::read(text)?,
    };
    table.decisions.insert(1, ("encoding", decoded.encoding));
    table.encoding_guessed = decoded.guessed;
    Ok(table)
}
