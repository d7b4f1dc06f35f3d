//! The `refined` method: PSS, continued on ever finer segments with local moves of several inks.

use super::local_move::explore;
use super::{BoundaryFinder, Maxima, Pss, Spacing};
use crate::control::Control;
use crate::error::Result;
use crate::model::simd::LANES;
use rand::SeedableRng;
use rand_xoshiro::SplitMix64;

/// How far to refine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Effort {
    /// The finest grid; each coarser one has half as many segments.
    pub segments: usize,
    /// Steps an ink in the first PSS.
    pub steps: usize,
    /// A grid is done when a round of moves adds less than this share of the volume.
    pub settled: f64,
}

impl Effort {
    /// For reported figures.
    pub const FULL: Self = Self { segments: 96, steps: 32, settled: 5e-5 };
    /// For telling good sets apart, and for a first picture: about 0.5 % low, but evenly so.
    pub const DRAFT: Self = Self { segments: 32, steps: 16, settled: 1e-3 };

    fn grids(&self) -> Vec<usize> {
        let halved = |&segments: &usize| (segments >= 2 * Pss::PAPER_SEGMENTS).then_some(segments / 2);
        let mut grids: Vec<usize> = std::iter::successors(Some(self.segments), halved).collect();
        grids.reverse();
        grids
    }
}

impl BoundaryFinder {
    /// PSS on the paper's grid with few steps: quick, a few percent low, and good to about 0.6 %.
    pub fn screen(&self) -> Maxima {
        let order = self.ink_order();
        Pss::new(self, LANES, Spacing::Perceptual)
            .run(Maxima::new(self.frame, Pss::PAPER_SEGMENTS, order.len()), &order)
    }

    /// The volume at [`Effort::DRAFT`].
    pub fn draft_volume(&self) -> f64 {
        self.refine(Effort::DRAFT, &Control::default()).map_or(0.0, |maxima| maxima.volume())
    }

    /// Refines, taking the inks in their own order.
    pub fn refine(&self, effort: Effort, control: &Control) -> Result<Maxima> {
        self.refine_in_order(effort, Spacing::Perceptual, &self.ink_order(), control)
    }

    pub fn refine_in_order(
        &self,
        effort: Effort,
        spacing: Spacing,
        order: &[usize],
        control: &Control,
    ) -> Result<Maxima> {
        /// Extrusion finds other families of recipes, which coarse grids show as well as fine ones.
        const FINEST_EXTRUDED: usize = 64;
        let grids = effort.grids();
        let mut maxima =
            Pss::new(self, effort.steps, spacing).run(Maxima::new(self.frame, grids[0], order.len()), order);
        let extrusion = Pss::new(self, LANES, spacing);
        let mut seed = 0;
        for (index, &segments) in grids.iter().enumerate() {
            if index > 0 {
                maxima = maxima.regridded(self.frame, segments);
                Pss::new(self, segments.next_multiple_of(LANES), spacing).sample_faces(&mut maxima);
            }
            if segments <= FINEST_EXTRUDED && segments < effort.segments {
                order.iter().for_each(|&ink| extrusion.extend(&mut maxima, ink));
            }
            self.settle(&mut maxima, effort.settled, &mut seed, control)?;
        }
        Ok(maxima)
    }

    /// Rounds of local moves until they add next to nothing. A cell that has not grown for a few
    /// rounds rests, so that late rounds spend their samples where the boundary still moves.
    fn settle(&self, maxima: &mut Maxima, settled: f64, seed: &mut u64, control: &Control) -> Result<()> {
        const MOST_ROUNDS: usize = 60;
        const PATIENCE: u8 = 3;
        let segments = maxima.segments;
        let solid_angle: Vec<f32> = (0..segments)
            .map(|row| ((row as f32 + 0.5) / segments as f32 * std::f32::consts::PI).sin())
            .collect();
        let sector = |cell: usize, reach: f32| f64::from(solid_angle[cell / segments] * reach * reach.sqrt());
        let mut patience = vec![PATIENCE; maxima.reach.len()];
        for _ in 0..MOST_ROUNDS {
            control.check()?;
            *seed += 1;
            let before = maxima.reach.clone();
            let active: Vec<usize> = maxima.filled().filter(|&cell| patience[cell] > 0).collect();
            self.sample(maxima, 0..active.len(), |sampler, maxima, item| {
                let mut rng = SplitMix64::seed_from_u64(*seed << 32 | active[item] as u64);
                explore(&self.kernel, sampler, maxima, active[item], &mut rng);
            });
            let (mut total, mut gained) = (0.0, 0.0);
            for cell in maxima.filled() {
                let (now, then) = (sector(cell, maxima.reach[cell]), sector(cell, before[cell]));
                total += now;
                gained += now - then;
                patience[cell] =
                    if now - then > GROWTH * now { PATIENCE } else { patience[cell].saturating_sub(1) };
            }
            if gained < settled * total {
                break;
            }
        }
        Ok(())
    }
}

/// A cell counts as growing while a round adds this share of its volume.
const GROWTH: f64 = 3e-3;
