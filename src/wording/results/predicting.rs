//! A gamut, recipes, a patch list and a profile, in words.

use crate::color::Lab;
use crate::model::DRIFT;
use crate::sorting::Sorting;
use crate::study::{ErrorSummary, Gamut, Matches, Method, PatchList, PredictedProfile, Proof, Recipe};
use crate::wording::{fixed, grouped, phrases, recipe};

impl Gamut {
    /// The method with its grid.
    pub(crate) fn method_text(&self) -> String {
        phrases::sampling(self.method, self.segments, (self.method != Method::Refined).then_some(self.steps))
    }
}

impl ErrorSummary {
    pub(crate) fn text(&self) -> String {
        format!("mean {:.2}, 95th percentile {:.2}, largest {:.2}", self.mean, self.p95, self.max)
    }
}

impl Matches {
    /// Those past the tolerance, the worst first.
    pub(crate) fn misses(&self) -> Vec<&Recipe> {
        let mut misses = Vec::from_iter(self.targets.iter().filter(|own| own.delta_e00 > self.tolerance));
        misses.sort_by_number(|own| -own.delta_e00);
        misses
    }

    /// Labelled lines for all the recipes together.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        let count = self.targets.len();
        let (percent, covered) = (100.0 * self.coverage, count - self.misses().len());
        let by_weight = if self.targets.iter().any(|own| own.weight != 1.0) { " by weight" } else { "" };
        let mut facts = vec![(
            "Coverage",
            format!("{percent:.1} %{by_weight}: {covered} of {count} within ΔE00 {}", self.tolerance),
        )];
        facts.extend(self.delta_e00.map(|errors| ("ΔE00", errors.text())));
        let light = &self.second_illuminant.name;
        type Figure = fn(&Recipe) -> Option<f64>;
        let risks: [(&str, Figure, String); 3] = [
            (
                "Drift",
                |recipe| Some(recipe.drift),
                format!("if each ink is {:.0} % too strong or weak", 100.0 * DRIFT),
            ),
            (
                "Metamerism",
                |recipe| recipe.metamerism,
                format!("by which match and target part under {light}"),
            ),
            ("Inconstancy", |recipe| recipe.inconstancy, format!("by which the match changes under {light}")),
        ];
        for (label, figure, meaning) in risks {
            let summary = ErrorSummary::of(self.targets.iter().filter_map(figure));
            facts.extend(
                summary.map(|all| {
                    (label, format!("ΔE00 {meaning}: mean {:.2}, largest {:.2}", all.mean, all.max))
                }),
            );
        }
        facts
    }

    /// Labelled lines for one of the recipes.
    pub(crate) fn facts_of(&self, place: usize) -> Vec<(&'static str, String)> {
        let own = &self.targets[place];
        let lab = |lab: Lab| lab.0.map(|value| fixed(value, 1)).join(", ");
        let light = &self.second_illuminant.name;
        let mut facts = vec![
            ("Recipe, %", recipe(&self.inks, &own.amounts)),
            ("Target", format!("Lab {}", lab(own.target))),
            ("Match", format!("Lab {}; ΔE00 {:.2}", lab(own.lab), own.delta_e00)),
            ("Drift", format!("{:.2} at ±{:.0} % strength", own.drift, 100.0 * DRIFT)),
        ];
        facts.extend(own.metamerism.map(|index| ("Metamerism", format!("{index:.2} under {light}"))));
        facts.extend(own.inconstancy.map(|index| ("Inconstancy", format!("{index:.2} under {light}"))));
        facts
    }

    /// The heading over what the second light does to each recipe.
    pub(crate) fn light_heading(&self) -> String {
        format!("Under {}", self.second_illuminant.name)
    }
}

impl PatchList {
    /// What a boundary list spans, in words.
    pub(crate) fn span_text(&self) -> Option<String> {
        let (kept, whole) = self.volume.zip(self.gamut_volume)?;
        Some(format!(
            "{} in {}: {:.1} % of the gamut's {}",
            grouped(kept),
            self.space.title(),
            100.0 * kept / whole,
            grouped(whole)
        ))
    }
}

impl PredictedProfile {
    /// Labelled lines for the profile and its own errors.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        let megabytes = self.bytes.len() as f64 / 1e6;
        vec![
            ("Profile", format!("\"{}\"; {} nodes an ink, {megabytes:.1} MB", self.description, self.nodes)),
            ("Channels", self.inks.join(", ")),
            ("Colours", format!("ΔE00 from the model: {}", self.delta_e00.text())),
            (
                "Separations",
                format!(
                    "ΔE00 of the model's print from the colour asked for: {}",
                    self.separation_delta_e00.text()
                ),
            ),
            ("Round trip", format!("ΔE00 through both tables: {}", self.round_trip_delta_e00.text())),
            (
                "Seams",
                format!(
                    "where one ink hands over to another, colours between nodes are at worst ΔE00 {:.1} off",
                    self.seam_delta_e00.max
                ),
            ),
        ]
    }
}

impl Proof {
    pub(crate) fn headline(&self) -> String {
        let [within, too_dark] = [self.coverage, self.too_dark].map(|share| format!("{:.1}", 100.0 * share));
        let shadows = if too_dark == "0.0" {
            String::new()
        } else {
            format!(", and misses {too_dark} % that are darker than its darkest grey")
        };
        format!("The set prints {within} % of the pixels within ΔE00 {}{shadows}.", self.tolerance)
    }

    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        vec![
            ("Picture", format!("{}, {} pixels", self.picture, grouped(self.pixels as f64))),
            ("ΔE00", format!("{}; colorimetric, with the substrate as white", self.delta_e00.text())),
            (
                "Map",
                "grey is within the tolerance; amber is just outside it, and dark red five times as far"
                    .into(),
            ),
        ]
    }

    /// One for each panel, in ASCII.
    pub(crate) fn captions(&self) -> [String; 3] {
        [
            "Original".into(),
            format!("Predicted print, {}", self.intent),
            format!("Outside the gamut: {:.1} %", 100.0 * (1.0 - self.coverage)),
        ]
    }
}
