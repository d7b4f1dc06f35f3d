//! What lay under each sample: by a column that says so, or by its name.

use crate::format::read::table::columns::Column;
use crate::format::read::table::rows::Table;
use crate::measurement::{Background, Measurements, names_make_a_pair};
use crate::wording::fold;

/// A column of this heading may hold anything, such as a spectrometer's counts, so its cells must agree.
pub(crate) fn column(table: &Table, columns: &[Column]) -> Option<usize> {
    const HEADINGS: [&str; 3] = ["background", "ground", "over"];
    let names_a_ground = |column: usize| {
        columns[column] == Column::Unknown
            && HEADINGS.contains(&fold(table.header.cell(column)).as_str())
            && table.rows.iter().any(|row| Background::in_words(row.cell(column)).is_some())
    };
    (0..columns.len()).find(|&column| names_a_ground(column))
}

/// Takes the grounds out of names such as "Cyan over black".
pub(super) fn recognise(found: &mut Measurements) {
    let names: Vec<&str> = found.samples.iter().map(|sample| sample.name.as_str()).collect();
    let by_column = found.samples.iter().any(|sample| sample.background.is_some());
    if !by_column && !names_make_a_pair(&names) {
        return;
    }
    for sample in &mut found.samples {
        if let Some((ink, background)) = Background::in_name(&sample.name)
            && *sample.background.get_or_insert(background) == background
        {
            sample.name = ink.into();
        }
    }
    let over_black = found.samples.iter().filter(|sample| sample.is_over_black()).count();
    let by = if by_column { "column" } else { "names" };
    found
        .decisions
        .push(("backgrounds", format!("{over_black} of the samples are over black, by their {by}")));
}
