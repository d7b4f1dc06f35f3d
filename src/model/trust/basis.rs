//! What a result rests on.

use crate::color::{Conditions, White};
use crate::model::{Ink, InkSet, Limits, Model, Opacity, Origin, Printing, TrackRecord, Untried};
use crate::wording::phrases;
use serde::Serialize;

/// The model, conditions and data behind a result.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Basis {
    /// The substrate's name.
    pub substrate: String,
    /// The mixing model.
    pub model: Model,
    /// What the result is for: a kind of printing, `premixed` or `lights`. Coated paper is `halftone`, and so is
    /// any press that was fitted.
    pub process: Printing,
    /// How far gamuts that were predicted in this way were from real prints; `None` if it was not tried.
    pub against_prints: Option<TrackRecord>,
    /// What to print next, if the error may be large.
    pub next_step: Option<String>,
    /// Whether the model was checked against measured overprints of these very inks.
    pub validated: bool,
    /// The cross-validated mean ΔE00 of the model on the chart that it was fitted to, if any.
    pub model_delta_e00: Option<f64>,
    /// The limits on a patch.
    pub limits: Limits,
    /// The light, observer and viewing conditions.
    pub conditions: Conditions,
    /// For lights, their white.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub white: Option<White>,
    /// The substrate and inks whose spectra are modelled, not measured.
    pub modelled: Vec<String>,
    /// The substrate and inks whose spectra `fit` estimated, since the chart did not have them.
    pub estimated: Vec<String>,
    /// The inks whose solids were measured, but not all of whose tints.
    pub estimated_tints: Vec<String>,
    /// The inks that were measured as layers, by absorbance or transmittance, and are computed as prints.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub layers: Vec<String>,
    /// The inks that `design` proposed and nobody has made.
    pub hypothetical: Vec<String>,
    /// The inks whose amounts are concentrations relative to the solid, not dot areas.
    pub concentrations: Vec<String>,
    /// Under a model in which inks scatter, how well each hides.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub opacity: Vec<Opacity>,
    /// Why `against_prints` is `None`.
    #[serde(skip)]
    pub(crate) untried: Option<Untried>,
    #[serde(skip)]
    pub(crate) ink_count: usize,
}

impl InkSet {
    fn next_step(&self, record: Result<TrackRecord, Untried>, is_validated: bool) -> Option<String> {
        /// In percent of mismatch. A fit to a good chart stays well under it.
        const LARGE: f64 = 8.0;
        let is_large = match record {
            Ok(record) => record.mismatch_percent[1] > LARGE,
            Err(untried) => untried != Untried::Lights && !is_validated,
        };
        let could_be_dye = self.process.is_halftone && self.inks.iter().all(|ink| ink.tints.is_empty());
        is_large.then(|| {
            if is_validated {
                phrases::print_the_gaps()
            } else {
                phrases::print_a_calibration(self.inks.len(), could_be_dye)
            }
        })
    }

    pub(crate) fn basis(&self) -> Basis {
        let validation = self.process.validation.as_ref();
        let is_on_its_ground =
            |ink: &Ink| ink.measured_on.is_none() || ink.over_black_at(0.0) == Some(&self.substrate.spectrum);
        let as_charted = |charted: &[String]| {
            self.inks
                .iter()
                .all(|ink| charted.contains(&ink.name) && ink.strength == 1.0 && is_on_its_ground(ink))
        };
        let mut modelled = self.names_where(|ink| ink.origin == Origin::Modelled);
        let mut estimated = self.names_where(|ink| ink.origin == Origin::Estimated);
        match self.substrate.origin {
            Origin::Measured | Origin::Layer => {}
            Origin::Estimated => estimated.push(self.substrate.name.clone()),
            Origin::Modelled | Origin::Hypothetical => modelled.push(self.substrate.name.clone()),
        }
        let model_delta_e00 = validation.and_then(|validation| validation.error_of(self.process.model));
        let validated =
            model_delta_e00.is_some() && validation.is_some_and(|validation| as_charted(&validation.inks));
        let record = self.track_record(validated);
        Basis {
            process: match (self.emits(), self.prints_halftones()) {
                (true, _) => Printing::Lights,
                (false, true) if !self.process.kind.prints_dots() => Printing::Halftone,
                (false, _) => self.process.kind,
            },
            against_prints: record.ok(),
            untried: record.err(),
            next_step: self.next_step(record, validated),
            substrate: self.substrate.name.clone(),
            model: self.process.model,
            validated,
            model_delta_e00,
            limits: self.limits,
            conditions: self.seen_under(),
            white: self.white(),
            modelled,
            estimated,
            estimated_tints: self
                .names_where(|ink| ink.origin != Origin::Estimated && ink.has_estimated_tints()),
            layers: self.names_where(|ink| ink.origin == Origin::Layer),
            hypothetical: self.names_where(|ink| ink.origin == Origin::Hypothetical),
            concentrations: self
                .names_where(|ink| ink.tints.is_empty() && !self.process.is_halftone && !ink.is_light),
            opacity: if self.process.model.definition().scatters { self.opacities() } else { Vec::new() },
            ink_count: self.inks.len(),
        }
    }
}
