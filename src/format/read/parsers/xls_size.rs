//! What an .xls will take in memory, from its records (Microsoft's [MS-XLS], section 2.4). calamine copies a shared
//! string or formula into each cell that refers to it, and does so before it applies any limit.

use super::package::damaged;
use crate::error::Result;
use crate::format::read::table::limits::{Allowance, check_sheet_count};
use std::io::{Cursor, Read};

const END_OF_PART: u16 = 0x000A;
const FORMULA: u16 = 0x0006;
const CONTINUE: u16 = 0x003C;
const SHEET: u16 = 0x0085;
const SHARED_STRINGS: u16 = 0x00FC;
const SHARED_STRING_CELL: u16 = 0x00FD;
const ARRAY_FORMULA: u16 = 0x0221;
const SHARED_FORMULA: u16 = 0x04BC;
const START_OF_PART: u16 = 0x0809;

/// The unsigned number in so many bytes, the lowest first. Those past the end count as 0.
fn number_at(bytes: &[u8], offset: usize, length: usize) -> usize {
    bytes.iter().skip(offset).take(length).rev().fold(0, |number, &byte| number << 8 | usize::from(byte))
}

/// Each record's type and data, up to one that is cut short.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let head = stream.split_off(..4)?;
        Some((number_at(head, 0, 2) as u16, stream.split_off(..number_at(head, 2, 2))?))
    })
}

/// The table of shared strings, which runs on over several records.
struct SharedStrings<'a> {
    data: &'a [u8],
    continuations: std::vec::IntoIter<&'a [u8]>,
}

impl SharedStrings<'_> {
    fn skip(&mut self, mut bytes: usize) -> Option<()> {
        while bytes > self.data.len() {
            bytes -= self.data.len();
            self.data = self.continuations.next()?;
        }
        self.data = &self.data[bytes..];
        Some(())
    }

    fn number(&mut self, length: usize) -> Option<usize> {
        if self.data.is_empty() && length > 0 {
            self.data = self.continuations.next()?;
        }
        let number = number_at(self.data, 0, length);
        self.skip(length).map(|()| number)
    }

    /// The number of characters in the next XLUnicodeRichExtendedString.
    fn next_length(&mut self) -> Option<usize> {
        const IS_WIDE: usize = 1;
        const HAS_PHONETICS: usize = 4;
        const HAS_RUNS: usize = 8;
        const BYTES_A_RUN: usize = 4;
        let (length, mut flags) = (self.number(2)?, self.number(1)?);
        let runs = self.number(if flags & HAS_RUNS == 0 { 0 } else { 2 })?;
        let phonetics = self.number(if flags & HAS_PHONETICS == 0 { 0 } else { 4 })?;
        let mut left = length;
        loop {
            let width = 1 + (flags & IS_WIDE);
            let here = left.min(self.data.len() / width);
            self.data = &self.data[here * width..];
            left -= here;
            if left == 0 {
                return self.skip(runs * BYTES_A_RUN + phonetics).map(|()| length);
            }
            // The characters in each further record state their width anew.
            self.data = self.continuations.next()?;
            flags = self.number(1)?;
        }
    }
}

fn lengths_of_strings(stream: &[u8], allowance: &mut Allowance) -> Result<Vec<u16>> {
    /// Two counts.
    const HEAD_BYTES: usize = 8;
    let mut from_the_table = records(stream).skip_while(|&(kind, _)| kind != SHARED_STRINGS);
    let data = from_the_table.next().and_then(|(_, data)| data.get(HEAD_BYTES..)).unwrap_or_default();
    let continuations = from_the_table.take_while(|&(kind, _)| kind == CONTINUE).map(|(_, data)| data);
    let mut strings = SharedStrings { data, continuations: Vec::from_iter(continuations).into_iter() };
    std::iter::from_fn(|| strings.next_length())
        .map(|length| allowance.spend(2).map(|()| length as u16))
        .collect()
}

fn spend_on_sheet(sheet: &[u8], string_lengths: &[u16], allowance: &mut Allowance) -> Result<()> {
    /// Where a cell has the index of its string.
    const INDEX_OFFSET: usize = 6;
    let (mut depth, mut formulas, mut longest_shared) = (0, 0, 0);
    for (kind, data) in records(sheet) {
        let mut text_bytes = data.len();
        match kind {
            // A chart is a part within its sheet.
            START_OF_PART => depth += 1,
            END_OF_PART if depth <= 1 => break,
            END_OF_PART => depth -= 1,
            FORMULA => formulas += 1,
            SHARED_FORMULA | ARRAY_FORMULA => longest_shared = data.len().max(longest_shared),
            SHARED_STRING_CELL => {
                let length = string_lengths.get(number_at(data, INDEX_OFFSET, 4));
                // A character may take three bytes.
                text_bytes = 3 * length.map_or(0, |&length| usize::from(length));
            }
            _ => {}
        }
        allowance.spend_on_text(text_bytes, 1)?;
    }
    allowance.spend_on_text(longest_shared, formulas)
}

pub(super) fn check(file: &[u8]) -> Result<()> {
    let mut compound = cfb::CompoundFile::open(Cursor::new(file)).map_err(damaged)?;
    let mut stream = Vec::new();
    for name in ["Workbook", "Book"] {
        if let Ok(found) = compound.open_stream(name) {
            found.take(file.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
            break;
        }
    }
    let mut allowance = Allowance::default();
    let string_lengths = lengths_of_strings(&stream, &mut allowance)?;
    let sheets =
        records(&stream).take_while(|&(kind, _)| kind != END_OF_PART).filter(|&(kind, _)| kind == SHEET);
    for (count, (_, data)) in (1..).zip(sheets) {
        check_sheet_count(count)?;
        spend_on_sheet(
            stream.get(number_at(data, 0, 4)..).unwrap_or_default(),
            &string_lengths,
            &mut allowance,
        )?;
    }
    Ok(())
}
