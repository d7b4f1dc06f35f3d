//! From measurements to named inks.

use super::Gathered;
use super::chart::{ChartInks, by_channel};
use super::measurements::{Device, Measurements, Sample};
use super::substrate::is_substrate_name;
use crate::color::{Conditions, Lab, Spectrum, Viewing};
use crate::error::{Error, Result};
use crate::geometry::best_by;
use crate::model::{Ink, Origin};
use crate::wording::option_name::FIT;
use crate::wording::{Warning, some_of, warn};
use std::collections::{HashMap, HashSet};

/// Samples of one name that differ by more than this (ΔE00) are different inks, not repeats.
const REPEATS_AGREE: f64 = 4.0;
/// A name with fewer letters is a patch's place, such as A12.
const FEWEST_LETTERS: usize = 4;

pub(crate) fn gather_inks(measurements: &Measurements) -> Result<Gathered> {
    measurements.check()?;
    check_spectra(measurements)?;
    if measurements.samples.iter().any(|sample| sample.spectrum.is_none()) {
        let mut rest = measurements.clone();
        let left_out = rest.samples.extract_if(.., |sample| sample.spectrum.is_none());
        let names = Vec::from_iter(left_out.map(|sample| sample.name));
        rest.warn([warn::without_spectra(&names).in_file(&measurements.source)]);
        return gather_inks(&rest);
    }
    let Some([over_white, over_black]) = measurements.by_background() else {
        return on_one_ground(measurements);
    };
    let mut gathered = on_one_ground(&over_white)?;
    let is_chart = gathered.inks.iter().map(Ink::name).eq(&measurements.channels);
    let twins = if is_chart {
        let ChartInks { inks, .. } = ChartInks::of(&over_black)?;
        inks.into_iter().filter_map(|(_, ink)| ink).collect()
    } else {
        let viewing = Viewing::new(&Conditions::default())?;
        by_name(&over_black, &viewing, &mut Vec::new())
            .map_err(|error| error.in_file(&measurements.source))?
    };
    gathered.take_in_black(twins)?;
    Ok(gathered)
}

fn on_one_ground(measurements: &Measurements) -> Result<Gathered> {
    let mut notes = measurements.warning_details();
    let viewing = Viewing::new(&Conditions::default())?;
    let has_tints = measurements.samples.iter().any(|sample| sample.tint.is_some());
    let names_paper = measurements.samples.iter().any(|sample| is_substrate_name(&sample.name));
    let inks = match measurements.device {
        Device::Rgb if !names_paper => Err(Error::input(
            "its channels are a driver's RGB, which hides the inks; `measured` gives its gamut",
        )),
        Device::Rgb => by_name(measurements, &viewing, &mut notes),
        _ if has_tints || measurements.samples.iter().all(|sample| sample.inks_used() == 0) => {
            by_name(measurements, &viewing, &mut notes)
        }
        _ => chart_or_list(measurements, names_paper, &viewing, &mut notes),
    };
    let mut inks = inks.map_err(|error| error.in_file(&measurements.source))?;
    mark_layers(measurements, &mut inks);
    if measurements.all_lights().is_some() {
        if let Some(paper) = inks.iter().find(|ink| is_substrate_name(&ink.name) && !ink.name.contains(' ')) {
            return Err(measurements.refusal(format!(
                "it has a \"{}\", so it seems to hold prints, not the emission of lights",
                paper.name
            )));
        }
        inks.iter_mut().for_each(|light| light.is_light = true);
    }
    let stated = measurements.samples.iter().filter(|sample| sample.is_substrate);
    Ok(Gathered { inks, notes, stated_substrates: stated.map(|sample| sample.name.clone()).collect() })
}

/// Their spectra stay transmittances until the substrate is known.
fn mark_layers(file: &Measurements, inks: &mut [Ink]) {
    let layers = file.samples.iter().filter(|sample| sample.quantity.is_of_a_layer());
    let names: HashSet<&str> = layers.map(|sample| sample.name.as_str()).collect();
    let are_all = file.samples.iter().all(|sample| sample.quantity.is_of_a_layer());
    for ink in inks.iter_mut().filter(|ink| are_all || names.contains(ink.name())) {
        ink.origin = Origin::Layer;
    }
}

fn check_spectra(measurements: &Measurements) -> Result<()> {
    if measurements.samples.iter().all(|sample| sample.spectrum.is_none()) {
        if measurements.are_lights {
            return Err(measurements.refusal(
                "lights are mixed from their emission spectra, and this file has none; measure each light with a \
                 spectroradiometer from 400 to 700 nm",
            ));
        }
        let has_no_inks = measurements.channels.is_empty() || measurements.device == Device::Rgb;
        let has = match (measurements.has_colours(), has_no_inks) {
            (true, true) => "Lab values; `measured` and `compare` take it as it is".into(),
            (true, false) => {
                format!("Lab values; `measured` and `compare` take it as it is, and {FIT} estimates its inks")
            }
            (false, _) => "device values".into(),
        };
        return Err(measurements.refusal(format!(
            "mixing needs spectra, so measure spectral reflectance from 400 to 700 nm. \
             This file has only {has}"
        )));
    }
    if let Some(bare) = measurements
        .samples
        .iter()
        .find(|sample| sample.spectrum.is_none() && is_substrate_name(&sample.name))
    {
        return Err(Error::input(format!("\"{}\" has no spectrum", bare.name))
            .at_line(bare.line)
            .in_file(&measurements.source));
    }
    Ok(())
}

/// Device columns make a file a chart. But a library may list a CMYK value or a price beside each ink.
fn chart_or_list(
    file: &Measurements,
    names_paper: bool,
    viewing: &Viewing,
    notes: &mut Vec<Warning>,
) -> Result<Vec<Ink>> {
    let is_named =
        |sample: &&Sample| sample.name.chars().filter(|c| c.is_alphabetic()).count() >= FEWEST_LETTERS;
    let overprints: Vec<&str> = file
        .samples
        .iter()
        .filter(|sample| sample.inks_used() > 1)
        .filter(is_named)
        .map(|sample| sample.name.as_str())
        .collect();
    let source = &file.source;
    let channels = some_of(&file.channels);
    let could_be_list = names_paper
        && file.samples.iter().all(|sample| is_named(&sample) || sample.inks_used() < 2)
        && (file.device == Device::Guessed || !overprints.is_empty());
    match by_channel(file, viewing, notes) {
        Ok(inks) if names_paper && !overprints.is_empty() => {
            notes.push(warn::samples_are_overprints(&channels, &overprints).in_file(source));
            Ok(inks)
        }
        Err(refusal) if could_be_list => {
            notes.retain(|note| note.kind() != "small_amounts");
            // Beside a paper, columns of a few zeros and ones are the lab's own, and nobody meant them as a chart.
            if file.device != Device::Guessed
                || file.samples.iter().flat_map(|sample| &sample.amounts).any(|&amount| amount == 100.0)
            {
                notes.push(warn::samples_are_inks(&channels, &refusal.without_place()).in_file(source));
            }
            by_name(file, viewing, notes)
        }
        outcome => outcome,
    }
}

/// A list: each name is an ink. Its samples are repeats, or tints where they say so.
fn by_name(list: &Measurements, viewing: &Viewing, notes: &mut Vec<Warning>) -> Result<Vec<Ink>> {
    let mut inks = Vec::new();
    let mut repeated = Vec::new();
    for group in group_by_name(&list.samples) {
        let first = group[0];
        let patch = |sample: &&Sample| Some((sample.tint.unwrap_or(100.0), sample.spectrum?));
        let mut ramp: Vec<(f64, Spectrum)> = group.iter().filter_map(patch).collect();
        if ramp.iter().all(|&(percent, _)| percent == 0.0) {
            // A row such as "Paper, 0 %" is a spectrum of its own, not a ramp.
            for (percent, _) in &mut ramp {
                *percent = 100.0;
            }
        }
        if first.tint.is_none() && group.len() > 1 {
            check_repeats(&group, viewing)?;
            repeated.push(first.name.as_str());
        }
        let ink = Ink::from_ramp(&first.name, &ramp).map_err(|error| error.at_line(first.line))?;
        inks.push(Ink { origin: first.origin, columns: first.columns.clone(), ..ink });
    }
    if !repeated.is_empty() {
        notes.push(warn::repeats_averaged(&repeated).in_file(&list.source));
    }
    Ok(inks)
}

/// In the order in which the names first appear.
fn group_by_name(samples: &[Sample]) -> Vec<Vec<&Sample>> {
    let mut places: HashMap<&str, usize> = HashMap::new();
    let mut groups: Vec<Vec<&Sample>> = Vec::new();
    for sample in samples {
        let place = *places.entry(&sample.name).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(sample);
    }
    groups
}

/// Refuses samples of one name that are too far from the first. Each has a spectrum.
fn check_repeats(repeats: &[&Sample], viewing: &Viewing) -> Result<()> {
    let colours: Vec<Lab> =
        repeats.iter().filter_map(|sample| Some(viewing.lab_of(&sample.spectrum?))).collect();
    let worst = best_by(&colours, |&colour| colours[0].delta_e00(colour));
    let difference = colours[0].delta_e00(colours[worst]);
    if difference > REPEATS_AGREE {
        let message = format!(
            "\"{}\" is also on line {}, but the two differ by ΔE00 {difference:.1}, too much for repeats; \
             rename or delete one",
            repeats[0].name, repeats[0].line
        );
        return Err(Error::input(message).at_line(repeats[worst].line));
    }
    Ok(())
}
