//! How much the order of the primaries moves the finalists' volumes, and whether it could swap the best two.

use super::optimizer::Optimizer;
use super::outcome::Finalist;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Pss, Resolution, Spacing};
use crate::parallel;
use crate::study::checking::{Spread, pss_volumes, sample_orders};

/// Coarser than a finalist's own, so it shows a wider spread.
const QUICK: Resolution = Resolution { segments: 32, steps: 16, settled: 4e-4 };

/// Whether another order of the primaries could put `behind` first.
pub(super) fn could_swap([ahead, behind]: &[Finalist; 2]) -> bool {
    let (Some(upper), Some(lower)) = (ahead.order_spread, behind.order_spread) else { return false };
    let mixable = |set: &Finalist| 1.0 - set.unmixable_percent / 100.0;
    let least_ahead = upper.mean * (1.0 + upper.min_percent / 100.0) * mixable(ahead);
    let most_behind = lower.mean * (1.0 + lower.max_percent / 100.0) * mixable(behind);
    (ahead.coverage, ahead.spectral_rms, ahead.mean_volume)
        == (behind.coverage, behind.spectral_rms, behind.mean_volume)
        && least_ahead <= most_behind
}

/// Reversed, and rotated by half.
fn other_orders(inks: usize) -> [Vec<usize>; 2] {
    [(0..inks).rev().collect(), (0..inks).map(|ink| (ink + inks / 2) % inks).collect()]
}

impl Optimizer<'_> {
    /// By three orders on coarser segments, about the finalist's own volume.
    fn quick_spread(&self, finalist: &Finalist) -> Result<Spread> {
        self.search.control.check()?;
        let finder = BoundaryFinder::new(self.search.scorer.drafting_kernel(&finalist.subset))?.serial();
        let [reversed, rotated] = other_orders(finalist.subset.len());
        let volume = |order: &Vec<usize>| {
            Ok(finder.refine_in_order(QUICK, Spacing::Perceptual, order, self.search.control)?.volume())
        };
        let volumes = parallel::all(parallel::map(&[finder.ink_order(), reversed, rotated], volume))?;
        let scale = finalist.mesh.volume() / volumes[0].max(f64::MIN_POSITIVE);
        Ok(Spread::of(&Vec::from_iter(volumes.iter().map(|volume| volume * scale))))
    }

    fn pss_spread(&self, finalist: &Finalist) -> Result<Spread> {
        const ORDERS: usize = 24;
        let finder = BoundaryFinder::new(self.search.scorer.drafting_kernel(&finalist.subset))?.serial();
        let pss = Pss::new(&finder, Pss::PAPER_STEPS, Spacing::Perceptual);
        let mut faces = finder.plain_maxima(Pss::PAPER_SEGMENTS);
        pss.sample_faces(&mut faces);
        let orders = sample_orders(finalist.subset.len(), ORDERS, self.search.seed);
        Ok(Spread::of(&pss_volumes(&pss, &faces, &orders)))
    }

    pub fn with_order_spreads(&self, sets: &[Finalist]) -> Result<Vec<Finalist>> {
        let spread = |set: &Finalist| {
            let order_spread = Some(self.quick_spread(set)?);
            Ok(Finalist { order_spread, pss_order_spread: Some(self.pss_spread(set)?), ..set.clone() })
        };
        parallel::all(parallel::map(sets, spread))
    }
}
