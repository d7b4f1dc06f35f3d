//! Datacolor's .qtx and X-Rite's .mif: sections in brackets, with lines of `KEY=value`.

use crate::error::{Error, Result, bail, ensure};
use crate::format::read::table::limits::MAX_COLUMNS;
use crate::format::read::table::number::number_in;
use crate::format::read::table::rows::{Curve, Row, Table};
use crate::format::read::table::stated::CONDITION_HEADING;
use crate::format::read::table::units::UNIT_HEADING;
use crate::wording::{excerpt, warn};
use std::collections::BTreeMap;

struct Entry<'a> {
    line: usize,
    key: &'a str,
    value: String,
}

struct Section<'a> {
    title: &'a str,
    entries: Vec<Entry<'a>>,
}

impl Section<'_> {
    fn entry(&self, key: &str) -> Option<&Entry<'_>> {
        self.entries.iter().find(|entry| entry.key.eq_ignore_ascii_case(key))
    }

    /// Datacolor ends a value with a comma.
    fn text(&self, key: &str) -> Option<&str> {
        self.entry(key).map(|entry| entry.value.trim_end_matches(',').trim()).filter(|text| !text.is_empty())
    }
}

fn title_of(line: &str) -> Option<&str> {
    line.trim().strip_prefix('[')?.strip_suffix(']')
}

pub(super) fn is_qtx_or_mif(text: &str) -> bool {
    const OPENINGS: [&str; 3] = ["STANDARD", "BATCH", "FILE INFO"];
    let first = text.lines().find(|line| !line.trim().is_empty()).and_then(title_of);
    first.is_some_and(|title| OPENINGS.iter().any(|opening| title.to_uppercase().starts_with(opening)))
}

/// Some writers start the next section on the line of the last one's values.
fn parted(line: &str) -> [&str; 2] {
    let is_a_title = |&at: &usize| title_of(&line[at..]).is_some_and(|title| title.contains("_DATA"));
    line.split_at(line.rfind('[').filter(is_a_title).unwrap_or(line.len())).into()
}

/// Hands over each section as it ends. A line with no key goes on from the one before.
fn for_each_section(text: &str, visit: &mut dyn FnMut(&Section) -> Result<()>) -> Result<()> {
    let mut section = Section { title: "", entries: Vec::new() };
    for (line, text) in (1..).zip(text.lines()).flat_map(|(line, text)| parted(text).map(|part| (line, part)))
    {
        if let Some(title) = title_of(text) {
            visit(&std::mem::replace(&mut section, Section { title, entries: Vec::new() }))?;
        } else if let Some((key, value)) = text.split_once('=') {
            ensure!(section.entries.len() < MAX_COLUMNS, "a section is past the limit of 16,384 entries");
            section.entries.push(Entry { line, key: key.trim(), value: value.trim().into() });
        } else if let Some(entry) = section.entries.last_mut().filter(|_| !text.is_empty()) {
            entry.value.extend([" ", text.trim()]);
        }
    }
    visit(&section)
}

fn numbers(entry: &Entry, skipped: usize) -> Result<Vec<f64>> {
    let words = entry.value.split([',', ' ', '\t']).filter(|word| !word.is_empty()).skip(skipped);
    let number = |word: &str| {
        let message = || format!("{} holds \"{}\", which is not a number", excerpt(entry.key), excerpt(word));
        number_in(word).ok_or_else(|| Error::input(message()).at_line(entry.line))
    };
    words.take(MAX_COLUMNS).map(number).collect()
}

fn row(line: usize, cells: [&str; 3], start_nm: f64, step_nm: f64, values: Vec<f64>) -> Row {
    let wavelengths = (0..values.len()).map(|band| start_nm + step_nm * band as f64).collect();
    Row { curve: Some(Curve { wavelengths, values }), ..Row::new(line, cells.into_iter().collect()) }
}

pub(crate) fn read(text: &str) -> Result<Table> {
    let has_key = |key: &str| text.lines().any(|line| line.starts_with(key));
    ensure!(
        !has_key("REFL="),
        "this is X-Rite's .xtf, which does not state its wavelengths; export the measurements as .mif, CxF3 or CSV"
    );
    let is_mif = has_key("ANGL=") || has_key("[FILE INFO]") && !has_key("STD_");
    let format = if is_mif { "X-Rite .mif" } else { "Datacolor .qtx" };
    let mut table = Table::of_curves(format, &["Name", UNIT_HEADING, CONDITION_HEADING]);
    if is_mif {
        let mut names = MifNames::default();
        for_each_section(text, &mut |section| names.take_in(section, &mut table))?;
    } else {
        read_qtx(text, &mut table)?;
    }
    ensure!(
        !table.rows.is_empty() || !table.faults.is_empty(),
        "the {format} file has no spectra; export them, or Lab values as CSV"
    );
    Ok(table)
}

/// Standards and batches. A batch names its standard too.
fn read_qtx(text: &str, table: &mut Table) -> Result<()> {
    let (mut without_spectra, mut overlong) = (Vec::new(), Vec::new());
    // For the name of each batch: the rows that have it, each with its standard.
    let mut batches: BTreeMap<String, Vec<(usize, String)>> = BTreeMap::new();
    let mut standard = String::new();
    for_each_section(text, &mut |section| {
        standard = section.text("STD_NAME").map_or(std::mem::take(&mut standard), String::from);
        let batch = section.text("BAT_NAME");
        let name = batch.or(section.text("STD_NAME"));
        let Some((prefix, entry)) =
            ["BAT", "STD"].into_iter().find_map(|own| Some((own, section.entry(&format!("{own}_R"))?)))
        else {
            without_spectra.extend(name.map(excerpt));
            return Ok(());
        };
        let name = name.unwrap_or_default();
        let row = qtx_row(section, prefix, entry, name, &mut overlong);
        if let (Some(batch), Ok(_)) = (batch, &row) {
            table.allowance.spend_on_text(standard.len(), 1)?;
            batches.entry(batch.into()).or_default().push((table.rows.len(), standard.clone()));
        }
        table.push_or_note(name, row)
    })?;
    for (batch, rows) in batches.iter().filter(|(_, rows)| rows.iter().any(|own| own.1 != rows[0].1)) {
        for (row, standard) in rows {
            table.rows[*row].set_cell(0, &format!("{standard}, {batch}"));
        }
    }
    table.warnings.extend((!without_spectra.is_empty()).then(|| warn::without_spectra(&without_spectra)));
    table.warnings.extend((!overlong.is_empty()).then(|| warn::surplus_values_dropped(&overlong)));
    Ok(())
}

/// `overlong` gets the name of a record that has more values than it says.
fn qtx_row(
    section: &Section,
    prefix: &str,
    entry: &Entry,
    name: &str,
    overlong: &mut Vec<String>,
) -> Result<Row> {
    let text = |key: &str| section.text(&format!("{prefix}_{key}"));
    let mut values = numbers(entry, 0)?;
    let [start, step, count] =
        ["REFLLOW", "REFLINTERVAL", "REFLPOINTS"].map(|key| text(key).and_then(number_in));
    let fault = |problem: String| Error::input(format!("{prefix}_R {problem}")).at_line(entry.line);
    let (Some(start), Some(step)) = (start, step) else {
        return Err(fault(format!("needs {prefix}_REFLLOW and {prefix}_REFLINTERVAL for its wavelengths")));
    };
    let count = count.unwrap_or(values.len() as f64);
    if count > values.len() as f64 {
        return Err(fault(format!("has {} values, but {prefix}_REFLPOINTS says {count}", values.len())));
    } else if count < values.len() as f64 {
        // They are left over from a longer record.
        values.truncate(count as usize);
        overlong.push(excerpt(name));
    }
    let viewing = text("VIEWING").unwrap_or_default();
    let unit = if viewing.contains("%T") { "%T" } else { "%R" };
    Ok(row(entry.line, [name, unit, viewing], start, step, values))
}

/// In a .mif, a measurement follows the standard or the sample that it is of.
#[derive(Default)]
struct MifNames {
    standard: String,
    current: String,
    samples: usize,
}

impl MifNames {
    fn take_in(&mut self, section: &Section, table: &mut Table) -> Result<()> {
        if section.title.eq_ignore_ascii_case("STANDARD") {
            let standard = section.text("NAME").unwrap_or_default().to_owned();
            *self = Self { current: standard.clone(), standard, samples: 0 };
        } else if section.title.eq_ignore_ascii_case("SAMPLE") {
            table.allowance.spend_on_text(self.standard.len(), 1)?;
            self.samples += 1;
            self.current = section
                .text("NAME")
                .map_or(format!("{}, sample {}", self.standard, self.samples), String::from);
        }
        let mut readings: Vec<&Entry> = section.entries.iter().filter(|entry| entry.key == "ANGL").collect();
        let is_at_an_angle = |entry: &&Entry| entry.value.starts_with(|c: char| c.is_ascii_digit());
        if readings.iter().copied().filter(is_at_an_angle).count() > 1 {
            readings =
                vec![readings.iter().find(|entry| entry.value.starts_with("45 ")).unwrap_or(&readings[0])];
            if table.warnings.is_empty() {
                table.warnings.push(warn::several_angles());
            }
        }
        for entry in readings {
            table.push_or_note(&self.current, self.row(entry).map_err(|error| error.at_line(entry.line)))?;
        }
        Ok(())
    }

    /// The file does not state its wavelengths, but X-Rite's instruments differ in their number.
    fn row(&self, entry: &Entry) -> Result<Row> {
        let values = numbers(entry, 1)?;
        let start_nm = match values.len() {
            31 => 400.0,
            36 => 380.0,
            40 | 43 => 360.0,
            count => bail!(
                "{count} values are no range of wavelengths known here; export the file as CxF or CGATS"
            ),
        };
        let gloss = match entry.value.to_uppercase() {
            geometry if geometry.starts_with('I') || geometry.starts_with("SPIN") => "SCI",
            geometry if geometry.starts_with('E') || geometry.starts_with("SPEX") => "SCE",
            _ => "",
        };
        Ok(row(entry.line, [&self.current, "%R", gloss], start_nm, 10.0, values))
    }
}
