//! Inks that serve only as strength for another. Each claim is that of a set which was computed.

use crate::color::{BANDS, VISIBLE};
use crate::gamut::BoundaryFinder;
use crate::geometry::best_by;
use crate::model::InkSet;
use crate::model::kernel::Kernel;
use crate::parallel;
use crate::sorting::Sorting;
use ndarray::Array1;
use serde::Serialize;

/// Twins have at least this cosine between the square roots of their absorption.
const ALIKE: f64 = 0.96;
/// A stronger twin must win back this share of what is lost with the inks that it stands in for.
const WON_BACK: f64 = 0.6;
/// To free their places, it must also leave the set within this share of its volume.
const STILL_LOST: f64 = 0.01;
/// The share of the volume that is put down to the meshes.
const NOISE: f64 = 5e-4;

/// An ink of a set that, made stronger, does the work of others.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StrongerInk {
    /// The ink.
    pub ink: String,
    /// What its strength is multiplied by.
    pub factor: f64,
    /// The inks that are then left out.
    pub frees: Vec<String>,
    /// The volume of that smaller set, as a share of the whole one's.
    pub volume_percent: f64,
}

/// The square roots of an ink's absorption. Roots keep the peaks from drowning the edges.
fn roots_of(kernel: &Kernel, ink: usize) -> Array1<f64> {
    let absorption = kernel.mixer.absorption(ink);
    let visible = (0..absorption.len()).filter(|place| VISIBLE.contains(&(place % BANDS)));
    visible.map(|place| absorption[place].max(0.0).sqrt()).collect()
}

/// For each ink, the cosine between its roots and those of `ink`; 0 for `ink` itself.
fn likeness_to(kernel: &Kernel, ink: usize) -> Vec<f64> {
    let own = roots_of(kernel, ink);
    let cosine =
        |theirs: Array1<f64>| own.dot(&theirs) / (own.dot(&own) * theirs.dot(&theirs)).sqrt().max(1e-12);
    (0..kernel.ink_count())
        .map(|other| if other == ink { 0.0 } else { cosine(roots_of(kernel, other)) })
        .collect()
}

/// The pairs with either ink of `pair` that are as much alike as it is.
pub(super) fn as_much_alike(library: &Kernel, [first, second]: [usize; 2]) -> Vec<[usize; 2]> {
    let with = |[ink, twin]: [usize; 2]| {
        let likeness = likeness_to(library, ink);
        Vec::from_iter(
            (0..likeness.len())
                .filter(|&other| likeness[other] >= likeness[twin])
                .map(|other| [ink.min(other), ink.max(other)]),
        )
    };
    [[first, second], [second, first]].map(with).concat()
}

/// A set with some inks left out, and another made as much stronger as they were worth. Volumes are drafts, as
/// shares of the whole set's.
#[derive(Clone)]
struct Trial {
    ink: usize,
    gone: Vec<usize>,
    factor: f64,
    lost: f64,
    still_lost: f64,
}

impl Trial {
    fn makes_up(&self) -> bool {
        self.still_lost <= (1.0 - WON_BACK) * self.lost + NOISE
    }
}

pub(super) struct Strengths<'a> {
    set: &'a InkSet,
    kernel: &'a Kernel,
    volume: f64,
    /// Of the single inks that their twins make up for.
    singles: Vec<Trial>,
}

impl<'a> Strengths<'a> {
    pub fn of(set: &'a InkSet, kernel: &'a Kernel) -> Self {
        let twin_of = |ink: usize| {
            let likeness = likeness_to(kernel, ink);
            Some((ink, best_by(&likeness, |&cosine| cosine))).filter(|&(_, twin)| likeness[twin] >= ALIKE)
        };
        let suspects = Vec::from_iter((0..set.inks.len()).filter_map(twin_of));
        let volume = if suspects.is_empty() { 0.0 } else { BoundaryFinder::draft_volume_of(kernel.clone()) };
        let whole = Self { set, kernel, volume, singles: Vec::new() };
        let mut singles = parallel::map(&suspects, |&(ink, twin)| whole.trial(twin, vec![ink]));
        singles.retain(Trial::makes_up);
        Self { singles, ..whole }
    }

    fn trial(&self, ink: usize, gone: Vec<usize>) -> Trial {
        let size = |ink: usize| roots_of(self.kernel, ink).pow2().sum();
        // It is rounded as it will be shown.
        let factor =
            (10.0 * (1.0 + gone.iter().map(|&other| size(other) / size(ink)).sum::<f64>())).round() / 10.0;
        let kept = Vec::from_iter((0..self.set.inks.len()).filter(|other| !gone.contains(other)));
        let mut stronger = self.set.clone();
        stronger.inks[ink].scale_strength(factor);
        let factor = stronger.inks[ink].strength / self.set.inks[ink].strength;
        let loss_of = |kernel: Kernel| 1.0 - BoundaryFinder::draft_volume_of(kernel) / self.volume;
        let (lost, still_lost) = rayon::join(
            || loss_of(self.kernel.select(&kept)),
            || loss_of(self.kernel.for_other_inks(&stronger.subset(&kept))),
        );
        Trial { ink, gone, factor, lost, still_lost }
    }

    /// Each ink that serves only as strength, with its twin.
    pub fn pairs(&self) -> Vec<[usize; 2]> {
        self.singles.iter().map(|trial| [trial.gone[0], trial.ink]).collect()
    }

    /// Takes those inks in turn, the least missed first, and keeps each claim that still holds with it.
    pub fn stronger_inks(&self) -> Vec<StrongerInk> {
        let (mut singles, mut claims) = (self.singles.clone(), Vec::<Trial>::new());
        singles.sort_by_number(|trial| trial.still_lost);
        for single in singles {
            if claims.iter().any(|claim| claim.ink == single.gone[0]) {
                continue;
            }
            let earlier =
                claims.iter().position(|claim| claim.ink == single.ink || claim.gone.contains(&single.ink));
            let trial = earlier.map_or(single.clone(), |place| {
                self.trial(claims[place].ink, [&claims[place].gone[..], &single.gone].concat())
            });
            if trial.makes_up() && trial.still_lost <= STILL_LOST {
                match earlier {
                    Some(place) => claims[place] = trial,
                    None => claims.push(trial),
                }
            }
        }
        let name = |&ink: &usize| self.set.inks[ink].name.clone();
        let named = |claim: &Trial| StrongerInk {
            ink: name(&claim.ink),
            factor: claim.factor,
            frees: claim.gone.iter().map(name).collect(),
            volume_percent: 100.0 * (1.0 - claim.still_lost),
        };
        claims.iter().map(named).collect()
    }
}
