//! A set as a profile sees it: under D50 and 2°, relative to its medium, with a way to every colour.

use super::mapping::Mapping;
use super::medium::Medium;
use super::recipe_grid::RecipeGrid;
use super::separator::Separator;
use super::tone_scale::ToneScale;
use crate::color::{Conditions, Space};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::{BoundaryFinder, Refined};
use crate::model::InkSet;
use crate::model::kernel::Kernel;
use crate::study::boundary_warnings::boundary_warnings;
use crate::wording::{Warning, warn};

/// The tables from colour to amounts, and what they are made from.
pub(crate) struct Separations {
    pub(super) kernel: Kernel,
    pub medium: Medium,
    pub(super) mapping: Mapping,
    pub(super) scales: Vec<ToneScale>,
    pub colorimetric: RecipeGrid,
    pub perceptual: RecipeGrid,
    /// For each node of both tables, in ΔE00.
    pub(super) seam_errors: Vec<f64>,
    pub warnings: Vec<Warning>,
}

/// The set under D50 and 2°, with a warning if it was under another light. It is refused as `wanted_for` if it is of
/// lights.
pub(crate) fn under_d50(set: &InkSet, wanted_for: &str) -> Result<(InkSet, Option<Warning>)> {
    set.check_printed(wanted_for)?;
    let Conditions { illuminant, observer, .. } = Conditions::default();
    let relit =
        InkSet { conditions: Conditions { illuminant, observer, ..set.conditions.clone() }, ..set.clone() };
    relit.check()?;
    let asked = set.conditions.colorimetry();
    let warning = (asked != relit.conditions.colorimetry()).then(|| warn::profile_made_for_d50(&asked));
    Ok((relit, warning))
}

impl Separations {
    /// The relative L* of the darkest grey.
    pub fn black(&self) -> f64 {
        self.mapping.black
    }

    /// `set` must be [`under_d50`].
    pub fn of(set: &InkSet, control: &Control) -> Result<Self> {
        let finder = BoundaryFinder::of_set(set, Space::Lab)?;
        let kernel = &finder.kernel;
        let Refined { boundary, .. } = Refined::new(&finder, control)?;
        let medium = Medium::of(kernel, &boundary);
        let mapping = Mapping::new(&boundary, medium);
        let scales: Vec<ToneScale> = (0..set.inks.len()).map(|ink| ToneScale::of(kernel, ink)).collect();
        let separator = Separator::new(kernel, medium, &scales);
        let colorimetric = separator.colorimetric(&mapping, &control.part(0.0..0.6))?;
        let perceptual = separator.perceptual(&mapping, &colorimetric, &control.part(0.6..1.0))?;
        let mut warnings = set.warning_details();
        warnings.extend(boundary_warnings(set, &boundary));
        warnings.extend((!medium.is_substrate).then(warn::white_is_an_ink));
        let too_many = set.limits.max_inks.filter(|&most| most < set.inks.len());
        warnings.extend(too_many.map(warn::more_inks_between_nodes));
        Ok(Self {
            seam_errors: [&colorimetric, &perceptual].map(|own| separator.seam_errors(&own.recipes)).concat(),
            colorimetric: separator.table(&colorimetric),
            perceptual: separator.table(&perceptual),
            kernel: kernel.clone(),
            medium,
            mapping,
            scales,
            warnings,
        })
    }
}
