//! Workbooks: Excel's .xlsx and .xls, and OpenDocument's .ods.

use super::open_document;
use super::sheet_cells::{Merged, SheetCells};
use crate::error::{Error, Result, bail, ensure};
use crate::format::read::sheet::find::find_table;
use crate::format::read::table::columns::is_known_header;
use crate::format::read::table::rows::Table;
use crate::wording::option_name::SHEET;
use crate::wording::{find_name, warn};
use calamine::{Data, Dimensions, Reader, SheetVisible, Xls, Xlsx};
use std::io::{Cursor, Read};

const MAX_UNPACKED_BYTES: u64 = 256 << 20;
/// An .xlsx or .ods is a zip archive.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// Microsoft's compound file, which holds an .xls or an encrypted .xlsx.
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

struct SheetName {
    name: String,
    is_hidden: bool,
}

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(COMPOUND_FILE_SIGNATURE)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!(
        "this is not a readable workbook ({cause}); if it is locked, save it unlocked or as CSV"
    ))
}

/// Refuses a zip bomb by the sizes that it declares, and by its true sizes if those lie.
fn check_unpacked_size(archive: &mut Archive) -> Result<()> {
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

pub(crate) fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Table> {
    if bytes.starts_with(COMPOUND_FILE_SIGNATURE) {
        let mut workbook = Xls::new(Cursor::new(bytes)).map_err(damaged)?;
        let names = sheet_names(workbook.sheets_metadata());
        return choose("Excel 97 workbook", &names, wanted, &mut |place| {
            xls_cells(&mut workbook, &names[place].name)
        });
    }
    let mut archive = Archive::new(Cursor::new(bytes)).map_err(damaged)?;
    check_unpacked_size(&mut archive)?;
    if let Ok(content) = archive.by_name("content.xml") {
        let mut sheets = open_document::sheets(&std::io::read_to_string(content).map_err(damaged)?)?;
        let names: Vec<SheetName> =
            sheets.iter().map(|(name, _)| SheetName { name: name.clone(), is_hidden: false }).collect();
        return choose("OpenDocument workbook", &names, wanted, &mut |place| {
            Ok(std::mem::take(&mut sheets[place].1))
        });
    }
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = sheet_names(workbook.sheets_metadata());
    choose("Excel workbook", &names, wanted, &mut |place| xlsx_cells(&mut workbook, &names[place].name))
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
    cells_of: &mut dyn FnMut(usize) -> Result<SheetCells>,
) -> Result<Table> {
    let names: Vec<&str> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
    let mut table_of = |place: usize| {
        let table =
            find_table(cells_of(place)?.into_rows()?, format!("{format}, sheet \"{}\"", names[place]))?;
        Ok(Table { is_workbook: true, ..table })
    };
    if let Some(wanted) = wanted {
        return table_of(find_name("sheet", wanted, &names)?);
    }
    let is_known = |(_, table): &(usize, Table)| table.has_curves() || is_known_header(&table.header.cells);
    let mut tables = Vec::new();
    let mut first_error = None;
    for is_hidden in [false, true] {
        if !tables.is_empty() {
            break;
        }
        for place in (0..sheets.len()).filter(|&place| sheets[place].is_hidden == is_hidden) {
            match table_of(place) {
                Ok(table) => tables.push((place, table)),
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
    }
    if tables.iter().any(is_known) {
        tables.retain(is_known);
    }
    if tables.len() > 1 {
        let names: Vec<&str> = tables.iter().map(|&(place, _)| names[place]).collect();
        bail!("several sheets hold measurements ({}); choose one with {SHEET}", names.join(", "));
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

fn xlsx_cells(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str) -> Result<SheetCells> {
    let mut cells = SheetCells::default();
    {
        let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            cells.push(row as usize + 1, column as usize, &text_of(&cell.get_value().clone().into()))?;
        }
    }
    cells.merged = merged(workbook.merge_cells_by_sheet_name(sheet).map_err(damaged)?);
    Ok(cells)
}

fn xls_cells(workbook: &mut Xls<Cursor<&[u8]>>, sheet: &str) -> Result<SheetCells> {
    let range = workbook.worksheet_range(sheet).map_err(damaged)?;
    let (top, left) = range.start().unwrap_or_default();
    let mut cells = SheetCells::default();
    for (row, column, value) in range.used_cells() {
        cells.push(top as usize + row + 1, left as usize + column, &text_of(value))?;
    }
    cells.merged = merged(workbook.merge_cells_by_sheet_name(sheet).map_err(damaged)?);
    Ok(cells)
}
