//! The colours or spectra that a set is asked to give.

use crate::color::{Conditions, Lab, Spectrum, Viewing, Xyz, tables};
use crate::error::{Error, Result};
use crate::measurement::{Measurements, Sample};
use crate::model::InkSet;
use crate::study::Picture;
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
    /// A few hundred colours that stand for a picture's, each weighted by its pixels. The picture's white is the
    /// substrate.
    #[serde(skip)]
    Picture(Box<Picture>),
}

impl Targets {
    /// `medium` is the white that a picture is printed on.
    pub(crate) fn colours(&self, viewing: &Viewing, medium: Xyz) -> Result<Vec<(String, Lab)>> {
        Ok(match self {
            Self::Pointer => tables::pointer(viewing.white)
                .into_iter()
                .map(|(name, xyz)| (name, viewing.lab(xyz)))
                .collect(),
            Self::ColorChecker => tables::colorchecker()
                .into_iter()
                .map(|(name, spectrum)| (name, viewing.lab_of(&spectrum)))
                .collect(),
            Self::Picture(picture) => {
                let on_medium = |&(colour, _): &(Lab, f64)| {
                    let xyz = colour.to_xyz(viewing.white);
                    let [red, green, blue] = viewing.srgb(xyz);
                    (format!("#{red:02X}{green:02X}{blue:02X}"), viewing.lab(colour.to_xyz(medium)))
                };
                picture.palette().iter().map(on_medium).collect()
            }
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
        if let Self::Picture(picture) = self {
            return Ok(picture.palette().iter().map(|&(_, percent)| percent).collect());
        }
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

    pub(crate) fn weighted(&self, viewing: &Viewing, medium: Xyz) -> Result<Vec<(Lab, f64)>> {
        Ok(self.colours(viewing, medium)?.into_iter().map(|(_, lab)| lab).zip(self.weights()?).collect())
    }

    /// That of each colour, where it has one.
    pub(crate) fn spectra(&self) -> Vec<Option<Spectrum>> {
        match self {
            Self::Pointer => vec![None; tables::pointer(Xyz([100.0; 3])).len()],
            Self::ColorChecker => {
                tables::colorchecker().into_iter().map(|(_, spectrum)| Some(spectrum)).collect()
            }
            Self::Picture(picture) => vec![None; picture.palette().len()],
            Self::Measured(file) => file.samples.iter().map(|sample| sample.spectrum).collect(),
        }
    }

    /// What their colours are taken under. Lights match the colour that a print has under the set's
    /// illuminant.
    pub(crate) fn viewing_for(&self, set: &InkSet) -> Result<Viewing> {
        let are_lights = matches!(self, Self::Measured(file) if file.all_lights().is_some());
        if are_lights { set.viewing() } else { Viewing::new(&set.conditions.for_prints()) }
    }

    pub(crate) fn warnings(&self, conditions: &Conditions) -> Vec<Warning> {
        match self {
            Self::Measured(file) => file.warnings_under(conditions),
            Self::Picture(picture) => picture.warnings.clone(),
            Self::Pointer | Self::ColorChecker => Vec::new(),
        }
    }
}

impl InkSet {
    /// What a picture's white becomes: the substrate, or on a dark one the lightest ink. For lights it is their own.
    pub(crate) fn media_white(&self, viewing: &Viewing) -> Xyz {
        /// A brightened or uneven print may have this much more Y than its paper.
        const LIGHTER: f64 = 1.03;
        if self.emits() {
            return viewing.white;
        }
        let mixer = self.mixer();
        let bare = viewing.xyz(&mixer.reflectance(&[]));
        // A fluorescent yellow may be lighter than any paper, and is no white.
        let solids = (0..self.inks.len()).map(|ink| viewing.xyz(&mixer.solid(ink)));
        let whites = solids.filter(|solid| (0..3).all(|axis| solid.0[axis] > LIGHTER * bare.0[axis]));
        whites.max_by(|a, b| a.0[1].total_cmp(&b.0[1])).unwrap_or(bare)
    }
}
