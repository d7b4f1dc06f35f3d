//! The one shape that all measurement formats are read into.

use super::number::number_in;
use super::units::Unit;
use crate::error::{Error, Result, ensure};
use crate::wording::Warning;
use csv::StringRecord;
use std::sync::Arc;

pub(super) const MAX_ROWS: usize = 200_000;
/// A library of 5,000 in columns fits, and so does a spectrum at 0.1 nm.
pub(crate) const MAX_COLUMNS: usize = 16_384;
/// Bounds the memory of a table that is both long and wide.
pub(crate) const MAX_CELLS: usize = 20_000_000;

/// A spectrum on the file's own grid and scale.
#[derive(Clone, Default)]
pub(crate) struct Curve {
    /// Shared, since a large file has the same for all.
    pub wavelengths: Arc<[f64]>,
    pub values: Vec<f64>,
}

#[derive(Clone, Default)]
pub(crate) struct Row {
    pub line: usize,
    pub cells: StringRecord,
    /// In a format whose spectra each have their own grid; they then have no columns.
    pub curve: Option<Curve>,
    /// What its labels say that its spectrum is.
    pub unit: Option<Unit>,
}

impl Row {
    pub fn new(line: usize, cells: StringRecord) -> Self {
        Self { line, cells, ..Self::default() }
    }

    /// Empty cells fill any gap before it.
    pub fn set_cell(&mut self, column: usize, text: &str) {
        let cell =
            |place: usize| if place == column { text } else { self.cells.get(place).unwrap_or_default() };
        self.cells = (0..self.cells.len().max(column + 1)).map(cell).collect();
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim()
    }

    /// The number of cells, without the empty ones at the end.
    pub fn width(&self) -> usize {
        (0..self.cells.len()).rev().find(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }
}

#[derive(Default)]
pub(crate) struct Table {
    pub header: Row,
    pub rows: Vec<Row>,
    /// Upper-case keywords and their values.
    pub keywords: Vec<(String, String)>,
    /// For a sheet that held its spectra in columns: the line that each column here came from.
    pub column_lines: Vec<usize>,
    /// Whether people name the columns as they like, so that an unknown name may be an ink's.
    pub free_form: bool,
    /// A row of delimited text has every cell, even the empty ones; a workbook's row does not.
    pub rows_are_padded: bool,
    /// If the spectra stood in columns or blocks, as a spectrometer writes them: how many columns here hold
    /// their labels. Those may tell of dark, reference or deviation beside the result.
    pub label_columns: Option<usize>,
    /// The text of each row above the table.
    pub titles: Vec<String>,
    pub is_argyll: bool,
    pub is_workbook: bool,
    pub encoding_guessed: bool,
    /// Each decision of the reader, by topic.
    pub decisions: Vec<(&'static str, String)>,
    pub warnings: Vec<Warning>,
}

impl Table {
    pub fn new(format: impl Into<String>) -> Self {
        Self { decisions: vec![("format", format.into())], ..Self::default() }
    }

    /// A table with these headings, whose rows bring their own curves.
    pub fn of_curves(format: impl Into<String>, headings: &[&str]) -> Self {
        Self { header: Row::new(0, headings.iter().collect()), ..Self::new(format) }
    }

    pub fn has_curves(&self) -> bool {
        self.rows.iter().any(|row| row.curve.is_some())
    }

    pub fn keyword(&self, name: &str) -> Option<&str> {
        self.keywords.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn keyword_number(&self, name: &str) -> Option<f64> {
        self.keyword(name).and_then(number_in)
    }

    /// The numbers in a column, without its other cells.
    pub fn numbers(&self, column: usize) -> impl Iterator<Item = f64> {
        self.rows.iter().filter_map(move |row| number_in(row.cell(column)))
    }

    pub fn line_of(&self, row: &Row, column: usize) -> usize {
        self.column_lines.get(column).copied().unwrap_or(row.line)
    }
}

/// Adds a row, within the limits.
pub(crate) fn push_row(rows: &mut Vec<Row>, row: Row) -> Result<()> {
    /// Title and header rows do not count as data.
    const PREAMBLE: usize = 100;
    check_row_count(rows.len().saturating_sub(PREAMBLE)).map_err(|error| error.at_line(row.line))?;
    if row.cells.len() > MAX_COLUMNS {
        return Err(Error::input("the row is past the limit of 16,384 columns").at_line(row.line));
    }
    rows.push(row);
    Ok(())
}

pub(crate) fn check_row_count(count: usize) -> Result<()> {
    ensure!(count <= MAX_ROWS, "the file is past the limit of 200,000 rows");
    Ok(())
}
