//! The file beside an Argyll chart that says which ink each code stands for.

use super::decode::{decode, read_bytes};
use super::delimited::split_commas;
use crate::error::{Error, Result, ensure};
use crate::format::read::table::argyll_inks::ARGYLL_INKS;
use crate::format::read::table::rows::Row;
use std::path::{Path, PathBuf};

pub(crate) fn ink_map_path(chart: &Path) -> PathBuf {
    chart.with_extension("inks.csv")
}

pub(crate) struct MappedInk {
    /// Argyll's name for the colorant.
    pub colorant: &'static str,
    /// The user's ink that it stands for.
    pub ink: String,
}

/// The map beside `chart`; empty if there is none.
pub(crate) fn ink_map(chart: &Path) -> Result<Vec<MappedInk>> {
    let path = ink_map_path(chart);
    if !path.is_file() {
        return Ok(Vec::new());
    }
    let read = || {
        let rows = split_commas(&decode(&read_bytes(&path)?, None)?.text)?;
        let inks = Vec::from_iter(rows.iter().filter_map(mapped_ink));
        ensure!(
            !inks.is_empty(),
            "this ink map has no row of an Argyll code, a comma and an ink's name; mend or remove it"
        );
        Ok(inks)
    };
    read().map_err(|error: Error| error.in_file(path.display()))
}

fn mapped_ink(row: &Row) -> Option<MappedInk> {
    let colorant = ARGYLL_INKS.iter().find(|ink| ink.code == row.cell(0))?.name;
    Some(MappedInk { colorant, ink: row.cell(1).to_owned() })
}
