//! The white that a profile's colours are relative to.

use crate::color::{Lab, Xyz};
use crate::gamut::Boundary;
use crate::model::kernel::Kernel;

#[derive(Clone, Copy)]
pub(crate) struct Medium {
    pub white: Xyz,
    /// Whether that is the bare substrate.
    pub is_substrate: bool,
    /// The perfect diffuser.
    of_light: Xyz,
}

impl Medium {
    /// A table has no room above its white, so on a dark ground that is the lightest ink. `boundary` is in
    /// CIELAB.
    pub fn of(kernel: &Kernel, boundary: &Boundary) -> Self {
        /// Noise and brighteners make a tint this much lighter than its paper, in L*.
        const LIGHTER: f64 = 1.0;
        let of_light = kernel.viewing.white;
        let substrate = kernel.viewing.lab_of(&kernel.mixer.reflectance(&[]));
        let lightest = Lab(boundary.best(|[lightness, ..]| lightness).point);
        let is_substrate = lightest.0[0] < substrate.0[0] + LIGHTER;
        Self {
            white: if is_substrate { substrate } else { lightest }.to_xyz(of_light),
            is_substrate,
            of_light,
        }
    }

    pub fn relative(&self, absolute: Lab) -> Lab {
        absolute.to_xyz(self.of_light).to_lab(self.white)
    }
}
