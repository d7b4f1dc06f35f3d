//! Patch lists, in the format that the file's extension asks for.

use super::{Overwrite, argyll, by_extension, cgats, check_writable, cxf, write_file};
use crate::error::{Error, Result};
use crate::format::read::{ink_map_path, reads_as_ink_names};
use crate::study::PatchList;
use crate::text::{printable, trimmed};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PatchFormat {
    Csv,
    Cgats,
    Argyll,
    Cxf,
    Json,
}

impl PatchFormat {
    pub const EXTENSIONS: [(&str, Self); 6] = [
        ("csv", Self::Csv),
        ("txt", Self::Cgats),
        ("cgats", Self::Cgats),
        ("ti1", Self::Argyll),
        ("cxf", Self::Cxf),
        ("json", Self::Json),
    ];

    pub fn of(path: &Path) -> Result<Self> {
        by_extension(path, &Self::EXTENSIONS)
    }

    /// The files that a list saved to `path` takes.
    pub fn files(path: &Path) -> Result<Vec<PathBuf>> {
        Ok([path.into()]
            .into_iter()
            .chain((Self::of(path)? == Self::Argyll).then(|| ink_map_path(path)))
            .collect())
    }
}

impl PatchList {
    /// Writes CSV (.csv), CGATS.17 (.txt, .cgats), Argyll (.ti1), CxF3 (.cxf) or JSON (.json), and returns
    /// the files written: a .ti1 gets a map from Argyll's codes to the inks beside it.
    pub fn save(&self, path: impl AsRef<Path>, overwrite: Overwrite) -> Result<Vec<PathBuf>> {
        let path = path.as_ref();
        let files = match PatchFormat::of(path)? {
            PatchFormat::Csv => vec![(path.into(), self.to_csv()?)],
            PatchFormat::Cgats => vec![(path.into(), cgats::patch_list(self))],
            PatchFormat::Cxf => vec![(path.into(), cxf::patch_list(self))],
            PatchFormat::Json => vec![(
                path.into(),
                serde_json::to_string_pretty(self).map_err(|cause| Error::input(cause.to_string()))? + "\n",
            )],
            PatchFormat::Argyll => {
                let (chart, map) = argyll::chart(self).map_err(|error| error.in_file(path.display()))?;
                vec![(path.into(), chart), (ink_map_path(path), csv_text(map)?)]
            }
        };
        files.iter().try_for_each(|(path, _): &(PathBuf, String)| check_writable(path, overwrite))?;
        // The map goes first, so that a chart never stands without it.
        files.iter().rev().try_for_each(|(path, text)| write_file(path, text.as_bytes(), overwrite))?;
        Ok(files.into_iter().map(|(path, _)| path).collect())
    }

    /// What a file says about itself, so that nobody takes its colours for measurements.
    pub(super) fn description(&self) -> String {
        let modelled = if self.basis.modelled.is_empty() { "" } else { " from modelled spectra" };
        let amounts = self.basis.amounts_note().map(|note| format!(" {note}")).unwrap_or_default();
        format!("{} patches. Colours are predicted{modelled} ({}).{amounts}", self.chart, self.basis.trust())
            .replace('Δ', "d")
    }

    fn to_csv(&self) -> Result<String> {
        // An ink called "Name" or "400" would be read back as something else.
        let prefix = if reads_as_ink_names(&self.inks) { "" } else { "ink:" };
        let inks = self.inks.iter().map(|ink| format!("{prefix}{ink}"));
        let colours = ["XYZ_X", "XYZ_Y", "XYZ_Z", "LAB_L", "LAB_A", "LAB_B", "JAB_J", "JAB_A", "JAB_B"]
            .map(String::from);
        let (light, observer) = (&self.conditions.illuminant.name, self.conditions.observer.to_string());
        let viewing = if (light.as_str(), observer.as_str()) == ("D50", "2") {
            Vec::new()
        } else {
            vec![guarded(light), observer]
        };
        let header = ["SAMPLE_ID".into()].into_iter().chain(inks.map(|ink| guarded(&ink))).chain(colours);
        let header = header
            .chain(["ILLUMINANT", "OBSERVER"].map(String::from).into_iter().take(viewing.len()))
            .collect();
        let rows = self.patches.iter().map(|patch| {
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
}

/// A leading apostrophe keeps a spreadsheet from running a name as a formula. Our reader takes it off.
pub(super) fn guarded(name: &str) -> String {
    let name = printable(name.trim());
    if name.trim_start_matches('\'').starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name }
}

fn csv_text(rows: Vec<Vec<String>>) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.iter()
        .try_for_each(|row| writer.write_record(row))
        .map_err(|cause| Error::input(cause.to_string()))?;
    Ok(String::from_utf8_lossy(&writer.into_inner().map_err(|cause| Error::input(cause.to_string()))?)
        .into_owned())
}
