//! The refined boundary, checked for hollows, with its volume and accuracy.

use super::hollow::{recentred, unmixable_percent};
use super::{Boundary, BoundaryFinder, Effort, Spacing};
use crate::control::Control;
use crate::error::Result;

/// The error of a refined volume, in percent: the tolerance of the converged volumes that it is
/// tested against.
const ACCURACY: f64 = 0.3;
/// The same under a limit on inks per patch, where the gamut is a union with narrow clefts.
const ACCURACY_WITH_MAX_INKS: f64 = 1.5;
/// Below this percentage, misses are the mesh's own facets and chance.
const NOTABLE: f64 = 0.7;
/// From this many segments a side, a mesh has its full accuracy, and hollows show above its facets.
const FINE_SEGMENTS: usize = 64;
/// Random colours to notice a hollow, and to measure one.
const TRIALS_TO_NOTICE: usize = 256;
const TRIALS_TO_MEASURE: usize = 3000;

pub(crate) struct Refined {
    pub boundary: Boundary,
    pub volume: f64,
    pub samples: u64,
    /// The share of the volume that no recipe reaches, in percent; 0 unless notable.
    pub unmixable: f64,
    /// In percent.
    pub accuracy: f64,
}

impl Refined {
    /// With the inks in their own order, as every job but `gamut` wants it.
    pub fn new(finder: &BoundaryFinder, control: &Control) -> Result<Self> {
        Self::with(finder, Effort::FULL, Spacing::Perceptual, &finder.ink_order(), control)
    }

    pub fn with(
        finder: &BoundaryFinder,
        effort: Effort,
        spacing: Spacing,
        order: &[usize],
        control: &Control,
    ) -> Result<Self> {
        let refine = |finder: &BoundaryFinder| -> Result<(Boundary, u64)> {
            let maxima = finder.refine_in_order(effort, spacing, order, control)?;
            Ok((Boundary::with_ridges(&maxima, finder)?, maxima.samples))
        };
        let (mut boundary, mut samples) = refine(finder)?;
        let mut unmixable = 0.0;
        if effort.segments >= FINE_SEGMENTS
            && unmixable_percent(finder, &boundary, TRIALS_TO_NOTICE) > NOTABLE
        {
            let (other, more) = refine(&recentred(finder, &boundary, control)?)?;
            samples += more;
            if other.mesh.volume() < boundary.mesh.volume() {
                boundary = other;
            }
            let measured = unmixable_percent(finder, &boundary, TRIALS_TO_MEASURE);
            if measured > NOTABLE {
                unmixable = measured;
            }
        }
        let volume = boundary.mesh.volume();
        let accuracy = mesh_accuracy(finder, effort) + unmixable;
        Ok(Self { boundary, volume, samples, unmixable, accuracy })
    }
}

/// In percent, for a gamut without hollows.
fn mesh_accuracy(finder: &BoundaryFinder, effort: Effort) -> f64 {
    // A mesh's error falls with the square of its segments.
    let coarseness = (FINE_SEGMENTS as f64 / effort.segments as f64).powi(2).max(1.0);
    let accuracy = ACCURACY * coarseness;
    let count_limited = finder.kernel.limits.count() < finder.kernel.ink_count();
    if count_limited { accuracy.max(ACCURACY_WITH_MAX_INKS) } else { accuracy }
}
