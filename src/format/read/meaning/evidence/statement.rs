//! What a file's keywords and titles say that all its values are.

use crate::format::read::meaning::layout::Layout;
use crate::format::read::table::rows::Table;
use crate::format::read::table::units::{Unit, expected_unit_of, is_abbreviated, unit_in_prose, unit_of};
use crate::measurement::is_substrate_name;

fn words(key: &str) -> impl Iterator<Item = &str> {
    key.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// The unit, and the file's words for it.
pub(crate) fn for_all_rows(table: &Table) -> Option<(Unit, String)> {
    let under_nm = || {
        let lines = table.titles.windows(2).find(|lines| lines[0].eq_ignore_ascii_case("nm"))?;
        Some((expected_unit_of(&lines[1])?, lines[1].clone()))
    };
    let by_field = || {
        let is_percent = table.header.cells.iter().any(|field| field.eq_ignore_ascii_case("SPECTRAL_PCT"));
        is_percent.then_some((Unit::Percent, String::new()))
    };
    table
        .keywords
        .iter()
        .find_map(|(key, value)| Some((by_keyword(key, value)?, value.clone())))
        .or_else(under_nm)
        .or_else(|| Some((unit_in_prose(&table.titles)?, String::new())))
        .or_else(|| Some((Unit::Light, sign_of_a_display(table).or_else(|| sign_of_a_lamp(table))?.into())))
        .or_else(by_field)
}

/// By a keyword such as `YUNITS`, `Y Mode` or `Technique`.
fn by_keyword(key: &str, value: &str) -> Option<Unit> {
    const TOPICS: [&str; 9] =
        ["UNIT", "MODE", "QUANTITY", "ORDINATE", "TYPE", "Y_AXIS", "TECHNIQUE", "METHOD", "MEASUREMENT"];
    /// With these alone beside its topic, a keyword is about the values, and not about density or a material.
    const OF_VALUES: [&str; 14] = [
        "Y",
        "AXIS",
        "DATA",
        "MEAS",
        "MEASURE",
        "MEASURING",
        "PHOTOMETRIC",
        "SCAN",
        "SPECTRAL",
        "SPECTRUM",
        "ACQUISITION",
        "COLLECTION",
        "PROCESSING",
        "OF",
    ];
    let is_a_topic = |text: &str| TOPICS.iter().any(|topic| text.contains(topic));
    let is_of_values = words(key).all(|word| is_a_topic(word) || OF_VALUES.contains(&word));
    if !is_a_topic(key) || key.starts_with('X') || is_abbreviated(value) && !is_of_values {
        return None;
    }
    if key.starts_with('Y') { expected_unit_of(value) } else { unit_of(value) }
}

/// The keyword that says that a display was measured.
pub(crate) fn sign_of_a_display(table: &Table) -> Option<&str> {
    let tells = |(key, value): &&(String, String)| {
        key == "DEVICE_CLASS" && value.eq_ignore_ascii_case("DISPLAY")
            || ["DISPLAY_TYPE", "LUMINANCE_XYZ", "NORMALIZED_TO_Y_100"]
                .iter()
                .any(|start| key.starts_with(start))
    };
    table
        .keywords
        .iter()
        .find(tells)
        .map(|(key, value)| if key == "DEVICE_CLASS" { value } else { key }.as_str())
}

/// A keyword that only a light meter writes. Beside a paper, it tells of the viewing booth.
fn sign_of_a_lamp(table: &Table) -> Option<&str> {
    const PHOTOMETRY: [&str; 8] = ["LUX", "LX", "ILLUMINANCE", "LUMINANCE", "CCT", "TCP", "CRI", "PPFD"];
    let is_photometric = |key: &&String| words(key).any(|word| PHOTOMETRY.contains(&word));
    let key = table.keywords.iter().map(|(key, _)| key).find(is_photometric)?;
    let labels = table.label_columns?;
    let names_paper = table.rows.iter().any(|row| row.cells.iter().take(labels).any(is_substrate_name));
    (!names_paper).then_some(key)
}

/// Whether it is a format of colour instruments, or has headings such as `R400`.
pub(super) fn is_by_format(table: &Table, layout: &Layout) -> bool {
    let is_of_reflectance =
        |heading: &str| heading.starts_with(['R', 'r']) || heading.starts_with("SPECTRAL_");
    !table.free_form && table.label_columns.is_none()
        || layout.bands.first().is_some_and(|band| is_of_reflectance(table.header.cell(band.column)))
}
