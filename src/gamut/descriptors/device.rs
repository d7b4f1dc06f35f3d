//! The boundary of a device whose colours come from a table, such as a profile's, and not from a model of
//! ours.

use crate::control::Control;
use crate::error::Result;
use crate::gamut::{Frame, Maxima};
use crate::geometry::{Mesh, Point};
use crate::parallel;
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// Segments each way, and the rounds of moves on them.
const GRIDS: [(usize, usize); 3] = [(18, 60), (36, 24), (72, 10)];
const MOVES_A_ROUND: usize = 4;

pub(crate) struct TabledDevice<'a> {
    pub channels: usize,
    /// The most that the values may add up to.
    pub limit: f64,
    /// Of values from 0 to 1.
    pub colour: &'a (dyn Fn(&[f64]) -> Point + Sync),
}

impl TabledDevice<'_> {
    /// `None` if the colours enclose no volume.
    pub fn boundary(&self, control: &Control) -> Result<Option<Mesh>> {
        if self.channels == 3 && self.limit >= 3.0 {
            return Ok(Some(self.cube_surface()).filter(|mesh| mesh.volume() > 1.0));
        }
        let first = self.first_recipes();
        let colours: Vec<Point> = parallel::map_light(&first, |values| (self.colour)(values));
        let Some(frame) = Frame::amid(colours.clone()) else { return Ok(None) };
        let mut maxima = Maxima::new(frame, 1, self.channels);
        let mut rng = SplitMix64::seed_from_u64(0);
        for (segments, rounds) in GRIDS {
            maxima = maxima.regridded(frame, segments);
            offer(&mut maxima, &first, &colours);
            for _ in 0..rounds {
                control.check()?;
                let parents = maxima.filled().flat_map(|segment| [segment; MOVES_A_ROUND]);
                let recipes: Vec<Vec<f64>> =
                    parents.map(|segment| self.moved(&maxima, segment, &mut rng)).collect();
                offer(&mut maxima, &recipes, &parallel::map_light(&recipes, |values| (self.colour)(values)));
            }
        }
        Ok(maxima.mesh())
    }

    /// With three channels, the boundary is the image of the cube's surface.
    fn cube_surface(&self) -> Mesh {
        const TILES_A_SIDE: u32 = 64;
        /// A table may be linear in light, which needs closer steps in the dark.
        const CROWDING: f64 = 1.5;
        Mesh::from_cube(TILES_A_SIDE, |steps| (self.colour)(&steps.map(|step| step.powf(CROWDING))))
    }

    /// The faces that have the paper as a corner, as in PSS, and the corners that the limit allows.
    fn first_recipes(&self) -> Vec<Vec<f64>> {
        const STEPS: usize = 32;
        let mut recipes = Vec::new();
        for (first, second) in crate::gamut::segments::pairs::pairs(self.channels) {
            for index in 0..STEPS * STEPS {
                let mut values = vec![0.0; self.channels];
                [values[first], values[second]] =
                    [index / STEPS, index % STEPS].map(|step| step as f64 / (STEPS - 1) as f64);
                recipes.push(values);
            }
        }
        let corner = |bits: u32| (0..self.channels).map(|channel| f64::from(bits >> channel & 1)).collect();
        recipes.extend(
            (0..1u32 << self.channels)
                .filter(|bits| f64::from(bits.count_ones()) < self.limit + 1.0)
                .map(corner),
        );
        recipes.iter_mut().for_each(|values| self.scale_to_fit(values));
        recipes
    }

    /// Along the line to a neighbour's recipe, or with a channel or two changed by a step of any size.
    fn moved(&self, maxima: &Maxima, segment: usize, rng: &mut SplitMix64) -> Vec<f64> {
        const FINEST_STEP: f64 = 0.005;
        let mut values: Vec<f64> = maxima.amounts(segment).iter().copied().map(f64::from).collect();
        let count = maxima.squared_radii.len();
        let beside = (segment
            + [1, count - 1, maxima.segments, count - maxima.segments][rng.random_range(0..4)])
            % count;
        if rng.random() && maxima.is_filled(beside) {
            let share = rng.random_range(-1.0..1.0);
            values
                .iter_mut()
                .zip(maxima.amounts(beside))
                .for_each(|(own, &other)| *own += share * (f64::from(other) - *own));
        } else {
            let step = FINEST_STEP.powf(rng.random()) * if rng.random() { 1.0 } else { -1.0 };
            let [raised, lowered] = [(); 2].map(|()| rng.random_range(0..self.channels));
            values[raised] += step;
            // Against the limit, one ink can only come in as another goes out.
            values[lowered] -= if rng.random() { step } else { 0.0 };
        }
        self.scale_to_fit(&mut values);
        values
    }

    fn scale_to_fit(&self, values: &mut [f64]) {
        values.iter_mut().for_each(|value| *value = value.clamp(0.0, 1.0));
        let excess = (values.iter().sum::<f64>() / self.limit).max(1.0);
        values.iter_mut().for_each(|value| *value /= excess);
    }
}

fn offer(maxima: &mut Maxima, recipes: &[Vec<f64>], colours: &[Point]) {
    for (values, &point) in recipes.iter().zip(colours) {
        maxima.offer(maxima.record_of(point), &Vec::from_iter(values.iter().map(|&value| value as f32)));
    }
}
