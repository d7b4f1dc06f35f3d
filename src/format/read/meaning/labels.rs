//! Takes the units out of the rows' labels, and keeps one spectrum of each sample.

use super::evidence::{HIGHEST_ABSORBANCE, statement};
use super::side_columns;
use crate::color::NEEDED_NM;
use crate::error::Result;
use crate::format::read::table::columns::{COLUMNS_TRIED, Column, classify};
use crate::format::read::table::number::is_number;
use crate::format::read::table::rows::{Row, Table};
use crate::format::read::table::units::{Unit, expected_unit_of, split_unit};
use crate::measurement::Quantity;
use crate::wording::{fold, warn};
use std::collections::HashMap;

/// Gives each row the unit that the file states for it. Returns the file's words for one that cannot be used.
pub(super) fn take_units(table: &mut Table, stem: &str, wanted: Option<Quantity>) -> Result<String> {
    let columns = classify(&table.header.cells);
    let is_spectral = |column: &Column| matches!(column, Column::Band(_) | Column::PairedValue);
    if !table.has_curves() && !columns.iter().any(is_spectral) {
        return Ok(String::new());
    }
    let is_label =
        |column: &usize| matches!(columns[*column], Column::Name(_) | Column::Unknown | Column::Unit);
    let labels: Vec<usize> = (0..columns.len().min(COLUMNS_TRIED)).filter(is_label).collect();
    let mut unusable = None;
    for &column in &labels {
        side_columns::mark_constants(table, column);
        take_from_column(table, column, columns[column] == Column::Unit, &mut unusable);
    }
    if let Some((unit, text)) = statement::for_all_rows(table) {
        for row in &mut table.rows {
            let is_open = matches!(row.unit, None | Some(Unit::Percent | Unit::Arbitrary));
            row.unit = if is_open { Some(row.unit.map_or(unit, |own| own.and(unit))) } else { row.unit };
        }
        unusable = unusable.or(unit.is_unusable().then_some(text));
    }
    side_columns::sort_out(table)?;
    leave_out_unusable(table, &labels);
    keep_one_quantity_of_each(table, &labels, wanted);
    name_the_unnamed(table, stem);
    Ok(unusable.unwrap_or_default())
}

/// Moves the units from a column's cells to their rows. A doubtful one counts only if all cells have one.
fn take_from_column(table: &mut Table, column: usize, is_of_units: bool, unusable: &mut Option<String>) {
    let is_of_a_scan = table.label_columns.is_some();
    let is_of_letters = is_of_a_scan && is_one_letter_for_all(table, column);
    let mut labels = table.rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
    let have_all = labels.all(|cell| split_unit(cell).is_some());
    for row in &mut table.rows {
        let cell = row.cell(column);
        let found = if is_of_units || is_of_letters {
            let arbitrary = (is_of_a_scan && !cell.is_empty()).then_some(Unit::Arbitrary);
            expected_unit_of(cell).or(arbitrary).map(|unit| (String::new(), cell, unit))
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

/// Whether every spectrum is headed A, or T, or R. Beside others, such a letter is a name; and so is an A over
/// percentages.
fn is_one_letter_for_all(table: &Table, column: usize) -> bool {
    let Some(first) = table.rows.first().map(|row| row.cell(column)) else { return false };
    let is_in_percent = || {
        let curves = side_columns::curves_of(table);
        let mut points = curves.iter().flat_map(|curve| curve.wavelengths.iter().zip(&curve.values));
        points.any(|(nm, &value)| NEEDED_NM.contains(nm) && value > HIGHEST_ABSORBANCE)
    };
    table.rows.iter().all(|row| row.cell(column) == first)
        && (matches!(first, "T" | "R") || first == "A" && !is_in_percent())
}

fn name_of(row: &Row, labels: &[usize]) -> String {
    let words: Vec<&str> =
        labels.iter().map(|&column| row.cell(column)).filter(|cell| !cell.is_empty()).collect();
    words.join(" ")
}

/// Unless there are no others.
fn leave_out_unusable(table: &mut Table, labels: &[usize]) {
    let has_a_quantity = table.rows.iter().any(|row| row.quantity().is_some());
    let is_unusable = |row: &Row| {
        row.unit.is_some_and(|unit| unit.is_unusable() || has_a_quantity && unit == Unit::Arbitrary)
    };
    let unusable = table.rows.iter().filter(|row| is_unusable(row));
    let names: Vec<String> = unusable.map(|row| format!("\"{}\"", name_of(row, labels))).collect();
    if (1..table.rows.len()).contains(&names.len()) {
        table.warnings.push(warn::other_units_left_out(&names));
        table.rows.retain(|row| !is_unusable(row));
    }
}

/// Of a sample that is given in several quantities: the one asked for, or else the nearest to a print's.
fn keep_one_quantity_of_each(table: &mut Table, labels: &[usize], wanted: Option<Quantity>) {
    use Quantity::{Absorbance, KOverS, Reflectance, Transmittance};
    let rank = |row: &Row| {
        let order = [wanted, Some(Reflectance), Some(KOverS), Some(Transmittance), Some(Absorbance)];
        order.iter().position(|&quantity| quantity == Some(row.quantity().unwrap_or_default()))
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
    by_keyword.filter(|name| !name.is_empty()).or(by_file).map(|name| name.trim().replace('\t', " "))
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
