//! What a search or a design found, in words.

use crate::color::Lab;
use crate::study::{Challenge, Contribution, DesignedInk, Optimization, Stop, Substitute};
use crate::text::{counted, fold, recipe, signed_percent};

/// How to get from one set to another, in words.
pub(crate) fn change_text(from: &[String], to: &[String]) -> String {
    let only_in = |a: &[String], b: &[String]| {
        a.iter().filter(|ink| !b.contains(ink)).cloned().collect::<Vec<_>>().join(", ")
    };
    match (only_in(to, from), only_in(from, to)) {
        (coming, leaving) if leaving.is_empty() => format!("add {coming}"),
        (coming, leaving) if coming.is_empty() => format!("drop {leaving}"),
        (coming, leaving) => format!("{coming} for {leaving}"),
    }
}

impl Optimization {
    /// How the search ended, in words.
    pub(crate) fn stop_text(&self) -> String {
        let screened = counted(self.screened, "set");
        match self.stopped {
            Stop::Complete => format!("complete: every possible set was tried ({screened})"),
            Stop::Converged => {
                format!("converged after {screened}: no swap or annealing step improves the best")
            }
            Stop::TimeLimit => {
                format!("stopped at the time limit after {screened}; these are the best so far")
            }
            Stop::Interrupted => format!("interrupted after {screened}; these are the best so far"),
        }
    }

    /// Labelled lines for the winner's darkest neutral, and whether it holds.
    pub(crate) fn winner_facts(&self) -> Vec<(String, String)> {
        let inks = &self.sets[0].inks;
        let neutral = self.darkest_neutral.as_ref().map(|at| {
            (
                "Darkest neutral".into(),
                format!("{} {:.1}: {}", self.space.axes()[0], at.point[0], recipe(inks, &at.amounts)),
            )
        });
        let challenges =
            self.robustness.iter().flat_map(|tests| [&tests.strength, &tests.illuminant, &tests.model]);
        neutral
            .into_iter()
            .chain(challenges.map(|challenge| (format!("Under {}", challenge.change), challenge.text(inks))))
            .collect()
    }

    /// What a chemist might do about the winner's weak points.
    pub(crate) fn advice(&self) -> Vec<String> {
        /// A neutral lighter than this does not look black in any of the spaces.
        const BLACK: f64 = 15.0;
        let mut advice = Vec::new();
        let mut named: Vec<(&str, &str)> = Vec::new();
        for (ink, twin) in self
            .contributions
            .iter()
            .filter_map(|found| Some((found.ink.as_str(), found.strength_for.as_deref()?)))
        {
            if !named.contains(&(twin, ink)) {
                advice.push(format!(
                    "{ink} serves only as strength for {twin}: a stronger {twin} would free its place."
                ));
                named.push((ink, twin));
            }
        }
        if !self.contributions.is_empty() {
            let inks = self.darkest_neutral.as_ref().map(|neutral| {
                (neutral.point[0], neutral.amounts.iter().filter(|&&amount| amount > 5.0).count())
            });
            let has_black = self.sets[0].inks.iter().any(|ink| fold(ink).contains("black"));
            advice.extend(match inks {
                None => Some("The set cannot mix a neutral grey.".into()),
                Some((lightness, _)) if lightness > BLACK && !has_black => Some("Its darkest neutral is no black: require a black ink if you need one.".into()),
                Some((_, inks @ 3..)) if !has_black => Some(format!("It has no black, and mixes one from {inks} inks: require a black ink for text and neutrals.")),
                _ => None,
            });
        }
        advice
    }
}

impl Contribution {
    pub(crate) fn label(&self) -> String {
        format!("{}{}", self.ink, if self.required { " (required)" } else { "" })
    }
}

impl Substitute {
    pub(crate) fn text(&self) -> String {
        format!("{} ({})", self.ink, signed_percent(self.change_percent, 1))
    }
}

impl Challenge {
    /// The outcome in words, as a change from `winner`.
    pub(crate) fn text(&self, winner: &[String]) -> String {
        match self.lead_percent {
            lead if lead < 0.05 => "holds".into(),
            lead if self.holds => format!("holds, within the accuracy ({lead:.1} % behind)"),
            lead => format!("changes: {} gives {lead:.1} % more", change_text(winner, &self.best)),
        }
    }
}

impl DesignedInk {
    /// Labelled lines for the ink.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        let ranges: Vec<String> = self.bands.iter().map(|[from, to]| format!("{from}–{to} nm")).collect();
        let Self { lab: Lab([l, a, b]), peak_density, edge_steepness, residual_percent, .. } = self;
        vec![
            ("New ink", format!("hypothetical; it absorbs {}", ranges.join(" and "))),
            ("Its solid", format!("L* {l:.1}, a* {a:.1}, b* {b:.1}")),
            ("Nearest real", format!("{}, ΔE00 {:.1} away", self.nearest, self.nearest_delta_e00)),
            (
                "Bounds",
                format!(
                    "as in the library: density up to {peak_density:.2}, edges up to {edge_steepness:.2} in 10 nm, residue from {residual_percent:.1} % of the peak"
                ),
            ),
        ]
    }
}
