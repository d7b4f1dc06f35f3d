//! Excel workbooks.

use super::sheet::find_table;
use super::table::{MAX_COLUMNS, Row, Table, push_row};
use crate::error::{Error, Result, bail, ensure};
use crate::option_name::SHEET;
use crate::text::find_name;
use calamine::{DataRef, Reader, SheetVisible, Xlsx};
use std::io::{Cursor, Read};

const MAX_UNPACKED_BYTES: u64 = 256 << 20;
const MAX_CELLS: usize = 20_000_000;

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
    let names = match wanted {
        Some(name) => {
            vec![workbook.sheet_names().swap_remove(find_name("sheet", name, &workbook.sheet_names())?)]
        }
        None => {
            let visible =
                workbook.sheets_metadata().iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
            visible.map(|sheet| sheet.name.clone()).collect()
        }
    };
    let (mut tables, mut first_error) = (Vec::new(), None);
    for name in &names {
        match read_rows(&mut workbook, name)
            .and_then(|rows| find_table(rows, format!("Excel workbook, sheet \"{name}\"")))
        {
            Ok(table) => tables.push((name.as_str(), Table { is_workbook: true, ..table })),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    if tables.iter().any(|(_, table)| super::columns::is_known_header(&table.header.cells)) {
        tables.retain(|(_, table)| super::columns::is_known_header(&table.header.cells));
    }
    if tables.len() > 1 {
        let names: Vec<&str> = tables.iter().map(|found| found.0).collect();
        bail!("several sheets hold measurements ({}); choose one with {SHEET}", names.join(", "));
    }
    tables
        .pop()
        .map(|found| found.1)
        .ok_or_else(|| first_error.unwrap_or_else(|| Error::input("the workbook has no sheets")))
}

/// Cell by cell, since a stray cell in a far corner would make a dense range enormous.
fn read_rows(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str) -> Result<Vec<Row>> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut rows, mut row, mut cells) = (Vec::new(), Row::default(), 0);
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            value => calamine::Data::from(value.clone()).to_string(),
        };
        let (line, column) = (cell.get_position().0 as usize + 1, cell.get_position().1 as usize);
        if line != row.line {
            let done = std::mem::replace(&mut row, Row { line, ..Row::default() });
            if done.width() > 0 {
                push_row(&mut rows, done)?;
            }
        }
        ensure!((row.cells.len()..MAX_COLUMNS).contains(&column), "the cells of row {line} are out of order");
        cells += column + 1 - row.cells.len() + text.len() / 16;
        ensure!(cells <= MAX_CELLS, "the sheet is past the limit of 20 million cells");
        (row.cells.len()..column).for_each(|_| row.cells.push_field(""));
        row.cells.push_field(&text);
    }
    if row.width() > 0 {
        push_row(&mut rows, row)?;
    }
    Ok(rows)
}
