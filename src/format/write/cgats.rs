//! CGATS.17.

use super::provenance::{AMOUNT_DECIMALS, COLOUR_DECIMALS, ORIGINATOR, patch_description, timestamp};
use crate::format::read::EXACT_NAME_KEYWORD;
use crate::study::{Patch, PatchList};
use crate::text::{printable, trimmed};

/// Little CMS refuses long strings.
const MAX_STRING_BYTES: usize = 500;

/// CGATS has no way to escape a quotation mark.
fn quotable(text: &str) -> String {
    let text = printable(text).replace('"', "'");
    text[..text.floor_char_boundary(MAX_STRING_BYTES)].to_owned()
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
    let mut text = String::from("CGATS.17\n");
    text += &keyword("ORIGINATOR", ORIGINATOR);
    text += &keyword("DESCRIPTOR", &patch_description(list));
    text += &keyword("CREATED", &timestamp());
    text += &own_keyword("ILLUMINATION_NAME", &list.conditions.illuminant.name);
    text += &own_keyword("OBSERVER_ANGLE", &list.conditions.observer.to_string());
    for (number, ink) in (1..).zip(&list.inks) {
        text += &keyword("PROCESSCOLOR_ID", &format!("{count} {number} {ink}"));
        if quotable(ink).trim() != ink && ink.len() <= MAX_STRING_BYTES {
            let hex: String = ink.bytes().map(|byte| format!("{byte:02X}")).collect();
            text += &own_keyword(&format!("{EXACT_NAME_KEYWORD}{number}"), &hex);
        }
    }
    let mut fields = vec!["SAMPLE_ID".to_owned()];
    fields.extend((1..=count).map(|number| format!("{count}CLR_{number}")));
    fields.extend(["XYZ_X", "XYZ_Y", "XYZ_Z", "LAB_L", "LAB_A", "LAB_B"].map(String::from));
    text + &table(&fields, list.patches.iter().map(patch_row))
}

fn patch_row(patch: &Patch) -> Vec<String> {
    let mut row = vec![patch.name.clone()];
    row.extend(patch.amounts.iter().map(|&amount| real(amount, AMOUNT_DECIMALS)));
    row.extend(patch.xyz.0.into_iter().chain(patch.lab.0).map(|value| real(value, COLOUR_DECIMALS)));
    row
}
