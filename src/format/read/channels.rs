//! Which columns of a table are ink amounts.

use super::columns::Column;
use super::header;
use super::ink_map::ink_map;
use super::number::parse_number;
use super::table::{Row, Table};
use crate::error::{Result, bail, ensure};
use crate::measurement::Device;
use crate::model::MAX_SET_INKS;
use std::collections::HashSet;
use std::path::Path;

#[derive(Default)]
pub(super) struct Channels {
    /// Column and name.
    pub inks: Vec<(usize, String)>,
    /// Columns of numbers that show no sign of being inks. They serve as such if a set has an ink of that name.
    pub spare: Vec<(usize, String)>,
    pub device: Device,
}

pub(super) fn numbers(table: &Table, column: usize) -> impl Iterator<Item = f64> {
    table.rows.iter().filter_map(move |row| Some(parse_number(row.cell(column))?.0))
}

/// The channels that the headings declare as such.
fn declared(table: &Table, columns: &[Column], path: &Path) -> Vec<(usize, String)> {
    let map = if table.is_argyll { ink_map(path) } else { Vec::new() };
    let (mut inks, mut numbered) = (Vec::new(), Vec::new());
    for (column, meaning) in columns.iter().enumerate() {
        match meaning {
            Column::Ink(name) => inks
                .push((column, map.iter().find(|(own, _)| own == name).map_or(name, |(_, ink)| ink).clone())),
            Column::NumberedInk(number) => numbered.push((*number, column)),
            _ => {}
        }
    }
    numbered.sort_unstable();
    let name = |number: usize| header::channel_name(table, number).unwrap_or_else(|| format!("Ink {number}"));
    inks.extend(numbered.iter().take(MAX_SET_INKS + 1).map(|&(number, column)| (column, name(number))));
    inks
}

/// In a chart, an ink is left out of several patches, or at least runs from nothing to a solid.
fn looks_like_an_ink(table: &Table, column: usize) -> bool {
    let values: Vec<f64> = numbers(table, column).collect();
    let zeros = values.iter().filter(|&&value| value == 0.0).count();
    let counts_rows = values.len() > 2 && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    let in_range =
        10 * values.iter().filter(|value| (0.0..=255.0).contains(*value)).count() > 9 * values.len();
    let has_solid = values.contains(&100.0) || table.is_workbook && values.contains(&1.0);
    in_range && !counts_rows && (zeros > 1 && zeros < values.len() || zeros > 0 && has_solid)
}

impl Channels {
    /// `free` says which columns have no other use, and `has_colours` whether the table holds more than amounts.
    pub fn of(
        table: &Table,
        columns: &[Column],
        path: &Path,
        free: impl Fn(usize) -> bool,
        has_colours: bool,
    ) -> Result<Self> {
        let mut channels = Self { inks: declared(table, columns, path), ..Self::default() };
        let rows =
            table.rows.iter().filter(|row: &&Row| row.width() > 1 || table.header.width() == 1).count();
        // One bad cell must be reported, not make its ink vanish.
        let is_numbers = |&column: &usize| {
            table.free_form
                && columns[column] == Column::Unknown
                && free(column)
                && !table.header.cell(column).is_empty()
                && 10 * numbers(table, column).count() > 6 * rows
        };
        let bare = |name: &str| {
            name.trim_end_matches("(%)").trim_end_matches("[%]").trim_end_matches('%').trim().to_owned()
        };
        let own_named =
            (0..columns.len()).filter(is_numbers).map(|column| (column, bare(table.header.cell(column))));
        let only_amounts = !has_colours && channels.inks.is_empty();
        let (guessed, spare): (Vec<_>, Vec<_>) =
            own_named.partition(|(column, _)| only_amounts || looks_like_an_ink(table, *column));
        let rgb: Option<Vec<usize>> =
            (0..3).map(|i| columns.iter().position(|column| *column == Column::Rgb(i))).collect();
        if let Some(rgb) = rgb.filter(|_| channels.inks.is_empty()) {
            (channels.inks, channels.device) =
                (rgb.into_iter().zip(["R", "G", "B"].map(String::from)).collect(), Device::Rgb);
        } else {
            channels.device = if channels.inks.is_empty() { Device::Guessed } else { Device::Inks };
            channels.inks.extend(guessed);
            channels.spare = spare.into_iter().take(2 * MAX_SET_INKS).collect();
        }
        ensure!(
            channels.inks.len() <= MAX_SET_INKS,
            "the channels are past the limit of {MAX_SET_INKS} inks in a set"
        );
        let mut seen = HashSet::new();
        if let Some((_, twice)) = channels.inks.iter().find(|(_, name)| !seen.insert(name)) {
            bail!("two columns are for the ink \"{twice}\"");
        }
        Ok(channels)
    }
}
