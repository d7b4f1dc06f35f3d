//! Scores of a library's subsets, screened or drafted, each remembered.

use super::criterion::{Criterion, soft_coverage, spectral_score, thinned};
use super::hosting::{Hosted, Hosting};
use super::subset::{Scored, Subset, best_first};
use crate::color::{Space, Spectrum};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Effort, Maxima, Resolution};
use crate::model::kernel::Kernel;
use crate::model::{InkSet, MAX_SET_INKS, SpectralMatcher};
use crate::parallel;
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// A subset with no allocation of its own. Many small lasting ones, made between the samplers' large aligned
/// buffers, would keep the allocator from using that memory again.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Key([u16; MAX_SET_INKS]);

impl Key {
    const UNUSED: u16 = u16::MAX;

    pub fn of(subset: &[usize]) -> Self {
        assert!(subset.len() <= MAX_SET_INKS);
        Self(std::array::from_fn(|place| subset.get(place).map_or(Self::UNUSED, |&ink| ink as u16)))
    }

    fn subset(&self) -> Subset {
        self.0.iter().take_while(|&&ink| ink != Self::UNUSED).map(|&ink| ink.into()).collect()
    }
}

/// A search screens or drafts. It keeps a rough kernel and the scores for each, at this place.
fn level(effort: Effort) -> usize {
    usize::from(effort >= Effort::Draft)
}

/// The ΔE76 that the few bands of each level may err by. Similar sets err alike.
const COLOUR_TOLERANCES: [f64; 2] = [0.12, 0.02];

pub(super) struct Scorer {
    /// In the space that the criterion is judged in, and in the one that was asked for.
    kernel: Kernel,
    pub as_asked: Kernel,
    pub criterion: Criterion,
    /// One of each for each level.
    rough_kernels: [OnceLock<Kernel>; 2],
    known: [Mutex<HashMap<Key, f64>>; 2],
    pub hosted: Hosted,
}

impl Scorer {
    pub fn new(library: &InkSet, space: Space, criterion: &Criterion) -> Result<Self> {
        let as_asked = Kernel::new(library, space)?;
        let kernel = if matches!(criterion, Criterion::Cover(_)) {
            Kernel::new(library, Space::Lab)?
        } else {
            as_asked.clone()
        };
        Ok(Self {
            kernel,
            as_asked,
            criterion: criterion.for_a_search(),
            rough_kernels: Default::default(),
            known: Default::default(),
            hosted: Default::default(),
        })
    }

    /// Of these inks, in this order.
    pub fn rough_kernel(&self, inks: &[usize], effort: Effort) -> Kernel {
        self.rough_kernels[level(effort)]
            .get_or_init(|| self.kernel.rough(COLOUR_TOLERANCES[level(effort)]))
            .select(inks)
    }

    /// For explanations, in the space that was asked for: rough if the search was by volume, and else exact.
    pub fn drafting_kernel(&self, inks: &[usize]) -> Kernel {
        if self.criterion.is_volume() {
            self.rough_kernel(inks, Effort::Draft)
        } else {
            self.as_asked.select(inks)
        }
    }

    /// `None` unless sets can be told apart by joining a shared boundary.
    pub fn hosting<'a>(&'a self, base: &'a Subset) -> Option<Hosting<'a>> {
        // With each light, the white changes, and so all colours.
        (self.criterion.is_volume() && !self.kernel.viewing.is_of_lights).then(|| Hosting::new(self, base))
    }

    fn known(&self, effort: Effort) -> MutexGuard<'_, HashMap<Key, f64>> {
        self.known[level(effort)].lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn count(&self, effort: Effort) -> usize {
        self.known(effort).len()
    }

    pub fn has_a_coloured_white(&self, subset: &[usize]) -> bool {
        self.kernel.viewing.is_of_lights && self.kernel.select(subset).has_a_coloured_white()
    }

    /// A subset with no volume scores 0.
    pub fn score(&self, subset: &Subset, effort: Effort) -> f64 {
        /// Puts lights that add up to a colour behind all that add up to a white.
        const LAST_RESORT: f64 = 1e-6;
        if let Some(&score) = self.known(effort).get(&Key::of(subset)) {
            return score;
        }
        let score = match &self.criterion {
            Criterion::Volume => self.maxima(subset, effort).map_or(0.0, |maxima| maxima.volume()),
            Criterion::Cover(cover) => {
                self.maxima(subset, effort).map_or(0.0, |maxima| soft_coverage(&maxima, cover))
            }
            Criterion::Spectra(targets) => self.of_spectra(subset, targets, effort),
        };
        let score = if self.has_a_coloured_white(subset) { LAST_RESORT * score } else { score };
        self.known(effort).insert(Key::of(subset), score);
        score
    }

    fn of_spectra(&self, subset: &Subset, targets: &[Spectrum], effort: Effort) -> f64 {
        const SCREENED_TARGETS: usize = 48;
        let most = if matches!(effort, Effort::Screen) { SCREENED_TARGETS } else { targets.len() };
        let matcher =
            SpectralMatcher { mixer: &self.kernel.mixer.select(subset), limits: self.kernel.limits };
        spectral_score(matcher.mean_error(&thinned(targets, most)))
    }

    fn maxima(&self, subset: &Subset, effort: Effort) -> Result<Maxima> {
        let finder = BoundaryFinder::new(self.rough_kernel(subset, effort))?.serial();
        match effort {
            Effort::Coarse | Effort::Screen => Ok(finder.screen()),
            Effort::Draft | Effort::Full => finder.refine(Resolution::DRAFT, &Control::default()),
        }
    }

    pub fn scored(&self, subset: Subset, effort: Effort) -> Scored {
        Scored { score: self.score(&subset, effort), subset }
    }

    /// The subsets with their scores, the best first. Those that `stop` cuts off are left out.
    pub fn rank(
        &self,
        subsets: Vec<Subset>,
        effort: Effort,
        stop: &(dyn Fn() -> bool + Sync),
    ) -> Vec<Scored> {
        let score_in_time = |subset: &Subset| (!stop()).then(|| self.scored(subset.clone(), effort));
        best_first(parallel::map(&subsets, score_in_time).into_iter().flatten().collect())
    }

    /// Everything scored so far that `accept` takes, the best first.
    pub fn ranked_so_far(&self, effort: Effort, accept: impl Fn(&Subset) -> bool) -> Vec<Scored> {
        let accepted = self
            .known(effort)
            .iter()
            .map(|(key, &score)| Scored { subset: key.subset(), score })
            .filter(|found| accept(&found.subset))
            .collect();
        best_first(accepted)
    }
}
