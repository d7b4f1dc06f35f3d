//! From a table to measurements: the one place that reads values by what their columns mean.

use super::decode::doubt_about;
use super::header::Context;
use super::layout::Layout;
use super::number::{is_blank, parse_number};
use super::options::ReadOptions;
use super::scale::{self, Divisor};
use super::table::{Row, Table, check_row_count};
use super::tints;
use crate::color::{Conditions, Illuminant, Lab, Spectrum, Viewing, Xyz};
use crate::error::{Error, Result, ensure};
use crate::measurement::{Device, Measurements, Sample};
use crate::option_name::DEVICE_MAX;
use crate::text::{excerpt, some_of, trimmed};
use std::path::Path;

/// What a table holds, with the spectra still on its own scale.
pub(super) struct Interpreted {
    pub measurements: Measurements,
    /// The scale, if the file or the user states it.
    pub divisor: Option<Divisor>,
}

struct Reader<'a> {
    table: &'a Table,
    layout: &'a Layout,
    /// How many spectral values had a percent sign, and the line of the first that had none.
    signed: usize,
    unsigned: Option<usize>,
    /// The samples whose spectra have empty cells at an end.
    shortened: Vec<String>,
}

impl Reader<'_> {
    fn refuse(&self, row: &Row, column: usize, problem: &str) -> Error {
        let (name, heading) = (
            self.layout.name.or(self.layout.id).map_or("", |name| row.cell(name)),
            self.table.header.cell(column),
        );
        let owner = if name.is_empty() { String::new() } else { format!(" of \"{}\"", excerpt(name)) };
        Error::input(format!("the value{owner} under \"{}\" {problem}", excerpt(heading)))
            .at_line(self.table.line_of(row, column))
    }

    fn number(&self, row: &Row, column: usize) -> Result<(f64, bool)> {
        parse_number(row.cell(column)).ok_or_else(|| match row.cell(column) {
            "" => self.refuse(row, column, "is missing"),
            cell => self.refuse(row, column, &format!("is \"{}\", which is not a number", excerpt(cell))),
        })
    }

    /// Wavelengths and values. A spectrum may be shorter than others in the file, but has no holes.
    fn curve(&mut self, row: &Row) -> Result<(Vec<f64>, Vec<f64>)> {
        let (mut wavelengths, mut values) = (Vec::new(), Vec::new());
        let filled = |band: &(f64, usize)| !is_blank(row.cell(band.1));
        let bands = &self.layout.bands;
        let measured = bands
            .iter()
            .position(filled)
            .zip(bands.iter().rposition(filled))
            .map_or(&[][..], |(first, last)| &bands[first..=last]);
        if let Some(&(_, lost)) = bands
            .iter()
            .find(|band| band.1 >= row.cells.len())
            .filter(|_| !measured.is_empty() && self.table.rows_are_padded)
        {
            return Err(self.refuse(row, lost, "is missing: the row is shorter than the header"));
        }
        let paired = self.layout.pairs.iter().map(|&column| Ok((self.number(row, column)?.0, column + 1)));
        let columns: Vec<(f64, usize)> = measured
            .iter()
            .filter(|band| !self.table.grids_differ || filled(band))
            .copied()
            .map(Ok)
            .chain(paired)
            .collect::<Result<_>>()?;
        for (nm, column) in columns {
            let (value, percent) = self.number(row, column)?;
            if percent {
                self.signed += 1;
            } else if value != 0.0 {
                self.unsigned.get_or_insert(self.table.line_of(row, column));
            }
            wavelengths.push(nm);
            values.push(value);
        }
        Ok((wavelengths, values))
    }

    fn triple(&self, row: &Row, columns: Option<[usize; 3]>) -> Result<Option<[f64; 3]>> {
        let Some(columns) =
            columns.filter(|columns| columns.iter().any(|&column| !is_blank(row.cell(column))))
        else {
            return Ok(None);
        };
        let mut values = [0.0; 3];
        for (value, column) in values.iter_mut().zip(columns) {
            *value = self.number(row, column)?.0;
            if value.abs() > 400.0 {
                return Err(self.refuse(row, column, &format!("is {value}, which is no colour")));
            }
        }
        Ok(Some(values))
    }

    fn amount(&self, row: &Row, column: usize, full: f64) -> Result<f64> {
        let (value, percent) = self.number(row, column)?;
        let amount = if percent || full == 100.0 { value } else { value * 100.0 / full };
        // RGB is never mixed, and reference files let it run past white.
        if !(-0.01..=100.01).contains(&amount) && self.layout.channels.device != Device::Rgb {
            let problem = format!(
                "is {value}, outside 0–{full}; if a solid is not {full} in this file, set {DEVICE_MAX}"
            );
            return Err(self.refuse(row, column, &problem));
        }
        Ok(amount.clamp(0.0, 100.0))
    }

    /// The sample, and its stored XYZ, whose scale is not yet known.
    fn sample(&mut self, row: &Row, number: usize) -> Result<(Sample, Option<[f64; 3]>)> {
        let layout = self.layout;
        // A remark may stand beyond the header, but a number there means that the row has slipped.
        if row.cells.iter().skip(self.table.header.width()).any(|cell| parse_number(cell).is_some()) {
            let counts = format!(
                "the row has {} values, but the header names {}",
                row.width(),
                self.table.header.width()
            );
            return Err(Error::input(format!(
                "{counts}; is there a stray delimiter, or a decimal comma among commas?"
            ))
            .at_line(row.line));
        }
        let text =
            |column: Option<usize>| column.map(|column| row.cell(column)).filter(|cell| !cell.is_empty());
        // The id 7 may have become 7.0 or 007.
        let id = text(layout.id).map(|id| {
            parse_number(id)
                .filter(|_| !id.contains(['e', 'E', '%']))
                .map_or(id.into(), |number| number.0.to_string())
        });
        let name = text(layout.name).map(String::from).or(id.clone()).unwrap_or_else(|| number.to_string());
        let (wavelengths, values) = self.curve(row)?;
        let spectrum = (!values.is_empty()).then(|| Spectrum::new(&wavelengths, &values)).transpose();
        let own_line = if values.len() < layout.bands.len() || self.table.header.line == 0 {
            row.line
        } else {
            self.table.header.line
        };
        if (1..layout.bands.len()).contains(&values.len()) && !self.table.grids_differ {
            self.shortened.push(name.clone());
        }
        let sample = Sample {
            amounts: layout
                .channels
                .inks
                .iter()
                .map(|&(column, _)| self.amount(row, column, layout.device_max))
                .collect::<Result<_>>()?,
            spectrum: spectrum.map_err(|error| error.at_line(own_line))?,
            lab: self.triple(row, layout.lab)?.map(Lab),
            id,
            tint: layout
                .tint
                .filter(|&column| !is_blank(row.cell(column)))
                .map(|column| self.amount(row, column, layout.device_max))
                .transpose()?,
            origin: text(layout.origin).and_then(|origin| origin.parse().ok()).unwrap_or_default(),
            spare_amounts: layout
                .channels
                .spare
                .iter()
                .map(|&(column, _)| self.amount(row, column, layout.device_max).ok())
                .collect(),
            line: row.line,
            name,
        };
        Ok((sample, self.triple(row, layout.xyz)?))
    }
}

/// The first spectrum of a table, on its own grid and scale, as an illuminant needs it.
pub(crate) fn first_curve(table: &Table) -> Result<(Vec<f64>, Vec<f64>)> {
    let layout = Layout::of(table, Path::new(""), None)?;
    ensure!(table.rows.len() == 1, "an illuminant file holds one spectrum, not {}", table.rows.len());
    Reader { table, layout: &layout, signed: 0, unsigned: None, shortened: Vec::new() }.curve(&table.rows[0])
}

pub(super) fn interpret(
    table: &Table,
    path: &Path,
    stem: &str,
    options: &ReadOptions,
) -> Result<Interpreted> {
    check_row_count(table.rows.len())?;
    let layout = Layout::of(table, path, options.device_max)?;
    let context = Context::of(table);
    let mut found = Measurements {
        source: path.display().to_string(),
        channels: layout.channels.inks.iter().map(|channel| channel.1.clone()).collect(),
        device: layout.channels.device,
        condition: context.condition,
        stored_illuminant: context.illuminant,
        stored_observer: context.observer,
        spare_channels: layout.channels.spare.iter().map(|spare| spare.1.clone()).collect(),
        decisions: [&table.decisions[..], &layout.decisions].concat(),
        warnings: [&table.warnings[..], &layout.warnings, &context.warnings].concat(),
        samples: Vec::new(),
    };
    let mut reader = Reader { table, layout: &layout, signed: 0, unsigned: None, shortened: Vec::new() };
    let (mut stored_xyz, mut padding, mut notes, mut summaries) = (Vec::new(), 0, Vec::new(), Vec::new());
    for row in &table.rows {
        if table.is_argyll
            && layout.id.is_some_and(|id| row.cell(id) == "0")
            && !layout.channels.inks.is_empty()
        {
            padding += 1;
        } else if table.free_form && table.rows.len() > 1 && layout.is_summary(row) {
            summaries.push(row.cell(layout.name.or(layout.id).unwrap_or(0)));
        } else if layout.is_note(row) {
            notes.push(format!(
                "{} (\"{}\")",
                row.line,
                excerpt(row.cells.iter().find(|cell| !cell.trim().is_empty()).unwrap_or_default())
            ));
        } else {
            let (sample, xyz) = reader.sample(row, found.samples.len() + 1)?;
            found.samples.push(sample);
            stored_xyz.push(xyz);
        }
    }
    ensure!(!found.samples.is_empty(), "the table has a header but no rows of values");
    if let Some(line) = reader.unsigned.filter(|_| reader.signed > 0) {
        return Err(Error::input(
            "some reflectance values have a percent sign and this one has none; write them all alike",
        )
        .at_line(line));
    }
    if !reader.shortened.is_empty() {
        found.warnings.push(format!(
            "empty cells at an end of the spectrum repeat the nearest band: {}",
            some_of(&reader.shortened)
        ));
    }
    if padding > 0 {
        found.decisions.push((
            "padding",
            format!("{padding} rows with id 0 only fill Argyll's strips, and are left out"),
        ));
    }
    if !summaries.is_empty() {
        found.warnings.push(format!("left out as a summary of the other samples: {}", some_of(&summaries)));
    }
    if !notes.is_empty() {
        found.warnings.push(format!("no values, so taken as a note: line {}", some_of(&notes)));
    }
    convert_stored_xyz(&mut found, &stored_xyz)?;
    tints::recognise(&mut found, table, stem, layout.name.is_some());
    warn_of_doubts(&mut found, table, options);
    let norm = table.keyword("SPECTRAL_NORM").and_then(parse_number).map(|norm| norm.0);
    Ok(Interpreted { measurements: found, divisor: scale::stated(options.scale, reader.signed > 0, norm) })
}

/// Stored XYZ, on 0–1 or 0–100, stands in for missing Lab.
fn convert_stored_xyz(found: &mut Measurements, stored: &[Option<[f64; 3]>]) -> Result<()> {
    let Some(brightest) = stored.iter().flatten().map(|xyz| xyz[1]).reduce(f64::max) else { return Ok(()) };
    let illuminant = Illuminant::named(found.stored_illuminant.as_deref().unwrap_or("D50"))?;
    let viewing = Viewing::new(&Conditions {
        illuminant,
        observer: found.stored_observer.unwrap_or_default(),
        ..Conditions::default()
    })?;
    let factor = if brightest <= 1.2 { 100.0 } else { 1.0 };
    for (sample, xyz) in found.samples.iter_mut().zip(stored) {
        sample.lab = sample.lab.or(xyz.map(|xyz| viewing.lab(Xyz(xyz.map(|value| value * factor)))));
    }
    Ok(())
}

fn warn_of_doubts(found: &mut Measurements, table: &Table, options: &ReadOptions) {
    let most = found.samples.iter().flat_map(|sample| sample.amounts.iter().copied()).fold(0.0, f64::max);
    if most > 0.0 && most <= 1.0 && options.device_max.is_none() {
        found.warnings.push(format!(
            "no amount is above {} %; if 1 means a solid, set {DEVICE_MAX} to 1",
            trimmed(most, 2)
        ));
    }
    let names = found.channels.iter().chain(found.samples.iter().map(|sample| &sample.name));
    found.warnings.extend(table.encoding_guessed.then(|| doubt_about(names)).flatten());
}
