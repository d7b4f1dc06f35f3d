//! What a file's keywords say: ink names, the measurement condition, and what stored colours are for.

use super::argyll_inks::ARGYLL_INKS;
use super::columns::{Column, classify};
use super::conditions::Stated;
use super::number::number_in;
use super::scale::HIGHEST_REFLECTANCE;
use super::table::Table;
use crate::color::{Conditions, Illuminant, Lab, Observer, Spectrum, Viewing, Xyz, tables};
use crate::geometry::distance;
use crate::measurement::{Measurements, Sample};
use crate::text::some_of;
use std::collections::BTreeSet;

/// Followed by a channel's number, this keyword holds in hexadecimal UTF-8 a name that CGATS cannot quote.
pub(crate) const EXACT_NAME_KEYWORD: &str = "INKSET_NAME_";

/// The name that the keywords give to channel `number`, counted from 1.
pub(super) fn channel_name(table: &Table, number: usize) -> Option<String> {
    exact_name(table, number)
        .or_else(|| process_colour_name(table, number))
        .or_else(|| logo_name(table, number))
        .or_else(|| plus_name(table, number))
        .filter(|name| !name.trim().is_empty())
}

pub(super) fn exact_name(table: &Table, number: usize) -> Option<String> {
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

const PROCESS_INKS: [&str; 4] = ["Cyan", "Magenta", "Yellow", "Black"];

/// The parts of i1Profiler's `PLUS_1_COLOR "Orange|65|50|70|…"`, which tells of the first ink after CMYK.
fn plus_colour(table: &Table, number: usize) -> Option<std::str::Split<'_, char>> {
    Some(table.keyword(&format!("PLUS_{}_COLOR", number.checked_sub(PROCESS_INKS.len())?))?.split('|'))
}

fn plus_name(table: &Table, number: usize) -> Option<String> {
    plus_colour(table, PROCESS_INKS.len() + 1)?;
    let name =
        PROCESS_INKS.get(number.checked_sub(1)?).copied().or_else(|| plus_colour(table, number)?.next());
    name.map(|name| name.trim().to_owned())
}

/// i1Profiler keeps an ink's name when its colour is changed, so a name is held against the solid.
pub(super) fn stale_names(table: &Table, found: &Measurements) -> Option<String> {
    /// In ΔE00: another hue altogether.
    const FAR: f64 = 25.0;
    plus_colour(table, PROCESS_INKS.len() + 1)?;
    let viewing = Viewing::new(&Conditions::default()).ok()?;
    let is_stale = |(channel, name): (usize, &String)| {
        let is_solid = |sample: &&Sample| sample.inks_used() == 1 && sample.amounts[channel] == 100.0;
        let stated: Vec<f64> =
            plus_colour(table, channel + 1)?.skip(1).take(3).filter_map(number_in).collect();
        // The scale of a spectrum is not yet known, but a solid's peak tells it.
        let measured = found.samples.iter().find(is_solid).and_then(|solid| {
            let scaled = |own: Spectrum| {
                Spectrum(
                    own.0.map(|value| value / if own.peak() > HIGHEST_REFLECTANCE { 100.0 } else { 1.0 }),
                )
            };
            solid.lab.or(solid.spectrum.map(|own| viewing.lab_of(&scaled(own))))
        });
        let colour = measured.or(stated.try_into().ok().map(Lab))?;
        let typical = ARGYLL_INKS.iter().find(|ink| ink.name.eq_ignore_ascii_case(name))?;
        (colour.delta_e00(Lab(typical.lab)) > FAR).then(|| format!("\"{name}\""))
    };
    let stale: Vec<String> = found.channels.iter().enumerate().filter_map(is_stale).collect();
    (!stale.is_empty())
        .then(|| format!("the ink called {} has another colour; its name may be stale", some_of(&stale)))
}

/// What the stored colours are for.
pub(super) struct Context {
    pub illuminant: Option<String>,
    pub observer: Option<Observer>,
    /// The white of Argyll's XYZ, unless that is D50's.
    pub white: Option<Xyz>,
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

/// The measurement condition that the keywords state for all rows.
pub(super) fn stated_condition(table: &Table) -> Stated {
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
    Stated::in_text(&words(table, &keywords, None).join(" ")).or(condition_by_filter(table))
}

/// The word after `name` in a value such as "Illumination=A  Filter=UVcut".
fn setting_in_source(table: &Table, name: &str) -> Option<String> {
    words(table, &["MEASUREMENT_SOURCE"], None).into_iter().skip_while(|word| word != name).nth(1)
}

fn condition_by_filter(table: &Table) -> Stated {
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
    Stated::in_text(by_filter.or(has_none.then_some("M0")).unwrap_or_default())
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
