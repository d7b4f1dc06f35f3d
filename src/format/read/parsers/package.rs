//! The zip archive that an .xlsx or an .ods is, held to the limits before anything in it is parsed.

use crate::error::{Error, Result, ensure};
use std::io::{Cursor, Read};

const MAX_UNPACKED_BYTES: u64 = 256 << 20;
/// Between one tag and the next. calamine would hold several copies.
const MAX_TEXT_BYTES: usize = 1 << 20;

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!(
        "this is not a readable workbook ({cause}); if it is locked, save it unlocked or as CSV"
    ))
}

pub(super) struct Package<'a>(zip::ZipArchive<Cursor<&'a [u8]>>);

/// How many tags a part of an .xlsx may have. calamine keeps something for each tag of these parts.
fn most_tags(part: &str) -> usize {
    match part.to_ascii_lowercase() {
        part if part.contains("sharedstrings") => 8_000_000,
        part if part.contains("workbook.") || part.contains("styles.") => 1_000_000,
        _ => usize::MAX,
    }
}

fn check_true_size(found: u64, declared: u64) -> Result<()> {
    ensure!(found == declared, "the workbook unpacks to another size than it declares");
    Ok(())
}

impl<'a> Package<'a> {
    /// Goes by the sizes that the archive declares. A part is held to its own when it is read.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut total = 0u64;
        for index in 0..archive.len() {
            total = total.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
            ensure!(total <= MAX_UNPACKED_BYTES, "the workbook is past the limit of 256 MB unpacked");
        }
        Ok(Self(archive))
    }

    /// `None` if there is no such part.
    pub fn text_of(&mut self, part: &str) -> Result<Option<String>> {
        let Ok(entry) = self.0.by_name(part) else { return Ok(None) };
        let declared = entry.size();
        let mut text = String::with_capacity(declared as usize + 1);
        entry.take(declared + 1).read_to_string(&mut text).map_err(damaged)?;
        check_true_size(text.len() as u64, declared).map(|()| Some(text))
    }

    pub fn check_excel_parts(&mut self) -> Result<()> {
        let mut block = vec![0; MAX_TEXT_BYTES];
        for index in 0..self.0.len() {
            let entry = self.0.by_index(index).map_err(damaged)?;
            let (part, declared) = (entry.name().map_err(damaged)?.into_owned(), entry.size());
            let is_parsed = part.to_ascii_lowercase().ends_with(".xml");
            let mut entry = entry.take(declared + 1);
            let (mut size, mut tags, mut since_a_tag) = (0, 0, 0);
            while let count @ 1.. = entry.read(&mut block).map_err(damaged)? {
                let own_tags = block[..count].iter().filter(|&&byte| byte == b'<').count();
                since_a_tag = if own_tags == 0 && is_parsed { since_a_tag + count } else { 0 };
                tags += own_tags;
                size += count as u64;
                ensure!(since_a_tag <= MAX_TEXT_BYTES, "a text in the workbook is past the limit of 1 MB");
                ensure!(tags <= most_tags(&part), "the workbook's {part} is past the limit on its entries");
            }
            check_true_size(size, declared)?;
        }
        Ok(())
    }
}
