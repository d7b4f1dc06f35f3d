//! The gamut of an ink set.

use super::method::{MOST_SEGMENTS, Method, check_grid};
use crate::color::Space;
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::gamut::{Boundary, BoundaryFinder, BoundaryPoint, Maxima, Pss, Refined, Resolution, Spacing};
use crate::long_run::{ExhaustiveWork, LongRun};
use crate::model::{Basis, InkSet};
use crate::options::chained;
use crate::study::boundary_warnings::boundary_warnings;
use crate::wording::option_name::ORDER;
use crate::wording::{Warning, sentences, warn};
use serde::Serialize;
use std::time::Instant;

/// What [`gamut`] is asked.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct GamutOptions {
    /// The space of the volume.
    pub space: Space,
    /// The method.
    pub method: Method,
    /// Steps an ink. By default 60 for `pss`, 32 for `refined`'s first pass, and for `exhaustive` as in
    /// [`verify`](crate::verify).
    pub steps: Option<usize>,
    /// Segments of hue, and as many of elevation: by default 96 for `refined`, else 16.
    pub segments: Option<usize>,
    /// How the steps are spread.
    pub spacing: Spacing,
    /// All the inks by name, in the order to extrude them; empty for the set's own.
    pub order: Vec<String>,
    /// Allows a run of more than ten minutes.
    pub allow_long: bool,
}

chained! {
    GamutOptions {
        space: Space,
        method: Method,
        spacing: Spacing,
        order: Vec<String>,
        allow_long: bool
    }
    optional { steps: usize, segments: usize }
}

/// The most chromatic colour at a hue.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cusp {
    /// The hue angle asked for, in degrees. The point is the boundary's vertex nearest to it.
    pub hue: f64,
    /// Its colour and recipe.
    #[serde(flatten)]
    pub at: BoundaryPoint,
}

/// What [`gamut`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Gamut {
    /// The inks, in the order of all amounts.
    pub inks: Vec<String>,
    /// The volume of the boundary's mesh.
    pub volume: f64,
    /// How far the volume may be from the model's true one, as estimated for this run. Only `refined` can
    /// say.
    pub accuracy_percent: Option<f64>,
    /// The share of the volume that was found to be hollow: enclosed, but not mixable.
    pub unmixable_percent: f64,
    /// The area of the mesh.
    pub surface_area: f64,
    /// The space of the volume and of all points.
    pub space: Space,
    /// The method.
    pub method: Method,
    /// Steps an ink.
    pub steps: usize,
    /// Segments each way.
    pub segments: usize,
    /// How many colours were computed.
    pub samples: u64,
    /// The time for sampling and meshing.
    pub seconds: f64,
    /// The lightest colour.
    pub lightest: BoundaryPoint,
    /// The darkest colour.
    pub darkest: BoundaryPoint,
    /// Every 30°, where the gamut reaches that hue.
    pub cusps: Vec<Cusp>,
    /// What the result rests on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The same as values.
    pub warning_details: Vec<Warning>,
    /// The mesh, with the recipe of each vertex.
    #[serde(skip)]
    pub boundary: Boundary,
}

/// What a method made of the inks.
struct Sampled {
    boundary: Boundary,
    samples: u64,
    accuracy_percent: Option<f64>,
    unmixable_percent: f64,
}

impl Sampled {
    fn plain(maxima: &Maxima, finder: &BoundaryFinder) -> Result<Self> {
        let boundary = Boundary::new(maxima, &finder.kernel)?;
        Ok(Self { boundary, samples: maxima.samples, accuracy_percent: None, unmixable_percent: 0.0 })
    }

    fn refined(refined: Refined, finder: &BoundaryFinder, control: &Control) -> Result<Self> {
        Ok(Self {
            accuracy_percent: Some(refined.accuracy(finder, control)?),
            boundary: refined.boundary,
            samples: refined.samples,
            unmixable_percent: refined.unmixable,
        })
    }
}

fn cusps(boundary: &Boundary) -> Vec<Cusp> {
    let hues = (0..360).step_by(30).map(f64::from);
    hues.filter_map(|hue| Some(Cusp { hue, at: boundary.cusp(hue)? })).collect()
}

fn ink_order(set: &InkSet, names: &[String]) -> Result<Vec<usize>> {
    if names.is_empty() {
        return Ok((0..set.inks.len()).collect());
    }
    ensure!(
        set.select(names)?.inks.len() == set.inks.len(),
        "{ORDER} must name each of the {} inks once",
        set.inks.len()
    );
    names.iter().map(|name| set.find(name)).collect()
}

/// Finds the boundary and volume of a set. Fewer than three different inks have no volume, which is an error.
///
/// ```
/// use inkset::{Control, GamutOptions, InkSet, ReadOptions};
///
/// let set = InkSet::open(&["cmyk"], &ReadOptions::default())?;
/// let gamut = inkset::gamut(&set, &GamutOptions::default(), &Control::default())?;
/// assert!(gamut.darkest.point[0] < gamut.lightest.point[0]);
/// println!("{:.0} in {} triangles", gamut.volume, gamut.boundary.triangles().len());
/// # Ok::<(), inkset::Error>(())
/// ```
pub fn gamut(set: &InkSet, options: &GamutOptions, control: &Control) -> Result<Gamut> {
    let started = Instant::now();
    let finder = BoundaryFinder::of_set(set, options.space)?;
    let order = ink_order(set, &options.order)?;
    let GamutOptions { method, spacing, .. } = *options;
    let steps = options.steps.unwrap_or(method.default_steps(&finder.kernel, spacing));
    let segments = options.segments.unwrap_or(method.default_segments());
    check_grid(steps, segments, MOST_SEGMENTS)?;
    let Sampled { boundary, samples, accuracy_percent, unmixable_percent } = match method {
        Method::Refined => {
            let resolution = Resolution { steps, segments, ..Resolution::FULL };
            Sampled::refined(
                Refined::with(&finder, resolution, spacing, &order, true, control)?,
                &finder,
                control,
            )?
        }
        Method::Pss => {
            let maxima = Pss::new(&finder, steps, spacing).run(finder.plain_maxima(segments), &order);
            Sampled::plain(&maxima, &finder)?
        }
        Method::Exhaustive => {
            let mut work = ExhaustiveWork::new(&finder, steps, spacing, segments);
            let run = LongRun { confirmed: options.allow_long, ..LongRun::default() };
            run.drive(&mut work, String::new(), ExhaustiveWork::STAGE, control)?;
            Sampled::plain(&work.maxima, &finder)?
        }
    };
    let volume = boundary.mesh.volume();
    let seconds = started.elapsed().as_secs_f64();
    let mut warnings = set.warning_details();
    warnings.extend((unmixable_percent > 0.0).then(|| warn::hollow(volume, unmixable_percent)));
    warnings.extend(boundary_warnings(set, &boundary));
    Ok(Gamut {
        inks: set.names(),
        volume,
        accuracy_percent,
        unmixable_percent,
        surface_area: boundary.mesh.area(),
        space: options.space,
        method,
        steps,
        segments,
        samples,
        seconds,
        lightest: boundary.best(|[lightness, ..]| lightness),
        darkest: boundary.best(|[lightness, ..]| -lightness),
        cusps: cusps(&boundary),
        basis: set.basis(),
        warnings: sentences(&warnings),
        warning_details: warnings,
        boundary,
    })
}
