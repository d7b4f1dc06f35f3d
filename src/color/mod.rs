//! Colorimetry: from a spectrum to the coordinates in which gamuts are measured.

mod cam02;
mod constancy;
mod ipt;
mod lab;
mod rgb;
mod spectrum;
pub(crate) mod tables;
mod viewing;
mod white;

pub(crate) use cam02::{Cam02, UCS_C1, UCS_C2};
pub use cam02::{Jab, Surround};
pub(crate) use constancy::TwoLights;
pub use lab::{Lab, Xyz};
pub(crate) use rgb::{RgbSpace, adapt, adaptation};
pub use spectrum::Spectrum;
pub(crate) use spectrum::{BANDS, FIRST_NM, NEEDED_NM, STEP_NM, VISIBLE, interpolate_monotone, wavelength};
pub use viewing::{Conditions, Illuminant, Observer, Space, Viewing};
pub use white::White;

/// The hue angle of a point (lightness, a, b), 0 to 360°.
pub(crate) fn hue_degrees(point: [f64; 3]) -> f64 {
    point[2].atan2(point[1]).to_degrees().rem_euclid(360.0)
}

/// The chroma of a point (lightness, a, b).
pub(crate) fn chroma(point: [f64; 3]) -> f64 {
    point[1].hypot(point[2])
}

/// Names for the twelve 30° hue sectors, the first centred on 0°. They hold roughly in all spaces.
pub(crate) const HUE_NAMES: [&str; 12] = [
    "rose",
    "red",
    "orange",
    "yellow",
    "lime",
    "green",
    "emerald",
    "turquoise",
    "cyan",
    "blue",
    "violet",
    "magenta",
];

/// The index in [`HUE_NAMES`] of a point's hue.
pub(crate) fn hue_sector(point: [f64; 3]) -> usize {
    const SECTOR_DEGREES: f64 = 360.0 / HUE_NAMES.len() as f64;
    ((hue_degrees(point) + SECTOR_DEGREES / 2.0) / SECTOR_DEGREES) as usize % HUE_NAMES.len()
}

pub(crate) use ipt::polar;
pub(crate) use rgb::lab_of_srgb;
pub(crate) use spectrum::HIGHEST_REFLECTANCE;
