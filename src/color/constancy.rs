//! What a change of light does to a match, and to one colour.

use super::cam02::M_CAT02;
use super::rgb::von_kries;
use super::{Lab, Spectrum, Viewing, Xyz};
use crate::geometry::{add, sub};

/// The light that a match is made under, and the one that it is tried under.
pub(crate) struct TwoLights<'a> {
    pub first: &'a Viewing,
    pub second: Viewing,
}

impl TwoLights<'_> {
    /// CIE 15's special metamerism index for a change of illuminant, in ΔE00. What the two already differ by
    /// under the first light is taken off in CIELAB: the additive correction of ISO 18314-4.
    pub fn metamerism(&self, target: &Spectrum, sample: &Spectrum) -> f64 {
        let mismatch = sub(self.first.lab_of(target).0, self.first.lab_of(sample).0);
        self.second.lab_of(target).delta_e00(Lab(add(self.second.lab_of(sample).0, mismatch)))
    }

    /// The ΔE00 between a sample's colour under the first light, and under the second to an eye that has
    /// fully adapted by CAT02.
    pub fn inconstancy(&self, sample: &Spectrum) -> f64 {
        let adapted = von_kries(M_CAT02, self.second.white, self.first.white) * self.second.xyz(sample).0;
        self.first.lab_of(sample).delta_e00(self.first.lab(Xyz(adapted)))
    }
}
