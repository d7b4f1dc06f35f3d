//! Why a set is good: what each ink gives, and what could stand in for it.

use super::outcome::Finalist;
use super::search::Search;
use super::strength::{ONLY_STRENGTH, twin_of};
use super::subset::{Subset, newcomer, without};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, BoundaryPoint, Effort, Overlap, Resolution};
use crate::geometry::Solid;
use crate::model::kernel::Kernel;
use crate::model::{Goal, InkSet};
use crate::parallel;
use crate::study::statistics::percent_over;
use serde::Serialize;

/// Differences of volumes need less than the volumes themselves, since the mesh's error cancels.
const FOR_DIFFERENCES: Resolution = Resolution { segments: 48, steps: 16, settled: 4e-4 };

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
    Ok(finder.serial().refine(FOR_DIFFERENCES, control)?.mesh().map(Solid::new))
}

fn volume_of(solid: Option<&Solid>) -> f64 {
    solid.map_or(0.0, |solid| solid.mesh().volume())
}

/// A set's gamut, from which one ink at a time is taken out.
pub(super) struct Whole<'a> {
    set: &'a InkSet,
    kernel: &'a Kernel,
    solid: Option<Solid>,
    volume: f64,
    control: &'a Control,
}

impl<'a> Whole<'a> {
    pub fn new(set: &'a InkSet, kernel: &'a Kernel, control: &'a Control) -> Result<Self> {
        let solid = solid_of(kernel.clone(), control)?;
        Ok(Self { set, kernel, volume: volume_of(solid.as_ref()), solid, control })
    }

    /// The gamut without `ink`, and the volume that goes with it.
    fn without(&self, ink: usize) -> Result<(Option<Solid>, f64)> {
        let all: Subset = (0..self.set.inks.len()).collect();
        let rest = solid_of(self.kernel.select(&without(&all, ink)), self.control)?;
        let loss = (self.volume - volume_of(rest.as_ref())).max(0.0);
        Ok((rest, loss))
    }

    /// Whether `ink` serves only as strength for its twin.
    pub fn is_only_strength(&self, ink: usize) -> Result<bool> {
        Ok(self.strength_for(ink, self.without(ink)?.1)?.is_some())
    }

    fn contribution(&self, ink: usize) -> Result<Contribution> {
        let (rest, loss) = self.without(ink)?;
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
        /// The share of the volume that is put down to the meshes.
        const NOISE: f64 = 2e-4;
        let Some(twin) = twin_of(self.kernel, ink) else { return Ok(None) };
        let kernel = twin.standing_in(ink, self.set, self.kernel);
        let still_lost = self.volume - volume_of(solid_of(kernel, self.control)?.as_ref());
        let makes_up = still_lost <= (1.0 - ONLY_STRENGTH) * loss + NOISE * self.volume;
        Ok(makes_up.then(|| self.set.inks[twin.ink].name.clone()))
    }

    fn hues_lost(&self, rest: Option<&Solid>, loss: f64) -> Vec<&'static str> {
        /// The loss of a smaller share of the volume has no hues worth naming.
        const NOTABLE: f64 = 1e-3;
        match (&self.solid, rest) {
            (Some(whole), Some(rest)) if loss > NOTABLE * self.volume => Overlap::hues_beyond(whole, rest),
            _ => Vec::new(),
        }
    }
}

/// What each ink of `set` gives, without substitutes.
pub(crate) fn contributions(set: &InkSet, kernel: &Kernel, control: &Control) -> Result<Vec<Contribution>> {
    let whole = Whole::new(set, kernel, control)?;
    parallel::all(parallel::map_indices(set.inks.len(), |ink| whole.contribution(ink)))
}

pub(super) fn substitute(search: &Search, finalists: &[Finalist], ink: usize) -> Option<Substitute> {
    let winner = &finalists[0].subset;
    let best = search.substitutes(winner, ink).into_iter().next()?;
    // A finalist has a better figure than its draft.
    let refined =
        finalists.iter().find(|set| set.subset == best.subset && search.scorer.criterion.is_volume());
    let of_drafts = percent_over(best.score, search.scorer.score(winner, Effort::Draft));
    Some(Substitute {
        ink: search.names[newcomer(winner, &best.subset)?].clone(),
        change_percent: refined.map_or(of_drafts, |set| percent_over(set.volume, finalists[0].volume)),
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
