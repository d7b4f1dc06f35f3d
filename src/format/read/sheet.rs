//! MaximaList the table in a sheet of cells: below any titles, with its spectra in rows or in columns.

use super::columns::{is_known_header, wavelength_in};
use super::number::parse_number;
use super::table::{Row, Table};
use crate::error::{Result, bail, ensure};
use std::ops::Range;

/// How far down, or how far right, a table may start.
const SEARCHED: usize = 200;

fn is_number(cell: &str) -> bool {
    parse_number(cell).is_some()
}

fn has_values_beside(row: &Row, column: usize) -> bool {
    row.cells.iter().enumerate().any(|(other, cell)| other != column && is_number(cell))
}

/// The span in nm of at least three wavelengths that run one way.
fn span(wavelengths: &[f64]) -> Option<f64> {
    let rising = wavelengths.windows(2).filter(|pair| pair[1] > pair[0]).count();
    // A repeated or misplaced band is reported later, by name.
    let one_way = rising.min(wavelengths.len().saturating_sub(rising + 1)) <= wavelengths.len() / 8;
    let (low, high) =
        wavelengths.iter().fold((f64::MAX, f64::MIN), |(low, high), &nm| (low.min(nm), high.max(nm)));
    (wavelengths.len() >= 3 && one_way).then_some(high - low)
}

/// The column whose numbers are all wavelengths, the rows that they fill, and their span.
fn wavelength_column(rows: &[Row]) -> Option<(usize, Range<usize>, f64)> {
    let widest = rows.iter().take(SEARCHED).map(Row::width).max()?;
    (0..widest.min(SEARCHED)).chain([widest - 1]).find_map(|column| {
        let nm = |row: &Row| wavelength_in(row.cell(column)).filter(|_| has_values_beside(row, column));
        let first = rows.iter().take(SEARCHED).position(|row| nm(row).is_some())?;
        let last = rows.iter().rposition(|row| nm(row).is_some())?;
        let wavelengths: Vec<f64> = rows[first..=last].iter().filter_map(nm).collect();
        let unbroken = wavelengths.len() + 2 > last - first;
        // Sample ids run through the same numbers, but on past them.
        let counts_on = first >= 2 && rows[first - 2..first].iter().all(|row| is_number(row.cell(column)));
        span(&wavelengths).filter(|_| unbroken && !counts_on).map(|span| (column, first..last + 1, span))
    })
}

pub(super) fn find_table(mut rows: Vec<Row>, format: String) -> Result<Table> {
    let mut table = Table { free_form: true, ..Table::new(format) };
    let span_of = |row: &Row| span(&row.cells.iter().filter_map(wavelength_in).collect::<Vec<f64>>());
    let spectral =
        rows.iter().take(SEARCHED).enumerate().find_map(|(index, row)| Some((index, span_of(row)?)));
    let named = rows.iter().take(SEARCHED).position(|row| is_known_header(&row.cells));
    let down = wavelength_column(&rows).filter(|(_, bands, span)| {
        let wider = spectral.is_none_or(|(_, across)| across < 280.0 && *span > across);
        wider && named.is_none_or(|row| row >= bands.start)
    });
    let skipped = if let Some((column, bands, _)) = down {
        table.decisions.push(("layout", "a spectrum in each column".into()));
        transpose(&mut table, &rows, column, bands)?
    } else {
        let first_data = || {
            rows.iter()
                .position(|row| 2 * row.cells.iter().filter(|cell| is_number(cell)).count() > row.width())
        };
        let Some(header) = spectral.map(|found| found.0).or(named).or_else(|| first_data()?.checked_sub(1))
        else {
            bail!(
                "no table found: a header row should name the wavelengths (400, 410, …), L*, a*, b*, or the inks"
            );
        };
        table.rows = rows.split_off(header + 1);
        table.header = rows.swap_remove(header);
        table.rows.retain(|row| row.cells != table.header.cells);
        header
    };
    if skipped > 0 {
        table.decisions.push(("title rows", format!("{skipped} above the table")));
        table.keywords = rows.iter().take(skipped).map(keyword).collect();
    }
    Ok(table)
}

/// A title row as a keyword and its value: two cells, or one such as "Illuminant: D65/10".
fn keyword(row: &Row) -> (String, String) {
    let (name, value) = row.cell(0).split_once([':', '=']).unwrap_or((row.cell(0), ""));
    (name.trim().to_uppercase().replace(' ', "_"), format!("{value} {}", row.cell(1)).trim().into())
}

/// Turns a sheet with wavelengths down `column`, and returns the number of title rows.
fn transpose(table: &mut Table, rows: &[Row], column: usize, bands: Range<usize>) -> Result<usize> {
    let width = rows[bands.clone()].iter().map(Row::width).max().unwrap_or(0);
    let cells = |c: usize| rows[bands.clone()].iter().map(move |row| row.cell(c));
    // Row numbers or remarks may stand before the wavelengths.
    let counts = |c: usize| {
        cells(c)
            .zip(cells(c).skip(1))
            .all(|(a, b)| parse_number(a).map(|a| a.0 + 1.0) == parse_number(b).map(|b| b.0))
    };
    let is_sample =
        |&c: &usize| c != column && cells(c).any(|cell| !cell.is_empty()) && (c > column || !counts(c));
    let samples: Vec<usize> = (0..width).filter(is_sample).collect();
    let labels =
        |row: &&Row| 2 * samples.iter().filter(|&&c| !row.cell(c).is_empty()).count() > samples.len();
    let most = if samples.len() > 1 { 6 } else { 1 };
    let first = bands.start - rows[..bands.start].iter().rev().take(most).take_while(labels).count();
    if let Some(long) = rows[bands.clone()]
        .iter()
        .find(|row| first < bands.start && row.width() > rows[first].width().max(rows[bands.start].width()))
    {
        return Err(
            crate::Error::input("this row has more values than the header has names").at_line(long.line)
        );
    }
    let (footers, kept): (Vec<&Row>, Vec<&Row>) = rows[first..]
        .iter()
        .partition(|row| row.line > rows[bands.end - 1].line && !has_values_beside(row, column));
    table
        .warnings
        .extend(footers.iter().map(|row| format!("line {} has no values, and is taken as a note", row.line)));
    ensure!(kept.len() * samples.len() <= 20_000_000, "the sheet is past the limit of 20 million cells");
    let turned =
        |c: usize| Row { line: rows[first].line, cells: kept.iter().map(|row| row.cell(c)).collect() };
    let unfilled = (column + 1..rows[first].width())
        .filter(|c| first < bands.start && samples.binary_search(c).is_err());
    let unfilled: Vec<&str> = unfilled.map(|c| rows[first].cell(c)).filter(|name| !name.is_empty()).collect();
    table.warnings.extend(
        (!unfilled.is_empty()).then(|| format!("no values under {}", crate::text::some_of(&unfilled))),
    );
    table.column_lines = kept.iter().map(|row| row.line).collect();
    table.header = turned(column);
    table.rows = samples.iter().map(|&c| turned(c)).collect();
    Ok(first)
}
