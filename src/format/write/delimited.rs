//! CSV.

use crate::error::{Error, Result};
use crate::format::read::reads_as_ink_names;
use crate::study::PatchList;
use crate::text::{printable, trimmed};

pub(super) fn patch_list(list: &PatchList) -> Result<String> {
    // An ink called "Name" or "400" would be read back as something else.
    let prefix = if reads_as_ink_names(&list.inks) { "" } else { "ink:" };
    let inks = list.inks.iter().map(|ink| format!("{prefix}{ink}"));
    let colours =
        ["XYZ_X", "XYZ_Y", "XYZ_Z", "LAB_L", "LAB_A", "LAB_B", "JAB_J", "JAB_A", "JAB_B"].map(String::from);
    let (light, observer) = (&list.conditions.illuminant.name, list.conditions.observer.to_string());
    let viewing = if (light.as_str(), observer.as_str()) == ("D50", "2") {
        Vec::new()
    } else {
        vec![guarded(light), observer]
    };
    let header = ["SAMPLE_ID".into()].into_iter().chain(inks.map(|ink| guarded(&ink))).chain(colours);
    let header =
        header.chain(["ILLUMINANT", "OBSERVER"].map(String::from).into_iter().take(viewing.len())).collect();
    let rows = list.patches.iter().map(|patch| {
        let colours =
            [patch.xyz.0, patch.lab.0, patch.jab.0].into_iter().flatten().map(|value| trimmed(value, 4));
        [patch.name.clone()]
            .into_iter()
            .chain(patch.amounts.iter().map(|&amount| trimmed(amount, 6)))
            .chain(colours)
            .chain(viewing.clone())
            .collect()
    });
    csv_text([header].into_iter().chain(rows).collect())
}

/// A leading apostrophe keeps a spreadsheet from running a name as a formula. Our reader takes it off.
pub(super) fn guarded(name: &str) -> String {
    let name = printable(name.trim());
    if name.trim_start_matches('\'').starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name }
}

pub(super) fn csv_text(rows: Vec<Vec<String>>) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.iter()
        .try_for_each(|row| writer.write_record(row))
        .map_err(|cause| Error::input(cause.to_string()))?;
    Ok(String::from_utf8_lossy(&writer.into_inner().map_err(|cause| Error::input(cause.to_string()))?)
        .into_owned())
}
