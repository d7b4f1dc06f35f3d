//! CGATS.17.

use super::provenance::{
    AMOUNT_DECIMALS, COLOUR_DECIMALS, ORIGINATOR, REFLECTANCE_DECIMALS, description, patch_description,
    timestamp,
};
use crate::color::{BANDS, Conditions, wavelength};
use crate::format::read::EXACT_NAME_KEYWORD;
use crate::model::Origin;
use crate::study::{Patch, PatchList, Prediction};
use crate::text::{printable, trimmed};

/// Little CMS refuses long strings.
const MAX_STRING_BYTES: usize = 500;

const BACKGROUND: &str = "BACKGROUND";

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

/// The keywords of a file of predicted colours.
fn heading(description: &str, conditions: &Conditions, inks: &[String]) -> String {
    let mut text = String::from("CGATS.17\n");
    text += &keyword("ORIGINATOR", ORIGINATOR);
    text += &keyword("DESCRIPTOR", description);
    text += &keyword("CREATED", &timestamp());
    text += &own_keyword("ILLUMINATION_NAME", &conditions.illuminant.name);
    text += &own_keyword("OBSERVER_ANGLE", &conditions.observer.to_string());
    for (number, ink) in (1..).zip(inks) {
        text += &keyword("PROCESSCOLOR_ID", &format!("{} {number} {ink}", inks.len()));
        if quotable(ink).trim() != ink && ink.len() <= MAX_STRING_BYTES {
            let hex: String = ink.bytes().map(|byte| format!("{byte:02X}")).collect();
            text += &own_keyword(&format!("{EXACT_NAME_KEYWORD}{number}"), &hex);
        }
    }
    text
}

/// The fields that every table of patches starts with.
struct PatchFields {
    names: Vec<String>,
    has_backgrounds: bool,
}

impl PatchFields {
    fn of(inks: usize, patches: &[Patch]) -> Self {
        let has_backgrounds = patches.iter().any(|patch| patch.background.is_some());
        let mut names = vec!["SAMPLE_ID".to_owned()];
        names.extend((1..=inks).map(|number| format!("{inks}CLR_{number}")));
        names.extend(["XYZ_X", "XYZ_Y", "XYZ_Z", "LAB_L", "LAB_A", "LAB_B"].map(String::from));
        names.extend(has_backgrounds.then(|| BACKGROUND.into()));
        Self { names, has_backgrounds }
    }

    fn declaration(&self) -> String {
        if self.has_backgrounds { keyword("KEYWORD", BACKGROUND) } else { String::new() }
    }

    fn row(&self, patch: &Patch) -> Vec<String> {
        let mut row = vec![patch.name.clone()];
        row.extend(patch.amounts.iter().map(|&amount| real(amount, AMOUNT_DECIMALS)));
        row.extend(patch.xyz.0.into_iter().chain(patch.lab.0).map(|value| real(value, COLOUR_DECIMALS)));
        row.extend(self.has_backgrounds.then(|| format!("\"{}\"", patch.background.unwrap_or_default())));
        row
    }
}

pub(super) fn patch_list(list: &PatchList) -> String {
    let fields = PatchFields::of(list.inks.len(), &list.patches);
    heading(&patch_description(list), &list.conditions, &list.inks)
        + &fields.declaration()
        + &table(&fields.names, list.patches.iter().map(|patch| fields.row(patch)))
}

pub(super) fn spectra(prediction: &Prediction) -> String {
    let Prediction { inks, patches, basis, .. } = prediction;
    let mut text = heading(&description("Modelled spectra", basis), &basis.conditions, inks);
    text += &own_keyword("SPECTRAL_NORM", "1.0");
    text += &keyword("KEYWORD", "ORIGIN");
    let first = PatchFields::of(inks.len(), patches);
    text += &first.declaration();
    let mut fields = first.names.clone();
    fields.push("ORIGIN".into());
    fields.extend((0..BANDS).map(|band| format!("SPECTRAL_NM{}", wavelength(band))));
    let row = |patch: &Patch| {
        let mut row = first.row(patch);
        if !patch.name.bytes().all(|byte| byte.is_ascii_digit()) {
            row[0] = format!("\"{}\"", quotable(&patch.name));
        }
        row.push(format!("\"{}\"", Origin::Modelled));
        row.extend(patch.reflectance.iter().map(|&value| real(value, REFLECTANCE_DECIMALS)));
        row
    };
    text + &table(&fields, patches.iter().map(row))
}
