//! CGATS.17.

use super::exact_name::exact_name;
use super::provenance::{
    AMOUNT_DECIMALS, COLOUR_DECIMALS, ORIGINATOR, REFLECTANCE_DECIMALS, description, patch_description,
    spectral_text, timestamp,
};
use crate::color::{BANDS, Conditions, Lab, wavelength};
use crate::format::read::ARGYLL_INKS;
use crate::model::{Origin, PROCESS_INKS, process_inks};
use crate::study::{Patch, PatchList, Prediction};
use crate::wording::{printable, trimmed};

/// Little CMS refuses long strings.
const MAX_STRING_BYTES: usize = 500;
/// So that its keyword stays within that.
const MAX_NAME_CHARACTERS: usize = 120;

const BACKGROUND: &str = "BACKGROUND";

/// CGATS has no way to escape a quotation mark.
fn quotable(text: &str) -> String {
    let text = printable(text).replace('"', "'");
    text[..text.floor_char_boundary(MAX_STRING_BYTES)].to_owned()
}

pub(crate) fn keyword(name: &str, value: &str) -> String {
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

pub(crate) fn table<S: AsRef<str>>(fields: &[S], rows: impl ExactSizeIterator<Item = Vec<String>>) -> String {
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
fn heading(description: &str, conditions: &Conditions) -> String {
    let mut text = String::from("CGATS.17\n");
    text += &keyword("ORIGINATOR", ORIGINATOR);
    text += &keyword("DESCRIPTOR", description);
    text += &keyword("CREATED", &timestamp());
    text += &own_keyword("ILLUMINATION_NAME", conditions.illuminant.stated_name());
    text + &own_keyword("OBSERVER_ANGLE", &conditions.observer.to_string())
}

/// The fields that every table of patches starts with, and the keywords that go with them.
struct PatchFields {
    names: Vec<String>,
    keywords: String,
    has_backgrounds: bool,
}

impl PatchFields {
    /// CMYK has fields of its own. Any other set is written as ProfileMaker does: numbered fields, and a
    /// keyword to name each.
    fn of(inks: &[String], solids: &[Lab], patches: &[Patch]) -> Self {
        let roles = process_inks(inks, solids).filter(|_| inks.len() == PROCESS_INKS);
        let mut names = vec!["SAMPLE_ID".to_owned()];
        let mut keywords = String::new();
        for (number, ink) in (1..).zip(inks) {
            let role = roles.and_then(|places| places.iter().position(|&place| place + 1 == number));
            let written = if let Some(role) = role {
                names.push(format!("CMYK_{}", ARGYLL_INKS[role].code));
                ARGYLL_INKS[role].name.to_owned()
            } else {
                names.push(format!("{}CLR_{number}", inks.len()));
                let written =
                    quotable(ink).replace('\'', "’").trim().chars().take(MAX_NAME_CHARACTERS).collect();
                keywords +=
                    &own_keyword(&format!("LGOMCCHANNEL{number:02}"), &format!("InkName = '{written}'"));
                written
            };
            if written != *ink && 2 * ink.len() <= MAX_STRING_BYTES {
                let (name, value) = exact_name(number, ink);
                keywords += &own_keyword(&name, &value);
            }
        }
        names.extend(["XYZ_X", "XYZ_Y", "XYZ_Z", "LAB_L", "LAB_A", "LAB_B"].map(String::from));
        let has_backgrounds = patches.iter().any(|patch| patch.background.is_some());
        if has_backgrounds {
            names.push(BACKGROUND.into());
            keywords += &keyword("KEYWORD", BACKGROUND);
        }
        Self { names, keywords, has_backgrounds }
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
    let fields = PatchFields::of(&list.inks, &list.solids, &list.patches);
    heading(&patch_description(list), &list.conditions)
        + &fields.keywords
        + &table(&fields.names, list.patches.iter().map(|patch| fields.row(patch)))
}

pub(crate) fn spectra(prediction: &Prediction) -> String {
    let Prediction { inks, patches, basis, .. } = prediction;
    let mut text = heading(&description("Modelled spectra", basis), &basis.conditions);
    text += &match basis.white {
        Some(_) => own_keyword("QUANTITY", "emission"),
        None => own_keyword("SPECTRAL_NORM", "1.0"),
    };
    text += &keyword("KEYWORD", "ORIGIN");
    let first = PatchFields::of(inks, &[], patches);
    text += &first.keywords;
    let mut fields = first.names.clone();
    fields.push("ORIGIN".into());
    fields.extend((0..BANDS).map(|band| format!("SPECTRAL_NM{}", wavelength(band))));
    let row = |patch: &Patch| {
        let mut row = first.row(patch);
        if !patch.name.bytes().all(|byte| byte.is_ascii_digit()) {
            row[0] = format!("\"{}\"", quotable(&patch.name));
        }
        row.push(format!("\"{}\"", Origin::Modelled));
        row.extend(patch.reflectance.iter().map(|&value| {
            if basis.white.is_some() {
                spectral_text(value, basis)
            } else {
                real(value, REFLECTANCE_DECIMALS)
            }
        }));
        row
    };
    text + &table(&fields, patches.iter().map(row))
}
