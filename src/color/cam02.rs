//! CIECAM02 (CIE 159:2004) and its uniform space CAM02-UCS (Luo, Cui and Li, 2006).

use super::Xyz;
use crate::text::named_enum;
use nalgebra::{Matrix3, Vector3};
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

const CAT02: Matrix3<f64> =
    Matrix3::new(0.7328, 0.4296, -0.1624, -0.7036, 1.6975, 0.0061, 0.0030, 0.0136, 0.9834);
const HUNT_POINTER_ESTEVEZ: Matrix3<f64> =
    Matrix3::new(0.38971, 0.68898, -0.07868, -0.22981, 1.18340, 0.04641, 0.0, 0.0, 1.0);
pub(crate) const UCS_C1: f64 = 0.007;
pub(crate) const UCS_C2: f64 = 0.0228;

/// Viewing conditions baked into the constants of the model.
#[derive(Clone, Debug)]
pub(crate) struct Cam02 {
    /// XYZ to adapted cone responses, times F_L / 100.
    pub to_cones: Matrix3<f64>,
    from_cones: Matrix3<f64>,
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

/// Post-adaptation compression, without the standard's offset of 0.1, which cancels everywhere but in t.
fn compress(cone: f64) -> f64 {
    let power = cone.abs().powf(0.42);
    (400.0 * power / (27.13 + power)).copysign(cone)
}

fn expand(response: f64) -> f64 {
    let size = response.abs().min(399.0);
    (27.13 * size / (400.0 - size)).powf(1.0 / 0.42).copysign(response)
}

fn achromatic(responses: Vector3<f64>) -> f64 {
    2.0 * responses.x + responses.y + responses.z / 20.0
}

/// e_t = (cos(h + 2) + 3.8) / 4, from cos h and sin h.
fn eccentricity(cos: f64, sin: f64) -> f64 {
    (cos * 2f64.cos() - sin * 2f64.sin() + 3.8) / 4.0
}

impl Cam02 {
    /// `la` is the adapting luminance in cd/m², `yb` the background on the scale of the white's Y.
    /// `None` if the white is too far from neutral to adapt to.
    pub fn new(white: Xyz, la: f64, yb: f64, surround: Surround) -> Option<Self> {
        let (f, c, n_c) = match surround {
            Surround::Average => (1.0, 0.69, 1.0),
            Surround::Dim => (0.9, 0.59, 0.9),
            Surround::Dark => (0.8, 0.525, 0.8),
        };
        let white = Vector3::from(white.0);
        let sharpened = CAT02 * white;
        if !sharpened.iter().chain(&white).all(|&response| response > 0.1) {
            return None;
        }
        let d = (f * (1.0 - ((-la - 42.0) / 92.0).exp() / 3.6)).clamp(0.0, 1.0);
        let gains = Matrix3::from_diagonal(&sharpened.map(|response| d * white.y / response + 1.0 - d));
        let k4 = (5.0 * la + 1.0).powi(-4);
        let f_l = k4 * la + 0.1 * (1.0 - k4).powi(2) * (5.0 * la).cbrt();
        let n = yb / white.y;
        let to_cones = HUNT_POINTER_ESTEVEZ * CAT02.try_inverse()? * gains * CAT02 * (f_l / 100.0);
        Some(Self {
            to_cones,
            from_cones: to_cones.try_inverse()?,
            white_response: achromatic((to_cones * white).map(compress)),
            lightness_exponent: c * (1.48 + n.sqrt()),
            induction: 50_000.0 / 13.0 * n_c * 0.725 * n.powf(-0.2),
            chroma_scale: (1.64 - 0.29f64.powf(n)).powf(0.73),
            colourfulness_scale: f_l.powf(0.25),
        })
    }

    /// Colours with no achromatic response, which no surface has, come out black.
    pub fn forward(&self, xyz: Xyz) -> Jab {
        let r = (self.to_cones * Vector3::from(xyz.0)).map(compress);
        let (a, b) = (r.x - 12.0 * r.y / 11.0 + r.z / 11.0, (r.x + r.y - 2.0 * r.z) / 9.0);
        let j = 100.0 * (achromatic(r) / self.white_response).max(0.0).powf(self.lightness_exponent);
        let radius = (a * a + b * b).sqrt();
        if radius == 0.0 {
            return Jab([j, 0.0, 0.0]);
        }
        let (cos, sin) = (a / radius, b / radius);
        let total = (r.x + r.y + 1.05 * r.z + 0.305).max(0.305);
        let t = self.induction * eccentricity(cos, sin) * radius / total;
        let chroma = t.powf(0.9) * (j / 100.0).sqrt() * self.chroma_scale;
        Jab([j, chroma * cos, chroma * sin])
    }

    pub fn inverse(&self, Jab(jab): Jab) -> Xyz {
        let (j, chroma) = (jab[0].max(1e-9), super::chroma(jab));
        let (cos, sin) = if chroma > 0.0 { (jab[1] / chroma, jab[2] / chroma) } else { (1.0, 0.0) };
        let t = (chroma / ((j / 100.0).sqrt() * self.chroma_scale)).powf(1.0 / 0.9);
        let response = self.white_response * (j / 100.0).powf(1.0 / self.lightness_exponent);
        let divisor = 23.0 * self.induction * eccentricity(cos, sin) + t * (11.0 * cos + 108.0 * sin);
        let radius = 23.0 * (response + 0.305) * t / divisor.max(1e-9);
        let unmix = Matrix3::new(460.0, 451.0, 288.0, 460.0, -891.0, -261.0, 460.0, -220.0, -6300.0);
        let responses = unmix * Vector3::new(response, radius * cos, radius * sin) / 1403.0;
        Xyz((self.from_cones * responses.map(expand)).into())
    }

    pub fn to_ucs(&self, Jab(jab): Jab) -> [f64; 3] {
        let chroma = super::chroma(jab).max(1e-12);
        let scale = (UCS_C2 * chroma * self.colourfulness_scale).ln_1p() / UCS_C2 / chroma;
        [(1.0 + 100.0 * UCS_C1) * jab[0] / (1.0 + UCS_C1 * jab[0]), jab[1] * scale, jab[2] * scale]
    }

    pub fn ucs_to_jab(&self, ucs: [f64; 3]) -> Jab {
        let radius = super::chroma(ucs).max(1e-12);
        let scale = (UCS_C2 * radius).exp_m1() / UCS_C2 / self.colourfulness_scale / radius;
        Jab([ucs[0] / (1.0 + UCS_C1 * (100.0 - ucs[0])), ucs[1] * scale, ucs[2] * scale])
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
