//! The one shape that all measurement formats are read into.

use super::limits::{Allowance, check_row_count};
use super::number::number_in;
use super::units::Unit;
use crate::error::{Error, Result};
use crate::measurement::Quantity;
use crate::wording::{Warning, excerpt};
use csv::StringRecord;
use std::sync::Arc;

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

    pub fn quantity(&self) -> Option<Quantity> {
        self.unit?.quantity()
    }

    /// The cells that are not empty, with tabs between them.
    pub fn text(&self) -> String {
        Vec::from_iter(self.cells.iter().map(str::trim).filter(|cell| !cell.is_empty())).join("\t")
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
    /// The [text](Row::text) of each row above the table.
    pub titles: Vec<String>,
    pub is_argyll: bool,
    pub is_workbook: bool,
    pub encoding_guessed: bool,
    /// Each decision of the reader, by topic.
    pub decisions: Vec<(&'static str, String)>,
    pub warnings: Vec<Warning>,
    /// The samples that have no row, since their records are faulty.
    pub faults: Vec<Fault>,
    pub allowance: Allowance,
}

/// Why one sample cannot be read.
pub(crate) struct Fault {
    pub sample: String,
    pub error: Error,
}

impl Table {
    pub fn new(format: impl Into<String>) -> Self {
        Self { decisions: vec![("format", format.into())], ..Self::default() }
    }

    /// A table with these headings, whose rows bring their own curves.
    pub fn of_curves(format: impl Into<String>, headings: &[&str]) -> Self {
        Self { header: Row::new(0, headings.iter().collect()), ..Self::new(format) }
    }

    /// Adds a row, within the limits.
    pub fn push(&mut self, row: Row) -> Result<()> {
        self.allowance.push(&mut self.rows, row)
    }

    /// Adds the row of a `sample`, or else notes why there is none.
    pub fn push_or_note(&mut self, sample: &str, row: Result<Row>) -> Result<()> {
        match row {
            Ok(row) => self.push(row),
            Err(error) => {
                self.faults.push(Fault { sample: excerpt(sample), error });
                check_row_count(self.faults.len())
            }
        }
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
