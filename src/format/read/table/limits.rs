//! What one file may hold. A small file can ask for a great deal of memory by repeating a name, a value or a sheet,
//! so every parser spends from one allowance before it takes any.

use super::rows::Row;
use crate::error::{Error, Result, ensure};

const MAX_ROWS: usize = 200_000;
/// A library of 5,000 in columns fits, and so does a spectrum at 0.1 nm.
pub(crate) const MAX_COLUMNS: usize = 16_384;
pub(crate) const MAX_SHEETS: usize = 1000;
/// Excel's own limit is 32,767 characters.
pub(crate) const MAX_CELL_BYTES: usize = 128 << 10;
const MAX_LINE_BYTES: usize = 4 << 20;
const MAX_CELLS: usize = 20_000_000;
/// Text counts as one more cell for each so many bytes.
const BYTES_A_CELL: usize = 16;

/// How much of its cells a file has used, in all its sheets and tables.
#[derive(Clone, Default)]
pub(crate) struct Allowance {
    spent: usize,
}

impl Allowance {
    pub fn spend(&mut self, cells: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(cells);
        ensure!(!self.is_overdrawn(), "the file is past the limit of 20 million cells or values");
        Ok(())
    }

    /// For `count` cells that each hold text of so many `bytes`.
    pub fn spend_on_text(&mut self, bytes: usize, count: usize) -> Result<()> {
        check_cell(bytes)?;
        self.spend(count.saturating_mul(1 + bytes / BYTES_A_CELL))
    }

    pub fn is_overdrawn(&self) -> bool {
        self.spent > MAX_CELLS
    }

    /// Adds a row, within the limits.
    pub fn push(&mut self, rows: &mut Vec<Row>, row: Row) -> Result<()> {
        /// Title and header rows do not count as data.
        const PREAMBLE: usize = 100;
        check_row_count(rows.len().saturating_sub(PREAMBLE))
            .and_then(|()| self.spend_on_row(&row))
            .map_err(|error| error.at_line(row.line))?;
        rows.push(row);
        Ok(())
    }

    pub fn spend_on_row(&mut self, row: &Row) -> Result<()> {
        ensure!(row.cells.len() <= MAX_COLUMNS, "the row is past the limit of 16,384 columns");
        let bytes = row.cells.as_slice().len();
        if bytes > MAX_CELL_BYTES {
            row.cells.iter().try_for_each(|cell| check_cell(cell.len()))?;
        }
        let values = row.curve.as_ref().map_or(0, |curve| curve.values.len());
        self.spend(row.cells.len().max(bytes / BYTES_A_CELL) + values)
    }
}

fn check_cell(bytes: usize) -> Result<()> {
    ensure!(bytes <= MAX_CELL_BYTES, "a name or a cell is past the limit of 128 kB");
    Ok(())
}

pub(crate) fn check_row_count(count: usize) -> Result<()> {
    ensure!(count <= MAX_ROWS, "the file is past the limit of 200,000 rows");
    Ok(())
}

pub(crate) fn check_sheet_count(count: usize) -> Result<()> {
    ensure!(count <= MAX_SHEETS, "the workbook is past the limit of 1,000 sheets");
    Ok(())
}

/// For a format that is taken apart a line at a time.
pub(crate) fn check_lines(text: &str) -> Result<()> {
    /// Beside its rows, a file may have comments, empty lines, or a line for each value.
    const MAX_LINES: usize = 4_000_000;
    for (number, line) in (1..).zip(text.lines()) {
        ensure!(number <= MAX_LINES, "the file is past the limit of 4 million lines");
        if line.len() > MAX_LINE_BYTES {
            return Err(Error::input("the line is past the limit of 4 MB").at_line(number));
        }
    }
    Ok(())
}

/// For JSON and TOML, whose parsers hold all values at once, each in far more bytes than it has in the file.
pub(crate) fn check_value_count(text: &str) -> Result<()> {
    /// The largest library fits, with twenty tints of each ink.
    const MAX_VALUES: usize = 4_500_000;
    let values = text.bytes().filter(|byte| matches!(byte, b',' | b'=' | b'[' | b'{')).count();
    ensure!(values <= MAX_VALUES, "the file is past the limit of 4.5 million values");
    Ok(())
}
