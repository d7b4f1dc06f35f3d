//! Settles what each row's spectrum is, from its labels, the file's keywords or the user, and takes the units
//! out of the names.

use super::side_columns;
use crate::error::{Error, Result};
use crate::format::read::table::columns::{COLUMNS_TRIED, Column, classify};
use crate::format::read::table::number::is_number;
use crate::format::read::table::rows::{Row, Table};
use crate::format::read::table::units::{Unit, expected_unit_of, split_unit, unit_in_prose, unit_of};
use crate::measurement::Quantity;
use crate::wording::option_name::{ADDITIVE, QUANTITY};
use crate::wording::{Named, excerpt, fold, warn};
use std::collections::HashMap;

/// Gives each row its unit. Returns whether the file or the user stated any.
pub(super) fn settle(table: &mut Table, stem: &str, wanted: Option<Quantity>) -> Result<bool> {
    let columns = classify(&table.header.cells);
    let is_spectral = |column: &Column| matches!(column, Column::Band(_) | Column::PairedValue);
    if !table.has_curves() && !columns.iter().any(is_spectral) {
        return Ok(false);
    }
    let is_label =
        |column: &usize| matches!(columns[*column], Column::Name(_) | Column::Unknown | Column::Unit);
    let labels: Vec<usize> = (0..columns.len().min(COLUMNS_TRIED)).filter(is_label).collect();
    let mut unusable = None;
    for &column in &labels {
        take_units(table, column, columns[column] == Column::Unit, &mut unusable);
    }
    if let Some((unit, text)) = stated_for_all(table) {
        for row in &mut table.rows {
            row.unit =
                Some(row.unit.map_or(unit, |own| if own == Unit::Percent { own.and(unit) } else { own }));
        }
        unusable = unusable.or(unit.is_unusable().then_some(text));
    }
    side_columns::sort_out(table)?;
    if table.rows.iter().any(|row| row.unit.is_none_or(|unit| !unit.is_unusable())) {
        leave_out_unusable(table, &labels);
    } else if wanted.is_none() && !table.rows.is_empty() {
        return Err(refusal(table, &unusable.unwrap_or_default()));
    }
    keep_one_quantity_of_each(table, &labels, wanted);
    let is_held = |quantity| table.rows.iter().any(|row| quantity_of(row) == Some(quantity));
    let is_stated = Quantity::ALL.iter().any(|&quantity| is_held(quantity));
    let overrides = wanted.filter(|&quantity| !is_held(quantity));
    if let Some(quantity) = wanted {
        for row in table.rows.iter_mut().filter(|row| overrides.is_some() || quantity_of(row).is_none()) {
            let in_percent = row.unit.is_some_and(Unit::is_percent) && quantity.has_a_scale();
            row.unit = Some(if in_percent { Unit::PercentOf(quantity) } else { Unit::Of(quantity) });
        }
    }
    let reason = match (overrides, is_stated) {
        (Some(_), _) => "as asked",
        (None, true) => "stated by the file",
        (None, false) => "assumed, since the file does not say",
    };
    table.decisions.push(("quantity", describe(table, reason)));
    name_the_unnamed(table, stem);
    Ok(is_stated || wanted.is_some())
}

fn quantity_of(row: &Row) -> Option<Quantity> {
    row.unit?.quantity()
}

fn describe(table: &Table, reason: &str) -> String {
    let is_held = |quantity: &&Quantity| {
        table.rows.iter().any(|row| quantity_of(row).unwrap_or_default() == **quantity)
    };
    let held: Vec<&Quantity> = Quantity::ALL.iter().filter(is_held).collect();
    let titles: Vec<&str> = held.iter().map(|quantity| quantity.title()).collect();
    let meaning = match held[..] {
        _ if held.iter().any(|quantity| quantity.is_of_a_layer()) => ": that of a layer, not of a print",
        [Quantity::KOverS] => ", turned into reflectance",
        _ => "",
    };
    format!("{} ({reason}){meaning}", titles.join(" and "))
}

fn refusal(table: &Table, unit: &str) -> Error {
    let error = Error::input(format!(
        "its values are in \"{}\", which is no reflectance, transmittance, absorbance or K/S; export one of \
         those. If they are one after all, set {QUANTITY}; if they are of lights, use {ADDITIVE}",
        excerpt(unit)
    ));
    table.rows.first().map_or(error.clone(), |row| error.at_line(row.line))
}

/// Moves the units from a column's cells to their rows. A doubtful one counts only if all cells have one.
fn take_units(table: &mut Table, column: usize, is_of_units: bool, unusable: &mut Option<String>) {
    let is_lone_heading = table.label_columns.is_some() && table.rows.len() == 1;
    let mut labels = table.rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
    let have_all = labels.all(|cell| split_unit(cell).is_some());
    for row in &mut table.rows {
        let cell = row.cell(column);
        let found = if is_of_units || is_lone_heading && cell == "T" {
            expected_unit_of(cell).map(|unit| (String::new(), cell, unit))
        } else if is_number(cell) {
            None
        } else {
            let found = split_unit(cell).filter(|found| have_all || found.is_unmistakable());
            found.map(|found| (found.name.to_owned(), found.unit_text, found.unit))
        };
        let Some((name, text, unit)) = found else { continue };
        if unit.is_unusable() {
            unusable.get_or_insert_with(|| text.to_owned());
        }
        row.unit = Some(row.unit.map_or(unit, |before| before.and(unit)));
        row.set_cell(column, &name);
    }
}

/// By a keyword such as `YUNITS` or `Y Mode`, by a line under that for the wavelengths' unit, or by a title.
fn stated_for_all(table: &Table) -> Option<(Unit, String)> {
    const TOPICS: [&str; 6] = ["UNIT", "MODE", "QUANTITY", "ORDINATE", "TYPE", "Y_AXIS"];
    let by_keyword = table.keywords.iter().find_map(|(key, value)| {
        let is_of_values = TOPICS.iter().any(|topic| key.contains(topic)) && !key.starts_with('X');
        let unit = if key.starts_with('Y') { expected_unit_of(value) } else { unit_of(value) };
        Some((unit.filter(|_| is_of_values)?, value.clone()))
    });
    let under_nm = || {
        let lines = table.titles.windows(2).find(|lines| lines[0].eq_ignore_ascii_case("nm"))?;
        Some((expected_unit_of(&lines[1])?, lines[1].clone()))
    };
    let by_field = || {
        let is_percent = table.header.cells.iter().any(|field| field.eq_ignore_ascii_case("SPECTRAL_PCT"));
        is_percent.then_some((Unit::Percent, String::new()))
    };
    by_keyword
        .or_else(under_nm)
        .or_else(|| Some((unit_in_prose(&table.titles)?, String::new())))
        .or_else(by_field)
}

fn name_of(row: &Row, labels: &[usize]) -> String {
    let words: Vec<&str> =
        labels.iter().map(|&column| row.cell(column)).filter(|cell| !cell.is_empty()).collect();
    words.join(" ")
}

fn leave_out_unusable(table: &mut Table, labels: &[usize]) {
    let is_unusable = |row: &Row| row.unit.is_some_and(Unit::is_unusable);
    let names: Vec<String> = table
        .rows
        .iter()
        .filter(|row| is_unusable(row))
        .map(|row| format!("\"{}\"", name_of(row, labels)))
        .collect();
    if !names.is_empty() {
        table.warnings.push(warn::other_units_left_out(&names));
        table.rows.retain(|row| !is_unusable(row));
    }
}

/// Of a sample that is given in several quantities: the one asked for, or else the nearest to a print's.
fn keep_one_quantity_of_each(table: &mut Table, labels: &[usize], wanted: Option<Quantity>) {
    use Quantity::{Absorbance, KOverS, Reflectance, Transmittance};
    let rank = |row: &Row| {
        let order = [wanted, Some(Reflectance), Some(KOverS), Some(Transmittance), Some(Absorbance)];
        order.iter().position(|&quantity| quantity == Some(quantity_of(row).unwrap_or_default()))
    };
    if table.rows.iter().all(|row| rank(row) == rank(&table.rows[0])) {
        return;
    }
    let mut best: HashMap<String, Option<usize>> = HashMap::new();
    for row in &table.rows {
        let held = best.entry(fold(&name_of(row, labels))).or_insert(rank(row));
        *held = rank(row).min(*held);
    }
    let count = table.rows.len();
    table.rows.retain(|row| best[&fold(&name_of(row, labels))] == rank(row));
    if table.rows.len() < count {
        table
            .decisions
            .push(("other quantities", "the same samples in another quantity are not used".into()));
    }
}

/// The name of a file's one sample, from a keyword or from a line that names the instrument's own file.
fn title(table: &Table) -> Option<String> {
    const FILE_ENDINGS: [&str; 4] = [".sample.", ".probe.", ".txt", ".asc"];
    let by_keyword = ["SAMPLE_NAME", "TITLE", "SAMPLE"].into_iter().find_map(|key| table.keyword(key));
    let by_file = table.titles.iter().find_map(|line| {
        let end = FILE_ENDINGS.iter().find_map(|ending| line.to_ascii_lowercase().find(ending))?;
        line[..end].rsplit(['/', '\\', ':']).next().map(|name| name.trim_start_matches("Data from "))
    });
    by_keyword.filter(|name| !name.is_empty()).or(by_file).map(|name| name.trim().to_owned())
}

/// Spectra whose labels were only units take the file's title or name.
fn name_the_unnamed(table: &mut Table, stem: &str) {
    let Some(labels) = table.label_columns else { return };
    let is_unnamed = |row: &Row| (0..labels).all(|column| row.cell(column).is_empty());
    if !table.rows.iter().all(is_unnamed) {
        return;
    }
    let title = title(table).filter(|title| !title.is_empty());
    table.header.set_cell(0, "Name");
    match &mut table.rows[..] {
        [only] => only.set_cell(0, title.as_deref().unwrap_or(stem)),
        several => {
            for (number, row) in (1..).zip(several).filter(|(_, row)| row.unit.is_some()) {
                row.set_cell(0, &format!("{stem} {number}"));
            }
        }
    }
}
