//! The best sets in which no ink serves only as strength for another.
//!
//! That takes several gamuts to tell, so only the sets that a search puts first are examined. One that fails
//! is barred, and the search goes on without it. Two inks that have failed together often enough are barred
//! as a pair. In a library with many twins, that would take long. So after a few failures, each bars at once
//! all pairs with either ink that are as much alike.

use super::barred::Barred;
use super::explain::Whole;
use super::score::Scorer;
use super::search::Search;
use super::strength::{ONLY_STRENGTH, Twin, likeness_to, twin_of};
use super::subset::{Subset, without};
use crate::control::Control;
use crate::gamut::{BoundaryFinder, Effort};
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
    /// With the effort that they were examined with.
    passed: BTreeMap<Subset, Effort>,
    /// Inks and their twins that were distinct in some set.
    cleared: BTreeSet<[usize; 2]>,
    barred: Barred,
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
            passed: BTreeMap::new(),
            cleared: BTreeSet::new(),
            barred: Barred::default(),
        }
    }

    /// Asks `propose` for the best sets that a search admits, until all that it names are distinct. If the
    /// time runs out, only those that are known to be distinct are left.
    pub fn best(
        &mut self,
        search: &Search,
        effort: Effort,
        propose: &dyn Fn(&Search) -> Vec<Subset>,
    ) -> Vec<Subset> {
        loop {
            let mut proposed = propose(&Search { barred: &self.barred, ..*search });
            proposed.retain(|subset| self.barred.breaches(subset) == 0);
            // One failure may bar those after it, which then need no test.
            let failed = proposed.iter().filter(|subset| {
                self.barred.breaches(subset) > 0 || !self.passes(subset, search.scorer, effort)
            });
            if failed.count() == 0 {
                return proposed;
            } else if search.is_cut_short() {
                return self
                    .passed
                    .iter()
                    .filter(|(_, own)| **own >= effort)
                    .map(|(subset, _)| subset.clone())
                    .collect();
            }
        }
    }

    fn passes(&mut self, subset: &Subset, scorer: &Scorer, effort: Effort) -> bool {
        const FEW_FAILURES: usize = 3;
        if self.passed.get(subset).is_some_and(|own| *own >= effort) {
            return true;
        }
        let pairs = self.twins_in(subset, scorer, effort);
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
        if pairs.is_empty() {
            self.passed.insert(subset.clone(), effort);
        } else {
            self.passed.remove(subset);
            self.barred.sets.insert(subset.clone());
        }
        pairs.is_empty()
    }

    fn bar_all_as_alike(&mut self, [first, second]: [usize; 2]) {
        for (ink, twin) in [(first, second), (second, first)] {
            let likeness = likeness_to(self.kernel, ink);
            let as_alike = (0..likeness.len()).filter(|&other| likeness[other] >= likeness[twin]);
            self.barred.pairs.extend(as_alike.map(|other| [ink.min(other), ink.max(other)]));
        }
    }

    /// Pairs in which one ink serves only as strength for the other. A screening takes twins that were distinct
    /// in another set to be so still. At full effort only the test that explains a winner clears an ink, so
    /// that the explanation cannot then say otherwise.
    fn twins_in(&mut self, subset: &Subset, scorer: &Scorer, effort: Effort) -> BTreeSet<[usize; 2]> {
        let (set, kernel) = (self.library.subset(subset), scorer.drafting_kernel(subset));
        let pair = |(ink, twin): &(usize, Twin)| [subset[*ink], subset[twin.ink]];
        let mut suspects =
            Vec::from_iter((0..subset.len()).filter_map(|ink| Some((ink, twin_of(&kernel, ink)?))));
        suspects.retain(|suspect| effort > Effort::Screen || !self.cleared.contains(&pair(suspect)));
        if suspects.is_empty() {
            return BTreeSet::new();
        }
        let mut verdicts = verdicts_by_drafts(&set, &kernel, &suspects);
        if effort == Effort::Full {
            verdicts
                .iter_mut()
                .for_each(|verdict| *verdict = verdict.filter(|&is_only_strength| is_only_strength));
        }
        let control = Control::default();
        if verdicts.contains(&None)
            && !verdicts.contains(&Some(true))
            && let Ok(whole) = Whole::new(&set, &kernel, &control)
        {
            let settled =
                |place: usize| verdicts[place].or_else(|| whole.is_only_strength(suspects[place].0).ok());
            verdicts = parallel::map_indices(suspects.len(), settled);
        }
        let judged = |wanted: bool| {
            suspects
                .iter()
                .zip(&verdicts)
                .filter(move |(_, verdict)| **verdict == Some(wanted))
                .map(|(suspect, _)| pair(suspect))
        };
        self.cleared.extend(judged(false));
        judged(true).map(|[ink, twin]| [ink.min(twin), ink.max(twin)]).collect()
    }
}

/// Whether each ink of `suspects` serves only as strength for its twin, where drafts show that plainly.
fn verdicts_by_drafts(set: &InkSet, kernel: &Kernel, suspects: &[(usize, Twin)]) -> Vec<Option<bool>> {
    /// How far beyond the test's own share the drafts must be, and the share of the volume that they err by.
    const PLAINLY: f64 = 0.2;
    const DRAFT_NOISE: f64 = 5e-4;
    let places = Vec::from_iter(0..set.inks.len());
    let (volume, others) = rayon::join(
        || BoundaryFinder::draft_volume_of(kernel.clone()),
        || {
            parallel::map(suspects, |(ink, twin)| {
                rayon::join(
                    || BoundaryFinder::draft_volume_of(kernel.select(&without(&places, *ink))),
                    || BoundaryFinder::draft_volume_of(twin.standing_in(*ink, set, kernel)),
                )
            })
        },
    );
    let verdict = |(without, with_stronger_twin): (f64, f64)| {
        let loss = volume - without;
        let short_by = volume - with_stronger_twin - (1.0 - ONLY_STRENGTH) * loss;
        (short_by.abs() >= PLAINLY * loss + DRAFT_NOISE * volume).then_some(short_by < 0.0)
    };
    others.into_iter().map(verdict).collect()
}
