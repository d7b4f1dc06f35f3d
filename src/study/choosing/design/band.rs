//! The spectrum of a hypothetical ink: flat-topped absorption bands with logistic edges.

use super::envelope::Envelope;
use crate::color::{Spectrum, wavelength};

/// A band starts between 300 and 680 nm, so its first edge may lie outside the spectrum.
const EARLIEST_START_NM: f64 = 300.0;
const START_SPAN_NM: f64 = 380.0;
/// It is from 30 to 360 nm wide.
const LEAST_WIDTH_NM: f64 = 30.0;
const WIDTH_SPAN_NM: f64 = 330.0;
/// Its edges have from 0.3 to all of the envelope's slope.
const LEAST_STEEPNESS: f64 = 0.3;
const STEEPNESS_SPAN: f64 = 0.7;
/// A band lower than this share of the envelope's peak keeps the edge width that it has at this share.
const LOW_BAND: f64 = 0.25;

/// Each parameter runs from 0 to 1, as the solvers want.
pub(super) struct AbsorptionBand {
    start: f64,
    width: f64,
    /// A share of the envelope's peak.
    height: f64,
    steepness: f64,
}

impl AbsorptionBand {
    pub const PARAMETERS: usize = 4;
    /// Those that place a band: its start and its width.
    pub const PLACE_PARAMETERS: usize = 2;

    /// The bands that a solver's parameters stand for.
    pub fn all_of(parameters: &[f64]) -> Vec<Self> {
        let (bands, _) = parameters.as_chunks::<{ Self::PARAMETERS }>();
        bands
            .iter()
            .map(|&[start, width, height, steepness]| Self { start, width, height, steepness })
            .collect()
    }

    /// The parameters of bands in these places, at full height and steepness.
    pub fn parameters_at(places: &[f64]) -> Vec<f64> {
        let (places, _) = places.as_chunks::<{ Self::PLACE_PARAMETERS }>();
        places.iter().flat_map(|&[start, width]| [start, width, 1.0, 1.0]).collect()
    }

    /// Where its edges are at half height.
    pub fn range_nm(&self) -> [f64; 2] {
        let start = EARLIEST_START_NM + START_SPAN_NM * self.start;
        [start, start + LEAST_WIDTH_NM + WIDTH_SPAN_NM * self.width]
    }

    fn density(&self, nm: f64, envelope: &Envelope) -> f64 {
        let [start, end] = self.range_nm();
        let height = envelope.peak * self.height;
        let steepness = LEAST_STEEPNESS + STEEPNESS_SPAN * self.steepness;
        // The logistic h / (1 + exp(−4·s·x / h)) has the slope s where it is steepest.
        let edge = |nm_inside: f64, slope: f64| {
            let exponent = -nm_inside * 4.0 * slope * steepness / height.max(LOW_BAND * envelope.peak);
            1.0 / (1.0 + exponent.exp())
        };
        height * edge(nm - start, envelope.steepest_rise).min(edge(end - nm, envelope.steepest_fall))
    }
}

/// R = R_paper · 10^−D, where D is the highest of the bands' densities and the envelope's floor.
pub(super) fn solid_of(bands: &[AbsorptionBand], envelope: &Envelope, paper: &Spectrum) -> Spectrum {
    let own_peak = envelope.peak * bands.iter().map(|band| band.height).fold(0.0, f64::max);
    Spectrum(std::array::from_fn(|index| {
        let residue = envelope.floor[index] * own_peak;
        let densities = bands.iter().map(|band| band.density(wavelength(index), envelope));
        paper.0[index] * 10f64.powf(-densities.fold(residue, f64::max))
    }))
}
