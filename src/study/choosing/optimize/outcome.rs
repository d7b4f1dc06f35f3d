//! What the optimiser found.

use super::alternatives::{OnSubstrate, RuleCost};
use super::ceiling::Ceiling;
use super::explain::Contribution;
use super::proof::Bound;
use super::robust::Robustness;
use super::strength::StrongerInk;
use super::subset::Subset;
use crate::color::Space;
use crate::gamut::BoundaryPoint;
use crate::geometry::Mesh;
use crate::model::{Basis, InkSet};
use crate::study::checking::Spread;
use crate::wording::{Warning, carries_warnings, named_enum};
use serde::Serialize;
use std::cmp::Ordering;
use std::sync::Arc;

named_enum! {
    /// Why a search ended.
    pub enum Stop {
        /// No swap found a better set.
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
    /// Its refined volume, less any hollows. The inks are taken in the order of their names, so that it does not
    /// depend on the library's order; another order moves it by about a hundredth of a percent.
    pub volume: f64,
    /// The geometric mean of its volumes on all substrates, if there were several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_volume: Option<f64>,
    /// On each of them.
    #[serde(skip)]
    pub(super) volumes: Vec<f64>,
    /// The share of its mesh's volume that was found to be hollow, and is left out.
    pub unmixable_percent: f64,
    /// How far that may be from the model's true volume.
    pub accuracy_percent: f64,
    /// The share of the targets that it covers, 0 to 1, if that was the objective.
    pub coverage: Option<f64>,
    /// The mean over the targets of the root mean square error in reflectance, if that was the objective.
    pub spectral_rms: Option<f64>,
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
    #[serde(skip)]
    pub(super) mesh: Arc<Mesh>,
    /// Of its boundary.
    #[serde(skip)]
    pub(super) warnings: Vec<Warning>,
}

impl Finalist {
    /// By how many percent another set's score must differ to be told from this one's.
    pub(super) fn resolution_percent(&self) -> f64 {
        /// Recipes stop a little short of the least error, and no ink is known as well as this.
        const OF_SPECTRA: f64 = 1.0;
        if self.spectral_rms.is_some() { OF_SPECTRA } else { self.accuracy_percent }
    }

    /// The better first: by the objective, and then by volume.
    pub(super) fn rank_against(&self, other: &Self) -> Ordering {
        let merit =
            |set: &Self| set.coverage.or(set.mean_volume).unwrap_or(0.0) - set.spectral_rms.unwrap_or(0.0);
        merit(other).total_cmp(&merit(self)).then(other.volume.total_cmp(&self.volume))
    }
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

/// The best set under the built-in halftone process, within the same limits.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct HalftoneWinner {
    /// The set, with its figures as halftones.
    #[serde(flatten)]
    pub best: Finalist,
    /// The volume, as halftones, of the winner for premixed inks.
    pub first_winner_volume: f64,
    /// The share of the targets that it then covers, if that was the objective.
    pub first_winner_coverage: Option<f64>,
    /// Its spectral error then, if that was the objective.
    pub first_winner_spectral_rms: Option<f64>,
    /// By how much its volume falls short of this set's.
    pub loss_percent: f64,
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
    /// Each ink of the winner that, made stronger, was found to do the work of others.
    pub stronger_inks: Vec<StrongerInk>,
    /// The inks of the winner that are linked by serving as strength for each other.
    pub families: Vec<Vec<String>>,
    /// If an ink of the winner serves only as strength: the best set of its size with no such ink, if any.
    pub distinct: Option<Finalist>,
    /// If the winner has no black and the library has one: the best set of its size with a black.
    pub with_black: Option<Finalist>,
    /// What each rule has cost.
    pub rules: Vec<RuleCost>,
    /// The columns of the library that the rules use.
    pub columns: Vec<String>,
    /// The winner on each substrate, if there were several.
    pub substrates: Vec<OnSubstrate>,
    /// Whether the winner has a black.
    #[serde(skip)]
    pub(crate) has_a_black: bool,
    /// Whether only sets without such inks were admitted.
    pub only_distinct: bool,
    /// The ceiling: the volume of all the candidates at once, under the same limits. `None` if the search was
    /// cut short.
    pub library_volume: Option<f64>,
    /// The share of that which the winner reaches.
    pub library_percent: Option<f64>,
    /// The hues where most of the rest lies, by name.
    pub library_hues: Vec<&'static str>,
    /// The winner's darkest neutral, if it reaches the neutral axis.
    pub darkest_neutral: Option<BoundaryPoint>,
    /// Whether the winner holds under other assumptions; `None` if the search was cut short.
    pub robustness: Option<Robustness>,
    /// The winner if the inks are printed as dots. It is sought where no model or process was named, so that
    /// all else here is for premixed inks.
    pub halftone: Option<HalftoneWinner>,
    /// A bound on every set of the largest size, if that was asked for or was cheap.
    pub bound: Option<Bound>,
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
    /// The same as values.
    pub warning_details: Vec<Warning>,
    #[serde(skip)]
    pub(crate) ceiling: Option<Arc<Ceiling>>,
}

carries_warnings!(Optimization);
