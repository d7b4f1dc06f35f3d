//! The cells of a workbook's sheet, gathered into rows within the limits.

use crate::error::{Result, ensure};
use crate::format::read::table::rows::{MAX_CELLS, MAX_COLUMNS, Row, push_row};
use std::ops::RangeInclusive;

/// Towards the limit on cells, long text counts as one more for each so many bytes.
const BYTES_A_CELL: usize = 16;

/// Cells that are merged into one. Lines count from 1, and columns from 0.
pub(super) struct Merged {
    pub lines: RangeInclusive<usize>,
    pub columns: RangeInclusive<usize>,
}

/// Filled cell by cell, since a stray cell in a far corner would make a dense range enormous.
#[derive(Default)]
pub(super) struct SheetCells {
    rows: Vec<Row>,
    spent: usize,
    pub merged: Vec<Merged>,
}

impl SheetCells {
    fn spend(&mut self, cells: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(cells);
        ensure!(self.spent <= MAX_CELLS, "the sheet is past the limit of 20 million cells");
        Ok(())
    }

    /// Cells come by lines, and from left to right.
    pub fn push(&mut self, line: usize, column: usize, text: &str) -> Result<()> {
        if text.trim().is_empty() {
            return Ok(());
        }
        if self.rows.last().is_none_or(|row| row.line != line) {
            push_row(&mut self.rows, Row { line, ..Row::default() })?;
        }
        let last = self.rows.len() - 1;
        let filled = self.rows[last].cells.len();
        ensure!(column < MAX_COLUMNS, "row {line} is past the limit of 16,384 columns");
        ensure!(column >= filled, "the cells of row {line} are out of order");
        self.spend(column + 1 - filled + text.len() / BYTES_A_CELL)?;
        let cells = &mut self.rows[last].cells;
        cells.extend(std::iter::repeat_n("", column - filled).chain([text]));
        Ok(())
    }

    /// A merged cell's value stands in all of its rows, and in all of its columns unless it is a title alone.
    pub fn into_rows(mut self) -> Result<Vec<Row>> {
        for Merged { lines, columns } in std::mem::take(&mut self.merged) {
            let first = self.rows.partition_point(|row| row.line < *lines.start());
            let Some(top) = self.rows.get(first).filter(|row| row.line == *lines.start()) else { continue };
            let value = top.cell(*columns.start()).to_owned();
            let is_a_title = top.cells.iter().filter(|cell| !cell.is_empty()).count() == 1;
            let last_column =
                if is_a_title { *columns.start() } else { (*columns.end()).min(MAX_COLUMNS - 1) };
            for place in first..self.rows.partition_point(|row| row.line <= *lines.end()) {
                let width = self.rows[place].cells.len().max(last_column + 1);
                self.spend(width * (1 + value.len() / BYTES_A_CELL))?;
                let row = &mut self.rows[place];
                let is_merged = |column: usize| (*columns.start()..=last_column).contains(&column);
                row.cells = (0..width)
                    .map(|column| if is_merged(column) { &value } else { row.cell(column) })
                    .collect();
            }
        }
        Ok(self.rows)
    }
}
