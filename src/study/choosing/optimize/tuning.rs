//! Every tuned number of the search. `benches/search.rs` counts what it misses with them.

/// Up to this many sets are all screened.
pub(super) const FEW_SETS: f64 = 5000.0;
/// From this many inks on, a swap changes only a part of the boundary, so that the candidates can share the rest.
pub(super) const LARGE_SET: usize = 8;
/// The ΔE76 that the few bands of a screening and of a draft may err by. Similar sets err alike.
pub(super) const COLOUR_TOLERANCES: [f64; 2] = [0.12, 0.02];

/// The random starts of a search, each of which costs size² × pool. Small sets have more local optima, and get more.
pub(super) fn starts(size: usize, pool: usize) -> usize {
    (18_000 / (size * size * pool.max(1))).clamp(3, 16)
}

/// How many candidates for a place go on from one look at a shared boundary to the next, in square roots of their
/// number: a larger library has more inks that are alike.
pub(super) const KEPT_FOR_SCREENING: &[f64] = &[1.0];
pub(super) const KEPT_FOR_DRAFTS: &[f64] = &[3.0, 1.0];

/// How many of the sets that screen best are drafted. Small sets err less alike in screening.
pub(super) fn drafts(size: usize) -> usize {
    if size < LARGE_SET { 32 } else { 10 }
}
/// The same among the single changes to a lab's set, which are often close.
pub(super) const MOST_CHANGES_DRAFTED: usize = 48;
/// How many swaps get a score of their own: for one place when screening, and in all when drafting.
pub(super) const SWAPS_SCREENED: usize = 2;
pub(super) const SWAPS_DRAFTED: usize = 8;
/// A swap whose estimate falls short by more than this share is no better.
pub(super) const ESTIMATE_NOISE: f64 = 0.006;
/// The same for a set's draft, against the last one that is wanted. Up to so many within it are refined too.
pub(super) const DRAFT_NOISE: f64 = 0.003;
pub(super) const SPARE_FINALISTS: usize = 2;
/// A search only estimates coverage, from the mesh, so this many more are always refined.
pub(super) const SPARE_FINALISTS_FOR_COVERAGE: usize = 7;

/// After this many rounds of twins, each pair that is found also parts all pairs that are as much alike.
pub(super) const PATIENT_ROUNDS: usize = 3;

/// A bound is given unasked up to so many faces in its table, and up to the next figure on request.
pub(super) const CHEAP_FACES: f64 = 4e4;
pub(super) const MOST_FACES: f64 = 1.5e6;
/// The branches of a bound that was not asked for, and of one that was.
pub(super) const MOST_BRANCHES: [usize; 2] = [15, 400];
/// The share by which a set's refined volume may stand higher over its tabled one than the finalists' do.
pub(super) const TABLE_SCATTER: f64 = 0.005;
