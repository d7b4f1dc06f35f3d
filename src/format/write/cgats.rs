//! CGATS.17.

use super::provenance::{ORIGINATOR, patch_description, timestamp};
use crate::format::read::EXACT_NAME_KEYWORD;
use crate::study::PatchList;
use crate::text::{printable, trimmed};

/// CGATS has no way to escape a quotation mark, and Little CMS refuses long strings.
fn quotable(text: &str) -> String {
    let text = printable(text).replace('"', "'");
    text[..text.floor_char_boundary(500)].to_owned()
}

pub(super) fn keyword(name: &str, value: &str) -> String {
    format!("{name} \"{}\"\n", quotable(value))
}

/// A keyword that the standard does not know is declared first.
pub(super) fn own_keyword(name: &str, value: &str) -> String {
    keyword("KEYWORD", name) + &keyword(name, value)
}

/// A number with a decimal point, which Argyll needs to take it as real.
pub(super) fn real(value: f64, decimals: usize) -> String {
    let text = trimmed(value, decimals);
    if text.contains('.') { text } else { text + ".0" }
}

pub(super) fn table<S: AsRef<str>>(fields: &[S], rows: impl ExactSizeIterator<Item = Vec<String>>) -> String {
    let names: Vec<&str> = fields.iter().map(AsRef::as_ref).collect();
    let head = format!(
        "NUMBER_OF_FIELDS {}\nBEGIN_DATA_FORMAT\n{}\nEND_DATA_FORMAT\nNUMBER_OF_SETS {}\nBEGIN_DATA\n",
        names.len(),
        names.join("\t"),
        rows.len()
    );
    rows.fold(head, |text, row| text + &row.join("\t") + "\n") + "END_DATA\n"
}

pub(super) fn patch_list(list: &PatchList) -> String {
    let count = list.inks.len();
    let mut text = [
        "CGATS.17\n".into(),
        keyword("ORIGINATOR", ORIGINATOR),
        keyword("DESCRIPTOR", &patch_description(list)),
        keyword("CREATED", &timestamp()),
    ]
    .concat();
    text += &own_keyword("ILLUMINATION_NAME", &list.conditions.illuminant.name);
    text += &own_keyword("OBSERVER_ANGLE", &list.conditions.observer.to_string());
    for (number, ink) in (1..).zip(&list.inks) {
        text += &keyword("PROCESSCOLOR_ID", &format!("{count} {number} {ink}"));
        if quotable(ink).trim() != ink && ink.len() <= 500 {
            text += &own_keyword(
                &format!("{EXACT_NAME_KEYWORD}{number}"),
                &ink.bytes().map(|byte| format!("{byte:02X}")).collect::<String>(),
            );
        }
    }
    let channels = (1..=count).map(|number| format!("{count}CLR_{number}"));
    let fields: Vec<String> = ["SAMPLE_ID".into()]
        .into_iter()
        .chain(channels)
        .chain(["XYZ_X", "XYZ_Y", "XYZ_Z", "LAB_L", "LAB_A", "LAB_B"].map(String::from))
        .collect();
    let rows = list.patches.iter().map(|patch| {
        let colours = patch.xyz.0.into_iter().chain(patch.lab.0).map(|value| real(value, 4));
        [patch.name.clone()]
            .into_iter()
            .chain(patch.amounts.iter().map(|&amount| real(amount, 6)))
            .chain(colours)
            .collect()
    });
    text + &table(&fields, rows)
}
