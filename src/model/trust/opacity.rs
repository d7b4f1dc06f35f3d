//! How well each ink hides, and the constants behind that.

use crate::color::{BANDS, Conditions, Spectrum, Viewing};
use crate::error::{Result, ensure};
use crate::model::mixing::drawdown::{IDEAL_BLACK, LayerRamp};
use crate::model::mixing::two_flux::Saunderson;
use crate::model::{Constants, Ink, InkSet, Layer, Layers};
use serde::Serialize;
use std::sync::LazyLock;

/// The white of a contrast card, by ISO 2814.
const CARD_WHITE: Spectrum = Spectrum([0.8; BANDS]);

/// How well an ink's solid hides, under the two-constant model.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Opacity {
    /// The ink.
    pub ink: String,
    /// Y over black, as a share of Y over white, for D50 and 2°. The grounds are those of its own drawdown,
    /// or else reflect 0 and 80 %.
    pub contrast_ratio: f64,
    /// Whether its readings leave its scattering open, so that it was assumed.
    pub assumed: bool,
    /// K of the solid, from 380 to 730 nm by 10.
    #[serde(skip)]
    pub absorption: Vec<f64>,
    /// S of the solid, likewise.
    #[serde(skip)]
    pub scattering: Vec<f64>,
}

impl Constants {
    /// From 36 values of each.
    pub(crate) fn new(absorption: &[f64], scattering: &[f64]) -> Result<Self> {
        for (name, values) in [("absorption", absorption), ("scattering", scattering)] {
            let count = values.len();
            ensure!(count == BANDS, "{count} values of {name} are not the 36 from 380 to 730 nm");
            for value in values {
                ensure!((0.0..=Layer::MOST).contains(value), "{name} runs from 0 to 100,000, not {value}");
            }
        }
        let layers: Layers =
            std::array::from_fn(|band| Layer { absorption: absorption[band], scattering: scattering[band] });
        Ok(Self { layers, is_assumed: false })
    }
}

impl InkSet {
    /// That of each ink, whatever the set's own model.
    ///
    /// ```
    /// let set = inkset::InkSet::open(&["opaque"], &Default::default())?;
    /// let white = set.opacities().into_iter().find(|opacity| opacity.ink == "White").unwrap();
    /// assert!(white.contrast_ratio > 0.8 && !white.assumed);
    /// # Ok::<(), inkset::Error>(())
    /// ```
    pub fn opacities(&self) -> Vec<Opacity> {
        self.inks.iter().map(|ink| self.opacity_of(ink)).collect()
    }

    pub(crate) fn opacity_of(&self, ink: &Ink) -> Opacity {
        static DAYLIGHT: LazyLock<Option<Viewing>> =
            LazyLock::new(|| Viewing::new(&Conditions::default()).ok());
        let ramp = LayerRamp::of(self.materials(), ink);
        let grounds = match ink.over_black_at(100.0) {
            Some(_) => [ink.over_black_at(0.0).unwrap_or(&IDEAL_BLACK), self.paper_of(ink)],
            None => [&IDEAL_BLACK, &CARD_WHITE],
        };
        let [over_black, over_white] = grounds.map(|ground| {
            let spectrum = Saunderson::of(&self.process.parameters).spectrum(ramp.solid(), ground);
            DAYLIGHT.as_ref().map_or(0.0, |viewing| viewing.xyz(&spectrum).0[1])
        });
        Opacity {
            ink: ink.name.clone(),
            contrast_ratio: if over_white > over_black { over_black.max(0.0) / over_white } else { 1.0 },
            assumed: ramp.assumption.is_some(),
            absorption: ramp.solid().iter().map(|layer| layer.absorption).collect(),
            scattering: ramp.solid().iter().map(|layer| layer.scattering).collect(),
        }
    }

    /// Gives an ink the K and S of its solid, 36 values each, in place of those from its readings. Only
    /// [`Model::TwoConstant`](crate::Model) uses them. A layer that does not scatter transmits e^(−K) one
    /// way.
    pub fn set_constants(&mut self, ink: &str, absorption: &[f64], scattering: &[f64]) -> Result<()> {
        let index = self.find(ink)?;
        self.inks[index].constants = Some(Constants::new(absorption, scattering)?.into());
        self.process.validation = None;
        Ok(())
    }

    /// Makes up the solid of an ink that has only its constants, for the other models to use.
    pub(crate) fn model_solid(&mut self, index: usize) {
        let ink = &self.inks[index];
        if let Some(given) = &ink.constants {
            let solid = Saunderson::of(&self.process.parameters).spectrum(&given.layers, self.paper_of(ink));
            self.inks[index].solid = solid;
        }
    }
}
