//! What a measurement file holds, whatever its format.

use crate::color::{Conditions, Lab, Observer, Spectrum, Viewing, Xyz};
use crate::error::{Error, Result, ensure};
use crate::model::{InkSet, Origin};
use crate::text::{fold, some_of};

/// One patch or one named spectrum.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sample {
    /// Its name, or else its id, or else its number in the file.
    pub name: String,
    /// Percent of each channel; empty if the file has none.
    pub amounts: Vec<f64>,
    /// The measured reflectance, if any.
    pub spectrum: Option<Spectrum>,
    /// The colour stored in the file, if any. A spectrum takes precedence.
    pub lab: Option<Lab>,
    pub(crate) id: Option<String>,
    /// Where the sample is a tint of the ink that it is named after: its percentage.
    pub(crate) tint: Option<f64>,
    /// Its value under each spare channel, where that could be an amount.
    pub(crate) spare_amounts: Vec<Option<f64>>,
    pub(crate) origin: Origin,
    pub(crate) line: usize,
}

/// How a file's device columns are to be taken.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Device {
    #[default]
    Inks,
    /// Columns of numbers under names that mean nothing to the reader: inks, unless they make no chart.
    Guessed,
    /// A printer driver's RGB, whose inks are hidden.
    Rgb,
}

/// Samples with spectra, colours, ink amounts, or any mix of them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Measurements {
    /// The names of the device channels.
    pub channels: Vec<String>,
    /// The samples, in the file's order.
    pub samples: Vec<Sample>,
    /// What the reader had to assume or put right.
    pub warnings: Vec<String>,
    pub(crate) source: String,
    pub(crate) device: Device,
    /// Other columns of numbers, which serve as channels for a set that has inks of their names.
    pub(crate) spare_channels: Vec<String>,
    /// M0 to M3, if the file says.
    pub(crate) condition: Option<String>,
    /// What the stored colours were computed for, if the file says.
    pub(crate) stored_illuminant: Option<String>,
    pub(crate) stored_observer: Option<Observer>,
    /// Each decision of the reader, by topic.
    pub(crate) decisions: Vec<(&'static str, String)>,
}

fn place_of(channel: &str, inks: &[String]) -> Option<usize> {
    inks.iter()
        .position(|ink| ink == channel)
        .or_else(|| inks.iter().position(|ink| fold(ink) == fold(channel)))
}

impl Sample {
    /// A sample of which only the CIELAB colour is known.
    pub fn from_lab(name: impl Into<String>, amounts: Vec<f64>, lab: Lab) -> Self {
        Self { name: name.into(), amounts, lab: Some(lab), ..Self::default() }
    }

    /// A sample with a measured spectrum.
    pub fn from_spectrum(name: impl Into<String>, amounts: Vec<f64>, spectrum: Spectrum) -> Self {
        Self { name: name.into(), amounts, spectrum: Some(spectrum), ..Self::default() }
    }

    pub(crate) fn xyz(&self, viewing: &Viewing) -> Option<Xyz> {
        self.spectrum.map(|spectrum| viewing.xyz(&spectrum)).or(self.lab.map(|lab| lab.to_xyz(viewing.white)))
    }

    pub(crate) fn inks_used(&self) -> usize {
        self.amounts.iter().filter(|&&amount| amount > 0.0).count()
    }
}

impl Measurements {
    /// Measurements that come from no file. Each sample needs one amount, 0 to 100, for each channel.
    pub fn new(name: impl Into<String>, channels: Vec<String>, samples: Vec<Sample>) -> Result<Self> {
        let measurements = Self { source: name.into(), channels, samples, ..Self::default() };
        measurements.check()?;
        Ok(measurements)
    }

    /// The fields are public, so every job checks them again.
    pub(crate) fn check(&self) -> Result<()> {
        ensure!(!self.samples.is_empty(), "{} holds no samples", self.source);
        for Sample { name, amounts, lab, .. } in &self.samples {
            ensure!(
                amounts.len() == self.channels.len()
                    && amounts.iter().all(|amount| (0.0..=100.0).contains(amount)),
                "the sample \"{name}\" needs {} amounts from 0 to 100",
                self.channels.len()
            );
            ensure!(
                lab.is_none_or(|lab| lab.0.iter().all(|v| v.abs() < 1e3)),
                "the sample \"{name}\" has an impossible colour"
            );
        }
        Ok(())
    }

    pub(crate) fn refusal(&self, message: impl Into<String>) -> Error {
        Error::input(message).in_file(&self.source)
    }

    pub(crate) fn has_colours(&self) -> bool {
        self.samples.iter().any(|sample| sample.spectrum.is_some() || sample.lab.is_some())
    }

    /// The colour of every sample.
    pub(crate) fn colours(&self, viewing: &Viewing) -> Result<Vec<Xyz>> {
        self.check()?;
        if !self.has_colours() {
            return Err(
                self.refusal("it has only device values, no spectra and no Lab: print and measure it first")
            );
        }
        let missing =
            |sample: &Sample| Error::input(format!("\"{}\" has no colour", sample.name)).at_line(sample.line);
        self.samples
            .iter()
            .map(|sample| sample.xyz(viewing).ok_or_else(|| missing(sample).in_file(&self.source)))
            .collect()
    }

    /// The reader's warnings, and one more if stored colours must stand in for spectra under another light.
    pub(crate) fn warnings_under(&self, conditions: &Conditions) -> Vec<String> {
        let stored =
            (self.stored_illuminant.as_deref().unwrap_or("D50"), self.stored_observer.unwrap_or_default());
        let wanted = (conditions.illuminant.name.as_str(), conditions.observer);
        let mut warnings = self.warnings.clone();
        if stored != wanted
            && self.samples.iter().any(|sample| sample.spectrum.is_none() && sample.lab.is_some())
        {
            warnings.push(format!(
                "{}: its Lab values are for {}, {}°, and with no spectra they cannot be recomputed for {}, {}°; they are used as they are",
                self.source, stored.0, stored.1, wanted.0, wanted.1
            ));
        }
        warnings
    }

    /// Each sample's amounts in the order of the set's inks, matched by name. Where names do not
    /// settle it and nothing contradicts it, position does, with a warning.
    pub(crate) fn amounts_for(&self, set: &InkSet) -> Result<(Vec<Vec<f64>>, Option<String>)> {
        self.check()?;
        let inks = set.names();
        let spare: Vec<(usize, usize)> = self
            .spare_channels
            .iter()
            .enumerate()
            .filter_map(|(column, name)| Some((column, place_of(name, &inks)?)))
            .collect();
        if self.channels.is_empty() && spare.is_empty() || self.device == Device::Rgb {
            return Err(self.refusal(format!(
                "it has no ink amounts; give it a column in percent for each of {}",
                some_of(&inks)
            )));
        }
        let mut places: Vec<Option<usize>> = self.channels.iter().map(|name| place_of(name, &inks)).collect();
        let mut warning = None;
        if let Some(stranger) = places.iter().position(Option::is_none) {
            let in_place =
                places.iter().enumerate().all(|(column, place)| place.is_none_or(|ink| ink == column));
            if self.device == Device::Inks && places.len() == inks.len() && in_place {
                places = (0..inks.len()).map(Some).collect();
                let pairs: Vec<String> = self
                    .channels
                    .iter()
                    .zip(&inks)
                    .map(|(channel, ink)| format!("{channel} = {ink}"))
                    .collect();
                warning = Some(format!(
                    "{}: channels are matched to inks by position: {}",
                    self.source,
                    pairs.join(", ")
                ));
            } else if self.device == Device::Guessed
                && places.iter().flatten().count() + spare.len() == inks.len()
            {
                warning = Some(format!(
                    "{}: the column \"{}\" is no ink of the set, and is ignored",
                    self.source, self.channels[stranger]
                ));
            } else {
                let unknown = set.find(&self.channels[stranger]).err().map(|error| error.to_string());
                return Err(self.refusal(format!(
                    "its channels are not the set's inks: {}",
                    unknown.unwrap_or_default()
                )));
            }
        }
        let arrange = |sample: &Sample| {
            let mut amounts = vec![0.0; inks.len()];
            places
                .iter()
                .zip(&sample.amounts)
                .for_each(|(place, &amount)| place.iter().for_each(|&ink| amounts[ink] = amount));
            for &(column, ink) in &spare {
                let unusable = || {
                    Error::input(format!("the amount of \"{}\" is not from 0 to 100", inks[ink]))
                        .at_line(sample.line)
                        .in_file(&self.source)
                };
                amounts[ink] = sample.spare_amounts.get(column).copied().flatten().ok_or_else(unusable)?;
            }
            Ok(amounts)
        };
        Ok((self.samples.iter().map(arrange).collect::<Result<_>>()?, warning))
    }
}
