//! CSV, TSV and their relatives.

use super::cgats;
use crate::error::{Error, Result};
use crate::format::read::sheet::find::find_table;
use crate::format::read::table::limits::{Allowance, MAX_COLUMNS};
use crate::format::read::table::number::is_number;
use crate::format::read::table::rows::{Row, Table};
use crate::geometry::best_by;

#[derive(Clone, Copy)]
struct Delimiter {
    /// With none, runs of white space separate cells.
    byte: Option<u8>,
    name: &'static str,
}

const DELIMITERS: [Delimiter; 4] = [
    Delimiter { byte: Some(b'\t'), name: "tabs" },
    Delimiter { byte: Some(b';'), name: "semicolons" },
    Delimiter { byte: Some(b','), name: "commas" },
    Delimiter { byte: Some(b'|'), name: "bars" },
];
const SPACES: Delimiter = Delimiter { byte: None, name: "spaces" };
/// Delimiters are tried on this much of the text.
const TRIAL_BYTES: usize = 100_000;
/// Spaces also stand beside other delimiters, so they must free this many times as many numbers.
const SPACES_HANDICAP: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Strictness {
    /// A trial of a delimiter forgives what a real reading refuses.
    Lenient,
    Strict,
}

pub(crate) fn read(text: &str) -> Result<Table> {
    let delimiter = declared_delimiter(text).unwrap_or_else(|| likeliest_delimiter(text));
    let rows = split(text, delimiter.byte, Strictness::Strict)?;
    let table = find_table(rows, format!("text separated by {}", delimiter.name))?;
    Ok(Table { rows_are_padded: true, ..table })
}

/// Excel's first line, such as `sep=;`.
fn declared_delimiter(text: &str) -> Option<Delimiter> {
    let first_line = text.lines().next()?.trim_matches('"').to_ascii_lowercase();
    let declared = first_line.strip_prefix("sep=")?.bytes().next()?;
    DELIMITERS.into_iter().find(|delimiter| delimiter.byte == Some(declared))
}

/// The right delimiter frees the most numbers: a decimal comma cuts them up instead.
fn likeliest_delimiter(text: &str) -> Delimiter {
    let head = &text[..text.floor_char_boundary(TRIAL_BYTES)];
    let numbers_freed = |delimiter: Delimiter| {
        let rows = split(head, delimiter.byte, Strictness::Lenient).unwrap_or_default();
        rows.iter().flat_map(|row| &row.cells).filter(|cell| is_number(cell) || is_a_hex_code(cell)).count()
    };
    let scores = DELIMITERS.map(numbers_freed);
    let best = best_by(scores, |score| score as f64);
    if numbers_freed(SPACES) > SPACES_HANDICAP * scores[best] { SPACES } else { DELIMITERS[best] }
}

fn is_a_hex_code(cell: &str) -> bool {
    let digits = cell.trim().trim_start_matches('#');
    matches!(digits.len(), 3 | 6) && digits.chars().all(|digit| digit.is_ascii_hexdigit())
}

/// The rows that are not empty.
fn split(text: &str, delimiter: Option<u8>, strictness: Strictness) -> Result<Vec<Row>> {
    match delimiter {
        Some(delimiter) => split_at_delimiter(text, delimiter, strictness),
        None => split_at_spaces(text),
    }
}

fn split_at_spaces(text: &str) -> Result<Vec<Row>> {
    let (mut rows, mut allowance) = (Vec::new(), Allowance::default());
    for (index, line) in text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
        allowance.push(&mut rows, Row::new(index + 1, cgats::words(line)))?;
    }
    Ok(rows)
}

fn split_at_delimiter(text: &str, delimiter: u8, strictness: Strictness) -> Result<Vec<Row>> {
    // With one cell too many, `push_row` refuses the row.
    let most_cells = if strictness == Strictness::Strict { MAX_COLUMNS + 1 } else { MAX_COLUMNS };
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let (mut rows, mut allowance) = (Vec::new(), Allowance::default());
    let mut record = csv::StringRecord::new();
    while reader.read_record(&mut record).map_err(|cause| Error::input(cause.to_string()))? {
        let line = record.position().map_or(0, |position| line_of(text, position));
        if strictness == Strictness::Strict && record.iter().any(|cell| has_swallowed_rows(cell, delimiter)) {
            let error = Error::input("a quotation mark opens here and is not closed on this line");
            return Err(error.at_line(line));
        }
        if record.iter().any(|cell| !cell.trim().is_empty()) {
            let cells = record.iter().take(most_cells).map(unguard).collect();
            allowance.push(&mut rows, Row::new(line, cells))?;
        }
    }
    Ok(rows)
}

/// The CSV reader's position is before any empty lines that it skipped.
fn line_of(text: &str, position: &csv::Position) -> usize {
    let skipped = text.as_bytes()[position.byte() as usize..].iter().take_while(|&&byte| byte == b'\n');
    position.line() as usize + skipped.count()
}

/// Whether a quoted cell holds rows of data, and not just a remark of several lines.
fn has_swallowed_rows(cell: &str, delimiter: u8) -> bool {
    const FEWEST_DELIMITERS: usize = 3;
    cell.contains('\n')
        && cell.matches(delimiter as char).count() >= FEWEST_DELIMITERS
        && cell.contains(|c: char| c.is_ascii_digit())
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
    split_at_delimiter(text, b',', Strictness::Strict)
}
