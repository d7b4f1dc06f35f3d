//! The sets that a search is to keep clear of.

use super::subset::Subset;
use std::collections::{BTreeSet, HashSet};

#[derive(Default)]
pub(super) struct Barred {
    pub sets: BTreeSet<Subset>,
    /// Inks that may not be in a set together, the earlier first.
    pub pairs: HashSet<[usize; 2], foldhash::fast::FixedState>,
}

impl Barred {
    /// How many bars `subset` breaks.
    pub fn breaches(&self, subset: &Subset) -> usize {
        if self.sets.is_empty() && self.pairs.is_empty() {
            return 0;
        }
        let barred_after = |place: usize| {
            subset[place + 1..].iter().filter(|&&later| self.pairs.contains(&[subset[place], later])).count()
        };
        (0..subset.len()).map(barred_after).sum::<usize>() + usize::from(self.sets.contains(subset))
    }

    /// Those that break the fewest, so that a search can work its way out of a barred start.
    pub fn least_barred(&self, subsets: Vec<Subset>) -> Vec<Subset> {
        let breaches = Vec::from_iter(subsets.iter().map(|subset| self.breaches(subset)));
        let fewest = breaches.iter().copied().min();
        subsets
            .into_iter()
            .zip(breaches)
            .filter(|&(_, own)| Some(own) == fewest)
            .map(|(subset, _)| subset)
            .collect()
    }
}
