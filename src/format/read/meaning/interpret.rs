//! From a table to measurements: which rows are samples, and what the reader has to say about them.

use super::channel_names::stale_names;
use super::evidence::Verdict;
use super::layout::Layout;
use super::row_reader::RowReader;
use super::{backgrounds, conditions, labels, stored_colours, tints};
use crate::color::NEEDED_NM;
use crate::error::{Error, Result, ensure};
use crate::format::read::options::ReadOptions;
use crate::format::read::parsers::decode::doubt_about;
use crate::format::read::table::header::{Context, stated_condition};
use crate::format::read::table::limits::check_row_count;
use crate::format::read::table::rows::{Fault, Row, Table};
use crate::format::read::table::stated::StatedCondition;
use crate::measurement::{Measurements, Quantity, Sample, is_substrate_name};
use crate::wording::{excerpt, warn};
use std::path::Path;

/// What a table holds, with the spectra still on its own scale.
pub(crate) struct Interpreted {
    pub measurements: Measurements,
    pub verdict: Verdict,
    pub condition: StatedCondition,
}

pub(crate) fn interpret(
    mut table: Table,
    path: &Path,
    stem: &str,
    options: &ReadOptions,
) -> Result<Interpreted> {
    check_row_count(table.rows.len())?;
    let unusable = labels::take_units(&mut table, stem, options.quantity)?;
    let condition = conditions::choose(&mut table, options.condition).or(stated_condition(&table));
    leave_out_short_curves(&mut table);
    if let Some(fault) = table.faults.first().filter(|_| table.rows.is_empty()) {
        return Err(fault.error.clone());
    }
    let layout = Layout::of(&table, path, options)?;
    let context = Context::of(&table);
    let mut verdict = Verdict::on_quantity(&mut table, &layout, &context, options.quantity, &unusable)?;
    let mut faults = std::mem::take(&mut table.faults);
    let table = &table;
    let mut found = Measurements {
        source: path.display().to_string(),
        channels: layout.channels.inks.iter().map(|channel| channel.name.clone()).collect(),
        device: layout.channels.device,
        are_lights: options.quantity == Some(Quantity::Emission),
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
        match reader.sample(row, number).and_then(|sample| Ok((sample, reader.stored_xyz(row)?))) {
            Ok((sample, xyz)) => {
                found.samples.push(sample);
                stored_xyz.push(xyz);
            }
            Err(error) if reader.is_unmeasured(row) => {
                faults.push(Fault { sample: reader.name(row, number), error })
            }
            Err(error) => return Err(error),
        }
    }
    stored_colours::take_xyz(&mut found, &stored_xyz, table, context.white)?;
    leave_out_faulty(&mut found, faults)?;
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
    found.warn((!reader.too_narrow.is_empty()).then(|| warn::narrow_lights(&reader.too_narrow)));
    if reader.smoothed_any {
        found.decisions.push(("noise", "a noisy scan is taken by its median in each band of 10 nm".into()));
    }
    rows.tell_what_is_left_out(&mut found);
    backgrounds::recognise(&mut found);
    tints::recognise(&mut found, table, stem, layout.name.is_some());
    warn_of_doubts(&mut found, table, options);
    found.warn(stale_names(table, &found));
    verdict.weigh_scale(&mut found, table, options.scale, reader.saw_percent_sign);
    verdict.weigh_shape(&mut found, stem, options)?;
    Ok(Interpreted { measurements: found, verdict, condition })
}

/// A fault costs only its own sample, unless that is the substrate or no other is left.
fn leave_out_faulty(found: &mut Measurements, mut faults: Vec<Fault>) -> Result<()> {
    let is_bare = |sample: &mut Sample| sample.spectrum.is_none() && sample.lab.is_none();
    if found.has_colours() {
        for Sample { name, line, .. } in found.samples.extract_if(.., is_bare) {
            let error = Error::input(format!("\"{name}\" has no spectrum and no colour")).at_line(line);
            faults.push(Fault { sample: name, error });
        }
    }
    let has_paper = found.samples.iter().any(|sample| is_substrate_name(&sample.name));
    let is_fatal = |fault: &&Fault| !found.has_colours() || !has_paper && is_substrate_name(&fault.sample);
    if let Some(fault) = faults.iter().find(is_fatal) {
        return Err(fault.error.clone());
    }
    let (samples, faults): (Vec<String>, Vec<String>) =
        faults.into_iter().map(|fault| (fault.sample, fault.error.to_string())).unzip();
    found.warn((!samples.is_empty()).then(|| warn::faulty_samples_left_out(&samples, &faults)));
    Ok(())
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
