//! A small chart to fit a model from: paper, ramps, and halftone overprints far apart from each other.

use super::printable::Printable;
use crate::error::{Result, ensure};
use crate::geometry::best_by;
use crate::model::Limits;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Percent; a chart with less room takes the first few.
const RAMP: [f64; 12] = [100.0, 50.0, 20.0, 80.0, 10.0, 40.0, 70.0, 30.0, 60.0, 90.0, 5.0, 95.0];
const OVERPRINT_LEVELS: [f64; 7] = [15.0, 30.0, 40.0, 55.0, 70.0, 85.0, 100.0];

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
    let mut ramp = RAMP[..(count / (2 * inks)).clamp(3, RAMP.len())].to_vec();
    ramp.sort_by(f64::total_cmp);
    let alone = |ink: usize, level: f64| {
        (0..inks).map(|other| if other == ink { level } else { 0.0 }).collect::<Vec<_>>()
    };
    let ramps = (0..inks).flat_map(|ink| ramp.iter().map(move |&level| alone(ink, level)));
    let mut chart: Vec<Vec<f64>> =
        [alone(0, 0.0)].into_iter().chain(ramps).filter_map(|amounts| printable.admit(&amounts)).collect();
    let most = inks.min(limits.count());
    let pairs: Vec<(usize, usize)> =
        (1..inks).flat_map(|gap| (0..inks - gap).map(move |i| (i, i + gap))).collect();
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    // Every pair of inks takes its turn, and gets the best of a few tries (Mitchell's best candidate).
    for (turn, &(first, second)) in
        pairs.iter().cycle().enumerate().take(if most > 1 { 4 * count } else { 0 })
    {
        if chart.len() >= count {
            break;
        }
        let size = [2, 3, 2, 4, 3][(turn / pairs.len() + turn % pairs.len()) % 5].min(most);
        let mut overprint = || {
            let mut chosen = vec![first, second];
            while chosen.len() < size {
                chosen.extend(Some(rng.random_range(0..inks)).filter(|ink| !chosen.contains(ink)));
            }
            let mut amounts = vec![0.0; inks];
            chosen.iter().for_each(|&ink| {
                amounts[ink] = OVERPRINT_LEVELS[rng.random_range(0..OVERPRINT_LEVELS.len())] / 100.0
            });
            limits.scale_to_fit(&mut amounts);
            amounts.iter().map(|amount| amount * 100.0).collect::<Vec<f64>>()
        };
        let tries: Vec<Vec<f64>> = (0..4).map(|_| overprint()).collect();
        let apart = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>();
        let loneliness = |amounts: &Vec<f64>| {
            chart.iter().rev().take(600).map(|other| apart(amounts, other)).fold(f64::MAX, f64::min)
        };
        chart.extend(printable.admit(&tries[best_by(&tries, loneliness)]));
    }
    Ok(chart)
}
