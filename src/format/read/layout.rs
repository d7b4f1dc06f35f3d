//! Which columns of a table hold the names, the spectra, the colours and the ink amounts.

use super::channels::{Channels, numbers};
use super::columns::{Column, classify};
use super::number::{is_blank, parse_number};
use super::table::{Row, Table};
use crate::error::{Error, Result, ensure};
use crate::measurement::Device;
use crate::option_name::DEVICE_MAX;
use crate::text::{excerpt, fold, some_of, trimmed};
use std::collections::HashSet;
use std::path::Path;

#[derive(Default)]
pub(super) struct Layout {
    pub id: Option<usize>,
    pub name: Option<usize>,
    pub tint: Option<usize>,
    pub origin: Option<usize>,
    /// Wavelength and column.
    pub bands: Vec<(f64, usize)>,
    /// Columns that hold a wavelength, with its value in the next.
    pub pairs: Vec<usize>,
    pub lab: Option<[usize; 3]>,
    pub xyz: Option<[usize; 3]>,
    pub channels: Channels,
    pub device_max: f64,
    pub warnings: Vec<String>,
    pub decisions: Vec<(&'static str, String)>,
}

impl Layout {
    pub fn of(table: &Table, path: &Path, device_max: Option<f64>) -> Result<Self> {
        Self::find(table, path, device_max)
            .map_err(|error| if table.header.line > 0 { error.at_line(table.header.line) } else { error })
    }

    fn find(table: &Table, path: &Path, device_max: Option<f64>) -> Result<Self> {
        let columns = classify(&table.header.cells);
        let find = |meaning: Column| columns.iter().position(|column| *column == meaning);
        let triple =
            |meaning: fn(usize) -> Column| Some([find(meaning(0))?, find(meaning(1))?, find(meaning(2))?]);
        let mut layout = Self {
            id: find(Column::Id),
            name: name_column(table, &columns),
            tint: find(Column::Tint),
            origin: find(Column::Origin),
            bands: bands(table, &columns)?,
            pairs: (1..columns.len())
                .filter(|&c| columns[c - 1..=c] == [Column::PairedWavelength, Column::PairedValue])
                .map(|c| c - 1)
                .collect(),
            lab: triple(Column::Lab),
            xyz: triple(Column::Xyz),
            ..Self::default()
        };
        let has_colours = layout.value_columns().next().is_some();
        let is_free = |column: usize| Some(column) != layout.name && layout.tint.is_none();
        layout.channels = Channels::of(table, &columns, path, is_free, has_colours)?;
        // Names that are mostly numbers, such as a catalogue's, are known by standing first.
        let first_is_free = table.free_form
            && columns.first() == Some(&Column::Unknown)
            && layout.channels.inks.iter().all(|ink| ink.0 > 0);
        if first_is_free && layout.id.is_none() && layout.channels.spare.len() <= 1 {
            layout.name = layout.name.or(Some(0));
        }
        let lab_columns = columns.iter().filter(|column| **column == Column::Lab(0)).count();
        ensure!(
            lab_columns < 2 || !layout.bands.is_empty() || !layout.pairs.is_empty(),
            "there are {lab_columns} sets of Lab columns; delete or rename all but the one that is meant"
        );
        layout.device_max = layout.solid_value(table, device_max)?;
        ensure!(
            layout.value_columns().next().is_some(),
            "no spectra, Lab values or ink amounts among the columns {}",
            some_of(
                &table.header.cells.iter().map(|name| format!("\"{}\"", excerpt(name))).collect::<Vec<_>>()
            )
        );
        layout.describe(table, &columns);
        Ok(layout)
    }

    /// The device value that means 100 %.
    fn solid_value(&mut self, table: &Table, given: Option<f64>) -> Result<f64> {
        ensure!(given.is_none_or(|most| most > 0.0 && most.is_finite()), "{DEVICE_MAX} must be above 0");
        let amounts = self
            .channels
            .inks
            .iter()
            .map(|ink| ink.0)
            .chain(self.tint)
            .flat_map(|column| numbers(table, column));
        let shown_as_percent = given.is_none() && table.is_workbook && amounts.reduce(f64::max) == Some(1.0);
        if shown_as_percent {
            self.decisions
                .push(("amounts", "they run to 1, as a workbook holds cells that show 100 %".into()));
        }
        let is_bytes = self.channels.device == Device::Rgb && !table.is_argyll;
        Ok(given.unwrap_or(if shown_as_percent {
            1.0
        } else if is_bytes {
            255.0
        } else {
            100.0
        }))
    }

    fn value_columns(&self) -> impl Iterator<Item = usize> {
        let colours = self.lab.into_iter().chain(self.xyz).flatten();
        let bands = self.bands.iter().map(|band| band.1).chain(self.pairs.iter().copied());
        bands.chain(colours).chain(self.channels.inks.iter().map(|channel| channel.0))
    }

    /// A footer, a heading or a row of units: text, with no number anywhere among the values.
    pub fn is_note(&self, row: &Row) -> bool {
        !self.value_columns().any(|column| parse_number(row.cell(column)).is_some())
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

    fn describe(&mut self, table: &Table, columns: &[Column]) {
        let paired = self
            .pairs
            .iter()
            .filter_map(|&column| parse_number(table.rows.first()?.cell(column)))
            .map(|nm| nm.0);
        let mut grid: Vec<f64> = self.bands.iter().map(|band| band.0).chain(paired).collect();
        grid.sort_by(f64::total_cmp);
        if let [first, .., last] = grid[..] {
            let step = (last - first) / (grid.len() - 1) as f64;
            if first > 400.0 || last < 700.0 {
                self.warnings.push(format!("the spectra span only {first}–{last} nm; the missing ends repeat the nearest band, which may shift dark colours"));
            }
            let change = if (first, last, step) == (380.0, 730.0, 10.0) {
                ""
            } else {
                ", resampled to 380–730 by 10"
            };
            self.decisions.push((
                "grid",
                format!("{}–{} nm by {}{change}", trimmed(first, 2), trimmed(last, 2), trimmed(step, 2)),
            ));
        }
        if let Some(name) = self.name.map(|column| table.header.cell(column)).filter(|name| !name.is_empty())
        {
            self.decisions.push(("names", format!("from \"{name}\"")));
        }
        let used = |column: usize| {
            Some(column) == self.name || self.channels.inks.iter().any(|channel| channel.0 == column)
        };
        let unused = (0..columns.len())
            .filter(|&c| matches!(columns[c], Column::Unknown | Column::Ignored) && !used(c));
        let unused: Vec<&str> =
            unused.map(|column| table.header.cell(column)).filter(|name| !name.is_empty()).collect();
        if !unused.is_empty() {
            self.decisions.push(("not used", some_of(&unused)));
        }
    }
}

/// Of the columns that could name the rows, the best-named one among those that tell them apart.
fn name_column(table: &Table, columns: &[Column]) -> Option<usize> {
    let head = &table.rows[..table.rows.len().min(500)];
    let is_text = |column: usize| {
        2 * head
            .iter()
            .filter(|row| parse_number(row.cell(column)).is_none() && !is_blank(row.cell(column)))
            .count()
            > head.len()
    };
    let rank = |column: usize| match columns[column] {
        Column::Name(rank) => Some(rank),
        Column::Unknown
            if table.free_form
                && columns[..column].iter().all(|before| !matches!(before, Column::Band(_)))
                && is_text(column) =>
        {
            Some(3)
        }
        _ => None,
    };
    let distinct = |column: usize| {
        head.iter()
            .map(|row| fold(row.cell(column)))
            .filter(|name| !is_blank(name))
            .collect::<HashSet<_>>()
            .len()
    };
    let candidates =
        (0..columns.len().min(200)).filter_map(|column| Some((rank(column)?, distinct(column), column)));
    let best = candidates
        .filter(|&(rank, distinct, _)| distinct > usize::from(rank == 3 && head.len() > 1))
        .min_by_key(|&(rank, distinct, column)| {
            (distinct == 1 && head.len() > 1 && rank > 0, rank, std::cmp::Reverse(distinct), column)
        });
    best.map(|(_, _, column)| column)
}

fn bands(table: &Table, columns: &[Column]) -> Result<Vec<(f64, usize)>> {
    let band = |(column, meaning): (usize, &Column)| {
        if let Column::Band(nm) = meaning { Some((*nm, column)) } else { None }
    };
    let mut bands: Vec<(f64, usize)> = columns.iter().enumerate().filter_map(band).collect();
    let (Some(first), Some(last)) = (bands.first(), bands.last()) else { return Ok(bands) };
    let has_numbers =
        |column: usize| table.rows.iter().take(50).any(|row| parse_number(row.cell(column)).is_some());
    if let Some(stray) =
        (first.1..last.1).find(|&column| columns[column] == Column::Unknown && has_numbers(column))
    {
        let error = Error::input(format!(
            "\"{}\" stands among the wavelengths, but is not one",
            excerpt(table.header.cell(stray))
        ));
        return Err(error.at_line(table.line_of(&table.header, stray)));
    }
    // Argyll rounds the names of its 3.33 nm bands, but states the true grid.
    let stated = ["SPECTRAL_START_NM", "SPECTRAL_END_NM", "SPECTRAL_BANDS"]
        .map(|key| table.keyword(key).and_then(parse_number).map(|v| v.0));
    if let [Some(start), Some(end), Some(count)] = stated {
        let exact = |index: usize| start + (end - start) * index as f64 / (count - 1.0);
        if bands.iter().enumerate().all(|(index, band)| (band.0 - exact(index)).abs() <= 1.0) {
            bands.iter_mut().enumerate().for_each(|(index, band)| band.0 = exact(index));
        }
    }
    bands.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(bands)
}
