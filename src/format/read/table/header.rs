//! What a file's keywords say of how it was measured, and of what its stored colours are for.

use super::columns::{Column, classify};
use super::number::number_in;
use super::rows::Table;
use super::stated::StatedCondition;
use crate::color::{Conditions, Illuminant, Observer, Viewing, Xyz, tables};
use crate::geometry::distance;
use crate::wording::{Warning, warn};
use std::collections::BTreeSet;

/// What the stored colours are for.
pub(crate) struct Context {
    pub illuminant: Option<String>,
    pub observer: Option<Observer>,
    /// The white of Argyll's XYZ, unless that is D50's.
    pub white: Option<Xyz>,
    pub warnings: Vec<Warning>,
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
        let white = stated_white(table);
        Self {
            illuminant: white.map(light_of_white).or_else(|| stored_illuminant(table, light)),
            white,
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
    warnings: &mut Vec<Warning>,
) -> Option<&'a str> {
    let mut cells = table.rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
    let distinct: BTreeSet<&str> = cells.clone().collect();
    if distinct.len() > 1 {
        warnings.push(warn::rows_disagree(what, &Vec::from_iter(distinct)));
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

/// The measurement condition that the keywords state for all rows.
pub(crate) fn stated_condition(table: &Table) -> StatedCondition {
    /// Bounds the search in a file of very many keywords.
    const MOST_VENDOR_KEYWORDS: usize = 20;
    let named = [
        "MEASUREMENT_CONDITION",
        "MEASUREMENT_SOURCE",
        "FILTER",
        "INSTRUMENT_FILTER",
        "INSTRUMENTATION",
        "MEASUREMENT_GEOMETRY",
        "MEASUREMENT_MODE",
        "CONDITION",
        "SPECULAR_COMPONENT",
    ];
    let vendors = table.keywords.iter().map(|(key, _)| key.as_str()).filter(|key| key.contains("_INFO"));
    let keywords: Vec<&str> = named.into_iter().chain(vendors.take(MOST_VENDOR_KEYWORDS)).collect();
    StatedCondition::in_text(&words(table, &keywords, None).join(" ")).or(condition_by_filter(table))
}

/// The word after `name` in a value such as "Illumination=A  Filter=UVcut".
fn setting_in_source(table: &Table, name: &str) -> Option<String> {
    words(table, &["MEASUREMENT_SOURCE"], None).into_iter().skip_while(|word| word != name).nth(1)
}

fn condition_by_filter(table: &Table) -> StatedCondition {
    let mut filters = words(table, &["FILTER", "INSTRUMENT_FILTER"], None);
    let in_source = setting_in_source(table, "FILTER");
    let has_none = matches!(in_source.as_deref(), Some("NO" | "NONE"));
    filters.extend(in_source);
    let by_filter = filters.iter().find_map(|word| match word.as_str() {
        "D50" => Some("M1"),
        "UV" | "UVCUT" | "UVEXCLUDED" => Some("M2"),
        "POL" | "POLARIZED" | "POLARISED" | "POLARIZATION" => Some("M3"),
        _ => None,
    });
    StatedCondition::in_text(by_filter.or(has_none.then_some("M0")).unwrap_or_default())
}

/// Also one that there is no table of here: colours for it must not pass for those of D50.
fn stored_illuminant(table: &Table, cell: Option<&str>) -> Option<String> {
    /// CxF's, and the trade's names for shop lighting.
    const OTHERS: [&str; 14] = [
        "B", "9300", "TL83", "TL84", "UL30", "UL35", "UL50", "U30", "U35", "CWF", "HORIZON", "HOR", "LED",
        "CUSTOM",
    ];
    let mut words = words(table, &["ILLUMINATION_NAME", "ILLUMINANT", "WEIGHTING_FUNCTION"], cell);
    words.extend(setting_in_source(table, "ILLUMINATION"));
    if words.windows(2).any(|pair| pair == ["LED", "B3"]) {
        return Some("LED-B3".into());
    }
    let known = tables::illuminant_names();
    words.into_iter().find_map(|word| {
        let (letters, digits) = word.split_at(word.find(|c: char| c.is_ascii_digit()).unwrap_or(word.len()));
        match (letters, digits.parse::<u32>()) {
            ("F" | "FL", Ok(number @ 1..=12)) => Some(format!("F{number}")),
            ("D", Ok(hundreds @ 40..=99)) => Some(format!("D{hundreds}")),
            ("D", Ok(kelvin @ 4000..=9900)) => Some(format!("D{}", kelvin / 100)),
            _ => (known.contains(&word.as_str()) || OTHERS.contains(&word.as_str())).then(|| word.clone()),
        }
    })
}

/// Two tables of one light differ by less than this in XYZ, on 0–100.
const SAME_WHITE: f64 = 0.2;

fn white_of(light: &str) -> Option<Xyz> {
    let conditions = Conditions { illuminant: Illuminant::named(light).ok()?, ..Conditions::default() };
    Some(Viewing::new(&conditions).ok()?.white)
}

fn stated_white(table: &Table) -> Option<Xyz> {
    let numbers = table.keyword("ILLUMINANT_WHITE_POINT_XYZ")?.split_whitespace().filter_map(number_in);
    let [x, y, z]: [f64; 3] = numbers.collect::<Vec<_>>().try_into().ok()?;
    let white = [x, y, z].map(|value| 100.0 * value / y);
    let is_a_white = white.iter().all(|value| (1.0..1000.0).contains(value));
    (is_a_white && distance(white, white_of("D50")?.0) > SAME_WHITE).then_some(Xyz(white))
}

fn light_of_white(white: Xyz) -> String {
    let has_it = |light: &&str| white_of(light).is_some_and(|own| distance(own.0, white.0) < SAME_WHITE);
    let [x, y, z] = white.0;
    tables::illuminant_names()
        .into_iter()
        .find(has_it)
        .map_or(format!("the white {x:.1} {y:.0} {z:.1}"), String::from)
}

fn stored_observer(table: &Table, cell: Option<&str>) -> Option<Observer> {
    let keywords = ["OBSERVER_ANGLE", "OBSERVER", "WEIGHTING_FUNCTION", "MEASUREMENT_SOURCE", "ILLUMINANT"];
    words(table, &keywords, cell).iter().find_map(|word| match word.trim_end_matches(char::is_alphabetic) {
        "2" | "1931" => Some(Observer::TwoDegree),
        "10" | "1964" => Some(Observer::TenDegree),
        _ => None,
    })
}
