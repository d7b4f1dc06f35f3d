//! What a fit returns.

use super::GamutAgreement;
use crate::model::{Basis, InkSet, Model, Support};
use crate::study::statistics::{ErrorSummary, Misfit};
use crate::wording::Warning;
use serde::Serialize;

/// What was estimated of one ink.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The ink.
    pub ink: String,
    /// If its solid was estimated: the known ink that the estimate started from. `None` if only tints were,
    /// or if the solid follows from fitted K and S.
    pub started_from: Option<String>,
    /// Whether that is one of [`FitOptions::solids`](crate::FitOptions::solids), and not a built-in ink.
    pub supplied: bool,
}

/// How one model did.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ModelError {
    /// The model and what was free in it, in words.
    pub name: &'static str,
    /// The model.
    pub model: Model,
    /// How many numbers were fitted, apart from those of estimated spectra.
    pub parameters: usize,
    /// On overprints that were left out of the fit in turn.
    pub delta_e00: ErrorSummary,
    /// Whether it is the one in the fitted set.
    pub chosen: bool,
}

/// What [`fit`](crate::fit) found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// The model chosen.
    pub model: Model,
    /// Its cross-validated mean error; `None` if the chart has no overprints.
    pub delta_e00: Option<f64>,
    /// The inks, in the order of all amounts.
    pub inks: Vec<String>,
    /// How many patches have more than one ink.
    pub overprints: usize,
    /// Every model tried, the simplest first.
    pub models: Vec<ModelError>,
    /// The film model's surface reflection s, around which the inks' own values scatter.
    pub surface: f64,
    /// The film model's internal reflection k₂.
    pub internal: f64,
    /// The film model's trapping τ, for each ink.
    pub trapping: Vec<f64>,
    /// The fitted gamut against the chart's, with no more ink and no more inks in a patch than the chart has.
    /// A chart with few patches on the boundary has the smaller gamut for that reason alone.
    pub gamut: Option<GamutAgreement>,
    /// The hull of the cross-validated colours of the chart's own patches, against that of their measured
    /// colours.
    pub patch_gamut: Option<GamutAgreement>,
    /// The inks of which the chart lacks the solid's spectrum, or tints.
    pub estimates: Vec<Estimate>,
    /// How far the chart reaches; `None` if it has no overprints.
    pub support: Option<Support>,
    /// The patches that fit worst, which are often misreadings.
    pub worst: Vec<Misfit>,
    /// What the result rests on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The same as values.
    pub warning_details: Vec<Warning>,
    /// The fitted, self-contained set.
    #[serde(skip)]
    pub set: InkSet,
}

impl Fit {
    /// Takes the fitted set back with the user's limits, or with only some of its inks.
    pub(crate) fn adopt(&mut self, set: InkSet) {
        self.basis = set.basis();
        self.set = set;
    }
}
