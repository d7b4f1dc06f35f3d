//! The best sets in which no ink serves only as strength for another.
//!
//! That takes several gamuts to tell, so only the sets that a search puts first are examined. One that fails
//! is barred, and the search goes on without it. Two inks that have failed together often enough are barred
//! as a pair. In a library with many twins, that would take long. So after a few failures, each bars at once
//! all pairs with either ink that are as much alike.

use super::barred::Barred;
use super::explain::Whole;
use super::score::{Precision, Scorer};
use super::search::Search;
use super::strength::{ONLY_STRENGTH, likeness_to, twin_of};
use super::subset::{Subset, without};
use crate::control::Control;
use crate::gamut::BoundaryFinder;
use crate::model::InkSet;
use crate::model::kernel::Kernel;
use crate::parallel;
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Distinct<'a> {
    library: &'a InkSet,
    kernel: &'a Kernel,
    /// How often a pair may fail before it is barred.
    patience: usize,
    failures: BTreeMap<[usize; 2], usize>,
    passed: BTreeSet<Subset>,
    barred: Barred,
}

fn draft_volume(kernel: Kernel) -> f64 {
    BoundaryFinder::new(kernel).map_or(0.0, |finder| finder.serial().draft_volume())
}

impl<'a> Distinct<'a> {
    /// `possible_sets` is how many the search has to choose from. If they are few, each is judged by itself.
    pub fn new(library: &'a InkSet, kernel: &'a Kernel, possible_sets: f64) -> Self {
        const FEW_SETS: f64 = 500.0;
        const PATIENCE: usize = 2;
        let patience = if possible_sets <= FEW_SETS { usize::MAX } else { PATIENCE };
        Self {
            library,
            kernel,
            patience,
            failures: BTreeMap::new(),
            passed: BTreeSet::new(),
            barred: Barred::default(),
        }
    }

    /// Asks `propose` for the best sets that a search admits, until all that it names are distinct. If the
    /// time runs out, only those that are known to be distinct are left.
    pub fn best(&mut self, search: &Search, propose: &dyn Fn(&Search) -> Vec<Subset>) -> Vec<Subset> {
        loop {
            let mut proposed = propose(&Search { barred: &self.barred, ..*search });
            proposed.retain(|subset| self.barred.breaches(subset) == 0);
            // One failure may bar those after it, which then need no test.
            let failed = proposed
                .iter()
                .filter(|subset| self.barred.breaches(subset) > 0 || !self.passes(subset, search.scorer));
            if failed.count() == 0 {
                return proposed;
            } else if search.is_cut_short() {
                return self.passed.iter().cloned().collect();
            }
        }
    }

    fn passes(&mut self, subset: &Subset, scorer: &Scorer) -> bool {
        const FEW_FAILURES: usize = 3;
        if self.passed.contains(subset) {
            return true;
        }
        let pairs = self.twins_in(subset, scorer);
        let is_hurried = self.patience < usize::MAX && self.barred.sets.len() >= FEW_FAILURES;
        for &pair in &pairs {
            let failures = self.failures.entry(pair).or_default();
            *failures += 1;
            if *failures == self.patience {
                self.barred.pairs.insert(pair);
            }
            if is_hurried {
                self.bar_all_as_alike(pair);
            }
        }
        if pairs.is_empty() { &mut self.passed } else { &mut self.barred.sets }.insert(subset.clone());
        pairs.is_empty()
    }

    fn bar_all_as_alike(&mut self, [first, second]: [usize; 2]) {
        for (ink, twin) in [(first, second), (second, first)] {
            let likeness = likeness_to(self.kernel, ink);
            let as_alike = (0..likeness.len()).filter(|&other| likeness[other] >= likeness[twin]);
            self.barred.pairs.extend(as_alike.map(|other| [ink.min(other), ink.max(other)]));
        }
    }

    /// Pairs in which one ink serves only as strength for the other. Drafts find the plain cases; a set is
    /// only cleared by the test that explains a winner.
    fn twins_in(&self, subset: &Subset, scorer: &Scorer) -> BTreeSet<[usize; 2]> {
        /// How far beyond the test's own share the drafts must be, and the share of the volume that they err
        /// by.
        const PLAINLY: f64 = 0.2;
        const DRAFT_NOISE: f64 = 5e-4;
        let (set, kernel) = (self.library.subset(subset), self.kernel.select(subset));
        let places = Vec::from_iter(0..subset.len());
        let suspects = Vec::from_iter(places.iter().filter_map(|&ink| Some((ink, twin_of(&kernel, ink)?))));
        if suspects.is_empty() {
            return BTreeSet::new();
        }
        let rough = scorer.rough_kernel(subset, Precision::Draft);
        let drafting = if scorer.criterion.is_volume() { &rough } else { &kernel };
        let volume = draft_volume(drafting.clone());
        let mut verdicts = parallel::map(&suspects, |(ink, twin)| {
            let loss = volume - draft_volume(drafting.select(&without(&places, *ink)));
            let still_lost = volume - draft_volume(twin.standing_in(*ink, &set, drafting));
            still_lost + DRAFT_NOISE * volume <= (1.0 - ONLY_STRENGTH - PLAINLY) * loss
        });
        let control = Control::default();
        if !verdicts.contains(&true)
            && let Ok(whole) = Whole::new(&set, &kernel, &control)
        {
            verdicts = parallel::map(&suspects, |(ink, _)| whole.is_only_strength(*ink).unwrap_or(false));
        }
        let guilty = suspects.iter().zip(verdicts).filter(|(_, is_only_strength)| *is_only_strength);
        guilty.map(|((ink, twin), _)| [subset[twin.ink.min(*ink)], subset[twin.ink.max(*ink)]]).collect()
    }
}
