//! Why a set is good: what each ink gives, and what could stand in for it.

use super::score::Precision;
use super::search::Search;
use super::subset::{Subset, newcomer, without};
use crate::color::{BANDS, VISIBLE};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, BoundaryPoint, Effort, Overlap};
use crate::geometry::{Solid, best_by};
use crate::model::kernel::Kernel;
use crate::model::{Goal, InkSet};
use crate::parallel;
use crate::study::statistics::percent_over;
use ndarray::Array1;
use serde::Serialize;

/// Differences of volumes need less than the volumes themselves, since the mesh's error cancels.
const EFFORT: Effort = Effort { segments: 48, steps: 16, settled: 4e-4 };

/// What one ink gives a set.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Contribution {
    /// The ink.
    pub ink: String,
    /// Whether the search had to keep it.
    pub required: bool,
    /// The share of the volume that goes with it.
    pub loss_percent: f64,
    /// The hues where most of that goes, by name.
    pub hues: Vec<&'static str>,
    /// The best ink of the library to take its place, if there is any.
    pub substitute: Option<Substitute>,
    /// The near-duplicate of it in the set that, made stronger, would do its work.
    pub strength_for: Option<String>,
}

/// An ink that could take another's place.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Substitute {
    /// The ink.
    pub ink: String,
    /// What the swap does to the objective.
    pub change_percent: f64,
}

fn solid_of(kernel: Kernel, control: &Control) -> Result<Option<Solid>> {
    let Ok(finder) = BoundaryFinder::new(kernel) else { return Ok(None) };
    Ok(finder.serial().refine(EFFORT, control)?.mesh().map(Solid::new))
}

fn volume_of(solid: Option<&Solid>) -> f64 {
    solid.map_or(0.0, |solid| solid.mesh().volume())
}

/// An ink that absorbs much like another.
struct Twin {
    ink: usize,
    /// How much of the twin the other ink is worth.
    worth: f64,
}

/// The other ink that absorbs most like `ink`; `None` if none is close.
fn twin_of(kernel: &Kernel, ink: usize) -> Option<Twin> {
    /// The cosine between the square roots of two absorption spectra. Roots keep the peaks from drowning
    /// the edges.
    const ALIKE: f64 = 0.96;
    let roots = |ink: usize| -> Array1<f64> {
        let absorption = kernel.mixer.absorption(ink);
        let visible = (0..absorption.len()).filter(|place| VISIBLE.contains(&(place % BANDS)));
        visible.map(|place| absorption[place].max(0.0).sqrt()).collect()
    };
    let own = roots(ink);
    let cosine = |other: usize| {
        if other == ink {
            return 0.0;
        }
        let theirs = roots(other);
        own.dot(&theirs) / (own.dot(&own) * theirs.dot(&theirs)).sqrt().max(1e-12)
    };
    let nearest = best_by(0..kernel.ink_count(), cosine);
    let theirs = roots(nearest);
    (cosine(nearest) >= ALIKE).then(|| Twin { ink: nearest, worth: own.dot(&own) / theirs.dot(&theirs) })
}

/// A set's gamut, from which one ink at a time is taken out.
struct Whole<'a> {
    set: &'a InkSet,
    kernel: &'a Kernel,
    solid: Option<Solid>,
    volume: f64,
    control: &'a Control,
}

impl Whole<'_> {
    fn contribution(&self, ink: usize) -> Result<Contribution> {
        let all: Subset = (0..self.set.inks.len()).collect();
        let rest = solid_of(self.kernel.select(&without(&all, ink)), self.control)?;
        let loss = (self.volume - volume_of(rest.as_ref())).max(0.0);
        let strength_for = self.strength_for(ink, loss)?;
        Ok(Contribution {
            ink: self.set.inks[ink].name.clone(),
            required: false,
            loss_percent: 100.0 * loss / self.volume.max(1e-9),
            hues: self.hues_lost(rest.as_ref(), loss),
            substitute: None,
            strength_for,
        })
    }

    /// The twin of `ink` that, made stronger, makes up for the `loss` of volume without it.
    fn strength_for(&self, ink: usize, loss: f64) -> Result<Option<String>> {
        /// A stronger twin must win back this share of the loss.
        const ONLY_STRENGTH: f64 = 0.6;
        /// The share of the volume that is put down to the meshes.
        const NOISE: f64 = 2e-4;
        let Some(twin) = twin_of(self.kernel, ink) else { return Ok(None) };
        let mut stronger = self.set.clone();
        stronger.inks[twin.ink].strength *= 1.0 + twin.worth;
        stronger.inks.remove(ink);
        let kernel = Kernel::under(&stronger, self.kernel.viewing.clone(), self.kernel.space);
        let still_lost = self.volume - volume_of(solid_of(kernel, self.control)?.as_ref());
        let makes_up = still_lost <= (1.0 - ONLY_STRENGTH) * loss + NOISE * self.volume;
        Ok(makes_up.then(|| self.set.inks[twin.ink].name.clone()))
    }

    fn hues_lost(&self, rest: Option<&Solid>, loss: f64) -> Vec<&'static str> {
        /// The loss of a smaller share of the volume has no hues worth naming.
        const NOTABLE: f64 = 1e-3;
        /// Each way. Naming hues needs few.
        const COLUMNS: usize = 64;
        match (&self.solid, rest) {
            (Some(whole), Some(rest)) if loss > NOTABLE * self.volume => {
                Overlap::of(whole, rest, COLUMNS).main_hues(0)
            }
            _ => Vec::new(),
        }
    }
}

/// What each ink of `set` gives, without substitutes.
pub(crate) fn contributions(set: &InkSet, kernel: &Kernel, control: &Control) -> Result<Vec<Contribution>> {
    let solid = solid_of(kernel.clone(), control)?;
    let whole = Whole { set, kernel, volume: volume_of(solid.as_ref()), solid, control };
    parallel::all(parallel::map_indices(set.inks.len(), |ink| whole.contribution(ink)))
}

pub(super) fn substitute(search: &Search, winner: &Subset, ink: usize) -> Option<Substitute> {
    const FEWEST_DRAFTS: usize = 2;
    const MOST_DRAFTS: usize = 6;
    let screened = search.rank(search.replacements(winner, ink), Precision::Screen);
    let best = search.draft_best(&screened, FEWEST_DRAFTS, MOST_DRAFTS).into_iter().next()?;
    Some(Substitute {
        ink: search.names[newcomer(winner, &best.subset)?].clone(),
        change_percent: percent_over(best.score, search.scorer.score(winner, Precision::Draft)),
    })
}

/// The darkest colour on the neutral axis, and a recipe for it; `None` if the gamut misses that axis.
pub(crate) fn darkest_neutral(kernel: &Kernel, solid: &Solid) -> Option<BoundaryPoint> {
    /// The axis is walked from lightness 0 to 100.
    const STEPS: i32 = 2000;
    const LIGHTNESS_STEP: f64 = 0.05;
    /// The mesh may enclose what cannot be mixed, so every second point is inverted, up to this many.
    const MOST_INVERTED: usize = 100;
    const STARTS: usize = 500;
    const TRIES: usize = 4;
    /// Distances from the point: where the inversion stops, and up to which its recipe counts.
    const EXACT: f64 = 0.01;
    const NEUTRAL: f64 = 0.1;
    let inverter = kernel.inverter(STARTS);
    let axis = (0..STEPS).map(|step| [f64::from(step) * LIGHTNESS_STEP, 0.0, 0.0]);
    for point in axis.filter(|&point| solid.contains(point)).step_by(2).take(MOST_INVERTED) {
        let found = inverter.nearest(Goal::Distance(point, kernel.space), TRIES, EXACT);
        if found.error < NEUTRAL {
            let amounts = found.amounts.iter().map(|amount| amount * 100.0).collect();
            return Some(BoundaryPoint { point, amounts });
        }
    }
    None
}
