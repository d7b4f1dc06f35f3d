//! Every measurement format is first read into one [`Table`]; `interpret` then decides what it means.

mod cgats;
mod channels;
mod columns;
mod cxf;
mod decode;
mod delimited;
mod header;
mod interpret;
mod json;
mod layout;
mod number;
mod scale;
mod sheet;
mod table;
mod tints;
mod xlsx;

pub(super) use columns::reads_as_ink_names;
pub(super) use decode::{Decoded, decode, doubt_about, read_bytes};
pub(super) use header::{ARGYLL_INKS, EXACT_NAME_KEYWORD, ink_map_path};
pub(super) use interpret::{Draft, first_curve};
pub(crate) use number::parse_number;
pub(super) use scale::settle_among_files;

use crate::error::{Result, ensure};
use crate::measurement::Measurements;
use crate::text::named_enum;
use std::path::Path;
use table::Table;

named_enum! {
    /// The scale of reflectance values in a file.
    pub enum Scale {
        /// Decided from the file, which is refused if that cannot be done safely.
        #[default]
        Auto = "auto",
        /// 0 to 1.
        Fraction = "fraction",
        /// 0 to 100.
        Percent = "percent",
    }
}

/// Answers to what a file may leave open.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The substrate: a sample's name, a built-in substrate, or a file with one spectrum.
    /// For an ink-set file, the inks are moved onto it.
    pub substrate: Option<String>,
    /// The scale of reflectance values.
    pub scale: Scale,
    /// The text encoding, such as `shift_jis`, of a file that does not mark its own.
    pub encoding: Option<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The device value of a solid, where it is not 100.
    pub device_max: Option<f64>,
}

impl Measurements {
    /// Reads CGATS.17, ISO 28178, Argyll, CxF3, CSV, TSV, .xlsx or a JSON patch list, judged by content.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        Draft::open(path.as_ref(), options)?.finish()
    }
}

impl Draft {
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self> {
        Self::parse(&read_bytes(path)?, path, options)
    }

    pub fn parse(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<Self> {
        let draft = read_table(bytes, options).and_then(|table| interpret::interpret(&table, path, options));
        draft.map_err(|error| error.in_file(path.display()))
    }
}

pub(super) fn read_table(bytes: &[u8], options: &ReadOptions) -> Result<Table> {
    if bytes.starts_with(b"PK\x03\x04") {
        return xlsx::read(bytes, options.sheet.as_deref());
    }
    ensure!(
        !bytes.starts_with(b"\xd0\xcf\x11\xe0"),
        "this is an old .xls or a locked workbook; save it as .xlsx or CSV"
    );
    let decoded = decode(bytes, options.encoding.as_deref())?;
    let text = decoded.text.as_str();
    let mut table = match text.trim_start().chars().next() {
        None => crate::error::bail!("the file is empty"),
        Some('<') if cxf::is_xml(text) => cxf::read(text)?,
        Some('{') => json::read(text)?,
        _ if cgats::is_cgats(text) => cgats::read(text)?,
        _ => delimited::read(text)?,
    };
    table.decisions.insert(1, ("encoding", decoded.encoding));
    table.encoding_guessed = decoded.guessed;
    Ok(table)
}
