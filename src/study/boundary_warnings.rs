//! What a user should know of a boundary that a set was found to have.

use crate::gamut::Boundary;
use crate::model::{Gap, InkSet, Reach};
use crate::sorting::Sorting;
use crate::wording::{Warning, phrases, warn};

/// Four solids, and a little for rounding. Few presses lay more than 350 %.
const MOST_INK_PERCENT: f64 = 400.5;
/// A smaller share of the boundary's area moves the volume by less than a fit's own error.
const NOTABLE_SHARE: f64 = 0.02;

pub(super) fn boundary_warnings(set: &InkSet, boundary: &Boundary) -> Vec<Warning> {
    let total = |vertex: usize| boundary.amounts(vertex).iter().sum::<f64>();
    let most_ink = (0..boundary.mesh.vertices.len()).map(total).fold(0.0, f64::max);
    let mut warnings = Vec::new();
    if set.prints_halftones() && most_ink > MOST_INK_PERCENT {
        warnings.push(warn::more_ink_than_a_press_lays(most_ink));
    }
    warnings.extend(past_the_chart(set, boundary));
    warnings
}

/// Names the gaps of the fitted chart that the boundary rests on, the widest first.
fn past_the_chart(set: &InkSet, boundary: &Boundary) -> Option<Warning> {
    let reach = Reach::of(set)?;
    let mut unsupported = 0.0;
    let mut by_gap: Vec<(Gap, f64)> = Vec::new();
    for (vertex, share) in boundary.mesh.area_shares().into_iter().enumerate() {
        let gaps = reach.gaps(boundary.amounts(vertex));
        unsupported += if gaps.is_empty() { 0.0 } else { share };
        for gap in gaps {
            match by_gap.iter_mut().find(|(known, _)| *known == gap) {
                Some((_, sum)) => *sum += share,
                None => by_gap.push((gap, share)),
            }
        }
    }
    by_gap.sort_by_number(|&(_, share)| -share);
    let name = |ink: usize| &set.inks[ink].name;
    let describe = |&(gap, _): &(Gap, f64)| match gap {
        Gap::MoreInks => phrases::more_inks_than_measured(reach.support.max_inks),
        Gap::MoreInk => phrases::more_ink_than_measured(reach.support.total_ink),
        Gap::RareInk(ink) => name(ink).clone(),
        Gap::Pair(first, second) => format!("{} with {}", name(first), name(second)),
    };
    let gaps: Vec<String> = by_gap.iter().map(describe).collect();
    (unsupported >= NOTABLE_SHARE).then(|| warn::boundary_past_the_chart(unsupported, &gaps))
}
