//! What a spectrometer writes beside its result: dark and reference counts, a deviation beside a mean, or the
//! constants of a reflectance.

use crate::color::NEEDED_NM;
use crate::error::{Error, Result};
use crate::format::read::table::columns::{bands_among, classify};
use crate::format::read::table::number::number_in;
use crate::format::read::table::roles::{Role, role_of};
use crate::format::read::table::rows::{Curve, Row, Table};
use crate::format::read::table::units::{Unit, unit_of};
use crate::measurement::Quantity;
use crate::sorting::median;
use crate::wording::excerpt;

/// No percentage is typically this high.
const LEAST_COUNTS: f64 = 300.0;

/// A row's role, and the column of the label that gives it.
fn role_in(row: &Row, labels: usize) -> Option<(Role, usize)> {
    (0..labels).find_map(|column| Some((role_of(row.cell(column))?.0, column)))
}

/// The rows as numbers. A cell that holds none counts as 0.
pub(super) fn curves_of(table: &Table) -> Vec<Curve> {
    let bands = bands_among(&classify(&table.header.cells));
    let wavelengths: std::sync::Arc<[f64]> = bands.iter().map(|band| band.nm).collect();
    let of_cells = |row: &Row| Curve {
        wavelengths: wavelengths.clone(),
        values: bands.iter().map(|band| number_in(row.cell(band.column)).unwrap_or(0.0)).collect(),
    };
    table.rows.iter().map(|row| row.curve.clone().unwrap_or_else(|| of_cells(row))).collect()
}

fn typical(curve: &Curve) -> f64 {
    median(curve.values.clone()).unwrap_or(0.0)
}

/// Fails on a cell that [`curves_of`] would take as 0, where that bears on a colour.
fn check_counts(table: &Table) -> Result<()> {
    let bands = bands_among(&classify(&table.header.cells));
    for row in table.rows.iter().filter(|row| row.curve.is_none()) {
        for band in bands.iter().filter(|band| NEEDED_NM.contains(&band.nm)) {
            let cell = row.cell(band.column);
            if number_in(cell).is_none() {
                let message =
                    format!("the count at {} nm is \"{}\", which is not a number", band.nm, excerpt(cell));
                return Err(Error::input(message).at_line(table.line_of(row, band.column)));
            }
        }
    }
    Ok(())
}

/// Where spectra are labelled only R, K and S, perhaps after a name, the last two are Kubelka and Munk's constants.
pub(super) fn mark_constants(table: &mut Table, column: usize) {
    let split = |row: &Row| {
        let label = row.cell(column);
        let (name, letter) = label.rsplit_once([' ', '_']).unwrap_or(("", label));
        let unit = match letter {
            "R" => Unit::Of(Quantity::Reflectance),
            "K/S" => Unit::Of(Quantity::KOverS),
            "K" | "S" => Unit::Foreign,
            _ => unit_of(letter)?,
        };
        Some((name.to_owned(), letter.to_owned(), unit))
    };
    let Some(labels) = table.rows.iter().map(split).collect::<Option<Vec<_>>>() else { return };
    let has = |letter: &str| labels.iter().any(|own| own.1 == letter);
    if !(has("K") && has("S") && labels.iter().any(|own| own.2 != Unit::Foreign)) {
        return;
    }
    for (row, (name, _, unit)) in table.rows.iter_mut().zip(labels) {
        row.unit = Some(unit);
        row.set_cell(column, &name);
    }
    table.rows.retain(|row| row.unit != Some(Unit::Foreign));
    table.decisions.push(("constants", "the K and S beside the reflectance are not used".into()));
}

pub(super) fn sort_out(table: &mut Table) -> Result<()> {
    let Some(labels) = table.label_columns else { return Ok(()) };
    // Ocean's Jaz heads its dark, reference, sample and processed columns by their initials.
    if table.rows.iter().map(|row| row.cell(0)).eq(["D", "R", "S", "P"]) {
        table.rows.drain(..3);
        table.rows[0].set_cell(0, "");
        return Ok(());
    }
    let roles: Vec<Option<Role>> = table.rows.iter().map(|row| Some(role_in(row, labels)?.0)).collect();
    let place_of = |role: Role| roles.iter().position(|&own| own == Some(role));
    if let (Some(dark), Some(reference)) = (place_of(Role::Dark), place_of(Role::Reference)) {
        without_counts(table, labels, [dark, reference])?;
    } else if place_of(Role::Deviation).is_some() {
        without_deviations(table, labels, &roles);
    }
    Ok(())
}

/// Keeps the results. If the file has none, they are (sample − dark) / (reference − dark).
fn without_counts(table: &mut Table, labels: usize, [dark, reference]: [usize; 2]) -> Result<()> {
    let curves = curves_of(table);
    let is_counts =
        |place: usize| table.rows[place].unit == Some(Unit::Counts) || typical(&curves[place]) > LEAST_COUNTS;
    let others: Vec<usize> = (0..curves.len()).filter(|place| ![dark, reference].contains(place)).collect();
    let results: Vec<usize> = others.iter().copied().filter(|&place| !is_counts(place)).collect();
    let are_alike = curves.iter().all(|curve| curve.wavelengths == curves[0].wavelengths);
    if !is_counts(reference) || results.is_empty() && !are_alike {
        return Ok(());
    }
    if results.is_empty() {
        check_counts(table)?;
    }
    let ratio = |place: usize| {
        let percent = |band: usize| {
            let [sample, reference] =
                [place, reference].map(|own| curves[own].values[band] - curves[dark].values[band]);
            if reference > 0.0 { 100.0 * sample / reference } else { 0.0 }
        };
        let values = (0..curves[place].values.len()).map(percent).collect();
        let row = &table.rows[place];
        let quantity = row.quantity().filter(|quantity| quantity.has_a_scale());
        Row {
            curve: Some(Curve { values, wavelengths: curves[place].wavelengths.clone() }),
            unit: Some(quantity.map_or(Unit::Percent, Unit::PercentOf)),
            ..row.clone()
        }
    };
    let (rows, decision): (Vec<Row>, &str) = if results.is_empty() {
        (others.into_iter().map(ratio).collect(), "the result is (sample − dark) / (reference − dark)")
    } else {
        (
            results.into_iter().map(|place| table.rows[place].clone()).collect(),
            "those beside the result are not used",
        )
    };
    table.rows = rows;
    table.decisions.push(("counts", decision.into()));
    for row in &mut table.rows {
        if let Some((Role::Signal, column)) = role_in(row, labels) {
            row.set_cell(column, "");
        }
    }
    Ok(())
}

/// Drops every second row if it is the deviation of the one before. "Red STD" may be a standard, but is then
/// about as large.
fn without_deviations(table: &mut Table, labels: usize, roles: &[Option<Role>]) {
    const SMALL_SHARE: f64 = 0.5;
    let curves = curves_of(table);
    let is_pair = |(roles, curves): (&[Option<Role>], &[Curve])| {
        roles.get(1) == Some(&Some(Role::Deviation))
            && (roles[0] == Some(Role::Mean) || typical(&curves[1]) < SMALL_SHARE * typical(&curves[0]))
    };
    if !roles.chunks(2).zip(curves.chunks(2)).all(is_pair) {
        return;
    }
    table.rows = std::mem::take(&mut table.rows).into_iter().step_by(2).collect();
    table.decisions.push(("deviations", "those beside the means are not used".into()));
    for row in &mut table.rows {
        if let Some((Role::Mean, column)) = role_in(row, labels) {
            let name = role_of(row.cell(column)).map_or("", |(_, name)| name).to_owned();
            row.set_cell(column, &name);
        }
    }
}
