//! The gamut of an ink set.

use crate::color::Space;
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::gamut::{Boundary, BoundaryFinder, BoundaryPoint, Effort, Maxima, Pss, Refined, Spacing};
use crate::long_run::{ExhaustiveWork, LongRun, default_exhaustive_steps};
use crate::model::{Basis, InkSet};
use crate::option_name::{ORDER, SEGMENTS, STEPS};
use crate::remark;
use crate::text::named_enum;
use serde::Serialize;
use std::time::Instant;

named_enum! {
    /// How the boundary of an ink set is found.
    pub enum Method {
        /// PSS, continued on finer segments until the volume has converged.
        #[default]
        Refined = "refined",
        /// Pair-surface sequential sampling as published. Its volumes are a few percent low.
        Pss = "pss",
        /// Every combination of steps. Slow, and low unless the steps are many.
        Exhaustive = "exhaustive",
    }
}

/// What [`gamut`] is asked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GamutOptions {
    /// The space of the volume.
    pub space: Space,
    /// The method.
    pub method: Method,
    /// Steps an ink. By default 60 for `pss`, 32 for `refined`'s first pass, and for `exhaustive` as in [`verify`](crate::verify).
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
    /// How far the volume may be from the model's true one. Only `refined` can say.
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
    /// The mesh, with the recipe of each vertex.
    #[serde(skip)]
    pub boundary: Boundary,
}

pub(crate) fn check_grid(steps: usize, segments: usize, most_segments: usize) -> Result<()> {
    ensure!((2..=4096).contains(&steps), "{STEPS} must be from 2 to 4,096, not {steps}");
    ensure!(
        (4..=most_segments).contains(&segments),
        "{SEGMENTS} must be from 4 to {most_segments}, not {segments}"
    );
    Ok(())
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

/// MaximaList the boundary and volume of a set. Fewer than three different inks have no volume, which is an error.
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
    let (steps, segments) = match options.method {
        Method::Refined => (Effort::FULL.steps, Effort::FULL.segments),
        Method::Pss => (Pss::PAPER_STEPS, Pss::PAPER_SEGMENTS),
        Method::Exhaustive => (default_exhaustive_steps(order.len()), Pss::PAPER_SEGMENTS),
    };
    let (steps, segments) = (options.steps.unwrap_or(steps), options.segments.unwrap_or(segments));
    check_grid(steps, segments, 512)?;
    let plain = |maxima: Maxima| {
        Boundary::new(&maxima, &finder.kernel).map(|boundary| (boundary, maxima.samples, None, 0.0))
    };
    let (boundary, samples, accuracy_percent, unmixable_percent) = match options.method {
        Method::Refined => {
            let refined = Refined::with(
                &finder,
                Effort { steps, segments, ..Effort::FULL },
                options.spacing,
                &order,
                control,
            )?;
            (refined.boundary, refined.samples, Some(refined.accuracy), refined.unmixable)
        }
        Method::Pss => {
            plain(Pss::new(&finder, steps, options.spacing).run(finder.plain_maxima(segments), &order))?
        }
        Method::Exhaustive => {
            let mut work = ExhaustiveWork::new(&finder, steps, options.spacing, segments);
            let run = LongRun { confirmed: options.allow_long, ..LongRun::default() };
            run.drive(&mut work, String::new(), ExhaustiveWork::STAGE, control)?;
            plain(work.maxima)?
        }
    };
    let (volume, seconds) = (boundary.mesh.volume(), started.elapsed().as_secs_f64());
    let mut warnings = set.warnings();
    warnings.extend(remark::hollow(volume, unmixable_percent));
    let cusp = |sector: u8| {
        Some(Cusp { hue: 30.0 * f64::from(sector), at: boundary.cusp(30.0 * f64::from(sector))? })
    };
    Ok(Gamut {
        inks: set.names(),
        volume,
        accuracy_percent,
        unmixable_percent,
        surface_area: boundary.mesh.area(),
        space: options.space,
        method: options.method,
        steps,
        segments,
        samples,
        seconds,
        lightest: boundary.best(|point| point[0]),
        darkest: boundary.best(|point| -point[0]),
        cusps: (0..12).filter_map(cusp).collect(),
        basis: set.basis(),
        warnings,
        boundary,
    })
}
