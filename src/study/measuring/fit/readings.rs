//! A chart's patches as a fit takes them.

use crate::color::{Lab, Spectrum, Viewing};
use crate::error::Result;
use crate::measurement::{Measurements, Sample};
use crate::sorting::Sorting;
use rand::SeedableRng;
use rand::seq::SliceRandom;

pub(super) const FOLDS: usize = 5;

pub(super) struct Reading {
    /// Its place in the chart.
    pub sample: usize,
    /// 0 to 1.
    pub amounts: Vec<f64>,
    pub lab: Lab,
    pub spectrum: Option<Spectrum>,
    /// In a chart that also has readings over white.
    pub is_over_black: bool,
    /// For an overprint, the fit that leaves it out. The paper and the ramps are in every fit.
    pub fold: Option<usize>,
}

impl Reading {
    pub fn is_overprint(&self) -> bool {
        self.fold.is_some()
    }

    /// The ink, if there is just one.
    pub fn lone_ink(&self) -> Option<usize> {
        self.amounts.iter().position(|&amount| amount > 0.0).filter(|_| !self.is_overprint())
    }

    pub fn is_paper(&self) -> bool {
        self.amounts.iter().all(|&amount| amount == 0.0)
    }

    pub fn is_solid_of(&self, ink: usize) -> bool {
        self.lone_ink() == Some(ink) && self.amounts[ink] == 1.0
    }
}

/// All patches, in an order in which any first part is a fair sample.
/// Repeats of a patch share a fold, so that none is predicted from its own twin on either ground.
pub(super) fn readings_of(chart: &Measurements, viewing: &Viewing) -> Result<Vec<Reading>> {
    let colours = chart.colours(viewing)?;
    let mut order: Vec<usize> = (0..colours.len()).collect();
    let amounts = |&sample: &usize| &chart.samples[sample].amounts;
    order.sort_with(|a, b| amounts(a).partial_cmp(amounts(b)).unwrap_or(std::cmp::Ordering::Equal));
    let mut patches: Vec<&[usize]> = order.chunk_by(|a, b| amounts(a) == amounts(b)).collect();
    // A regular grid must not fall into regular folds.
    patches.shuffle(&mut rand_xoshiro::SplitMix64::seed_from_u64(0));
    let has_white = !chart.samples.iter().all(Sample::is_over_black);
    let mut folds = (0..FOLDS).cycle();
    let mut readings = Vec::new();
    for repeats in patches {
        let fold = if chart.samples[repeats[0]].inks_used() > 1 { folds.next() } else { None };
        readings.extend(repeats.iter().map(|&sample| Reading {
            sample,
            amounts: amounts(&sample).iter().map(|percent| percent / 100.0).collect(),
            lab: viewing.lab(colours[sample]),
            spectrum: chart.samples[sample].spectrum,
            is_over_black: has_white && chart.samples[sample].is_over_black(),
            fold,
        }));
    }
    Ok(readings)
}

/// The amounts in percent of each patch, without its repeats.
pub(super) fn recipes<'a>(chart: &'a Measurements, readings: &[Reading]) -> Vec<&'a [f64]> {
    let mut recipes: Vec<&[f64]> =
        readings.iter().map(|reading| &chart.samples[reading.sample].amounts[..]).collect();
    recipes.dedup();
    recipes
}
