//! The sets that a search is to keep clear of.

use super::subset::Subset;
use std::collections::BTreeSet;

#[derive(Default)]
pub(super) struct Barred {
    pub sets: BTreeSet<Subset>,
    /// Inks that may not be in a set together.
    pub pairs: Vec<[usize; 2]>,
}

impl Barred {
    /// How many bars `subset` breaks.
    pub fn breaches(&self, subset: &Subset) -> usize {
        let pairs = self.pairs.iter().filter(|pair| pair.iter().all(|ink| subset.contains(ink)));
        pairs.count() + usize::from(self.sets.contains(subset))
    }

    /// Those that break the fewest, so that a search can work its way out of a barred start.
    pub fn least_barred(&self, mut subsets: Vec<Subset>) -> Vec<Subset> {
        let fewest = subsets.iter().map(|subset| self.breaches(subset)).min();
        subsets.retain(|subset| Some(self.breaches(subset)) == fewest);
        subsets
    }
}
