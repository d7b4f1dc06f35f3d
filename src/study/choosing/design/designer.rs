//! The volumes of changed sets, quick for the solvers and refined for the result.

use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::gamut::{BoundaryFinder, Refined};
use crate::model::InkSet;
use crate::model::kernel::Kernel;

/// Brings a cost near −1, where the solvers' tolerances mean shares of the volume.
const TYPICAL_VOLUME: f64 = 500_000.0;

pub(super) struct Designer<'a> {
    /// The set as it is.
    pub set: &'a InkSet,
    pub kernel: Kernel,
    pub control: &'a Control,
}

impl Designer<'_> {
    pub fn finder(&self, set: &InkSet) -> Result<BoundaryFinder> {
        BoundaryFinder::new(Kernel::under(set, self.kernel.viewing.clone(), self.kernel.space))
    }

    /// The refined volume. A set with no volume has 0.
    pub fn volume(&self, set: &InkSet) -> Result<f64> {
        match self.finder(set).and_then(|finder| Refined::new(&finder, self.control)) {
            Err(error) if error.kind() == ErrorKind::NoVolume => Ok(0.0),
            found => Ok(found?.volume),
        }
    }

    pub fn screen_cost(&self, set: &InkSet) -> f64 {
        self.cost(set, |finder| finder.screen().volume())
    }

    pub fn draft_cost(&self, set: &InkSet) -> f64 {
        self.cost(set, BoundaryFinder::draft_volume)
    }

    fn cost(&self, set: &InkSet, volume: fn(&BoundaryFinder) -> f64) -> f64 {
        -self.finder(set).map_or(0.0, |finder| volume(&finder.serial())) / TYPICAL_VOLUME
    }
}
