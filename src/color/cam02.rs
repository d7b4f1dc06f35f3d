//! CIECAM02 (CIE 159:2004) and its uniform space CAM02-UCS (Luo, Cui and Li, 2006).
//!
//! The symbols are the standard's. The compressed responses R′_a, G′_a, B′_a leave out its offset of 0.1,
//! which cancels everywhere but in t. The hue angle h is carried as its cosine and sine.

use super::Xyz;
use crate::solve::Matrix3;
use crate::wording::named_enum;
use serde::Serialize;

/// CIECAM02 lightness J with chroma C and hue h in Cartesian form: J, C·cos h, C·sin h.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Jab(pub [f64; 3]);

named_enum! {
    /// The CIECAM02 surround.
    pub enum Surround {
        /// Prints in a lit room.
        #[default]
        Average = "average",
        /// A dim room.
        Dim = "dim",
        /// A dark room.
        Dark = "dark",
    }
}

/// What the standard tabulates for a surround.
struct SurroundFactors {
    /// The most that the eye adapts.
    f: f64,
    /// The impact of the surround.
    c: f64,
    /// Chromatic induction.
    n_c: f64,
}

impl Surround {
    fn factors(self) -> SurroundFactors {
        match self {
            Self::Average => SurroundFactors { f: 1.0, c: 0.69, n_c: 1.0 },
            Self::Dim => SurroundFactors { f: 0.9, c: 0.59, n_c: 0.9 },
            Self::Dark => SurroundFactors { f: 0.8, c: 0.525, n_c: 0.8 },
        }
    }
}

/// XYZ to the sharpened responses R, G, B.
pub(super) const M_CAT02: Matrix3 =
    Matrix3([[0.7328, 0.4296, -0.1624], [-0.7036, 1.6975, 0.0061], [0.0030, 0.0136, 0.9834]]);
/// XYZ to Hunt, Pointer and Estévez's cone responses R′, G′, B′.
const M_HPE: Matrix3 = Matrix3([[0.38971, 0.68898, -0.07868], [-0.22981, 1.18340, 0.04641], [0.0, 0.0, 1.0]]);
/// What the offsets of 0.1 add to R′_a + G′_a + 21/20·B′_a, the divisor of t.
const RESPONSE_OFFSETS: f64 = 0.305;
/// CAM02-UCS's c₁, which compresses lightness.
pub(crate) const UCS_C1: f64 = 0.007;
/// CAM02-UCS's c₂, which compresses colourfulness.
pub(crate) const UCS_C2: f64 = 0.0228;
/// Keeps the inverse finite at black, and for chromas that no colour has.
const LEAST_DIVISOR: f64 = 1e-9;
/// Keeps CAM02-UCS finite on the neutral axis.
const LEAST_CHROMA: f64 = 1e-12;

/// Viewing conditions baked into the constants of the model.
#[derive(Clone, Debug)]
pub(crate) struct Cam02 {
    /// XYZ to the adapted cone responses R′, G′, B′, times F_L / 100.
    pub to_cones: Matrix3,
    from_cones: Matrix3,
    /// A_w / N_bb.
    pub white_response: f64,
    /// c·z.
    pub lightness_exponent: f64,
    /// 50000/13 · N_c · N_cb.
    pub induction: f64,
    /// (1.64 − 0.29ⁿ)^0.73.
    pub chroma_scale: f64,
    /// F_L^0.25, which turns chroma into colourfulness.
    pub colourfulness_scale: f64,
}

/// The hue angle h.
#[derive(Clone, Copy)]
struct Hue {
    cos: f64,
    sin: f64,
}

/// D, from 0 to 1, for L_A in cd/m².
fn degree_of_adaptation(f: f64, l_a: f64) -> f64 {
    (f * (1.0 - ((-l_a - 42.0) / 92.0).exp() / 3.6)).clamp(0.0, 1.0)
}

/// The von Kries step from R, G, B to R_c, G_c, B_c.
fn chromatic_adaptation(rgb_w: [f64; 3], y_w: f64, d: f64) -> Matrix3 {
    Matrix3::diagonal(rgb_w.map(|response| d * y_w / response + 1.0 - d))
}

/// F_L, for L_A in cd/m².
fn luminance_level_adaptation(l_a: f64) -> f64 {
    let k4 = (5.0 * l_a + 1.0).powi(-4);
    k4 * l_a + 0.1 * (1.0 - k4).powi(2) * (5.0 * l_a).cbrt()
}

/// Post-adaptation compression: R′_a, within ±400, from F_L·R′ / 100.
fn compress(cone: f64) -> f64 {
    let power = cone.abs().powf(0.42);
    (400.0 * power / (27.13 + power)).copysign(cone)
}

/// The inverse of [`compress`].
fn expand(response: f64) -> f64 {
    /// Just short of the pole at 400.
    const LARGEST: f64 = 399.0;
    let size = response.abs().min(LARGEST);
    (27.13 * size / (400.0 - size)).powf(1.0 / 0.42).copysign(response)
}

/// A / N_bb, here called p₂: the standard's p₂ less the offsets. N_bb cancels in J.
fn achromatic_response([r_a, g_a, b_a]: [f64; 3]) -> f64 {
    2.0 * r_a + g_a + b_a / 20.0
}

/// Redness-greenness a and yellowness-blueness b.
fn opponent_dimensions([r_a, g_a, b_a]: [f64; 3]) -> [f64; 2] {
    let a = r_a - 12.0 * g_a / 11.0 + b_a / 11.0;
    let b = (r_a + g_a - 2.0 * b_a) / 9.0;
    [a, b]
}

/// R′_a, G′_a, B′_a: the inverse of [`achromatic_response`] and [`opponent_dimensions`] together.
fn compressed_responses(p_2: f64, a: f64, b: f64) -> [f64; 3] {
    let unmix = Matrix3([[460.0, 451.0, 288.0], [460.0, -891.0, -261.0], [460.0, -220.0, -6300.0]]);
    (unmix * [p_2, a, b]).map(|response| response / 1403.0)
}

/// e_t = (cos(h + 2) + 3.8) / 4, with h in radians.
fn eccentricity(h: Hue) -> f64 {
    (h.cos * 2f64.cos() - h.sin * 2f64.sin() + 3.8) / 4.0
}

impl Cam02 {
    /// `l_a` is the adapting luminance in cd/m², `y_b` the background on the scale of the white's Y.
    /// `None` if the white is too far from neutral to adapt to.
    pub fn new(white: Xyz, l_a: f64, y_b: f64, surround: Surround) -> Option<Self> {
        /// Adaptation divides by the white's responses, which are near 100 for a neutral one.
        const LEAST_RESPONSE: f64 = 0.1;
        let SurroundFactors { f, c, n_c } = surround.factors();
        let xyz_w = white.0;
        let rgb_w = M_CAT02 * xyz_w;
        if !rgb_w.iter().chain(&xyz_w).all(|&response| response > LEAST_RESPONSE) {
            return None;
        }
        let adaptation = chromatic_adaptation(rgb_w, xyz_w[1], degree_of_adaptation(f, l_a));
        let f_l = luminance_level_adaptation(l_a);
        let n = y_b / xyz_w[1];
        let z = 1.48 + n.sqrt();
        let to_cones = M_HPE * M_CAT02.inverse()? * adaptation * M_CAT02 * (f_l / 100.0);
        Some(Self {
            to_cones,
            from_cones: to_cones.inverse()?,
            white_response: achromatic_response((to_cones * xyz_w).map(compress)),
            lightness_exponent: c * z,
            // N_cb = 0.725·n^−0.2.
            induction: 50_000.0 / 13.0 * n_c * 0.725 * n.powf(-0.2),
            chroma_scale: (1.64 - 0.29f64.powf(n)).powf(0.73),
            colourfulness_scale: f_l.powf(0.25),
        })
    }

    /// Colours with no achromatic response, which no surface has, come out black.
    pub fn forward(&self, xyz: Xyz) -> Jab {
        let rgb_a = (self.to_cones * xyz.0).map(compress);
        let [a, b] = opponent_dimensions(rgb_a);
        let j = self.lightness(achromatic_response(rgb_a));
        let radius = (a * a + b * b).sqrt();
        if radius == 0.0 {
            return Jab([j, 0.0, 0.0]);
        }
        let h = Hue { cos: a / radius, sin: b / radius };
        let t = self.temporary_magnitude(rgb_a, radius, h);
        let chroma = self.chroma(t, j);
        Jab([j, chroma * h.cos, chroma * h.sin])
    }

    /// J = 100·(A / A_w)^cz, which is 100 for the white.
    fn lightness(&self, p_2: f64) -> f64 {
        100.0 * (p_2 / self.white_response).max(0.0).powf(self.lightness_exponent)
    }

    /// t, where `radius` is √(a² + b²).
    fn temporary_magnitude(&self, [r_a, g_a, b_a]: [f64; 3], radius: f64, h: Hue) -> f64 {
        let total = (r_a + g_a + 1.05 * b_a + RESPONSE_OFFSETS).max(RESPONSE_OFFSETS);
        self.induction * eccentricity(h) * radius / total
    }

    /// C = t^0.9 · √(J / 100) · (1.64 − 0.29ⁿ)^0.73.
    fn chroma(&self, t: f64, j: f64) -> f64 {
        t.powf(0.9) * (j / 100.0).sqrt() * self.chroma_scale
    }

    /// The steps of [`Self::forward`], undone from last to first.
    pub fn inverse(&self, Jab(jab): Jab) -> Xyz {
        let j = jab[0].max(LEAST_DIVISOR);
        let chroma = super::chroma(jab);
        let h = if chroma > 0.0 {
            Hue { cos: jab[1] / chroma, sin: jab[2] / chroma }
        } else {
            Hue { cos: 1.0, sin: 0.0 }
        };
        let t = (chroma / ((j / 100.0).sqrt() * self.chroma_scale)).powf(1.0 / 0.9);
        let p_2 = self.white_response * (j / 100.0).powf(1.0 / self.lightness_exponent);
        let radius = self.opponent_radius(t, p_2, h);
        let rgb_a = compressed_responses(p_2, radius * h.cos, radius * h.sin);
        Xyz(self.from_cones * rgb_a.map(expand))
    }

    /// √(a² + b²), solved from the formula for t in one form for all hues.
    fn opponent_radius(&self, t: f64, p_2: f64, h: Hue) -> f64 {
        let divisor = 23.0 * self.induction * eccentricity(h) + t * (11.0 * h.cos + 108.0 * h.sin);
        23.0 * (p_2 + RESPONSE_OFFSETS) * t / divisor.max(LEAST_DIVISOR)
    }

    /// J′, M′·cos h and M′·sin h.
    pub fn to_ucs(&self, Jab(jab): Jab) -> [f64; 3] {
        let [j, a_c, b_c] = jab;
        let chroma = super::chroma(jab).max(LEAST_CHROMA);
        let j_prime = (1.0 + 100.0 * UCS_C1) * j / (1.0 + UCS_C1 * j);
        let m_prime = (UCS_C2 * chroma * self.colourfulness_scale).ln_1p() / UCS_C2;
        let scale = m_prime / chroma;
        [j_prime, a_c * scale, b_c * scale]
    }

    pub fn ucs_to_jab(&self, ucs: [f64; 3]) -> Jab {
        let [j_prime, a_prime, b_prime] = ucs;
        let m_prime = super::chroma(ucs).max(LEAST_CHROMA);
        let j = j_prime / (1.0 + UCS_C1 * (100.0 - j_prime));
        let m = (UCS_C2 * m_prime).exp_m1() / UCS_C2;
        let scale = m / self.colourfulness_scale / m_prime;
        Jab([j, a_prime * scale, b_prime * scale])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::{chroma, hue_degrees};

    #[test]
    fn the_worked_example_of_cie_159_holds_to_four_decimals() {
        let cam = Cam02::new(Xyz([98.88, 90.0, 32.03]), 200.0, 18.0, Surround::Average).unwrap();
        let Jab(jab) = cam.forward(Xyz([19.31, 23.93, 10.14]));
        let found = format!("{:.4} {:.4} {:.4}", jab[0], chroma(jab), hue_degrees(jab));
        assert_eq!(found, "48.0314 38.7789 191.0452");
    }

    /// Expected values from colour-science 0.4.7.
    #[test]
    fn ucs_matches_colour_science() {
        let cam = Cam02::new(Xyz([95.05, 100.0, 108.88]), 318.31, 20.0, Surround::Average).unwrap();
        let ucs = cam.to_ucs(cam.forward(Xyz([41.24, 21.26, 1.93])));
        for (found, expected) in ucs.iter().zip([60.607_864, 48.204_018, 30.563_853]) {
            assert!((found - expected).abs() < 1e-5, "{ucs:?}");
        }
    }

    #[test]
    fn black_and_impossible_colours_stay_finite() {
        let cam = Cam02::new(Xyz([96.42, 100.0, 82.51]), 31.83, 20.0, Surround::Dim).unwrap();
        assert_eq!(cam.forward(Xyz([0.0; 3])).0, [0.0; 3]);
        assert!(cam.forward(Xyz([-1.0, -0.5, 30.0])).0.iter().all(|v| v.is_finite()));
    }
}
