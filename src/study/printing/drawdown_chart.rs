//! The mixtures that tell each ink's K from its S: thin layers over black and white, and tints with white.

use super::printable::{Printable, ink_alone};
use crate::geometry::best_by;
use crate::measurement::Background;
use crate::model::mixing::drawdown::IDEAL_BLACK;
use crate::model::{InkSet, Limits, Mixer};
use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// In percent. A layer this thin shows its ground even if the solid hides.
const THIN: f64 = 20.0;
/// The percent of an ink in its mixtures with the white. Strong inks need the last.
const IN_WHITE: [f64; 3] = [10.0, 50.0, 1.0];
/// Coarse rounding may leave too few different mixtures, so the tries are limited.
const MOST_TRIES_A_PATCH: usize = 4;

/// A recipe in percent, and what it is drawn down on.
pub(super) struct Drawdown {
    pub amounts: Vec<f64>,
    pub background: Background,
}

/// The ink that is lightest in its darkest band, if that is light enough for a white.
fn white_of(set: &InkSet) -> Option<usize> {
    const DARKEST_WHITE: f64 = 0.5;
    let lightness: Vec<f64> = set.inks.iter().map(|ink| ink.solid.darkest()).collect();
    Some(best_by(&lightness, |&value| value)).filter(|&white| lightness[white] > DARKEST_WHITE)
}

/// The most telling first, so that a short chart loses least.
fn planned_recipes(set: &InkSet) -> Vec<Vec<f64>> {
    let inks = set.inks.len();
    let mut recipes = vec![vec![0.0; inks]];
    recipes.extend((0..inks).map(|ink| ink_alone(inks, ink, 100.0)));
    let mut rounds: Vec<Vec<Vec<f64>>> = Vec::new();
    if let Some(white) = white_of(set) {
        let with_white = |ink: usize, percent: f64| {
            let mut amounts = ink_alone(inks, ink, percent);
            amounts[white] += 100.0 - percent;
            amounts
        };
        rounds.extend(IN_WHITE.map(|percent| (0..inks).map(|ink| with_white(ink, percent)).collect()));
    }
    rounds.insert(rounds.len().min(1), (0..inks).map(|ink| ink_alone(inks, ink, THIN)).collect());
    recipes.extend(rounds.concat());
    recipes
}

/// Two or three inks whose parts sum to 100 %.
fn random_mixture(inks: usize, limits: Limits, rng: &mut impl Rng) -> Vec<f64> {
    let size = rng.random_range(2..=3usize).min(inks).min(limits.count());
    let mut parts = vec![0.0; inks];
    for ink in sample(rng, inks, size) {
        parts[ink] = f64::from(rng.random_range(1..=4u8).pow(2));
    }
    let total: f64 = parts.iter().sum();
    parts.iter().map(|part| 100.0 * part / total).collect()
}

/// Each recipe is one drawdown across a contrast card, which gives two patches.
pub(super) fn drawdown_chart(set: &InkSet, count: usize, printable: &mut Printable) -> Vec<Drawdown> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let others =
        (0..MOST_TRIES_A_PATCH * count).map(|_| random_mixture(set.inks.len(), set.limits, &mut rng));
    let recipes =
        planned_recipes(set).into_iter().chain(others).filter_map(|recipe| printable.admit(&recipe));
    let on_both = |amounts: Vec<f64>| {
        [Background::White, Background::Black]
            .map(|background| Drawdown { amounts: amounts.clone(), background })
    };
    recipes.flat_map(on_both).take(count).collect()
}

/// The set on the white and on the black that such a chart is made on.
pub(super) fn on_contrast_card(set: &InkSet) -> [Mixer; 2] {
    let black = set.black_ground().map_or(IDEAL_BLACK, |ground| ground.spectrum);
    [*set.paper_of(&set.inks[0]), black].map(|ground| set.moved_onto(ground).mixer())
}
