//! A profile that has been read: from device values to colours, and back.

use super::pcs::{D50, Pcs};
use super::transform::Transform;
use crate::color::{RgbSpace, Xyz};
use std::sync::Arc;

/// What a device's values are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Channels {
    Grey,
    Rgb,
    Inks,
}

#[derive(Debug)]
pub(super) struct Table {
    pub transform: Transform,
    pub pcs: Pcs,
}

/// An ICC profile of version 2 or 4, as the description of a device's colours.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// For inks: the most total ink, in percent. It starts as the most that the profile's own separations
    /// use.
    pub ink_limit: Option<f64>,
    pub(crate) name: String,
    pub(crate) kind: Channels,
    pub(crate) channels: Vec<String>,
    /// Whether it is a printer's, whose colours are measured under D50.
    pub(crate) is_output: bool,
    /// The colour of the medium, which the tables' colours are relative to.
    pub(crate) white: Xyz,
    pub(super) forward: Arc<Table>,
    pub(super) backward: Option<Arc<Table>>,
}

impl Profile {
    /// The absolute colour of device values from 0 to 1, under D50.
    pub(crate) fn xyz(&self, device: &[f64]) -> Xyz {
        let [x, y, z, ..] = self.forward.transform.apply(device);
        let relative = self.forward.pcs.decode([x, y, z]);
        Xyz([0, 1, 2].map(|axis| relative.0[axis] * self.white.0[axis] / D50.0[axis]))
    }

    /// The device values for an absolute colour; `None` if the profile has no such table.
    pub(crate) fn device(&self, absolute: Xyz) -> Option<Vec<f64>> {
        let Table { transform, pcs } = self.backward.as_deref()?;
        let relative = Xyz([0, 1, 2].map(|axis| absolute.0[axis] * D50.0[axis] / self.white.0[axis]));
        Some(transform.apply(&pcs.encode(relative))[..self.channels.len()].to_vec())
    }

    /// The most total ink of any separation, in percent; `None` if there are none, or they use all there is.
    pub(super) fn most_ink(&self) -> Option<f64> {
        const STEPS: usize = 33;
        let table = self.backward.as_ref().filter(|_| self.kind == Channels::Inks)?;
        let total = |index: usize| {
            let place = [index / STEPS / STEPS, index / STEPS % STEPS, index % STEPS];
            let amounts = table.transform.apply(&place.map(|step| step as f64 / (STEPS - 1) as f64));
            100.0 * amounts[..self.channels.len()].iter().sum::<f64>()
        };
        let most = (0..STEPS.pow(3)).map(total).fold(0.0, f64::max).round();
        (most > 0.0 && most < 100.0 * self.channels.len() as f64).then_some(most)
    }

    /// That of a picture which states its primaries, or the gamma of its values, or both.
    pub(crate) fn of_primaries(primaries: RgbSpace, gamma: Option<f64>) -> Self {
        use super::transform::{Curve, Stage};
        // That of sRGB, IEC 61966-2-1.
        let (a, b, c, d) = (1.0 / 1.055, 0.055 / 1.055, 1.0 / 12.92, 0.040_45);
        let curve =
            |_| gamma.map_or(Curve::Parametric { gamma: 2.4, a, b, c, d, e: 0.0, f: 0.0 }, Curve::power);
        let matrix = primaries.to_xyz(D50) * 0.01;
        let transform =
            Transform(vec![Stage::Curves((0..3).map(curve).collect()), Stage::Matrix(matrix, [0.0; 3])]);
        Self::of_picture(Table { transform, pcs: Pcs::PlainXyz })
    }

    pub(super) fn of_picture(forward: Table) -> Self {
        Self {
            ink_limit: None,
            name: String::new(),
            kind: Channels::Rgb,
            channels: ["R", "G", "B"].map(String::from).into(),
            is_output: false,
            white: D50,
            forward: Arc::new(forward),
            backward: None,
        }
    }
}
