//! Recipes as a printer can set them.

use crate::error::{Error, Result};
use crate::geometry::best_by;
use crate::model::Limits;
use crate::wording::option_name::{BITS, DECIMALS};
use std::collections::HashSet;

/// The steps in which amounts can be printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rounding {
    /// Percent with this many decimals, at most 6.
    Decimals(u32),
    /// The levels of a channel this many bits deep, 1 to 16.
    Bits(u32),
}

impl Default for Rounding {
    /// Light colours of a strong ink need hundredths of a percent.
    fn default() -> Self {
        Self::Decimals(2)
    }
}

impl Rounding {
    fn solid_level(self) -> Result<u32> {
        match self {
            Self::Decimals(decimals @ 0..=6) => Ok(100 * 10u32.pow(decimals)),
            Self::Bits(bits @ 1..=16) => Ok((1 << bits) - 1),
            _ => Err(Error::input(format!("{DECIMALS} must be from 0 to 6, and {BITS} from 1 to 16"))),
        }
    }
}

/// The recipe with `percent` of one ink, and none of the others.
pub(super) fn ink_alone(inks: usize, ink: usize, percent: f64) -> Vec<f64> {
    let mut amounts = vec![0.0; inks];
    amounts[ink] = percent;
    amounts
}

/// Rounds recipes to printable levels, and lets each through once.
pub(super) struct Printable {
    solid_level: u32,
    /// The lowest level but 0 that an ink may have.
    least_level: u32,
    limits: Limits,
    seen: HashSet<Vec<u32>>,
}

impl Printable {
    pub fn new(rounding: Rounding, min_amount: f64, limits: Limits) -> Result<Self> {
        /// Keeps an amount that is just a level from being rounded up to the next.
        const SLACK: f64 = 1e-7;
        limits.check_min_amount(min_amount)?;
        let solid_level = rounding.solid_level()?;
        let least_level = (min_amount / 100.0 * f64::from(solid_level) - SLACK).ceil().max(1.0) as u32;
        Ok(Self { solid_level, least_level, limits, seen: HashSet::new() })
    }

    fn nearest_level(&self, exact: f64) -> u32 {
        if 2.0 * exact < f64::from(self.least_level) {
            0
        } else {
            (exact.round() as u32).max(self.least_level)
        }
    }

    /// The rounded recipe, in percent; `None` if it is past the limits or has been let through before.
    pub fn admit(&mut self, percent: &[f64]) -> Option<Vec<f64>> {
        /// Keeps a total that is just at the limit from counting as past it.
        const SLACK: f64 = 1e-12;
        let solid = f64::from(self.solid_level);
        let sum: f64 = percent.iter().sum();
        let is_blend = self.limits.sum_to_100 && sum > 0.0;
        let whole = if is_blend { sum } else { 100.0 };
        let exact: Vec<f64> = percent.iter().map(|amount| amount / whole * solid).collect();
        let mut levels: Vec<u32> = exact.iter().map(|&level| self.nearest_level(level)).collect();
        if is_blend {
            // The main ink takes up what rounding left over.
            let main = best_by(&exact, |&level| level);
            let others = levels.iter().sum::<u32>() - levels[main];
            levels[main] = self.solid_level.checked_sub(others)?;
        }
        let most_in_all = self.limits.total() * solid * (1.0 + SLACK);
        // Rounding up may cross the limit; the amounts that gained most give way.
        while levels.iter().map(|&level| f64::from(level)).sum::<f64>() > most_in_all {
            let is_lowest = |level: u32| level == 0 || level == self.least_level && level > 1;
            let gained = |ink: usize| {
                if is_lowest(levels[ink]) { f64::MIN } else { f64::from(levels[ink]) - exact[ink] }
            };
            let most = Some(best_by(0..levels.len(), gained)).filter(|&ink| !is_lowest(levels[ink]))?;
            // A raised amount may have added far more than one level, and up to a hundredth of that goes at
            // once.
            let excess = levels.iter().map(|&level| f64::from(level)).sum::<f64>() - most_in_all;
            levels[most] -= ((excess / 100.0) as u32).min(levels[most] - self.least_level).max(1);
        }
        if levels.iter().any(|level| (1..self.least_level).contains(level)) {
            return None;
        }
        let amounts: Vec<f64> = levels.iter().map(|&level| f64::from(level) * 100.0 / solid).collect();
        (self.limits.allow_percent(&amounts) && self.seen.insert(levels)).then_some(amounts)
    }
}
