//! The boundary of a whole library, with more inks than a set may have.
//!
//! Its faces are too many to sample, so the boundary grows by extrusion alone, and only the faces that it
//! then lies on are sampled.

use super::{BoundaryFinder, Effort, Maxima, Pss, Spacing};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::Mesh;
use crate::model::simd::LANES;
use std::collections::BTreeSet;

/// Segments each way, and how often each ink is extruded on them.
const COARSE: (usize, usize) = (24, 3);
const FINER: [(usize, usize); 2] = [(48, 1), (96, 0)];
/// Of more inks than this, those that the coarse boundary does without are left out.
const MANY_INKS: usize = 128;

fn inks_at(maxima: &Maxima, segment: usize) -> Vec<usize> {
    (0..maxima.inks).filter(|&ink| maxima.amounts(segment)[ink] > 0.0).collect()
}

/// The pairs of inks that meet in recipes of two or three.
fn pairs_in_use(maxima: &Maxima) -> Vec<(usize, usize)> {
    let mut found = BTreeSet::new();
    for inks in maxima.filled().map(|segment| inks_at(maxima, segment)).filter(|inks| inks.len() <= 3) {
        found.extend(super::pss::pairs(inks.len()).map(|(i, j)| (inks[i], inks[j])));
    }
    Vec::from_iter(found)
}

impl BoundaryFinder {
    /// `None` if the colours enclose no volume.
    pub fn library_mesh(&self, control: &Control) -> Result<Option<Mesh>> {
        let (segments, passes) = COARSE;
        let inks = self.kernel.ink_count();
        let mut maxima = Maxima::new(self.frame, segments, inks);
        let neighbours = Vec::from_iter((0..inks).map(|ink| (ink, (ink + 1) % inks)));
        Pss::new(self, LANES, Spacing::Perceptual).sample_faces_of(&mut maxima, &neighbours);
        let mut round = 0;
        self.grow(&mut maxima, passes, &mut round, control)?;

        let in_use: BTreeSet<usize> = maxima.filled().flat_map(|segment| inks_at(&maxima, segment)).collect();
        let kept = Vec::from_iter((0..inks).filter(|ink| inks <= MANY_INKS || in_use.contains(ink)));
        let finder = Self { kernel: self.kernel.select(&kept), ..*self };
        maxima = maxima.of_inks(&kept);
        for (segments, passes) in FINER {
            maxima = maxima.regridded(self.frame, segments);
            finder.grow(&mut maxima, passes, &mut round, control)?;
        }
        Ok(maxima.mesh())
    }

    fn grow(&self, maxima: &mut Maxima, passes: usize, round: &mut u64, control: &Control) -> Result<()> {
        const FACE_STEPS: usize = 32;
        let extrusion = Pss::new(self, LANES, Spacing::Perceptual);
        for _ in 0..passes {
            for ink in self.ink_order() {
                control.check()?;
                extrusion.exchange(maxima, ink);
            }
            self.settle(maxima, Effort::DRAFT.settled, round, control)?;
        }
        let pairs = pairs_in_use(maxima);
        Pss::new(self, FACE_STEPS, Spacing::Perceptual).sample_faces_of(maxima, &pairs);
        self.settle(maxima, Effort::FULL.settled, round, control)
    }
}
