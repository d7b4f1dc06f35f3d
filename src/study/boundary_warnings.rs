//! What a user should know of a boundary that a set was found to have.

use crate::gamut::Boundary;
use crate::model::InkSet;
use crate::remark;

/// Four solids, and a little for rounding. Few presses lay more than 350 %.
const MOST_INK_PERCENT: f64 = 400.5;

pub(super) fn boundary_warnings(set: &InkSet, boundary: &Boundary) -> Vec<String> {
    let total = |vertex: usize| boundary.amounts(vertex).iter().sum::<f64>();
    let most_ink = (0..boundary.mesh.vertices.len()).map(total).fold(0.0, f64::max);
    let mut warnings = Vec::new();
    if set.prints_halftones() && most_ink > MOST_INK_PERCENT {
        warnings.push(remark::more_ink_than_a_press_lays(most_ink));
    }
    warnings
}
