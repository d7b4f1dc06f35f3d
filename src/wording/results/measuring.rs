//! A fit, and a comparison of gamuts, in words.

use crate::study::{
    ComparedGamut, Comparison, Estimate, Fit, GamutAgreement, Misfit, PrintCheck, SideBySide, percent_over,
};
use crate::wording::{counted, grouped, signed_percent, some_of};

impl Comparison {
    /// Labelled lines for the overlap.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        let of_b = 100.0 * self.a_covers_b;
        let of_a = 100.0 * self.b_covers_a;
        vec![
            ("Intersection", grouped(self.intersection)),
            ("Coverage", format!("A covers {of_b:.1} % of B; B covers {of_a:.1} % of A")),
            ("GCI", format!("{:.3} (1 for equal gamuts)", self.gci)),
            ("Mismatch", format!("{:.1} % of B's volume is in only one of them", 100.0 * self.mismatch)),
        ]
    }
}

impl PrintCheck {
    /// Labelled lines for how the print departs from its prediction.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        /// A list of more patches than this is cut short.
        const MOST_NAMES: usize = 40;
        let mut facts = vec![
            ("Patches", format!("{} of B matched to A's by {}", self.matched, self.matched_by)),
            ("ΔE00", self.delta_e00.text()),
        ];
        if let (Some(measured), Some(predicted)) = (self.measured_volume, self.predicted_volume) {
            let change = signed_percent(percent_over(measured, predicted), 1);
            let volumes = format!("{} in B, {} in A ({change})", grouped(measured), grouped(predicted));
            facts.push(("Their volume", volumes));
        }
        for (label, names) in [("Not measured", &self.missing), ("Not listed", &self.unexpected)] {
            if !names.is_empty() {
                facts.push((label, if names.len() > MOST_NAMES { some_of(names) } else { names.join(", ") }));
            }
        }
        facts
    }
}

/// Each with its ΔE00.
pub(crate) fn worst_patches(worst: &[Misfit]) -> Option<(&'static str, String)> {
    let each =
        Vec::from_iter(worst.iter().map(|misfit| format!("{} ({:.1})", misfit.name, misfit.delta_e00)));
    (!each.is_empty()).then(|| ("Worst patches", each.join(", ")))
}

impl GamutAgreement {
    fn text(&self) -> String {
        format!(
            "volume {}, mismatch {:.1} %",
            signed_percent(self.volume_error_percent, 1),
            self.mismatch_percent
        )
    }
}

impl Fit {
    fn gamut_text(&self) -> Option<String> {
        /// A smaller share than this is no rounding of a hull's corners.
        const WELL_SPANNED: f64 = 0.92;
        let gamut = self.gamut.as_ref()?;
        let text = format!(
            "{} against the chart's hull ({} in CIELAB)",
            gamut.text(),
            grouped(gamut.measured_volume)
        );
        let spanned = self.patch_gamut.map(|patches| patches.volume / gamut.volume);
        Some(match spanned.filter(|&share| share < WELL_SPANNED) {
            Some(share) => format!(
                "{text}; but its patches span only {:.0} % of the fitted gamut, so the next line is fairer",
                100.0 * share
            ),
            None => text,
        })
    }

    /// Labelled lines for the gamut, the chart's reach and the estimates.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        let mut facts = Vec::new();
        facts.extend(self.gamut_text().map(|text| ("Gamut", text)));
        if let Some(gamut) = &self.patch_gamut {
            facts.push(("Patches only", format!("{} for the hull of their predicted colours", gamut.text())));
        }
        if let Some(support) = &self.support {
            let mut reach =
                format!("{} a patch and {:.0} % of ink", counted(support.max_inks, "ink"), support.total_ink);
            let pairs: Vec<String> =
                support.unmeasured_pairs.iter().map(|pair| pair.join(" with ")).collect();
            if !pairs.is_empty() {
                reach += &format!("; never {}", some_of(&pairs));
            }
            facts.push(("Chart reaches", reach));
        }
        let start = |estimate: &Estimate| {
            let whose = if estimate.supplied { "your" } else { "built-in" };
            Some(format!("{} from {whose} {}", estimate.ink, estimate.started_from.as_ref()?))
        };
        let starts: Vec<String> = self.estimates.iter().filter_map(start).collect();
        if !starts.is_empty() {
            facts.push(("Estimates", starts.join(", ")));
        }
        facts
    }
}

/// A, B, C and so on.
pub(crate) fn letter(place: usize) -> char {
    char::from(b'A' + place as u8)
}

impl SideBySide {
    /// With `>` before those of numbers.
    pub(crate) fn headings(&self) -> [&'static str; 7] {
        let coverage = if self.gamuts[0].coverage.is_some() { ">Coverage" } else { "" };
        ["", "Gamut", ">Volume", ">Only here", "At", coverage, "Method"]
    }

    pub(crate) fn rows(&self) -> Vec<[String; 7]> {
        let row = |(place, own): (usize, &ComparedGamut)| {
            let coverage = own.coverage.map(|share| format!("{:.1} %", 100.0 * share)).unwrap_or_default();
            let shape = &own.shape;
            let method = shape
                .basis
                .as_ref()
                .filter(|_| self.gamuts.len() > 2)
                .map_or(shape.method.clone(), |basis| format!("predicted: {}", basis.process.kind_name()));
            [
                letter(place).into(),
                shape.name.clone(),
                grouped(shape.volume),
                grouped(own.only_here),
                own.hues.join(", "),
                coverage,
                method,
            ]
        };
        self.gamuts.iter().enumerate().map(row).collect()
    }

    /// Which differences can be trusted, in a sentence.
    pub(crate) fn verdict(&self) -> String {
        let later = |(place, own): (usize, &ComparedGamut)| {
            Vec::from_iter(
                own.too_close_to
                    .iter()
                    .filter(|&&other| other > place)
                    .map(|&other| format!("{} and {}", letter(place), letter(other))),
            )
        };
        match Vec::from_iter(self.gamuts.iter().enumerate().flat_map(later)).join("; ") {
            pairs if pairs.is_empty() => "Each difference in volume is larger than its likely error.".into(),
            pairs => format!("These differ too little in volume to trust which is larger: {pairs}."),
        }
    }
}
