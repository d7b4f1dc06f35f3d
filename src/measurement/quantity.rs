//! What an instrument measured, and how that becomes the reflectance of an ink.

use crate::color::Spectrum;
use crate::model::{Ink, Origin};
use crate::wording::named_enum;

named_enum! {
    /// What the values of a spectrum are.
    pub enum Quantity {
        /// The reflectance factor of a print.
        #[default]
        Reflectance = "reflectance",
        /// The share of the light that passes a layer once.
        Transmittance = "transmittance",
        /// −log₁₀ of a layer's transmittance.
        Absorbance = "absorbance",
        /// (1 − R)² / 2R of a print's reflectance.
        KOverS = "ks",
        /// The power of a light, in any unit.
        Emission = "emission",
    }
}

impl Quantity {
    /// Whether it tells of a layer that light passes through, and not of a print.
    pub(crate) fn is_of_a_layer(self) -> bool {
        matches!(self, Self::Transmittance | Self::Absorbance)
    }

    /// Whether it may run to 1 or to 100.
    pub(crate) fn has_a_scale(self) -> bool {
        matches!(self, Self::Reflectance | Self::Transmittance)
    }

    /// The share of the light that is reflected or transmitted, on the value's own scale if it has one.
    pub(crate) fn share_of_light(self, value: f64) -> f64 {
        match self {
            Self::Reflectance | Self::Transmittance | Self::Emission => value,
            Self::Absorbance => 10f64.powf(-value),
            Self::KOverS => {
                let ratio = value.max(0.0);
                1.0 / (1.0 + ratio + (ratio * (ratio + 2.0)).sqrt())
            }
        }
    }

    pub(crate) fn title(self) -> &'static str {
        if self == Self::KOverS { "K/S" } else { crate::wording::Named::name(self) }
    }
}

impl Ink {
    /// If its spectra are still transmittances: the same layer on `paper`. Light passes it twice, under a
    /// surface that reflects a little however dense the layer is: R = s + (paper − s)·T².
    pub(crate) fn laid_on(mut self, paper: &Spectrum) -> Self {
        /// As on the darkest glossy prints.
        const SURFACE: f64 = 0.005;
        /// Keeps a blank that passes nothing from dividing by 0.
        const DARKEST_BLANK: f64 = 0.01;
        if self.origin != Origin::Layer {
            return self;
        }
        let blank = self.measured_on.take();
        for spectrum in self.tints.iter_mut().map(|tint| &mut tint.spectrum).chain([&mut self.solid]) {
            for (band, value) in spectrum.0.iter_mut().enumerate() {
                let transmittance = *value / blank.map_or(1.0, |blank| blank.0[band].max(DARKEST_BLANK));
                let surface = SURFACE.min(paper.0[band]);
                *value = surface + (paper.0[band] - surface) * transmittance.clamp(0.0, 1.0).powi(2);
            }
        }
        self
    }
}
