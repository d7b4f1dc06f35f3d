//! Rows that hold several spectra side by side, such as reflectance and K/S, or SCI and SCE.

use crate::error::Result;
use crate::format::read::table::columns::{CONVINCING_BANDS, wavelength_in};
use crate::format::read::table::limits::{Allowance, check_row_count};
use crate::format::read::table::rows::{Row, Table};
use crate::format::read::table::stated::{CONDITION_HEADING, StatedCondition};
use crate::format::read::table::units::{UNIT_HEADING, expected_unit_of, is_abbreviated, unit_of};
use crate::measurement::Background;

fn is_telling(label: &str) -> bool {
    unit_of(label).is_some()
        || StatedCondition::in_text(label).text().is_some()
        || Background::in_words(label).is_some()
}

/// The wavelength of a heading, and what else it says, as in "K/S 400", "A400" or "400 nm (SCE)".
pub(super) fn labelled_wavelength(heading: &str) -> Option<(f64, &str)> {
    /// A longer heading is a remark.
    const LONGEST: usize = 40;
    if let Some(nm) = wavelength_in(heading) {
        return Some((nm, ""));
    }
    let is_gap = |c: char| " _-()[]".contains(c);
    let label_of = |text| {
        let label = str::trim_matches(text, is_gap);
        (is_telling(label) || expected_unit_of(label).is_some()).then_some(label)
    };
    let cuts = heading.char_indices().skip(1).filter(|_| heading.len() <= LONGEST);
    cuts.map(|(at, _)| heading.split_at(at)).find_map(|(front, back)| {
        let label_first = || Some((wavelength_in(back.trim_start_matches(is_gap))?, label_of(front)?));
        label_first().or_else(|| Some((wavelength_in(front)?, label_of(back)?)))
    })
}

struct SpectrumColumns {
    label: String,
    wavelengths: Vec<f64>,
    columns: Vec<usize>,
}

/// A run ends where its label changes or a wavelength comes again.
fn runs_of(header: &Row) -> Vec<SpectrumColumns> {
    let mut runs: Vec<SpectrumColumns> = Vec::new();
    for (column, heading) in header.cells.iter().enumerate() {
        let Some((nm, label)) = labelled_wavelength(heading.trim()) else { continue };
        match runs.last_mut().filter(|run| run.label == label && run.wavelengths[0] != nm) {
            Some(run) => {
                run.wavelengths.push(nm);
                run.columns.push(column);
            }
            None => runs.push(SpectrumColumns {
                label: label.into(),
                wavelengths: vec![nm],
                columns: vec![column],
            }),
        }
    }
    runs.retain(|run| run.columns.len() >= CONVINCING_BANDS);
    runs
}

/// Gives each labelled spectrum a row of its own. `above` is the row over the header.
pub(crate) fn unstack(table: &mut Table, above: Option<&Row>) -> Result<()> {
    let mut runs = runs_of(&table.header);
    let mut from = 0;
    // As "Density mode" and "Abs". What that says is weighed with the other keywords.
    let is_a_setting =
        runs.len() == 1 && above.is_some_and(|row| !row.cell(0).is_empty() && row.width() == 2);
    for run in &mut runs {
        let end = run.columns[run.columns.len() - 1] + 1;
        if run.label.is_empty() {
            let mut cells = above.into_iter().flat_map(|row| (from..end).map(|column| row.cell(column)));
            run.label = cells
                .find(|cell| is_telling(cell) && !(is_a_setting && is_abbreviated(cell)))
                .unwrap_or_default()
                .into();
        }
        from = end;
    }
    let is_alike = |run: &SpectrumColumns| run.wavelengths == runs[0].wavelengths;
    let are_grounds = runs.len() > 1 && runs.iter().all(|run| Background::in_words(&run.label).is_some());
    let is_unlabelled = |run: &&SpectrumColumns| {
        run.label.is_empty() || !are_grounds && Background::in_words(&run.label).is_some()
    };
    // A first run may be "R400", which says no more than "400".
    let unlabelled = runs.iter().filter(is_unlabelled).count();
    if unlabelled == runs.len() || unlabelled > 1 || !runs.iter().all(is_alike) {
        return Ok(());
    }
    check_row_count(table.rows.len() * runs.len())?;
    let mut is_band = vec![false; table.header.cells.len()];
    runs.iter().flat_map(|run| &run.columns).for_each(|&column| is_band[column] = true);
    let others: Vec<usize> = (0..is_band.len()).filter(|&column| !is_band[column]).collect();
    let headings = if are_grounds { &["Background"][..] } else { &[UNIT_HEADING, CONDITION_HEADING] };
    let of_run = |row: &Row, run: &SpectrumColumns| {
        let labels = headings.iter().map(|_| run.label.as_str());
        let cell = |&column: &usize| row.cell(column);
        // Cells past the header stay, so that a row that has slipped is refused.
        let surplus = (is_band.len()..row.width()).map(|column| row.cell(column));
        let bands = run.columns.iter().map(cell);
        Row::new(row.line, others.iter().map(cell).chain(labels).chain(bands).chain(surplus).collect())
    };
    let (mut rows, mut allowance) = (Vec::new(), Allowance::default());
    for run in &runs {
        table.rows.iter().try_for_each(|row| allowance.push(&mut rows, of_run(row, run)))?;
    }
    table.rows = rows;
    let mut header: csv::StringRecord = others.iter().map(|&column| table.header.cell(column)).collect();
    header.extend(headings);
    header.extend(runs[0].wavelengths.iter().map(f64::to_string));
    table.header.cells = header;
    Ok(())
}
