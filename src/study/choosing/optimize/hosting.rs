//! Estimates of the sets that add one ink to the same base, for a fraction of the cost of their scores. They
//! compare well with each other, and not with scores.

use super::score::{Key, Scorer};
use super::subset::Subset;
use crate::gamut::{BoundaryFinder, Effort, Maxima, SharedBoundary};
use crate::parallel;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// An ink, and the volume of the base with it.
#[derive(Clone, Copy)]
pub(super) struct Joined {
    pub ink: u16,
    pub volume: f32,
}

/// For each set that has been a base, the inks that have joined it, ascending.
#[derive(Default)]
pub(super) struct Hosted(Mutex<HashMap<(Key, Effort), Vec<Joined>>>);

impl Hosted {
    fn lock(&self) -> MutexGuard<'_, HashMap<(Key, Effort), Vec<Joined>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Hosting<'a> {
    scorer: &'a Scorer,
    base: &'a Subset,
    screened: OnceCell<Maxima>,
}

impl<'a> Hosting<'a> {
    pub fn new(scorer: &'a Scorer, base: &'a Subset) -> Self {
        Self { scorer, base, screened: OnceCell::new() }
    }

    /// The volume with each of `inks`. `None` if the base has no volume, or if `stop` says so.
    pub fn volumes(
        &self,
        inks: &[usize],
        effort: Effort,
        stop: &(dyn Fn() -> bool + Sync),
    ) -> Option<Vec<f64>> {
        let Self { scorer, base, .. } = *self;
        let key = || (Key::of(base), effort);
        let volume_in = |known: &[Joined], ink: usize| {
            let place = known.binary_search_by_key(&ink, |joined| joined.ink.into()).ok()?;
            Some(f64::from(known[place].volume))
        };
        let mut known = scorer.hosted.lock().get(&key()).cloned().unwrap_or_default();
        let new = Vec::from_iter(inks.iter().copied().filter(|&ink| volume_in(&known, ink).is_none()));
        if !new.is_empty() {
            let finder = BoundaryFinder::new(scorer.rough_kernel(base, effort)).ok()?.serial();
            let host =
                SharedBoundary::new(&finder, effort, || self.screened.get_or_init(|| finder.screen()))?;
            let join = |&ink: &usize| {
                let kernel = scorer.rough_kernel(&[&base[..], &[ink]].concat(), effort);
                (!stop()).then(|| Joined { ink: ink as u16, volume: host.volume_with(kernel) as f32 })
            };
            known.extend(parallel::map(&new, join).into_iter().flatten());
            known.sort_by_key(|joined| joined.ink);
            scorer.hosted.lock().insert(key(), known.clone());
        }
        inks.iter().map(|&ink| volume_in(&known, ink)).collect()
    }
}
