//! Gamuts that are defined, not measured.

use crate::color::{RgbSpace, Space, Viewing, Xyz, tables};
use crate::geometry::{Mesh, Point, mean};
use crate::wording::named_enum;

named_enum! {
    /// A built-in gamut, adapted by Bradford to the light in use.
    pub enum Reference {
        /// sRGB.
        #[default]
        Srgb = "srgb",
        /// Adobe RGB (1998).
        AdobeRgb = "adobe-rgb",
        /// Display P3.
        DisplayP3 = "display-p3",
        /// Pointer's gamut of real surface colours, from L* 15 to 90.
        Pointer = "pointer",
    }
}

impl Reference {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Srgb => "sRGB",
            Self::AdobeRgb => "Adobe RGB",
            Self::DisplayP3 => "Display P3",
            Self::Pointer => "Pointer's gamut",
        }
    }

    pub(crate) fn mesh(self, viewing: &Viewing, space: Space) -> Mesh {
        match self {
            Self::Srgb => rgb_mesh(RgbSpace::SRGB, viewing, space),
            Self::AdobeRgb => rgb_mesh(RgbSpace::ADOBE, viewing, space),
            Self::DisplayP3 => rgb_mesh(RgbSpace::DISPLAY_P3, viewing, space),
            Self::Pointer => pointer_mesh(viewing, space),
        }
    }
}

fn rgb_mesh(primaries: RgbSpace, viewing: &Viewing, space: Space) -> Mesh {
    const TILES_A_SIDE: u32 = 64;
    /// The gamut does not depend on the transfer curve; this one spreads the tiles evenly.
    const GAMMA: f64 = 2.4;
    let to_xyz = primaries.to_xyz(viewing.white);
    Mesh::from_cube(TILES_A_SIDE, |device| {
        let linear = device.map(|value| value.powf(GAMMA));
        viewing.point(Xyz(to_xyz * linear), space)
    })
}

/// The table's rings, closed at the mean of the darkest and of the lightest.
fn pointer_mesh(viewing: &Viewing, space: Space) -> Mesh {
    let colours = tables::pointer(viewing.white);
    let rings: Vec<Point> = colours.into_iter().map(|(_, xyz)| viewing.point(xyz, space)).collect();
    let darkest = mean(&rings[..tables::POINTER_HUES]);
    let lightest = mean(&rings[rings.len() - tables::POINTER_HUES..]);
    Mesh::from_rings(rings, tables::POINTER_HUES, [darkest, lightest])
}
