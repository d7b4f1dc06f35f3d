//! How deeply, sharply and cleanly real inks absorb: the bounds on a new one.

use crate::color::{BANDS, STEP_NM, Spectrum, VISIBLE};
use crate::model::{Ink, InkSet, Origin};

/// The least peak, and the least slope per nm, so that a library of blanks still leaves room for an ink.
const LEAST_PEAK: f64 = 0.05;
const LEAST_SLOPE: f64 = 0.002;
/// Only inks with this share of the library's peak set the floor.
const STRONG: f64 = 0.4;
/// With fewer inks, a gap in the floor is more likely a missing ink than a law of chemistry.
const FLOOR_BY_BAND_FROM: usize = 16;

/// Optical density over the paper, in each band of the spectrum.
type Densities = [f64; BANDS];

/// What real inks show, in optical density over their paper.
pub(super) struct Envelope {
    pub peak: f64,
    /// Per nm, where absorption rises with wavelength.
    pub steepest_rise: f64,
    /// Per nm, where it falls.
    pub steepest_fall: f64,
    /// The residual density in each band, as a share of the ink's own peak.
    pub floor: [f64; BANDS],
}

impl Envelope {
    pub fn of(library: &InkSet) -> Self {
        let curves: Vec<Densities> =
            real_inks(library).map(|ink| densities(&ink.solid, library.paper_of(ink))).collect();
        let peak = curves.iter().map(peak_of).fold(LEAST_PEAK, f64::max);
        let neighbours = curves.iter().flat_map(|curve| curve[VISIBLE].windows(2));
        let slopes = neighbours.map(|pair| (pair[1] - pair[0]) / STEP_NM);
        Self {
            peak,
            steepest_rise: slopes.clone().fold(LEAST_SLOPE, f64::max),
            steepest_fall: slopes.map(|slope| -slope).fold(LEAST_SLOPE, f64::max),
            floor: residual_floor(&curves, peak),
        }
    }

    /// In density per nm.
    pub fn steepest_edge(&self) -> f64 {
        self.steepest_rise.max(self.steepest_fall)
    }

    pub fn lowest_floor(&self) -> f64 {
        self.floor[VISIBLE].iter().copied().fold(f64::MAX, f64::min)
    }
}

pub(super) fn real_inks(library: &InkSet) -> impl Iterator<Item = &Ink> {
    library.inks.iter().filter(|ink| ink.origin != Origin::Hypothetical)
}

/// D = log₁₀(R_paper / R_solid), and at least 0.
fn densities(solid: &Spectrum, paper: &Spectrum) -> Densities {
    /// Keeps the logarithm finite.
    const DARKEST: f64 = 1e-3;
    std::array::from_fn(|band| (paper.0[band].max(DARKEST) / solid.0[band].max(DARKEST)).log10().max(0.0))
}

fn peak_of(curve: &Densities) -> f64 {
    curve[VISIBLE].iter().copied().fold(0.0, f64::max)
}

/// The least that any strong ink absorbs in each band, as a share of its own peak.
fn residual_floor(curves: &[Densities], library_peak: f64) -> [f64; BANDS] {
    let strong: Vec<&Densities> =
        curves.iter().filter(|curve| peak_of(curve) >= STRONG * library_peak).collect();
    let least_in = |band: usize| strong.iter().map(|curve| curve[band] / peak_of(curve)).fold(1.0, f64::min);
    if curves.len() < FLOOR_BY_BAND_FROM {
        [VISIBLE.map(least_in).fold(1.0, f64::min); BANDS]
    } else {
        std::array::from_fn(least_in)
    }
}
