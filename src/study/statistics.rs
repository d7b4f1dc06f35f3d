//! Summaries that several jobs report.

use crate::sorting::Sorting;
use serde::Serialize;

/// The spread of colour differences, in ΔE00.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct ErrorSummary {
    /// The mean.
    pub mean: f64,
    /// The 95th percentile.
    pub p95: f64,
    /// The largest.
    pub max: f64,
}

impl ErrorSummary {
    pub(crate) fn of(errors: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut errors: Vec<f64> = errors.into_iter().collect();
        errors.sort_by_number(|&value| value);
        let max = *errors.last()?;
        let mean = errors.iter().sum::<f64>() / errors.len() as f64;
        Some(Self { mean, p95: quantile(&errors, 0.95), max })
    }

    /// Of errors that each occur so many times.
    pub(crate) fn of_counted(mut errors: Vec<(f64, f64)>) -> Option<Self> {
        errors.sort_by_number(|&(error, _)| error);
        let whole: f64 = errors.iter().map(|(_, count)| count).sum();
        let mut passed = 0.0;
        let &(p95, _) = errors.iter().find(|(_, count)| {
            passed += count;
            passed >= 0.95 * whole
        })?;
        let mean = errors.iter().map(|(error, count)| error * count).sum::<f64>() / whole;
        Some(Self { mean, p95, max: errors.last()?.0 })
    }
}

/// Interpolated linearly between ranks, as NumPy does by default.
fn quantile(ascending: &[f64], share: f64) -> f64 {
    let rank = share * (ascending.len() - 1) as f64;
    let below = ascending[rank.floor() as usize];
    let above = ascending[rank.ceil() as usize];
    below + rank.fract() * (above - below)
}

/// A patch whose measurement is far from its prediction.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Misfit {
    /// The sample's name or id.
    pub name: String,
    /// Percent of each ink.
    pub amounts: Vec<f64>,
    /// The difference.
    pub delta_e00: f64,
}

impl Misfit {
    pub(crate) fn worst(mut all: Vec<Self>) -> Vec<Self> {
        const LISTED: usize = 5;
        all.sort_by_number(|misfit| -misfit.delta_e00);
        all.truncate(LISTED);
        all
    }
}

/// One bar of a histogram.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Bin {
    /// Its lower edge.
    pub from: f64,
    /// Its upper edge, which belongs to it.
    pub to: f64,
    /// How many values fall in it.
    pub count: usize,
}

/// By how many percent `value` exceeds `base`; 0 if there is no base.
pub(crate) fn percent_over(value: f64, base: f64) -> f64 {
    if base > 0.0 { 100.0 * (value / base - 1.0) } else { 0.0 }
}

/// The smallest of 1, 2 and 5 times a power of ten that is at least `rough`.
pub(crate) fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0].map(|digit| digit * power).into_iter().find(|&step| step >= rough).unwrap_or(10.0 * power)
}

/// The lowest and the highest.
pub(crate) fn extremes(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    values
        .into_iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
}

/// At most about 16 bars with round edges.
pub(crate) fn histogram(values: &[f64]) -> Vec<Bin> {
    /// Rounding the edges may add one more.
    const BARS: f64 = 15.0;
    /// Gives equal values a bar too.
    const LEAST_WIDTH: f64 = 0.001;
    let (low, high) = extremes(values.iter().copied());
    let width = round_step(((high - low) / BARS).max(LEAST_WIDTH));
    let index = |value: f64| (value / width).ceil() as i64;
    let bin = |i: i64| Bin { from: (i - 1) as f64 * width, to: i as f64 * width, count: 0 };
    let mut bins: Vec<Bin> = (index(low)..=index(high)).map(bin).collect();
    for &value in values {
        bins[(index(value) - index(low)) as usize].count += 1;
    }
    bins
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_percentile_interpolates_as_numpy_does() {
        let summary = ErrorSummary::of((0..=10).rev().map(f64::from)).unwrap();
        assert_eq!((summary.mean, summary.p95, summary.max), (5.0, 9.5, 10.0));
    }

    #[test]
    fn zero_belongs_to_the_bar_below_it() {
        let bins = histogram(&[-2.9, 0.0, 0.0, 0.01, 2.0]);
        let filled: Vec<(f64, usize)> =
            bins.iter().filter(|bin| bin.count > 0).map(|bin| (bin.to, bin.count)).collect();
        assert_eq!(filled, [(-2.5, 1), (0.0, 2), (0.5, 1), (2.0, 1)]);
    }
}
