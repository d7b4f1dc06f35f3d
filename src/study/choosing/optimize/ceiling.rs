//! The gamut of a whole library at once, which no set of its inks can beat.

use crate::control::Control;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Overlap, Refined};
use crate::geometry::Solid;
use crate::model::MAX_SET_INKS;
use crate::model::kernel::Kernel;

#[derive(Debug)]
pub(crate) struct Ceiling {
    pub volume: f64,
    solid: Solid,
}

impl Ceiling {
    /// `least` is the volume of its best set. The library has at least that, whatever its own mesh comes to.
    pub(super) fn of(library: Kernel, least: f64, control: &Control) -> Result<Self> {
        let finder = BoundaryFinder::new(library)?;
        let (volume, mesh) = if finder.kernel.ink_count() <= MAX_SET_INKS {
            let refined = Refined::new(&finder, control)?;
            (refined.mixable_volume(), refined.boundary.mesh)
        } else {
            let mesh = finder.library_mesh(control)?.unwrap_or_default();
            (mesh.volume(), mesh)
        };
        Ok(Self { volume: volume.max(least), solid: Solid::new(mesh) })
    }

    /// The hues that hold most of what a set lacks; none if that is next to nothing.
    pub fn hues_beyond(&self, set: &Solid, volume: f64) -> Vec<&'static str> {
        /// A smaller share of the volume may be the meshes' own difference.
        const NOTABLE: f64 = 3e-3;
        if self.volume - volume < NOTABLE * self.volume {
            return Vec::new();
        }
        Overlap::hues_beyond(&self.solid, set)
    }
}
