//! What a search or a design found, in words.

use crate::color::Lab;
use crate::study::{
    Bound, Challenge, Changes, Contribution, DesignedInk, Finalist, OnSubstrate, Optimization, RuleCost,
    Stop, StrongerInk, Substitute, percent_over,
};
use crate::wording::{counted, fold, grouped, recipe, signed_percent, trimmed};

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
        format!("add {coming}; drop {leaving}")
    }
}

/// A volume, and the figure of the objective if that was another.
fn figures(volume: f64, coverage: Option<f64>, spectral_rms: Option<f64>) -> String {
    let covered = coverage.map(|share| format!(", covering {:.1} %", 100.0 * share));
    let reproduced = spectral_rms.map(|error| format!(", spectral RMS {error:.4}"));
    grouped(volume) + &covered.or(reproduced).unwrap_or_default()
}

impl StrongerInk {
    pub(crate) fn advice(&self) -> String {
        let Self { ink, factor, frees, volume_percent } = self;
        let places = if frees.len() == 1 { "place" } else { "places" };
        format!(
            "{ink} at {factor:.1} times its strength would free the {places} of {}: that set has {volume_percent:.1} % of the volume.",
            frees.join(", ")
        )
    }
}

/// Such as "145 million".
fn roughly(count: f64) -> String {
    let names = [(1e12, "trillion"), (1e9, "billion"), (1e6, "million")];
    match names.into_iter().find(|&(unit, _)| count >= 10.0 * unit) {
        Some(_) if count >= 1e15 => format!("{count:.1e}"),
        Some((unit, name)) => format!("{:.0} {name}", count / unit),
        None => grouped(count),
    }
}

impl Bound {
    pub(crate) fn text(&self) -> String {
        let (sets, gap, inks) = (roughly(self.sets), (10.0 * self.gap_percent).ceil() / 10.0, self.max_inks);
        let which = if self.has_totals { " that meets the totals" } else { "" };
        let others = if self.covers_all_recipes {
            String::new()
        } else {
            format!(", with which this one has {}", grouped(self.winner_volume))
        };
        format!(
            "no set of the {sets}{which} is more than {gap:.1} % larger, under this model and with recipes of up to {inks} inks{others}"
        )
    }
}

/// How much of the `candidates`' volume so many `inks` reach, and at which `hues` the rest lies.
pub(crate) fn ceiling_text(
    inks: usize,
    volume: f64,
    candidates: usize,
    ceiling: f64,
    hues: &[&str],
) -> String {
    let rest = match hues {
        [] => String::new(),
        ["all hues"] => "; the rest is spread over all hues".into(),
        _ => format!("; the rest lies mostly at {}", hues.join(", ")),
    };
    let percent = 100.0 * volume / ceiling;
    format!(
        "these {inks} reach {percent:.1} % of all {} ({}){rest}",
        grouped(candidates as f64),
        grouped(ceiling)
    )
}

impl Finalist {
    pub(crate) fn figures(&self) -> String {
        figures(self.volume, self.coverage, self.spectral_rms)
    }

    /// The heading and the figure of the objective; both empty if that is volume.
    pub(crate) fn objective(&self) -> (&'static str, String) {
        match (self.coverage, self.spectral_rms) {
            (Some(share), _) => ("Coverage", format!("{:.1} %", 100.0 * share)),
            (_, Some(error)) => ("RMS", format!("{error:.4}")),
            _ => self.mean_volume.map_or(("", String::new()), |mean| ("Over all", grouped(mean))),
        }
    }
}

impl Optimization {
    /// Labelled lines for what is still to be had: the ceiling, the distinct set, and the winner as
    /// halftones.
    pub(crate) fn alternatives(&self) -> Vec<(&'static str, String)> {
        let winner = &self.sets[0];
        let of_all = |ceiling| {
            ceiling_text(winner.inks.len(), winner.volume, self.candidates, ceiling, &self.library_hues)
        };
        let mut facts = Vec::from_iter(self.library_volume.map(|ceiling| ("Ceiling", of_all(ceiling))));
        facts.extend(self.distinct_text().map(|text| ("Distinct", text)));
        facts.extend(self.with_black.iter().map(|set| ("With a black", self.beside_the_winner(set))));
        facts.extend(self.halftone_facts());
        facts.extend(self.terms_facts());
        facts
    }

    pub(crate) fn distinct_text(&self) -> Option<String> {
        Some(self.beside_the_winner(self.distinct.as_ref()?))
    }

    fn beside_the_winner(&self, set: &Finalist) -> String {
        let change = signed_percent(percent_over(set.volume, self.sets[0].volume), 1);
        format!("{}: {} ({change})", change_text(&self.sets[0].inks, &set.inks), set.figures())
    }

    /// Labelled lines for what each rule has cost, and for the loss on each substrate.
    pub(crate) fn terms_facts(&self) -> Vec<(&'static str, String)> {
        let against = |best: &[String], loss_percent: f64| match &self.sets[0].inks {
            inks if inks == best => "nothing".into(),
            inks => format!("{loss_percent:.1} % ({})", change_text(inks, best)),
        };
        let of_rule = |own: &RuleCost| {
            let sum = own.sum.map(|sum| format!(", here {},", trimmed(sum, 2))).unwrap_or_default();
            (
                "Rule",
                format!(
                    "{} {}{sum} costs {}",
                    own.kind,
                    own.rule,
                    against(&own.best_without, own.cost_percent)
                ),
            )
        };
        let of_substrate = |own: &OnSubstrate| {
            let loss = against(&own.best, own.loss_percent);
            (
                "Substrate",
                format!(
                    "{} on {}; against the best there, it loses {loss}",
                    grouped(own.volume),
                    own.substrate
                ),
            )
        };
        self.rules.iter().map(of_rule).chain(self.substrates.iter().map(of_substrate)).collect()
    }

    /// What the winner's ink at `place` has in each column that a rule uses.
    pub(crate) fn cells_of(&self, place: usize) -> Vec<String> {
        self.columns
            .iter()
            .map(|heading| self.sets[0].set.inks[place].column(heading).unwrap_or_default().into())
            .collect()
    }

    /// Labelled lines for the winner as halftones, if that was sought.
    pub(crate) fn halftone_facts(&self) -> Vec<(&'static str, String)> {
        let Some(found) = &self.halftone else { return Vec::new() };
        let (first, best) = (&self.sets[0].inks, &found.best);
        let own = best.figures();
        if best.inks == *first {
            return vec![("For halftones", format!("the same set wins, with {own}"))];
        }
        let loss = format!(
            "{} as halftones, {}; the change is {}",
            figures(found.first_winner_volume, found.first_winner_coverage, found.first_winner_spectral_rms),
            signed_percent(-found.loss_percent, 1),
            change_text(first, &best.inks)
        );
        vec![("For halftones", format!("{}: {own}", best.inks.join(", "))), ("The first winner", loss)]
    }

    /// Labelled lines for how the search ended, and for what was proved.
    pub(crate) fn search_facts(&self) -> Vec<(&'static str, String)> {
        [("Search", self.stop_text())]
            .into_iter()
            .chain(self.bound.iter().map(|bound| ("Bound", bound.text())))
            .collect()
    }

    fn stop_text(&self) -> String {
        let screened = counted(self.screened, "set");
        match self.stopped {
            Stop::Complete => format!("complete: every possible set was tried ({screened})"),
            Stop::Converged => {
                format!("converged after {screened}: no swap improves the best")
            }
            Stop::TimeLimit => {
                format!("stopped at the time limit after {screened}; these are the best so far")
            }
            Stop::Interrupted => format!("interrupted after {screened}; these are the best so far"),
        }
    }

    /// Labelled lines for the winner's darkest neutral, and whether it holds.
    pub(crate) fn winner_facts(&self) -> Vec<(&'static str, String)> {
        let inks = &self.sets[0].inks;
        let mut facts = Vec::new();
        if let Some(neutral) = &self.darkest_neutral {
            let axis = self.space.axes()[0];
            let text = format!("{axis} {:.1}: {}", neutral.point[0], recipe(inks, &neutral.amounts));
            facts.push(("Darkest neutral", text));
        }
        if let Some(robustness) = &self.robustness {
            let all = [&robustness.strength, &robustness.illuminant, &robustness.model];
            let (held, failed): (Vec<&Challenge>, _) = all.into_iter().partition(|challenge| challenge.holds);
            if !held.is_empty() {
                let changes: Vec<&str> = held.iter().map(|challenge| challenge.change.as_str()).collect();
                facts.push(("Holds under", changes.join("; ")));
            }
            facts.extend(failed.into_iter().map(|challenge| ("Loses under", challenge.text(inks))));
        }
        if let Some((refined, pss)) = self.sets[0].order_spread.zip(self.sets[0].pss_order_spread) {
            let [refined, pss] = [refined, pss].map(|spread| spread.width_percent() / 2.0);
            facts.push((
                "Order of inks",
                format!("moves its volume by ±{refined:.3} %, and that by PSS by ±{pss:.2} %"),
            ));
        }
        facts
    }

    /// What a chemist might do about the winner's weak points.
    pub(crate) fn advice(&self) -> Vec<String> {
        let mut advice = Vec::from_iter(self.stronger_inks.iter().map(StrongerInk::advice));
        // Without contributions the search was cut short, and no neutral was sought.
        if !self.contributions.is_empty() {
            advice.extend(self.neutral_advice());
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
        if self.has_a_black || self.with_black.is_some() {
            return None;
        }
        let [lightness, ..] = neutral.point;
        let inks = neutral.amounts.iter().filter(|&&amount| amount > TRACE).count();
        if lightness > BLACK {
            Some("Its darkest neutral is too light for a black, and no black ink could be chosen.".into())
        } else if inks >= 3 {
            Some(format!(
                "It has no black, and mixes one from {inks} inks; text and neutrals need a black ink."
            ))
        } else {
            None
        }
    }
}

fn has_a_black(inks: &[String]) -> bool {
    inks.iter().any(|ink| fold(ink).contains("black"))
}

impl Changes {
    pub(crate) fn advice(&self) -> Option<String> {
        let loses_black = has_a_black(&self.inks) && !has_a_black(&self.swap.as_ref()?.inks);
        loses_black.then(|| {
            "That swap leaves no black, which volume does not miss: require it for text and neutrals.".into()
        })
    }
}

impl Contribution {
    pub(crate) fn label(&self) -> String {
        format!("{}{}", self.ink, if self.required { " (required)" } else { "" })
    }
}

impl Substitute {
    pub(crate) fn text(&self) -> String {
        if !self.is_alike {
            return "none of its hue".into();
        }
        format!("{} ({})", self.ink, signed_percent(self.change_percent, 1))
    }
}

impl Challenge {
    /// The set that is then ahead, as a change from `winner`.
    pub(crate) fn text(&self, winner: &[String]) -> String {
        format!("{}, by {:.1} % ({})", self.change, self.lead_percent, change_text(winner, &self.best))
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
