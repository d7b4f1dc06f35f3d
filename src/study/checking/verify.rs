//! PSS against exhaustive sampling: the paper's second experiment, and a search for what both miss.

use super::counterexample::{CLIMBS, Counterexample, find_counterexamples};
use crate::color::Space;
use crate::control::Control;
use crate::error::{Error, Result, ensure};
use crate::gamut::{Boundary, BoundaryFinder, Maxima, Pss, Refined, Spacing};
use crate::geometry::{Mesh, Solid};
use crate::long_run::{Checkpoint, ExhaustiveWork, LongRun, MOST_STEPS, Numbering, fingerprint};
use crate::model::{Basis, InkSet};
use crate::options::chained;
use crate::parallel;
use crate::study::boundary_warnings::boundary_warnings;
use crate::study::predicting::{MOST_SEGMENTS, check_grid};
use crate::study::statistics::{Bin, extremes, histogram};
use crate::wording::option_name::{PSS_STEPS, TOLERANCE};
use crate::wording::{Warning, phrases, sentences, warn};
use serde::Serialize;
use std::time::Instant;

/// Exhaustive sampling fills a grid this much finer than PSS's, to give `refined` more points to answer for.
const FINER: usize = 4;
/// A vertex no farther out than the fast path's rounding is on the surface.
const ON_SURFACE: f64 = 0.005;

/// What [`verify`] is asked.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// The space of volumes and distances.
    pub space: Space,
    /// Steps an ink for exhaustive sampling; by default the most that take about ten seconds. Only recipes
    /// within the limits are walked.
    pub steps: Option<usize>,
    /// Steps an ink for PSS; 60 by default.
    pub pss_steps: usize,
    /// Segments each way for PSS and exhaustive sampling; 16 by default.
    pub segments: usize,
    /// How the steps are spread.
    pub spacing: Spacing,
    /// How far outside the refined boundary a colour may lie; 1 unit by default.
    pub tolerance: f64,
    /// Chooses the starts of the search for counter-examples.
    pub seed: u64,
    /// Allows a run of more than ten minutes.
    pub allow_long: bool,
    /// How many recipes the default steps may make.
    #[serde(skip, default = "usual_recipes")]
    pub(crate) recipes: f64,
}

fn usual_recipes() -> f64 {
    Numbering::USUAL_RECIPES
}

chained! {
    VerifyOptions {
        space: Space,
        pss_steps: usize,
        segments: usize,
        spacing: Spacing,
        tolerance: f64,
        seed: u64,
        allow_long: bool
    }
    optional { steps: usize }
}

impl Default for VerifyOptions {
    fn default() -> Self {
        Self {
            space: Space::default(),
            steps: None,
            pss_steps: Pss::PAPER_STEPS,
            segments: Pss::PAPER_SEGMENTS,
            spacing: Spacing::default(),
            tolerance: 1.0,
            seed: 0,
            allow_long: false,
            recipes: usual_recipes(),
        }
    }
}

/// What one method gave, and what it cost.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Sampling {
    /// The volume of its mesh.
    pub volume: f64,
    /// How many colours it computed.
    pub samples: u64,
    /// How long that took.
    pub seconds: f64,
}

/// A boundary against the exhaustive one. Each vertex of either that lies outside the other counts
/// with its distance to that surface: positive where this boundary falls short. The rest count as 0.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Agreement {
    /// The method's own figures.
    #[serde(flatten)]
    pub sampling: Sampling,
    /// The farthest that it reaches beyond the exhaustive boundary, as a negative number.
    pub min: f64,
    /// The farthest that it falls short.
    pub max: f64,
    /// The share of vertices where it is equal or better.
    pub equal_or_better_percent: f64,
    /// The share where it is short by more than 1 unit.
    pub short_by_one_percent: f64,
    /// Of the signed distances.
    pub histogram: Vec<Bin>,
}

/// What [`verify`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// Whether no colour was found farther outside the refined boundary than the tolerance.
    pub passed: bool,
    /// The same in words.
    pub verdict: String,
    /// The tolerance.
    pub tolerance: f64,
    /// The inks, in the order of all amounts.
    pub inks: Vec<String>,
    /// The space of volumes and distances.
    pub space: Space,
    /// Steps an ink in exhaustive sampling.
    pub steps: usize,
    /// Exhaustive sampling, on the same segments as PSS.
    pub exhaustive: Sampling,
    /// The paper's PSS, which is reported but not judged.
    pub pss: Agreement,
    /// The default method.
    pub refined: Agreement,
    /// The worst colours that the independent search found outside the refined boundary.
    pub counterexamples: Vec<Counterexample>,
    /// What the result rests on.
    pub basis: Basis,
    /// What to know before trusting it.
    pub warnings: Vec<String>,
    /// The same as values.
    pub warning_details: Vec<Warning>,
}

/// The PSS paper's comparison: for each vertex of `solid`, `sign` times how far it lies outside `other`,
/// or 0 if it does not.
fn distances_outside(solid: &Solid, other: &Solid, sign: f64) -> Vec<f64> {
    let excesses = parallel::map_light(&solid.mesh().vertices, |&vertex| other.excess(vertex));
    excesses.into_iter().map(|excess| if excess > ON_SURFACE { sign * excess } else { 0.0 }).collect()
}

impl Agreement {
    fn between(sampling: Sampling, tested: &Solid, exhaustive: Mesh) -> Self {
        let exhaustive = Solid::new(exhaustive);
        let short = distances_outside(&exhaustive, tested, 1.0);
        let beyond = distances_outside(tested, &exhaustive, -1.0);
        let distances = [short, beyond].concat();
        let percent = |counted: fn(f64) -> bool| {
            100.0 * distances.iter().filter(|&&d| counted(d)).count() as f64 / distances.len() as f64
        };
        let (min, max) = extremes(distances.iter().copied().chain([0.0]));
        Self {
            sampling,
            min,
            max,
            equal_or_better_percent: percent(|d| d <= 0.0),
            short_by_one_percent: percent(|d| d > 1.0),
            histogram: histogram(&distances),
        }
    }
}

/// Checks PSS and `refined` against every combination of steps, and against a search for colours outside.
pub fn verify(set: &InkSet, options: &VerifyOptions, control: &Control) -> Result<Verification> {
    let run = LongRun { confirmed: options.allow_long, ..LongRun::default() };
    verify_in_parts(set, options, &run, control)?.ok_or_else(|| Error::input("the run was not whole"))
}

/// `None` if the run was one shard of several.
pub(crate) fn verify_in_parts(
    set: &InkSet,
    options: &VerifyOptions,
    run: &LongRun,
    control: &Control,
) -> Result<Option<Verification>> {
    let VerifyOptions { space, spacing, segments, tolerance, .. } = *options;
    let finder = BoundaryFinder::of_set(set, space)?;
    let steps_of = |numbering: Numbering| {
        options.steps.unwrap_or_else(|| numbering.steps_within(options.recipes, &finder.kernel, spacing))
    };
    let inputs_of = |numbering: Numbering| {
        let mark = if numbering == Numbering::WithinLimits { " within limits" } else { "" };
        fingerprint(set, &format!("verify {space} {spacing} {} {segments}{mark}", steps_of(numbering)))
    };
    // A run that was begun on all combinations goes on in that way.
    let older_inputs = inputs_of(Numbering::Combinations);
    let is_older = |(_, checkpoint): &(String, Checkpoint)| checkpoint.inputs == older_inputs;
    let are_all_older = run.checkpoints().count() > 0 && run.checkpoints().all(is_older);
    let numbering = if are_all_older { Numbering::Combinations } else { Numbering::of(&finder.kernel) };
    let steps = steps_of(numbering);
    check_grid(steps, segments, MOST_SEGMENTS / FINER)?;
    ensure!(
        (2..=MOST_STEPS).contains(&options.pss_steps),
        "{PSS_STEPS} must be from 2 to 4,096, not {}",
        options.pss_steps
    );
    ensure!(tolerance >= 0.0 && tolerance.is_finite(), "{TOLERANCE} must be 0 or more, not {tolerance}");
    let new_work = || ExhaustiveWork::numbered(numbering, &finder, steps, spacing, FINER * segments);
    let mut work = new_work();
    let inputs = inputs_of(numbering);
    // An older shard has other recipes than today's of its number, so among those it is done again.
    let mut merge = run.merge.clone();
    for (_, part) in merge.iter_mut().filter(|part| is_older(part) && inputs != older_inputs) {
        *part = run.shard_anew(part.shard, &mut new_work(), &inputs, ExhaustiveWork::STAGE, control)?;
    }
    let run = &LongRun { merge, resume: run.resume.clone(), ..*run };
    let Some(exhaustive_seconds) =
        run.drive(&mut work, inputs, ExhaustiveWork::STAGE, &control.part(0.0..0.95))?
    else {
        return Ok(None);
    };
    let started = Instant::now();
    let refined = Refined::new(&finder, control)?;
    let refined_seconds = started.elapsed().as_secs_f64();
    let boundaries = Boundaries { exhaustive: &work.maxima, exhaustive_seconds, refined, refined_seconds };
    let options = VerifyOptions { steps: Some(steps), ..options.clone() };
    judge(set, &finder, &options, boundaries, control).map(Some)
}

struct Boundaries<'a> {
    /// On segments [`FINER`] than those of PSS.
    exhaustive: &'a Maxima,
    exhaustive_seconds: f64,
    refined: Refined,
    refined_seconds: f64,
}

fn judge(
    set: &InkSet,
    finder: &BoundaryFinder,
    options: &VerifyOptions,
    boundaries: Boundaries,
    control: &Control,
) -> Result<Verification> {
    let VerifyOptions { space, tolerance, .. } = *options;
    let Boundaries { exhaustive, exhaustive_seconds, refined, refined_seconds } = boundaries;
    let mesh_of = |maxima: &Maxima| Boundary::new(maxima, &finder.kernel).map(|boundary| boundary.mesh);

    // The paper's experiment: PSS against exhaustive sampling, on the same segments.
    let started = Instant::now();
    let pss_maxima = Pss::new(finder, options.pss_steps, options.spacing)
        .run(finder.plain_maxima(options.segments), &finder.ink_order());
    let pss_mesh = mesh_of(&pss_maxima)?;
    let pss_sampling = Sampling {
        volume: pss_mesh.volume(),
        samples: pss_maxima.samples,
        seconds: started.elapsed().as_secs_f64(),
    };
    let coarse_mesh = mesh_of(&exhaustive.coarsened(options.segments))?;
    let exhaustive_sampling =
        Sampling { volume: coarse_mesh.volume(), samples: exhaustive.samples, seconds: exhaustive_seconds };
    let pss = Agreement::between(pss_sampling, &Solid::new(pss_mesh), coarse_mesh);

    // The verdict: `refined` against the finer segments, and against the climbs.
    let Refined { boundary, volume, samples, unmixable, .. } = refined;
    let mut warnings = set.warning_details();
    warnings.extend((unmixable > 0.0).then(|| warn::hollow(volume, unmixable)));
    warnings.extend(boundary_warnings(set, &boundary));
    let solid = Solid::new(boundary.mesh);
    let refined_sampling = Sampling { volume, samples, seconds: refined_seconds };
    let refined = Agreement::between(refined_sampling, &solid, mesh_of(exhaustive)?);
    let counterexamples = find_counterexamples(&finder.kernel, &solid, options.seed, control)?;
    let climbed = counterexamples.first().map_or(0.0, |worst| worst.distance);
    let passed = refined.max.max(climbed) <= tolerance;
    Ok(Verification {
        passed,
        verdict: phrases::verdict(passed, tolerance, refined.max, CLIMBS, climbed),
        tolerance,
        inks: set.names(),
        space,
        steps: options.steps.unwrap_or_default(),
        exhaustive: exhaustive_sampling,
        pss,
        refined,
        counterexamples,
        basis: set.basis(),
        warnings: sentences(&warnings),
        warning_details: warnings,
    })
}

#[cfg(all(test, feature = "slow-unit-tests"))]
mod tests {
    use super::*;
    use crate::color::{chroma, hue_degrees};
    use crate::geometry::{add, distance, scale, spread_directions, sub};
    use crate::long_run::Work;

    #[test]
    fn concentric_spheres_differ_by_their_radii() {
        let ball = |radius: f64| {
            Mesh::hull(spread_directions(4000).into_iter().map(|p| scale(p, radius)).collect()).unwrap()
        };
        let sampling = Sampling { volume: 0.0, samples: 0, seconds: 0.0 };
        let short = Agreement::between(sampling, &Solid::new(ball(20.0)), ball(22.0));
        assert!((short.max - 2.0).abs() < 0.02 && short.min == 0.0);
        assert_eq!((short.equal_or_better_percent, short.short_by_one_percent), (50.0, 50.0));
        let better = Agreement::between(sampling, &Solid::new(ball(23.0)), ball(20.0));
        assert!(
            (better.min + 3.0).abs() < 0.02 && better.max == 0.0 && better.equal_or_better_percent == 100.0
        );
    }

    #[test]
    fn a_dent_fails_even_where_exhaustive_sampling_is_too_coarse_to_see_it() {
        let set = InkSet::open(&["cmyk"], &Default::default()).unwrap();
        let finder = BoundaryFinder::of_set(&set, Space::Jab).unwrap();
        let control = Control::default();
        let mut work = ExhaustiveWork::new(&finder, 2, Spacing::Perceptual, 64);
        work.advance(0..work.items() as usize).unwrap();
        let verdict = |refined| {
            let boundaries = Boundaries {
                exhaustive: &work.maxima,
                exhaustive_seconds: 1.0,
                refined,
                refined_seconds: 1.0,
            };
            judge(&set, &finder, &VerifyOptions::default(), boundaries, &control).unwrap()
        };
        assert!(verdict(Refined::new(&finder, &control).unwrap()).passed);

        let mut dented = Refined::new(&finder, &control).unwrap();
        let spot = dented
            .boundary
            .best(|p| -(p[0] - 65.0).abs() - (hue_degrees(p) - 150.0).abs() + chroma(p) / 100.0)
            .point;
        let centre = finder.frame.centre;
        for vertex in dented.boundary.mesh.vertices.iter_mut().filter(|vertex| distance(**vertex, spot) < 8.0)
        {
            *vertex = add(centre, scale(sub(*vertex, centre), 0.85));
        }
        let failed = verdict(dented);
        assert!(!failed.passed && failed.refined.max < 1.0, "{}", failed.verdict);
        assert!(distance(failed.counterexamples[0].point, spot) < 8.0);
    }
}
