//! Patch lists to print and measure.

use super::boundary_chart::boundary_chart;
use super::calibration::calibration_chart;
use super::drawdown_chart::{drawdown_chart, on_contrast_card};
use super::gap_chart::gap_chart;
use super::printable::{Printable, Rounding};
use crate::color::{Conditions, Lab, Space};
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::measurement::Background;
use crate::model::kernel::Kernel;
use crate::model::{Basis, InkSet};
use crate::options::chained;
use crate::study::boundary_warnings::boundary_warnings;
use crate::study::predicting::Patch;
use crate::wording::option_name::COUNT;
use crate::wording::{Warning, named_enum, sentences, warn};
use serde::Serialize;

/// A boundary list that spans a smaller share of the gamut gets a warning.
const WELL_SPANNED: f64 = 0.95;

named_enum! {
    /// What a patch list is for.
    pub enum Chart {
        /// The colours on the gamut's boundary, with paper and solids.
        #[default]
        Boundary = "boundary",
        /// Ramps and overprints, for `fit`. For inks that scatter: mixtures to draw down over white and
        /// black.
        Calibration = "calibration",
        /// For a fitted set: the patches that its chart lacks most, to measure and fit together with that.
        Gaps = "gaps",
    }
}

impl Chart {
    fn default_count(self, set: &InkSet) -> usize {
        let inks = set.inks.len();
        match self {
            // Each drawdown is made by hand: the bare card, and six for each ink.
            Self::Calibration if set.process.model.definition().scatters => 2 * (1 + 6 * inks),
            Self::Boundary => PatchOptions::BOUNDARY_COUNT,
            Self::Calibration => 26 + 28 * inks,
            Self::Gaps => 36,
        }
    }

    pub(crate) fn least_count(self, inks: usize) -> usize {
        match self {
            // Paper, the solids, and eight more corners.
            Self::Boundary => 1 + inks + 8,
            // Paper, and for each ink the shortest ramp and as many overprints.
            Self::Calibration => 1 + 6 * inks,
            // Paper, and one more.
            Self::Gaps => 2,
        }
    }
}

/// What [`patches`] is asked.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PatchOptions {
    /// The space whose volume the list is to keep.
    pub space: Space,
    /// The kind of list.
    pub chart: Chart,
    /// By default 256 boundary patches, 36 for gaps, or a calibration chart that grows with the inks.
    pub count: Option<usize>,
    /// What the printer can set.
    pub rounding: Rounding,
    /// The least percent of an ink that a patch may have, unless it has none of it; 0 by default.
    pub min_amount: f64,
}

chained! {
    PatchOptions { space: Space, chart: Chart, rounding: Rounding, min_amount: f64 }
    optional { count: usize }
}

impl PatchOptions {
    pub(crate) const MOST: usize = 5000;
    /// How many boundary patches are made unless `count` is set.
    pub(crate) const BOUNDARY_COUNT: usize = 256;
}

/// What [`patches`] made.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PatchList {
    /// The kind of list.
    pub chart: Chart,
    /// The inks, in the order of all amounts.
    pub inks: Vec<String>,
    /// The number of patches.
    pub count: usize,
    /// For a boundary list, the volume that its rounded patches span.
    pub volume: Option<f64>,
    /// For a boundary list, the refined volume of the whole gamut.
    pub gamut_volume: Option<f64>,
    /// The space of the volumes.
    pub space: Space,
    /// What the predicted colours are for.
    pub conditions: Conditions,
    /// Paper first; all different in their amounts or their background, and all within the limits.
    pub patches: Vec<Patch>,
    /// What the result rests on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The same as values.
    pub warning_details: Vec<Warning>,
    /// The colour of each ink's solid.
    #[serde(skip)]
    pub(crate) solids: Vec<Lab>,
}

/// Lists patches to print: amounts rounded and within the limits, with their predicted colours.
pub fn patches(set: &InkSet, options: &PatchOptions, control: &Control) -> Result<PatchList> {
    let kernel = Kernel::mixing_all(set, options.space)?;
    let inks = set.inks.len();
    let mut printable = Printable::new(options.rounding, options.min_amount, set.limits)?;
    let least = options.chart.least_count(inks);
    let count = options.count.unwrap_or(options.chart.default_count(set));
    ensure!(
        (least..=PatchOptions::MOST).contains(&count),
        "{COUNT} must be from {least} to 5,000 for this list and {inks} inks, not {count}"
    );
    let mut warnings = set.warning_details();
    let mut backgrounds = Vec::new();
    let (recipes, volumes) = match options.chart {
        Chart::Boundary => {
            let chart = boundary_chart(&kernel, count, &mut printable, control)?;
            warnings.extend(boundary_warnings(set, &chart.boundary));
            (chart.recipes, Some(chart.volumes))
        }
        Chart::Calibration if set.process.model.definition().scatters => {
            let chart = drawdown_chart(set, count, &mut printable);
            backgrounds.extend(chart.iter().map(|drawdown| drawdown.background));
            (chart.into_iter().map(|drawdown| drawdown.amounts).collect(), None)
        }
        Chart::Calibration => (calibration_chart(inks, set.limits, count, &mut printable)?, None),
        Chart::Gaps => {
            let chart = gap_chart(set, &kernel, count, &mut printable, control)?;
            warnings.extend((!chart.has_gaps).then(warn::no_gaps));
            (chart.recipes, None)
        }
    };
    let card = (!backgrounds.is_empty()).then(|| on_contrast_card(set));
    let patch = |(id, amounts): (usize, Vec<f64>)| {
        let background = backgrounds.get(id - 1).copied();
        let mixer = match (&card, background) {
            (Some([_, on_black]), Some(Background::Black)) => on_black,
            (Some([on_white, _]), _) => on_white,
            (None, _) => &kernel.mixer,
        };
        let spectrum = mixer.reflectance_of_percent(&amounts);
        Patch { background, ..Patch::new(id.to_string(), amounts, &spectrum, &kernel.viewing) }
    };
    let patches: Vec<Patch> = (1..).zip(recipes).map(patch).collect();
    if patches.len() < count && options.count.is_some() {
        warnings.push(warn::fewer_patches(patches.len(), count));
    }
    if let Some(volumes) = volumes
        && volumes.chart < WELL_SPANNED * volumes.gamut
    {
        warnings.push(warn::list_spans_little(volumes.chart / volumes.gamut));
    }
    Ok(PatchList {
        chart: options.chart,
        inks: set.names(),
        count: patches.len(),
        volume: volumes.map(|volumes| volumes.chart),
        gamut_volume: volumes.map(|volumes| volumes.gamut),
        space: options.space,
        conditions: set.seen_under(),
        patches,
        basis: set.basis(),
        warnings: sentences(&warnings),
        warning_details: warnings,
        solids: (0..inks).map(|ink| kernel.viewing.lab_of(&kernel.mixer.solid(ink))).collect(),
    })
}
