//! What a result rests on, in words.

use crate::color::{White, Xyz};
use crate::model::{Basis, Opacity, Printing, TrackRecord, Untried, record_of_paints};
use crate::wording::{Named, counted, signed_percent, some_of, trimmed};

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

impl Printing {
    /// What inks are when they are used so.
    pub(crate) fn use_text(self) -> &'static str {
        match self {
            Self::Premixed => "premixed inks, which are mixed or thinned before they are applied",
            Self::Lights => "lights, whose emission adds up",
            Self::Halftone => "halftones on coated paper",
            Self::Flexo => "flexo halftones on coated paper or film",
            Self::Supercalendered => "halftones on supercalendered paper",
            Self::HeatsetNews => "heatset halftones on newsprint",
            Self::Uncoated => "halftones on uncoated paper",
            Self::Newsprint => "coldset halftones on newsprint",
            Self::Textile => "inkjet on textile, where the drops run together",
        }
    }
}

impl TrackRecord {
    fn text(&self) -> String {
        let Self { mismatch_percent: [best, worst], median_mismatch_percent: median, charts, .. } = *self;
        if self.is_own_chart {
            let volume = signed_percent(self.volume_error_percent[0], 1);
            return format!(
                "On its own chart, the gamut mismatched by {median:.1} %, and its volume was {volume} off."
            );
        }
        let [least, most] = self.volume_error_percent.map(|percent| signed_percent(percent, 0));
        let kind = self.printing.map(|kind| format!("{} ", kind.kind_name())).unwrap_or_default();
        let charts = counted(charts, &format!("real {kind}chart"));
        let were = if self.printing.is_some() { "left out of the fit" } else { "fitted in this way" };
        let middle = if self.charts > 1 { "median " } else { "" };
        format!(
            "On {charts} {were}, the {middle}mismatch was {median:.0} %; expect {best} to {worst} %, and {least} to {most} in volume."
        )
    }
}

impl Untried {
    fn text(self) -> String {
        let what = match self {
            Self::Lights => return "Lights add exactly. An amount is a share of the full light, not of the drive, unless levels were measured.".into(),
            Self::Scattering => {
                let paints = record_of_paints().map(|[least, most]| format!("; fitted paints were ΔE00 {least} to {most} from real mixtures"));
                return format!("No gamut of inks that scatter was compared with a real one{}.", paints.unwrap_or_default());
            }
            Self::Blends => "of parts that sum to 100 %",
            Self::Layers => "from absorbance or transmittance",
            Self::OwnParameters => "with parameters set by hand",
            Self::Move => "of inks that were moved in this way",
            Self::Contradiction => "from readings that contradict their process",
            Self::OldFit => "from a fit with so few parameters",
            Self::ThisWay => "from this model for such inks",
        };
        format!("Not known: no gamut {what} was compared with a real print.")
    }
}

impl Basis {
    /// The model, and what a fit found of it.
    fn model_text(&self) -> String {
        match (self.model_delta_e00, self.validated) {
            (Some(error), true) => {
                format!("{}, validated: mean ΔE00 {error:.2} on unseen overprints", self.model)
            }
            (Some(error), false) => {
                format!(
                    "{}, fitted to other inks or another substrate (ΔE00 {error:.2} on its chart)",
                    self.model
                )
            }
            (None, _) => format!("{}, not fitted to a chart", self.model),
        }
    }

    pub(crate) fn use_text(&self) -> &'static str {
        match self.process {
            Printing::Halftone if self.model_delta_e00.is_some() => "halftones on the press that was fitted",
            Printing::Premixed if self.model.definition().scatters => "inks that scatter, mixed in one layer",
            process => process.use_text(),
        }
    }

    /// How far such predictions were from real prints, in one sentence.
    fn accuracy(&self) -> String {
        match (self.against_prints, self.untried) {
            (Some(record), _) if self.process == Printing::Premixed && !record.is_own_chart => {
                let [best, worst] = record.mismatch_percent;
                let charts = counted(record.charts, "real chart");
                format!(
                    "Not known for premixed inks. If they are printed as dots, expect a mismatch of {best} to {worst} %, as on {charts}."
                )
            }
            (Some(record), _) => record.text(),
            (None, untried) => untried.unwrap_or(Untried::ThisWay).text(),
        }
    }

    /// The process and its accuracy, for a title line.
    pub(crate) fn headline(&self) -> String {
        let estimated = if self.estimated.is_empty() { "" } else { "; estimated spectra" };
        let accuracy = match (self.model_delta_e00.filter(|_| self.validated), self.against_prints) {
            (Some(error), _) => format!("validated: mean ΔE00 {error:.2}"),
            (None, Some(TrackRecord { mismatch_percent: [best, worst], .. }))
                if self.process != Printing::Premixed =>
            {
                format!("expect a mismatch of {best} to {worst} %")
            }
            _ if self.process == Printing::Lights => "exact".into(),
            _ => "accuracy not known".into(),
        };
        let process =
            if self.model_delta_e00.is_some() { self.process.name() } else { self.process.kind_name() };
        format!("{process}; {}, {accuracy}{estimated}", self.model)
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
            ("Model", self.model_text()),
            ("Process", format!("for {}", self.use_text())),
            ("Accuracy", self.accuracy()),
            ("Conditions", self.conditions.to_string()),
            ("Substrate", self.substrate.clone()),
            ("Limits", self.limits_text()),
        ];
        lines.splice(3..3, self.next_step.clone().map(|text| ("Next", text)));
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

    /// The same, with the conditions, the substrate and the limits in one line, for a result that has
    /// said what it is for.
    pub(crate) fn few_lines(&self) -> Vec<(&'static str, String)> {
        let mut lines = self.lines();
        lines.retain(|(label, _)| !["Substrate", "Limits", "Process"].contains(label));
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
