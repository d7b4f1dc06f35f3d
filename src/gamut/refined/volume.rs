//! The refined boundary, checked for hollows, with its volume and accuracy.

use super::accuracy::{Signs, steep_percent};
use super::hollow::{Hollows, recentred};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::{Boundary, BoundaryFinder, Maxima, Resolution, Spacing};

/// Below this percentage, misses are the mesh's own facets and chance.
const NOTABLE: f64 = 0.7;
/// The same under a limit on inks a patch, where the mesh also bridges the creases between fins. Those count against
/// its accuracy.
const NOTABLE_BETWEEN_FINS: f64 = 5.0;
/// From this many segments a side, hollows show above a mesh's facets, and folds show as steep faces.
const FINE_SEGMENTS: usize = 64;
/// With a smaller percentage of steep faces, no set that was tried had a notable hollow.
const FEW_STEEP: f64 = 2.5;

pub(crate) struct Refined {
    pub boundary: Boundary,
    /// Of the mesh.
    pub volume: f64,
    pub samples: u64,
    /// The share of the volume that no recipe reaches, in percent; 0 unless notable.
    pub unmixable: f64,
    hollows: Hollows,
    maxima: Maxima,
    /// Of the mesh through `maxima` alone.
    plain_volume: f64,
    /// If they were found along with the boundary.
    signs: Option<Signs>,
}

impl Refined {
    /// With the inks in their own order, as every job but `gamut` wants it.
    pub fn new(finder: &BoundaryFinder, control: &Control) -> Result<Self> {
        Self::with(finder, Resolution::FULL, Spacing::Perceptual, &finder.ink_order(), false, control)
    }

    /// `with_signs` makes an [`Self::accuracy`] that is to follow quicker on several threads.
    pub fn with(
        finder: &BoundaryFinder,
        resolution: Resolution,
        spacing: Spacing,
        order: &[usize],
        with_signs: bool,
        control: &Control,
    ) -> Result<Self> {
        let is_fine = resolution.segments >= FINE_SEGMENTS;
        let refine = |finder: &BoundaryFinder| -> Result<Self> {
            let maxima = finder.refine_in_order(resolution, spacing, order, control)?;
            let (meshed, signs) = rayon::join(
                || Boundary::with_ridges(&maxima, finder, control),
                || with_signs.then(|| Signs::of(finder, &maxima, control)).transpose(),
            );
            let ((boundary, plain_volume), signs) = (meshed?, signs?);
            let may_be_hollow = !is_fine || finder.has_creases() || steep_percent(&boundary) > FEW_STEEP;
            let hollows = if may_be_hollow { Hollows::of(finder, &boundary) } else { Hollows::default() };
            let notable = if finder.has_creases() { NOTABLE_BETWEEN_FINS } else { NOTABLE };
            let unmixable = if is_fine && hollows.percent > notable { hollows.percent } else { 0.0 };
            let (volume, samples) = (boundary.mesh.volume(), maxima.samples);
            Ok(Self { boundary, volume, samples, unmixable, hollows, maxima, plain_volume, signs })
        };
        let first = refine(finder)?;
        if first.unmixable == 0.0 {
            return Ok(first);
        }
        let second = refine(&recentred(finder, &first.boundary, control)?)?;
        let samples = first.samples + second.samples;
        Ok(Self { samples, ..if second.volume < first.volume { second } else { first } })
    }

    /// The volume without its hollows.
    pub fn mixable_volume(&self) -> f64 {
        self.volume * (1.0 - self.unmixable / 100.0)
    }

    /// How far `volume` may be from the true one, in percent of that.
    pub fn accuracy(&self, finder: &BoundaryFinder, control: &Control) -> Result<f64> {
        let signs = self.signs.map_or_else(|| Signs::of(finder, &self.maxima, control), Ok)?;
        Ok(signs.mesh_error(self.plain_volume, &self.boundary) + self.hollows.most_excess_percent())
    }

    /// The same for [`Self::mixable_volume`].
    pub fn mixable_accuracy(&self, finder: &BoundaryFinder, control: &Control) -> Result<f64> {
        let excess = 100.0 * self.unmixable / (100.0 - self.unmixable);
        Ok((self.accuracy(finder, control)? - excess) * self.mixable_volume() / self.volume)
    }
}
