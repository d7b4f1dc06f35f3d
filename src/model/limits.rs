//! What one patch may hold.

use crate::error::{Result, ensure};
use serde::Serialize;

pub(crate) const MAX_SET_INKS: usize = 32;

/// What one patch may hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Limits {
    /// The most total ink, in percent.
    pub ink_limit: Option<f64>,
    /// The most inks.
    pub max_inks: Option<usize>,
}

/// Percentages that add up to the limit may pass it by this much.
const ROUNDING_PERCENT: f64 = 1e-9;

impl Limits {
    pub(crate) fn check(&self) -> Result<()> {
        if let Some(limit) = self.ink_limit {
            ensure!(
                (5.0..=100_000.0).contains(&limit),
                "the ink limit is in percent, such as 300, and must be from 5 to 100,000, not {limit}"
            );
        }
        ensure!(self.max_inks != Some(0), "the number of inks in a patch must be at least 1");
        Ok(())
    }

    /// The most total ink, where 1 is a solid.
    pub(crate) fn total(&self) -> f64 {
        self.ink_limit.map_or(f64::INFINITY, |percent| percent / 100.0)
    }

    pub(crate) fn count(&self) -> usize {
        self.max_inks.unwrap_or(usize::MAX).min(MAX_SET_INKS)
    }

    pub(crate) fn allow_percent(&self, amounts: &[f64]) -> bool {
        amounts.iter().sum::<f64>() <= 100.0 * self.total() + ROUNDING_PERCENT
            && amounts.iter().filter(|&&amount| amount > 0.0).count() <= self.count()
    }

    /// Scales amounts (0–1) down to the total limit, if they are over it.
    pub(crate) fn scale_to_fit(&self, amounts: &mut [f64]) {
        let excess = amounts.iter().sum::<f64>() / self.total();
        if excess > 1.0 {
            // A little more, so that rounding cannot leave the sum over the limit.
            amounts.iter_mut().for_each(|amount| *amount /= excess * (1.0 + 1e-14));
        }
    }
}
