//! Which columns of a table are ink amounts.

use super::channel_names;
use crate::error::{Result, bail, ensure};
use crate::format::read::parsers::ink_map::ink_map;
use crate::format::read::table::argyll_inks::ARGYLL_INKS;
use crate::format::read::table::columns::{CONVINCING_BANDS, Column};
use crate::format::read::table::number::{BYTE_MAX, is_blank, number_in};
use crate::format::read::table::rows::{Row, Table};
use crate::measurement::{Device, Quantity, is_substrate_name};
use crate::model::MAX_SET_INKS;
use crate::wording::fold;
use std::collections::{HashMap, HashSet};
use std::path::Path;

/// The device values of a solid that are in use beside 100: in 8, 10, 12 and 16 bits, and in thousandths.
pub(super) const FULL_SCALES: [f64; 5] = [BYTE_MAX, 1000.0, 1023.0, 4095.0, 65535.0];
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
    /// `is_free` says which columns have no other use. `measured` are those of spectra and colours, and `solid` is
    /// the device value of one, if the user gives it.
    pub fn of(
        table: &Table,
        columns: &[Column],
        path: &Path,
        is_free: impl Fn(usize) -> bool,
        measured: &[usize],
        solid: Option<f64>,
    ) -> Result<Self> {
        let mut inks = declared(table, columns, path)?;
        if inks.is_empty()
            && let Some(rgb) = rgb(columns)
        {
            return Ok(Self { inks: rgb, spare: Vec::new(), device: Device::Rgb });
        }
        let device = if inks.is_empty() { Device::Guessed } else { Device::Inks };
        let mut free = undeclared(table, columns);
        free.retain(|channel| is_free(channel.column));
        let guessed = if measured.is_empty() && !table.has_curves() && inks.is_empty() {
            // Beside other numbers, those that happen to be in range are no amounts either.
            let are_amounts = free.iter().all(|own| could_be_amounts(table, own.column, solid));
            free.iter().filter(|_| are_amounts).map(|own| own.column).collect()
        } else {
            guess_inks(table, &free, measured, inks.is_empty())
        };
        let (more, mut spare): (Vec<Channel>, Vec<Channel>) =
            free.into_iter().partition(|own| guessed.contains(&own.column));
        inks.extend(more);
        spare.truncate(MAX_SPARE_CHANNELS);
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

/// Whether nearly all of a column lies from 0 to a solid, or it runs to one of many bits. A slip is reported later.
fn could_be_amounts(table: &Table, column: usize, solid: Option<f64>) -> bool {
    let values: Vec<f64> = table.numbers(column).collect();
    let highest = values.iter().copied().fold(0.0, f64::max);
    let full = solid.unwrap_or(if FULL_SCALES.contains(&highest) { highest } else { BYTE_MAX }).max(BYTE_MAX);
    let strays = values.iter().filter(|value| !(0.0..=full).contains(*value)).count();
    strays < values.len() && strays <= (values.len() / 10).max(1)
}

/// The columns among the `free` ones that hold the amounts of the inks in the `measured` samples. Each must look
/// like an ink's, and then the samples must bear them out.
fn guess_inks(table: &Table, free: &[Channel], measured: &[usize], are_the_only: bool) -> Vec<usize> {
    let is_an_ink =
        |own: &&Channel| !names_another_quantity(&own.name) && looks_like_an_ink(table, own.column);
    let mut guessed: Vec<usize> = free.iter().filter(is_an_ink).map(|own| own.column).collect();
    let is_a_flag = |column: &usize| table.numbers(*column).all(|value| value == 0.0 || value == 1.0);
    let has_percentages = guessed.iter().any(|&column| table.numbers(column).any(|value| value > 1.0));
    let level =
        |row: &Row| -> f64 { measured.iter().filter_map(|&column| number_in(row.cell(column))).sum() };
    let are_disproved =
        !are_the_only || has_percentages || one_recipe_has_many_colours(table, &guessed, measured);
    guessed.retain(|column| !(are_disproved && is_a_flag(column)));
    // A dose of light or heat fades a print, and only a white makes its ground lighter.
    if let [only] = guessed[..]
        && are_the_only
        && measured.len() >= CONVINCING_BANDS
        && table.rows.iter().all(|row| row.quantity().is_none_or(Quantity::has_a_scale))
        && !fold(table.header.cell(only)).contains("white")
    {
        let amount = |row: &&Row| number_in(row.cell(only));
        let rows = || table.rows.iter().filter(|row| amount(row).is_some());
        let by_amount = |a: &&Row, b: &&Row| amount(a).unwrap_or(0.0).total_cmp(&amount(b).unwrap_or(0.0));
        let fades = rows().min_by(by_amount).map(level) < rows().max_by(by_amount).map(level);
        guessed.retain(|_| !fades);
    }
    guessed
}

/// By its unit, as in "Dose (MJ/m²)", or by its first word.
fn names_another_quantity(heading: &str) -> bool {
    const QUANTITIES: [&str; 14] = [
        "dose",
        "exposure",
        "time",
        "age",
        "hours",
        "days",
        "weeks",
        "temperature",
        "temp",
        "angle",
        "cycles",
        "price",
        "cost",
        "stock",
    ];
    const UNITS: [&str; 8] = ["/m2", "/m²", "/cm", "°", "(h)", "[h]", "(s)", "(min)"];
    let heading = fold(heading);
    heading.split(|c: char| !c.is_alphabetic()).next().is_some_and(|word| QUANTITIES.contains(&word))
        || UNITS.iter().any(|unit| heading.contains(unit))
}

/// In a chart, an ink is left out of several patches, or at least runs from nothing to a solid. The paper has an
/// amount of it too, where a library leaves its cell empty.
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
    let skips_the_paper = |row: &Row| is_blank(row.cell(column)) && row.cells.iter().any(is_substrate_name);
    mostly_in_range
        && !counts_rows
        && (often_left_out || zeros > 0 && has_solid)
        && !table.rows.iter().any(skips_the_paper)
}

/// Whether most rows that repeat an earlier row's `amounts` were measured as something else.
fn one_recipe_has_many_colours(table: &Table, amounts: &[usize], measured: &[usize]) -> bool {
    /// The share of their highest value by which repeats differ at most.
    const REPEATS_AGREE: f64 = 0.2;
    const ROWS_JUDGED: usize = 200;
    let values = |row: &Row| -> Vec<f64> {
        let in_cells = measured.iter().filter_map(|&column| number_in(row.cell(column)));
        in_cells.chain(row.curve.iter().flat_map(|curve| curve.values.iter().copied())).collect()
    };
    let mut first_of: HashMap<Vec<&str>, Vec<f64>> = HashMap::new();
    let (mut repeats, mut unlike) = (0, 0);
    for row in table.rows.iter().take(if amounts.is_empty() { 0 } else { ROWS_JUDGED }) {
        let (recipe, own) = (amounts.iter().map(|&column| row.cell(column)).collect(), values(row));
        let Some(first) = first_of.get(&recipe) else {
            first_of.insert(recipe, own);
            continue;
        };
        let highest = own.iter().chain(first).copied().fold(0.0, f64::max);
        repeats += 1;
        unlike += usize::from(own.iter().zip(first).any(|(a, b)| (a - b).abs() > REPEATS_AGREE * highest));
    }
    2 * unlike > repeats
}
