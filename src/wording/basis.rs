//! What a result rests on, in words.

use crate::model::Basis;
use crate::text::{counted, some_of, trimmed};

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
        let caveat = match (self.model.definition().forecasts_a_press, self.validated) {
            (false, _) => "; it ranks inks, and is no forecast of a press",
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
