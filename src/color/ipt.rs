//! CIELAB with the hue of IPT (Ebner and Fairchild, 1998). At one hue of CIELAB, a blue turns purple as it loses
//! chroma. At one hue of IPT it stays blue.

use super::{Lab, Xyz, adaptation, chroma, hue_degrees};
use crate::geometry::Point;
use crate::solve::{Matrix3, root_of_falling};
use std::sync::LazyLock;

const D50: Xyz = Xyz([96.422, 100.0, 82.521]);
const D65: Xyz = Xyz([95.047, 100.0, 108.883]);
const XYZ_TO_LMS: Matrix3 =
    Matrix3([[0.4002, 0.7075, -0.0807], [-0.2280, 1.1500, 0.0612], [0.0, 0.0, 0.9184]]);
const LMS_TO_IPT: Matrix3 = Matrix3([[0.4, 0.4, 0.2], [4.4550, -4.8510, 0.3960], [0.8056, 0.3572, -1.1628]]);
const EXPONENT: f64 = 0.43;

/// From XYZ under D50 to cone responses that are 1 at white.
static TO_CONES: LazyLock<Matrix3> = LazyLock::new(|| {
    let cones = XYZ_TO_LMS * adaptation(D50, D65);
    Matrix3::diagonal((cones * D50.0).map(f64::recip)) * cones
});

/// The point of a lightness, a chroma and a hue.
pub(crate) fn polar(lightness: f64, chroma: f64, degrees: f64) -> Point {
    let (sin, cos) = degrees.to_radians().sin_cos();
    [lightness, chroma * cos, chroma * sin]
}

/// In degrees.
fn ipt_hue([lightness, a, b]: Point) -> f64 {
    /// Below this L*, a table's nodes are impossible colours whose cones pass through 0, where the hue swings.
    const DARKEST: f64 = 20.0;
    let cones = *TO_CONES * Lab([lightness.max(DARKEST), a, b]).to_xyz(D50).0;
    hue_degrees(LMS_TO_IPT * cones.map(|cone| cone.abs().powf(EXPONENT).copysign(cone)))
}

impl Lab {
    /// The same L* and chroma, turned to its hue in IPT. It must be under D50.
    pub(crate) fn with_ipt_hue(self) -> Point {
        polar(self.0[0], chroma(self.0), ipt_hue(self.0))
    }

    /// The inverse of [`Self::with_ipt_hue`], for a real colour.
    pub(crate) fn from_ipt_hue(point: Point) -> Self {
        /// The two hues never differ by so many degrees.
        const WIDEST: f64 = 80.0;
        let wanted = hue_degrees(point);
        let at = |degrees: f64| polar(point[0], chroma(point), degrees);
        let shortfall = |degrees: f64| (wanted - ipt_hue(at(degrees)) + 180.0).rem_euclid(360.0) - 180.0;
        Self(at(root_of_falling(&shortfall, wanted - WIDEST, wanted + WIDEST)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::lab_of_srgb;
    use crate::geometry::distance;

    #[test]
    fn the_hues_of_srgb_are_those_of_colour_science_and_turn_back() {
        for (bytes, hue) in [
            ([0.0, 0.0, 255.0], 252.42),
            ([255.0, 255.0, 0.0], 99.43),
            ([200.0, 60.0, 40.0], 35.62),
            ([90.0, 160.0, 170.0], 213.73),
        ] {
            let lab = lab_of_srgb(bytes);
            assert!((hue_degrees(lab.with_ipt_hue()) - hue).abs() < 0.1, "{bytes:?}");
            assert!(distance(Lab::from_ipt_hue(lab.with_ipt_hue()).0, lab.0) < 0.01, "{bytes:?}");
        }
    }
}
