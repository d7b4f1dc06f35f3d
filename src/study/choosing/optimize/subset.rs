//! A choice of a library's inks.

use crate::sorting::Sorting;

/// Indices into the library, ascending.
pub(super) type Subset = Vec<usize>;

#[derive(Clone)]
pub(super) struct Scored {
    pub subset: Subset,
    /// A volume or a coverage: more is better.
    pub score: f64,
}

pub(super) fn with(subset: &[usize], ink: usize) -> Subset {
    let mut larger = subset.to_vec();
    larger.insert(subset.partition_point(|&other| other < ink), ink);
    larger
}

pub(super) fn without(subset: &[usize], ink: usize) -> Subset {
    subset.iter().copied().filter(|&other| other != ink).collect()
}

/// The ink that a swap brought in.
pub(super) fn newcomer(before: &[usize], after: &[usize]) -> Option<usize> {
    after.iter().copied().find(|ink| !before.contains(ink))
}

/// Ties go by the inks, so that the order in which subsets were scored does not matter. Each is listed once.
pub(super) fn best_first(mut scored: Vec<Scored>) -> Vec<Scored> {
    scored.sort_with(|a, b| b.score.total_cmp(&a.score).then_with(|| a.subset.cmp(&b.subset)));
    scored.dedup_by(|a, b| a.subset == b.subset);
    scored
}
