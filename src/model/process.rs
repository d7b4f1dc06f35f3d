//! The mixing models, their parameters, and how well they were found to hold.

use crate::error::{Result, ensure};
use crate::text::named_enum;

named_enum! {
    /// How the absorption of inks adds up.
    pub enum Model {
        /// Kubelka-Munk with one constant, K/S = (1 − R)² / 2R. It ranks inks; it does not forecast a press.
        #[default]
        SingleConstant = "single-constant",
        /// A non-scattering film with Saunderson's corrections, for halftone prints.
        Film = "film",
    }
}

/// The parameters of [`Model::Film`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Film {
    /// s: what the surface reflects however much ink lies under it.
    pub surface: f64,
    /// k₂: Saunderson's internal reflection.
    pub internal: f64,
    /// τ of the inks that have none of their own: how much one thins the others in an overprint.
    pub trapping: f64,
}

impl Default for Film {
    /// No floor, so that any solid comes back, and a k₂ in the middle of what real prints fit.
    fn default() -> Self {
        Self { surface: 0.0, internal: 0.4, trapping: 0.0 }
    }
}

impl Film {
    pub const MAX_SURFACE: f64 = 0.2;
    pub const MAX_INTERNAL: f64 = 0.9;
    pub const MAX_TRAPPING: f64 = 1.0;

    pub fn check(&self) -> Result<()> {
        for (name, value, most) in
            [("surface", self.surface, Self::MAX_SURFACE), ("internal", self.internal, Self::MAX_INTERNAL)]
        {
            ensure!(
                (0.0..=most).contains(&value),
                "the film's `{name}` must be from 0 to {most}, not {value}"
            );
        }
        check_trapping(self.trapping)
    }
}

pub(super) fn check_trapping(value: f64) -> Result<()> {
    let most = Film::MAX_TRAPPING;
    ensure!((0.0..=most).contains(&value), "`trapping` must be from 0 to {most}, not {value}");
    Ok(())
}

/// The error of each model on overprints that it was not fitted to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Validation {
    pub chart: String,
    pub overprints: usize,
    /// The inks that the chart was printed with.
    pub inks: Vec<String>,
    /// Mean ΔE00.
    pub single_constant: f64,
    pub film: f64,
}

/// What is known of a way of printing, apart from its inks.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Process {
    pub model: Model,
    pub film: Film,
    pub validation: Option<Validation>,
}
