//! Patch lists, in the format that the file's extension asks for.

use super::file::{Overwrite, by_extension, check_writable, write_file};
use super::{argyll, cgats, cxf, delimited, pxf};
use crate::error::{Error, Result};
use crate::format::read::ink_map_path;
use crate::study::PatchList;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PatchFormat {
    Csv,
    Cgats,
    Argyll,
    Cxf,
    Pxf,
    Json,
}

impl PatchFormat {
    pub const EXTENSIONS: [(&str, Self); 7] = [
        ("csv", Self::Csv),
        ("txt", Self::Cgats),
        ("cgats", Self::Cgats),
        ("ti1", Self::Argyll),
        ("cxf", Self::Cxf),
        ("pxf", Self::Pxf),
        ("json", Self::Json),
    ];

    pub fn of(path: &Path) -> Result<Self> {
        by_extension(path, &Self::EXTENSIONS)
    }

    /// The files that a list saved to `path` takes.
    pub fn files(path: &Path) -> Result<Vec<PathBuf>> {
        let mut files = vec![path.into()];
        if Self::of(path)? == Self::Argyll {
            files.push(ink_map_path(path));
        }
        Ok(files)
    }
}

impl PatchList {
    /// Writes CSV (.csv), CGATS.17 (.txt, .cgats), Argyll (.ti1), CxF3 (.cxf), i1Profiler's .pxf or JSON
    /// (.json), and returns the files written: a .ti1 gets a map from Argyll's codes to the inks beside it.
    pub fn save(&self, path: impl AsRef<Path>, overwrite: Overwrite) -> Result<Vec<PathBuf>> {
        let path = path.as_ref();
        let files = PatchFormat::files(path)?;
        let texts = match PatchFormat::of(path)? {
            PatchFormat::Csv => vec![delimited::patch_list(self)?],
            PatchFormat::Cgats => vec![cgats::patch_list(self)],
            PatchFormat::Cxf => vec![cxf::patch_list(self)],
            PatchFormat::Pxf => vec![pxf::patch_list(self).map_err(|error| error.in_file(path.display()))?],
            PatchFormat::Json => vec![json_text(self)?],
            PatchFormat::Argyll => {
                let chart = argyll::chart(self).map_err(|error| error.in_file(path.display()))?;
                vec![chart.ti1, delimited::csv_text(&chart.ink_map)?]
            }
        };
        for file in &files {
            check_writable(file, overwrite)?;
        }
        // The map goes first, so that a chart never stands without it.
        for (file, text) in files.iter().zip(&texts).rev() {
            write_file(file, text.as_bytes(), overwrite)?;
        }
        Ok(files)
    }
}

fn json_text(list: &PatchList) -> Result<String> {
    let text = serde_json::to_string_pretty(list).map_err(|cause| Error::input(cause.to_string()))?;
    Ok(text + "\n")
}
