//! The sets that a search is to keep clear of.

use super::subset::Subset;
use std::collections::BTreeSet;

#[derive(Default)]
pub(super) struct Barred {
    pub sets: BTreeSet<Subset>,
    /// Inks that may not be in a set together, the earlier first.
    pub pairs: BTreeSet<[usize; 2]>,
}

impl Barred {
    /// How many bars `subset` breaks.
    pub fn breaches(&self, subset: &Subset) -> usize {
        let pairs = subset.iter().flat_map(|&ink| self.pairs.range([ink, 0]..[ink + 1, 0]));
        let pairs = pairs.filter(|[_, later]| subset.binary_search(later).is_ok());
        pairs.count() + usize::from(self.sets.contains(subset))
    }

    /// Those that break the fewest, so that a search can work its way out of a barred start.
    pub fn least_barred(&self, mut subsets: Vec<Subset>) -> Vec<Subset> {
        let fewest = subsets.iter().map(|subset| self.breaches(subset)).min();
        subsets.retain(|subset| Some(self.breaches(subset)) == fewest);
        subsets
    }
}
