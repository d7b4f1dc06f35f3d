//! Why a set is good: what each ink gives, and what could stand in for it.

use super::score::{Precision, Subset};
use super::search::{Search, without};
use crate::color::VISIBLE;
use crate::control::Control;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, BoundaryPoint, Effort, Overlap};
use crate::geometry::{Solid, best_by};
use crate::model::kernel::Kernel;
use crate::model::{Goal, InkSet};
use crate::study::statistics::percent_over;
use ndarray::Array1;
use rayon::prelude::*;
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

/// The other ink that absorbs most like `ink`, and how much of it `ink` is worth; `None` if none is close.
fn near_duplicate(kernel: &Kernel, ink: usize) -> Option<(usize, f64)> {
    /// The cosine between the square roots of two absorption spectra. Roots keep the peaks from drowning the edges.
    const ALIKE: f64 = 0.96;
    let shape = |ink: usize| -> Array1<f64> {
        VISIBLE.map(|band| kernel.mixer.absorption(ink)[band].max(0.0).sqrt()).collect()
    };
    let own = shape(ink);
    let likeness = |other: usize| {
        if other == ink {
            0.0
        } else {
            own.dot(&shape(other)) / (own.dot(&own) * shape(other).dot(&shape(other))).sqrt().max(1e-12)
        }
    };
    let twin = best_by(0..kernel.ink_count(), likeness);
    (likeness(twin) >= ALIKE).then(|| (twin, own.dot(&own) / shape(twin).dot(&shape(twin))))
}

/// What each ink of `set` gives, without substitutes.
pub(crate) fn contributions(set: &InkSet, kernel: &Kernel, control: &Control) -> Result<Vec<Contribution>> {
    /// A stronger twin must win back this share of the loss.
    const ONLY_STRENGTH: f64 = 0.6;
    let all: Vec<usize> = (0..set.inks.len()).collect();
    let whole = solid_of(kernel.clone(), control)?;
    let volume = volume_of(whole.as_ref());
    let contribution = |&ink: &usize| {
        let rest = solid_of(kernel.select(&without(&all, ink)), control)?;
        let loss = (volume - volume_of(rest.as_ref())).max(0.0);
        let mut strength_for = None;
        if let Some((twin, worth)) = near_duplicate(kernel, ink) {
            let mut stronger = set.clone();
            stronger.inks[twin].strength *= 1.0 + worth;
            stronger.inks.remove(ink);
            let recovered = volume_of(
                solid_of(Kernel::under(&stronger, kernel.viewing.clone(), kernel.space), control)?.as_ref(),
            );
            strength_for = (volume - recovered <= (1.0 - ONLY_STRENGTH) * loss + 2e-4 * volume)
                .then(|| set.inks[twin].name.clone());
        }
        let overlap = whole
            .as_ref()
            .zip(rest.as_ref())
            .filter(|_| loss > 1e-3 * volume)
            .map(|(whole, rest)| Overlap::of(whole, rest, 64));
        Ok(Contribution {
            ink: set.inks[ink].name.clone(),
            loss_percent: 100.0 * loss / volume.max(1e-9),
            hues: overlap.map(|overlap| overlap.main_hues(0)).unwrap_or_default(),
            substitute: None,
            required: false,
            strength_for,
        })
    };
    all.par_iter().map(contribution).collect()
}

pub(super) fn substitute(search: &Search, winner: &Subset, ink: usize) -> Option<Substitute> {
    let (best, score) = search
        .draft_best(search.rank(search.replacements(winner, ink), Precision::Screen), 2, 6)
        .into_iter()
        .next()?;
    let coming = best.into_iter().find(|other| !winner.contains(other))?;
    Some(Substitute {
        ink: search.names[coming].clone(),
        change_percent: percent_over(score, search.scorer.score(winner, Precision::Draft)),
    })
}

/// The darkest colour on the neutral axis, and a recipe for it; `None` if the gamut misses that axis.
pub(crate) fn darkest_neutral(kernel: &Kernel, solid: &Solid) -> Option<BoundaryPoint> {
    let inverter = kernel.inverter(500);
    let enclosed =
        (0..2000).map(|step| [f64::from(step) * 0.05, 0.0, 0.0]).filter(|&point| solid.contains(point));
    enclosed.step_by(2).take(100).find_map(|point| {
        let found = inverter.nearest(Goal::Distance(point, kernel.space), 4, 0.01);
        (found.error < 0.1).then(|| BoundaryPoint {
            point,
            amounts: found.amounts.iter().map(|amount| amount * 100.0).collect(),
        })
    })
}
