//! The white of a set of lights, and how far it is from any lamp's.

use super::{Conditions, Illuminant, Viewing, Xyz};
use crate::wording::{Warning, warn};
use serde::Serialize;

/// The colour of all lights at full, which CIELAB and CIECAM02 take as white.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct White {
    /// With Y = 100.
    pub xyz: Xyz,
    /// Its chromaticity.
    pub xy: [f64; 2],
}

impl White {
    pub(crate) fn of(viewing: &Viewing) -> Self {
        let xyz = viewing.white;
        let sum: f64 = xyz.0.iter().sum();
        Self { xyz, xy: [xyz.0[0] / sum, xyz.0[1] / sum] }
    }

    /// Its distance in x and y from the nearest light between a candle's and a blue sky's.
    fn tint(self) -> f64 {
        /// Planck's radiator at 2,000, 2,856, 4,000, 6,500, 10,000 and 25,000 K.
        const WHITES: [[f64; 2]; 6] =
            [[0.527, 0.413], [0.448, 0.407], [0.380, 0.377], [0.314, 0.324], [0.281, 0.288], [0.252, 0.252]];
        WHITES.iter().map(|[x, y]| (self.xy[0] - x).hypot(self.xy[1] - y)).fold(f64::MAX, f64::min)
    }

    pub(crate) fn is_tinted(self) -> bool {
        self.tint() > TINTED
    }

    pub(crate) fn is_a_colour(self) -> bool {
        self.tint() > COLOURED
    }
}

impl Conditions {
    /// For a measured lamp that no eye would take as white.
    pub(crate) fn illuminant_warning(&self) -> Option<Warning> {
        if self.lights.is_some()
            || Illuminant::named(&self.illuminant.name).is_ok_and(|own| own == self.illuminant)
        {
            return None;
        }
        let white = White::of(&Viewing::new(self).ok()?);
        white.is_tinted().then(|| warn::coloured_illuminant(&self.illuminant.name, white.xy[0], white.xy[1]))
    }
}

/// No eye adapts fully to a white with more tint than this.
const TINTED: f64 = 0.07;
/// One with more than this is a colour, under which CIECAM02's chroma can grow without bound.
const COLOURED: f64 = 0.14;
