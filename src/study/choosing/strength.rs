//! Inks made stronger or weaker.

use crate::model::Ink;

/// The range of strengths that an ink may have.
const WEAKEST: f64 = 0.01;
const STRONGEST: f64 = 100.0;

pub(super) fn scale_strength(ink: &mut Ink, factor: f64) {
    ink.strength = (ink.strength * factor).clamp(WEAKEST, STRONGEST);
}
