//! What a measurement file holds, whatever its format.

use super::{Background, Quantity};
use crate::color::{Conditions, Illuminant, Lab, Observer, Spectrum, Viewing, Xyz};
use crate::error::{Error, Result, ensure};
use crate::model::{Columns, Origin, SOLID_PERCENT};
use crate::wording::{Warning, carries_warnings, warn};

/// No L*, a* or b* comes near this.
const IMPOSSIBLE_LAB: f64 = 1e3;

/// One patch or one named spectrum.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sample {
    /// Its name, or else its id, or else its number in the file.
    pub name: String,
    /// Percent of each channel; empty if the file has none.
    pub amounts: Vec<f64>,
    /// The measured reflectance, if any; of a layer, its transmittance.
    pub spectrum: Option<Spectrum>,
    /// The colour stored in the file, if any. A spectrum takes precedence.
    pub lab: Option<Lab>,
    /// What lay under it, if the file says.
    pub background: Option<Background>,
    /// What the file gave its spectrum as.
    pub quantity: Quantity,
    /// Whether the file says that it is the substrate, whatever its name.
    pub(crate) is_substrate: bool,
    pub(crate) id: Option<String>,
    /// Where the sample is a tint of the ink that it is named after: its percentage.
    pub(crate) tint: Option<f64>,
    /// Its value under each spare channel, where that could be an amount.
    pub(crate) spare_amounts: Vec<Option<f64>>,
    pub(crate) columns: Columns,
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
    pub(crate) warning_details: Vec<Warning>,
    pub(crate) source: String,
    pub(crate) device: Device,
    /// Whether the user says that they are of lights.
    pub(crate) are_lights: bool,
    /// Other columns of numbers, which serve as channels for a set that has inks of their names.
    pub(crate) spare_channels: Vec<String>,
    /// M0 to M3, SCI or SCE, if the file says.
    pub(crate) condition: Option<String>,
    /// What the stored colours were computed for, if the file says.
    pub(crate) stored_illuminant: Option<String>,
    pub(crate) stored_observer: Option<Observer>,
    /// Each decision of the reader, by topic.
    pub(crate) decisions: Vec<(&'static str, String)>,
}

carries_warnings!(Measurements);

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
        let spectrum =
            self.spectrum.filter(|_| (self.quantity == Quantity::Emission) == viewing.is_of_lights);
        spectrum.map(|spectrum| viewing.xyz(&spectrum)).or(self.lab.map(|lab| lab.to_xyz(viewing.white)))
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
        for Sample { name, amounts, lab, spectrum, quantity, .. } in &self.samples {
            if let Some(spectrum) = spectrum.filter(|_| quantity.has_a_scale()) {
                spectrum.check_is_reflectance(name)?;
            }
            ensure!(
                amounts.len() == self.channels.len()
                    && amounts.iter().all(|amount| (0.0..=100.0).contains(amount)),
                "the sample \"{name}\" needs {} amounts from 0 to 100",
                self.channels.len()
            );
            ensure!(
                lab.is_none_or(|lab| lab.0.iter().all(|value| value.abs() < IMPOSSIBLE_LAB)),
                "the sample \"{name}\" has an impossible colour"
            );
        }
        Ok(())
    }

    pub(crate) fn refusal(&self, message: impl Into<String>) -> Error {
        Error::input(message).in_file(&self.source)
    }

    /// What the reader decided on a topic.
    pub(crate) fn decision(&self, topic: &str) -> Option<&str> {
        self.decisions.iter().find(|(own, _)| *own == topic).map(|(_, text)| text.as_str())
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
        if self.all_lights().is_some() && !viewing.is_of_lights {
            return Err(self.refusal(
                "its spectra are the emission of lights, which has a colour only beside their white",
            ));
        }
        let missing =
            |sample: &Sample| Error::input(format!("\"{}\" has no colour", sample.name)).at_line(sample.line);
        self.samples
            .iter()
            .map(|sample| sample.xyz(viewing).ok_or_else(|| missing(sample).in_file(&self.source)))
            .collect()
    }

    /// If its spectra are emission: the sum of its lights, or of a chart the brightest patch.
    pub(crate) fn all_lights(&self) -> Option<Spectrum> {
        let is_full = |sample: &&Sample| {
            sample.quantity == Quantity::Emission && sample.tint.is_none_or(|percent| percent > SOLID_PERCENT)
        };
        let join = if self.channels.is_empty() { |a: f64, b: f64| a + b } else { f64::max };
        let lights = self.samples.iter().filter(is_full).filter_map(|sample| sample.spectrum);
        lights.reduce(|all, light| Spectrum(std::array::from_fn(|band| join(all.0[band], light.0[band]))))
    }

    pub(crate) fn has_layers(&self) -> bool {
        self.samples.iter().any(|sample| sample.quantity.is_of_a_layer())
    }

    pub(crate) fn layer_warning(&self) -> Option<Warning> {
        self.has_layers().then(|| warn::colours_of_layers().in_file(&self.source))
    }

    pub(crate) fn uses_stored_colours(&self) -> bool {
        self.samples.iter().any(|sample| sample.spectrum.is_none() && sample.lab.is_some())
    }

    /// The illuminant and observer that stored colours are for: D50 and 2°, unless the file says otherwise.
    pub(crate) fn stored_colorimetry(&self) -> (&str, Observer) {
        (self.stored_illuminant.as_deref().unwrap_or("D50"), self.stored_observer.unwrap_or_default())
    }

    /// `conditions`, with the light and observer of the stored colours if those stand in for spectra.
    pub(crate) fn own_conditions(&self, conditions: Conditions) -> Result<Conditions> {
        if !self.uses_stored_colours() {
            return Ok(conditions);
        }
        let (light, observer) = self.stored_colorimetry();
        let illuminant = if conditions.illuminant.name == light {
            Ok(conditions.illuminant)
        } else {
            Illuminant::named(light)
        };
        let illuminant =
            illuminant.map_err(|error| self.refusal(format!("its colours are for an {error}")))?;
        Ok(Conditions { illuminant, observer, ..conditions })
    }

    /// Each of [`Self::warnings`] as a value.
    pub fn warning_details(&self) -> Vec<Warning> {
        let known = |text: &String| self.warning_details.iter().find(|warning| warning.to_string() == *text);
        self.warnings.iter().map(|text| known(text).cloned().unwrap_or_else(|| warn::note(text))).collect()
    }

    /// The reader's warnings, and one more if stored colours must stand in for spectra under another light.
    pub(crate) fn warnings_under(&self, conditions: &Conditions) -> Vec<Warning> {
        let (stored_light, stored_observer) = self.stored_colorimetry();
        let light = conditions.illuminant.name.as_str();
        let observer = conditions.observer;
        let mut warnings = self.warning_details();
        warnings.extend(self.layer_warning().into_iter().chain(conditions.illuminant_warning()));
        if self.uses_stored_colours() && (stored_light != light || stored_observer != observer) {
            warnings.push(
                warn::colours_for_another_light(
                    stored_light,
                    &stored_observer.to_string(),
                    light,
                    &observer.to_string(),
                )
                .in_file(&self.source),
            );
        }
        warnings
    }
}
