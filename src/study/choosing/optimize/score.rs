//! Scores of a library's subsets, screened or drafted, each remembered.

use super::subset::{Scored, Subset, best_first};
use crate::color::{Lab, Space};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Effort, Maxima};
use crate::geometry::Solid;
use crate::model::kernel::Kernel;
use crate::model::{InkSet, MAX_SET_INKS};
use crate::parallel;
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A subset with no allocation of its own. Many small lasting ones, made between the samplers' large aligned
/// buffers, would keep the allocator from using that memory again.
#[derive(PartialEq, Eq, Hash)]
struct Key([u16; MAX_SET_INKS]);

impl Key {
    const UNUSED: u16 = u16::MAX;

    fn of(subset: &[usize]) -> Self {
        assert!(subset.len() <= MAX_SET_INKS);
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

impl Cover {
    /// The search looks at no more targets than this; finalists are judged on all.
    const MOST_TARGETS: usize = 600;

    fn thinned(&self) -> Self {
        let stride = self.targets.len().div_ceil(Self::MOST_TARGETS);
        Self { targets: self.targets.iter().step_by(stride).copied().collect(), tolerance: self.tolerance }
    }
}

pub(super) struct Scorer {
    kernel: Kernel,
    cover: Option<Cover>,
    /// One table for each precision.
    known: [Mutex<HashMap<Key, f64>>; 2],
}

impl Scorer {
    pub fn new(library: &InkSet, space: Space, cover: Option<&Cover>) -> Result<Self> {
        let kernel = Kernel::new(library, if cover.is_some() { Space::Lab } else { space })?;
        Ok(Self { kernel, cover: cover.map(Cover::thinned), known: Default::default() })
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
        let score = match (self.maxima(subset, precision), &self.cover) {
            (Err(_), _) => 0.0,
            (Ok(maxima), None) => maxima.volume(),
            (Ok(maxima), Some(cover)) => soft_coverage(&maxima, cover),
        };
        self.known(precision).insert(Key::of(subset), score);
        score
    }

    fn maxima(&self, subset: &Subset, precision: Precision) -> Result<Maxima> {
        let finder = BoundaryFinder::new(self.kernel.select(subset))?.serial();
        match precision {
            Precision::Screen => Ok(finder.screen()),
            Precision::Draft => finder.refine(Effort::DRAFT, &Control::default()),
        }
    }

    pub fn scored(&self, subset: Subset, precision: Precision) -> Scored {
        Scored { score: self.score(&subset, precision), subset }
    }

    /// The subsets with their scores, the best first. Those that `stop` cuts off are left out.
    pub fn rank(
        &self,
        subsets: Vec<Subset>,
        precision: Precision,
        stop: &(dyn Fn() -> bool + Sync),
    ) -> Vec<Scored> {
        let score_in_time = |subset: &Subset| (!stop()).then(|| self.scored(subset.clone(), precision));
        best_first(parallel::map(&subsets, score_in_time).into_iter().flatten().collect())
    }

    /// Everything scored so far that `accept` takes, the best first.
    pub fn ranked_so_far(&self, precision: Precision, accept: impl Fn(&Subset) -> bool) -> Vec<Scored> {
        let accepted = self
            .known(precision)
            .iter()
            .map(|(key, &score)| Scored { subset: key.subset(), score })
            .filter(|found| accept(&found.subset))
            .collect();
        best_first(accepted)
    }
}

/// Coverage judged from the mesh, with a soft edge so that a search feels a target come nearer.
fn soft_coverage(maxima: &Maxima, cover: &Cover) -> f64 {
    /// Most of a target's credit falls away steeply at the tolerance.
    const EDGE_WEIGHT: f64 = 0.9;
    const EDGE_POWER: i32 = 8;
    /// The rest fades slowly, so that far targets still pull.
    const TAIL_WEIGHT: f64 = 0.1;
    /// Volume settles what coverage leaves open.
    const VOLUME_WEIGHT: f64 = 1e-9;
    let Some(solid) = maxima.mesh().map(Solid::new) else { return 0.0 };
    let credit = |target: &Lab| {
        // In tolerances.
        let miss = if solid.contains(target.0) {
            0.0
        } else {
            target.delta_e00(Lab(solid.nearest(target.0))) / cover.tolerance
        };
        EDGE_WEIGHT / (1.0 + miss.powi(EDGE_POWER)) + TAIL_WEIGHT / (1.0 + miss)
    };
    let mean_credit = cover.targets.iter().map(credit).sum::<f64>() / cover.targets.len() as f64;
    mean_credit + solid.mesh().volume() * VOLUME_WEIGHT
}
