//! Spectra that run down the columns of a sheet, as spectrometers write them.

use super::scan_labels::{LabelRow, ValueColumn, keyword, label_rows};
use crate::color::NEEDED_NM;
use crate::error::{Error, Result, ensure};
use crate::format::read::table::columns::{
    CONVINCING_BANDS, WAVELENGTHS_NM, is_known_header, is_wavelength_heading, squeezed, wavelength_in,
};
use crate::format::read::table::number::{is_blank, is_number, number_in, parse_number};
use crate::format::read::table::roles::titles_deviations;
use crate::format::read::table::rows::{Curve, Row, Table};
use crate::format::read::table::units::{UNIT_HEADING, Unit, split_unit, unit_of};
use crate::wording::{excerpt, warn};
use std::ops::Range;

/// How far down, or how far right, the wavelengths may start.
const SEARCHED: usize = 300;
/// Fewer numbers make no run of wavelengths, and so many over the visible range are no coincidence.
const FEWEST_WAVELENGTHS: usize = 3;
/// Of this many wavelengths one may run the wrong way. It is reported later, by name.
const WAVELENGTHS_A_SLIP: usize = 8;
/// A jump back by this many nm starts the next spectrum.
const RESTART_NM: f64 = 250.0;
const NM_A_MICROMETRE: f64 = 1000.0;
const NM_AN_ANGSTROM: f64 = 0.1;

/// Wavelengths down a column.
pub(super) struct Axis {
    column: usize,
    /// The rows of each spectrum, or of each set of spectra side by side.
    blocks: Vec<Range<usize>>,
    nm_a_unit: f64,
    pub span_nm: f64,
    covers_the_visible: bool,
}

fn has_values_beside(row: &Row, column: usize) -> bool {
    row.cells.iter().enumerate().any(|(other, cell)| other != column && is_number(cell))
}

/// The span of wavelengths that run one way.
pub(crate) fn span_nm(wavelengths: &[f64]) -> Option<f64> {
    let rising = wavelengths.windows(2).filter(|pair| pair[1] > pair[0]).count();
    let not_rising = wavelengths.len().saturating_sub(rising + 1);
    let one_way = rising.min(not_rising) <= wavelengths.len() / WAVELENGTHS_A_SLIP;
    let low = wavelengths.iter().copied().fold(f64::MAX, f64::min);
    let high = wavelengths.iter().copied().fold(f64::MIN, f64::max);
    (wavelengths.len() >= FEWEST_WAVELENGTHS && one_way).then_some(high - low)
}

fn covers_the_visible(wavelengths: &[f64]) -> bool {
    wavelengths.len() >= CONVINCING_BANDS
        && wavelengths.iter().any(|&nm| nm <= NEEDED_NM.start)
        && wavelengths.iter().any(|&nm| nm >= NEEDED_NM.end)
        && span_nm(wavelengths).is_some()
}

fn nm_in(cell: &str, nm_a_unit: f64) -> Option<f64> {
    /// Undoes the error of scaling, so that 0.38 µm is 380 nm.
    const STEPS_A_NM: f64 = 1e6;
    if nm_a_unit == 1.0 {
        return wavelength_in(cell);
    }
    Some((number_in(cell)? * nm_a_unit * STEPS_A_NM).round() / STEPS_A_NM)
        .filter(|nm| WAVELENGTHS_NM.contains(nm))
}

/// Rows with a wavelength each, but for single slips.
#[derive(Default)]
struct ScanRows {
    rows: Range<usize>,
    wavelengths: Vec<f64>,
}

fn runs_down(rows: &[Row], column: usize, nm_a_unit: f64) -> Vec<ScanRows> {
    let mut runs: Vec<ScanRows> = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        if runs.is_empty() && index > SEARCHED {
            break;
        }
        let Some(nm) = nm_in(row.cell(column), nm_a_unit).filter(|_| has_values_beside(row, column)) else {
            continue;
        };
        let goes_on = |run: &&mut ScanRows| {
            let restarts = (nm - run.wavelengths[run.wavelengths.len() - 1]).abs() > RESTART_NM
                && (nm - run.wavelengths[0]).abs() < RESTART_NM
                && run.wavelengths.len() >= CONVINCING_BANDS;
            index <= run.rows.end + 1 && !restarts
        };
        match runs.last_mut().filter(goes_on) {
            Some(run) => {
                run.rows.end = index + 1;
                run.wavelengths.push(nm);
            }
            None => runs.push(ScanRows { rows: index..index + 1, wavelengths: vec![nm] }),
        }
    }
    runs
}

/// A scan may run on past all wavelengths, where it is only noise. Those rows would hide its header.
pub(super) fn drop_far_ends(rows: &mut Vec<Row>) {
    /// Sample ids start below this.
    const SHORTEST_NM: f64 = 100.0;
    let number = |row: &Row| number_in(row.cell(0));
    let Some(first) = rows.iter().take(SEARCHED).position(|row| number(row).is_some()) else { return };
    if rows[..first].iter().any(|row| is_known_header(&row.cells)) {
        return;
    }
    let axis: Vec<f64> = rows[first..].iter().map_while(number).collect();
    let is_headed = rows[..first].last().is_some_and(|row| squeezed(row.cell(0)).ends_with("NM"));
    let runs_one_way = axis.is_sorted_by(|a, b| a < b) || axis.is_sorted_by(|a, b| a > b);
    let within = Vec::from_iter(axis.iter().copied().filter(|nm| WAVELENGTHS_NM.contains(nm)));
    if runs_one_way && covers_the_visible(&within) && (is_headed || axis.iter().all(|&nm| nm >= SHORTEST_NM))
    {
        let is_far = |row: &mut Row| number(row).is_some_and(|nm| !WAVELENGTHS_NM.contains(&nm));
        rows.extract_if(first..first + axis.len(), is_far).for_each(drop);
    }
}

impl Axis {
    /// The first column that holds wavelengths. The last one is tried however wide the sheet is.
    pub fn find(rows: &[Row]) -> Option<Self> {
        let widest = rows.iter().take(SEARCHED).map(Row::width).max()?;
        let says_angstroms = |cell: &str| cell.contains('Å') || cell.to_lowercase().contains("angstr");
        let is_in_angstroms = rows.iter().take(SEARCHED).any(|row| says_angstroms(row.cell(0)));
        let in_angstroms = is_in_angstroms.then(|| Self::down(rows, 0, NM_AN_ANGSTROM)).flatten();
        let mut columns = (0..widest.min(SEARCHED)).chain(widest.checked_sub(1));
        in_angstroms
            .or_else(|| Self::down(rows, 0, NM_A_MICROMETRE))
            .or_else(|| columns.find_map(|column| Self::down(rows, column, 1.0)))
    }

    fn down(rows: &[Row], column: usize, nm_a_unit: f64) -> Option<Self> {
        let mut runs = runs_down(rows, column, nm_a_unit);
        let covers = runs.iter().any(|run| covers_the_visible(&run.wavelengths));
        if covers {
            runs.retain(|run| run.wavelengths.len() >= CONVINCING_BANDS);
        } else if runs.len() > 1 || nm_a_unit != 1.0 {
            return None;
        }
        let first = runs.first()?;
        // Sample ids run through the same numbers, but on past them. Amounts run down to 0.
        let above = rows[..first.rows.start].iter().rev().take(2);
        let counts_on = above.filter(|row| is_number(row.cell(column))).count() == 2;
        let is_headed = rows[..first.rows.start].last().is_some_and(|row| {
            is_wavelength_heading(row.cell(column)) || !is_number(row.cell(column)) && row.width() == 1
        });
        if counts_on || nm_a_unit == NM_A_MICROMETRE && first.rows.start > 0 && !is_headed {
            return None;
        }
        let span_nm = span_nm(&first.wavelengths)?;
        let blocks = runs.into_iter().map(|run| run.rows).collect();
        Some(Self { column, blocks, nm_a_unit, span_nm, covers_the_visible: covers })
    }

    pub fn first_row(&self) -> usize {
        self.blocks[0].start
    }

    pub fn is_convincing(&self) -> bool {
        self.covers_the_visible
    }

    /// Makes each spectrum a row of `table`, and returns the number of title rows.
    pub fn turn(&self, table: &mut Table, rows: &[Row]) -> Result<usize> {
        table.decisions.push(("layout", "a spectrum in each column".into()));
        if self.nm_a_unit != 1.0 {
            let unit = if self.nm_a_unit == NM_A_MICROMETRE { "micrometres" } else { "ångströms" };
            table.decisions.push(("wavelengths", format!("in {unit}")));
        }
        let spectra = self.value_columns(rows, &self.blocks[0]);
        let labels = label_rows(&rows[..self.first_row()], &spectra);
        let title_rows = self.first_row() - labels.len();
        ensure!(!spectra.is_empty(), "there are wavelengths, but no column of values beside them");
        let is_named_beside =
            spectra.len() == 1 && self.name_beside(&rows[self.blocks[0].clone()], &spectra).is_some();
        if self.blocks.len() == 1 && !is_named_beside && spectra.iter().all(|own| own.axis == self.column) {
            self.turn_cells(table, rows, &spectra, labels)?;
        } else {
            self.read_curves(table, rows, labels)?;
        }
        Ok(title_rows)
    }

    /// Row numbers, names or remarks may stand beside the spectra, and each may have its own wavelengths.
    fn value_columns(&self, rows: &[Row], block: &Range<usize>) -> Vec<ValueColumn> {
        let bands = &rows[block.clone()];
        let counts_rows = |column: usize| {
            let number = |row: &Row| number_in(row.cell(column));
            bands.windows(2).all(|pair| number(&pair[0]).map(|above| above + 1.0) == number(&pair[1]))
        };
        let is_an_axis = |column: usize| {
            let nm = |row: &Row, column: usize| nm_in(row.cell(column), self.nm_a_unit);
            let mut headings = rows[..block.start].iter().rev().take(2);
            let is_headed = headings.any(|row| is_wavelength_heading(row.cell(column)));
            nm(&bands[0], column).is_some()
                && (is_headed || bands.iter().all(|row| nm(row, column) == nm(row, self.column)))
        };
        let mut axis = self.column;
        let mut spectra = Vec::new();
        for column in (0..bands.iter().map(Row::width).max().unwrap_or(0)).filter(|&own| own != self.column) {
            // Before wavelengths that have values after them, a number that never changes is an id.
            let may_be_an_id = column < axis && (self.blocks.len() > 1 || bands[0].width() > axis + 1);
            let is_name = name_down(bands, column).is_some_and(|name| may_be_an_id || !is_number(name));
            if column > self.column && is_an_axis(column) {
                axis = column;
            } else if !(holds_no_values(bands, column)
                || is_name
                || column < self.column && counts_rows(column))
            {
                spectra.push(ValueColumn { column, axis });
            }
        }
        spectra
    }

    /// With one column of wavelengths, the sheet is turned as it is.
    fn turn_cells(
        &self,
        table: &mut Table,
        rows: &[Row],
        spectra: &[ValueColumn],
        mut labels: Vec<LabelRow>,
    ) -> Result<()> {
        let bands = &rows[self.blocks[0].clone()];
        let label_rows = &rows[self.first_row() - labels.len()..self.first_row()];
        self.check_against_names(table, label_rows.first().unwrap_or(&Row::default()), bands, spectra)?;
        let line = label_rows.first().unwrap_or(&bands[0]).line;
        if labels.is_empty() {
            labels.push(LabelRow {
                line,
                heading: String::new(),
                labels: vec![String::new(); spectra.len()],
            });
        }
        let below = self.rows_below(table, &rows[self.blocks[0].end..]);
        let kept: Vec<&Row> = bands.iter().chain(below).collect();
        table.allowance.spend(kept.len() * spectra.len())?;
        table.column_lines =
            labels.iter().map(|row| row.line).chain(kept.iter().map(|row| row.line)).collect();
        table.label_columns = Some(labels.len());
        table.header = Row::new(line, labels.iter().map(|row| &row.heading).collect());
        for (place, row) in kept.iter().enumerate() {
            let cell = row.cell(self.column);
            match nm_in(cell, self.nm_a_unit).filter(|_| self.nm_a_unit != 1.0 && place < bands.len()) {
                Some(nm) => table.header.cells.push_field(&nm.to_string()),
                None => table.header.cells.push_field(cell),
            }
        }
        for (place, own) in spectra.iter().enumerate() {
            let own_labels = labels.iter().map(|row| row.labels[place].as_str());
            table.rows.push(Row::new(
                line,
                own_labels.chain(kept.iter().map(|row| row.cell(own.column))).collect(),
            ));
        }
        Ok(())
    }

    fn check_against_names(
        &self,
        table: &mut Table,
        top: &Row,
        bands: &[Row],
        spectra: &[ValueColumn],
    ) -> Result<()> {
        // Remarks may stand further right, but a number next to the last column means that a row has slipped.
        let next = spectra.iter().map(|own| own.column).fold(self.column, usize::max) + 1;
        let is_unused = top.cell(next).is_empty() && bands[0].cell(next).is_empty();
        if let Some(long) = bands.iter().find(|row| is_unused && is_number(row.cell(next))) {
            return Err(Error::input("this row has more values than the header has names").at_line(long.line));
        }
        let unfilled: Vec<&str> = (self.column + 1..top.width())
            .filter(|other| spectra.binary_search_by_key(other, |own| own.column).is_err())
            .map(|other| top.cell(other))
            .filter(|name| !name.is_empty())
            .collect();
        if !unfilled.is_empty() {
            table.warnings.push(warn::empty_columns(&unfilled));
        }
        Ok(())
    }

    /// Those with values, such as ink amounts, up to an instrument's log. That may state the unit.
    fn rows_below<'a>(&self, table: &mut Table, below: &'a [Row]) -> Vec<&'a Row> {
        /// So many rows without values are a log.
        const LOG_FROM: usize = 3;
        let is_note = |row: &&Row| !has_values_beside(row, self.column);
        let log = below.windows(LOG_FROM).position(|rows| rows.iter().all(|row| is_note(&row)));
        let (rest, log) = below.split_at(log.unwrap_or(below.len()));
        keep_log(table, log);
        // Ocean's software marks the end of its data.
        for note in rest.iter().filter(is_note).filter(|row| !row.cell(0).starts_with(">>>")) {
            table.warnings.push(warn::line_is_a_note(note.line));
        }
        rest.iter().filter(|row| !is_note(row)).collect()
    }

    /// Spectra that each have their own wavelengths, beside or below each other.
    fn read_curves(&self, table: &mut Table, rows: &[Row], first_labels: Vec<LabelRow>) -> Result<()> {
        /// The rows above a block that tell of it alone.
        const TITLE_AND_HEADER: usize = 2;
        table.header = Row::new(0, ["Name", UNIT_HEADING].into_iter().collect());
        table.label_columns = Some(1);
        let mut end = 0;
        for block in &self.blocks {
            let spectra = self.value_columns(rows, block);
            let above = &rows[end.min(block.start)..block.start];
            if self.blocks.len() > 1 && above.iter().rev().take(TITLE_AND_HEADER).any(titles_deviations) {
                table
                    .decisions
                    .push(("deviations", format!("those from line {} are not used", rows[block.start].line)));
                end = block.end;
                continue;
            }
            let own_labels = label_rows(above, &spectra);
            let labels = if own_labels.is_empty() { &first_labels } else { &own_labels };
            // The first spectrum may be the shortest.
            let goes_on = |row: &&Row| {
                spectra.iter().any(|own| own.axis != self.column && is_number(row.cell(own.axis)))
            };
            end = block.end + rows[block.end..].iter().take_while(goes_on).count();
            let bands = &rows[block.start..end];
            let name_beside = self.name_beside(bands, &spectra);
            for (place, own) in spectra.iter().enumerate() {
                let own_labels = labels.iter().filter_map(|row| row.labels.get(place).map(String::as_str));
                let cells = name_and_unit(own_labels, name_beside.filter(|_| spectra.len() == 1));
                let curve = Some(self.curve(bands, *own)?);
                let has_sign =
                    |row: &Row| parse_number(row.cell(own.column)).is_some_and(|(_, has_sign)| has_sign);
                let unit = bands.iter().any(has_sign).then_some(Unit::Percent);
                table.push(Row { curve, unit, ..Row::new(bands[0].line, cells.iter().collect()) })?;
            }
        }
        keep_log(table, &rows[end..]);
        Ok(())
    }

    /// A lone spectrum's id names nothing.
    fn name_beside<'a>(&self, bands: &'a [Row], spectra: &[ValueColumn]) -> Option<&'a str> {
        let beside = (0..bands[0].width()).filter(|&column| spectra.iter().all(|own| own.column != column));
        let mut names = beside.filter_map(|column| name_down(bands, column));
        names.find(|name| {
            self.blocks.len() > 1 || !is_number(name) && !is_blank(name) && unit_of(name).is_none()
        })
    }

    fn curve(&self, bands: &[Row], spectrum: ValueColumn) -> Result<Curve> {
        let (mut wavelengths, mut values) = (Vec::new(), Vec::new());
        for row in bands {
            let Some(nm) = nm_in(row.cell(spectrum.axis), self.nm_a_unit) else { continue };
            let cell = row.cell(spectrum.column);
            if let Some(value) = number_in(cell) {
                wavelengths.push(nm);
                values.push(value);
            } else if !is_blank(cell) && NEEDED_NM.contains(&nm) {
                let message = format!("the value at {nm} nm is \"{}\", which is not a number", excerpt(cell));
                return Err(Error::input(message).at_line(row.line));
            }
        }
        Ok(Curve { wavelengths: wavelengths.into(), values })
    }
}

/// Whether a column is empty, or holds remarks or settings: mostly text, or a short list with some.
fn holds_no_values(bands: &[Row], column: usize) -> bool {
    let (mut numbers, mut texts) = (0, 0);
    for cell in bands.iter().map(|row| row.cell(column)).filter(|cell| !is_blank(cell)) {
        *if is_number(cell) { &mut numbers } else { &mut texts } += 1;
    }
    let is_short = 2 * (numbers + texts) < bands.len();
    numbers < CONVINCING_BANDS.min(bands.len().div_ceil(2)) || texts > 0 && is_short
}

/// The text that every row has in a column.
fn name_down(bands: &[Row], column: usize) -> Option<&str> {
    let first = bands[0].cell(column);
    (!first.is_empty() && bands.iter().all(|row| row.cell(column) == first)).then_some(first)
}

/// The labels of a spectrum as two cells. A name `beside` it stands in place of those above.
fn name_and_unit<'a>(labels: impl Iterator<Item = &'a str>, beside: Option<&'a str>) -> [String; 2] {
    let (mut names, mut units) = (Vec::new(), Vec::new());
    for label in labels {
        match split_unit(label).filter(|found| found.name.is_empty() || found.is_unmistakable()) {
            Some(found) => {
                names.push(found.name);
                units.push(found.unit_text);
            }
            None => names.push(label),
        }
    }
    [beside.map_or(names, |name| vec![name]), units].map(|words| words.join(" ").trim().to_owned())
}

fn keep_log(table: &mut Table, log: &[Row]) {
    if let Some(first) = log.first() {
        table.decisions.push(("log", format!("the lines from {} on hold no spectra", first.line)));
        table.keywords.extend(log.iter().take(SEARCHED).map(keyword));
    }
}
