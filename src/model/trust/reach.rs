//! Which recipes of a set lie outside the chart that it was fitted to.

use crate::model::set::support::{OVERPRINTED, PRESENT, inks_from};
use crate::model::{InkSet, Support};

/// A recipe with this much more ink than any that was measured is far outside the chart, in percent.
const FAR_MORE_INK: f64 = 50.0;

/// What a chart leaves open about a recipe.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Gap {
    MoreInks,
    MoreInk,
    /// By their places in the set.
    RareInk(usize),
    Pair(usize, usize),
}

/// A chart's [`Support`], for the inks of one set.
pub(crate) struct Reach<'a> {
    pub support: &'a Support,
    /// Its rare inks and unmeasured pairs, as far as the set has them.
    of_inks: Vec<Gap>,
}

impl<'a> Reach<'a> {
    /// `None` unless the set's process knows the chart that it was fitted to.
    pub fn of(set: &'a InkSet) -> Option<Self> {
        let validation = set.process.validation.as_ref()?;
        let support = validation.support.as_ref()?;
        let place = |name: &String| {
            set.inks.iter().position(|ink| ink.name == *name).filter(|_| validation.inks.contains(name))
        };
        let rare = support.rare_inks.iter().filter_map(place).map(Gap::RareInk);
        let pairs = support
            .unmeasured_pairs
            .iter()
            .filter_map(|[first, second]| Some(Gap::Pair(place(first)?, place(second)?)));
        Some(Reach { support, of_inks: rare.chain(pairs).collect() })
    }

    /// All that the chart leaves open about a recipe in percent.
    pub fn gaps(&self, percent: &[f64]) -> Vec<Gap> {
        let applies = |gap: &Gap| match *gap {
            Gap::MoreInks => inks_from(PRESENT, percent) > self.support.max_inks,
            Gap::MoreInk => percent.iter().sum::<f64>() > self.support.total_ink + FAR_MORE_INK,
            Gap::RareInk(ink) => percent[ink] >= OVERPRINTED,
            Gap::Pair(first, second) => percent[first].min(percent[second]) >= OVERPRINTED,
        };
        [Gap::MoreInks, Gap::MoreInk]
            .into_iter()
            .chain(self.of_inks.iter().copied())
            .filter(applies)
            .collect()
    }
}
