//! Workbooks: Excel's .xlsx and .xls, and OpenDocument's .ods.

use super::package::{Package, damaged};
use super::sheet_cells::{Merged, SheetCells, SheetName};
use super::{open_document, xls_size};
use crate::error::{Error, Result, bail};
use crate::format::read::sheet::find::find_table;
use crate::format::read::table::columns::is_known_header;
use crate::format::read::table::limits::{Allowance, check_sheet_count};
use crate::format::read::table::rows::Table;
use crate::wording::option_name::SHEET;
use crate::wording::{find_name, some_of, warn};
use calamine::{Data, DataRef, Dimensions, Reader, SheetVisible, Xls, XlsError, XlsOptions, Xlsx};
use std::borrow::Cow;
use std::io::Cursor;

/// An .xlsx or .ods is a zip archive.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// Microsoft's compound file, which holds an .xls or an encrypted .xlsx.
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(COMPOUND_FILE_SIGNATURE)
}

pub(crate) fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Table> {
    let mut allowance = Allowance::default();
    if bytes.starts_with(COMPOUND_FILE_SIGNATURE) {
        /// calamine holds all sheets at once, each as a whole rectangle at 32 bytes a cell.
        const MAX_XLS_CELLS: usize = 8_000_000;
        xls_size::check(bytes)?;
        let mut options = XlsOptions::default();
        options.max_cells = MAX_XLS_CELLS;
        let mut workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(|cause| match cause {
            XlsError::CellLimitExceeded { .. } => Error::input(
                "its sheets span more than the limit of 8 million cells; delete any stray cells far from the \
                 table, or save it as .xlsx",
            ),
            other => damaged(other),
        })?;
        let names = sheet_names(workbook.sheets_metadata());
        return choose("Excel 97 workbook", &names, wanted, allowance, &mut |place, allowance| {
            xls_cells(&mut workbook, &names[place].name, allowance)
        });
    }
    let mut package = Package::open(bytes)?;
    if let Some(content) = package.text_of("content.xml")? {
        let (names, mut cells): (Vec<SheetName>, Vec<SheetCells>) =
            open_document::sheets(&content, &mut allowance)?.into_iter().unzip();
        drop(content);
        return choose("OpenDocument workbook", &names, wanted, allowance, &mut |place, _| {
            Ok(std::mem::take(&mut cells[place]))
        });
    }
    package.check_excel_parts()?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = sheet_names(workbook.sheets_metadata());
    check_sheet_count(names.len())?;
    choose("Excel workbook", &names, wanted, allowance, &mut |place, allowance| {
        xlsx_cells(&mut workbook, &names[place].name, allowance)
    })
}

fn sheet_names(sheets: &[calamine::Sheet]) -> Vec<SheetName> {
    let of_sheet = |sheet: &calamine::Sheet| SheetName {
        name: sheet.name.clone(),
        is_hidden: sheet.visible != SheetVisible::Visible,
    };
    sheets.iter().map(of_sheet).collect()
}

/// The sheet that is asked for, or else the only one with measurements: a visible one if there is any.
fn choose(
    format: &str,
    sheets: &[SheetName],
    wanted: Option<&str>,
    mut allowance: Allowance,
    cells_of: &mut dyn FnMut(usize, &mut Allowance) -> Result<SheetCells>,
) -> Result<Table> {
    let names: Vec<&str> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
    let mut table_of = |place: usize, allowance: &mut Allowance| {
        let rows = cells_of(place, allowance)?.into_rows(allowance)?;
        let table = find_table(rows, format!("{format}, sheet \"{}\"", names[place]))?;
        Ok(Table { is_workbook: true, ..table })
    };
    if let Some(wanted) = wanted {
        return table_of(find_name("sheet", wanted, &names)?, &mut allowance);
    }
    let is_known = |(_, table): &(usize, Table)| table.has_curves() || is_known_header(&table.header.cells);
    let mut tables = Vec::new();
    let mut first_error = None;
    for is_hidden in [false, true] {
        if !tables.is_empty() {
            break;
        }
        for place in (0..sheets.len()).filter(|&place| sheets[place].is_hidden == is_hidden) {
            match table_of(place, &mut allowance) {
                Ok(table) => tables.push((place, table)),
                Err(error) if allowance.is_overdrawn() => return Err(error),
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
    }
    if tables.iter().any(is_known) {
        tables.retain(is_known);
    }
    if tables.len() > 1 {
        let names: Vec<&str> = tables.iter().map(|&(place, _)| names[place]).collect();
        bail!("several sheets hold measurements ({}); choose one with {SHEET}", some_of(&names));
    }
    let Some((place, mut table)) = tables.pop() else {
        return Err(first_error.unwrap_or_else(|| Error::input("the workbook has no sheets")));
    };
    if sheets[place].is_hidden {
        table.warnings.push(warn::hidden_sheet(names[place]));
    }
    Ok(table)
}

/// A date is stored as a number of days, which would make a poor name.
fn text_of(value: &Data) -> String {
    /// The days from 1900 to the year 10000, past which a number is no date.
    const LAST_DAY: f64 = 2_958_465.0;
    match value {
        Data::DateTime(date) if date.is_datetime() && (1.0..LAST_DAY).contains(&date.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
            let time = if date.as_f64().fract() == 0.0 {
                String::new()
            } else {
                format!(" {hour:02}:{minute:02}:{second:02}")
            };
            format!("{year}-{month:02}-{day:02}{time}")
        }
        other => other.to_string(),
    }
}

fn merged(ranges: Vec<Dimensions>) -> Vec<Merged> {
    let of_range = |Dimensions { start, end }| Merged {
        lines: start.0 as usize + 1..=end.0 as usize + 1,
        columns: start.1 as usize..=end.1 as usize,
    };
    ranges.into_iter().map(of_range).collect()
}

fn xlsx_cells(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    sheet: &str,
    allowance: &mut Allowance,
) -> Result<SheetCells> {
    let mut cells = SheetCells::default();
    {
        let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            let text = match cell.get_value() {
                DataRef::SharedString(text) => Cow::Borrowed(*text),
                other => text_of(&other.clone().into()).into(),
            };
            cells.push(row as usize + 1, column as usize, &text, allowance)?;
        }
    }
    cells.merged = merged(workbook.merge_cells_by_sheet_name(sheet).map_err(damaged)?);
    Ok(cells)
}

fn xls_cells(
    workbook: &mut Xls<Cursor<&[u8]>>,
    sheet: &str,
    allowance: &mut Allowance,
) -> Result<SheetCells> {
    let range = workbook.worksheet_range(sheet).map_err(damaged)?;
    let (top, left) = range.start().unwrap_or_default();
    let mut cells = SheetCells::default();
    for (row, column, value) in range.used_cells() {
        cells.push(top as usize + row + 1, left as usize + column, &text_of(value), allowance)?;
    }
    cells.merged = merged(workbook.merge_cells_by_sheet_name(sheet).map_err(damaged)?);
    Ok(cells)
}
