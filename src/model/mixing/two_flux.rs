//! One layer with K and S on a ground, under a surface. `two_constant` has the formulas.

use crate::color::Spectrum;
use crate::model::{Layer, Layers, Parameter, Parameters};

/// k₁: what the surface sends into the instrument. By default nothing, as at 45°:0°, so that any solid comes
/// back. With the gloss included it is about 0.04.
pub(crate) const SURFACE: Parameter = Parameter::new("two_constant", "surface", 0.0, 0.0..=0.2);
/// k₂: the diffuse reflection at the inside of a surface of refractive index 1.5.
pub(super) const INTERNAL: Parameter = Parameter::new("two_constant", "internal", 0.6, 0.0..=0.9);

/// What lies under a layer, in one band.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ground {
    /// g, from 0 to 1.
    pub(super) inside: f64,
    /// What was measured beyond that range: a brightener's glow, or a matte black under k₁. It shows as far
    /// as the layer transmits, in and out.
    pub(super) beyond: f64,
}

/// The surface of a layer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Saunderson {
    pub surface: f64,
    pub(super) internal: f64,
}

impl Saunderson {
    pub fn of(parameters: &Parameters) -> Self {
        Self { surface: parameters.value(&SURFACE), internal: parameters.value(&INTERNAL) }
    }

    pub(super) fn gain(self) -> f64 {
        (1.0 - self.surface) * (1.0 - self.internal)
    }

    /// A ground is taken to have the same surface as the layers on it, so that it comes back as measured.
    pub fn ground(self, measured: f64) -> Ground {
        let held = measured.clamp(self.surface, 1.0);
        let body = held - self.surface;
        Ground { inside: body / (self.gain() + self.internal * body), beyond: measured - held }
    }

    pub fn reflectance(self, Layer { absorption, scattering }: Layer, ground: Ground) -> f64 {
        /// Changes t by less than f64 can show.
        const LEAST_DEPTH: f64 = 1e-9;
        let depth = (absorption * (absorption + 2.0 * scattering)).sqrt().max(LEAST_DEPTH);
        let tanh = depth.tanh();
        let (t, g, extinction) = (tanh / depth, ground.inside, absorption + scattering);
        let inside = (g + t * (scattering - g * extinction)) / (1.0 + t * (extinction - g * scattering));
        let squared_transmittance = (1.0 - tanh * tanh) / (1.0 + t * extinction).powi(2);
        self.surface
            + self.gain() * inside.max(0.0) / (1.0 - self.internal * inside)
            + ground.beyond * squared_transmittance
    }

    pub fn spectrum(self, layers: &Layers, ground: &Spectrum) -> Spectrum {
        Spectrum(std::array::from_fn(|band| self.reflectance(layers[band], self.ground(ground.0[band]))))
    }
}
