//! The rows above spectra that stand in columns: their names, their units, and the titles above those.

use crate::format::read::table::columns::{is_name_header, is_wavelength_heading};
use crate::format::read::table::number::is_number;
use crate::format::read::table::roles::is_a_role;
use crate::format::read::table::rows::Row;
use crate::format::read::table::units::{LONGEST_LABEL, split_unit};

/// Above several spectra, this many rows may hold their names and the like.
const MOST_LABEL_ROWS: usize = 6;

/// A column of values, and that of its wavelengths.
#[derive(Clone, Copy)]
pub(super) struct ValueColumn {
    pub column: usize,
    pub axis: usize,
}

/// What one row says of each spectrum.
#[derive(Clone)]
pub(super) struct LabelRow {
    pub line: usize,
    pub heading: String,
    pub labels: Vec<String>,
}

/// A title row as a keyword and its value: two cells, or one such as "Illuminant: D65/10" or "Y Mode   Abs".
pub(crate) fn keyword(row: &Row) -> (String, String) {
    let text = row.cell(0);
    let (name, value) = text.split_once([':', '=']).or(text.split_once("  ")).unwrap_or((text, ""));
    (name.trim().to_uppercase().replace(' ', "_"), format!("{value} {}", row.cell(1)).trim().into())
}

/// Whether a label says what a spectrum is, but not whose.
fn is_nameless(label: &str) -> bool {
    let name = split_unit(label).map_or(label, |found| found.name);
    name.is_empty() || is_a_role(name)
}

/// From the top down: those at the end of `above` that have something to say of most of the spectra.
pub(super) fn label_rows(above: &[Row], spectra: &[ValueColumn]) -> Vec<LabelRow> {
    let Some(first) = spectra.first() else { return Vec::new() };
    let labelled = |row: &Row| spectra.iter().filter(|own| !row.cell(own.column).is_empty()).count();
    let labels_most = |row: &Row| 2 * labelled(row) > spectra.len();
    let as_labels = |row: &Row| LabelRow {
        line: row.line,
        heading: row.cell(first.axis).into(),
        labels: spectra.iter().map(|own| row.cell(own.column).into()).collect(),
    };
    let mut found: Vec<LabelRow> = Vec::new();
    let mut rest = above;
    // The wavelengths' own heading may have a row to itself.
    if let [higher @ .., labels, own] = above
        && labelled(own) == 0
        && is_wavelength_heading(own.cell(first.axis))
        && labels_most(labels)
        && spectra.len() > 1
    {
        found.push(as_labels(own));
        rest = &above[..=higher.len()];
    }
    let has_names =
        |found: &[LabelRow]| found.iter().flat_map(|row| &row.labels).any(|label| !is_nameless(label));
    while let [higher @ .., row] = rest
        && found.len() < MOST_LABEL_ROWS
        && labels_most(row)
    {
        // Above a lone spectrum, a setting and its value look like a label too.
        let heading = row.cell(first.axis);
        let goes_on =
            heading.is_empty() || is_name_header(heading) || split_unit(row.cell(first.column)).is_some();
        let is_a_setting = !goes_on && !is_wavelength_heading(heading) && is_number(row.cell(first.column));
        if spectra.len() == 1 && (is_a_setting || !found.is_empty() && (has_names(&found) || !goes_on)) {
            break;
        }
        found.push(as_labels(row));
        rest = higher;
    }
    if !found.is_empty() && !has_names(&found) {
        found.extend(rest.last().and_then(|row| names_of_groups(row, spectra)));
    }
    found.reverse();
    found
}

/// A row in which each name stands over the first of its columns, which may be that of its wavelengths.
fn names_of_groups(row: &Row, spectra: &[ValueColumn]) -> Option<LabelRow> {
    let first = spectra[0];
    let shares_axis = spectra.len() > 1 && spectra.iter().all(|own| own.axis == first.axis);
    if spectra.len() == 1 && !row.cell(first.column).is_empty() {
        return None;
    }
    let mut labels: Vec<String> = Vec::new();
    let mut before: Option<(usize, &str)> = None;
    for own in spectra {
        let of_group = before.filter(|&(axis, _)| axis == own.axis).map(|(_, name)| name);
        let over_axis = Some(row.cell(own.axis)).filter(|_| !shares_axis);
        let names = [Some(row.cell(own.column)), of_group, over_axis];
        let name = names.into_iter().flatten().find(|name| !name.is_empty())?;
        if name.len() > LONGEST_LABEL || name.contains([':', '=']) && spectra.len() == 1 {
            return None;
        }
        before = Some((own.axis, name));
        // Shimadzu's name for the unprocessed scan.
        labels.push(name.trim_end_matches(" - RawData").into());
    }
    Some(LabelRow {
        line: row.line,
        heading: if shares_axis { row.cell(first.axis) } else { "Name" }.into(),
        labels,
    })
}
