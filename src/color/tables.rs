//! The reference tables embedded from `spectra/`.

use super::{Lab, Spectrum, Xyz, adapt};

const OBSERVERS: &str = include_str!("../../spectra/observers.csv");
const ILLUMINANTS: &str = include_str!("../../spectra/illuminants.csv");
const POINTER: &str = include_str!("../../spectra/pointer.csv");
const COLORCHECKER: &str = include_str!("../../spectra/colorchecker.csv");

/// Illuminant C as Pointer (1980) used it: x 0.310057, y 0.316146.
const POINTER_WHITE: Xyz = Xyz([98.074_0, 100.0, 118.235_9]);
/// Pointer's table lists this many hues for each lightness in turn.
pub(crate) const POINTER_HUES: usize = 36;

fn column(table: &str, index: usize) -> Vec<f64> {
    let cell = |line: &str| line.split(',').nth(index).and_then(|cell| cell.trim().parse().ok());
    table.lines().skip(1).map(|line| cell(line).expect("the embedded tables are numeric")).collect()
}

/// The colour-matching functions from 360 to 780 nm by 1 nm.
pub(super) fn matching_functions(ten_degrees: bool) -> [Vec<f64>; 3] {
    let columns = if ten_degrees { [4, 5, 6] } else { [1, 2, 3] };
    columns.map(|index| column(OBSERVERS, index))
}

pub(crate) fn illuminant_names() -> Vec<&'static str> {
    ILLUMINANTS.lines().take(1).flat_map(|header| header.split(',').skip(1)).collect()
}

/// Wavelengths and power of the illuminant at `index` in [`illuminant_names`].
pub(super) fn illuminant(index: usize) -> (Vec<f64>, Vec<f64>) {
    (column(ILLUMINANTS, 0), column(ILLUMINANTS, index + 1))
}

/// The boundary of Pointer's gamut of real surface colours, named and adapted to `white`.
pub(crate) fn pointer(white: Xyz) -> Vec<(String, Xyz)> {
    let [lightness, chroma, hue] = [0, 1, 2].map(|index| column(POINTER, index));
    (0..lightness.len())
        .map(|i| {
            let (sin, cos) = hue[i].to_radians().sin_cos();
            let xyz = Lab([lightness[i], chroma[i] * cos, chroma[i] * sin]).to_xyz(POINTER_WHITE);
            (format!("L{} h{}", lightness[i], hue[i]), adapt(xyz, POINTER_WHITE, white))
        })
        .collect()
}

pub(crate) fn colorchecker() -> Vec<(String, Spectrum)> {
    let bands: [Vec<f64>; super::BANDS] = std::array::from_fn(|band| column(COLORCHECKER, band + 1));
    let names = COLORCHECKER.lines().skip(1).filter_map(|line| line.split(',').next());
    let spectrum = |patch: usize| Spectrum(std::array::from_fn(|band| bands[band][patch]));
    names.enumerate().map(|(patch, name)| (name.into(), spectrum(patch))).collect()
}
