//! What the optimiser found, and how that is put in words.

use super::score::Subset;
use super::{Contribution, Robustness};
use crate::color::Space;
use crate::gamut::BoundaryPoint;
use crate::model::{Basis, InkSet};
use crate::study::checking::Spread;
use crate::text::{named_enum, recipe};
use serde::Serialize;

named_enum! {
    /// Why a search ended.
    pub enum Stop {
        /// No swap and no annealing found a better set.
        #[default]
        Converged = "converged",
        /// Every possible set was tried.
        Complete = "complete",
        /// The time ran out.
        TimeLimit = "time-limit",
        /// It was cancelled.
        Interrupted = "interrupted",
    }
}

/// One of the best sets.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finalist {
    /// Its inks, in the library's order.
    pub inks: Vec<String>,
    /// Its refined volume.
    pub volume: f64,
    /// How far that may be from the model's true volume.
    pub accuracy_percent: f64,
    /// The share of the targets that it covers, 0 to 1, if that was the objective.
    pub coverage: Option<f64>,
    /// Whether it is too close to the best to tell apart. The best is tied if any other is.
    pub tied: bool,
    /// How its refined volume moves with the order of the primaries; `None` if the search was cut short.
    pub order_spread: Option<Spread>,
    /// The same for the paper's PSS.
    pub pss_order_spread: Option<Spread>,
    /// The set itself, to use or save.
    #[serde(skip)]
    pub set: InkSet,
    #[serde(skip)]
    pub(super) subset: Subset,
}

/// The best set of one size.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SizeStep {
    /// The number of inks.
    pub size: usize,
    /// The best set.
    #[serde(flatten)]
    pub best: Finalist,
    /// The gain in volume over the size before.
    pub gain_percent: Option<f64>,
}

/// The best single changes to a set that a lab has.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Changes {
    /// The set as it is.
    pub inks: Vec<String>,
    /// Its volume; 0 if it has none.
    pub volume: f64,
    /// The best set with one more ink.
    pub addition: Option<Finalist>,
    /// The best set with one ink exchanged.
    pub swap: Option<Finalist>,
}

/// What [`optimize`](crate::optimize()) found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Optimization {
    /// The best sets of the largest size asked for, the best first. Never empty.
    pub sets: Vec<Finalist>,
    /// The best set of each size, if several were asked for.
    pub sizes: Vec<SizeStep>,
    /// The best changes, if the search started from a set.
    pub from: Option<Changes>,
    /// What each ink gives the winner; empty if the search was cut short.
    pub contributions: Vec<Contribution>,
    /// The winner's darkest neutral, if it reaches the neutral axis.
    pub darkest_neutral: Option<BoundaryPoint>,
    /// Whether the winner holds under other assumptions; `None` if the search was cut short.
    pub robustness: Option<Robustness>,
    /// Why the search ended.
    pub stopped: Stop,
    /// How many inks there were to choose from.
    pub candidates: usize,
    /// How many sets were screened.
    pub screened: usize,
    /// The space of the volumes.
    pub space: Space,
    /// The time for all of it.
    pub seconds: f64,
    /// What the winner's figures rest on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
}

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
        let screened = crate::text::counted(self.screened, "set");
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
            let has_black = self.sets[0].inks.iter().any(|ink| crate::text::fold(ink).contains("black"));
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
