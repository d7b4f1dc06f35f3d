//! What a result rests on.

use super::{InkSet, Limits, Model, Origin};
use crate::color::Conditions;
use crate::text::{counted, some_of, trimmed};
use serde::Serialize;

/// The model, conditions and data behind a result.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Basis {
    /// The substrate's name.
    pub substrate: String,
    /// The mixing model.
    pub model: Model,
    /// Whether the model was checked against measured overprints of these very inks.
    pub validated: bool,
    /// The cross-validated mean ΔE00 of the model on the chart that it was fitted to, if any.
    pub model_delta_e00: Option<f64>,
    /// The limits on a patch.
    pub limits: Limits,
    /// The light, observer and viewing conditions.
    pub conditions: Conditions,
    /// The substrate and inks whose spectra are modelled, not measured.
    pub modelled: Vec<String>,
    /// The inks that `design` proposed and nobody has made.
    pub hypothetical: Vec<String>,
    /// The inks whose amounts are concentrations relative to the solid, not dot areas.
    pub concentrations: Vec<String>,
    #[serde(skip)]
    ink_count: usize,
}

impl InkSet {
    pub(crate) fn basis(&self) -> Basis {
        let validation = self.process.validation.as_ref();
        let as_charted = |charted: &[String]| {
            self.inks
                .iter()
                .all(|ink| charted.contains(&ink.name) && ink.strength == 1.0 && ink.measured_on.is_none())
        };
        let mut modelled = self.names_where(|ink| ink.origin == Origin::Modelled);
        if self.substrate.origin != Origin::Measured {
            modelled.push(self.substrate.name.clone());
        }
        Basis {
            substrate: self.substrate.name.clone(),
            model: self.process.model,
            validated: validation.is_some_and(|validation| as_charted(&validation.inks)),
            model_delta_e00: validation.map(|validation| match self.process.model {
                Model::SingleConstant => validation.single_constant,
                Model::Film => validation.film,
            }),
            limits: self.limits,
            conditions: self.conditions.clone(),
            modelled,
            hypothetical: self.names_where(|ink| ink.origin == Origin::Hypothetical),
            concentrations: self.names_where(|ink| ink.tints.is_empty()),
            ink_count: self.inks.len(),
        }
    }
}

impl Basis {
    /// The model and how far it can be trusted, in a few words.
    pub(crate) fn trust(&self) -> String {
        match (self.model_delta_e00, self.validated) {
            (Some(error), true) => format!("{}, validated: mean ΔE00 {error:.2}", self.model),
            (Some(error), false) => {
                format!("{}, not validated for these inks (ΔE00 {error:.2} on its chart)", self.model)
            }
            (None, _) => format!("{}, not validated", self.model),
        }
    }

    pub(crate) fn limits_text(&self) -> String {
        let total = self.limits.ink_limit.map(|percent| format!("{} % total ink", trimmed(percent, 2)));
        let count = self.limits.max_inks.map(|count| format!("{} a patch", counted(count, "ink")));
        let parts: Vec<String> = total.into_iter().chain(count).collect();
        if parts.is_empty() { "none".into() } else { parts.join(", ") }
    }

    /// Labelled lines, the same under every result in every face.
    pub(crate) fn lines(&self) -> Vec<(&'static str, String)> {
        let caveat = match (self.model, self.validated) {
            (Model::SingleConstant, _) => "; it ranks inks, and is no forecast of a press",
            (_, true) => " on unseen overprints",
            _ => "",
        };
        let mut lines = vec![
            ("Model", self.trust() + caveat),
            ("Conditions", self.conditions.to_string()),
            ("Substrate", self.substrate.clone()),
            ("Limits", self.limits_text()),
        ];
        if self.modelled.len() > self.ink_count {
            lines.push(("Spectra", "all modelled, not measured".into()));
        } else if !self.modelled.is_empty() {
            lines.push(("Spectra", format!("modelled, not measured: {}", some_of(&self.modelled))));
        }
        if !self.hypothetical.is_empty() {
            lines.push(("Hypothetical", some_of(&self.hypothetical)));
        }
        lines
    }

    /// The warning that goes with amounts meant for printing.
    pub(crate) fn amounts_note(&self) -> Option<String> {
        let which = match self.concentrations.len() {
            0 => return None,
            all if all == self.ink_count => String::new(),
            _ => format!(" of {}", some_of(&self.concentrations)),
        };
        Some(format!("Amounts{which} are concentrations in percent of the measured solid, not dot areas."))
    }
}
