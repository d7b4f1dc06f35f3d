//! From a colour back to ink amounts: Levenberg-Marquardt within the limits, from several starts.

use crate::color::{Lab, Space, Viewing, Xyz};
use crate::geometry::{Point, distance, length, sub};
use crate::model::kernel::Kernel;
use crate::model::{Limits, Mixer};
use crate::solve::{Damping, SumOfSquares, Variable, bounded_step, levenberg_marquardt};
use crate::sorting::Sorting;
use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The step of a finite difference at an amount: toward the middle of its range.
pub(super) fn nudge(amount: f64) -> f64 {
    (1e-8 + 1e-6 * amount).copysign(0.5 - amount)
}

/// Starts for a result that is reported.
pub(crate) const THOROUGH_TRIES: usize = 8;
/// A colour this near counts as hit.
pub(super) const EXACT: f64 = 0.005;

const DAMPING: Damping = Damping {
    first: 10.0,
    after_success: 0.2,
    least: 1e-5,
    after_failure: 6.0,
    least_after_failure: 0.0,
    highest: f64::INFINITY,
    most_failures: 10,
    most_steps: 60,
};
/// A search has stalled when a step gains less than this share of the error.
const LEAST_GAIN: f64 = 1e-4;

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

impl Solution {
    /// The first of two that are equally near.
    pub(super) fn or_nearer(self, other: Self) -> Self {
        if other.error < self.error { other } else { self }
    }
}

/// Amounts (0–1), and the three terms whose squares sum to their squared error.
struct Iterate {
    amounts: Vec<f64>,
    residual: Point,
}

/// The inks that a search may change, and the least amount of each.
#[derive(Clone, Copy)]
pub(super) struct Moved<'a> {
    pub inks: &'a [usize],
    pub least: f64,
}

pub(super) struct Start {
    pub amounts: Vec<f64>,
    pub inks: Vec<usize>,
    lab: Lab,
}

pub(crate) struct Inverter<'a> {
    mixer: &'a Mixer,
    viewing: &'a Viewing,
    pub(super) limits: Limits,
    starts: Vec<Start>,
}

pub(crate) fn used(amounts: &[f64]) -> Vec<usize> {
    (0..amounts.len()).filter(|&ink| amounts[ink] > 0.0).collect()
}

impl<'a> Inverter<'a> {
    /// `starts` random recipes of few inks are kept to begin searches from.
    pub fn new(mixer: &'a Mixer, viewing: &'a Viewing, limits: Limits, starts: usize) -> Self {
        let count = mixer.ink_count();
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let sizes = [1, 2, 2, 2, 3, 3, 3, 3, 4, count];
        let start = |index: usize| {
            let size = sizes[index % sizes.len()].min(count).min(limits.count());
            let mut amounts = vec![0.0; count];
            for ink in sample(&mut rng, count, size) {
                // The range runs past 1, so that some inks are solid.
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
    pub(super) fn starts_near(
        &self,
        goal: Goal,
        count: usize,
        accept: impl Fn(usize) -> bool,
    ) -> Vec<&Start> {
        /// Many of the nearest have the same inks, so more are ranked than are wanted.
        const RANKED_FOR_EACH: usize = 8;
        let lab = match goal {
            Goal::DeltaE00(lab) => lab,
            Goal::Distance(point, space) => self.viewing.lab(self.viewing.xyz_of_point(point, space)),
        };
        let candidates = self.starts.iter().filter(|start| accept(start.inks.len()));
        let mut ranked: Vec<(f64, &Start)> =
            candidates.map(|start| (distance(start.lab.0, lab.0), start)).collect();
        let kept = ranked.len().min(RANKED_FOR_EACH * count);
        if kept < ranked.len() {
            ranked.select_nth_unstable_by(kept, |(a, _), (b, _)| a.total_cmp(b));
        }
        ranked[..kept].sort_by(|(a, _), (b, _)| a.total_cmp(b));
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
        let mut plainest = vec![0.0; all.len()];
        plainest[0] = f64::from(u8::from(self.limits.sum_to_100));
        let mut best = Solution { error: length(self.residual(goal, &plainest)), amounts: plainest };
        let count_limited = self.limits.count() < all.len();
        // A start then stands for little more than its own inks, so more are needed.
        let tries = if count_limited { 3 * tries } else { tries };
        for start in self.starts_near(goal, tries, |_| true) {
            if best.error <= enough {
                break;
            }
            let found = if count_limited {
                self.within_ink_count(goal, start, &all, enough)
            } else {
                self.moving(goal, start.amounts.clone(), &all, enough)
            };
            best = best.or_nearer(found);
        }
        best
    }

    /// Whether a recipe comes within `enough` by moving only the inks of one start: of up to `tries` of its own, and
    /// then of the `known` recipes. Under a limit on inks, that gives up far sooner than [`Self::nearest`].
    pub fn reaches(&self, goal: Goal, tries: usize, known: &dyn Fn() -> Vec<Vec<f64>>, enough: f64) -> bool {
        let from =
            |amounts: &Vec<f64>| self.moving(goal, amounts.clone(), &used(amounts), enough).error <= enough;
        let is_full = |size: usize| size == self.limits.count();
        self.starts_near(goal, tries, is_full).into_iter().any(|start| from(&start.amounts))
            || known().iter().any(from)
    }

    /// Moves the start's own inks. If that is not enough, moves `all`, and takes out those too many.
    fn within_ink_count(&self, goal: Goal, start: &Start, all: &[usize], enough: f64) -> Solution {
        let mut found = self.moving(goal, start.amounts.clone(), &start.inks, enough);
        if found.error > enough {
            let mut freed = self.moving(goal, found.amounts.clone(), all, enough);
            while used(&freed.amounts).len() > self.limits.count() {
                freed = self.without_one_ink(goal, &freed);
            }
            found = found.or_nearer(freed);
        }
        found
    }

    pub(super) fn without_one_ink(&self, goal: Goal, from: &Solution) -> Solution {
        /// Of more inks than this, trying only the faintest keeps the work linear in a large set.
        const ALL_TRIED_UP_TO: usize = 6;
        const FAINTEST_TRIED: usize = 3;
        let without = |ink: usize| {
            let mut amounts = from.amounts.clone();
            amounts[ink] = 0.0;
            if self.limits.sum_to_100 {
                self.limits.scale_to_fit(&mut amounts);
            }
            let inks = used(&amounts);
            self.moving(goal, amounts, &inks, EXACT)
        };
        let mut inks = used(&from.amounts);
        let weight = |ink: &usize| from.amounts[*ink] * self.mixer.absorption(*ink).sum().abs();
        inks.sort_by_number(weight);
        if inks.len() > ALL_TRIED_UP_TO {
            inks.truncate(FAINTEST_TRIED);
        }
        inks.into_iter()
            .map(without)
            .min_by(|a, b| a.error.total_cmp(&b.error))
            .unwrap_or_else(|| from.clone())
    }

    /// Moves only `inks`.
    pub(super) fn moving(&self, goal: Goal, amounts: Vec<f64>, inks: &[usize], enough: f64) -> Solution {
        self.descend(goal, amounts, Moved { inks, least: 0.0 }, enough)
    }

    pub(super) fn descend(&self, goal: Goal, amounts: Vec<f64>, moved: Moved, enough: f64) -> Solution {
        let mut found = Iterate { residual: self.residual(goal, &amounts), amounts };
        if length(found.residual) > enough {
            let is_done = |before: f64, after: f64| after <= enough || before - after < LEAST_GAIN * before;
            found = levenberg_marquardt(&Descent { inverter: self, goal, moved }, found, &DAMPING, is_done);
        }
        Solution { amounts: found.amounts, error: length(found.residual) }
    }

    /// The slopes by each ink. The ink limit is a fourth, heavily weighted residual: total + slack = limit.
    /// Parts that sum to 100 % have no slack.
    fn linearise(
        &self,
        goal: Goal,
        amounts: &mut [f64],
        Moved { inks, least }: Moved,
        residual: Point,
    ) -> Vec<Variable> {
        const LIMIT_WEIGHT: f64 = 1e4;
        /// Far above any ink's, so that damping hardly holds the slack back.
        const SLACK_SQUARED_SCALE: f64 = 100.0;
        /// Gives an absent ink a scale, so that it can come in.
        const TRACE: f64 = 1e-3;
        let limit_weight =
            if self.limits.ink_limit.is_some() || self.limits.sum_to_100 { LIMIT_WEIGHT } else { 0.0 };
        let mut variables = Vec::with_capacity(inks.len() + 1);
        for &ink in inks {
            let amount = amounts[ink];
            let step = nudge(amount);
            amounts[ink] = amount + step;
            let [x, y, z] = sub(self.residual(goal, amounts), residual).map(|change| change / step);
            amounts[ink] = amount;
            // With amount = u^exponent, an even step in u moves the amount by amount^(1 − 1/exponent).
            let squared_scale = (amount + TRACE).powf(2.0 - 2.0 / f64::from(self.mixer.exponent(ink)));
            variables.push(Variable {
                slope: [x, y, z, limit_weight],
                squared_scale,
                low: (least - amount).min(0.0),
                high: 1.0 - amount,
            });
        }
        let gap = (amounts.iter().sum::<f64>() - self.limits.total()).min(0.0);
        if limit_weight > 0.0 && !self.limits.sum_to_100 {
            variables.push(Variable {
                slope: [0.0, 0.0, 0.0, limit_weight],
                squared_scale: SLACK_SQUARED_SCALE,
                low: gap,
                high: f64::MAX,
            });
        }
        variables
    }
}

/// A search for one colour.
struct Descent<'a> {
    inverter: &'a Inverter<'a>,
    goal: Goal,
    moved: Moved<'a>,
}

impl SumOfSquares for Descent<'_> {
    type Iterate = Iterate;
    type Slopes = Vec<Variable>;

    fn cost(&self, at: &Iterate) -> f64 {
        length(at.residual)
    }

    fn linearise(&self, at: &mut Iterate) -> Option<Vec<Variable>> {
        Some(self.inverter.linearise(self.goal, &mut at.amounts, self.moved, at.residual))
    }

    fn step(&self, from: &Iterate, variables: &Vec<Variable>, damping: f64) -> Option<Iterate> {
        let (Moved { inks, least }, limits) = (self.moved, self.inverter.limits);
        let [x, y, z] = from.residual;
        let mut amounts = from.amounts.clone();
        for (&ink, step) in inks.iter().zip(bounded_step(variables, [x, y, z, 0.0], damping)) {
            amounts[ink] = (amounts[ink] + step).clamp(0.0, 1.0);
        }
        limits.scale_to_fit(&mut amounts);
        limits.raise_to(least, &mut amounts, inks);
        let is_allowed = !limits.sum_to_100 || amounts.iter().any(|&amount| amount > 0.0);
        is_allowed.then(|| Iterate { residual: self.inverter.residual(self.goal, &amounts), amounts })
    }
}

impl Kernel {
    pub fn inverter(&self, starts: usize) -> Inverter<'_> {
        Inverter::new(&self.mixer, &self.viewing, self.limits, starts)
    }
}
