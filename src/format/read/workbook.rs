//! Excel workbooks.

use super::columns::is_known_header;
use super::sheet::find_table;
use super::table::{MAX_CELLS, MAX_COLUMNS, Row, Table, push_row};
use crate::error::{Error, Result, bail, ensure};
use crate::option_name::SHEET;
use crate::text::find_name;
use calamine::{DataRef, Reader, SheetVisible, Xlsx};
use std::io::{Cursor, Read};

const MAX_UNPACKED_BYTES: u64 = 256 << 20;
/// Towards the limit on cells, long text counts as one more for each so many bytes.
const BYTES_A_CELL: usize = 16;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("this is not a readable .xlsx workbook: {cause}"))
}

/// Refuses a zip bomb by the sizes that it declares, and by its true sizes if those lie.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0u64;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let declared = entry.size();
        total = total.saturating_add(declared);
        ensure!(total <= MAX_UNPACKED_BYTES, "the workbook is past the limit of 256 MB unpacked");
        let size = std::io::copy(&mut entry.take(declared + 1), &mut std::io::sink()).map_err(damaged)?;
        ensure!(size == declared, "the workbook unpacks to another size than it declares");
    }
    Ok(())
}

pub(super) fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Table> {
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = sheets_to_try(&workbook, wanted)?;
    let mut tables = Vec::new();
    let mut first_error = None;
    for name in &names {
        match read_sheet(&mut workbook, name) {
            Ok(table) => tables.push((name.as_str(), table)),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    if tables.iter().any(|(_, table)| is_known_header(&table.header.cells)) {
        tables.retain(|(_, table)| is_known_header(&table.header.cells));
    }
    if tables.len() > 1 {
        let names: Vec<&str> = tables.iter().map(|&(name, _)| name).collect();
        bail!("several sheets hold measurements ({}); choose one with {SHEET}", names.join(", "));
    }
    match tables.pop() {
        Some((_, table)) => Ok(table),
        None => Err(first_error.unwrap_or_else(|| Error::input("the workbook has no sheets"))),
    }
}

/// The sheet that is asked for, or else the visible ones.
fn sheets_to_try(workbook: &Workbook, wanted: Option<&str>) -> Result<Vec<String>> {
    if let Some(wanted) = wanted {
        let mut names = workbook.sheet_names();
        let index = find_name("sheet", wanted, &names)?;
        return Ok(vec![names.swap_remove(index)]);
    }
    let visible = workbook.sheets_metadata().iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
    Ok(visible.map(|sheet| sheet.name.clone()).collect())
}

fn read_sheet(workbook: &mut Workbook, name: &str) -> Result<Table> {
    let rows = read_rows(workbook, name)?;
    let table = find_table(rows, format!("Excel workbook, sheet \"{name}\""))?;
    Ok(Table { is_workbook: true, ..table })
}

/// Cell by cell, since a stray cell in a far corner would make a dense range enormous.
fn read_rows(workbook: &mut Workbook, sheet: &str) -> Result<Vec<Row>> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let mut rows = Vec::new();
    let mut row = Row::default();
    let mut cells = 0;
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            value => calamine::Data::from(value.clone()).to_string(),
        };
        let (row_index, column_index) = cell.get_position();
        let line = row_index as usize + 1;
        let column = column_index as usize;
        if line != row.line {
            let done = std::mem::replace(&mut row, Row { line, ..Row::default() });
            if done.width() > 0 {
                push_row(&mut rows, done)?;
            }
        }
        ensure!((row.cells.len()..MAX_COLUMNS).contains(&column), "the cells of row {line} are out of order");
        cells += column + 1 - row.cells.len() + text.len() / BYTES_A_CELL;
        ensure!(cells <= MAX_CELLS, "the sheet is past the limit of 20 million cells");
        while row.cells.len() < column {
            row.cells.push_field("");
        }
        row.cells.push_field(&text);
    }
    if row.width() > 0 {
        push_row(&mut rows, row)?;
    }
    Ok(rows)
}
