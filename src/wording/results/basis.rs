//! What a result rests on, in words.

use crate::color::{White, Xyz};
use crate::model::{Basis, Opacity, Printing, TrackRecord};
use crate::wording::{counted, signed_percent, some_of, trimmed};

impl Opacity {
    pub(crate) fn text(&self) -> String {
        format!("{:.0} %{}", 100.0 * self.contrast_ratio, if self.assumed { " (assumed)" } else { "" })
    }
}

/// `None` of no inks.
pub(crate) fn opacity_text(opacities: &[Opacity]) -> Option<String> {
    let each: Vec<String> =
        opacities.iter().map(|opacity| format!("{} {}", opacity.ink, opacity.text())).collect();
    (!each.is_empty()).then(|| format!("contrast ratios: {}", each.join(", ")))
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

    pub(crate) fn use_text(&self) -> &'static str {
        match self.process {
            Printing::Premixed => "premixed inks, which are mixed or thinned before they are applied",
            Printing::Halftone => "halftones: inks that a press prints as dots",
            Printing::Lights => "lights, whose emission adds up",
        }
    }

    /// What the process is for, and how far it was from real prints.
    pub(crate) fn purpose(&self) -> String {
        if self.model.definition().scatters && self.process == Printing::Premixed {
            return "for inks that scatter, mixed in one layer. Once fitted, it was ΔE00 2 to 3.5 from real \
                    paint mixtures; its gamuts were not held against real ones."
                .into();
        }
        let purpose = format!("for {}", self.use_text());
        if self.process == Printing::Lights {
            return format!(
                "{purpose}. An amount is a share of the full light, not of the drive, unless levels \
                 were measured."
            );
        }
        let Some(TrackRecord { volume_error_percent: [least, most], mismatch_percent: [best, worst] }) =
            self.against_prints
        else {
            return format!("{purpose}. With these parameters it was not held against real prints.");
        };
        let [least, most] = [least, most].map(|percent| signed_percent(percent, 0));
        format!(
            "{purpose}. Against three real CMYK halftone prints, gamuts found in this way were {least} to \
             {most} off in volume, and mismatched by {best} to {worst} %."
        )
    }

    /// The process, the model and its validation, for a title line.
    pub(crate) fn headline(&self) -> String {
        let estimated = if self.estimated.is_empty() { "" } else { "; estimated spectra" };
        format!("{}; {}{estimated}", self.process, self.trust())
    }

    pub(crate) fn limits_text(&self) -> String {
        let total = self.limits.ink_limit.map(|percent| format!("{} % total ink", trimmed(percent, 2)));
        let count = self.limits.max_inks.map(|count| format!("{} a patch", counted(count, "ink")));
        let whole = self.limits.sum_to_100.then(|| "parts that sum to 100 %".into());
        let parts: Vec<String> = whole.into_iter().chain(total).chain(count).collect();
        if parts.is_empty() { "none".into() } else { parts.join(", ") }
    }

    /// The spectra that `fit` worked out.
    fn estimates(&self) -> Option<String> {
        if self.estimated.len() > self.ink_count {
            return Some("all spectra; none was measured".into());
        }
        let part = |what: &str, names: &[String]| {
            (!names.is_empty()).then(|| format!("the {what} of {}", some_of(names)))
        };
        let parts: Vec<String> = part("spectra", &self.estimated)
            .into_iter()
            .chain(part("tints", &self.estimated_tints))
            .collect();
        (!parts.is_empty()).then(|| parts.join("; "))
    }

    /// Labelled lines, the same under every result in every face.
    pub(crate) fn lines(&self) -> Vec<(&'static str, String)> {
        let mut lines = vec![
            ("Model", self.trust() + if self.validated { " on unseen overprints" } else { "" }),
            ("Process", self.purpose()),
            ("Conditions", self.conditions.to_string()),
            ("Substrate", self.substrate.clone()),
            ("Limits", self.limits_text()),
        ];
        lines.extend(self.white.map(|White { xyz: Xyz([x, y, z]), xy }| {
            ("White", format!("all at full: XYZ {x:.2} {y:.2} {z:.2}; x {:.4}, y {:.4}", xy[0], xy[1]))
        }));
        lines.extend(opacity_text(&self.opacity).map(|text| ("Opacity", text)));
        if self.modelled.len() > self.ink_count {
            lines.push(("Spectra", "all modelled, not measured".into()));
        } else if !self.modelled.is_empty() {
            lines.push(("Spectra", format!("modelled, not measured: {}", some_of(&self.modelled))));
        }
        lines.extend(self.estimates().map(|text| ("Estimated", text)));
        if !self.layers.is_empty() {
            let rule = "computed from transmittance, as layers on the substrate that light passes twice";
            lines.push(("Layers", format!("{rule}: {}", some_of(&self.layers))));
        }
        if !self.hypothetical.is_empty() {
            lines.push(("Hypothetical", some_of(&self.hypothetical)));
        }
        lines
    }

    /// The same, with the conditions, the substrate and the limits in one line.
    pub(crate) fn few_lines(&self) -> Vec<(&'static str, String)> {
        let mut lines = self.lines();
        lines.retain(|(label, _)| !["Substrate", "Limits"].contains(label));
        for (_, text) in lines.iter_mut().filter(|(label, _)| *label == "Conditions") {
            let ground = if self.process == Printing::Lights {
                String::new()
            } else {
                format!("on {}; ", self.substrate)
            };
            *text = format!("{ground}limits: {}; {text}", self.limits_text());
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
