//! The patch list behind a set of readings, and which reading is which patch.

use crate::color::{Space, Viewing, Xyz};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::best_by;
use crate::measurement::{Measurements, Sample};
use crate::model::InkSet;
use crate::study::printing::{Chart, PatchOptions, Rounding, patches};
use std::collections::HashMap;

/// Amounts this many percent apart are the same patch: a file may round them to 8 bits or whole percent.
const SAME_AMOUNT: f64 = 0.51;

#[derive(Clone)]
pub(super) struct Listed {
    pub id: String,
    pub amounts: Vec<f64>,
    pub xyz: Xyz,
}

/// Empty if the list is not known.
#[derive(Default)]
pub(super) struct PrintedList {
    pub patches: Vec<Listed>,
}

pub(super) fn id_of(sample: &Sample) -> &str {
    sample.id.as_deref().unwrap_or(&sample.name)
}

pub(super) fn numeric_id(sample: &Sample) -> Option<usize> {
    sample.id.as_ref()?.parse().ok()
}

impl PrintedList {
    pub fn predicted<'a>(
        set: &InkSet,
        viewing: &Viewing,
        recipes: impl Iterator<Item = (&'a str, Vec<f64>)>,
    ) -> Self {
        let mixer = set.mixer();
        let listed = |(id, amounts): (&str, Vec<f64>)| Listed {
            id: id.into(),
            xyz: viewing.xyz(&mixer.reflectance_of_percent(&amounts)),
            amounts,
        };
        Self { patches: recipes.map(listed).collect() }
    }

    pub fn measured(file: &Measurements, viewing: &Viewing) -> Result<Self> {
        let listed = |(sample, xyz): (&Sample, Xyz)| Listed {
            id: id_of(sample).into(),
            amounts: sample.amounts.clone(),
            xyz,
        };
        Ok(Self { patches: file.samples.iter().zip(file.colours(viewing)?).map(listed).collect() })
    }

    /// Makes the usual lists for `set` again, and takes the one that has the readings' amounts, or
    /// without amounts the one whose colours agree best by id.
    pub fn guessed(
        set: &InkSet,
        viewing: &Viewing,
        readings: &Measurements,
        amounts: Option<&[Vec<f64>]>,
        space: Space,
        control: &Control,
    ) -> Result<Self> {
        /// A list whose colours are on average this near, in ΔE00, is the one.
        const SURELY: f64 = 4.0;
        /// Paper and solids are in every list, so a few readings prove nothing.
        const MOST_PATCHES_PER_READING: usize = 4;
        let highest_id = readings.samples.iter().filter_map(numeric_id).max();
        let colours = readings.colours(viewing)?;
        let mut best = Self::default();
        if amounts.is_none() && highest_id.is_none() {
            return Ok(best);
        }
        let mut least_error = f64::INFINITY;
        for options in usual_lists(space, highest_id) {
            control.check()?;
            let Ok(made) = patches(set, &options, control) else { continue };
            let recipes = made.patches.iter().map(|patch| (patch.name.as_str(), patch.amounts.clone()));
            let list = Self::predicted(set, viewing, recipes);
            let places = list.places(readings, amounts);
            let error = |(place, &xyz): (&Option<usize>, &Xyz)| match (place, amounts) {
                (None, _) => f64::INFINITY,
                (Some(_), Some(_)) => 0.0,
                (Some(place), None) => viewing.lab(xyz).delta_e00(viewing.lab(list.patches[*place].xyz)),
            };
            let mean_error = places.iter().zip(&colours).map(error).sum::<f64>() / colours.len() as f64;
            if mean_error < least_error && MOST_PATCHES_PER_READING * colours.len() > list.patches.len() {
                least_error = mean_error;
                best = list;
            }
            if least_error < SURELY {
                break;
            }
        }
        Ok(best)
    }

    /// For each reading, its place in the list: by its `amounts` if those are known, else by its id.
    pub fn places(&self, readings: &Measurements, amounts: Option<&[Vec<f64>]>) -> Vec<Option<usize>> {
        match amounts {
            Some(amounts) => self.by_amounts(amounts),
            None => self.by_id(readings),
        }
    }

    fn by_amounts(&self, readings: &[Vec<f64>]) -> Vec<Option<usize>> {
        /// Past this many comparisons, only exact amounts match.
        const MOST_COMPARED: usize = 30_000_000;
        let may_compare = (1..=MOST_COMPARED).contains(&(self.patches.len() * readings.len()));
        let mut exact: HashMap<Vec<i64>, Vec<usize>> = HashMap::new();
        for (place, patch) in self.patches.iter().enumerate().rev() {
            exact.entry(in_hundredths(&patch.amounts)).or_default().push(place);
        }
        // A patch that the list repeats is handed out once for each repeat.
        let find = |amounts: &Vec<f64>| match exact.get_mut(&in_hundredths(amounts)) {
            Some(same) if same.len() > 1 => same.pop(),
            Some(same) => same.first().copied(),
            None if may_compare => self.nearly(amounts),
            None => None,
        };
        readings.iter().map(find).collect()
    }

    /// The place of the patch that has these amounts but for rounding.
    fn nearly(&self, amounts: &[f64]) -> Option<usize> {
        let gap = |patch: &Listed| {
            patch.amounts.iter().zip(amounts).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
        };
        let nearest = best_by(&self.patches, |patch| -gap(patch));
        (gap(&self.patches[nearest]) <= SAME_AMOUNT).then_some(nearest)
    }

    fn by_id(&self, readings: &Measurements) -> Vec<Option<usize>> {
        let ids: HashMap<&str, usize> =
            self.patches.iter().enumerate().map(|(place, patch)| (patch.id.as_str(), place)).collect();
        readings.samples.iter().map(|sample| ids.get(id_of(sample)).copied()).collect()
    }

    /// The ids of the patches that are at none of `places`.
    pub fn left_out(&self, places: &[Option<usize>]) -> Vec<String> {
        let mut measured = vec![false; self.patches.len()];
        for &place in places.iter().flatten() {
            measured[place] = true;
        }
        let unmeasured = self.patches.iter().zip(measured).filter(|(_, measured)| !measured);
        unmeasured.map(|(patch, _)| patch.id.clone()).collect()
    }
}

fn in_hundredths(amounts: &[f64]) -> Vec<i64> {
    amounts.iter().map(|amount| (amount * 100.0).round() as i64).collect()
}

/// The default list, and those that differ from it in one option, the likeliest first.
fn usual_lists(space: Space, highest_id: Option<usize>) -> Vec<PatchOptions> {
    let usual = PatchOptions::default;
    let mut lists = vec![usual(), PatchOptions { chart: Chart::Calibration, ..usual() }];
    if space != usual().space {
        lists.push(PatchOptions { space, ..usual() });
    }
    if highest_id.is_some_and(|highest| highest != PatchOptions::BOUNDARY_COUNT) {
        lists.push(PatchOptions { count: highest_id, ..usual() });
    }
    for rounding in [Rounding::Bits(8), Rounding::Decimals(0), Rounding::Decimals(1)] {
        lists.push(PatchOptions { rounding, ..usual() });
    }
    lists
}
