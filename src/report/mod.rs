//! One self-contained HTML page about a set.

mod html;
mod page;
mod plots;

use crate::color::Space;
use crate::control::Control;
use crate::error::Result;
use crate::format::{Overwrite, write_file};
use crate::gamut::BoundaryPoint;
use crate::model::InkSet;
use crate::model::kernel::Kernel;
use crate::study::{
    self, Comparison, Contribution, Gamut, GamutOptions, GamutShape, OrderOptions, OrderStudy, ShapeOptions,
    Sketch, Subject,
};
use serde::Serialize;
use std::path::Path;

/// Enough to show the spread, in well under a second.
const ORDERS: usize = 720;
/// With more inks than this an order takes long, and fewer are tried.
const MANY_INKS: usize = 16;
const ORDERS_OF_MANY_INKS: usize = ORDERS / 8;

/// What [`report`] is asked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// The space of the volumes.
    pub space: Space,
    /// A second gamut, to outline in the slices and compare with.
    pub against: Option<Subject>,
    /// Chooses the sample of orders.
    pub seed: u64,
}

/// The page that [`report`] made, and the figures on it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The set's gamut.
    pub gamut: Gamut,
    /// What each ink gives.
    pub contributions: Vec<Contribution>,
    /// The darkest neutral, if the gamut reaches the neutral axis.
    pub darkest_neutral: Option<BoundaryPoint>,
    /// The sensitivity to order.
    pub order: OrderStudy,
    /// Against the second gamut, if there is one.
    pub comparison: Option<Comparison>,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The page.
    #[serde(skip)]
    pub html: String,
}

impl Report {
    /// Writes the page.
    pub fn save(&self, path: impl AsRef<Path>, overwrite: Overwrite) -> Result<()> {
        write_file(path.as_ref(), self.html.as_bytes(), overwrite)
    }
}

/// Makes a page to hand on: the inks, slices, each ink's contribution, order sensitivity, and what they
/// rest on.
pub fn report(set: &InkSet, options: &ReportOptions, control: &Control) -> Result<Report> {
    let ReportOptions { space, seed, .. } = *options;
    let gamut = study::gamut(set, &GamutOptions { space, ..GamutOptions::default() }, control)?;
    let kernel = Kernel::mixing_all(set, space)?;
    let sketch = Sketch::of(&gamut)?;
    let shape_options = ShapeOptions { space, conditions: set.conditions.clone(), ..ShapeOptions::default() };
    let comparison = match &options.against {
        Some(subject) => {
            let second = study::measured(subject, &shape_options, control)?;
            Some(Comparison::of(GamutShape::predicted(&set.name, &gamut), second))
        }
        None => None,
    };
    let count = Some(if set.inks.len() > MANY_INKS { ORDERS_OF_MANY_INKS } else { ORDERS });
    let mut report = Report {
        contributions: study::contributions(set, &kernel, control)?,
        darkest_neutral: study::darkest_neutral(&kernel, &sketch.solid),
        order: study::order(set, &OrderOptions { space, seed, count, ..OrderOptions::default() }, control)?,
        warnings: comparison.as_ref().map_or(&gamut.warnings, |comparison| &comparison.warnings).clone(),
        comparison,
        gamut,
        html: String::new(),
    };
    report.html = page::page(set, &kernel.mixer, &sketch, &report);
    Ok(report)
}
