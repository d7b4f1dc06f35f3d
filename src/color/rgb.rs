//! RGB colour spaces, and Bradford adaptation between whites.

use super::Xyz;
use crate::solve::Matrix3;

/// XYZ to Bradford's sharpened responses.
const BRADFORD: Matrix3 =
    Matrix3([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]]);
/// The chromaticity x, y.
const D65: [f64; 2] = [0.3127, 0.3290];

/// The von Kries step in the `responses` that a matrix gives, from XYZ to XYZ.
pub(super) fn von_kries(responses: Matrix3, from: Xyz, to: Xyz) -> Matrix3 {
    let gains = [0, 1, 2].map(|cone| (responses * to.0)[cone] / (responses * from.0)[cone]);
    responses.inverse().unwrap_or_default() * Matrix3::diagonal(gains) * responses
}

pub(crate) fn adaptation(from: Xyz, to: Xyz) -> Matrix3 {
    von_kries(BRADFORD, from, to)
}

/// The colour that looks under the white `to` as `xyz` does under the white `from`.
pub(crate) fn adapt(xyz: Xyz, from: Xyz, to: Xyz) -> Xyz {
    Xyz(adaptation(from, to) * xyz.0)
}

/// An additive space, given by the chromaticities of its primaries and its white.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RgbSpace {
    pub primaries: [[f64; 2]; 3],
    pub white: [f64; 2],
}

impl RgbSpace {
    pub const SRGB: Self = Self { primaries: [[0.64, 0.33], [0.30, 0.60], [0.15, 0.06]], white: D65 };
    pub const ADOBE: Self = Self { primaries: [[0.64, 0.33], [0.21, 0.71], [0.15, 0.06]], white: D65 };
    pub const DISPLAY_P3: Self = Self { primaries: [[0.68, 0.32], [0.265, 0.69], [0.15, 0.06]], white: D65 };

    /// Linear RGB (0–1) to XYZ, adapted to `white`.
    pub fn to_xyz(self, white: Xyz) -> Matrix3 {
        let xyz_of = |[x, y]: [f64; 2]| [x / y, 1.0, (1.0 - x - y) / y].map(|share| share * 100.0);
        let own = xyz_of(self.white);
        let primaries = Matrix3(self.primaries.map(xyz_of)).transposed();
        let shares_of_white = primaries.inverse().unwrap_or_default() * own;
        adaptation(Xyz(own), white) * primaries * Matrix3::diagonal(shares_of_white)
    }
}

/// The sRGB transfer function (IEC 61966-2-1), clipped to a byte.
pub(super) fn encode_srgb(linear: f64) -> u8 {
    let value = if linear <= 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
    (255.0 * value).round() as u8
}

/// The CIELAB colour under D50 of sRGB values that run to 255. Its white is the perfect diffuser.
pub(crate) fn lab_of_srgb(bytes: [f64; 3]) -> super::Lab {
    /// For 2°, by ASTM E308.
    const D50: Xyz = Xyz([96.422, 100.0, 82.521]);
    let decoded =
        |value: f64| if value <= 0.040_45 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) };
    Xyz(RgbSpace::SRGB.to_xyz(D50) * bytes.map(|byte| decoded(byte / 255.0))).to_lab(D50)
}
