//! Illuminant, observer and viewing conditions, baked once into a converter.

use super::rgb::encode_srgb;
use super::spectrum::ascending;
use super::{BANDS, Cam02, Jab, Lab, RgbSpace, Spectrum, Surround, Xyz, tables};
use crate::error::{Error, Result, ensure};
use crate::options::chained;
use crate::solve::Matrix3;
use crate::wording::{find_name, named_enum};
use ndarray::{Array2, aview1};
use serde::{Serialize, Serializer};
use std::fmt;
use std::ops::RangeInclusive;

named_enum! {
    /// The CIE standard observer.
    pub enum Observer {
        /// CIE 1931, 2°.
        #[default]
        TwoDegree = "2",
        /// CIE 1964, 10°.
        TenDegree = "10",
    }
}

named_enum! {
    /// The space in which a gamut is measured. Its points are (lightness, a, b).
    pub enum Space {
        /// CIECAM02 J, C·cos h, C·sin h.
        #[default]
        Jab = "jab",
        /// CIELAB.
        Lab = "lab",
        /// CAM02-UCS.
        Ucs = "ucs",
    }
}

impl Space {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Jab => "CIECAM02 Jab",
            Self::Lab => "CIELAB",
            Self::Ucs => "CAM02-UCS",
        }
    }

    pub(crate) fn axes(self) -> [&'static str; 3] {
        match self {
            Self::Jab => ["J", "a", "b"],
            Self::Lab => ["L*", "a*", "b*"],
            Self::Ucs => ["J'", "a'", "b'"],
        }
    }
}

/// A light source's relative spectral power. It serialises as its name.
#[derive(Clone, PartialEq)]
pub struct Illuminant {
    pub(crate) name: String,
    pub(crate) wavelengths: Vec<f64>,
    pub(crate) power: Vec<f64>,
}

impl Illuminant {
    /// One of D50, D55, D65, D75, A, C, E, F2, F7, F11 and LED-B3.
    pub fn named(name: &str) -> Result<Self> {
        let names = tables::illuminant_names();
        let index = find_name("illuminant", &name.to_uppercase().replace("FL", "F"), &names)?;
        let (wavelengths, power) = tables::illuminant(index);
        Ok(Self { name: names[index].into(), wavelengths, power })
    }

    /// A measured light: power on any scale, at wavelengths in nm.
    pub fn measured(name: &str, wavelengths: &[f64], power: &[f64]) -> Result<Self> {
        ensure!(wavelengths.len() == power.len(), "the illuminant needs one power value for each wavelength");
        let (wavelengths, power) = ascending(wavelengths, power)?;
        Ok(Self { name: name.into(), wavelengths, power })
    }

    /// For a file that states what its colours are for. Another name could pass for a standard light's, or
    /// for none.
    pub(crate) fn stated_name(&self) -> &str {
        if Self::named(&self.name).is_ok_and(|standard| standard == *self) { &self.name } else { "Custom" }
    }

    /// Linear interpolation, as CIE 15 prescribes for daylight. Noise below zero counts as zero.
    fn at(&self, nm: f64) -> f64 {
        let next = self.wavelengths.partition_point(|&w| w < nm).clamp(1, self.wavelengths.len() - 1);
        let from = self.wavelengths[next - 1];
        let to = self.wavelengths[next];
        let t = ((nm - from) / (to - from)).clamp(0.0, 1.0);
        (self.power[next - 1] * (1.0 - t) + self.power[next] * t).max(0.0)
    }
}

impl fmt::Debug for Illuminant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Illuminant").field("name", &self.name).finish_non_exhaustive()
    }
}

impl<'de> serde::Deserialize<'de> for Illuminant {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        Self::named(&crate::options::name_of(deserializer)?).map_err(serde::de::Error::custom)
    }
}

impl Serialize for Illuminant {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.name)
    }
}

/// The light, the observer and the CIECAM02 viewing conditions.
#[derive(Clone, Debug, PartialEq, Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Conditions {
    /// D50 by default.
    pub illuminant: Illuminant,
    /// 2° by default.
    pub observer: Observer,
    /// Adapting luminance L_A in cd/m²; 31.83 (a 500 lx booth) by default.
    pub la: f64,
    /// Luminance factor Y_b of the background; 20 by default.
    pub yb: f64,
    /// Average by default.
    pub surround: Surround,
    /// For lights: all of them at full. Spectra are then emission, and the illuminant is even.
    #[serde(skip)]
    pub(crate) lights: Option<Box<Spectrum>>,
}

chained! {
    Conditions {
        illuminant: Illuminant,
        observer: Observer,
        la: f64,
        yb: f64,
        surround: Surround
    }
}

impl Default for Conditions {
    fn default() -> Self {
        let illuminant = Illuminant::named("D50").expect("D50 is built in");
        Self {
            illuminant,
            observer: Observer::TwoDegree,
            la: 31.83,
            yb: 20.0,
            surround: Surround::Average,
            lights: None,
        }
    }
}

impl Conditions {
    /// The same for lights whose sum is `white`.
    pub(crate) fn of_lights(&self, white: Spectrum) -> Self {
        let illuminant =
            Illuminant { name: "own white".into(), wavelengths: vec![360.0, 780.0], power: vec![1.0; 2] };
        Self { illuminant, lights: Some(Box::new(white)), ..self.clone() }
    }

    /// The same, with D50 in place of any lights.
    pub(crate) fn for_prints(&self) -> Self {
        if self.lights.is_none() {
            return self.clone();
        }
        Self { illuminant: Self::default().illuminant, lights: None, ..*self }
    }

    /// What decides a spectrum's tristimulus values, as in "D50/2".
    pub(crate) fn colorimetry(&self) -> String {
        format!("{}/{}", self.illuminant.name, self.observer)
    }

    /// The light to try a result under: the `wanted` one, or else A, or D50 if A is the first.
    pub(crate) fn second_illuminant(&self, wanted: Option<&Illuminant>) -> Result<Illuminant> {
        wanted
            .cloned()
            .map_or_else(|| Illuminant::named(if self.illuminant.name == "A" { "D50" } else { "A" }), Ok)
    }

    pub(crate) fn check(&self) -> Result<()> {
        let Self { la, yb, .. } = self;
        ensure!(
            (0.01..=100_000.0).contains(la),
            "the adapting luminance LA must be from 0.01 to 100,000 cd/m², not {la}"
        );
        ensure!((0.1..=100.0).contains(yb), "the background Yb must be from 0.1 to 100, not {yb}");
        Ok(())
    }
}

impl fmt::Display for Conditions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { illuminant, observer, la, yb, surround, .. } = self;
        write!(f, "{}, {observer}°, LA {la} cd/m², Yb {yb}, {surround} surround", illuminant.name)
    }
}

/// Converts spectra and colours under fixed [`Conditions`]. White is the perfect diffuser; under the
/// conditions of a result for lights, it is all of those at full.
///
/// ```
/// use inkset::{Conditions, Spectrum, Viewing};
///
/// let viewing = Viewing::new(&Conditions::default())?;
/// let wavelengths: Vec<f64> = (40..=70).map(|band| f64::from(band) * 10.0).collect();
/// let grey = viewing.xyz(&Spectrum::new(&wavelengths, &[0.1842; 31])?);
/// assert!((viewing.lab(grey).0[0] - 50.0).abs() < 0.01);
/// # Ok::<(), inkset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Viewing {
    /// Tristimulus weights, 3 × bands.
    pub(crate) weights: Array2<f64>,
    pub(crate) white: Xyz,
    pub(crate) cam: Cam02,
    /// Whether spectra are emission.
    pub(crate) is_of_lights: bool,
    to_srgb: Matrix3,
    adaptation: Adaptation,
}

/// What CIECAM02 needs beside the white.
#[derive(Clone, Copy, Debug)]
struct Adaptation {
    la: f64,
    yb: f64,
    surround: Surround,
}

impl Viewing {
    /// Fails if L_A or Y_b is out of range, or the light is nowhere near white.
    pub fn new(conditions: &Conditions) -> Result<Self> {
        conditions.check()?;
        let weights = tristimulus_weights(&conditions.illuminant, conditions.observer);
        let Conditions { la, yb, surround, ref lights, ref illuminant, .. } = *conditions;
        Self::baked(weights, lights.as_deref(), Adaptation { la, yb, surround }).ok_or_else(|| {
            Error::input(match lights {
                Some(_) => {
                    "together these lights are too far from white; they need some of red, green and blue"
                        .into()
                }
                None => format!("the illuminant \"{}\" is too far from white", illuminant.name),
            })
        })
    }

    /// The same for other lights, whose sum is `white`; `None` if that is nowhere near white.
    pub(crate) fn on_white(&self, white: &Spectrum) -> Option<Self> {
        Self::baked(self.weights.clone(), Some(white), self.adaptation)
    }

    fn baked(mut weights: Array2<f64>, lights: Option<&Spectrum>, adaptation: Adaptation) -> Option<Self> {
        let mut white = Xyz([0, 1, 2].map(|row| weights.row(row).sum()));
        if let Some(lights) = lights {
            weights *= 100.0 / weights.row(1).dot(&aview1(&lights.0));
            white = Xyz([0, 1, 2].map(|row| weights.row(row).dot(&aview1(&lights.0))));
            if !white.0.iter().all(|&value| value > 0.0 && value.is_finite()) {
                return None;
            }
        }
        let cam = Cam02::new(white, adaptation.la, adaptation.yb, adaptation.surround)?;
        let to_srgb = RgbSpace::SRGB.to_xyz(white).inverse().unwrap_or_default();
        Some(Self { weights, white, cam, is_of_lights: lights.is_some(), to_srgb, adaptation })
    }

    /// Tristimulus values by ASTM E308.
    pub fn xyz(&self, spectrum: &Spectrum) -> Xyz {
        Xyz([0, 1, 2].map(|row| self.weights.row(row).dot(&aview1(&spectrum.0))))
    }

    /// CIELAB.
    pub fn lab(&self, xyz: Xyz) -> Lab {
        xyz.to_lab(self.white)
    }

    /// CIECAM02.
    pub fn jab(&self, xyz: Xyz) -> Jab {
        self.cam.forward(xyz)
    }

    /// The coordinates (lightness, a, b) in any gamut space.
    pub fn point(&self, xyz: Xyz, space: Space) -> [f64; 3] {
        match space {
            Space::Jab => self.jab(xyz).0,
            Space::Lab => self.lab(xyz).0,
            Space::Ucs => self.cam.to_ucs(self.jab(xyz)),
        }
    }

    pub(crate) fn lab_of(&self, spectrum: &Spectrum) -> Lab {
        self.lab(self.xyz(spectrum))
    }

    pub(crate) fn xyz_of_point(&self, point: [f64; 3], space: Space) -> Xyz {
        match space {
            Space::Jab => self.cam.inverse(Jab(point)),
            Space::Lab => Lab(point).to_xyz(self.white),
            Space::Ucs => self.cam.inverse(self.cam.ucs_to_jab(point)),
        }
    }

    /// The colour for a screen, clipped to sRGB.
    pub(crate) fn srgb(&self, xyz: Xyz) -> [u8; 3] {
        (self.to_srgb * xyz.0).map(encode_srgb)
    }

    pub(crate) fn srgb_of_point(&self, point: [f64; 3], space: Space) -> [u8; 3] {
        self.srgb(self.xyz_of_point(point, space))
    }
}

/// ASTM E2022: each 1 nm product is shared among the 10 nm bands by Lagrange interpolation (cubic,
/// quadratic in the end intervals). Bands outside the working grid fold onto its ends, as in E308.
fn tristimulus_weights(illuminant: &Illuminant, observer: Observer) -> Array2<f64> {
    /// The nodes are every 10 nm of the colour-matching functions, from 360 to 780 nm.
    const FIRST_NODE_NM: f64 = 360.0;
    const LAST_NODE: usize = 42;
    const NODES_BELOW_GRID: usize = 2;
    let functions = tables::matching_functions(observer == Observer::TenDegree);
    let mut weights = Array2::<f64>::zeros((3, BANDS));
    for offset in 0..=10 * LAST_NODE {
        let power = illuminant.at(FIRST_NODE_NM + offset as f64);
        let interval = (offset / 10).min(LAST_NODE - 1);
        let nodes = interval.saturating_sub(1)..=(interval + 2).min(LAST_NODE);
        for node in nodes.clone() {
            let share = lagrange_coefficient(node, nodes.clone(), offset as f64 / 10.0);
            let band = node.saturating_sub(NODES_BELOW_GRID).min(BANDS - 1);
            for (row, function) in functions.iter().enumerate() {
                weights[[row, band]] += share * power * function[offset];
            }
        }
    }
    // The perfect diffuser has Y = 100.
    let k = 100.0 / weights.row(1).sum();
    weights * k
}

/// The share of `node` in the polynomial through `nodes`, at a position counted in nodes.
fn lagrange_coefficient(node: usize, nodes: RangeInclusive<usize>, position: f64) -> f64 {
    let factor = |other: usize| (position - other as f64) / (node as f64 - other as f64);
    nodes.filter(|&other| other != node).map(factor).product()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wording::Named;

    #[test]
    fn white_points_match_astm_e308() {
        for (name, observer, x, z) in [
            ("D50", Observer::TwoDegree, 96.422, 82.521),
            ("D65", Observer::TwoDegree, 95.047, 108.883),
            ("D65", Observer::TenDegree, 94.811, 107.304),
            ("A", Observer::TwoDegree, 109.850, 35.585),
            // From colour-science: E308 itself sums the spikes of F11 at 5 nm, without interpolating.
            ("fl11", Observer::TwoDegree, 100.900, 64.267),
        ] {
            let illuminant = Illuminant::named(name).unwrap();
            let white =
                Viewing::new(&Conditions { illuminant, observer, ..Conditions::default() }).unwrap().white;
            assert!((white.0[0] - x).abs() < 0.05 && (white.0[2] - z).abs() < 0.05, "{name}: {white:?}");
        }
    }

    #[test]
    fn every_space_converts_back_to_the_same_screen_colour() {
        let viewing = Viewing::new(&Conditions::default()).unwrap();
        for &space in Space::ALL {
            for srgb in [[255, 255, 255], [200, 30, 90], [3, 2, 9], [0, 120, 255]] {
                let linear = srgb.map(|byte: u8| match f64::from(byte) / 255.0 {
                    dark @ ..=0.040_45 => dark / 12.92,
                    value => ((value + 0.055) / 1.055).powf(2.4),
                });
                let xyz = Xyz(RgbSpace::SRGB.to_xyz(viewing.white) * linear);
                assert_eq!(viewing.srgb_of_point(viewing.point(xyz, space), space), srgb);
            }
        }
    }

    #[test]
    fn a_dark_or_coloured_light_is_refused() {
        let nm: Vec<f64> = (38..=73).map(|band| f64::from(band) * 10.0).collect();
        for red in [0.0, 1.0] {
            let power: Vec<f64> = nm.iter().map(|&nm| if nm > 650.0 { red } else { 0.0 }).collect();
            let illuminant = Illuminant::measured("lamp", &nm, &power).unwrap();
            assert!(Viewing::new(&Conditions { illuminant, ..Conditions::default() }).is_err());
        }
    }
}
