//! Which recipes a measured chart says something about.

use crate::model::Model;
use crate::sorting::Sorting;
use serde::Serialize;

/// An ink counts in a recipe from this many percent.
pub(crate) const PRESENT: f64 = 10.0;
/// Two inks show how they overprint once both have this many percent.
pub(crate) const OVERPRINTED: f64 = 30.0;
/// The reach of a chart's patches. Beyond it a fitted model is a guess, whatever its cross-validated error.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Support {
    /// The most inks of 10 % or more that at least three patches have.
    pub max_inks: usize,
    /// The total ink that at least three patches reach, in percent.
    pub total_ink: f64,
    /// The inks that fewer than five overprints have at 30 % or more, or that no patch has at 70 %.
    pub rare_inks: Vec<String>,
    /// The pairs of other inks that no patch has at 30 % or more of both.
    pub unmeasured_pairs: Vec<[String; 2]>,
}

pub(crate) fn inks_from(least_percent: f64, percent: &[f64]) -> usize {
    percent.iter().filter(|&&amount| amount >= least_percent).count()
}

impl Support {
    /// `recipes` are a chart's different patches, in percent.
    pub(crate) fn of(inks: &[String], recipes: &[&[f64]], model: Model) -> Self {
        /// One patch could be a misreading, and tells little.
        const WITNESSES: usize = 3;
        const FEWEST_OVERPRINTS: usize = 5;
        const NEARLY_SOLID: f64 = 70.0;
        let reached = |measure: &dyn Fn(&[f64]) -> f64| {
            let mut values: Vec<f64> = recipes.iter().map(|recipe| measure(recipe)).collect();
            values.sort_by_number(|&value| -value);
            values.into_iter().take(WITNESSES).fold(f64::INFINITY, f64::min)
        };
        let is_rare = |ink: usize| {
            let overprints =
                recipes.iter().filter(|recipe| recipe[ink] >= OVERPRINTED && inks_from(PRESENT, recipe) > 1);
            overprints.count() < FEWEST_OVERPRINTS || recipes.iter().all(|recipe| recipe[ink] < NEARLY_SOLID)
        };
        // K and S hold in any mixture once they are known, and a fit says for itself where they are not.
        let judged = if model.definition().scatters { 0 } else { inks.len() };
        let (rare, common): (Vec<usize>, Vec<usize>) = (0..judged).partition(|&ink| is_rare(ink));
        let mut unmeasured_pairs = Vec::new();
        for (place, &first) in common.iter().enumerate() {
            for &second in &common[place + 1..] {
                if recipes.iter().all(|recipe| recipe[first].min(recipe[second]) < OVERPRINTED) {
                    unmeasured_pairs.push([inks[first].clone(), inks[second].clone()]);
                }
            }
        }
        Self {
            max_inks: (reached(&|recipe| inks_from(PRESENT, recipe) as f64) as usize).max(1),
            total_ink: reached(&|recipe| recipe.iter().sum()),
            rare_inks: rare.into_iter().map(|ink| inks[ink].clone()).collect(),
            unmeasured_pairs,
        }
    }
}
