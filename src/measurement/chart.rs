//! The inks of a chart: each channel's ramp is the patches that print it alone.

use super::measurements::{Measurements, Sample};
use crate::color::{Lab, Spectrum, Viewing};
use crate::error::{Error, Result};
use crate::geometry::{add, best_by, distance, scale, sub};
use crate::model::Ink;
use crate::text::trimmed;

/// Repeats on one sheet differ by less than this, in ΔE00, even on an uneven press.
const REPEATS_AGREE: f64 = 7.0;

/// The spectra of a patch's repeats. One that disagrees is outvoted, with a note; two alone cannot be settled.
fn agreeing(repeats: &[&Sample], viewing: &Viewing, notes: &mut Vec<String>) -> Result<Vec<Spectrum>> {
    let readings: Vec<(&Sample, Spectrum, Lab)> = repeats
        .iter()
        .filter_map(|&sample| sample.spectrum.map(|spectrum| (sample, spectrum, viewing.lab_of(&spectrum))))
        .collect();
    let voters = &readings[..readings.len().min(50)];
    let Some(typical) =
        voters.get(best_by(voters, |own| -voters.iter().map(|other| own.2.delta_e00(other.2)).sum::<f64>()))
    else {
        return Ok(Vec::new());
    };
    let (kept, odd): (Vec<_>, Vec<_>) =
        readings.iter().partition(|reading| reading.2.delta_e00(typical.2) <= REPEATS_AGREE);
    if let Some(&(sample, _, lab)) = odd.first() {
        let problem = format!(
            "patch \"{}\" has the amounts of patch \"{}\", but is ΔE00 {:.0} from it",
            sample.name,
            typical.0.name,
            lab.delta_e00(typical.2)
        );
        if odd.len() >= kept.len() {
            return Err(Error::input(format!(
                "{problem}; is it misread, or is the column of an ink missing?"
            ))
            .at_line(sample.line));
        }
        notes.push(format!("line {}: {problem}, so it is left out as a misreading", sample.line));
    }
    Ok(kept.into_iter().map(|reading| reading.1).collect())
}

/// The tint that lies farthest from the line between its neighbours, if that is no mere bend of the ramp.
fn stray_tint(ink: &Ink, paper: &Spectrum, viewing: &Viewing) -> Option<f64> {
    let colours: Vec<[f64; 3]> = [paper]
        .into_iter()
        .chain(ink.tints.iter().map(|tint| &tint.spectrum))
        .chain([&ink.solid])
        .map(|spectrum| viewing.lab_of(spectrum).0)
        .collect();
    let straying = |three: &[[f64; 3]]| {
        distance(three[1], add(three[0], scale(sub(three[2], three[0]), 0.5)))
            - 0.75 * distance(three[0], three[2])
    };
    let worst = best_by(colours.windows(3), straying);
    colours.get(worst..worst + 3).filter(|three| straying(three) > 5.0).map(|_| ink.tints[worst].percent)
}

pub(super) fn by_channel(
    chart: &Measurements,
    viewing: &Viewing,
    notes: &mut Vec<String>,
) -> Result<Vec<Ink>> {
    let mut own_notes = Vec::new();
    let unprinted: Vec<&Sample> = chart.samples.iter().filter(|sample| sample.inks_used() == 0).collect();
    let paper = Spectrum::mean(&agreeing(&unprinted, viewing, &mut own_notes)?).ok_or_else(|| {
        Error::input("the chart has no unprinted patch: measure the bare substrate, with every ink at 0")
    })?;
    let mut inks = Vec::new();
    for (channel, name) in chart.channels.iter().enumerate() {
        let mut alone: Vec<&Sample> = chart
            .samples
            .iter()
            .filter(|sample| sample.amounts[channel] > 0.0 && sample.inks_used() == 1)
            .collect();
        if alone.is_empty() {
            return Err(Error::input(format!(
                "\"{name}\" is never printed alone: measure its solid, and if you can some tints"
            )));
        }
        alone.sort_by(|a, b| a.amounts[channel].total_cmp(&b.amounts[channel]));
        let mut ramp = vec![(0.0, paper)];
        for repeats in alone.chunk_by(|a, b| a.amounts[channel] == b.amounts[channel]) {
            ramp.extend(
                agreeing(repeats, viewing, &mut own_notes)?
                    .into_iter()
                    .map(|spectrum| (repeats[0].amounts[channel], spectrum)),
            );
        }
        let ink = Ink::from_ramp(name, &ramp)?;
        let stray = stray_tint(&ink, &paper, viewing);
        own_notes.extend(stray.map(|percent| {
            format!(
                "the {} % tint of \"{name}\" is far off its ramp; measure it again, or delete its row",
                trimmed(percent, 2)
            )
        }));
        inks.push(ink);
    }
    notes.extend(own_notes.into_iter().map(|note| format!("{}: {note}", chart.source)));
    Ok(inks)
}
