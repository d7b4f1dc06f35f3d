//! Why a set is good: what each ink gives, and what could stand in for it.

use super::outcome::Finalist;
use super::search::Search;
use super::strength::{Strengths, StrongerInk};
use super::subset::{newcomer, without};
use super::tuning;
use crate::color::{Lab, chroma, hue_degrees};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, BoundaryPoint, Effort, Overlap, Resolution};
use crate::geometry::Solid;
use crate::model::kernel::Kernel;
use crate::model::{Goal, InkSet};
use crate::parallel;
use crate::sorting::Sorting;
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
    /// The best ink of about its hue to take its place, or else of any hue, if the library has any.
    pub substitute: Option<Substitute>,
    /// The near-duplicate of it in the set that, made stronger, wins back most of that.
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
    /// Whether it has about the hue of the ink that it replaces. If not, the library has none that does.
    pub is_alike: bool,
}

fn solid_of(kernel: Kernel, control: &Control) -> Result<Option<Solid>> {
    let Ok(finder) = BoundaryFinder::new(kernel) else { return Ok(None) };
    Ok(finder.serial().refine(FOR_DIFFERENCES, control)?.mesh().map(Solid::new))
}

fn volume_of(solid: Option<&Solid>) -> f64 {
    solid.map_or(0.0, |solid| solid.mesh().volume())
}

/// What each ink of `set` gives, without substitutes, and which could be spared if others were stronger. The inks
/// are taken in the order of their names, so that nothing depends on the set's.
pub(crate) fn contributions(
    set: &InkSet,
    kernel: &Kernel,
    control: &Control,
) -> Result<(Vec<Contribution>, Vec<StrongerInk>)> {
    /// The loss of a smaller share of the volume has no hues worth naming.
    const NOTABLE: f64 = 1e-3;
    let mut by_name = Vec::from_iter(0..set.inks.len());
    by_name.sort_with(|&a, &b| set.inks[a].name.cmp(&set.inks[b].name));
    let (sorted, sorted_kernel) = (set.subset(&by_name), kernel.select(&by_name));
    let (whole, strengths) =
        rayon::join(|| solid_of(sorted_kernel.clone(), control), || Strengths::of(&sorted, &sorted_kernel));
    let (whole, pairs) = (whole?, strengths.pairs());
    let volume = volume_of(whole.as_ref());
    let contribution = |ink: usize| {
        let rest = solid_of(kernel.select(&without(&by_name, ink)), control)?;
        let loss = (volume - volume_of(rest.as_ref())).max(0.0);
        let both = whole.as_ref().zip(rest.as_ref()).filter(|_| loss > NOTABLE * volume);
        let twin = pairs.iter().find(|[own, _]| by_name[*own] == ink);
        Ok(Contribution {
            ink: set.inks[ink].name.clone(),
            required: false,
            loss_percent: 100.0 * loss / volume.max(1e-9),
            hues: both.map(|(whole, rest)| Overlap::hues_beyond(whole, rest)).unwrap_or_default(),
            substitute: None,
            strength_for: twin.map(|&[_, twin]| sorted.inks[twin].name.clone()),
        })
    };
    let (each, stronger) =
        rayon::join(|| parallel::map_indices(set.inks.len(), contribution), || strengths.stronger_inks());
    Ok((parallel::all(each)?, stronger))
}

/// Whether one solid could pass for a kind of the other: both are grey, or their hues are near.
fn are_alike(Lab(first): Lab, Lab(second): Lab) -> bool {
    const GREY_BELOW_CHROMA: f64 = 10.0;
    const DEGREES: f64 = 40.0;
    match [first, second].map(|lab| chroma(lab) < GREY_BELOW_CHROMA) {
        [false, false] => {
            ((hue_degrees(first) - hue_degrees(second) + 540.0) % 360.0 - 180.0).abs() <= DEGREES
        }
        [first, second] => first && second,
    }
}

/// `solids` are the colours of the library's inks.
pub(super) fn substitute(
    search: &Search,
    solids: &[Lab],
    finalists: &[Finalist],
    ink: usize,
) -> Option<Substitute> {
    let winner = &finalists[0].subset;
    let alike =
        Vec::from_iter(search.pool.iter().copied().filter(|&other| are_alike(solids[ink], solids[other])));
    let best_of = |pool: &[usize]| {
        let search = Search { pool, ..*search };
        let swaps = search.admitted(search.promising(winner, ink, Effort::Draft));
        search.rank_first(&swaps, tuning::SWAPS_SCREENED, Effort::Draft).into_iter().next()
    };
    let of_its_hue = best_of(&alike);
    let is_alike = of_its_hue.is_some();
    let best = of_its_hue.or_else(|| best_of(search.pool))?;
    // A finalist has a better figure than its draft.
    let refined =
        finalists.iter().find(|set| set.subset == best.subset && search.scorer.criterion.is_volume());
    let of_drafts = percent_over(best.score, search.scorer.score(winner, Effort::Draft));
    Some(Substitute {
        ink: search.names[newcomer(winner, &best.subset)?].clone(),
        change_percent: refined.map_or(of_drafts, |set| percent_over(set.volume, finalists[0].volume)),
        is_alike,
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

/// The inks that are linked by serving as strength for each other, also in a chain. Each family starts with
/// an ink that serves no other, or else with the one that gives most.
pub(crate) fn families(contributions: &[Contribution]) -> Vec<Vec<String>> {
    let mut family_of = Vec::from_iter(0..contributions.len());
    for (ink, given) in contributions.iter().enumerate() {
        let is_served = |other: &Contribution| Some(&other.ink) == given.strength_for.as_ref();
        let Some(served) = contributions.iter().position(is_served) else { continue };
        let [kept, merged] = [family_of[served], family_of[ink]];
        family_of.iter_mut().filter(|family| **family == merged).for_each(|family| *family = kept);
    }
    let members = |family: usize| {
        let mut members: Vec<&Contribution> = contributions
            .iter()
            .zip(&family_of)
            .filter(|(_, own)| **own == family)
            .map(|(given, _)| given)
            .collect();
        members.sort_with(|a, b| {
            a.strength_for
                .is_some()
                .cmp(&b.strength_for.is_some())
                .then(b.loss_percent.total_cmp(&a.loss_percent))
        });
        members.into_iter().map(|given| given.ink.clone()).collect::<Vec<_>>()
    };
    (0..contributions.len()).map(members).filter(|members| members.len() > 1).collect()
}
