//! The colours or spectra that a set is asked to give.

use crate::color::{Lab, Spectrum, Viewing, Xyz, tables};
use crate::error::Result;
use crate::measurement::Measurements;
use crate::model::InkSet;
use crate::wording::Warning;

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
