//! CSV.

use super::provenance::{AMOUNT_DECIMALS, COLOUR_DECIMALS, spectral_text};
use crate::color::{BANDS, Conditions, wavelength};
use crate::error::{Error, Result};
use crate::format::read::reads_as_ink_names;
use crate::measurement::Quantity;
use crate::model::Origin;
use crate::study::{Patch, PatchList, Prediction};
use crate::wording::{printable, trimmed};

/// Marks a heading as the name of an ink.
const INK_PREFIX: &str = "ink:";

pub(super) fn patch_list(list: &PatchList) -> Result<String> {
    // An ink called "Name" or "400" would be read back as something else.
    let prefix = if reads_as_ink_names(&list.inks) { "" } else { INK_PREFIX };
    csv_text(&patch_rows(&list.inks, prefix, &list.patches, &list.conditions))
}

pub(crate) fn spectra(prediction: &Prediction) -> Result<String> {
    let Prediction { inks, patches, basis, .. } = prediction;
    // In a few recipes, only an ink that runs from 0 to 100 can be told from any other column of numbers.
    let has = |ink: usize, amount: f64| patches.iter().any(|patch| patch.amounts[ink] == amount);
    let are_plain = reads_as_ink_names(inks) && (0..inks.len()).all(|ink| has(ink, 0.0) && has(ink, 100.0));
    let mut rows = patch_rows(inks, if are_plain { "" } else { INK_PREFIX }, patches, &basis.conditions);
    rows[0].push("Origin".into());
    rows[0].extend(basis.white.map(|_| "Quantity".into()));
    rows[0].extend((0..BANDS).map(|band| wavelength(band).to_string()));
    for (row, patch) in rows[1..].iter_mut().zip(patches) {
        row.push(Origin::Modelled.to_string());
        row.extend(basis.white.map(|_| Quantity::Emission.to_string()));
        row.extend(patch.reflectance.iter().map(|&value| spectral_text(value, basis)));
    }
    csv_text(&rows)
}

/// The headings, then the amounts and colours of each patch.
fn patch_rows(inks: &[String], prefix: &str, patches: &[Patch], conditions: &Conditions) -> Vec<Vec<String>> {
    let colours = ["XYZ_X", "XYZ_Y", "XYZ_Z", "LAB_L", "LAB_A", "LAB_B", "JAB_J", "JAB_A", "JAB_B"];
    let mut header = vec!["SAMPLE_ID".to_owned()];
    header.extend(inks.iter().map(|ink| guarded(&format!("{prefix}{ink}"))));
    let has_backgrounds = patches.iter().any(|patch| patch.background.is_some());
    header.extend(has_backgrounds.then(|| "Background".into()));
    header.extend(colours.map(String::from));
    let light = conditions.illuminant.stated_name();
    let observer = conditions.observer.to_string();
    let mut viewing = Vec::new();
    if light != "D50" || observer != "2" {
        header.extend(["ILLUMINANT", "OBSERVER"].map(String::from));
        viewing = vec![guarded(light), observer];
    }
    let mut rows = vec![header];
    for patch in patches {
        let colours = [patch.xyz.0, patch.lab.0, patch.jab.0].into_iter().flatten();
        let mut row = vec![guarded(&patch.name)];
        row.extend(patch.amounts.iter().map(|&amount| trimmed(amount, AMOUNT_DECIMALS)));
        row.extend(has_backgrounds.then(|| patch.background.unwrap_or_default().to_string()));
        row.extend(colours.map(|value| trimmed(value, COLOUR_DECIMALS)));
        row.extend_from_slice(&viewing);
        rows.push(row);
    }
    rows
}

/// A leading apostrophe keeps a spreadsheet from running a name as a formula. Our reader takes it off.
pub(crate) fn guarded(name: &str) -> String {
    let name = printable(name.trim());
    if name.trim_start_matches('\'').starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name }
}

pub(super) fn csv_text(rows: &[Vec<String>]) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).map_err(|cause| Error::input(cause.to_string()))?;
    }
    let bytes = writer.into_inner().map_err(|cause| Error::input(cause.to_string()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
