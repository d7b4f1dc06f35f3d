//! The file beside an Argyll chart that says which ink each code stands for.

use super::argyll_inks::ARGYLL_INKS;
use super::decode::{decode, read_bytes};
use super::delimited::split_commas;
use super::table::Row;
use std::path::{Path, PathBuf};

pub(crate) fn ink_map_path(chart: &Path) -> PathBuf {
    chart.with_extension("inks.csv")
}

pub(super) struct MappedInk {
    /// Argyll's name for the colorant.
    pub colorant: &'static str,
    /// The user's ink that it stands for.
    pub ink: String,
}

/// The map beside `chart`; empty if there is none that can be read.
pub(super) fn ink_map(chart: &Path) -> Vec<MappedInk> {
    let rows = read_bytes(&ink_map_path(chart)).and_then(|bytes| split_commas(&decode(&bytes, None)?.text));
    let rows = rows.unwrap_or_default();
    rows.iter().filter_map(mapped_ink).collect()
}

fn mapped_ink(row: &Row) -> Option<MappedInk> {
    let colorant = ARGYLL_INKS.iter().find(|ink| ink.code == row.cell(0))?.name;
    Some(MappedInk { colorant, ink: row.cell(1).to_owned() })
}
