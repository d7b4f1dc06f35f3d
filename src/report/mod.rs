//! One self-contained HTML page about a set.

mod choice;
mod html;
mod page;
mod plots;
mod proofs;

use crate::color::Space;
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::format::{Overwrite, write_file};
use crate::gamut::BoundaryPoint;
use crate::model::InkSet;
use crate::model::kernel::Kernel;
use crate::options::chained;
use crate::study::{
    self, Comparison, Contribution, Gamut, GamutOptions, GamutShape, MOST_GAMUTS, MatchOptions, Matches,
    Optimization, OrderOptions, OrderStudy, Picture, Proof, ProofOptions, ShapeOptions, SideBySide, Sketch,
    StrongerInk, Subject, Targets,
};
use crate::wording::{Warning, carries_warnings, sentences};
use serde::Serialize;
use std::path::Path;

/// Enough to show the spread, in well under a second.
const ORDERS: usize = 720;
/// With more inks than this an order takes long, and fewer are tried.
const MANY_INKS: usize = 16;
const ORDERS_OF_MANY_INKS: usize = ORDERS / 8;

/// What [`report`] is asked.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReportOptions {
    /// The space of the volumes.
    pub space: Space,
    /// A second gamut, to outline in the slices and compare with.
    #[serde(skip)]
    pub against: Option<Subject>,
    /// Up to six more, to outline beside that one.
    #[serde(skip)]
    pub also_against: Vec<Subject>,
    /// Chooses the sample of orders.
    pub seed: u64,
    /// A search of the set's library in the same space, for the ceiling, the best sets and the gain by size.
    #[serde(skip)]
    pub search: Option<Optimization>,
    /// Colours to give recipes for.
    pub targets: Option<Targets>,
    /// How those are found.
    pub matching: MatchOptions,
    /// A picture to show as the set, and each compared set, would print it. By default it is that of the targets.
    #[serde(skip)]
    pub picture: Option<Picture>,
}

chained! {
    ReportOptions { space: Space, also_against: Vec<Subject>, seed: u64, matching: MatchOptions }
    optional { against: Subject, search: Optimization, targets: Targets, picture: Picture }
}

/// The page that [`report`] made, and the figures on it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The set's gamut.
    pub gamut: Gamut,
    /// What each ink gives.
    pub contributions: Vec<Contribution>,
    /// The inks that serve only as strength for each other, each family with its main ink first.
    pub families: Vec<Vec<String>>,
    /// The same, with the strength that is needed and the volume that is left.
    pub stronger_inks: Vec<StrongerInk>,
    /// The search, if one was given.
    pub search: Option<Optimization>,
    /// The recipes, if there were targets.
    pub matches: Option<Matches>,
    /// The darkest neutral, if the gamut reaches the neutral axis.
    pub darkest_neutral: Option<BoundaryPoint>,
    /// The sensitivity to order.
    pub order: OrderStudy,
    /// Against the second gamut, if there is one.
    pub comparison: Option<Comparison>,
    /// The set and all other gamuts, if there are any.
    pub side_by_side: Option<SideBySide>,
    /// The picture on each set of inks, if there is one.
    pub proofs: Vec<Proof>,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The same as values.
    pub warning_details: Vec<Warning>,
    /// The page.
    #[serde(skip)]
    pub html: String,
}

carries_warnings!(Report);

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
    if let Some(search) = &options.search {
        ensure!(search.space == space, "the search was in {}, and the report is in {space}", search.space);
    }
    let gamut = study::gamut(set, &GamutOptions { space, ..GamutOptions::default() }, control)?;
    let kernel = Kernel::mixing_all(set, space)?;
    let sketch = Sketch::of(&gamut)?;
    let shape_options = ShapeOptions { space, conditions: set.conditions.clone(), ..ShapeOptions::default() };
    let comparison = match &options.against {
        Some(subject) => {
            let second = study::measured(subject, &shape_options, control)?;
            let mut comparison = Comparison::of(GamutShape::predicted(&set.name, &gamut), second);
            comparison.look_for_patches(set, subject, &shape_options, control)?;
            Some(comparison)
        }
        None => None,
    };
    let own = Subject::Inks(set.clone().into());
    let subjects = Vec::from_iter([&own].into_iter().chain(&options.against).chain(&options.also_against));
    ensure!(
        subjects.len() <= MOST_GAMUTS,
        "a report compares up to {MOST_GAMUTS} gamuts, not {}",
        subjects.len()
    );
    let mut shapes = Vec::from_iter(
        [GamutShape::predicted(&set.name, &gamut)]
            .into_iter()
            .chain(comparison.iter().map(|both| both.b.clone())),
    );
    let known = shapes.len();
    for subject in &options.also_against {
        shapes.push(study::measured(subject, &shape_options, control)?);
    }
    let of_more = Vec::from_iter(
        shapes[known..]
            .iter()
            .flat_map(|shape| shape.warning_details.iter().map(|own| own.clone().in_file(&shape.name))),
    );
    let targets = options.targets.as_ref().map(|targets| (targets, options.matching.tolerance));
    let side_by_side = (shapes.len() > 1).then(|| SideBySide::of(&subjects, shapes, targets)).transpose()?;
    let count = Some(if set.inks.len() > MANY_INKS { ORDERS_OF_MANY_INKS } else { ORDERS });
    let (contributions, stronger_inks) = study::contributions(set, &kernel, control)?;
    let printed = printed(&subjects, options);
    // Each proof takes about as long as all the rest.
    let stretch = 1.0 / (1 + printed.len()) as f64;
    let rest = control.part(0.0..stretch);
    let asked = ProofOptions::default().tolerance(options.matching.tolerance);
    let proofs = (1..).map(f64::from).zip(printed).map(|(place, (set, picture))| {
        study::proof(set, picture, &asked, &control.part(place * stretch..(place + 1.0) * stretch))
    });
    let matches = options
        .targets
        .as_ref()
        .map(|targets| study::match_with(set, targets, &options.matching, &rest.part(0.0..0.5)));
    let warnings = comparison.as_ref().map_or(&gamut.warning_details, |both| &both.warning_details).clone();
    let mut report = Report {
        families: study::families(&contributions),
        stronger_inks,
        contributions,
        search: options.search.clone(),
        matches: matches.transpose()?,
        darkest_neutral: study::darkest_neutral(&kernel, &sketch.solid),
        order: study::order(
            set,
            &OrderOptions { space, seed, count, ..OrderOptions::default() },
            &rest.part(0.5..1.0),
        )?,
        warnings: sentences(&warnings),
        warning_details: warnings,
        comparison,
        side_by_side,
        proofs: proofs.collect::<Result<_>>()?,
        gamut,
        html: String::new(),
    };
    report.warn(options.targets.iter().flat_map(|targets| targets.warnings(&set.conditions)));
    report.warn(of_more);
    report.warn(options.picture.iter().flat_map(|picture| picture.warnings.clone()));
    report.html = page::page(set, &kernel.mixer, &sketch, &report)?;
    Ok(report)
}

/// Only a set of inks has recipes to print a picture with.
fn printed<'a>(subjects: &[&'a Subject], options: &'a ReportOptions) -> Vec<(&'a InkSet, &'a Picture)> {
    let of_targets =
        if let Some(Targets::Picture(picture)) = &options.targets { Some(&**picture) } else { None };
    let Some(picture) = options.picture.as_ref().or(of_targets) else { return Vec::new() };
    let printed = |&subject: &&'a Subject| match subject {
        Subject::Inks(set) if !set.emits() => Some((&**set, picture)),
        _ => None,
    };
    subjects.iter().filter_map(printed).collect()
}
