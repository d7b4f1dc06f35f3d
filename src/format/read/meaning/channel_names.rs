//! The names that a file's keywords give to its inks.

use crate::color::{Conditions, HIGHEST_REFLECTANCE, Lab, Spectrum, Viewing};
use crate::format::read::table::argyll_inks::ARGYLL_INKS;
use crate::format::read::table::number::number_in;
use crate::format::read::table::rows::Table;
use crate::measurement::{Measurements, Sample};
use crate::wording::{Warning, warn};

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

pub(crate) fn exact_name(table: &Table, number: usize) -> Option<String> {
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
pub(super) fn stale_names(table: &Table, found: &Measurements) -> Option<Warning> {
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
        (colour.delta_e00(Lab(typical.lab)) > FAR).then(|| name.clone())
    };
    let stale: Vec<String> = found.channels.iter().enumerate().filter_map(is_stale).collect();
    (!stale.is_empty()).then(|| warn::stale_ink_names(&stale))
}
