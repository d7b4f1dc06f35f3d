//! Exhaustive sampling of only those recipes that the limits allow.
//!
//! The last few inks that a recipe uses are its group, and are swept together over their steps above 0. The inks
//! before them are walked depth first. Recipes are numbered in that order, from a table of counts, so that a
//! run can start anywhere. Checkpoints depend on this numbering.

use crate::gamut::segments::sampler::Sampler;
use crate::gamut::{BoundaryFinder, Maxima, Spacing};
use crate::model::MAX_SET_INKS;
use crate::model::kernel::{Kernel, MAX_MOVED, Sweep};
use std::cell::OnceCell;
use std::ops::Range;

/// The ink limit is counted in this many units. Amounts are rounded down, so that no recipe is missed; the few
/// that are then numbered but over the limit are not computed.
const UNITS: usize = 1024;

/// How many recipes there are, by the inks that they may use and the room that they have.
pub(crate) struct Counts {
    /// The units that each step above 0 takes, of the ink for which that is least.
    costs: Vec<usize>,
    /// 0 without an ink limit.
    room: usize,
    inks: usize,
    most_inks: usize,
    group_size: usize,
    /// By how many inks come before the group, how many of those may be used, and the room.
    recipes: Vec<Vec<Vec<f64>>>,
}

fn choices(from: usize, taken: usize) -> f64 {
    (0..taken).map(|i| from.saturating_sub(i) as f64 / (i + 1) as f64).product::<f64>().round()
}

impl Counts {
    pub fn new(kernel: &Kernel, steps: usize, spacing: Spacing) -> Self {
        /// A sweep of this many recipes fills its lanes well.
        const ENOUGH: f64 = 60.0;
        /// Each group bakes a table.
        const MOST_GROUPS: f64 = 40_000.0;
        let (inks, limit) = (kernel.ink_count(), kernel.limits.total());
        let most_inks = kernel.limits.count().min(inks);
        let room = if limit < inks as f64 { UNITS } else { 0 };
        let levels = Vec::from_iter((0..inks).map(|ink| spacing.levels(kernel, ink, steps)));
        let least = |step: usize| levels.iter().map(|own| f64::from(own[step])).fold(1.0, f64::min);
        let costs = Vec::from_iter(
            (1..steps).map(|step| (least(step) / limit * room as f64 * (1.0 - 1e-5)) as usize),
        );
        let is_of_use = |&size: &usize| {
            (costs.len() as f64).powi(size as i32 - 1) < ENOUGH && choices(inks, size) <= MOST_GROUPS
        };
        let group_size = (1..most_inks.min(MAX_MOVED + 1)).take_while(is_of_use).last().unwrap_or(1);

        let alike = Vec::from_iter(costs.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as f64)));
        let with_an_ink = |counts: &[f64]| {
            let at = |left: usize| {
                alike
                    .iter()
                    .filter(|run| run.0 <= left)
                    .map(|(cost, times)| times * counts[left - cost])
                    .sum()
            };
            Vec::<f64>::from_iter((0..=room).map(at))
        };
        let of_group = (0..group_size).fold(vec![1.0; room + 1], |counts, _| with_an_ink(&counts));
        let mut recipes = vec![vec![of_group; most_inks - group_size + 1]];
        for before in 0..inks - group_size {
            let mut next = recipes[before].clone();
            for free in 1..next.len() {
                // More free places than inks change nothing.
                if free > before + 1 {
                    next[free] = next[free - 1].clone();
                } else {
                    let more = with_an_ink(&recipes[before][free - 1]);
                    next[free].iter_mut().zip(more).for_each(|(count, more)| *count += more);
                }
            }
            recipes.push(next);
        }
        Self { costs, room, inks, most_inks, group_size, recipes }
    }

    /// Those of one group, whose first ink is `first`. A small group has no inks before it.
    fn of_group(&self, size: usize, first: usize) -> f64 {
        if size < self.group_size {
            (self.costs.len() as f64).powi(size as i32)
        } else {
            self.recipes[first][self.most_inks - size][self.room]
        }
    }

    /// It is exact without an ink limit, and a few percent high with one.
    pub fn total(&self) -> f64 {
        let size = self.group_size;
        let small = (0..size).map(|size| choices(self.inks, size) * self.of_group(size, 0));
        let full = (0..=self.inks - size)
            .map(|first| choices(self.inks - first - 1, size - 1) * self.of_group(size, first));
        small.chain(full).sum()
    }
}

/// Inks that are swept together, and the numbers of their recipes.
struct Group {
    inks: Vec<usize>,
    numbers: Range<f64>,
}

pub(crate) struct WithinLimits<'a> {
    finder: &'a BoundaryFinder,
    counts: Counts,
    /// Of each ink, without 0.
    levels: Vec<Vec<f32>>,
    groups: Vec<Group>,
}

impl<'a> WithinLimits<'a> {
    pub fn new(finder: &'a BoundaryFinder, steps: usize, spacing: Spacing) -> Self {
        let counts = Counts::new(&finder.kernel, steps, spacing);
        let levels =
            (0..counts.inks).map(|ink| spacing.levels(&finder.kernel, ink, steps).split_off(1)).collect();
        let (mut groups, mut of_size, mut end) = (Vec::new(), vec![Vec::new()], 0.0);
        for size in 0..=counts.group_size {
            if size > 0 {
                let longer = |inks: &Vec<usize>| {
                    Vec::from_iter(
                        (inks.last().map_or(0, |last| last + 1)..counts.inks)
                            .map(|ink| [&inks[..], &[ink]].concat()),
                    )
                };
                of_size = of_size.iter().flat_map(longer).collect();
            }
            for inks in &of_size {
                let start = end;
                end += counts.of_group(size, inks.first().copied().unwrap_or(0));
                groups.push(Group { inks: inks.clone(), numbers: start..end });
            }
        }
        Self { finder, counts, levels, groups }
    }

    pub fn items(&self) -> f64 {
        self.counts.total()
    }

    /// A sweep belongs whole to the items among which its first recipe is.
    pub fn sample(&self, maxima: &mut Maxima, items: Range<usize>) {
        const PIECES_A_THREAD: usize = 4;
        let pieces = PIECES_A_THREAD * rayon::current_num_threads();
        let edge = |piece: usize| (items.start + items.len() * piece / pieces) as f64;
        self.finder.sample(maxima, 0..pieces, |sampler, _, piece| {
            let wanted = edge(piece)..edge(piece + 1);
            let first = self.groups.partition_point(|group| group.numbers.end <= wanted.start);
            for group in self.groups[first..].iter().take_while(|group| group.numbers.start < wanted.end) {
                let is_full = group.inks.len() == self.counts.group_size;
                let (before, free) =
                    if is_full { (group.inks[0], self.counts.most_inks - group.inks.len()) } else { (0, 0) };
                let mut walk = Walk {
                    all: self,
                    group,
                    wanted: wanted.clone(),
                    sweep: OnceCell::new(),
                    parent: [0.0; MAX_SET_INKS],
                    sampler,
                };
                walk.from(group.numbers.start, before, free, self.counts.room);
            }
        });
    }
}

/// Through the recipes of one group.
struct Walk<'a, 'kernel> {
    all: &'a WithinLimits<'a>,
    group: &'a Group,
    wanted: Range<f64>,
    sweep: OnceCell<Sweep>,
    parent: [f32; MAX_SET_INKS],
    sampler: &'a mut Sampler<'kernel>,
}

impl Walk<'_, '_> {
    /// The parent as it is, whose recipes start at `number`; and then with up to `free` more of the inks `before`.
    fn from(&mut self, mut number: f64, before: usize, free: usize, room: usize) {
        let WithinLimits { finder, counts, levels, .. } = self.all;
        if self.wanted.contains(&number) {
            let inks = &self.group.inks;
            let bake = || {
                Sweep::new(&finder.kernel, inks, &Vec::from_iter(inks.iter().map(|&ink| levels[ink].clone())))
            };
            self.sampler.sweep(&self.parent[..counts.inks], self.sweep.get_or_init(bake));
        }
        number += counts.recipes[0][0][room];
        for ink in (0..before).filter(|_| free > 0) {
            for (&level, &cost) in
                levels[ink].iter().zip(&counts.costs).take_while(|(_, cost)| **cost <= room)
            {
                let count = counts.recipes[ink][free - 1][room - cost];
                if count > 0.0 && number + count > self.wanted.start && number < self.wanted.end {
                    self.parent[ink] = level;
                    self.from(number, ink, free - 1, room - cost);
                }
                number += count;
            }
            self.parent[ink] = 0.0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gamut::Exhaustive;
    use crate::model::{Ink, InkSet};

    #[test]
    fn in_any_pieces_it_finds_what_the_walk_through_all_combinations_does() {
        let mut set = InkSet::four_dyes();
        let pale = |ink: &Ink| Ink { name: format!("pale {}", ink.name), strength: 0.3, ..ink.clone() };
        set.inks.extend(Vec::from_iter(set.inks[..2].iter().map(pale)));
        for (steps, ink_limit, max_inks) in [
            (2, Some(300.0), None),
            (3, None, Some(5)),
            (5, Some(100.0), Some(4)),
            (9, Some(170.0), None),
            (10, None, Some(3)),
        ] {
            (set.limits.ink_limit, set.limits.max_inks) = (ink_limit, max_inks);
            let finder = BoundaryFinder::of_set(&set, Default::default()).unwrap();
            let (mut found, mut expected) = (finder.plain_maxima(8), finder.plain_maxima(8));
            let all = Exhaustive::new(&finder, steps, Spacing::Linear);
            all.sample(&mut expected, 0..all.items() as usize);
            let allowed = WithinLimits::new(&finder, steps, Spacing::Linear);
            let count = allowed.items() as usize;
            [0..7, 7..count / 3, count / 3..count]
                .into_iter()
                .for_each(|items| allowed.sample(&mut found, items));
            assert_eq!(found.samples, expected.samples, "{steps} steps");
            assert!(ink_limit.is_some() || count as u64 == found.samples);
            assert!((found.volume() / expected.volume() - 1.0).abs() < 1e-3, "{steps} steps");
        }
    }
}
