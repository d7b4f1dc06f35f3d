//! The strengths at which a set's own inks would span most.

use super::designer::Designer;
use crate::error::{Result, ensure};
use crate::model::InkSet;
use crate::parallel;
use crate::solve::nelder_mead;
use crate::study::statistics::percent_over;
use serde::Serialize;

const LEAST_FACTOR: f64 = 0.1;
const MOST_FACTOR: f64 = 10.0;
/// Nelder-Mead starts with every ink at its strongest, and looks far from there.
const SIMPLEX_SIZE: f64 = 0.5;
const BASE_ITERATIONS: u64 = 60;
const ITERATIONS_PER_INK: u64 = 10;
/// A stronger ink can always be thinned, so anything short of the strongest must prove itself, by this
/// ratio of volumes.
const PROVEN: f64 = 1.001;

/// The best strength of one ink.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Strength {
    /// The ink.
    pub ink: String,
    /// A multiple of its present strength.
    pub factor: f64,
    /// The gain in volume if only this ink were changed.
    pub gain_alone_percent: f64,
}

/// `set` with each ink's strength multiplied by its factor.
pub(super) fn with_factors(set: &InkSet, factors: &[f64]) -> InkSet {
    let mut inks = set.inks.clone();
    for (ink, &factor) in inks.iter_mut().zip(factors) {
        ink.scale_strength(factor);
    }
    set.with_inks(inks)
}

/// For each ink, the best multiple of its strength from `least` to `most`.
pub(super) fn best_factors(designer: &Designer, least: f64, most: f64) -> Result<Vec<f64>> {
    ensure!(
        LEAST_FACTOR <= least && least <= most && most <= MOST_FACTOR,
        "the strengths must run upward, between {LEAST_FACTOR} and {MOST_FACTOR}, not from {least} to {most}"
    );
    let Designer { set, control, .. } = *designer;
    let inks = set.inks.len();
    // The solver's 0 to 1 runs from `least` to `most` in equal ratios.
    let factors_at =
        |shares: &[f64]| shares.iter().map(|&share| least * (most / least).powf(share)).collect::<Vec<_>>();
    let cost = |shares: &[f64]| designer.draft_cost(&with_factors(set, &factors_at(shares)));
    control.report("Trying strengths", 0.0, "");
    let iterations = BASE_ITERATIONS + ITERATIONS_PER_INK * inks as u64;
    let shares = nelder_mead(&cost, &vec![1.0; inks], SIMPLEX_SIZE, iterations, control)?;

    let to_hundredths = |factor: f64| ((factor * 100.0).round() / 100.0).clamp(least, most);
    let found: Vec<f64> = factors_at(&shares).into_iter().map(to_hundredths).collect();
    let strongest = vec![most; inks];
    let volume = |factors: &[f64]| designer.volume(&with_factors(set, factors));
    Ok(if volume(&found)? > PROVEN * volume(&strongest)? { found } else { strongest })
}

/// Each ink's factor, with what it gains if the other inks stay as they are.
pub(super) fn gains_alone(designer: &Designer, factors: &[f64]) -> Vec<Strength> {
    let cost_before = designer.draft_cost(designer.set);
    let strength = |ink: usize| {
        let mut alone = vec![1.0; factors.len()];
        alone[ink] = factors[ink];
        let cost = designer.draft_cost(&with_factors(designer.set, &alone));
        Strength {
            ink: designer.set.inks[ink].name.clone(),
            factor: factors[ink],
            gain_alone_percent: percent_over(-cost, -cost_before),
        }
    };
    parallel::map_indices(factors.len(), strength)
}
