//! Opens an illuminant.

use super::read::{ReadOptions, lamp_in, read_bytes, read_table};
use crate::color::{Illuminant, tables};
use crate::error::Result;
use crate::panics;
use std::path::Path;

/// A built-in illuminant by name, or else a spectrum file, relative to `folder`.
pub(crate) fn read_illuminant(name: &str, folder: &Path) -> Result<Illuminant> {
    let path = folder.join(name);
    if !path.is_file() || tables::illuminant_names().contains(&name) {
        return Illuminant::named(name);
    }
    let title = path.file_name().unwrap_or_default().to_string_lossy();
    panics::reading(&path, || {
        let curve = lamp_in(&read_table(&read_bytes(&path)?, &path, &ReadOptions::default())?)?;
        Illuminant::measured(&title, &curve.wavelengths, &curve.values)
    })
}
