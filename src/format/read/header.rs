//! What a file's keywords say: ink names, the measurement condition, and what stored colours are for.

use super::columns::{Column, classify};
use super::table::Table;
use crate::color::{Observer, tables};
use crate::text::some_of;
use std::collections::BTreeSet;

/// Followed by a channel's number, this keyword holds in hexadecimal UTF-8 a name that CGATS cannot quote.
pub(crate) const EXACT_NAME_KEYWORD: &str = "INKSET_NAME_";

/// The name that the keywords give to channel `number`, counted from 1.
pub(super) fn channel_name(table: &Table, number: usize) -> Option<String> {
    exact_name(table, number)
        .or_else(|| process_colour_name(table, number))
        .or_else(|| logo_name(table, number))
        .filter(|name| !name.trim().is_empty())
}

fn exact_name(table: &Table, number: usize) -> Option<String> {
    let hex = table.keyword(&format!("{EXACT_NAME_KEYWORD}{number}"))?;
    let bytes = (0..hex.len()).step_by(2).map(|i| u8::from_str_radix(hex.get(i..i + 2)?, 16).ok());
    String::from_utf8(bytes.collect::<Option<_>>()?).ok()
}

/// From `PROCESSCOLOR_ID "7 5 Orange"`: the count of channels, this one's number, and its name.
fn process_colour_name(table: &Table, number: usize) -> Option<String> {
    table.keywords.iter().filter(|(key, _)| key == "PROCESSCOLOR_ID").find_map(|(_, value)| {
        let (_count, rest) = value.split_once(char::is_whitespace)?;
        let (index, name) = rest.trim_start().split_once(char::is_whitespace)?;
        (index.parse() == Ok(number)).then(|| name.trim().to_owned())
    })
}

/// From `LGOMCCHANNEL05 "InkName = 'Orange'"`.
fn logo_name(table: &Table, number: usize) -> Option<String> {
    let value = table.keyword(&format!("LGOMCCHANNEL{number:02}"))?;
    value.split('\'').nth(1).map(String::from)
}

/// How the samples were measured, and what their stored colours are for.
pub(super) struct Context {
    pub condition: Option<String>,
    pub illuminant: Option<String>,
    pub observer: Option<Observer>,
    pub warnings: Vec<String>,
}

impl Context {
    /// The rows' own columns come first, then a heading such as `L*(D65)`, then the keywords.
    pub fn of(table: &Table) -> Self {
        let columns = classify(&table.header.cells);
        let find = |meaning: Column| columns.iter().position(|column| *column == meaning);
        let mut warnings = Vec::new();
        let mut stated =
            |meaning: Column, what: &str| shared_value(table, find(meaning)?, what, &mut warnings);
        let in_heading = find(Column::Lab(0))
            .and_then(|column| table.header.cell(column).split_once(['(', '[']))
            .map(|(_, bracketed)| bracketed);
        let light = stated(Column::Illuminant, "illuminants").or(in_heading);
        Self {
            condition: condition(table, stated(Column::Condition, "measurement conditions")),
            illuminant: stored_illuminant(table, light),
            observer: stored_observer(table, stated(Column::Observer, "observers").or(light)),
            warnings,
        }
    }
}

/// The first value of a column in which all rows should agree, with a warning if they do not.
fn shared_value<'a>(
    table: &'a Table,
    column: usize,
    what: &str,
    warnings: &mut Vec<String>,
) -> Option<&'a str> {
    let mut cells = table.rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
    let distinct: BTreeSet<&str> = cells.clone().collect();
    if distinct.len() > 1 {
        let list = some_of(&Vec::from_iter(distinct));
        warnings.push(format!("{what} are mixed ({list}), but the rows are used as if they were alike"));
    }
    cells.next()
}

/// The words of the values of the given keywords, in that order of trust.
fn words(table: &Table, keywords: &[&str], cell: Option<&str>) -> Vec<String> {
    let values =
        keywords.iter().flat_map(|wanted| table.keywords.iter().filter(move |(key, _)| key == wanted));
    let texts = cell.into_iter().chain(values.map(|(_, value)| value.as_str()));
    texts
        .flat_map(|text| text.split(|c: char| !c.is_ascii_alphanumeric()))
        .filter(|word| !word.is_empty())
        .map(str::to_uppercase)
        .collect()
}

/// M0 to M3 of ISO 13655. `cell` is a row's own word on it.
fn condition(table: &Table, cell: Option<&str>) -> Option<String> {
    /// Bounds the search in a file of very many keywords.
    const MOST_VENDOR_KEYWORDS: usize = 20;
    let named = [
        "MEASUREMENT_CONDITION",
        "MEASUREMENT_SOURCE",
        "FILTER",
        "INSTRUMENT_FILTER",
        "INSTRUMENTATION",
        "MEASUREMENT_GEOMETRY",
    ];
    let vendors = table.keywords.iter().map(|(key, _)| key.as_str()).filter(|key| key.contains("_INFO"));
    let keywords: Vec<&str> = named.into_iter().chain(vendors.take(MOST_VENDOR_KEYWORDS)).collect();
    words(table, &keywords, cell)
        .into_iter()
        .find(|word| matches!(word.as_str(), "M0" | "M1" | "M2" | "M3"))
        .or_else(|| condition_by_filter(table))
}

fn condition_by_filter(table: &Table) -> Option<String> {
    words(table, &["FILTER", "INSTRUMENT_FILTER"], None).iter().find_map(|word| match word.as_str() {
        "D50" => Some("M1".into()),
        "UV" | "UVCUT" => Some("M2".into()),
        "POL" | "POLARIZED" => Some("M3".into()),
        _ => None,
    })
}

fn stored_illuminant(table: &Table, cell: Option<&str>) -> Option<String> {
    let known = tables::illuminant_names();
    words(table, &["ILLUMINATION_NAME", "ILLUMINANT", "WEIGHTING_FUNCTION"], cell)
        .into_iter()
        .find(|word| known.contains(&word.as_str()))
}

fn stored_observer(table: &Table, cell: Option<&str>) -> Option<Observer> {
    let keywords = ["OBSERVER_ANGLE", "OBSERVER", "WEIGHTING_FUNCTION", "MEASUREMENT_SOURCE", "ILLUMINANT"];
    words(table, &keywords, cell).iter().find_map(|word| match word.trim_end_matches(char::is_alphabetic) {
        "2" | "1931" => Some(Observer::TwoDegree),
        "10" | "1964" => Some(Observer::TenDegree),
        _ => None,
    })
}
