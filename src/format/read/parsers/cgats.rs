//! CGATS.17, ISO 28178 and Argyll's files, as instruments write them and spreadsheets damage them.

use crate::error::{Error, Result, ensure};
use crate::format::read::sheet::side_by_side;
use crate::format::read::table::columns::is_name_header;
use crate::format::read::table::header::stated_condition;
use crate::format::read::table::limits::MAX_COLUMNS;
use crate::format::read::table::number::is_number;
use crate::format::read::table::rows::{Row, Table};
use crate::format::read::table::stated::CONDITION_HEADING;
use crate::wording::{excerpt, warn};
use csv::StringRecord;

/// How far down the first table may start.
const SEARCHED_LINES: usize = 5000;
/// Further keywords are dropped, since each look-up goes through them all.
const MAX_KEYWORDS: usize = 10_000;
/// Some instruments write one for each sample.
const MAX_TABLES: usize = 10_000;
/// Each save from a spreadsheet may quote a value once more.
const MAX_QUOTINGS: usize = 3;

fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, ';' | ',' | '"')
}

/// A line's first word in upper case, and the rest.
fn first_word(line: &str) -> (String, &str) {
    let line = line.trim_start_matches(is_padding);
    let (word, rest) = line.split_at(line.find(is_padding).unwrap_or(line.len()));
    (word.to_ascii_uppercase(), rest)
}

pub(super) fn is_cgats(text: &str) -> bool {
    text.lines().take(SEARCHED_LINES).any(|line| {
        let (word, _) = first_word(line);
        word == "BEGIN_DATA_FORMAT" || word == "BEGIN_DATA"
    })
}

/// Takes off quotes, however often a spreadsheet has doubled them.
fn unquote(text: &str) -> String {
    let mut text = text.trim().to_owned();
    for _ in 0..MAX_QUOTINGS {
        let Some(inner) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else { break };
        text = inner.replace("\"\"", "\"");
    }
    text
}

/// Splits at delimiters outside quotes, up to a comment. Empty cells are kept.
fn split(line: &str, is_delimiter: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let cut = move |c: char| {
        quoted ^= c == '"';
        !quoted && is_delimiter(c)
    };
    line.split(cut).take_while(|cell| *cell != "#" && !cell.starts_with("# "))
}

fn record<'a>(cells: impl Iterator<Item = &'a str>) -> StringRecord {
    let mut record = StringRecord::new();
    for cell in cells.take(MAX_COLUMNS + 1) {
        if cell.contains('"') { record.push_field(&unquote(cell)) } else { record.push_field(cell.trim()) }
    }
    record
}

pub(crate) fn words(line: &str) -> StringRecord {
    record(split(line, char::is_whitespace).filter(|word| !word.is_empty()))
}

/// The cells of a data row. `delimiter` is set if the file was saved as CSV.
fn cells(line: &str, header: &StringRecord, delimiter: Option<char>) -> StringRecord {
    if let Some(delimiter) = delimiter {
        return delimited_cells(line, header, delimiter);
    }
    let mut words = words(line);
    if words.get(header.len()).is_some_and(|surplus| surplus.starts_with('#')) {
        words.truncate(header.len());
        return words;
    }
    // Tabs still part the cells of a row that has empty ones, or names that lost their quotes.
    if words.len() != header.len() || line.contains(' ') {
        let by_tabs = delimited_cells(line, header, '\t');
        if by_tabs.len() == header.len() && !by_tabs.iter().any(is_several_numbers) {
            return by_tabs;
        }
    }
    rejoin_name(words, header)
}

/// Without the empty cells beyond the header.
fn delimited_cells(line: &str, header: &StringRecord, delimiter: char) -> StringRecord {
    let mut row = Row::new(0, record(split(line, |c| c == delimiter)));
    row.cells.truncate(row.width().max(header.len()));
    row.cells
}

fn is_several_numbers(cell: &str) -> bool {
    cell.contains(' ') && cell.split_whitespace().all(is_number)
}

/// Among spaces, surplus words belong to the name if they end in something that is no number.
fn rejoin_name(words: StringRecord, header: &StringRecord) -> StringRecord {
    let surplus = words.len().saturating_sub(header.len());
    match header.iter().position(is_name_header) {
        Some(column) if surplus > 0 && !is_number(&words[column + surplus]) => {
            let name = words.iter().skip(column).take(surplus + 1).collect::<Vec<_>>().join(" ");
            let before = words.iter().take(column);
            let after = words.iter().skip(column + surplus + 1);
            before.chain([name.as_str()]).chain(after).collect()
        }
        _ => words,
    }
}

/// The lines that are not empty, each after its number.
type Lines<'a> = dyn Iterator<Item = (usize, &'a str)> + 'a;

pub(crate) fn read(text: &str) -> Result<Table> {
    let mut lines =
        (1..).zip(text.lines()).filter(|(_, line)| !line.trim_start_matches(is_padding).is_empty());
    let mut table = read_one(&mut lines)?.ok_or_else(|| Error::input("the file ends before BEGIN_DATA"))?;
    let first = stated_condition(&table);
    let mut conditions = vec![first; table.rows.len()];
    let mut tables = 1;
    while let Some(next) = read_one(&mut lines)? {
        tables += 1;
        ensure!(tables <= MAX_TABLES, "the file is past the limit of 10,000 tables");
        if next.header.cells == table.header.cells {
            conditions.resize(conditions.len() + next.rows.len(), stated_condition(&next).or(first));
            for row in next.rows {
                table.push(row)?;
            }
        } else if !table.is_argyll {
            // Argyll's further tables are spacer colours and calibration curves.
            table.warnings.push(warn::further_table(next.header.line));
        }
    }
    // Tables of the same patches under other conditions must not pass for repeats.
    if conditions.iter().any(|&own| own != first) {
        table.header.cells.push_field(CONDITION_HEADING);
        for (row, own) in table.rows.iter_mut().zip(conditions) {
            row.cells.push_field(&own.text().unwrap_or_default());
        }
    }
    side_by_side::unstack(&mut table, None)?;
    Ok(table)
}

/// Reads keywords up to and including one table.
fn read_one(lines: &mut Lines) -> Result<Option<Table>> {
    let mut table = Table::new("CGATS");
    let mut delimiter = None;
    while let Some((number, line)) = lines.next() {
        let (word, rest) = first_word(line);
        match word.as_str() {
            _ if word.starts_with('#') => {}
            "BEGIN_DATA_FORMAT" => {
                let format = read_format(rest, lines).map_err(|error| error.at_line(number))?;
                delimiter = [';', ','].into_iter().find(|&c| format.trim_matches(is_padding).contains(c));
                let fields = format.split(is_padding).filter(|field| !field.is_empty());
                table.header = Row::new(number + 1, fields.take(MAX_COLUMNS + 1).collect());
                table.allowance.spend_on_row(&table.header).map_err(|error| error.at_line(number))?;
            }
            "BEGIN_DATA" if table.header.cells.is_empty() => {
                return Err(Error::input("BEGIN_DATA comes before any field names (BEGIN_DATA_FORMAT)")
                    .at_line(number));
            }
            "BEGIN_DATA" => {
                read_rows(lines, &mut table, delimiter, number)?;
                check_counts(&mut table);
                return Ok(Some(table));
            }
            _ if is_number(&word) && is_data_row(line) => {
                let error = Error::input("a row of data stands outside BEGIN_DATA and END_DATA");
                return Err(error.at_line(number));
            }
            _ => add_keyword(&mut table, word, keyword_value(rest)),
        }
    }
    Ok(None)
}

fn is_data_row(line: &str) -> bool {
    /// An id and a colour.
    const FEWEST_NUMBERS: usize = 4;
    line.split(is_padding).filter(|word| is_number(word)).count() >= FEWEST_NUMBERS
}

/// A first keyword with no value names the dialect.
fn add_keyword(table: &mut Table, keyword: String, value: String) {
    if table.keywords.is_empty() && value.is_empty() {
        table.is_argyll = keyword.starts_with("CTI") || keyword == "SPECT";
        let family = if table.is_argyll { "Argyll" } else { "CGATS" };
        table.decisions = vec![("format", format!("{family} ({})", excerpt(&keyword)))];
    }
    if table.keywords.len() < MAX_KEYWORDS {
        table.keywords.push((keyword, value));
    }
}

/// A keyword's value, without its quotes, padding and comment.
fn keyword_value(rest: &str) -> String {
    let value = rest.trim_start_matches('"').trim_matches(|c| c != '"' && is_padding(c));
    let end = if value.starts_with('"') { value.rfind('"').map(|last| last + 1) } else { value.find(" #") };
    unquote(&value[..end.filter(|&end| end > 1).unwrap_or(value.len())])
}

/// The text from `first` up to END_DATA_FORMAT.
fn read_format(first: &str, lines: &mut Lines) -> Result<String> {
    let mut format = String::new();
    for line in [first].into_iter().chain(lines.map(|(_, line)| line as &str)).take(MAX_COLUMNS) {
        let end = line.to_ascii_uppercase().find("END_DATA_FORMAT");
        if !line.trim_start().starts_with('#') {
            format.extend([&line[..end.unwrap_or(line.len())], " "]);
        }
        if end.is_some() {
            return Ok(format);
        }
    }
    Err(Error::input("BEGIN_DATA_FORMAT has no END_DATA_FORMAT"))
}

fn read_rows(lines: &mut Lines, table: &mut Table, delimiter: Option<char>, first_line: usize) -> Result<()> {
    const END: &str = "END_DATA";
    let fields = table.header.cells.len();
    let mismatch = |row: &Row| {
        Error::input(format!("the row has {} values for {fields} fields", row.cells.len())).at_line(row.line)
    };
    // The standard lets a row run on over several lines.
    let mut open: Option<Row> = None;
    let mut last_line = first_line;
    for (line, text) in lines {
        last_line = line;
        let start = text.trim_start_matches(is_padding);
        if start.get(..END.len()).is_some_and(|word| word.eq_ignore_ascii_case(END)) {
            return open.map_or(Ok(()), |row| Err(mismatch(&row)));
        }
        let mut row = Row::new(line, cells(text, &table.header.cells, delimiter));
        // A name may start with #, as in "#12 Blue"; a comment does not fill the fields.
        if start.starts_with('#') && (row.cells.len() != fields || !is_number(row.cell(fields - 1))) {
            continue;
        }
        if let Some(mut begun) = open.take() {
            if begun.cells.len() + row.cells.len() > fields {
                return Err(mismatch(&begun));
            }
            begun.cells.extend(&row.cells);
            row = begun;
        }
        match row.cells.len() {
            count if count < fields => open = Some(row),
            count if count > fields => return Err(mismatch(&row)),
            _ => table.push(row)?,
        }
    }
    Err(Error::input("the table is cut short: the file ends without END_DATA").at_line(last_line))
}

/// Published data sets get these wrong, so the table is trusted.
fn check_counts(table: &mut Table) {
    let counts = [("NUMBER_OF_SETS", table.rows.len()), ("NUMBER_OF_FIELDS", table.header.cells.len())];
    for (keyword, found) in counts {
        if let Some(stated) = table.keyword_number(keyword).filter(|&stated| stated != found as f64) {
            table.warnings.push(warn::wrong_count(keyword, stated, found));
        }
    }
}
