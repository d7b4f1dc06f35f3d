//! The two constants of Kubelka and Munk.

use crate::color::BANDS;

/// K and S of a layer in one band.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Layer {
    pub absorption: f64,
    pub scattering: f64,
}

/// A layer in each band.
pub(crate) type Layers = [Layer; BANDS];

impl Layer {
    /// Past this, a layer is black or hides whatever is under it.
    pub const MOST: f64 = 1e5;

    pub fn times(self, loading: f64) -> Self {
        Self { absorption: loading * self.absorption, scattering: loading * self.scattering }
    }
}
