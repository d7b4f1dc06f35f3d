//! From measurements to inks and their substrate.

use super::{Device, Ink, InkSet, Measurements, Origin, Sample, Substrate};
use crate::color::{BANDS, Conditions, Spectrum, Viewing};
use crate::error::{Error, Result};
use crate::geometry::best_by;
use crate::text::{find_name, fold, some_of};
use std::collections::HashMap;

/// Samples of one name that differ by more than this (ΔE00) are different inks, not repeats.
const REPEATS_AGREE: f64 = 4.0;

/// Whether a name plainly means the unprinted substrate. "White" does not: it may be an ink.
pub(crate) fn is_substrate_name(name: &str) -> bool {
    const WORDS: [&str; 8] =
        ["paper", "substrate", "unprinted", "blank", "media", "papier", "papel", "substrat"];
    fold(name).split(|c: char| !c.is_alphabetic()).any(|word| WORDS.contains(&word))
}

/// The named spectra of one or more files, before it is settled which is the substrate.
#[derive(Clone, Default)]
pub(crate) struct Gathered {
    pub inks: Vec<Ink>,
    pub notes: Vec<String>,
}

pub(crate) fn gather_inks(measurements: &Measurements) -> Result<Gathered> {
    measurements.check()?;
    if measurements.samples.iter().all(|sample| sample.spectrum.is_none()) {
        let has = if measurements.has_colours() {
            "Lab values; `measured` and `compare` take it as it is"
        } else {
            "device values"
        };
        return Err(measurements.refusal(format!(
            "mixing needs spectra, so measure spectral reflectance from 400 to 700 nm. This file has only {has}"
        )));
    }
    if let Some(bare) = measurements.samples.iter().find(|sample| sample.spectrum.is_none()) {
        return Err(Error::input(format!("\"{}\" has no spectrum", bare.name))
            .at_line(bare.line)
            .in_file(&measurements.source));
    }
    let mut notes = measurements.warnings.clone();
    let has_tints = measurements.samples.iter().any(|sample| sample.tint.is_some());
    let named = measurements.samples.iter().any(|sample| sample.name.chars().any(char::is_alphabetic));
    let inks = match measurements.device {
        Device::Rgb if !measurements.samples.iter().any(|sample| is_substrate_name(&sample.name)) => Err(
            Error::input("its channels are a driver's RGB, which hides the inks; `measured` gives its gamut"),
        ),
        _ if measurements.channels.is_empty() || has_tints => by_name(measurements, &mut notes),
        Device::Inks => by_channel(measurements),
        Device::Guessed if !named => by_channel(measurements),
        Device::Guessed | Device::Rgb => by_channel(measurements)
            .ok()
            .filter(|inks| inks.len() > 1)
            .map_or_else(|| by_name(measurements, &mut notes), Ok),
    };
    Ok(Gathered { inks: inks.map_err(|error| error.in_file(&measurements.source))?, notes })
}

/// A chart: each channel is an ink, whose ramp is the patches that print it alone.
fn by_channel(chart: &Measurements) -> Result<Vec<Ink>> {
    let unprinted = chart.samples.iter().filter(|sample| sample.inks_used() == 0);
    let paper = Spectrum::mean(unprinted.filter_map(|sample| sample.spectrum.as_ref())).ok_or_else(|| {
        Error::input("the chart has no unprinted patch: measure the bare substrate, with every ink at 0")
    })?;
    let ink = |(channel, name): (usize, &String)| {
        let alone =
            chart.samples.iter().filter(|sample| sample.amounts[channel] > 0.0 && sample.inks_used() == 1);
        let mut ramp: Vec<(f64, Spectrum)> =
            alone.filter_map(|sample| Some((sample.amounts[channel], sample.spectrum?))).collect();
        if ramp.is_empty() {
            return Err(Error::input(format!(
                "\"{name}\" is never printed alone: measure its solid, and if you can some tints"
            )));
        }
        ramp.push((0.0, paper));
        Ink::from_ramp(name, &ramp)
    };
    chart.channels.iter().enumerate().map(ink).collect()
}

/// A list: each name is an ink. Its samples are repeats, or tints where they say so.
fn by_name(list: &Measurements, notes: &mut Vec<String>) -> Result<Vec<Ink>> {
    let mut places: HashMap<&str, usize> = HashMap::new();
    let mut groups: Vec<Vec<&Sample>> = Vec::new();
    for sample in &list.samples {
        let place = *places.entry(&sample.name).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(sample);
    }
    let viewing = Viewing::new(&Conditions::default())?;
    let (mut inks, mut repeated) = (Vec::new(), Vec::new());
    for group in groups {
        let first = group[0];
        let patch = |sample: &&Sample| Some((sample.tint.unwrap_or(100.0), sample.spectrum?));
        let mut ramp: Vec<(f64, Spectrum)> = group.iter().filter_map(patch).collect();
        if ramp.iter().all(|patch| patch.0 == 0.0) {
            // A row such as "Paper, 0 %" is a spectrum of its own, not a ramp.
            ramp.iter_mut().for_each(|patch| patch.0 = 100.0);
        }
        if first.tint.is_none() && group.len() > 1 {
            let difference = |i: usize| viewing.lab_of(&ramp[0].1).delta_e00(viewing.lab_of(&ramp[i].1));
            let worst = best_by(0..ramp.len(), difference);
            if difference(worst) > REPEATS_AGREE {
                let message = format!(
                    "\"{}\" is also on line {}, but the two differ by ΔE00 {:.1}, too much for repeats; rename one",
                    first.name,
                    first.line,
                    difference(worst)
                );
                return Err(Error::input(message).at_line(group[worst].line));
            }
            repeated.push(first.name.as_str());
        }
        inks.push(Ink {
            origin: first.origin,
            ..Ink::from_ramp(&first.name, &ramp).map_err(|error| error.at_line(first.line))?
        });
    }
    if !repeated.is_empty() {
        notes.push(format!("{}: repeated measurements are averaged: {}", list.source, some_of(&repeated)));
    }
    Ok(inks)
}

impl Gathered {
    pub fn take(&mut self, name: &str) -> Result<Substrate> {
        let names: Vec<&str> = self.inks.iter().map(Ink::name).collect();
        Ok(self.inks.remove(find_name("substrate", name, &names)?).into())
    }

    /// Takes out the sample whose name makes it plain, or else uses the ramps' unprinted patches.
    pub fn take_plain_substrate(&mut self) -> Result<Substrate> {
        let spectra = self.inks.iter().filter(|ink| ink.measured_on.is_none());
        let mut plain: Vec<&Ink> = spectra.filter(|ink| is_substrate_name(&ink.name)).collect();
        if plain.iter().filter(|ink| !ink.name.trim().contains(' ')).count() == 1 {
            // "Paper" beside "Blue on paper".
            let word = plain.iter().find(|ink| !ink.name.trim().contains(' ')).copied();
            let lighter = |ink: &&Ink| word.is_some_and(|word| lightness(ink) > 0.8 * lightness(word));
            plain.retain(lighter);
        }
        let lightest = self.inks.get(best_by(&self.inks, lightness)).map_or("NAME", Ink::name);
        let papers: Vec<&Spectrum> = self.inks.iter().filter_map(|ink| ink.measured_on.as_ref()).collect();
        let shared =
            papers.first().filter(|first| papers.iter().all(|paper| paper == *first)).map(|first| **first);
        match (plain.as_slice(), shared.or(Spectrum::mean(papers))) {
            ([only], _) => self.take(&only.name.clone()),
            ([], Some(spectrum)) => {
                Ok(Substrate { name: "Unprinted patch".into(), spectrum, origin: Origin::Measured })
            }
            ([], None) => Err(Error::input(format!(
                "no substrate: no sample is called Paper or Substrate. Name it with --substrate (the lightest is \"{lightest}\"), \
                 or give --substrate a file with its spectrum"
            ))),
            (several, _) => Err(Error::input(format!(
                "the substrate could be any of {}; choose one with --substrate",
                some_of(&several.iter().map(|ink| ink.name()).collect::<Vec<_>>())
            ))),
        }
    }

    pub fn into_set(self, name: String, substrate: Substrate) -> Result<InkSet> {
        if self.inks.is_empty() {
            return Err(Error::input("there are no inks, only a substrate"));
        }
        Ok(InkSet { notes: self.notes, ..InkSet::on(name, substrate, self.inks)? })
    }
}

fn lightness(ink: &Ink) -> f64 {
    ink.solid.0.iter().sum::<f64>() / BANDS as f64
}
