//! An ink on another kind of paper than it was measured on. In each band,
//!
//! R' = m' + (paper' − m') · ((R − m) / (paper − m))^g,
//!
//! where m is what a paper's surface reflects however much ink it has, and g scales the density under it.

use crate::color::Spectrum;
use crate::model::{Ink, Printing, Tint};

/// The numbers are stored with a set, so that it keeps its colours if the table of kinds changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Moved {
    pub from: Printing,
    pub to: Printing,
    /// The typical m of each kind.
    pub from_surface: f64,
    pub to_surface: f64,
    /// g.
    pub density_gain: f64,
}

impl Moved {
    pub fn changes_the_surface(&self) -> bool {
        self.from_surface != self.to_surface || self.density_gain != 1.0
    }

    /// `ink`, measured on `paper`, as if it had been measured on `substrate`.
    pub fn applied_to(&self, ink: &Ink, paper: &Spectrum, substrate: &Spectrum) -> Ink {
        /// A surface reflects no more than this share of what was read through it.
        const HIGHEST_SHARE: f64 = 0.8;
        /// Keeps the ratio defined on a paper that reflects nothing in some band.
        const LEAST_BODY: f64 = 1e-4;
        let own = self.from_surface.min(HIGHEST_SHARE * ink.solid.darkest().min(paper.darkest()).max(0.0));
        let surface = if self.to_surface >= self.from_surface {
            own + self.to_surface - self.from_surface
        } else {
            own * self.to_surface / self.from_surface
        };
        let moved = |reading: &Spectrum| {
            Spectrum(std::array::from_fn(|band| {
                let body = |reflectance: f64| (reflectance - own).max(LEAST_BODY);
                let passed = body(reading.0[band]) / body(paper.0[band]);
                let surface = surface.min(HIGHEST_SHARE * substrate.0[band]);
                surface + (substrate.0[band] - surface) * passed.powf(self.density_gain)
            }))
        };
        let tints = ink.tints.iter().map(|tint| Tint { spectrum: moved(&tint.spectrum), ..*tint }).collect();
        Ink { solid: moved(&ink.solid), tints, measured_on: None, moved: None, ..ink.clone() }
    }
}
