//! Opens an illuminant.

use super::read::{ReadOptions, first_curve, read_bytes, read_table};
use crate::color::{Illuminant, tables};
use crate::error::Result;
use std::path::Path;

/// A built-in illuminant by name, or else a spectrum file, relative to `folder`.
pub(crate) fn read_illuminant(name: &str, folder: &Path) -> Result<Illuminant> {
    let path = folder.join(name);
    if !path.is_file() || tables::illuminant_names().contains(&name) {
        return Illuminant::named(name);
    }
    let curve =
        read_table(&read_bytes(&path)?, &path, &ReadOptions::default()).and_then(|table| first_curve(&table));
    let title = path.file_name().unwrap_or_default().to_string_lossy();
    curve
        .and_then(|curve| Illuminant::measured(&title, &curve.wavelengths, &curve.values))
        .map_err(|error| error.in_file(path.display()))
}
