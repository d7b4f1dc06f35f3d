//! Finds the table in a sheet of cells: below any titles, with its spectra in rows or in columns.

use super::further_tables;
use super::scan::{Axis, drop_far_ends, span_nm};
use super::scan_labels::keyword;
use super::side_by_side::{self, labelled_wavelength};
use crate::error::{Result, bail};
use crate::format::read::table::columns::{HEX_HEADINGS, is_known_header, red_green_and_blue, squeezed};
use crate::format::read::table::number::is_number;
use crate::format::read::table::rows::{Row, Table};

/// How far down a table may start.
const SEARCHED: usize = 200;
/// A row of wavelengths that spans this many nm is the header, whatever runs down the columns.
const CONVINCING_SPAN_NM: f64 = 280.0;

/// A CGATS file that was saved as a workbook has these between its header and its rows, and after them.
const CGATS_MARKS: [&str; 4] = ["END_DATA_FORMAT", "NUMBER_OF_SETS", "BEGIN_DATA", "END_DATA"];

/// Wavelengths along a row.
#[derive(Clone, Copy)]
struct WavelengthRow {
    row: usize,
    span_nm: f64,
}

fn wavelength_row(rows: &[Row]) -> Option<WavelengthRow> {
    rows.iter().take(SEARCHED).enumerate().find_map(|(index, row)| {
        let wavelengths: Vec<f64> =
            row.cells.iter().filter_map(|cell| Some(labelled_wavelength(cell)?.0)).collect();
        Some(WavelengthRow { row: index, span_nm: span_nm(&wavelengths)? })
    })
}

/// The row above the first that is mostly numbers.
fn row_above_data(rows: &[Row]) -> Option<usize> {
    let is_data = |row: &Row| 2 * row.cells.iter().filter(|cell| is_number(cell)).count() > row.width();
    rows.iter().position(is_data)?.checked_sub(1)
}

pub(crate) fn find_table(mut rows: Vec<Row>, format: String) -> Result<Table> {
    let mut table = Table { free_form: true, ..Table::new(format) };
    rows.retain(|row| !CGATS_MARKS.contains(&row.cell(0)));
    drop_far_ends(&mut rows);
    let across = wavelength_row(&rows);
    let named = rows.iter().take(SEARCHED).position(|row| is_known_header(&row.cells));
    // A list of hex codes may have no number at all.
    let is_of_codes =
        |row: &Row| row.cells.iter().any(|cell| HEX_HEADINGS.contains(&squeezed(cell).as_str()));
    let above_codes = || {
        rows.iter()
            .take(SEARCHED)
            .position(|row| row.cells.iter().skip(1).any(|cell| cell.len() == 7 && cell.starts_with('#')))?
            .checked_sub(1)
    };
    let of_codes = rows.iter().take(SEARCHED).position(is_of_codes).or_else(above_codes);
    let of_rgb = || {
        let is_of_rgb = |row: &Row| !red_green_and_blue(&row.cells).is_empty();
        rows.iter().take(row_above_data(&rows)? + 1).rposition(is_of_rgb)
    };
    let down = Axis::find(&rows).filter(|down| {
        // Counts beside a wavelength may look like wavelengths too, but no header has a scan's own first
        // column.
        let is_header = |row: usize| row < down.first_row() || !down.is_convincing();
        let wider = across.is_none_or(|across| {
            !is_header(across.row) || across.span_nm < CONVINCING_SPAN_NM && down.span_nm > across.span_nm
        });
        wider && named.is_none_or(|row| row >= down.first_row())
    });
    let title_rows = if let Some(down) = down {
        down.turn(&mut table, &rows)?
    } else {
        let Some(header) = across
            .map(|across| across.row)
            .or(named)
            .or(of_codes)
            .or_else(of_rgb)
            .or_else(|| row_above_data(&rows))
        else {
            bail!(
                "no table found: a header row should name the wavelengths (400, 410, …), L*, a*, b*, \
                 or the inks"
            );
        };
        table.rows = rows.split_off(header + 1);
        table.header = rows.swap_remove(header);
        further_tables::sort_out(&mut table, &rows);
        side_by_side::unstack(&mut table, rows.last())?;
        header
    };
    if title_rows > 0 {
        table.decisions.push(("title rows", format!("{title_rows} above the table")));
        table.keywords.splice(0..0, rows.iter().take(title_rows).map(keyword));
        table.titles = rows.iter().take(title_rows).map(Row::text).collect();
    }
    Ok(table)
}
