//! What a search or a design found, in words.

use crate::color::Lab;
use crate::study::{Challenge, Contribution, DesignedInk, Optimization, Stop, Substitute};
use crate::text::{counted, fold, grouped, recipe, signed_percent};

/// How to get from one set to another, in words.
pub(crate) fn change_text(from: &[String], to: &[String]) -> String {
    let only_in = |a: &[String], b: &[String]| {
        a.iter().filter(|ink| !b.contains(ink)).cloned().collect::<Vec<_>>().join(", ")
    };
    let coming = only_in(to, from);
    let leaving = only_in(from, to);
    if leaving.is_empty() {
        format!("add {coming}")
    } else if coming.is_empty() {
        format!("drop {leaving}")
    } else {
        format!("{coming} for {leaving}")
    }
}

impl Optimization {
    /// Labelled lines for the winner as halftones, if that was sought.
    pub(crate) fn halftone_facts(&self) -> Vec<(&'static str, String)> {
        let Some(found) = &self.halftone else { return Vec::new() };
        let figures = |volume: f64, coverage: Option<f64>| {
            let covered =
                coverage.map(|share| format!(", covering {:.1} %", 100.0 * share)).unwrap_or_default();
            format!("{}{covered}", grouped(volume))
        };
        let (first, best) = (&self.sets[0].inks, &found.best);
        let own = figures(best.volume, best.coverage);
        if best.inks == *first {
            return vec![("For halftones", format!("the same set wins, with {own}"))];
        }
        let loss = format!(
            "{} as halftones, {}; the change is {}",
            figures(found.first_winner_volume, found.first_winner_coverage),
            signed_percent(-found.loss_percent, 1),
            change_text(first, &best.inks)
        );
        vec![("For halftones", format!("{}: {own}", best.inks.join(", "))), ("The first winner", loss)]
    }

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
        let mut facts = Vec::new();
        if let Some(neutral) = &self.darkest_neutral {
            let axis = self.space.axes()[0];
            let text = format!("{axis} {:.1}: {}", neutral.point[0], recipe(inks, &neutral.amounts));
            facts.push(("Darkest neutral".into(), text));
        }
        if let Some(robustness) = &self.robustness {
            for challenge in [&robustness.strength, &robustness.illuminant, &robustness.model] {
                facts.push((format!("Under {}", challenge.change), challenge.text(inks)));
            }
        }
        facts
    }

    /// What a chemist might do about the winner's weak points.
    pub(crate) fn advice(&self) -> Vec<String> {
        let mut advice = self.strength_advice();
        // Without contributions the search was cut short, and no neutral was sought.
        if !self.contributions.is_empty() {
            advice.extend(self.neutral_advice());
        }
        advice
    }

    /// Two inks that are each other's twins are named once.
    fn strength_advice(&self) -> Vec<String> {
        let mut advice = Vec::new();
        let mut named = Vec::new();
        for Contribution { ink, strength_for, .. } in &self.contributions {
            if let Some(twin) = strength_for
                && !named.contains(&(twin, ink))
            {
                advice.push(format!(
                    "{ink} serves only as strength for {twin}: a stronger {twin} would free its place."
                ));
                named.push((ink, twin));
            }
        }
        advice
    }

    fn neutral_advice(&self) -> Option<String> {
        /// A neutral lighter than this does not look black in any of the spaces.
        const BLACK: f64 = 15.0;
        /// An ink of no more percent than this does not count as part of the mixture.
        const TRACE: f64 = 5.0;
        let Some(neutral) = &self.darkest_neutral else {
            return Some("The set cannot mix a neutral grey.".into());
        };
        if self.sets[0].inks.iter().any(|ink| fold(ink).contains("black")) {
            return None;
        }
        let [lightness, ..] = neutral.point;
        let inks = neutral.amounts.iter().filter(|&&amount| amount > TRACE).count();
        if lightness > BLACK {
            Some("Its darkest neutral is no black: require a black ink if you need one.".into())
        } else if inks >= 3 {
            Some(format!(
                "It has no black, and mixes one from {inks} inks: require a black ink for text and neutrals."
            ))
        } else {
            None
        }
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
        /// A smaller lead would be shown as 0.0 %.
        const LEAST_SHOWN: f64 = 0.05;
        match self.lead_percent {
            lead if lead < LEAST_SHOWN => "holds".into(),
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
        let bounds = format!(
            "as in the library: density up to {peak_density:.2}, edges up to {edge_steepness:.2} in 10 nm, \
             residue from {residual_percent:.1} % of the peak"
        );
        vec![
            ("New ink", format!("hypothetical; it absorbs {}", ranges.join(" and "))),
            ("Its solid", format!("L* {l:.1}, a* {a:.1}, b* {b:.1}")),
            ("Nearest real", format!("{}, ΔE00 {:.1} away", self.nearest, self.nearest_delta_e00)),
            ("Bounds", bounds),
        ]
    }
}
