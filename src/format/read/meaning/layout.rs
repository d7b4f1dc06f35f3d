//! Which columns of a table hold the names, the spectra, the colours and the ink amounts.

use super::backgrounds;
use super::channels::{Channels, FULL_SCALES};
use super::evidence::statement::sign_of_a_display;
use super::srgb::srgb_columns;
use crate::color::{BANDS, FIRST_NM, STEP_NM};
use crate::error::{Error, Result, bail, ensure};
use crate::format::read::options::ReadOptions;
use crate::format::read::table::columns::{
    Band, COLUMNS_TRIED, CONVINCING_BANDS, Column, NameRank, bands_among, classify, is_wavelength_heading,
    red_green_and_blue,
};
use crate::format::read::table::number::{BYTE_MAX, is_blank, is_number, number_in};
use crate::format::read::table::rows::{Row, Table};
use crate::measurement::{Device, Quantity};
use crate::model::MAX_LIBRARY_INKS;
use crate::sorting::Sorting;
use crate::wording::option_name::DEVICE_MAX;
use crate::wording::{Warning, excerpt, fold, some_of, trimmed, warn};
use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

/// Spectra that start later or end sooner get a warning.
const VISIBLE_FROM_NM: f64 = 400.0;
const VISIBLE_TO_NM: f64 = 700.0;
/// Names are judged by so many rows, to keep a long table quick.
const NAME_ROWS_JUDGED: usize = 500;

#[derive(Default)]
pub(super) struct Layout {
    pub id: Option<usize>,
    pub name: Option<usize>,
    pub tint: Option<usize>,
    pub origin: Option<usize>,
    pub background: Option<usize>,
    pub kind: Option<usize>,
    /// Whether rows bring their own spectra.
    has_curves: bool,
    /// By rising wavelength.
    pub bands: Vec<Band>,
    /// Columns that hold a wavelength, with its value in the next.
    pub pairs: Vec<usize>,
    pub lab: Option<[usize; 3]>,
    pub xyz: Option<[usize; 3]>,
    /// Colours as sRGB, in a table that has no others: one column of hex codes, or three of bytes.
    pub srgb: Vec<usize>,
    /// The columns of the lab's own, with their headings.
    pub others: Vec<(Arc<str>, usize)>,
    pub channels: Channels,
    /// The device value that means 100 %.
    pub device_max: f64,
    pub warnings: Vec<Warning>,
    pub decisions: Vec<(&'static str, String)>,
}

impl Layout {
    pub fn of(table: &Table, path: &Path, options: &ReadOptions) -> Result<Self> {
        Self::find(table, path, options)
            .map_err(|error| if table.header.line > 0 { error.at_line(table.header.line) } else { error })
    }

    fn find(table: &Table, path: &Path, options: &ReadOptions) -> Result<Self> {
        let mut columns = classify(&table.header.cells);
        if let Some(column) = backgrounds::column(table, &columns) {
            columns[column] = Column::Background;
        }
        let find = |meaning: Column| columns.iter().position(|column| *column == meaning);
        let triple =
            |meaning: fn(usize) -> Column| Some([find(meaning(0))?, find(meaning(1))?, find(meaning(2))?]);
        let mut layout = Self {
            id: find(Column::Id),
            name: name_column(table, &columns),
            tint: find(Column::Tint),
            origin: find(Column::Origin),
            background: find(Column::Background),
            kind: find(Column::Kind),
            has_curves: table.has_curves(),
            bands: bands(table, &columns)?,
            pairs: pairs(&columns),
            lab: triple(Column::Lab),
            xyz: triple(Column::Xyz),
            ..Self::default()
        };
        // A display's spectra are emission, which a set of lights can use. Its colours need only its XYZ.
        if layout.xyz.is_some()
            && sign_of_a_display(table).is_some()
            && options.quantity != Some(Quantity::Emission)
        {
            layout.bands.clear();
        }
        if !layout.has_curves && layout.value_columns().next().is_none() {
            layout.srgb = srgb_columns(table);
            if layout.srgb.is_empty() && options.expects_colours {
                layout.srgb = red_green_and_blue(&table.header.cells);
                layout.warnings.extend((!layout.srgb.is_empty()).then(warn::taken_as_srgb));
                layout.srgb.iter().for_each(|&column| columns[column] = Column::Ignored);
            }
            layout.name = layout.name.filter(|name| !layout.srgb.contains(name));
        }
        let has_colours = layout.has_curves || layout.value_columns().next().is_some();
        if !has_colours && table.free_form {
            refuse_a_scan(table)?;
        }
        let is_free = |column: usize| {
            Some(column) != layout.name && !layout.srgb.contains(&column) && layout.tint.is_none()
        };
        layout.channels = Channels::of(
            table,
            &columns,
            path,
            is_free,
            &Vec::from_iter(layout.value_columns()),
            options.device_max,
        )?;
        // Names that are mostly numbers, such as a catalogue's, are known by standing first.
        let first_is_free = table.free_form
            && columns.first() == Some(&Column::Unknown)
            && layout.channels.ink_columns().all(|column| column > 0);
        if first_is_free && layout.id.is_none() && layout.channels.spare.len() <= 1 {
            layout.name = layout.name.or(Some(0));
        }
        let lab_columns = columns.iter().filter(|column| **column == Column::Lab(0)).count();
        ensure!(
            lab_columns < 2 || layout.has_spectra(),
            "there are {lab_columns} sets of Lab columns; delete or rename all but the one that is meant"
        );
        layout.device_max = layout.solid_value(table, options.device_max)?;
        if !layout.has_curves && layout.value_columns().next().is_none() {
            let headings: Vec<String> =
                table.header.cells.iter().map(|name| format!("\"{}\"", excerpt(name))).collect();
            bail!("no spectra, Lab values or ink amounts among the columns {}", some_of(&headings));
        }
        layout.others = layout.other_columns(table, &columns);
        layout.describe_grid(table);
        layout.describe_columns(table, &columns);
        Ok(layout)
    }

    /// The device value that means 100 %.
    fn solid_value(&mut self, table: &Table, given: Option<f64>) -> Result<f64> {
        ensure!(given.is_none_or(|most| most > 0.0 && most.is_finite()), "{DEVICE_MAX} must be above 0");
        if let Some(given) = given {
            return Ok(given);
        }
        let amounts = self.channels.ink_columns().chain(self.tint).flat_map(|column| table.numbers(column));
        if table.is_workbook && amounts.reduce(f64::max) == Some(1.0) {
            self.decisions
                .push(("amounts", "they run to 1, as a workbook holds cells that show 100 %".into()));
            return Ok(1.0);
        }
        let is_bytes = self.channels.device == Device::Rgb && !table.is_argyll;
        Ok(if is_bytes { BYTE_MAX } else { 100.0 })
    }

    /// Another device value for a solid, if the amounts that are too high point to one and are no slips.
    pub fn likelier_solid(&self, table: &Table) -> Option<f64> {
        let columns = self.channels.ink_columns().chain(self.tint);
        let amounts: Vec<f64> = columns.flat_map(|column| table.numbers(column)).collect();
        let highest = amounts.iter().copied().fold(0.0, f64::max);
        let too_high = amounts.iter().filter(|&&amount| amount > self.device_max).count();
        let usual = [100.0].into_iter().chain(FULL_SCALES).find(|&full| full >= highest)?;
        (amounts.iter().all(|&amount| amount >= 0.0) && (too_high > 1 || highest == usual)).then_some(usual)
    }

    pub fn has_spectra(&self) -> bool {
        self.has_curves || !self.bands.is_empty() || !self.pairs.is_empty()
    }

    fn value_columns(&self) -> impl Iterator<Item = usize> {
        let colours = self.lab.into_iter().chain(self.xyz).flatten();
        let bands = self.bands.iter().map(|band| band.column).chain(self.pairs.iter().copied());
        bands.chain(colours).chain(self.srgb.iter().copied()).chain(self.channels.ink_columns())
    }

    /// A footer, a heading or a row of units: text, with no number anywhere among the values.
    pub fn is_note(&self, row: &Row) -> bool {
        let has_a_code = matches!(self.srgb[..], [column] if !is_blank(row.cell(column)));
        row.curve.is_none() && !has_a_code && !self.value_columns().any(|column| is_number(row.cell(column)))
    }

    /// A row that a spreadsheet computed from the others.
    pub fn is_summary(&self, row: &Row) -> bool {
        const WORDS: [&str; 14] = [
            "average",
            "avg",
            "mean",
            "median",
            "sd",
            "stdev",
            "stddev",
            "std dev",
            "std",
            "sum",
            "total",
            "min",
            "max",
            "mittelwert",
        ];
        self.name.or(self.id).is_some_and(|column| {
            WORDS.iter().any(|word| row.cell(column).trim_end_matches([':', '.']).eq_ignore_ascii_case(word))
        })
    }

    /// A chart's many rows have no use for them. Inks that were only guessed are among them, in case they are none.
    fn other_columns(&self, table: &Table, columns: &[Column]) -> Vec<(Arc<str>, usize)> {
        const MOST_ROWS: usize = 4 * MAX_LIBRARY_INKS;
        let is_other = |&column: &usize| {
            matches!(columns[column], Column::Unknown | Column::Ignored | Column::Name(_))
                && Some(column) != self.name
        };
        let others =
            (0..columns.len()).filter(is_other).map(|column| (table.header.cell(column).trim(), column));
        let mut seen = HashSet::new();
        let named = others.filter(|(heading, _)| !heading.is_empty() && seen.insert(fold(heading)));
        named
            .take(if table.rows.len() <= MOST_ROWS { COLUMNS_TRIED } else { 0 })
            .map(|(heading, column)| (heading.into(), column))
            .collect()
    }

    fn describe_grid(&mut self, table: &Table) {
        let paired = self.pairs.iter().filter_map(|&column| number_in(table.rows.first()?.cell(column)));
        let mut grid: Vec<f64> = self.bands.iter().map(|band| band.nm).chain(paired).collect();
        if let Some(curve) = table.rows.iter().find_map(|row| row.curve.as_ref()) {
            grid = curve.wavelengths.to_vec();
        }
        grid.sort_by_number(|&value| value);
        let [first, .., last] = grid[..] else { return };
        if first > VISIBLE_FROM_NM || last < VISIBLE_TO_NM {
            self.warnings.push(warn::short_spectra(first, last));
        }
        let step = (last - first) / (grid.len() - 1) as f64;
        let own_last = FIRST_NM + STEP_NM * (BANDS - 1) as f64;
        let is_own_grid = first == FIRST_NM && last == own_last && step == STEP_NM;
        let change = if is_own_grid { "" } else { ", resampled to 380–730 by 10" };
        let [first, last, step] = [first, last, step].map(|nm| trimmed(nm, 2));
        self.decisions.push(("grid", format!("{first}–{last} nm by {step}{change}")));
    }

    fn describe_columns(&mut self, table: &Table, columns: &[Column]) {
        let heading = |column: usize| Some(table.header.cell(column)).filter(|heading| !heading.is_empty());
        if let Some(name) = self.name.and_then(heading) {
            self.decisions.push(("names", format!("from \"{name}\"")));
        }
        let is_used = |column: usize| {
            Some(column) == self.name
                || self.srgb.contains(&column)
                || self.channels.ink_columns().any(|ink| ink == column)
        };
        let unused: Vec<&str> = (0..columns.len())
            .filter(|&column| {
                matches!(columns[column], Column::Unknown | Column::Ignored) && !is_used(column)
            })
            .filter_map(heading)
            .collect();
        if !self.srgb.is_empty() {
            self.decisions.push(("sRGB", "its colours are adapted by Bradford to D50".into()));
        }
        if !unused.is_empty() {
            self.decisions.push(("not used", some_of(&unused)));
        }
    }
}

/// A scan whose first column could not be read as wavelengths must not pass for a list of ink amounts.
fn refuse_a_scan(table: &Table) -> Result<()> {
    const OTHER_AXES: [&str; 6] = ["wavenumber", "cm-1", "1/cm", "(ev)", "[ev]", "frequency"];
    let is_of_an_axis = |heading: &&str| {
        is_wavelength_heading(heading) || OTHER_AXES.iter().any(|word| heading.to_lowercase().contains(word))
    };
    let first: Vec<f64> = table.numbers(0).collect();
    let is_id = classify(&table.header.cells).first() != Some(&Column::Unknown);
    let runs_one_way = first.is_sorted_by(|a, b| a < b) || first.is_sorted_by(|a, b| a > b);
    let counts_rows = first.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    let looks_like_one = first.len() >= CONVINCING_BANDS
        && runs_one_way
        && !is_id
        && !counts_rows
        && first.iter().any(|&value| value > BYTE_MAX);
    match table.header.cells.iter().find(is_of_an_axis).or(looks_like_one.then(|| table.header.cell(0))) {
        Some(heading) => bail!(
            "the column \"{}\" looks like the axis of a scan, but has no wavelengths from 420 to 680 nm in \
             order; export the scan by wavelength, in nm or µm",
            excerpt(heading)
        ),
        None => Ok(()),
    }
}

/// A column that could name the rows. The least is the best, so the fields are in their order of weight.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct NameCandidate {
    /// It gives all rows one name, and its heading does not plainly say that it holds names.
    is_useless: bool,
    rank: NameRank,
    distinct_names: Reverse<usize>,
    column: usize,
}

/// Of the columns that could name the rows, the best-named one among those that tell them apart.
fn name_column(table: &Table, columns: &[Column]) -> Option<usize> {
    let head = &table.rows[..table.rows.len().min(NAME_ROWS_JUDGED)];
    let follows_a_band =
        |column: usize| columns[..column].iter().any(|before| matches!(before, Column::Band(_)));
    let mut candidates = Vec::new();
    for (column, meaning) in columns.iter().enumerate().take(COLUMNS_TRIED) {
        let rank = match *meaning {
            Column::Name(rank) => rank,
            Column::Unknown if table.free_form && !follows_a_band(column) && is_mostly_text(head, column) => {
                NameRank::Guessed
            }
            _ => continue,
        };
        let names: HashSet<String> =
            head.iter().map(|row| fold(row.cell(column))).filter(|name| !is_blank(name)).collect();
        let all_alike = names.len() == 1 && head.len() > 1;
        if names.is_empty() || all_alike && rank == NameRank::Guessed {
            continue;
        }
        let is_useless = all_alike && rank != NameRank::Plain;
        candidates.push(NameCandidate { is_useless, rank, distinct_names: Reverse(names.len()), column });
    }
    candidates.iter().min().map(|best| best.column)
}

fn is_mostly_text(rows: &[Row], column: usize) -> bool {
    let texts = rows.iter().map(|row| row.cell(column)).filter(|cell| !is_number(cell) && !is_blank(cell));
    2 * texts.count() > rows.len()
}

fn pairs(columns: &[Column]) -> Vec<usize> {
    (0..columns.len())
        .filter(|&column| columns[column..].starts_with(&[Column::PairedWavelength, Column::PairedValue]))
        .collect()
}

fn bands(table: &Table, columns: &[Column]) -> Result<Vec<Band>> {
    /// Enough rows to tell a column of numbers.
    const ROWS_JUDGED: usize = 50;
    let mut bands = bands_among(columns);
    let (Some(first), Some(last)) = (bands.first(), bands.last()) else { return Ok(bands) };
    let is_stray = |&column: &usize| {
        columns[column] == Column::Unknown
            && table.rows.iter().take(ROWS_JUDGED).any(|row| is_number(row.cell(column)))
    };
    if let Some(stray) = (first.column..last.column).find(is_stray) {
        let heading = excerpt(table.header.cell(stray));
        let error = Error::input(format!("\"{heading}\" stands among the wavelengths, but is not one"));
        return Err(error.at_line(table.line_of(&table.header, stray)));
    }
    snap_to_stated_grid(&mut bands, table);
    bands.sort_by_number(|band| band.nm);
    Ok(bands)
}

/// Argyll rounds the names of its 3.33 nm bands, but states the true grid.
fn snap_to_stated_grid(bands: &mut [Band], table: &Table) {
    const ROUNDING_NM: f64 = 1.0;
    let stated =
        ["SPECTRAL_START_NM", "SPECTRAL_END_NM", "SPECTRAL_BANDS"].map(|key| table.keyword_number(key));
    let [Some(start), Some(end), Some(count)] = stated else { return };
    let exact = |index: usize| start + (end - start) * index as f64 / (count - 1.0);
    if bands.iter().enumerate().all(|(index, band)| (band.nm - exact(index)).abs() <= ROUNDING_NM) {
        for (index, band) in bands.iter_mut().enumerate() {
            band.nm = exact(index);
        }
    }
}
