//! How much the order of the primaries matters to PSS: the paper's first experiment.

use crate::color::Space;
use crate::control::Control;
use crate::error::{Error, Result, ensure};
use crate::gamut::{BoundaryFinder, Effort, Maxima, Pss, Refined, Spacing};
use crate::geometry::best_by;
use crate::long_run::{LongRun, Partial, Work, fingerprint};
use crate::model::{Basis, InkSet};
use crate::option_name::COUNT;
use crate::study::predicting::Method;
use crate::study::predicting::check_grid;
use crate::study::statistics::percent_over;
use crate::study::statistics::{Bin, extremes, histogram};
use rand::{RngCore, SeedableRng};
use rand_xoshiro::SplitMix64;
use rayon::prelude::*;
use serde::Serialize;
use std::collections::BTreeSet;
use std::ops::Range;

/// What [`order`] is asked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OrderOptions {
    /// The space of the volumes.
    pub space: Space,
    /// `pss`, the default, or `refined`.
    pub method: Method,
    /// How many orders to try. By default all up to 8 inks, and 1,000 above that; 24 for `refined`.
    pub count: Option<usize>,
    /// Steps an ink; the method's own by default.
    pub steps: Option<usize>,
    /// Segments each way; the method's own by default.
    pub segments: Option<usize>,
    /// How the steps are spread.
    pub spacing: Spacing,
    /// Chooses the sample of orders.
    pub seed: u64,
    /// Allows a run of more than ten minutes.
    pub allow_long: bool,
}

impl Default for OrderOptions {
    fn default() -> Self {
        let (space, count, steps, segments, spacing, seed, allow_long) = Default::default();
        Self { space, method: Method::Pss, count, steps, segments, spacing, seed, allow_long }
    }
}

/// One order of the inks, and its volume.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct OrderedVolume {
    /// The inks, first extruded first.
    pub inks: Vec<String>,
    /// The volume.
    pub volume: f64,
}

/// How the mean volume depends on where one ink comes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PositionEffect {
    /// The ink.
    pub ink: String,
    /// Between its best and its worst position, in percent of the mean volume.
    pub effect_percent: f64,
    /// Its best position, counted from 1.
    pub best_position: usize,
}

/// The range of volumes over some orders, in percent about their mean.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Spread {
    /// How many orders were tried.
    pub orders: usize,
    /// Their mean volume.
    pub mean: f64,
    /// The lowest.
    pub min_percent: f64,
    /// The highest.
    pub max_percent: f64,
}

impl Spread {
    pub(crate) fn of(volumes: &[f64]) -> Self {
        let mean = volumes.iter().sum::<f64>() / volumes.len() as f64;
        let (low, high) = extremes(volumes.iter().copied());
        Self {
            orders: volumes.len(),
            mean,
            min_percent: percent_over(low, mean),
            max_percent: percent_over(high, mean),
        }
    }
}

/// What [`order`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct OrderStudy {
    /// The spread of the method studied.
    #[serde(flatten)]
    pub spread: Spread,
    /// Whether every order was tried.
    pub complete: bool,
    /// The method studied.
    pub method: Method,
    /// The space of the volumes.
    pub space: Space,
    /// Of percent about the mean.
    pub histogram: Vec<Bin>,
    /// The order with the largest volume.
    pub best: OrderedVolume,
    /// The order with the smallest.
    pub worst: OrderedVolume,
    /// The ink whose position matters most comes first.
    pub positions: Vec<PositionEffect>,
    /// The spread of `refined`: over the best order, the worst, and a few more.
    pub refined: Spread,
    /// The time for all orders.
    pub seconds: f64,
    /// What the result rests on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
}

fn factorial(inks: usize) -> f64 {
    (1..=inks).map(|factor| factor as f64).product()
}

/// `count` different orders, or all if there are no more; sorted, so that neighbours share prefixes.
/// The shuffle is spelled out because checkpoints must get the same orders in every release.
pub(crate) fn sample_orders(inks: usize, count: usize, seed: u64) -> Vec<Vec<usize>> {
    if factorial(inks) <= count as f64 {
        let extend = |prefix: &Vec<usize>| {
            (0..inks)
                .filter(|ink| !prefix.contains(ink))
                .map(|ink| [prefix, &[ink][..]].concat())
                .collect::<Vec<_>>()
        };
        return (0..inks).fold(vec![Vec::new()], |prefixes, _| prefixes.iter().flat_map(extend).collect());
    }
    let (mut rng, mut orders) = (SplitMix64::seed_from_u64(seed), BTreeSet::new());
    while orders.len() < count {
        let mut order: Vec<usize> = (0..inks).collect();
        (1..inks).rev().for_each(|i| order.swap(i, (rng.next_u64() % (i as u64 + 1)) as usize));
        orders.insert(order);
    }
    orders.into_iter().collect()
}

/// The PSS volume of each order, given the first stage. Each order starts from what it shares with the one before.
pub(crate) fn pss_volumes(pss: &Pss, faces: &Maxima, orders: &[Vec<usize>]) -> Vec<f64> {
    let (mut stack, mut previous) = (vec![faces.clone()], &[][..]);
    let mut volumes = Vec::with_capacity(orders.len());
    for order in orders {
        let shared = order.iter().zip(previous).take_while(|(a, b)| a == b).count();
        stack.truncate(shared + 1);
        for (depth, &ink) in order.iter().enumerate().skip(shared) {
            stack.push(pss.extruded(&stack[depth], ink));
        }
        volumes.push(stack[order.len()].volume());
        previous = order;
    }
    volumes
}

/// `finder` should be serial, since the orders run side by side.
pub(crate) fn refined_volumes(
    finder: &BoundaryFinder,
    effort: Effort,
    spacing: Spacing,
    orders: &[Vec<usize>],
    control: &Control,
) -> Result<Vec<f64>> {
    orders
        .par_iter()
        .map(|order| Ok(Refined::with(finder, effort, spacing, order, control)?.volume))
        .collect()
}

/// The method studied, ready to take the inks in any order.
enum Studied<'a> {
    Pss { pss: Pss<'a>, faces: Box<Maxima> },
    Refined { finder: &'a BoundaryFinder, effort: Effort, spacing: Spacing, control: Control },
}

impl Studied<'_> {
    fn volumes(&self, orders: &[Vec<usize>]) -> Result<Vec<f64>> {
        match self {
            Self::Pss { pss, faces } => Ok(pss_volumes(pss, faces, orders)),
            Self::Refined { finder, effort, spacing, control } => {
                refined_volumes(finder, *effort, *spacing, orders, control)
            }
        }
    }
}

struct OrderWork<'a> {
    orders: &'a [Vec<usize>],
    studied: Studied<'a>,
    volumes: Vec<f64>,
}

impl Work for OrderWork<'_> {
    fn items(&self) -> f64 {
        self.orders.len() as f64
    }

    fn advance(&mut self, items: Range<usize>) -> Result<()> {
        let share = items.len().div_ceil(2 * rayon::current_num_threads());
        let chunks = self.orders[items].par_chunks(share);
        let found: Vec<Vec<f64>> =
            chunks.map(|orders| self.studied.volumes(orders)).collect::<Result<_>>()?;
        self.volumes.extend(found.into_iter().flatten());
        Ok(())
    }

    fn partial(&self) -> Partial {
        Partial::Orders { volumes: self.volumes.clone() }
    }

    fn absorb(&mut self, partial: &Partial, done: usize) -> bool {
        let Partial::Orders { volumes } = partial else { return false };
        self.volumes.extend(volumes);
        volumes.len() == done && volumes.iter().all(|volume| (0.0..1e9).contains(volume))
    }

    fn smaller(&self, share: f64) -> String {
        format!("{COUNT} at {}", ((self.items() * share) as usize).max(2))
    }
}

/// Runs PSS with the inks in many orders, and reports the spread of the volume.
pub fn order(set: &InkSet, options: &OrderOptions, control: &Control) -> Result<OrderStudy> {
    let run = LongRun { confirmed: options.allow_long, ..LongRun::default() };
    order_in_parts(set, options, &run, control)?.ok_or_else(|| Error::input("the run was not whole"))
}

/// `None` if the run was one shard of several.
pub(crate) fn order_in_parts(
    set: &InkSet,
    options: &OrderOptions,
    run: &LongRun,
    control: &Control,
) -> Result<Option<OrderStudy>> {
    let OrderOptions { space, method, spacing, seed, .. } = *options;
    let finder = BoundaryFinder::of_set(set, space)?.serial();
    let inks = set.inks.len();
    let (count, steps, segments) = match method {
        Method::Pss => (if inks <= 8 { 40_320 } else { 1000 }, Pss::PAPER_STEPS, Pss::PAPER_SEGMENTS),
        Method::Refined => (24, Effort::FULL.steps, Effort::FULL.segments),
        Method::Exhaustive => crate::error::bail!("exhaustive sampling has no order; study pss or refined"),
    };
    let (count, steps, segments) = (
        options.count.unwrap_or(count),
        options.steps.unwrap_or(steps),
        options.segments.unwrap_or(segments),
    );
    ensure!((2..=1_000_000).contains(&count), "{COUNT} must be from 2 to 1,000,000 orders, not {count}");
    check_grid(steps, segments, 512)?;
    let orders = sample_orders(inks, count, seed);
    let complete = orders.len() as f64 == factorial(inks);
    let studied = if method == Method::Pss {
        let pss = Pss::new(&finder, steps, spacing);
        let mut faces = finder.plain_maxima(segments);
        pss.sample_faces(&mut faces);
        Studied::Pss { pss, faces: Box::new(faces) }
    } else {
        let effort = Effort { steps, segments, ..Effort::FULL };
        // Not the job's control: the long run stops between chunks, where it can save a checkpoint.
        Studied::Refined { finder: &finder, effort, spacing, control: Control::default() }
    };
    let mut work = OrderWork { orders: &orders, studied, volumes: Vec::new() };
    let settings = format!(
        "order {space} {method} {spacing} {steps} {segments} {} {}",
        orders.len(),
        if complete { 0 } else { seed }
    );
    let Some(seconds) = run.drive(&mut work, fingerprint(set, &settings), "Trying orders", control)? else {
        return Ok(None);
    };

    let (volumes, spread) = (&work.volumes, Spread::of(&work.volumes));
    let percents: Vec<f64> = volumes.iter().map(|&volume| percent_over(volume, spread.mean)).collect();
    let (best, worst) = (best_by(volumes, |&volume| volume), best_by(volumes, |&volume| -volume));
    let named =
        |index: usize| OrderedVolume { inks: set.subset(&orders[index]).names(), volume: volumes[index] };
    let refined = if method == Method::Refined {
        spread
    } else {
        let tried: BTreeSet<Vec<usize>> = [best, worst]
            .map(|index| orders[index].clone())
            .into_iter()
            .chain(sample_orders(inks, 6, seed))
            .collect();
        Spread::of(&refined_volumes(
            &finder,
            Effort::FULL,
            Spacing::Perceptual,
            &Vec::from_iter(tried),
            control,
        )?)
    };
    Ok(Some(OrderStudy {
        spread,
        complete,
        method,
        space,
        histogram: histogram(&percents),
        best: named(best),
        worst: named(worst),
        positions: position_effects(set, &orders, &percents),
        refined,
        seconds,
        basis: set.basis(),
        warnings: set.warnings(),
    }))
}

fn position_effects(set: &InkSet, orders: &[Vec<usize>], percents: &[f64]) -> Vec<PositionEffect> {
    let inks = set.inks.len();
    let (mut sums, mut counts) =
        (ndarray::Array2::<f64>::zeros((inks, inks)), ndarray::Array2::<f64>::zeros((inks, inks)));
    for (order, percent) in orders.iter().zip(percents) {
        for (position, &ink) in order.iter().enumerate() {
            sums[[ink, position]] += percent;
            counts[[ink, position]] += 1.0;
        }
    }
    // A position that no sampled order gave an ink has no mean, and the NaN drops out of both comparisons.
    let means = sums / counts;
    let effect = |(ink, means): (&crate::model::Ink, ndarray::ArrayView1<f64>)| {
        let (low, high) = extremes(means.iter().copied());
        PositionEffect {
            ink: ink.name.clone(),
            effect_percent: high - low,
            best_position: 1 + best_by(means, |&mean| mean),
        }
    };
    let mut effects: Vec<PositionEffect> = set.inks.iter().zip(means.rows()).map(effect).collect();
    effects.sort_by(|a, b| b.effect_percent.total_cmp(&a.effect_percent));
    effects
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;

    #[test]
    fn a_failed_refinement_is_an_error_and_not_a_volume_of_zero() {
        let set = InkSet::open(&["cmyk"], &Default::default()).unwrap();
        let finder = BoundaryFinder::of_set(&set, Space::Jab).unwrap().serial();
        // Only the refinement sees this control, so the error cannot be the long run's own.
        let control = Control::default();
        control.cancel();
        let studied = Studied::Refined {
            finder: &finder,
            effort: Effort::DRAFT,
            spacing: Spacing::Perceptual,
            control,
        };
        let orders = sample_orders(4, 2, 0);
        let mut work = OrderWork { orders: &orders, studied, volumes: Vec::new() };
        let outcome =
            LongRun::default().drive(&mut work, String::new(), "Trying orders", &Control::default());
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
        assert!(work.volumes.is_empty());
    }
}
