//! From a table to measurements: which rows are samples, and what the reader has to say about them.

use super::channel_names::stale_names;
use super::layout::Layout;
use super::row_reader::RowReader;
use super::scale::{self, Divisor};
use super::{backgrounds, conditions, labels, tints};
use crate::color::{Conditions, Illuminant, NEEDED_NM, Viewing, Xyz};
use crate::error::{Error, Result, ensure};
use crate::format::read::options::ReadOptions;
use crate::format::read::parsers::decode::doubt_about;
use crate::format::read::table::header::{Context, stated_condition};
use crate::format::read::table::limits::check_row_count;
use crate::format::read::table::rows::{Curve, Row, Table};
use crate::format::read::table::stated::StatedCondition;
use crate::measurement::{Measurements, Sample};
use crate::wording::{excerpt, warn};
use std::path::Path;

/// What a table holds, with the spectra still on its own scale.
pub(crate) struct Interpreted {
    pub measurements: Measurements,
    /// The scale, if the file or the user states it.
    pub divisor: Option<Divisor>,
    pub states_quantity: bool,
    pub condition: StatedCondition,
}

/// The first spectrum of a table, on its own grid and scale, as an illuminant needs it.
pub(crate) fn first_curve(table: &Table) -> Result<Curve> {
    let layout = Layout::of(table, Path::new(""), None)?;
    ensure!(table.rows.len() == 1, "an illuminant file holds one spectrum, not {}", table.rows.len());
    RowReader::new(table, &layout).curve(&table.rows[0])
}

pub(crate) fn interpret(
    mut table: Table,
    path: &Path,
    stem: &str,
    options: &ReadOptions,
) -> Result<Interpreted> {
    check_row_count(table.rows.len())?;
    let states_quantity = labels::settle(&mut table, stem, options.quantity)?;
    let condition = conditions::choose(&mut table, options.condition).or(stated_condition(&table));
    leave_out_short_curves(&mut table);
    let table = &table;
    let layout = Layout::of(table, path, options.device_max)?;
    let context = Context::of(table);
    let mut found = Measurements {
        source: path.display().to_string(),
        channels: layout.channels.inks.iter().map(|channel| channel.name.clone()).collect(),
        device: layout.channels.device,
        condition: condition.text(),
        stored_illuminant: context.illuminant.clone(),
        stored_observer: context.observer,
        spare_channels: layout.channels.spare.iter().map(|spare| spare.name.clone()).collect(),
        decisions: [&table.decisions[..], &layout.decisions].concat(),
        ..Measurements::default()
    };
    found.warn([&table.warnings[..], &layout.warnings, &context.warnings].concat());
    let mut reader = RowReader::new(table, &layout);
    let rows = SortedRows::of(table, &layout);
    let mut stored_xyz = Vec::new();
    for (number, row) in (1..).zip(&rows.samples) {
        found.samples.push(reader.sample(row, number)?);
        stored_xyz.push(reader.stored_xyz(row)?);
    }
    ensure!(!found.samples.is_empty(), "the table has a header but no rows of values");
    if reader.saw_percent_sign
        && let Some(line) = reader.first_without_sign
    {
        let message =
            "some reflectance values have a percent sign and this one has none; write them all alike";
        return Err(Error::input(message).at_line(line));
    }
    if !reader.shortened.is_empty() {
        found.warn([warn::ends_filled(&reader.shortened)]);
    }
    if reader.smoothed_any {
        found.decisions.push(("noise", "a noisy scan is taken by its median in each band of 10 nm".into()));
    }
    rows.tell_what_is_left_out(&mut found);
    convert_stored_xyz(&mut found, &stored_xyz, table.is_argyll, context.white)?;
    backgrounds::recognise(&mut found);
    tints::recognise(&mut found, table, stem, layout.name.is_some());
    warn_of_doubts(&mut found, table, options);
    found.warn(stale_names(table, &found));
    let divisor =
        scale::stated(options.scale, reader.saw_percent_sign, table.keyword_number("SPECTRAL_NORM"));
    let says_percent = rows.samples.iter().any(|row| row.unit.is_some_and(|unit| unit.is_percent()));
    let divisor = divisor.or_else(|| says_percent.then(|| scale::labelled_as_percent(&mut found)).flatten());
    Ok(Interpreted { measurements: found, divisor, states_quantity, condition })
}

/// A day's scans may include some of another range. They are named, unless there are no others.
fn leave_out_short_curves(table: &mut Table) {
    let is_short = |row: &Row| {
        row.curve.as_ref().is_some_and(|curve| {
            let reaches = |is_beyond: fn(&f64) -> bool| curve.wavelengths.iter().any(is_beyond);
            !(reaches(|&nm| nm <= NEEDED_NM.start) && reaches(|&nm| nm >= NEEDED_NM.end))
        })
    };
    let short: Vec<String> =
        table.rows.iter().filter(|row| is_short(row)).map(|row| row.cell(0).into()).collect();
    if table.label_columns.is_some() && (1..table.rows.len()).contains(&short.len()) {
        table.warnings.push(warn::short_spectra_left_out(&short, NEEDED_NM.start, NEEDED_NM.end));
        table.rows.retain(|row| !is_short(row));
    }
}

/// A table's rows, by what they are.
#[derive(Default)]
struct SortedRows<'a> {
    samples: Vec<&'a Row>,
    /// How many only fill Argyll's strips.
    padding: usize,
    /// The names of those that a spreadsheet computed.
    summaries: Vec<&'a str>,
    /// The line and first words of those with no values.
    notes: Vec<String>,
}

impl<'a> SortedRows<'a> {
    fn of(table: &'a Table, layout: &Layout) -> Self {
        let is_argyll_chart = table.is_argyll && !layout.channels.inks.is_empty();
        let mut rows = Self::default();
        for row in &table.rows {
            if is_argyll_chart && layout.id.is_some_and(|id| row.cell(id) == "0") {
                rows.padding += 1;
            } else if table.free_form && table.rows.len() > 1 && layout.is_summary(row) {
                rows.summaries.push(row.cell(layout.name.or(layout.id).unwrap_or(0)));
            } else if layout.is_note(row) {
                let text = row.cells.iter().find(|cell| !cell.trim().is_empty()).unwrap_or_default();
                rows.notes.push(format!("{} (\"{}\")", row.line, excerpt(text)));
            } else {
                rows.samples.push(row);
            }
        }
        rows
    }

    fn tell_what_is_left_out(&self, found: &mut Measurements) {
        let Self { padding, summaries, notes, .. } = self;
        if *padding > 0 {
            let decision = format!("{padding} rows with id 0 only fill Argyll's strips, and are left out");
            found.decisions.push(("padding", decision));
        }
        if !summaries.is_empty() {
            found.warn([warn::summaries_left_out(summaries)]);
        }
        if !notes.is_empty() {
            found.warn([warn::rows_are_notes(notes)]);
        }
    }
}

/// Stored XYZ, on 0–1 or 0–100, stands in for missing Lab. With a `white` of its own it replaces Argyll's
/// Lab, which is relative to D50 whatever the light.
fn convert_stored_xyz(
    found: &mut Measurements,
    stored: &[Option<[f64; 3]>],
    runs_to_100: bool,
    white: Option<Xyz>,
) -> Result<()> {
    /// On 0–1, not even a brightened paper has a higher Y.
    const HIGHEST_FRACTION_Y: f64 = 1.2;
    let Some(brightest) = stored.iter().flatten().map(|xyz| xyz[1]).reduce(f64::max) else { return Ok(()) };
    let has_its_own = |sample: &Sample| sample.lab.is_some() || sample.spectrum.is_some();
    let of_light = || -> Result<Xyz> {
        let light = found.stored_illuminant.as_deref().unwrap_or("D50");
        let illuminant = Illuminant::named(light).map_err(|_| {
            Error::input(format!(
                "its XYZ values are for {light}, whose white is not known here; export Lab or spectra"
            ))
        })?;
        let observer = found.stored_observer.unwrap_or_default();
        Ok(Viewing::new(&Conditions { illuminant, observer, ..Conditions::default() })?.white)
    };
    let reference = match white.map_or_else(of_light, Ok) {
        Err(_) if found.samples.iter().all(has_its_own) => return Ok(()),
        other => other?,
    };
    let factor = if brightest <= HIGHEST_FRACTION_Y && !runs_to_100 { 100.0 } else { 1.0 };
    for (sample, xyz) in found.samples.iter_mut().zip(stored) {
        let of_xyz = xyz.map(|xyz| Xyz(xyz.map(|value| value * factor)).to_lab(reference));
        sample.lab = if white.is_some() { of_xyz.or(sample.lab) } else { sample.lab.or(of_xyz) };
    }
    Ok(())
}

fn warn_of_doubts(found: &mut Measurements, table: &Table, options: &ReadOptions) {
    let most = found.samples.iter().flat_map(|sample| sample.amounts.iter().copied()).fold(0.0, f64::max);
    if most > 0.0 && most <= 1.0 && options.device_max.is_none() {
        found.warn([warn::small_amounts(most)]);
    }
    if table.encoding_guessed {
        let names = found.channels.iter().chain(found.samples.iter().map(|sample| &sample.name));
        found.warn(doubt_about(names));
    }
}
