//! CSV, TSV and their relatives.

use super::number::parse_number;
use super::sheet;
use super::table::{MAX_COLUMNS, Row, Table, push_row};
use crate::error::{Error, Result};

const DELIMITERS: [(u8, &str); 4] = [(b'\t', "tabs"), (b';', "semicolons"), (b',', "commas"), (b'|', "bars")];

pub(super) fn read(text: &str) -> Result<Table> {
    let first_line = text.lines().next().unwrap_or_default().trim_matches('"').to_ascii_lowercase();
    let declared =
        DELIMITERS.into_iter().find(|(byte, _)| first_line.starts_with(&format!("sep={}", *byte as char)));
    let head = &text[..text.floor_char_boundary(100_000)];
    // The right delimiter frees the most numbers: a decimal comma cuts them up instead.
    let numbers = |delimiter: Option<u8>| {
        let rows = split(head, delimiter, false).unwrap_or_default();
        rows.iter().flat_map(|row| &row.cells).filter(|cell| parse_number(cell).is_some()).count()
    };
    let scores = DELIMITERS.map(|(byte, _)| numbers(Some(byte)));
    let best = crate::geometry::best_by(scores, |score| score as f64);
    let (delimiter, name) = match declared.unwrap_or(DELIMITERS[best]) {
        _ if declared.is_none() && numbers(None) > 4 * scores[best] => (None, "spaces"),
        (byte, name) => (Some(byte), name),
    };
    Ok(Table {
        rows_are_padded: true,
        ..sheet::find_table(split(text, delimiter, true)?, format!("text separated by {name}"))?
    })
}

/// The rows that are not empty. With no delimiter, runs of white space separate cells.
/// A trial of a delimiter is not `strict`, and forgives what a real reading refuses.
fn split(text: &str, delimiter: Option<u8>, strict: bool) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let Some(delimiter) = delimiter else {
        for (index, line) in text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
            push_row(&mut rows, Row { line: index + 1, cells: super::cgats::words(line) })?;
        }
        return Ok(rows);
    };
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    while reader.read_record(&mut record).map_err(|cause| Error::input(cause.to_string()))? {
        // The reader's position is before any empty lines that it skipped.
        let line = record.position().map_or(0, |position| {
            let skipped =
                text.as_bytes()[position.byte() as usize..].iter().take_while(|&&byte| byte == b'\n');
            position.line() as usize + skipped.count()
        });
        let swallowed_rows = |cell: &str| {
            cell.contains('\n')
                && cell.matches(delimiter as char).count() >= 3
                && cell.contains(|c: char| c.is_ascii_digit())
        };
        if strict && record.iter().any(swallowed_rows) {
            return Err(
                Error::input("a quotation mark opens here and is not closed on this line").at_line(line)
            );
        }
        if record.iter().any(|cell| !cell.trim().is_empty()) {
            let most = MAX_COLUMNS + usize::from(strict);
            push_row(&mut rows, Row { line, cells: record.iter().take(most).map(unguard).collect() })?;
        }
    }
    Ok(rows)
}

/// Undoes the apostrophe that keeps a spreadsheet from running a name as a formula, and drops
/// the quotes that a space after the delimiter hides from the CSV reader.
fn unguard(cell: &str) -> &str {
    let spaced = cell.strip_prefix(" \"").and_then(|rest| rest.strip_suffix('"'));
    let guarded = cell
        .strip_prefix('\'')
        .filter(|rest| rest.trim_start_matches('\'').starts_with(['=', '+', '-', '@']));
    spaced.or(guarded).unwrap_or(cell)
}

pub(super) fn split_commas(text: &str) -> Result<Vec<Row>> {
    split(text, Some(b','), true)
}
