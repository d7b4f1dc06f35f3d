//! How much the order of the primaries matters to PSS: the paper's first experiment.

use super::order_work::{OrderWork, Studied, factorial, refined_volumes, sample_orders};
use crate::color::Space;
use crate::control::Control;
use crate::error::{Error, Result, bail, ensure};
use crate::gamut::{BoundaryFinder, Pss, Resolution, Spacing};
use crate::geometry::best_by;
use crate::long_run::{LongRun, fingerprint};
use crate::model::{Basis, Ink, InkSet};
use crate::options::chained;
use crate::sorting::Sorting;
use crate::study::predicting::{MOST_SEGMENTS, Method, check_grid};
use crate::study::statistics::{Bin, extremes, histogram, percent_over};
use crate::wording::Warning;
use crate::wording::option_name::COUNT;
use ndarray::{Array2, ArrayView1};
use serde::Serialize;
use std::collections::BTreeSet;

const MOST_ORDERS: usize = 1_000_000;

/// What [`order`] is asked.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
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

chained! {
    OrderOptions {
        space: Space,
        method: Method,
        spacing: Spacing,
        seed: u64,
        allow_long: bool
    }
    optional { count: usize, steps: usize, segments: usize }
}

impl Default for OrderOptions {
    fn default() -> Self {
        Self {
            space: Space::default(),
            method: Method::Pss,
            count: None,
            steps: None,
            segments: None,
            spacing: Spacing::default(),
            seed: 0,
            allow_long: false,
        }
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
    /// The same as values.
    pub warning_details: Vec<Warning>,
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
    let count = options.count.unwrap_or(default_count(method, inks)?);
    let steps = options.steps.unwrap_or(method.default_steps(&finder.kernel, options.spacing));
    let segments = options.segments.unwrap_or(method.default_segments());
    ensure!((2..=MOST_ORDERS).contains(&count), "{COUNT} must be from 2 to 1,000,000 orders, not {count}");
    check_grid(steps, segments, MOST_SEGMENTS)?;
    let orders = sample_orders(inks, count, seed);
    let complete = orders.len() as f64 == factorial(inks);
    let studied = if method == Method::Pss {
        let pss = Pss::new(&finder, steps, spacing);
        let mut faces = finder.plain_maxima(segments);
        pss.sample_faces(&mut faces);
        Studied::Pss { pss, faces: Box::new(faces) }
    } else {
        let resolution = Resolution { steps, segments, ..Resolution::FULL };
        // Not the job's control: the long run stops between chunks, where it can save a checkpoint.
        Studied::Refined { finder: &finder, resolution, spacing, control: Control::default() }
    };
    let mut work = OrderWork { orders: &orders, studied, volumes: Vec::new() };
    let seed_used = if complete { 0 } else { seed };
    let settings =
        format!("order {space} {method} {spacing} {steps} {segments} {} {seed_used}", orders.len());
    let Some(seconds) = run.drive(&mut work, fingerprint(set, &settings), "Trying orders", control)? else {
        return Ok(None);
    };

    let volumes = &work.volumes;
    let spread = Spread::of(volumes);
    let percents: Vec<f64> = volumes.iter().map(|&volume| percent_over(volume, spread.mean)).collect();
    let best = best_by(volumes, |&volume| volume);
    let worst = best_by(volumes, |&volume| -volume);
    let named =
        |index: usize| OrderedVolume { inks: set.subset(&orders[index]).names(), volume: volumes[index] };
    let refined = if method == Method::Refined {
        spread
    } else {
        refined_spread(&finder, &orders[best], &orders[worst], seed, control)?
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
        warning_details: set.warning_details(),
    }))
}

/// An error for the method that has no order.
fn default_count(method: Method, inks: usize) -> Result<usize> {
    const ALL_ORDERS_OF_EIGHT: usize = 40_320;
    const PSS_SAMPLE: usize = 1000;
    const REFINED_SAMPLE: usize = 24;
    match method {
        Method::Pss if inks <= 8 => Ok(ALL_ORDERS_OF_EIGHT),
        Method::Pss => Ok(PSS_SAMPLE),
        Method::Refined => Ok(REFINED_SAMPLE),
        Method::Exhaustive => bail!("exhaustive sampling has no order; study pss or refined"),
    }
}

/// The spread of `refined` over the orders that were best and worst for PSS, and a few at random.
fn refined_spread(
    finder: &BoundaryFinder,
    best: &[usize],
    worst: &[usize],
    seed: u64,
    control: &Control,
) -> Result<Spread> {
    const RANDOM_ORDERS: usize = 6;
    let mut distinct = BTreeSet::from([best.to_vec(), worst.to_vec()]);
    distinct.extend(sample_orders(best.len(), RANDOM_ORDERS, seed));
    let orders = Vec::from_iter(distinct);
    Ok(Spread::of(&refined_volumes(finder, Resolution::FULL, Spacing::Perceptual, &orders, control)?))
}

fn position_effects(set: &InkSet, orders: &[Vec<usize>], percents: &[f64]) -> Vec<PositionEffect> {
    let inks = set.inks.len();
    let mut sums = Array2::<f64>::zeros((inks, inks));
    let mut counts = Array2::<f64>::zeros((inks, inks));
    for (order, percent) in orders.iter().zip(percents) {
        for (position, &ink) in order.iter().enumerate() {
            sums[[ink, position]] += percent;
            counts[[ink, position]] += 1.0;
        }
    }
    // A position that no sampled order gave an ink has no mean, and the NaN drops out of both comparisons.
    let means = sums / counts;
    let effect = |(ink, means): (&Ink, ArrayView1<f64>)| {
        let (low, high) = extremes(means.iter().copied());
        PositionEffect {
            ink: ink.name.clone(),
            effect_percent: high - low,
            best_position: 1 + best_by(means, |&mean| mean),
        }
    };
    let mut effects: Vec<PositionEffect> = set.inks.iter().zip(means.rows()).map(effect).collect();
    effects.sort_by_number(|effect| -effect.effect_percent);
    effects
}
