//! The table of what each group of a few inks adds to the reach of its own subgroups.
//!
//! A group's gamut is taken to be bounded by its faces: two inks vary while the others are solid, or three vary
//! along the ink limit.

use super::rays::{Corner, FIXED, RAYS};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::Frame;
use crate::gamut::segments::pairs::pairs;
use crate::model::kernel::{Batch, Kernel};
use crate::parallel;
use crate::solve::{Offer, Offers};
use fearless_simd::dispatch;

/// The points along a side of a face.
const SIDE: usize = 8;
/// Every set is granted this reach, in standard deviations of the library's gamut, whose own reach is about 2.2.
/// That can only raise a bound, and spares the faces that pass the centre.
const LEAST_REACH: f32 = 0.4;
/// A group that passes its subgroups by a smaller share of the radius is not listed.
const NOTABLE: f32 = 2e-4;

type Reach = [f32; RAYS];

fn groups_of(inks: usize, size: usize) -> usize {
    (0..size).fold(1, |count, taken| count * inks.saturating_sub(taken) / (taken + 1))
}

/// About how many faces a table of so many `inks` samples, which is in proportion to its time.
pub(crate) fn faces_of(inks: usize, group_size: usize) -> f64 {
    (2..=group_size).map(|size| groups_of(inks, size) as f64 * groups_of(size, 2) as f64).sum()
}

/// The place of an ascending group among those of its size, in colexicographic order.
fn place_of(group: impl Iterator<Item = usize>) -> usize {
    group.enumerate().map(|(before, ink)| groups_of(ink, before + 1)).sum()
}

fn group_at(mut place: usize, size: usize) -> Vec<usize> {
    let mut group = vec![0; size];
    for slot in (0..size).rev() {
        group[slot] = (slot..).take_while(|&ink| groups_of(ink, slot + 1) <= place).last().unwrap_or(slot);
        place -= groups_of(group[slot], slot + 1);
    }
    group
}

struct Tabulator<'a> {
    kernel: &'a Kernel,
    frame: Frame,
    /// The volume of a ray's cone out to a reach of 1.
    unit: f32,
}

/// What a run of groups came to.
#[derive(Default)]
struct Found {
    reaches: Vec<Reach>,
    offers: Vec<(u16, Offer)>,
}

/// For each ray, the volume that each group of up to `group_size` inks offers along it.
pub(crate) fn reach_table(
    kernel: &Kernel,
    frame: Frame,
    group_size: usize,
    control: &Control,
) -> Result<Offers> {
    const GROUPS_A_TASK: usize = 64;
    const TASKS_AT_ONCE: usize = 64;
    let stretch: f64 = (0..3).map(|axis| frame.axes[axis][axis]).product();
    let unit = (4.0 * std::f64::consts::PI / (3 * RAYS) as f64 / stretch.abs()) as f32;
    let (tabulator, inks) = (Tabulator { kernel, frame, unit }, kernel.ink_count());
    let mut by_ray = vec![vec![Offer::new(unit * LEAST_REACH.powi(3), &[])]; RAYS];
    let mut smaller = vec![[LEAST_REACH; RAYS]; inks];
    for size in 2..=group_size {
        let (count, mut reaches) = (groups_of(inks, size), Vec::new());
        for starts in Vec::from_iter((0..count).step_by(GROUPS_A_TASK)).chunks(TASKS_AT_ONCE) {
            control.check()?;
            let done = faces_of(inks, size - 1) + (starts[0] * groups_of(size, 2)) as f64;
            control.report("Tabulating each group of inks", done / faces_of(inks, group_size), "");
            let run = |&first: &usize| {
                tabulator.run(first..count.min(first + GROUPS_A_TASK), size, &smaller, size < group_size)
            };
            for found in parallel::map(starts, run) {
                reaches.extend(found.reaches);
                found.offers.into_iter().for_each(|(ray, offer)| by_ray[usize::from(ray)].push(offer));
            }
        }
        smaller = reaches;
    }
    Ok(Offers::new(by_ray, inks))
}

impl Tabulator<'_> {
    fn run(
        &self,
        places: std::ops::Range<usize>,
        size: usize,
        smaller: &[Reach],
        keeps_reaches: bool,
    ) -> Found {
        let (mut found, mut batch) = (Found::default(), Batch::default());
        for group in places.map(|place| group_at(place, size)) {
            let mut held = [0.0; RAYS];
            for gone in &group {
                let of_subgroup = &smaller[place_of(group.iter().copied().filter(|ink| ink != gone))];
                held.iter_mut()
                    .zip(of_subgroup)
                    .for_each(|(held, &own)| *held = if own > *held { own } else { *held });
            }
            let mut reach = held;
            self.sample_faces(&self.kernel.select(&group), &mut batch, &mut reach);
            for (ray, (held, reach)) in held.iter_mut().zip(reach).enumerate() {
                if reach > *held * (1.0 + NOTABLE) {
                    *held = reach;
                    found.offers.push((ray as u16, Offer::new(self.unit * reach.powi(3), &group)));
                }
            }
            found.reaches.extend(keeps_reaches.then_some(held));
        }
        found
    }

    /// Those that use every ink of `group`.
    fn sample_faces(&self, group: &Kernel, batch: &mut Batch, reach: &mut Reach) {
        let (size, limit) = (group.ink_count(), group.limits.total() as f32);
        let mut sample = |[first, second]: [usize; 2], fill: &dyn Fn([f32; 2], &mut [f32])| {
            let step = |ink: usize, step: usize| (step as f32 / (SIDE - 1) as f32).powi(group.exponent(ink));
            let steps = [first, second].map(|ink| Vec::from_iter((0..SIDE).map(|place| step(ink, place))));
            let points = group.points_of(batch, SIDE * SIDE, &|place, recipe| {
                recipe.fill(1.0);
                fill([steps[0][place / SIDE], steps[1][place % SIDE]], recipe);
            });
            let corner =
                |point: [f32; 3]| Corner::at(self.frame.offset(point.map(f64::from)).map(|part| part as f32));
            let grid = Vec::from_iter(points.into_iter().map(corner));
            dispatch!(group.level(), simd => FIXED.meet(simd, &grid, SIDE, LEAST_REACH, reach));
        };
        let room = limit - (size - 2) as f32;
        for (first, second) in pairs(size).filter(|_| room > 0.0) {
            sample([first, second], &|[along, across], recipe| {
                recipe[first] = along * room.min(1.0);
                recipe[second] = across * (room - recipe[first]).min(1.0);
            });
        }
        let room = room + 1.0;
        let triples = pairs(size)
            .flat_map(|(first, second)| (second + 1..size).map(move |third| (first, second, third)));
        for (first, second, third) in triples.filter(|_| room > 0.0 && room < 3.0) {
            // The share of what an ink may have, if `later` inks are to take up the rest of `room`.
            let amount = |share: f32, room: f32, later: f32| {
                let least = (room - later).max(0.0);
                least + share * (room.min(1.0) - least)
            };
            sample([first, second], &|[along, across], recipe| {
                recipe[first] = amount(along, room, 2.0);
                recipe[second] = amount(across, room - recipe[first], 1.0);
                recipe[third] = (room - recipe[first] - recipe[second]).clamp(0.0, 1.0);
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_are_numbered_without_gaps() {
        assert_eq!(
            [0, 1, 2, 3, 4].map(|place| group_at(place, 3)),
            [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3], [0, 1, 4]]
        );
        assert!((0..groups_of(9, 4)).all(|place| place_of(group_at(place, 4).into_iter()) == place));
    }
}
