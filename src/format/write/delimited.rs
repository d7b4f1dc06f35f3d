//! CSV.

use super::provenance::{AMOUNT_DECIMALS, COLOUR_DECIMALS};
use crate::error::{Error, Result};
use crate::format::read::reads_as_ink_names;
use crate::study::PatchList;
use crate::text::{printable, trimmed};

pub(super) fn patch_list(list: &PatchList) -> Result<String> {
    // An ink called "Name" or "400" would be read back as something else.
    let prefix = if reads_as_ink_names(&list.inks) { "" } else { "ink:" };
    let colours = ["XYZ_X", "XYZ_Y", "XYZ_Z", "LAB_L", "LAB_A", "LAB_B", "JAB_J", "JAB_A", "JAB_B"];
    let mut header = vec!["SAMPLE_ID".to_owned()];
    header.extend(list.inks.iter().map(|ink| guarded(&format!("{prefix}{ink}"))));
    header.extend(colours.map(String::from));
    let light = &list.conditions.illuminant.name;
    let observer = list.conditions.observer.to_string();
    let mut viewing = Vec::new();
    if light != "D50" || observer != "2" {
        header.extend(["ILLUMINANT", "OBSERVER"].map(String::from));
        viewing = vec![guarded(light), observer];
    }
    let mut rows = vec![header];
    for patch in &list.patches {
        let colours = [patch.xyz.0, patch.lab.0, patch.jab.0].into_iter().flatten();
        let mut row = vec![patch.name.clone()];
        row.extend(patch.amounts.iter().map(|&amount| trimmed(amount, AMOUNT_DECIMALS)));
        row.extend(colours.map(|value| trimmed(value, COLOUR_DECIMALS)));
        row.extend_from_slice(&viewing);
        rows.push(row);
    }
    csv_text(&rows)
}

/// A leading apostrophe keeps a spreadsheet from running a name as a formula. Our reader takes it off.
pub(super) fn guarded(name: &str) -> String {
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
