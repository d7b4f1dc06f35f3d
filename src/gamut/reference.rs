//! Gamuts that are defined, not measured.

use crate::color::{RgbSpace, Space, Viewing, Xyz, tables};
use crate::geometry::{Mesh, Point, mean};
use crate::text::named_enum;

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
        let rgb = |primaries: RgbSpace| {
            let to_xyz = primaries.to_xyz(viewing.white);
            // The gamut does not depend on the transfer curve; this one spreads the tiles evenly.
            Mesh::from_cube(64, |device| {
                viewing
                    .point(Xyz((to_xyz * nalgebra::Vector3::from(device.map(|v| v.powf(2.4)))).into()), space)
            })
        };
        match self {
            Self::Srgb => rgb(RgbSpace::SRGB),
            Self::AdobeRgb => rgb(RgbSpace::ADOBE),
            Self::DisplayP3 => rgb(RgbSpace::DISPLAY_P3),
            Self::Pointer => {
                let rings: Vec<Point> = tables::pointer(viewing.white)
                    .into_iter()
                    .map(|(_, xyz)| viewing.point(xyz, space))
                    .collect();
                let poles = [
                    mean(&rings[..tables::POINTER_HUES]),
                    mean(&rings[rings.len() - tables::POINTER_HUES..]),
                ];
                Mesh::from_rings(rings, tables::POINTER_HUES, poles)
            }
        }
    }
}
