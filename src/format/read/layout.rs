//! Which columns of a table hold the names, the spectra, the colours and the ink amounts.

use super::columns::{Column, classify};
use super::header;
use super::number::{is_blank, parse_number};
use super::table::{Row, Table};
use crate::error::{Error, Result, bail, ensure};
use crate::model::{Device, MAX_SET_INKS};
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
    /// Column and name.
    pub channels: Vec<(usize, String)>,
    pub device: Device,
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
        layout.find_channels(table, &columns, path)?;
        ensure!(device_max.is_none_or(|most| most > 0.0 && most.is_finite()), "--device-max must be above 0");
        layout.device_max = device_max.unwrap_or(if layout.device == Device::Rgb && !table.is_argyll {
            255.0
        } else {
            100.0
        });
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

    fn value_columns(&self) -> impl Iterator<Item = usize> {
        let colours = self.lab.into_iter().chain(self.xyz).flatten();
        let bands = self.bands.iter().map(|band| band.1).chain(self.pairs.iter().copied());
        bands.chain(colours).chain(self.channels.iter().map(|channel| channel.0))
    }

    /// A footer, a heading or a row of units: text, with no number anywhere among the values.
    pub fn is_note(&self, row: &Row) -> bool {
        !self.value_columns().any(|column| parse_number(row.cell(column)).is_some())
    }

    fn find_channels(&mut self, table: &Table, columns: &[Column], path: &Path) -> Result<()> {
        let map = if table.is_argyll { header::ink_map(path) } else { Vec::new() };
        let mut numbered = Vec::new();
        for (column, meaning) in columns.iter().enumerate() {
            match meaning {
                Column::Ink(name) => {
                    let mapped =
                        map.iter().find(|(code_name, _)| code_name == name).map_or(name, |(_, ink)| ink);
                    self.channels.push((column, mapped.clone()));
                }
                Column::NumberedInk(number) => numbered.push((*number, column)),
                _ => {}
            }
        }
        numbered.sort_unstable();
        let name =
            |number: usize| header::channel_name(table, number).unwrap_or_else(|| format!("Ink {number}"));
        self.channels
            .extend(numbered.iter().take(MAX_SET_INKS + 1).map(|&(number, column)| (column, name(number))));
        let rgb: Option<Vec<usize>> =
            (0..3).map(|i| columns.iter().position(|column| *column == Column::Rgb(i))).collect();
        if let Some(rgb) = rgb.filter(|_| self.channels.is_empty()) {
            (self.channels, self.device) =
                (rgb.into_iter().zip(["R", "G", "B"].map(String::from)).collect(), Device::Rgb);
        } else if self.channels.is_empty() && table.free_form && self.tint.is_none() {
            (self.channels, self.device) = (self.guess_channels(table, columns), Device::Guessed);
        }
        ensure!(
            self.channels.len() <= MAX_SET_INKS,
            "the channels are past the limit of {MAX_SET_INKS} inks in a set"
        );
        let mut seen = HashSet::new();
        if let Some((_, twice)) = self.channels.iter().find(|(_, name)| !seen.insert(name)) {
            bail!("two columns are for the ink \"{twice}\"");
        }
        Ok(())
    }

    /// Columns of numbers under names of the user's own are inks, if they look like a chart's.
    fn guess_channels(&self, table: &Table, columns: &[Column]) -> Vec<(usize, String)> {
        let has_colours = self.value_columns().next().is_some();
        let rows: Vec<&Row> =
            table.rows.iter().filter(|row| row.width() > 1 || table.header.width() == 1).collect();
        let numbers = |column: usize| {
            rows.iter().filter_map(move |row| parse_number(row.cell(column))).map(|number| number.0)
        };
        let is_amounts = |&column: &usize| {
            let in_range =
                numbers(column).filter(|value| !has_colours || (0.0..=100.0).contains(value)).count();
            // One bad cell must be reported, not make its ink vanish.
            columns[column] == Column::Unknown
                && Some(column) != self.name
                && !table.header.cell(column).is_empty()
                && 10 * in_range > 6 * rows.len()
        };
        let found: Vec<usize> = (0..columns.len()).filter(is_amounts).collect();
        let has_zero = found.iter().any(|&column| numbers(column).any(|value| value == 0.0));
        let named_spectra = self.name.is_some() && !self.bands.is_empty();
        let has_solid = |column: &usize| numbers(*column).any(|value| value == 100.0);
        if has_colours && self.name.is_some() && !has_zero || named_spectra && !found.iter().all(has_solid) {
            return Vec::new();
        }
        let bare = |name: &str| {
            name.trim_end_matches("(%)").trim_end_matches("[%]").trim_end_matches('%').trim().to_owned()
        };
        found.into_iter().map(|column| (column, bare(table.header.cell(column)))).collect()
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
            Some(column) == self.name || self.channels.iter().any(|channel| channel.0 == column)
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
