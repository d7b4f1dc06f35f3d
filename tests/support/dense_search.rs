//! A gamut's volume by a random search that shares nothing with the crate's samplers.

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

type Point = [f64; 3];

/// The farthest colour found in a cell of directions, from the centre, and its amounts in percent.
#[derive(Clone)]
struct Find {
    offset: Point,
    amounts: Vec<f64>,
}

/// Cells of hue and elevation about a mid grey.
struct Globe {
    rows: usize,
    cells: Vec<Option<Find>>,
}

const CENTRE: Point = [48.0, 0.0, 0.0];
/// Lightness is stretched by this, which makes a gamut about round.
const STRETCH: f64 = 1.6;

fn radius(offset: Point) -> f64 {
    super::distance(offset, [0.0; 3])
}

impl Globe {
    fn offer(&mut self, find: Find) {
        use std::f64::consts::PI;
        let [lightness, a, b] = find.offset;
        let row = ((a.hypot(b).atan2(lightness) / PI * self.rows as f64) as usize).min(self.rows - 1);
        let column = ((b.atan2(a) + PI) / PI * self.rows as f64) as usize % (2 * self.rows);
        let cell = &mut self.cells[row * 2 * self.rows + column];
        if cell.as_ref().is_none_or(|held| radius(held.offset) < radius(find.offset)) {
            *cell = Some(find);
        }
    }

    /// Of the mesh through the cells' colours, closed by a fan at each pole.
    fn volume(&self) -> f64 {
        let columns = 2 * self.rows;
        let at = |row: usize, column: usize| {
            let filled =
                (0..columns).find_map(|on| self.cells[row * columns + (column + on) % columns].as_ref());
            filled.expect("every row has a colour").offset
        };
        let cone = |a: Point, b: Point, c: Point| super::triple_product(a, b, c) / 6.0;
        let last = self.rows - 1;
        let mut volume = 0.0;
        for column in 0..columns {
            volume += cone(at(0, 0), at(0, column), at(0, column + 1));
            volume += cone(at(last, 0), at(last, column + 1), at(last, column));
            for row in 0..last {
                volume += cone(at(row, column), at(row + 1, column), at(row + 1, column + 1));
                volume += cone(at(row, column), at(row + 1, column + 1), at(row, column + 1));
            }
        }
        volume / STRETCH
    }
}

/// Changes up to three amounts, by steps of any size, and scales the changed ones or all to the limit.
fn mutated(amounts: &[f64], ink_limit: f64, rng: &mut SplitMix64) -> Vec<f64> {
    let mut amounts = amounts.to_vec();
    let step = 150.0 * 0.004f64.powf(rng.random());
    for _ in 0..rng.random_range(1..=3) {
        // An ink that is in use is twice as likely to be taken.
        let [first, second] = [(); 2].map(|()| rng.random_range(0..amounts.len()));
        let ink = if amounts[first] > 0.0 { first } else { second };
        amounts[ink] = (amounts[ink] + step * rng.random_range(-1.0..1.0)).clamp(0.0, 100.0);
    }
    let excess = amounts.iter().sum::<f64>() - ink_limit;
    let giver = rng.random_range(0..amounts.len());
    if excess > 0.0 && amounts[giver] >= excess {
        amounts[giver] -= excess;
    } else if excess > 0.0 {
        amounts.iter_mut().for_each(|amount| *amount *= ink_limit / (ink_limit + excess));
    }
    amounts
}

/// `colours` gives (lightness, a, b) of recipes in percent. The grid is doubled from 12 rows up to `rows`,
/// and each grid gets `rounds` moves a cell.
pub fn dense_volume(
    colours: &dyn Fn(&[Vec<f64>]) -> Vec<Point>,
    inks: usize,
    ink_limit: f64,
    rows: usize,
    rounds: usize,
) -> f64 {
    let mut rng = SplitMix64::seed_from_u64(0);
    let mut globe = Globe { rows: 6, cells: Vec::new() };
    let mut parents = vec![vec![0.0; inks]; 500];
    while globe.rows < rows {
        let coarse = std::mem::replace(&mut globe.cells, vec![None; 8 * globe.rows * globe.rows]);
        globe.rows *= 2;
        coarse.into_iter().flatten().for_each(|find| globe.offer(find));
        for _ in 0..rounds {
            let recipes: Vec<Vec<f64>> =
                parents.iter().map(|parent| mutated(parent, ink_limit, &mut rng)).collect();
            for (colour, amounts) in colours(&recipes).into_iter().zip(recipes) {
                let offset =
                    [STRETCH * (colour[0] - CENTRE[0]), colour[1] - CENTRE[1], colour[2] - CENTRE[2]];
                globe.offer(Find { offset, amounts });
            }
            parents = globe.cells.iter().flatten().map(|find| find.amounts.clone()).collect();
        }
    }
    globe.volume()
}
