//! Tristimulus values, CIELAB (CIE 15) and the CIEDE2000 difference (CIE 142).

use serde::Serialize;

/// CIE tristimulus values X, Y, Z. The perfect diffuser has Y = 100.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Xyz(pub [f64; 3]);

/// CIELAB L\*, a\*, b\*.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Lab(pub [f64; 3]);

/// Where CIELAB's cube root gives way to a straight line.
const KNEE: f64 = 6.0 / 29.0;

/// CIE 15's f, of a tristimulus value over the white's.
fn compress(ratio: f64) -> f64 {
    if ratio > KNEE.powi(3) { ratio.cbrt() } else { ratio / (3.0 * KNEE * KNEE) + 4.0 / 29.0 }
}

/// The inverse of [`compress`].
fn expand(f: f64) -> f64 {
    if f > KNEE { f.powi(3) } else { 3.0 * KNEE * KNEE * (f - 4.0 / 29.0) }
}

impl Xyz {
    pub(crate) fn to_lab(self, white: Xyz) -> Lab {
        let [f_x, f_y, f_z] = [0, 1, 2].map(|i| compress(self.0[i] / white.0[i]));
        Lab([116.0 * f_y - 16.0, 500.0 * (f_x - f_y), 200.0 * (f_y - f_z)])
    }
}

impl Lab {
    pub(crate) fn to_xyz(self, white: Xyz) -> Xyz {
        let Self([l, a, b]) = self;
        let f_y = (l + 16.0) / 116.0;
        let f = [f_y + a / 500.0, f_y, f_y - b / 200.0];
        Xyz([0, 1, 2].map(|i| white.0[i] * expand(f[i])))
    }

    /// The CIEDE2000 colour difference, with all weighting factors 1.
    pub fn delta_e00(self, other: Lab) -> f64 {
        self.delta_e00_parts(other).iter().map(|part| part * part).sum::<f64>().sqrt()
    }

    /// Three signed terms whose squares sum to ΔE00², for least squares.
    pub(crate) fn delta_e00_parts(self, other: Lab) -> [f64; 3] {
        let [first, second] = primed(self, other);
        let hues = Hues::of(first, second);
        let mean_l = (first.l + second.l) / 2.0;
        let mean_c = (first.c + second.c) / 2.0;

        let delta_l = second.l - first.l;
        let delta_c = second.c - first.c;
        let delta_h = 2.0 * (first.c * second.c).sqrt() * (hues.difference / 2.0).to_radians().sin();

        let lightness = delta_l / s_l(mean_l);
        let chroma = delta_c / s_c(mean_c);
        let hue = delta_h / s_h(mean_c, hues.mean);
        // Completes the square in ΔE00² = lightness² + chroma² + hue² + R_T·chroma·hue.
        let half_r_t = r_t(mean_c, hues.mean) / 2.0;
        [lightness, chroma + half_r_t * hue, hue * (1.0 - half_r_t * half_r_t).sqrt()]
    }
}

/// CIE 142's L′, C′ and h′, the last in degrees.
#[derive(Clone, Copy)]
struct Primed {
    l: f64,
    c: f64,
    h: f64,
}

/// A pair of colours with a′ = (1 + G)·a\*, which stretches a\* near the neutral axis.
fn primed(Lab([l_1, a_1, b_1]): Lab, Lab([l_2, a_2, b_2]): Lab) -> [Primed; 2] {
    let chroma = |a: f64, b: f64| (a * a + b * b).sqrt();
    let mean_c_ab = (chroma(a_1, b_1) + chroma(a_2, b_2)) / 2.0;
    let one_plus_g = 1.5 - 0.5 * chroma_weight(mean_c_ab);
    let prime = |l: f64, a: f64, b: f64| {
        let a_prime = a * one_plus_g;
        Primed { l, c: chroma(a_prime, b), h: super::hue_degrees([l, a_prime, b]) }
    };
    [prime(l_1, a_1, b_1), prime(l_2, a_2, b_2)]
}

/// √(C⁷ / (C⁷ + 25⁷)), which G and R_C share: 0 for a neutral, nearly 1 for a vivid colour.
fn chroma_weight(c: f64) -> f64 {
    (c.powi(7) / (c.powi(7) + 25f64.powi(7))).sqrt()
}

/// Δh′ and the mean h′ in degrees, both taken the short way round.
struct Hues {
    difference: f64,
    mean: f64,
}

impl Hues {
    fn of(first: Primed, second: Primed) -> Self {
        let difference = second.h - first.h;
        let sum = first.h + second.h;
        if first.c * second.c == 0.0 {
            Self { difference: 0.0, mean: sum }
        } else if difference.abs() <= 180.0 {
            Self { difference, mean: sum / 2.0 }
        } else {
            Self { difference: difference - 360f64.copysign(difference), mean: (sum / 2.0 + 180.0) % 360.0 }
        }
    }
}

/// S_L, the weighting function for lightness.
fn s_l(mean_l: f64) -> f64 {
    let from_middle = mean_l - 50.0;
    1.0 + 0.015 * from_middle * from_middle / (20.0 + from_middle * from_middle).sqrt()
}

/// S_C, the weighting function for chroma.
fn s_c(mean_c: f64) -> f64 {
    1.0 + 0.045 * mean_c
}

/// S_H, the weighting function for hue.
fn s_h(mean_c: f64, mean_h: f64) -> f64 {
    let cos = |degrees: f64| degrees.to_radians().cos();
    let t = 1.0 - 0.17 * cos(mean_h - 30.0) + 0.24 * cos(2.0 * mean_h) + 0.32 * cos(3.0 * mean_h + 6.0)
        - 0.20 * cos(4.0 * mean_h - 63.0);
    1.0 + 0.015 * mean_c * t
}

/// R_T, the rotation function, which tilts the tolerance ellipses of blues.
fn r_t(mean_c: f64, mean_h: f64) -> f64 {
    let delta_theta = 30.0 * (-((mean_h - 275.0) / 25.0).powi(2)).exp();
    let r_c = 2.0 * chroma_weight(mean_c);
    -r_c * (2.0 * delta_theta).to_radians().sin()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Pairs from Sharma, Wu and Dalal (2005), which probe the blue rotation and the hue wrap.
    #[test]
    fn delta_e00_matches_the_published_test_data() {
        for (a, b, expected) in [
            ([50.0, 2.6772, -79.7751], [50.0, 0.0, -82.7485], 2.0425),
            ([50.0, 0.0, 0.0], [50.0, -1.0, 2.0], 2.3669),
            ([50.0, 2.49, -0.001], [50.0, -2.49, 0.0009], 7.1792),
            ([50.0, 2.49, -0.001], [50.0, -2.49, 0.0011], 7.2195),
            ([50.0, 2.5, 0.0], [73.0, 25.0, -18.0], 27.1492),
            ([60.2574, -34.0099, 36.2677], [60.4626, -34.1751, 39.4387], 1.2644),
            ([2.0776, 0.0795, -1.135], [0.9033, -0.0636, -0.5514], 0.9082),
        ] {
            assert!((Lab(a).delta_e00(Lab(b)) - expected).abs() < 5e-5, "{a:?} {b:?}");
            assert!((Lab(b).delta_e00(Lab(a)) - expected).abs() < 5e-5);
        }
    }
}
