//! Patch lists to print and measure.

use super::calibration::calibration_chart;
use super::printable::{Printable, Rounding};
use crate::color::{Conditions, Space};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::gamut::{BoundaryFinder, Candidate, Refined, thin_out};
use crate::geometry::{Solid, distance};
use crate::model::kernel::Kernel;
use crate::model::{Basis, InkSet};
use crate::option_name::COUNT;
use crate::remark;
use crate::study::predicting::Patch;
use crate::text::named_enum;
use serde::Serialize;

const MAX_PATCHES: usize = 5000;

named_enum! {
    /// What a patch list is for.
    pub enum Chart {
        /// The colours on the gamut's boundary, with paper and solids.
        #[default]
        Boundary = "boundary",
        /// Ramps and overprints, for `fit`.
        Calibration = "calibration",
    }
}

/// What [`patches`] is asked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PatchOptions {
    /// The space whose volume the list is to keep.
    pub space: Space,
    /// The kind of list.
    pub chart: Chart,
    /// By default 256 boundary patches, or a calibration chart that grows with the inks.
    pub count: Option<usize>,
    /// What the printer can set.
    pub rounding: Rounding,
}

impl PatchOptions {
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
    /// Paper first; all different, and all within the limits.
    pub patches: Vec<Patch>,
    /// What the result rests on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The colour of each ink's solid.
    #[serde(skip)]
    pub(crate) solids: Vec<crate::color::Lab>,
}

/// Lists patches to print: amounts rounded and within the limits, with their predicted colours.
pub fn patches(set: &InkSet, options: &PatchOptions, control: &Control) -> Result<PatchList> {
    let kernel = Kernel::mixing_all(set, options.space)?;
    let inks = set.inks.len();
    let mut printable = Printable::new(options.rounding, set.limits)?;
    let (default, least) = match options.chart {
        Chart::Boundary => (PatchOptions::BOUNDARY_COUNT, inks + 9),
        Chart::Calibration => (26 + 28 * inks, 1 + 6 * inks),
    };
    let count = options.count.unwrap_or(default);
    ensure!(
        (least..=MAX_PATCHES).contains(&count),
        "{COUNT} must be from {least} to 5,000 for this list and {inks} inks, not {count}"
    );
    let (recipes, volumes) = match options.chart {
        Chart::Boundary => boundary_recipes(&kernel, count, &mut printable, control)
            .map(|(recipes, volumes)| (recipes, Some(volumes)))?,
        Chart::Calibration => (calibration_chart(inks, set.limits, count, &mut printable)?, None),
    };
    let patch = |(id, amounts): (usize, Vec<f64>)| {
        Patch::new(id.to_string(), amounts, &kernel.mixer, &kernel.viewing)
    };
    let patches: Vec<Patch> = (1..).zip(recipes).map(patch).collect();
    let mut warnings = set.warnings();
    if patches.len() < count && options.count.is_some() {
        warnings.push(remark::fewer_patches(patches.len(), count));
    }
    if let Some([kept, whole]) = volumes.filter(|[kept, whole]| *kept < 0.95 * whole) {
        warnings.push(remark::list_spans_little(kept / whole));
    }
    Ok(PatchList {
        chart: options.chart,
        inks: set.names(),
        count: patches.len(),
        volume: volumes.map(|volumes| volumes[0]),
        gamut_volume: volumes.map(|volumes| volumes[1]),
        space: options.space,
        conditions: set.conditions.clone(),
        patches,
        basis: set.basis(),
        warnings,
        solids: (0..inks).map(|ink| kernel.viewing.lab_of(&kernel.mixer.solid(ink))).collect(),
    })
}

/// Paper, solids, and boundary recipes from light to dark; the volume of their mesh, and that of the gamut.
/// Rounding comes before choosing, so that the choice is made on the colours that will be printed.
fn boundary_recipes(
    kernel: &Kernel,
    count: usize,
    printable: &mut Printable,
    control: &Control,
) -> Result<(Vec<Vec<f64>>, [f64; 2])> {
    /// A point this near the boundary counts as on it.
    const NEAR: f64 = 0.3;
    let Refined { boundary, volume, .. } = Refined::new(&BoundaryFinder::new(kernel.clone())?, control)?;
    let solid = Solid::new(boundary.mesh.clone());
    let colour = |percent: &[f64]| {
        kernel.reference_point(&percent.iter().map(|amount| amount / 100.0).collect::<Vec<_>>())
    };
    let inks = kernel.ink_count();
    let alone = |ink: usize| {
        (0..inks)
            .map(|other| if other + 1 == ink { 100.0 * kernel.limits.total().min(1.0) } else { 0.0 })
            .collect::<Vec<_>>()
    };
    let mut recipes: Vec<Vec<f64>> = (0..=inks).filter_map(|ink| printable.admit(&alone(ink))).collect();
    // A pale or grey solid may lie deep inside: it is printed, but is no corner of the mesh.
    let outer =
        recipes.iter().map(|amounts| colour(amounts)).filter(|&point| solid.signed_distance(point) > -NEAR);
    let mut candidates: Vec<Candidate> = outer.map(|point| Candidate { point, on_boundary: true }).collect();
    let fixed = candidates.len();
    let mut rounded = Vec::new();
    for (vertex, &exact) in boundary.mesh.vertices.iter().enumerate() {
        if let Some(amounts) = printable.admit(boundary.amounts(vertex)) {
            let point = colour(&amounts);
            candidates.push(Candidate { point, on_boundary: distance(point, exact) < NEAR });
            rounded.push(amounts);
        }
    }
    let flat = || Error::new(ErrorKind::NoVolume, "after rounding, the patches enclose no volume");
    let (mut kept, mesh) =
        thin_out(&candidates, &boundary.frame, (0..fixed).collect(), count - recipes.len() + fixed)
            .ok_or_else(flat)?;
    kept[fixed..].sort_by(|&a, &b| candidates[b].point[0].total_cmp(&candidates[a].point[0]));
    recipes.extend(kept.into_iter().skip(fixed).map(|index| std::mem::take(&mut rounded[index - fixed])));
    Ok((recipes, [mesh.volume(), volume]))
}
