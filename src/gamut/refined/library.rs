//! The boundary of a whole library, with more inks than a set may have.
//!
//! Its faces are too many to sample, so the boundary grows by extrusion alone, and only the faces that it
//! then lies on are sampled.

use crate::control::Control;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Maxima, Pss, Resolution, Spacing};
use crate::geometry::Mesh;
use crate::model::simd::LANES;
use std::collections::BTreeSet;

/// Segments each way, and how often each ink is extruded on them.
const COARSE: (usize, usize) = (24, 3);
const FINER: [(usize, usize); 2] = [(48, 1), (96, 0)];
/// More inks than this take turns on the coarse boundary, and those that it does without are left out. A
/// sample's cost grows with the inks at hand.
const MANY_INKS: usize = 128;
const INKS_A_TURN: usize = 32;

/// The pairs of inks that meet in recipes of two or three.
fn pairs_in_use(maxima: &Maxima) -> Vec<(usize, usize)> {
    let mut found = BTreeSet::new();
    for inks in maxima.filled().map(|segment| maxima.inks_at(segment)).filter(|inks| inks.len() <= 3) {
        found.extend(crate::gamut::segments::pairs::pairs(inks.len()).map(|(i, j)| (inks[i], inks[j])));
    }
    Vec::from_iter(found)
}

/// A boundary, and those of a library's inks that are at hand for it.
struct Growing<'a> {
    library: &'a BoundaryFinder,
    at_hand: Vec<usize>,
    /// Of those.
    finder: BoundaryFinder,
    maxima: Maxima,
    /// Of local moves.
    round: u64,
}

impl Growing<'_> {
    /// Keeps the inks in use, and brings `newcomers` to hand. They then come first.
    fn bring(&mut self, newcomers: &[usize]) {
        let places: BTreeSet<usize> =
            self.maxima.filled().flat_map(|segment| self.maxima.inks_at(segment)).collect();
        let in_use =
            places.into_iter().map(|place| self.at_hand[place]).filter(|ink| !newcomers.contains(ink));
        let at_hand = Vec::from_iter(newcomers.iter().copied().chain(in_use));
        let place_of = |ink: &usize| self.at_hand.iter().position(|own| own == ink);
        self.maxima = self.maxima.of_inks(&Vec::from_iter(at_hand.iter().map(place_of)));
        self.finder.kernel = self.library.kernel.select(&at_hand);
        self.at_hand = at_hand;
    }

    /// Each of the first `count` inks with the next.
    fn sample_some_faces(&mut self, count: usize) {
        let neighbours = Vec::from_iter((0..count).map(|ink| (ink, (ink + 1) % count)));
        Pss::new(&self.finder, LANES, Spacing::Perceptual).sample_faces_of(&mut self.maxima, &neighbours, 1);
    }

    /// By each of the first `count` inks.
    fn extrude(&mut self, count: usize, control: &Control) -> Result<()> {
        let extrusion = Pss::new(&self.finder, LANES, Spacing::Perceptual);
        for ink in 0..count {
            control.check()?;
            extrusion.exchange(&mut self.maxima, ink);
        }
        Ok(())
    }

    fn settle(&mut self, resolution: Resolution, control: &Control) -> Result<()> {
        self.finder.settle(&mut self.maxima, resolution.settled, &mut self.round, control)
    }

    fn polish(&mut self, control: &Control) -> Result<()> {
        const FACE_STEPS: usize = 32;
        /// What they find is held until all are done, with an amount for each ink at hand.
        const FACES_AT_ONCE: usize = 64;
        let pairs = pairs_in_use(&self.maxima);
        let faces = Pss::new(&self.finder, FACE_STEPS, Spacing::Perceptual);
        for some in pairs.chunks(FACES_AT_ONCE) {
            control.check()?;
            faces.sample_faces_of(&mut self.maxima, some, 1);
        }
        self.settle(Resolution::FULL, control)
    }
}

impl BoundaryFinder {
    /// `None` if the colours enclose no volume.
    pub fn library_mesh(&self, control: &Control) -> Result<Option<Mesh>> {
        let (segments, passes) = COARSE;
        let inks = self.ink_order();
        let has_many = inks.len() > MANY_INKS;
        let maxima = Maxima::new(self.frame, segments, 0);
        let mut growing =
            Growing { library: self, at_hand: Vec::new(), finder: self.clone(), maxima, round: 0 };
        for pass in 0..passes {
            for turn in inks.chunks(if has_many { INKS_A_TURN } else { MANY_INKS }) {
                growing.bring(turn);
                if pass == 0 {
                    growing.sample_some_faces(turn.len());
                }
                growing.extrude(turn.len(), control)?;
            }
            growing.settle(Resolution::DRAFT, control)?;
        }
        growing.polish(control)?;
        if has_many {
            growing.bring(&[]);
        }
        for (segments, passes) in FINER {
            growing.maxima = growing.maxima.regridded(self.frame, segments);
            for _ in 0..passes {
                growing.extrude(growing.at_hand.len(), control)?;
                growing.settle(Resolution::DRAFT, control)?;
            }
            growing.polish(control)?;
        }
        Ok(growing.maxima.mesh())
    }
}
