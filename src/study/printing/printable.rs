//! Recipes as a printer can set them.

use crate::error::{Error, Result};
use crate::geometry::best_by;
use crate::model::Limits;
use crate::option_name::{BITS, DECIMALS};
use std::collections::HashSet;

/// The steps in which amounts can be printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    /// The level of a solid.
    fn top(self) -> Result<u32> {
        match self {
            Self::Decimals(decimals @ 0..=6) => Ok(100 * 10u32.pow(decimals)),
            Self::Bits(bits @ 1..=16) => Ok((1 << bits) - 1),
            _ => Err(Error::input(format!("{DECIMALS} must be from 0 to 6, and {BITS} from 1 to 16"))),
        }
    }
}

/// Rounds recipes to printable levels, and lets each through once.
pub(super) struct Printable {
    top: u32,
    limits: Limits,
    seen: HashSet<Vec<u32>>,
}

impl Printable {
    pub fn new(rounding: Rounding, limits: Limits) -> Result<Self> {
        Ok(Self { top: rounding.top()?, limits, seen: HashSet::new() })
    }

    pub fn admit(&mut self, percent: &[f64]) -> Option<Vec<f64>> {
        let top = f64::from(self.top);
        let exact: Vec<f64> = percent.iter().map(|amount| amount / 100.0 * top).collect();
        let mut levels: Vec<u32> = exact.iter().map(|level| level.round() as u32).collect();
        // Rounding up may cross the limit; the amounts that gained most give way.
        while levels.iter().map(|&level| f64::from(level)).sum::<f64>()
            > self.limits.total() * top * (1.0 + 1e-12)
        {
            let gained =
                |ink: usize| if levels[ink] == 0 { f64::MIN } else { f64::from(levels[ink]) - exact[ink] };
            let most = best_by(0..levels.len(), gained);
            levels[most] -= 1;
        }
        let amounts: Vec<f64> = levels.iter().map(|&level| f64::from(level) * 100.0 / top).collect();
        (self.limits.allow_percent(&amounts) && self.seen.insert(levels)).then_some(amounts)
    }
}
