//! Predicted spectra, in the format that the file's extension asks for.

use super::file::{Overwrite, by_extension, write_file};
use super::{cgats, delimited};
use crate::error::Result;
use crate::study::Prediction;
use std::path::Path;

#[derive(Clone, Copy)]
pub(crate) enum SpectraFormat {
    Csv,
    Cgats,
}

impl SpectraFormat {
    pub fn of(path: &Path) -> Result<Self> {
        by_extension(path, &[("csv", Self::Csv), ("txt", Self::Cgats), ("cgats", Self::Cgats)])
    }
}

impl Prediction {
    /// Writes the amounts, colours and spectra as CSV (.csv) or CGATS.17 (.txt, .cgats), marked as modelled.
    pub fn save(&self, path: impl AsRef<Path>, overwrite: Overwrite) -> Result<()> {
        let text = match SpectraFormat::of(path.as_ref())? {
            SpectraFormat::Csv => delimited::spectra(self)?,
            SpectraFormat::Cgats => cgats::spectra(self),
        };
        write_file(path.as_ref(), text.as_bytes(), overwrite)
    }
}
