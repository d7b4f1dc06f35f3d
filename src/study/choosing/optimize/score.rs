//! Scores of a library's subsets, at three levels of precision, each remembered.

use crate::color::{Lab, Space};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Effort, Maxima};
use crate::geometry::Solid;
use crate::model::kernel::Kernel;
use crate::model::{InkSet, MAX_SET_INKS};
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Indices into the library, ascending.
pub(super) type Subset = Vec<usize>;

/// A subset with no allocation of its own. Many small lasting ones, made between the samplers' large aligned
/// buffers, would keep the allocator from using that memory again.
#[derive(PartialEq, Eq, Hash)]
struct Key([u16; MAX_SET_INKS]);

impl Key {
    const UNUSED: u16 = u16::MAX;

    fn of(subset: &[usize]) -> Self {
        debug_assert!(subset.len() <= MAX_SET_INKS);
        Self(std::array::from_fn(|place| subset.get(place).map_or(Self::UNUSED, |&ink| ink as u16)))
    }

    fn subset(&self) -> Subset {
        self.0.iter().take_while(|&&ink| ink != Self::UNUSED).map(|&ink| ink.into()).collect()
    }
}

#[derive(Clone, Copy)]
pub(super) enum Precision {
    /// Good to about 0.6 %, in under a millisecond.
    Screen,
    /// Good to about 0.05 % between similar sets, in a few milliseconds.
    Draft,
}

/// Colours to cover, and the ΔE00 within which they count.
#[derive(Clone)]
pub(super) struct Cover {
    pub targets: Vec<Lab>,
    pub tolerance: f64,
}

pub(super) struct Scorer {
    kernel: Kernel,
    cover: Option<Cover>,
    known: [Mutex<HashMap<Key, f64>>; 2],
}

impl Scorer {
    pub fn new(library: &InkSet, space: Space, cover: Option<&Cover>) -> Result<Self> {
        /// The search looks at no more targets than this; finalists are judged on all.
        const MOST_TARGETS: usize = 600;
        let thinned = |cover: &Cover| Cover {
            targets: cover
                .targets
                .iter()
                .step_by(cover.targets.len().div_ceil(MOST_TARGETS))
                .copied()
                .collect(),
            ..*cover
        };
        let kernel = Kernel::new(library, if cover.is_some() { Space::Lab } else { space })?;
        Ok(Self { kernel, cover: cover.map(thinned), known: Default::default() })
    }

    fn known(&self, precision: Precision) -> MutexGuard<'_, HashMap<Key, f64>> {
        self.known[precision as usize].lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_for_volume(&self) -> bool {
        self.cover.is_none()
    }

    pub fn count(&self, precision: Precision) -> usize {
        self.known(precision).len()
    }

    /// A subset with no volume scores 0.
    pub fn score(&self, subset: &Subset, precision: Precision) -> f64 {
        if let Some(&score) = self.known(precision).get(&Key::of(subset)) {
            return score;
        }
        let maxima =
            BoundaryFinder::new(self.kernel.select(subset)).map(BoundaryFinder::serial).and_then(|finder| {
                match precision {
                    Precision::Screen => Ok(finder.screen()),
                    Precision::Draft => finder.refine(Effort::DRAFT, &Control::default()),
                }
            });
        let score = maxima.map_or(0.0, |maxima| {
            self.cover.as_ref().map_or_else(|| maxima.volume(), |cover| soft_coverage(&maxima, cover))
        });
        self.known(precision).insert(Key::of(subset), score);
        score
    }

    /// The subsets with their scores, the best first. Those that `stop` cuts off are left out.
    pub fn rank(
        &self,
        subsets: Vec<Subset>,
        precision: Precision,
        stop: &(dyn Fn() -> bool + Sync),
    ) -> Vec<(Subset, f64)> {
        let scored = subsets
            .into_par_iter()
            .filter(|_| !stop())
            .map(|subset| (self.score(&subset, precision), subset));
        best_first(scored.map(|(score, subset)| (subset, score)).collect())
    }

    /// Everything scored so far that `accept` takes, the best first.
    pub fn scored(&self, precision: Precision, accept: impl Fn(&Subset) -> bool) -> Vec<(Subset, f64)> {
        best_first(
            self.known(precision)
                .iter()
                .map(|(key, &score)| (key.subset(), score))
                .filter(|(subset, _)| accept(subset))
                .collect(),
        )
    }
}

fn best_first(mut scored: Vec<(Subset, f64)>) -> Vec<(Subset, f64)> {
    scored.sort_by(|a, b| b.1.total_cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    scored
}

/// Coverage judged from the mesh, with a soft edge so that a search feels a target come nearer.
/// Volume settles what coverage leaves open.
fn soft_coverage(maxima: &Maxima, cover: &Cover) -> f64 {
    let Some(solid) = maxima.mesh().map(Solid::new) else { return 0.0 };
    let credit = |target: &Lab| {
        let miss = if solid.contains(target.0) {
            0.0
        } else {
            target.delta_e00(Lab(solid.nearest(target.0))) / cover.tolerance
        };
        0.9 / (1.0 + miss.powi(8)) + 0.1 / (1.0 + miss)
    };
    cover.targets.iter().map(credit).sum::<f64>() / cover.targets.len() as f64 + solid.mesh().volume() * 1e-9
}
