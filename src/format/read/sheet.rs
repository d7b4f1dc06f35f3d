//! Finds the table in a sheet of cells: below any titles, with its spectra in rows or in columns.

use super::columns::{is_known_header, wavelength_in};
use super::number::{is_number, number_in};
use super::table::{MAX_CELLS, Row, Table};
use crate::error::{Error, Result, bail, ensure};
use crate::text::some_of;
use std::ops::Range;

/// How far down, or how far right, a table may start.
const SEARCHED: usize = 200;
/// Fewer numbers make no run of wavelengths.
const FEWEST_WAVELENGTHS: usize = 3;
/// Of this many wavelengths one may run the wrong way. It is reported later, by name.
const WAVELENGTHS_A_SLIP: usize = 8;
/// A row of wavelengths that spans this many nm is the header, whatever runs down the columns.
const CONVINCING_SPAN_NM: f64 = 280.0;
/// Above several spectra in columns, this many rows may hold their names and the like.
const MOST_LABEL_ROWS: usize = 6;

/// Wavelengths along a row.
#[derive(Clone, Copy)]
struct WavelengthRow {
    row: usize,
    span_nm: f64,
}

/// Wavelengths down a column.
struct WavelengthColumn {
    column: usize,
    rows: Range<usize>,
    span_nm: f64,
}

fn has_values_beside(row: &Row, column: usize) -> bool {
    row.cells.iter().enumerate().any(|(other, cell)| other != column && is_number(cell))
}

/// The span of wavelengths that run one way.
fn span_nm(wavelengths: &[f64]) -> Option<f64> {
    let rising = wavelengths.windows(2).filter(|pair| pair[1] > pair[0]).count();
    let not_rising = wavelengths.len().saturating_sub(rising + 1);
    let one_way = rising.min(not_rising) <= wavelengths.len() / WAVELENGTHS_A_SLIP;
    let low = wavelengths.iter().copied().fold(f64::MAX, f64::min);
    let high = wavelengths.iter().copied().fold(f64::MIN, f64::max);
    (wavelengths.len() >= FEWEST_WAVELENGTHS && one_way).then_some(high - low)
}

fn wavelength_row(rows: &[Row]) -> Option<WavelengthRow> {
    rows.iter().take(SEARCHED).enumerate().find_map(|(index, row)| {
        let wavelengths: Vec<f64> = row.cells.iter().filter_map(wavelength_in).collect();
        Some(WavelengthRow { row: index, span_nm: span_nm(&wavelengths)? })
    })
}

/// The first column whose numbers are all wavelengths. The last one is tried however wide the sheet is.
fn wavelength_column(rows: &[Row]) -> Option<WavelengthColumn> {
    let widest = rows.iter().take(SEARCHED).map(Row::width).max()?;
    (0..widest.min(SEARCHED)).chain([widest - 1]).find_map(|column| wavelengths_down(rows, column))
}

fn wavelengths_down(rows: &[Row], column: usize) -> Option<WavelengthColumn> {
    let nm = |row: &Row| {
        let nm = wavelength_in(row.cell(column))?;
        has_values_beside(row, column).then_some(nm)
    };
    let first = rows.iter().take(SEARCHED).position(|row| nm(row).is_some())?;
    let last = rows.iter().rposition(|row| nm(row).is_some())?;
    let wavelengths: Vec<f64> = rows[first..=last].iter().filter_map(nm).collect();
    let unbroken = wavelengths.len() + 2 > last - first;
    // Sample ids run through the same numbers, but on past them.
    let counts_on = first >= 2 && rows[first - 2..first].iter().all(|row| is_number(row.cell(column)));
    if !unbroken || counts_on {
        return None;
    }
    Some(WavelengthColumn { column, rows: first..last + 1, span_nm: span_nm(&wavelengths)? })
}

/// The row above the first that is mostly numbers.
fn row_above_data(rows: &[Row]) -> Option<usize> {
    let is_data = |row: &Row| 2 * row.cells.iter().filter(|cell| is_number(cell)).count() > row.width();
    rows.iter().position(is_data)?.checked_sub(1)
}

pub(super) fn find_table(mut rows: Vec<Row>, format: String) -> Result<Table> {
    let mut table = Table { free_form: true, ..Table::new(format) };
    let across = wavelength_row(&rows);
    let named = rows.iter().take(SEARCHED).position(|row| is_known_header(&row.cells));
    let down = wavelength_column(&rows).filter(|down| {
        let wider =
            across.is_none_or(|across| across.span_nm < CONVINCING_SPAN_NM && down.span_nm > across.span_nm);
        wider && named.is_none_or(|row| row >= down.rows.start)
    });
    let title_rows = if let Some(down) = down {
        table.decisions.push(("layout", "a spectrum in each column".into()));
        transpose(&mut table, &rows, &down)?
    } else {
        let Some(header) = across.map(|across| across.row).or(named).or_else(|| row_above_data(&rows)) else {
            bail!(
                "no table found: a header row should name the wavelengths (400, 410, …), L*, a*, b*, \
                 or the inks"
            );
        };
        table.rows = rows.split_off(header + 1);
        table.header = rows.swap_remove(header);
        table.rows.retain(|row| row.cells != table.header.cells);
        header
    };
    if title_rows > 0 {
        table.decisions.push(("title rows", format!("{title_rows} above the table")));
        table.keywords = rows.iter().take(title_rows).map(keyword).collect();
    }
    Ok(table)
}

/// A title row as a keyword and its value: two cells, or one such as "Illuminant: D65/10".
fn keyword(row: &Row) -> (String, String) {
    let (name, value) = row.cell(0).split_once([':', '=']).unwrap_or((row.cell(0), ""));
    (name.trim().to_uppercase().replace(' ', "_"), format!("{value} {}", row.cell(1)).trim().into())
}

/// Turns a sheet that has a spectrum in each column, and returns the number of title rows.
fn transpose(table: &mut Table, rows: &[Row], wavelengths: &WavelengthColumn) -> Result<usize> {
    let column = wavelengths.column;
    let bands = &rows[wavelengths.rows.clone()];
    let samples = sample_columns(bands, column);
    let label_rows = count_label_rows(&rows[..wavelengths.rows.start], &samples);
    let title_rows = wavelengths.rows.start - label_rows;
    let top = &rows[title_rows];
    let width = top.width().max(bands[0].width());
    if label_rows > 0
        && let Some(long) = bands.iter().find(|row| row.width() > width)
    {
        return Err(Error::input("this row has more values than the header has names").at_line(long.line));
    }
    let last_band_line = bands[bands.len() - 1].line;
    let mut kept = Vec::new();
    for row in &rows[title_rows..] {
        if row.line > last_band_line && !has_values_beside(row, column) {
            table.warnings.push(format!("line {} has no values, and is taken as a note", row.line));
        } else {
            kept.push(row);
        }
    }
    ensure!(kept.len() * samples.len() <= MAX_CELLS, "the sheet is past the limit of 20 million cells");
    let unfilled: Vec<&str> = (column + 1..top.width())
        .filter(|other| samples.binary_search(other).is_err())
        .map(|other| top.cell(other))
        .filter(|name| !name.is_empty())
        .collect();
    if label_rows > 0 && !unfilled.is_empty() {
        table.warnings.push(format!("no values under {}", some_of(&unfilled)));
    }
    let turned =
        |column: usize| Row { line: top.line, cells: kept.iter().map(|row| row.cell(column)).collect() };
    table.column_lines = kept.iter().map(|row| row.line).collect();
    table.header = turned(column);
    table.rows = samples.iter().map(|&sample| turned(sample)).collect();
    Ok(title_rows)
}

/// The columns that hold spectra. Row numbers or remarks may stand before the wavelengths.
fn sample_columns(bands: &[Row], wavelengths: usize) -> Vec<usize> {
    let is_filled = |column: usize| bands.iter().any(|row| !row.cell(column).is_empty());
    let counts_rows = |column: usize| {
        let number = |row: &Row| number_in(row.cell(column));
        bands.windows(2).all(|pair| number(&pair[0]).map(|above| above + 1.0) == number(&pair[1]))
    };
    let width = bands.iter().map(Row::width).max().unwrap_or(0);
    (0..width)
        .filter(|&column| column != wavelengths && is_filled(column))
        .filter(|&column| column > wavelengths || !counts_rows(column))
        .collect()
}

/// How many of the rows just above the spectra have something to say of most of them.
fn count_label_rows(above: &[Row], samples: &[usize]) -> usize {
    let labels_most = |row: &&Row| {
        let labelled = samples.iter().filter(|&&column| !row.cell(column).is_empty()).count();
        2 * labelled > samples.len()
    };
    let most = if samples.len() > 1 { MOST_LABEL_ROWS } else { 1 };
    above.iter().rev().take(most).take_while(labels_most).count()
}
