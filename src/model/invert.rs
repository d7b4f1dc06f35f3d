//! From a colour back to ink amounts: Levenberg-Marquardt within the limits, from several starts.

use super::{Limits, Mixer};
use crate::color::{Lab, Space, Viewing, Xyz};
use crate::geometry::{Point, distance, length, sub};
use crate::solve::{Variable, bounded_step};
use nalgebra::Vector4;
use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A recipe with fewer inks is preferred while it is no more than this much worse.
const SIMPLER_SLACK: f64 = 0.04;
pub(crate) const THOROUGH_TRIES: usize = 8;
/// Every pair of twelve inks.
const PAIRS_TRIED: usize = 66;
/// A colour this near counts as hit.
const EXACT: f64 = 0.005;

/// The colour sought, and how nearness to it is measured.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    DeltaE00(Lab),
    Distance(Point, Space),
}

/// Amounts (0–1) and their distance from the goal.
#[derive(Clone)]
pub(crate) struct Solution {
    pub amounts: Vec<f64>,
    pub error: f64,
}

struct Start {
    amounts: Vec<f64>,
    inks: Vec<usize>,
    lab: Lab,
}

pub(crate) struct Inverter<'a> {
    mixer: &'a Mixer,
    viewing: &'a Viewing,
    limits: Limits,
    starts: Vec<Start>,
}

fn used(amounts: &[f64]) -> Vec<usize> {
    (0..amounts.len()).filter(|&ink| amounts[ink] > 0.0).collect()
}

impl<'a> Inverter<'a> {
    /// `starts` random recipes of few inks are kept to begin searches from.
    pub fn new(mixer: &'a Mixer, viewing: &'a Viewing, limits: Limits, starts: usize) -> Self {
        let count = mixer.ink_count();
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let start = |index: usize| {
            let size = [1, 2, 2, 2, 3, 3, 3, 3, 4, count][index % 10].min(count).min(limits.count());
            let mut amounts = vec![0.0; count];
            for ink in sample(&mut rng, count, size) {
                amounts[ink] = rng.random_range(0.03f64..1.15).min(1.0).powi(mixer.exponent(ink));
            }
            limits.scale_to_fit(&mut amounts);
            Start { inks: used(&amounts), lab: viewing.lab_of(&mixer.reflectance(&amounts)), amounts }
        };
        Self { mixer, viewing, limits, starts: (0..starts).map(start).collect() }
    }

    fn residual(&self, goal: Goal, amounts: &[f64]) -> Point {
        let xyz: Xyz = self.viewing.xyz(&self.mixer.reflectance(amounts));
        match goal {
            Goal::DeltaE00(lab) => lab.delta_e00_parts(self.viewing.lab(xyz)),
            Goal::Distance(point, space) => sub(self.viewing.point(xyz, space), point),
        }
    }

    /// The `count` starts nearest to the goal that differ in their inks, of the sizes accepted.
    fn starts_near(&self, goal: Goal, count: usize, accept: impl Fn(usize) -> bool) -> Vec<&Start> {
        let lab = match goal {
            Goal::DeltaE00(lab) => lab,
            Goal::Distance(point, space) => self.viewing.lab(self.viewing.xyz_of_point(point, space)),
        };
        let candidates = self.starts.iter().filter(|start| accept(start.inks.len()));
        let mut ranked: Vec<(f64, &Start)> =
            candidates.map(|start| (distance(start.lab.0, lab.0), start)).collect();
        let kept = ranked.len().min(8 * count);
        if kept < ranked.len() {
            ranked.select_nth_unstable_by(kept, |a, b| a.0.total_cmp(&b.0));
        }
        ranked[..kept].sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut chosen: Vec<&Start> = Vec::new();
        for &(_, start) in &ranked[..kept] {
            if chosen.len() < count && chosen.iter().all(|other| other.inks != start.inks) {
                chosen.push(start);
            }
        }
        chosen
    }

    /// The nearest recipe found from up to `tries` starts; the search ends once within `enough`.
    pub fn nearest(&self, goal: Goal, tries: usize, enough: f64) -> Solution {
        let all: Vec<usize> = (0..self.mixer.ink_count()).collect();
        let paper = vec![0.0; all.len()];
        let mut best = Solution { error: length(self.residual(goal, &paper)), amounts: paper };
        let counted = self.limits.count() < all.len();
        for start in self.starts_near(goal, if counted { 3 * tries } else { tries }, |_| true) {
            if best.error <= enough {
                break;
            }
            let mut found = self.levenberg_marquardt(
                goal,
                start.amounts.clone(),
                if counted { &start.inks } else { &all },
                enough,
            );
            if counted && found.error > enough {
                let mut freed = self.levenberg_marquardt(goal, found.amounts.clone(), &all, enough);
                while used(&freed.amounts).len() > self.limits.count() {
                    freed = self.without_one_ink(goal, &freed);
                }
                found = if freed.error < found.error { freed } else { found };
            }
            best = if found.error < best.error { found } else { best };
        }
        best
    }

    /// As near as any recipe, give or take a trifle, with as few inks as were found to do.
    /// The trifle never takes it past `tolerance`.
    pub fn simplest(&self, goal: Goal, tolerance: f64) -> Solution {
        let mut best = self.nearest(goal, THOROUGH_TRIES, EXACT);
        let allowed =
            (best.error + SIMPLER_SLACK).min(if best.error <= tolerance { tolerance } else { f64::MAX });
        while !used(&best.amounts).is_empty() {
            let fewer = self.without_one_ink(goal, &best);
            if fewer.error > allowed {
                break;
            }
            best = fewer;
        }
        for size in 1..used(&best.amounts).len().min(4) {
            let starts =
                self.starts_near(goal, if size == 2 { PAIRS_TRIED } else { 12 }, |inks| inks == size);
            let found = starts
                .iter()
                .map(|start| self.levenberg_marquardt(goal, start.amounts.clone(), &start.inks, EXACT));
            if let Some(simpler) =
                found.filter(|found| found.error <= allowed).min_by(|a, b| a.error.total_cmp(&b.error))
            {
                return simpler;
            }
        }
        best
    }

    fn without_one_ink(&self, goal: Goal, from: &Solution) -> Solution {
        let without = |ink: usize| {
            let mut amounts = from.amounts.clone();
            amounts[ink] = 0.0;
            let inks = used(&amounts);
            self.levenberg_marquardt(goal, amounts, &inks, EXACT)
        };
        // Trying only the faintest inks keeps this linear in a large set.
        let mut inks = used(&from.amounts);
        let weight = |ink: &usize| from.amounts[*ink] * self.mixer.absorption(*ink).sum().abs();
        inks.sort_by(|a, b| weight(a).total_cmp(&weight(b)));
        inks.truncate(if inks.len() > 6 { 3 } else { 6 });
        inks.into_iter()
            .map(without)
            .min_by(|a, b| a.error.total_cmp(&b.error))
            .unwrap_or_else(|| from.clone())
    }

    /// Moves only `inks`.
    fn levenberg_marquardt(
        &self,
        goal: Goal,
        mut amounts: Vec<f64>,
        inks: &[usize],
        enough: f64,
    ) -> Solution {
        let mut residual = self.residual(goal, &amounts);
        let mut damping = 10.0;
        for _ in 0..60 {
            let error = length(residual);
            if error <= enough {
                break;
            }
            let variables = self.linearise(goal, &mut amounts, inks, residual);
            let improved = (0..10).find_map(|_| {
                let mut trial = amounts.clone();
                let step = bounded_step(
                    &variables,
                    Vector4::new(residual[0], residual[1], residual[2], 0.0),
                    damping,
                );
                inks.iter()
                    .zip(step)
                    .for_each(|(&ink, step)| trial[ink] = (trial[ink] + step).clamp(0.0, 1.0));
                self.limits.scale_to_fit(&mut trial);
                let trial_residual = self.residual(goal, &trial);
                let better = length(trial_residual) < error;
                damping = (damping * if better { 0.2 } else { 6.0 }).max(1e-5);
                better.then_some((trial, trial_residual))
            });
            let Some(improved) = improved else { break };
            (amounts, residual) = improved;
            if error - length(residual) < 1e-4 * error {
                break;
            }
        }
        Solution { amounts, error: length(residual) }
    }

    /// The slopes by each ink. The ink limit is a fourth, heavily weighted residual: total + slack = limit.
    fn linearise(&self, goal: Goal, amounts: &mut [f64], inks: &[usize], residual: Point) -> Vec<Variable> {
        let limit_weight = if self.limits.ink_limit.is_some() { 1e4 } else { 0.0 };
        let mut variables = Vec::with_capacity(inks.len() + 1);
        for &ink in inks {
            let amount = amounts[ink];
            let step = (1e-8 + 1e-6 * amount).copysign(0.5 - amount);
            amounts[ink] = amount + step;
            let [x, y, z] = sub(self.residual(goal, amounts), residual).map(|change| change / step);
            amounts[ink] = amount;
            let squared_scale = (amount + 1e-3).powf(2.0 - 2.0 / f64::from(self.mixer.exponent(ink)));
            variables.push(Variable {
                slope: Vector4::new(x, y, z, limit_weight),
                squared_scale,
                low: -amount,
                high: 1.0 - amount,
            });
        }
        let gap = (amounts.iter().sum::<f64>() - self.limits.total()).min(0.0);
        if limit_weight > 0.0 {
            variables.push(Variable {
                slope: Vector4::w() * limit_weight,
                squared_scale: 100.0,
                low: gap,
                high: f64::MAX,
            });
        }
        variables
    }
}
