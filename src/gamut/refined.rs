//! The refined boundary, checked for hollows, with its volume and accuracy.

use super::hollow::{recentred, unmixable_percent};
use super::{Boundary, BoundaryFinder, Effort, Spacing};
use crate::control::Control;
use crate::error::Result;

/// The error of a refined volume, in percent: the tolerance of the converged volumes that it is tested against.
const ACCURACY: f64 = 0.3;
/// The same under a limit on inks per patch, where the gamut is a union with narrow clefts.
const ACCURACY_WITH_MAX_INKS: f64 = 1.5;
/// Below this percentage, misses are the mesh's own facets and chance.
const NOTABLE: f64 = 0.7;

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
        if effort.segments >= 64 && unmixable_percent(finder, &boundary, 256) > NOTABLE {
            let (other, more) = refine(&recentred(finder, &boundary, control)?)?;
            samples += more;
            boundary = if other.mesh.volume() < boundary.mesh.volume() { other } else { boundary };
            unmixable = Some(unmixable_percent(finder, &boundary, 3000))
                .filter(|&percent| percent > NOTABLE)
                .unwrap_or(0.0);
        }
        let counted = finder.kernel.limits.count() < finder.kernel.ink_count();
        // A mesh's error falls with the square of its segments.
        let coarseness = (64.0 / effort.segments as f64).powi(2).max(1.0);
        let accuracy = (ACCURACY * coarseness).max(if counted { ACCURACY_WITH_MAX_INKS } else { 0.0 });
        Ok(Self {
            volume: boundary.mesh.volume(),
            boundary,
            samples,
            unmixable,
            accuracy: accuracy + unmixable,
        })
    }
}
