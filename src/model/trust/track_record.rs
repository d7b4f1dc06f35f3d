//! How far each way of predicting was from real prints. The manual's page on accuracy has the method, and a
//! test on those prints holds to it the figures of all that today's `fit` and built-in processes can give.

use crate::model::{InkSet, Printing};
use serde::Serialize;

/// How far gamuts that were predicted in the same way were from three real halftone prints, CMYK on coated
/// paper: in CIELAB, against the modified hull of their measured patches. Each pair is the least and the
/// most.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TrackRecord {
    /// By how much the predicted volume was too large.
    pub volume_error_percent: [f64; 2],
    /// The volume in only one of the two gamuts, over the measured one's.
    pub mismatch_percent: [f64; 2],
}

const fn record(volume_error_percent: [f64; 2], mismatch_percent: [f64; 2]) -> TrackRecord {
    TrackRecord { volume_error_percent, mismatch_percent }
}

const PREMIXED: TrackRecord = record([15.0, 18.0], [40.0, 52.0]);
const PREMIXED_MODEL_WITH_TINTS: TrackRecord = record([-20.0, -12.0], [18.0, 23.0]);
const THINNED_ON_NO_PRESS: TrackRecord = record([31.0, 38.0], [31.0, 39.0]);
const BUILT_IN_HALFTONE: TrackRecord = record([-2.0, 1.0], [5.0, 7.0]);
const CANDIDATES_ON_A_FITTED_PRESS: TrackRecord = record([0.0, 5.0], [4.0, 6.0]);
const FITTED_INKS: TrackRecord = record([0.0, 2.0], [3.0, 5.0]);
// For sets that release 1 fitted, with fewer parameters.
const THINNED_ON_A_FITTED_PRESS: TrackRecord = record([20.0, 22.0], [20.0, 26.0]);
const CANDIDATES_ON_A_PRESS_OF_RELEASE_1: TrackRecord = record([-3.0, 7.0], [6.0, 8.0]);
const INKS_FITTED_BY_RELEASE_1: TrackRecord = record([-4.0, 6.0], [5.0, 8.0]);

impl InkSet {
    /// `None` for a way of predicting that was not tried.
    pub(crate) fn track_record(&self, is_validated: bool) -> Option<TrackRecord> {
        if self.process.model.definition().scatters || self.emits() {
            return None;
        }
        let is_fitted = self.process.validation.is_some();
        let is_of_release_1 =
            self.process.validation.as_ref().is_some_and(|validation| validation.support.is_none());
        match (self.process.model.definition().is_for_presses, self.has_device_values()) {
            (false, false) => Some(PREMIXED),
            (false, true) => Some(PREMIXED_MODEL_WITH_TINTS),
            (true, false) if is_fitted => Some(THINNED_ON_A_FITTED_PRESS),
            (true, false) => Some(THINNED_ON_NO_PRESS),
            (true, true) if is_validated && is_of_release_1 => Some(INKS_FITTED_BY_RELEASE_1),
            (true, true) if is_validated => Some(FITTED_INKS),
            (true, true) if is_of_release_1 => Some(CANDIDATES_ON_A_PRESS_OF_RELEASE_1),
            (true, true) if is_fitted => Some(CANDIDATES_ON_A_FITTED_PRESS),
            (true, true) => {
                (self.process.as_built_in() == Some(Printing::Halftone)).then_some(BUILT_IN_HALFTONE)
            }
        }
    }
}
