//! The cells of a workbook's sheet, gathered into rows within the limits.

use crate::error::{Result, ensure};
use crate::format::read::table::limits::{Allowance, MAX_COLUMNS};
use crate::format::read::table::rows::Row;
use std::ops::RangeInclusive;

pub(super) struct SheetName {
    pub name: String,
    pub is_hidden: bool,
}

/// Cells that are merged into one. Lines count from 1, and columns from 0.
pub(super) struct Merged {
    pub lines: RangeInclusive<usize>,
    pub columns: RangeInclusive<usize>,
}

/// Filled cell by cell, since a stray cell in a far corner would make a dense range enormous.
#[derive(Default)]
pub(super) struct SheetCells {
    rows: Vec<Row>,
    pub merged: Vec<Merged>,
}

impl SheetCells {
    /// Cells come by lines, and from left to right.
    pub fn push(&mut self, line: usize, column: usize, text: &str, allowance: &mut Allowance) -> Result<()> {
        allowance.spend_on_text(text.len(), 1)?;
        if text.trim().is_empty() {
            return Ok(());
        }
        if self.rows.last().is_none_or(|row| row.line != line) {
            allowance.push(&mut self.rows, Row { line, ..Row::default() })?;
        }
        let last = self.rows.len() - 1;
        let filled = self.rows[last].cells.len();
        ensure!(column < MAX_COLUMNS, "row {line} is past the limit of 16,384 columns");
        ensure!(column >= filled, "the cells of row {line} are out of order");
        allowance.spend(column - filled)?;
        let cells = &mut self.rows[last].cells;
        cells.extend(std::iter::repeat_n("", column - filled).chain([text]));
        Ok(())
    }

    /// A merged cell's value stands in all of its rows, and in all of its columns unless it is a title alone.
    pub fn into_rows(mut self, allowance: &mut Allowance) -> Result<Vec<Row>> {
        for Merged { lines, columns } in std::mem::take(&mut self.merged) {
            allowance.spend(1)?;
            let first = self.rows.partition_point(|row| row.line < *lines.start());
            let Some(top) = self.rows.get(first).filter(|row| row.line == *lines.start()) else { continue };
            allowance.spend_on_row(top)?;
            let value = top.cell(*columns.start()).to_owned();
            let is_a_title = top.cells.iter().filter(|cell| !cell.is_empty()).count() == 1;
            let last_column =
                if is_a_title { *columns.start() } else { (*columns.end()).min(MAX_COLUMNS - 1) };
            for place in first..self.rows.partition_point(|row| row.line <= *lines.end()) {
                let width = self.rows[place].cells.len().max(last_column + 1);
                allowance.spend_on_row(&self.rows[place])?;
                allowance.spend_on_text(value.len(), width)?;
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
