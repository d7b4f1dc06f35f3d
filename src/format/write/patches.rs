//! Patch lists, in the format that the file's extension asks for.

use super::file::{Overwrite, by_extension, check_writable, write_file};
use super::{argyll, cgats, cxf, delimited};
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
            PatchFormat::Csv => vec![(path.into(), delimited::patch_list(self)?)],
            PatchFormat::Cgats => vec![(path.into(), cgats::patch_list(self))],
            PatchFormat::Cxf => vec![(path.into(), cxf::patch_list(self))],
            PatchFormat::Json => vec![(
                path.into(),
                serde_json::to_string_pretty(self).map_err(|cause| Error::input(cause.to_string()))? + "\n",
            )],
            PatchFormat::Argyll => {
                let (chart, map) = argyll::chart(self).map_err(|error| error.in_file(path.display()))?;
                vec![(path.into(), chart), (ink_map_path(path), delimited::csv_text(map)?)]
            }
        };
        files.iter().try_for_each(|(path, _): &(PathBuf, String)| check_writable(path, overwrite))?;
        // The map goes first, so that a chart never stands without it.
        files.iter().rev().try_for_each(|(path, text)| write_file(path, text.as_bytes(), overwrite))?;
        Ok(files.into_iter().map(|(path, _)| path).collect())
    }
}
