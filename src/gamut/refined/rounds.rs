//! The `refined` method: PSS, continued on ever finer segments with local moves of several inks.

use super::local_move::explore;
use crate::control::Control;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Maxima, Pss, Spacing};
use crate::model::kernel::Kernel;
use crate::model::simd::LANES;
use std::f32::consts::PI;

/// Extrusion finds other families of recipes, which coarse grids show as well as fine ones.
const FINEST_EXTRUDED: usize = 64;
/// A grid that has not settled after this many rounds is left as it is.
const MOST_ROUNDS: usize = 60;
/// A segment counts as growing while a round adds this share of its volume.
const GROWTH: f64 = 3e-3;
/// A segment that has not grown for this many rounds rests, so that late rounds spend their samples
/// where the boundary still moves.
const PATIENCE: u8 = 3;

/// The segments and steps of a refined boundary.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Resolution {
    /// The finest grid; each coarser one has half as many segments.
    pub segments: usize,
    /// Steps an ink in the first PSS.
    pub steps: usize,
    /// A grid is done when a round of moves adds less than this share of the volume.
    pub settled: f64,
}

impl Resolution {
    /// That of reported figures.
    pub const FULL: Self = Self { segments: 96, steps: 32, settled: 5e-5 };
    /// That of [`Effort::Draft`](crate::gamut::Effort).
    pub const DRAFT: Self = Self { segments: 32, steps: 16, settled: 1e-3 };

    /// The segments a side of each grid, the coarsest first.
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
        let empty = Maxima::new(self.frame, Pss::PAPER_SEGMENTS, order.len());
        Pss::new(self, LANES, Spacing::Perceptual).run(empty, &order)
    }

    /// The volume at [`Resolution::DRAFT`].
    pub fn draft_volume(&self) -> f64 {
        self.refine(Resolution::DRAFT, &Control::default()).map_or(0.0, |maxima| maxima.volume())
    }

    /// The same on one thread; 0 for inks that have no volume.
    pub fn draft_volume_of(kernel: Kernel) -> f64 {
        Self::new(kernel).map_or(0.0, |finder| finder.serial().draft_volume())
    }

    /// Refines, taking the inks in their own order.
    pub fn refine(&self, resolution: Resolution, control: &Control) -> Result<Maxima> {
        self.refine_in_order(resolution, Spacing::Perceptual, &self.ink_order(), control)
    }

    pub fn refine_in_order(
        &self,
        resolution: Resolution,
        spacing: Spacing,
        order: &[usize],
        control: &Control,
    ) -> Result<Maxima> {
        let grids = resolution.grids();
        let empty = Maxima::new(self.frame, grids[0], order.len());
        let mut maxima = Pss::new(self, resolution.steps, spacing).run(empty, order);
        let extrusion = Pss::new(self, LANES, spacing);
        let mut round = 0;
        for (index, &segments) in grids.iter().enumerate() {
            if index > 0 {
                maxima = maxima.regridded(self.frame, segments);
                Pss::new(self, segments.next_multiple_of(LANES), spacing).sample_faces(&mut maxima);
            }
            if segments <= FINEST_EXTRUDED && segments < resolution.segments {
                for &ink in order {
                    extrusion.extend(&mut maxima, ink);
                }
            }
            self.settle(&mut maxima, resolution.settled, &mut round, control)?;
        }
        Ok(maxima)
    }

    /// Rounds of local moves until they add next to nothing. `round` counts on from grid to grid.
    pub(super) fn settle(
        &self,
        maxima: &mut Maxima,
        settled: f64,
        round: &mut u64,
        control: &Control,
    ) -> Result<()> {
        let cones = Cones::new(maxima.segments);
        let mut patience = vec![PATIENCE; maxima.squared_radii.len()];
        for _ in 0..MOST_ROUNDS {
            control.check()?;
            *round += 1;
            let before = maxima.squared_radii.clone();
            let active: Vec<usize> = maxima.filled().filter(|&segment| patience[segment] > 0).collect();
            self.move_vertices(maxima, &active, *round);
            let mut total = 0.0;
            let mut gained = 0.0;
            for segment in maxima.filled() {
                let volume = cones.volume(segment, maxima.squared_radii[segment]);
                let gain = volume - cones.volume(segment, before[segment]);
                total += volume;
                gained += gain;
                patience[segment] =
                    if gain > GROWTH * volume { PATIENCE } else { patience[segment].saturating_sub(1) };
            }
            if gained < settled * total {
                break;
            }
        }
        Ok(())
    }

    /// Moves are seeded by round and segment, so they do not depend on which thread makes them.
    pub(super) fn move_vertices(&self, maxima: &mut Maxima, active: &[usize], round: u64) {
        self.sample(maxima, 0..active.len(), |sampler, maxima, item| {
            let segment = active[item];
            explore(&self.kernel, sampler, maxima, segment, round << 32 | segment as u64);
        });
    }
}

/// Each segment as a cone from the centre: a measure of volume that needs no mesh.
pub(super) struct Cones {
    /// Of a segment at each elevation, up to a common factor.
    solid_angles: Vec<f32>,
}

impl Cones {
    pub fn new(segments: usize) -> Self {
        let solid_angle = |elevation: usize| ((elevation as f32 + 0.5) / segments as f32 * PI).sin();
        Self { solid_angles: (0..segments).map(solid_angle).collect() }
    }

    pub fn volume(&self, segment: usize, squared_radius: f32) -> f64 {
        let elevation = segment / self.solid_angles.len();
        f64::from(self.solid_angles[elevation] * squared_radius * squared_radius.sqrt())
    }
}
