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

impl Xyz {
    pub(crate) fn to_lab(self, white: Xyz) -> Lab {
        let [x, y, z] = [0, 1, 2].map(|i| {
            let ratio = self.0[i] / white.0[i];
            if ratio > KNEE.powi(3) { ratio.cbrt() } else { ratio / (3.0 * KNEE * KNEE) + 4.0 / 29.0 }
        });
        Lab([116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)])
    }
}

impl Lab {
    pub(crate) fn to_xyz(self, white: Xyz) -> Xyz {
        let y = (self.0[0] + 16.0) / 116.0;
        let roots = [y + self.0[1] / 500.0, y, y - self.0[2] / 200.0];
        let ratio = |f: f64| if f > KNEE { f.powi(3) } else { 3.0 * KNEE * KNEE * (f - 4.0 / 29.0) };
        Xyz([0, 1, 2].map(|i| white.0[i] * ratio(roots[i])))
    }

    /// The CIEDE2000 colour difference, with all weighting factors 1.
    pub fn delta_e00(self, other: Lab) -> f64 {
        self.delta_e00_parts(other).iter().map(|part| part * part).sum::<f64>().sqrt()
    }

    /// Three signed terms whose squares sum to ΔE00², for least squares.
    pub(crate) fn delta_e00_parts(self, other: Lab) -> [f64; 3] {
        let ([l1, a1, b1], [l2, a2, b2]) = (self.0, other.0);
        let vividness = |c: f64| (c.powi(7) / (c.powi(7) + 25f64.powi(7))).sqrt();
        let norm = |a: f64, b: f64| (a * a + b * b).sqrt();
        let stretch = 1.5 - 0.5 * vividness((norm(a1, b1) + norm(a2, b2)) / 2.0);
        let polar = |a: f64, b: f64| (norm(a * stretch, b), super::hue_degrees([0.0, a * stretch, b]));
        let ((c1, h1), (c2, h2)) = (polar(a1, b1), polar(a2, b2));
        let (turn, h) = match h2 - h1 {
            _ if c1 * c2 == 0.0 => (0.0, h1 + h2),
            d if d.abs() <= 180.0 => (d, (h1 + h2) / 2.0),
            d => (d - 360f64.copysign(d), ((h1 + h2) / 2.0 + 180.0) % 360.0),
        };
        let (l, c) = ((l1 + l2) / 2.0 - 50.0, (c1 + c2) / 2.0);
        let cos = |degrees: f64| degrees.to_radians().cos();
        let t = 1.0 - 0.17 * cos(h - 30.0) + 0.24 * cos(2.0 * h) + 0.32 * cos(3.0 * h + 6.0)
            - 0.20 * cos(4.0 * h - 63.0);
        let lightness = (l2 - l1) / (1.0 + 0.015 * l * l / (20.0 + l * l).sqrt());
        let chroma = (c2 - c1) / (1.0 + 0.045 * c);
        let hue = 2.0 * (c1 * c2).sqrt() * (turn / 2.0).to_radians().sin() / (1.0 + 0.015 * c * t);
        let half_rotation = -vividness(c) * (60.0 * (-((h - 275.0) / 25.0).powi(2)).exp()).to_radians().sin();
        [lightness, chroma + half_rotation * hue, hue * (1.0 - half_rotation * half_rotation).sqrt()]
    }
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
