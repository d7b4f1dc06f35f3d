//! A small chart to fit a model from: paper, ramps, and halftone overprints far apart from each other.

use super::printable::{Printable, ink_alone};
use crate::error::{Result, ensure};
use crate::geometry::best_by;
use crate::model::Limits;
use crate::sorting::Sorting;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Percent; a chart with less room takes the first few.
const RAMP: [f64; 12] = [100.0, 50.0, 20.0, 80.0, 10.0, 40.0, 70.0, 30.0, 60.0, 90.0, 5.0, 95.0];
const SHORTEST_RAMP: usize = 3;
/// Percent.
const OVERPRINT_LEVELS: [f64; 7] = [15.0, 30.0, 40.0, 55.0, 70.0, 85.0, 100.0];
/// How many inks an overprint has, in rotation.
const OVERPRINT_SIZES: [usize; 5] = [2, 3, 2, 4, 3];
/// Each overprint is the loneliest of this many (Mitchell's best candidate).
const CANDIDATES: usize = 4;
/// Coarse rounding may leave too few different overprints, so the turns are limited.
const MOST_TURNS_PER_PATCH: usize = 4;

pub(super) fn calibration_chart(
    inks: usize,
    limits: Limits,
    count: usize,
    printable: &mut Printable,
) -> Result<Vec<Vec<f64>>> {
    ensure!(
        limits.total() >= 1.0,
        "a calibration chart needs each ink's solid, so the ink limit must be at least 100 %"
    );
    let mut chart = paper_and_ramps(inks, count, printable);
    let most_inks = inks.min(limits.count());
    if most_inks < 2 {
        return Ok(chart);
    }
    let pairs: Vec<[usize; 2]> =
        (1..inks).flat_map(|gap| (0..inks - gap).map(move |i| [i, i + gap])).collect();
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    // Every pair of inks takes its turn, and has another size in each round.
    for turn in 0..MOST_TURNS_PER_PATCH * count {
        if chart.len() >= count {
            break;
        }
        let round = turn / pairs.len();
        let pair = turn % pairs.len();
        let size = OVERPRINT_SIZES[(round + pair) % OVERPRINT_SIZES.len()].min(most_inks);
        let candidates: Vec<Vec<f64>> =
            (0..CANDIDATES).map(|_| random_overprint(inks, pairs[pair], size, limits, &mut rng)).collect();
        let loneliest = best_by(&candidates, |amounts| loneliness(amounts, &chart));
        chart.extend(printable.admit(&candidates[loneliest]));
    }
    Ok(chart)
}

/// The ramps take about half of the `count` patches.
fn paper_and_ramps(inks: usize, count: usize, printable: &mut Printable) -> Vec<Vec<f64>> {
    let mut ramp = RAMP[..(count / (2 * inks)).clamp(SHORTEST_RAMP, RAMP.len())].to_vec();
    ramp.sort_by_number(|&value| value);
    let mut chart = Vec::from_iter(printable.admit(&vec![0.0; inks]));
    for ink in 0..inks {
        for &percent in &ramp {
            chart.extend(printable.admit(&ink_alone(inks, ink, percent)));
        }
    }
    chart
}

/// `pair` and other inks up to `size`, in percent, within the ink limit.
fn random_overprint(
    inks: usize,
    pair: [usize; 2],
    size: usize,
    limits: Limits,
    rng: &mut Xoshiro256PlusPlus,
) -> Vec<f64> {
    let mut chosen = pair.to_vec();
    while chosen.len() < size {
        let ink = rng.random_range(0..inks);
        if !chosen.contains(&ink) {
            chosen.push(ink);
        }
    }
    let mut amounts = vec![0.0; inks];
    for ink in chosen {
        amounts[ink] = OVERPRINT_LEVELS[rng.random_range(0..OVERPRINT_LEVELS.len())] / 100.0;
    }
    limits.scale_to_fit(&mut amounts);
    amounts.iter().map(|amount| amount * 100.0).collect()
}

/// The squared distance in amounts to the nearest patch of the chart.
fn loneliness(amounts: &[f64], chart: &[Vec<f64>]) -> f64 {
    /// Only the latest patches count, so that a large chart stays quick.
    const MOST_COMPARED: usize = 600;
    let apart = |other: &Vec<f64>| amounts.iter().zip(other).map(|(a, b)| (a - b).powi(2)).sum::<f64>();
    chart.iter().rev().take(MOST_COMPARED).map(apart).fold(f64::MAX, f64::min)
}
