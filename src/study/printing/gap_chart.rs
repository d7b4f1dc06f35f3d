//! The few patches that would add most to the chart that a set was fitted to.

use super::printable::{Printable, ink_alone};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::gamut::{BoundaryFinder, Refined};
use crate::geometry::best_by;
use crate::model::kernel::Kernel;
use crate::model::{InkSet, Origin, Reach};
use crate::wording::option_name::FIT;

/// What a boundary recipe that the chart covers counts for, beside one that it does not.
const WEIGHT_OF_COVERED: f64 = 0.02;

pub(super) struct GapChart {
    /// In percent.
    pub recipes: Vec<Vec<f64>>,
    /// Whether any of them fills a gap.
    pub has_gaps: bool,
}

/// The paper, which ties the sheet to the first one; the inks that are not well known, alone; then recipes
/// on the boundary that the chart says little about, far apart from each other.
pub(super) fn gap_chart(
    set: &InkSet,
    kernel: &Kernel,
    count: usize,
    printable: &mut Printable,
    control: &Control,
) -> Result<GapChart> {
    let reach = Reach::of(set).ok_or_else(|| {
        Error::input(format!("the set does not know the chart whose gaps are wanted; make it with {FIT}"))
    })?;
    let inks = set.inks.len();
    let mut recipes = Vec::from_iter(printable.admit(&vec![0.0; inks]));
    let is_rare = |ink: usize| reach.support.rare_inks.contains(&set.inks[ink].name);
    let is_estimated = |ink: usize| set.inks[ink].origin == Origin::Estimated;
    let solids = (0..inks).filter(|&ink| is_rare(ink) || is_estimated(ink)).map(|ink| (ink, 100.0));
    let tints =
        (0..inks).filter(|&ink| is_rare(ink) || set.inks[ink].tints.is_empty()).map(|ink| (ink, 50.0));
    for (ink, percent) in solids.chain(tints).take(count / 2) {
        recipes.extend(printable.admit(&ink_alone(inks, ink, percent)));
    }
    let mut has_gaps = recipes.len() > 1;

    let Refined { boundary, .. } = Refined::new(&BoundaryFinder::new(kernel.clone())?, control)?;
    let vertices = 0..boundary.mesh.vertices.len();
    let is_gap: Vec<bool> =
        vertices.clone().map(|vertex| !reach.gaps(boundary.amounts(vertex)).is_empty()).collect();
    let shares = boundary.mesh.area_shares();
    let weights: Vec<f64> = vertices
        .clone()
        .map(|vertex| shares[vertex] * if is_gap[vertex] { 1.0 } else { WEIGHT_OF_COVERED })
        .collect();
    let apart = |vertex: usize, recipe: &[f64]| {
        boundary.amounts(vertex).iter().zip(recipe).map(|(a, b)| (a - b).powi(2)).sum::<f64>()
    };
    // Greedy k-medoids: each patch is the one that brings most of the boundary's area nearer to a patch.
    let mut nearest: Vec<f64> = vertices
        .clone()
        .map(|vertex| recipes.iter().map(|recipe| apart(vertex, recipe)).fold(f64::MAX, f64::min))
        .collect();
    let mut candidates = likeliest(&weights);
    while recipes.len() < count && !candidates.is_empty() {
        control.check()?;
        let gain = |&candidate: &usize| {
            let nearer =
                |&vertex: &usize| (nearest[vertex] - apart(vertex, boundary.amounts(candidate))).max(0.0);
            candidates.iter().map(nearer).sum::<f64>()
        };
        let best = candidates.swap_remove(best_by(&candidates, gain));
        let Some(recipe) = printable.admit(boundary.amounts(best)) else { continue };
        candidates.iter().for_each(|&vertex| nearest[vertex] = nearest[vertex].min(apart(vertex, &recipe)));
        has_gaps |= is_gap[best];
        recipes.push(recipe);
    }
    Ok(GapChart { recipes, has_gaps })
}

/// A few hundred vertices that stand for the rest: one at each equal step of the running sum of weights.
fn likeliest(weights: &[f64]) -> Vec<usize> {
    const CANDIDATES: f64 = 400.0;
    let step = weights.iter().sum::<f64>() / CANDIDATES;
    let mut sum = 0.0;
    let passes_a_step = |&vertex: &usize| {
        let before = (sum / step).floor();
        sum += weights[vertex];
        (sum / step).floor() > before
    };
    (0..weights.len()).filter(passes_a_step).collect()
}
