//! The colours or spectra that a set is asked to give.

use crate::color::{Lab, Spectrum, Viewing, Xyz, tables};
use crate::error::{Error, Result};
use crate::measurement::{Measurements, Sample};
use crate::model::InkSet;
use crate::wording::Warning;

/// The heading of the column that says how much each target counts.
const WEIGHT: &str = "Weight";

/// Colours to be printed.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Targets {
    /// The boundary of Pointer's gamut of real surface colours, adapted by Bradford to the set's light.
    Pointer,
    /// The 24 patches of the ColorChecker, from their spectra.
    ColorChecker,
    /// The user's own, as spectra or Lab.
    #[serde(skip)]
    Measured(Box<Measurements>),
}

impl Targets {
    pub(crate) fn colours(&self, viewing: &Viewing) -> Result<Vec<(String, Lab)>> {
        Ok(match self {
            Self::Pointer => tables::pointer(viewing.white)
                .into_iter()
                .map(|(name, xyz)| (name, viewing.lab(xyz)))
                .collect(),
            Self::ColorChecker => tables::colorchecker()
                .into_iter()
                .map(|(name, spectrum)| (name, viewing.lab_of(&spectrum)))
                .collect(),
            Self::Measured(file) => file
                .samples
                .iter()
                .zip(file.colours(viewing)?)
                .map(|(sample, xyz)| (sample.name.clone(), viewing.lab(xyz)))
                .collect(),
        })
    }

    /// That of each colour: what a `Weight` column says, or else 1.
    pub(crate) fn weights(&self) -> Result<Vec<f64>> {
        let Self::Measured(file) = self else { return Ok(vec![1.0; self.spectra().len()]) };
        let is_weighted = file.samples.iter().any(|sample| sample.columns.get(WEIGHT).is_some());
        let weight = |sample: &Sample| match sample.columns.number(WEIGHT) {
            _ if !is_weighted => Ok(1.0),
            Some(weight) if (0.0..1e30).contains(&weight) => Ok(weight),
            _ => Err(Error::input(format!("\"{}\" needs a {WEIGHT} of 0 or more", sample.name))
                .at_line(sample.line)
                .in_file(&file.source)),
        };
        let weights: Vec<f64> = file.samples.iter().map(weight).collect::<Result<_>>()?;
        if is_weighted && weights.iter().all(|&weight| weight == 0.0) {
            return Err(file.refusal(format!("every {WEIGHT} is 0")));
        }
        Ok(weights)
    }

    pub(crate) fn weighted(&self, viewing: &Viewing) -> Result<Vec<(Lab, f64)>> {
        Ok(self.colours(viewing)?.into_iter().map(|(_, lab)| lab).zip(self.weights()?).collect())
    }

    /// That of each colour, where it has one.
    pub(crate) fn spectra(&self) -> Vec<Option<Spectrum>> {
        match self {
            Self::Pointer => vec![None; tables::pointer(Xyz([100.0; 3])).len()],
            Self::ColorChecker => {
                tables::colorchecker().into_iter().map(|(_, spectrum)| Some(spectrum)).collect()
            }
            Self::Measured(file) => file.samples.iter().map(|sample| sample.spectrum).collect(),
        }
    }

    /// What their colours are taken under. Lights match the colour that a print has under the set's
    /// illuminant.
    pub(crate) fn viewing_for(&self, set: &InkSet) -> Result<Viewing> {
        let are_lights = matches!(self, Self::Measured(file) if file.all_lights().is_some());
        if are_lights { set.viewing() } else { Viewing::new(&set.conditions.for_prints()) }
    }

    pub(crate) fn warnings(&self, set: &InkSet) -> Vec<Warning> {
        if let Self::Measured(file) = self { file.warnings_under(&set.conditions) } else { Vec::new() }
    }
}
