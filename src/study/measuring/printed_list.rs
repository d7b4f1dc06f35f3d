//! The patch list behind a set of readings, and which reading is which patch.

use crate::color::{Space, Viewing, Xyz};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::best_by;
use crate::measurement::{Measurements, Sample};
use crate::model::{InkSet, Mixer};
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
pub(super) struct PrintedList(pub Vec<Listed>);

pub(super) fn id_of(sample: &Sample) -> &str {
    sample.id.as_deref().unwrap_or(&sample.name)
}

impl PrintedList {
    pub fn predicted<'a>(
        set: &InkSet,
        viewing: &Viewing,
        recipes: impl Iterator<Item = (&'a str, Vec<f64>)>,
    ) -> Self {
        let mixer = Mixer::new(set);
        Self(
            recipes
                .map(|(id, amounts)| Listed {
                    id: id.into(),
                    xyz: viewing.xyz(&mixer.reflectance_of_percent(&amounts)),
                    amounts,
                })
                .collect(),
        )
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
        let highest_id =
            readings.samples.iter().filter_map(|sample| sample.id.as_ref()?.parse::<usize>().ok()).max();
        let usual = PatchOptions::default;
        let mut guesses = vec![usual(), PatchOptions { chart: Chart::Calibration, ..usual() }];
        guesses.extend((space != usual().space).then(|| PatchOptions { space, ..usual() }));
        guesses.extend(
            highest_id
                .filter(|&highest| highest != PatchOptions::BOUNDARY_COUNT)
                .map(|highest| PatchOptions { count: Some(highest), ..usual() }),
        );
        guesses.extend(
            [Rounding::Bits(8), Rounding::Decimals(0), Rounding::Decimals(1)]
                .map(|rounding| PatchOptions { rounding, ..usual() }),
        );
        let (colours, mut best) = (readings.colours(viewing)?, (f64::INFINITY, Self::default()));
        for options in guesses.iter().filter(|_| amounts.is_some() || highest_id.is_some()) {
            control.check()?;
            let Ok(made) = patches(set, options, control) else { continue };
            let list = Self::predicted(
                set,
                viewing,
                made.patches.iter().map(|patch| (patch.name.as_str(), patch.amounts.clone())),
            );
            let places = amounts.map_or_else(|| list.by_id(readings), |amounts| list.by_amounts(amounts));
            let error = |(place, &xyz): (&Option<usize>, &Xyz)| match (place, amounts) {
                (None, _) => f64::INFINITY,
                (Some(_), Some(_)) => 0.0,
                (Some(place), None) => viewing.lab(xyz).delta_e00(viewing.lab(list.0[*place].xyz)),
            };
            let mean = places.iter().zip(&colours).map(error).sum::<f64>() / colours.len() as f64;
            // Paper and solids are in every list, so a few readings prove nothing.
            if mean < best.0 && 4 * colours.len() > list.0.len() {
                best = (mean, list);
            }
            if best.0 < SURELY {
                break;
            }
        }
        Ok(best.1)
    }

    /// For each reading, the patch with its amounts.
    pub fn by_amounts(&self, readings: &[Vec<f64>]) -> Vec<Option<usize>> {
        /// Past this many comparisons, only exact amounts match.
        const MOST_COMPARED: usize = 30_000_000;
        let key = |amounts: &[f64]| {
            amounts.iter().map(|amount| (amount * 100.0).round() as i64).collect::<Vec<_>>()
        };
        let mut exact: HashMap<Vec<i64>, Vec<usize>> = HashMap::new();
        self.0
            .iter()
            .enumerate()
            .rev()
            .for_each(|(index, patch)| exact.entry(key(&patch.amounts)).or_default().push(index));
        let nearest = |amounts: &[f64]| {
            let gap = |patch: &Listed| {
                patch.amounts.iter().zip(amounts).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
            };
            let found = (1..=MOST_COMPARED)
                .contains(&(self.0.len() * readings.len()))
                .then(|| best_by(&self.0, |patch| -gap(patch)));
            found.filter(|&index| gap(&self.0[index]) <= SAME_AMOUNT)
        };
        // A patch that the list repeats is handed out once for each repeat.
        let find = |amounts: &Vec<f64>| match exact.get_mut(&key(amounts)) {
            Some(same) if same.len() > 1 => same.pop(),
            Some(same) => same.first().copied(),
            None => nearest(amounts),
        };
        readings.iter().map(find).collect()
    }

    pub fn by_id(&self, readings: &Measurements) -> Vec<Option<usize>> {
        let ids: HashMap<&str, usize> =
            self.0.iter().enumerate().map(|(index, patch)| (patch.id.as_str(), index)).collect();
        readings.samples.iter().map(|sample| ids.get(id_of(sample)).copied()).collect()
    }

    /// The ids of the patches that are at none of `places`.
    pub fn left_out(&self, places: &[Option<usize>]) -> Vec<String> {
        let mut measured = vec![false; self.0.len()];
        places.iter().flatten().for_each(|&place| measured[place] = true);
        self.0
            .iter()
            .zip(measured)
            .filter(|(_, measured)| !measured)
            .map(|(patch, _)| patch.id.clone())
            .collect()
    }
}
