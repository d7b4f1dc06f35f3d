//! Scores of a library's subsets, screened or drafted, each remembered.

use super::criterion::{Criterion, geometric_mean, soft_coverage, spectral_score, thinned};
use super::subset::{Scored, Subset};
use super::tuning::COLOUR_TOLERANCES;
use crate::color::{Space, Spectrum};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Effort, Maxima, Resolution, SharedBoundary};
use crate::model::kernel::Kernel;
use crate::model::{InkSet, MAX_SET_INKS, SpectralMatcher};
use crate::parallel;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// A subset with no allocation of its own. Many small lasting ones, made between the samplers' large aligned
/// buffers, would keep the allocator from using that memory again.
type Key = ([u16; MAX_SET_INKS], Effort);

fn key(subset: &[usize], effort: Effort) -> Key {
    (std::array::from_fn(|place| subset.get(place).map_or(u16::MAX, |&ink| ink as u16)), effort)
}

fn locked<T>(memory: &Mutex<T>) -> MutexGuard<'_, T> {
    memory.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What it remembers only spares work, and changes no result.
pub(super) struct Scorer {
    /// In the space that the criterion is judged in, and in the one that was asked for.
    kernel: Kernel,
    pub as_asked: Kernel,
    pub criterion: Criterion,
    /// For [`Criterion::Volumes`]: one by volume for each substrate, the library's own first.
    pub on_each: Vec<Scorer>,
    /// For screening and for drafts.
    rough_kernels: [OnceLock<Kernel>; 2],
    scores: Mutex<HashMap<Key, f64>>,
    /// For each set that has shared its boundary, the volume with each ink that has joined it, by ink.
    joined: Mutex<HashMap<Key, Vec<(u16, f32)>>>,
}

impl Scorer {
    pub fn new(library: &InkSet, space: Space, criterion: &Criterion) -> Result<Self> {
        let as_asked = Kernel::new(library, space)?;
        let kernel = if matches!(criterion, Criterion::Cover(_)) {
            Kernel::new(library, Space::Lab)?
        } else {
            as_asked.clone()
        };
        let others = criterion.other_libraries(library);
        let each = [library].into_iter().chain(&others).filter(|_| !others.is_empty());
        let on_each = each.map(|own| Self::new(own, space, &Criterion::Volume)).collect::<Result<_>>()?;
        let (rough_kernels, scores, joined) = Default::default();
        Ok(Self {
            kernel,
            as_asked,
            criterion: criterion.for_a_search(),
            on_each,
            rough_kernels,
            scores,
            joined,
        })
    }

    /// Of these inks, in this order.
    pub fn rough_kernel(&self, inks: &[usize], effort: Effort) -> Kernel {
        let level = usize::from(effort >= Effort::Draft);
        self.rough_kernels[level].get_or_init(|| self.kernel.rough(COLOUR_TOLERANCES[level])).select(inks)
    }

    /// For explanations, in the space that was asked for: rough if the search was by volume, and else exact.
    pub fn drafting_kernel(&self, inks: &[usize]) -> Kernel {
        if self.criterion.is_volume() || !self.on_each.is_empty() {
            self.rough_kernel(inks, Effort::Draft)
        } else {
            self.as_asked.select(inks)
        }
    }

    pub fn count_screened(&self) -> usize {
        locked(&self.scores).keys().filter(|(_, effort)| *effort == Effort::Screen).count()
    }

    /// 0 for inks and for lights that add up to a white, and more the more their sum is a colour.
    pub fn off_white(&self, subset: &[usize]) -> i32 {
        if self.kernel.viewing.is_of_lights { self.kernel.select(subset).off_white() } else { 0 }
    }

    /// A subset with no volume scores 0.
    pub fn score(&self, subset: &Subset, effort: Effort) -> f64 {
        /// Puts lights behind all that add up to a better white.
        const LAST_RESORT: f64 = 1e-6;
        if let Some(&score) = locked(&self.scores).get(&key(subset, effort)) {
            return score;
        }
        let score = match &self.criterion {
            Criterion::Volume => self.maxima(subset, effort).map_or(0.0, |maxima| maxima.volume()),
            Criterion::Volumes(_) => {
                geometric_mean(&Vec::from_iter(self.on_each.iter().map(|own| own.score(subset, effort))))
            }
            Criterion::Cover(cover) => {
                self.maxima(subset, effort).map_or(0.0, |maxima| soft_coverage(&maxima, cover))
            }
            Criterion::Spectra(targets) => self.of_spectra(subset, targets, effort),
        } * LAST_RESORT.powi(self.off_white(subset));
        locked(&self.scores).insert(key(subset, effort), score);
        score
    }

    pub fn scored(&self, subset: Subset, effort: Effort) -> Scored {
        Scored { score: self.score(&subset, effort), subset }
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
            Effort::Draft => finder.refine(Resolution::DRAFT, &Control::default()),
        }
    }

    /// Estimates of the volume of `base` with each of `inks`, for a fraction of the cost of scores. They compare
    /// only with each other. `screened` keeps the base's screening between calls. `None` if it is cancelled, or if
    /// the sets can share no boundary, as lights cannot, since each changes the white.
    pub fn joining(
        &self,
        base: &Subset,
        screened: &OnceCell<Maxima>,
        inks: &[usize],
        effort: Effort,
        control: &Control,
    ) -> Option<Vec<f64>> {
        if !self.on_each.is_empty() {
            let each: Vec<Vec<f64>> = self
                .on_each
                .iter()
                .map(|own| own.joining(base, &OnceCell::new(), inks, effort, control))
                .collect::<Option<_>>()?;
            return Some(
                (0..inks.len())
                    .map(|ink| geometric_mean(&Vec::from_iter(each.iter().map(|own| own[ink]))))
                    .collect(),
            );
        }
        if !self.criterion.is_volume() || self.kernel.viewing.is_of_lights {
            return None;
        }
        let volume_in = |known: &[(u16, f32)], ink: usize| {
            Some(f64::from(known[known.binary_search_by_key(&ink, |joined| joined.0.into()).ok()?].1))
        };
        let mut known = locked(&self.joined).get(&key(base, effort)).cloned().unwrap_or_default();
        let new = Vec::from_iter(inks.iter().copied().filter(|&ink| volume_in(&known, ink).is_none()));
        if !new.is_empty() {
            let finder = BoundaryFinder::new(self.rough_kernel(base, effort)).ok()?.serial();
            let shared = SharedBoundary::new(&finder, effort, || screened.get_or_init(|| finder.screen()))?;
            let join = |&ink: &usize| {
                let kernel = self.rough_kernel(&[&base[..], &[ink]].concat(), effort);
                (!control.is_cancelled()).then(|| (ink as u16, shared.volume_with(kernel) as f32))
            };
            known.extend(parallel::map(&new, join).into_iter().flatten());
            known.sort_by_key(|joined| joined.0);
            locked(&self.joined).insert(key(base, effort), known.clone());
        }
        inks.iter().map(|&ink| volume_in(&known, ink)).collect()
    }
}
