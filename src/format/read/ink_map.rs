//! The file beside an Argyll chart that says which ink each code stands for.

use super::argyll_inks::ARGYLL_INKS;
use super::decode::{decode, read_bytes};
use super::delimited::split_commas;
use super::table::Row;
use std::path::{Path, PathBuf};

pub(crate) fn ink_map_path(chart: &Path) -> PathBuf {
    chart.with_extension("inks.csv")
}

/// Pairs of Argyll's name for a colorant and the user's ink, from the map beside `chart`.
pub(super) fn ink_map(chart: &Path) -> Vec<(&'static str, String)> {
    let text = read_bytes(&ink_map_path(chart)).and_then(|bytes| decode(&bytes, None));
    let rows = text.and_then(|decoded| split_commas(&decoded.text)).unwrap_or_default();
    let pair = |row: &Row| {
        Some((ARGYLL_INKS.iter().find(|ink| ink.code == row.cell(0))?.name, row.cell(1).to_owned()))
    };
    rows.iter().filter_map(pair).collect()
}
