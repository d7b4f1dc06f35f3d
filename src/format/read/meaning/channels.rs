//! Which columns of a table are ink amounts.

use super::channel_names;
use crate::error::{Result, bail, ensure};
use crate::format::read::parsers::ink_map::ink_map;
use crate::format::read::table::argyll_inks::ARGYLL_INKS;
use crate::format::read::table::columns::Column;
use crate::format::read::table::number::{BYTE_MAX, is_blank};
use crate::format::read::table::rows::Table;
use crate::measurement::Device;
use crate::model::MAX_SET_INKS;
use std::collections::HashSet;
use std::path::Path;

/// Every sample keeps its value under each spare channel, so their number is bounded.
const MAX_SPARE_CHANNELS: usize = 2 * MAX_SET_INKS;

pub(crate) struct Channel {
    pub column: usize,
    pub name: String,
}

#[derive(Default)]
pub(crate) struct Channels {
    pub inks: Vec<Channel>,
    /// Columns of numbers that show no sign of being inks. They serve as such if a set has an ink of that
    /// name.
    pub spare: Vec<Channel>,
    pub device: Device,
}

impl Channels {
    /// `is_free` says which columns have no other use, and `has_colours` whether the table holds more than
    /// amounts.
    pub fn of(
        table: &Table,
        columns: &[Column],
        path: &Path,
        is_free: impl Fn(usize) -> bool,
        has_colours: bool,
    ) -> Result<Self> {
        let mut inks = declared(table, columns, path)?;
        if inks.is_empty()
            && let Some(rgb) = rgb(columns)
        {
            return Ok(Self { inks: rgb, spare: Vec::new(), device: Device::Rgb });
        }
        let device = if inks.is_empty() { Device::Guessed } else { Device::Inks };
        let only_amounts = !has_colours && inks.is_empty();
        let mut spare = Vec::new();
        for channel in undeclared(table, columns).into_iter().filter(|channel| is_free(channel.column)) {
            if only_amounts || looks_like_an_ink(table, channel.column) {
                inks.push(channel);
            } else if spare.len() < MAX_SPARE_CHANNELS {
                spare.push(channel);
            }
        }
        ensure!(
            inks.len() <= MAX_SET_INKS,
            "the channels are past the limit of {MAX_SET_INKS} inks in a set"
        );
        let mut seen = HashSet::new();
        if let Some(twice) = inks.iter().find(|ink| !seen.insert(&ink.name)) {
            bail!("two columns are for the ink \"{}\"", twice.name);
        }
        Ok(Self { inks, spare, device })
    }

    pub fn ink_columns(&self) -> impl Iterator<Item = usize> {
        self.inks.iter().map(|ink| ink.column)
    }
}

/// The channels that the headings declare as such: the named ones, then the numbered ones in their order.
fn declared(table: &Table, columns: &[Column], path: &Path) -> Result<Vec<Channel>> {
    let map = if table.is_argyll { ink_map(path)? } else { Vec::new() };
    let mut inks = Vec::new();
    let mut numbered = Vec::new();
    for (column, meaning) in columns.iter().enumerate() {
        match meaning {
            Column::Ink(name) => {
                // In Argyll's own files, small letters are always light inks.
                let code = table.header.cell(column).rsplit('_').next().filter(|_| table.is_argyll);
                let colorant =
                    ARGYLL_INKS.iter().find(|ink| Some(ink.code) == code).map_or(&**name, |ink| ink.name);
                let mapped =
                    map.iter().find(|mapped| mapped.colorant == colorant).map(|mapped| mapped.ink.clone());
                let name = mapped
                    .or_else(|| channel_names::exact_name(table, inks.len() + 1))
                    .unwrap_or(colorant.into());
                inks.push(Channel { column, name });
            }
            Column::NumberedInk(number) => numbered.push((*number, column)),
            _ => {}
        }
    }
    numbered.sort_unstable();
    // One too many is enough to have the table refused.
    for &(number, column) in numbered.iter().take(MAX_SET_INKS + 1) {
        let name = channel_names::channel_name(table, number).unwrap_or_else(|| format!("Ink {number}"));
        inks.push(Channel { column, name });
    }
    Ok(inks)
}

fn rgb(columns: &[Column]) -> Option<Vec<Channel>> {
    let channel = |(index, name): (usize, &str)| {
        let column = columns.iter().position(|column| *column == Column::Rgb(index))?;
        Some(Channel { column, name: name.into() })
    };
    ["R", "G", "B"].into_iter().enumerate().map(channel).collect()
}

/// The columns of numbers under headings of the user's own.
fn undeclared(table: &Table, columns: &[Column]) -> Vec<Channel> {
    /// One bad cell must be reported, not make its ink vanish, so more than this share of numbers will do.
    const NUMBERS_IN_TEN: usize = 6;
    if !table.free_form {
        return Vec::new();
    }
    let rows = table.rows.iter().filter(|row| row.width() > 1 || table.header.width() == 1).count();
    (0..columns.len())
        .filter(|&column| columns[column] == Column::Unknown && !table.header.cell(column).is_empty())
        .filter(|&column| 10 * table.numbers(column).count() > NUMBERS_IN_TEN * rows)
        .map(|column| Channel { column, name: without_unit(table.header.cell(column)).into() })
        .collect()
}

fn without_unit(heading: &str) -> &str {
    heading.trim_end_matches("(%)").trim_end_matches("[%]").trim_end_matches('%').trim()
}

/// In a chart, an ink is left out of several patches, or at least runs from nothing to a solid.
fn looks_like_an_ink(table: &Table, column: usize) -> bool {
    /// More than this share must be possible device values.
    const IN_RANGE_IN_TEN: usize = 9;
    let values: Vec<f64> = table.numbers(column).collect();
    let zeros = values.iter().filter(|&&value| value == 0.0).count();
    let counts_rows = values.len() > 2 && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    let in_range = values.iter().filter(|value| (0.0..=BYTE_MAX).contains(*value)).count();
    let mostly_in_range = 10 * in_range > IN_RANGE_IN_TEN * values.len();
    let has_solid = values.contains(&100.0) || table.is_workbook && values.contains(&1.0);
    let often_left_out = zeros > 1 && zeros < values.len();
    // A library marks its yellows with 1 and the rest with 0, and leaves the paper's cell empty.
    let is_a_mark = values.iter().all(|&value| value == 0.0 || value == 1.0)
        && table.rows.iter().any(|row| row.width() > 1 && is_blank(row.cell(column)));
    mostly_in_range && !is_a_mark && !counts_rows && (often_left_out || zeros > 0 && has_solid)
}
