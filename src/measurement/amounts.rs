//! Matches a file's channels to the inks of a set.

use super::measurements::{Device, Measurements, Sample};
use crate::error::{Error, Result};
use crate::model::InkSet;
use crate::wording::{Warning, fold, some_of, warn};

/// A channel of the file, and the ink of the set that it holds.
struct Link {
    channel: usize,
    ink: usize,
}

/// Which channels hold which inks.
struct Matching {
    channels: Vec<Link>,
    spare_channels: Vec<Link>,
    /// What had to be assumed.
    warning: Option<Warning>,
}

impl Measurements {
    /// Each sample's amounts in the order of the set's inks, matched by name. Where names do not
    /// settle it and nothing contradicts it, position does, with a warning.
    pub(crate) fn amounts_for(&self, set: &InkSet) -> Result<(Vec<Vec<f64>>, Option<Warning>)> {
        self.check()?;
        let inks = set.names();
        let matching = Matching::of(self, set, &inks)?;
        let amounts: Result<Vec<Vec<f64>>> =
            self.samples.iter().map(|sample| matching.amounts(sample, &inks)).collect();
        Ok((amounts.map_err(|error| error.in_file(&self.source))?, matching.warning))
    }
}

impl Matching {
    fn of(file: &Measurements, set: &InkSet, inks: &[String]) -> Result<Self> {
        let mut channels = links_by_name(&file.channels, inks);
        let spare_channels = links_by_name(&file.spare_channels, inks);
        if file.channels.is_empty() && spare_channels.is_empty() || file.device == Device::Rgb {
            return Err(file.refusal(format!(
                "it has no ink amounts; give it a column in percent for each of {}",
                some_of(inks)
            )));
        }
        let Some(stranger) = file.channels.iter().find(|name| place_of(name, inks).is_none()) else {
            return Ok(Self { channels, spare_channels, warning: None });
        };
        let in_place = channels.iter().all(|link| link.channel == link.ink);
        let assumption = if file.device == Device::Inks && file.channels.len() == inks.len() && in_place {
            channels = (0..inks.len()).map(|ink| Link { channel: ink, ink }).collect();
            let pairs: Vec<String> =
                file.channels.iter().zip(inks).map(|(channel, ink)| format!("{channel} = {ink}")).collect();
            warn::channels_by_position(&pairs)
        } else if file.device == Device::Guessed && channels.len() + spare_channels.len() == inks.len() {
            warn::column_ignored(stranger)
        } else {
            let unknown = set.find(stranger).err().map(|error| error.to_string()).unwrap_or_default();
            return Err(file.refusal(format!("its channels are not the set's inks: {unknown}")));
        };
        Ok(Self { channels, spare_channels, warning: Some(assumption.in_file(&file.source)) })
    }

    fn amounts(&self, sample: &Sample, inks: &[String]) -> Result<Vec<f64>> {
        let mut amounts = vec![0.0; inks.len()];
        for link in &self.channels {
            amounts[link.ink] = sample.amounts[link.channel];
        }
        for link in &self.spare_channels {
            let Some(&Some(amount)) = sample.spare_amounts.get(link.channel) else {
                let message = format!("the amount of \"{}\" is not from 0 to 100", inks[link.ink]);
                return Err(Error::input(message).at_line(sample.line));
            };
            amounts[link.ink] = amount;
        }
        Ok(amounts)
    }
}

fn links_by_name(channels: &[String], inks: &[String]) -> Vec<Link> {
    let link = |(channel, name): (usize, &String)| Some(Link { channel, ink: place_of(name, inks)? });
    channels.iter().enumerate().filter_map(link).collect()
}

pub(super) fn place_of(channel: &str, inks: &[String]) -> Option<usize> {
    inks.iter()
        .position(|ink| ink == channel)
        .or_else(|| inks.iter().position(|ink| fold(ink) == fold(channel)))
}
