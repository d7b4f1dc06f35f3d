//! What one patch may hold.

use crate::error::{Result, ensure};
use crate::options::chained;
use crate::wording::option_name::MIN_AMOUNT;
use serde::Serialize;

pub(crate) const MAX_SET_INKS: usize = 32;
pub(crate) const MAX_LIBRARY_INKS: usize = 5000;

/// What one patch may hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Limits {
    /// The most total ink, in percent.
    pub ink_limit: Option<f64>,
    /// The most inks.
    pub max_inks: Option<usize>,
    /// Whether the parts of a mixture must sum to 100 %, as in a paint or a blended spot ink. The bare
    /// substrate is then no colour of the gamut.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub sum_to_100: bool,
}

chained! {
    Limits { sum_to_100: bool }
    optional { ink_limit: f64, max_inks: usize }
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
        ensure!(
            !self.sum_to_100 || self.ink_limit.is_none_or(|limit| limit >= 100.0),
            "parts cannot sum to 100 % under an ink limit below that"
        );
        ensure!(self.max_inks != Some(0), "the number of inks in a patch must be at least 1");
        Ok(())
    }

    /// The most total ink, where 1 is a solid. Parts that are scaled to 100 % need no limit.
    pub(crate) fn total(&self) -> f64 {
        self.ink_limit.filter(|_| !self.sum_to_100).map_or(f64::INFINITY, |percent| percent / 100.0)
    }

    /// With fewer inks in a patch, its colours lie on a surface.
    pub(crate) fn fewest_for_a_volume(&self) -> usize {
        3 + usize::from(self.sum_to_100)
    }

    pub(crate) fn count(&self) -> usize {
        self.max_inks.unwrap_or(usize::MAX).min(MAX_LIBRARY_INKS)
    }

    pub(crate) fn allow_percent(&self, amounts: &[f64]) -> bool {
        let total: f64 = amounts.iter().sum();
        total <= 100.0 * self.total() + ROUNDING_PERCENT
            && (!self.sum_to_100 || total == 0.0 || Self::sums_to_100(amounts))
            && amounts.iter().filter(|&&amount| amount > 0.0).count() <= self.count()
    }

    pub(crate) fn sums_to_100(percent: &[f64]) -> bool {
        /// Weighed parts are rounded.
        const WITHIN: f64 = 0.5;
        (percent.iter().sum::<f64>() - 100.0).abs() <= WITHIN
    }

    /// The most that the amounts of a recipe may add up to, where 1 is a solid.
    pub(crate) fn most_in_all(&self) -> f64 {
        if self.sum_to_100 { 1.0 } else { self.total() }
    }

    /// Raises each of `inks` to at least `least`. If that passes the limit, what lies above `least` gives
    /// way.
    pub(crate) fn raise_to(&self, least: f64, amounts: &mut [f64], inks: &[usize]) {
        if inks.iter().all(|&ink| amounts[ink] >= least) {
            return;
        }
        inks.iter().for_each(|&ink| amounts[ink] = amounts[ink].max(least));
        let excess = amounts.iter().sum::<f64>() - self.most_in_all();
        if excess > 0.0 {
            let spare: f64 = inks.iter().map(|&ink| amounts[ink] - least).sum();
            let kept = (1.0 - excess / spare).max(0.0);
            inks.iter().for_each(|&ink| amounts[ink] = least + kept * (amounts[ink] - least));
        }
    }

    /// Fails unless `percent` can be the least amount of an ink in a patch.
    pub(crate) fn check_min_amount(&self, percent: f64) -> Result<()> {
        let most = 100.0 * self.most_in_all().min(1.0);
        ensure!(
            (0.0..=most).contains(&percent),
            "{MIN_AMOUNT} is in percent, and must be from 0 to {most}, not {percent}"
        );
        Ok(())
    }

    /// Scales amounts (0–1) down to the total limit if they are over it, or to a sum of 1 if they must have
    /// it.
    pub(crate) fn scale_to_fit(&self, amounts: &mut [f64]) {
        let sum: f64 = amounts.iter().sum();
        if self.sum_to_100 && sum > 0.0 {
            amounts.iter_mut().for_each(|amount| *amount /= sum);
        }
        let excess = sum / self.total();
        if excess > 1.0 {
            // A little more, so that rounding cannot leave the sum over the limit.
            amounts.iter_mut().for_each(|amount| *amount /= excess * (1.0 + 1e-14));
        }
    }
}
