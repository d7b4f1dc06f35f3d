//! Datacolor's .qtx and X-Rite's .mif: sections in brackets, with lines of `KEY=value`.

use crate::error::{Error, Result, bail, ensure};
use crate::format::read::table::limits::MAX_COLUMNS;
use crate::format::read::table::number::number_in;
use crate::format::read::table::rows::{Curve, Row, Table};
use crate::format::read::table::stated::CONDITION_HEADING;
use crate::format::read::table::units::UNIT_HEADING;
use crate::wording::{Warning, excerpt, warn};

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

/// Hands over each section as it ends. A line with no key goes on from the one before.
fn for_each_section(text: &str, visit: &mut dyn FnMut(&Section) -> Result<()>) -> Result<()> {
    let mut section = Section { title: "", entries: Vec::new() };
    for (line, text) in (1..).zip(text.lines()) {
        if let Some(title) = title_of(text) {
            visit(&std::mem::replace(&mut section, Section { title, entries: Vec::new() }))?;
        } else if let Some((key, value)) = text.split_once('=') {
            ensure!(section.entries.len() < MAX_COLUMNS, "a section is past the limit of 16,384 entries");
            section.entries.push(Entry { line, key: key.trim(), value: value.trim().into() });
        } else if let Some(entry) = section.entries.last_mut() {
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
    let is_mif = text.lines().any(|line| line.starts_with("ANGL="));
    let format = if is_mif { "X-Rite .mif" } else { "Datacolor .qtx" };
    let mut table = Table::of_curves(format, &["Name", UNIT_HEADING, CONDITION_HEADING]);
    let mut names = MifNames::default();
    let mut without_spectra = Vec::new();
    for_each_section(text, &mut |section| {
        let rows = if is_mif {
            names.rows(section, &mut table.warnings)?
        } else {
            qtx_rows(section, &mut without_spectra)?
        };
        rows.into_iter().try_for_each(|row| table.push(row))
    })?;
    ensure!(!table.rows.is_empty(), "the {format} file has no spectra; export them, or Lab values as CSV");
    if !without_spectra.is_empty() {
        table.warnings.push(warn::without_spectra(&without_spectra));
    }
    Ok(table)
}

/// A standard or a batch. A batch names its standard too.
fn qtx_rows(section: &Section, without_spectra: &mut Vec<String>) -> Result<Vec<Row>> {
    let name = section.text("BAT_NAME").or(section.text("STD_NAME"));
    let Some((prefix, entry)) =
        ["BAT", "STD"].into_iter().find_map(|own| Some((own, section.entry(&format!("{own}_R"))?)))
    else {
        without_spectra.extend(name.map(String::from));
        return Ok(Vec::new());
    };
    let text = |key: &str| section.text(&format!("{prefix}_{key}"));
    let values = numbers(entry, 0)?;
    let [start, step, count] =
        ["REFLLOW", "REFLINTERVAL", "REFLPOINTS"].map(|key| text(key).and_then(number_in));
    let fault = |problem: String| Error::input(format!("{prefix}_R {problem}")).at_line(entry.line);
    let (Some(start), Some(step)) = (start, step) else {
        return Err(fault(format!("needs {prefix}_REFLLOW and {prefix}_REFLINTERVAL for its wavelengths")));
    };
    if let Some(count) = count.filter(|&count| count != values.len() as f64) {
        return Err(fault(format!("has {} values, but {prefix}_REFLPOINTS says {count}", values.len())));
    }
    let viewing = text("VIEWING").unwrap_or_default();
    let unit = if viewing.contains("%T") { "%T" } else { "%R" };
    Ok(vec![row(entry.line, [name.unwrap_or_default(), unit, viewing], start, step, values)])
}

/// In a .mif, a measurement follows the standard or the sample that it is of.
#[derive(Default)]
struct MifNames {
    standard: String,
    current: String,
    samples: usize,
}

impl MifNames {
    fn rows(&mut self, section: &Section, warnings: &mut Vec<Warning>) -> Result<Vec<Row>> {
        if section.title.eq_ignore_ascii_case("STANDARD") {
            let standard = section.text("NAME").unwrap_or_default().to_owned();
            *self = Self { current: standard.clone(), standard, samples: 0 };
        } else if section.title.eq_ignore_ascii_case("SAMPLE") {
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
            if warnings.is_empty() {
                warnings.push(warn::several_angles());
            }
        }
        readings.into_iter().map(|entry| self.row(entry).map_err(|error| error.at_line(entry.line))).collect()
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
