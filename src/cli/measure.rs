//! `fit`, `measured` and `compare`.

use super::page::{Page, Row, row};
use super::session::Session;
use crate::color::Conditions;
use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::format::open_charts;
use crate::gamut::Descriptor;
use crate::icc::Channels;
use crate::model::InkSet;
use crate::parallel;
use crate::study::{self, ErrorSummary, FitOptions, GamutShape, ShapeOptions, Subject, percent_over};
use crate::wording::{Named, Warning, fixed, grouped, signed_percent, warn};
use clap::Args;
use clap::builder::PossibleValuesParser;
use serde::Serialize;
use std::path::{Path, PathBuf};

/// What `--descriptor` takes to mean every one.
const ALL_DESCRIPTORS: &str = "all";

#[derive(Args)]
pub(super) struct Fit {
    /// Spectra, Lab or XYZ with their ink amounts, or an ICC profile; several files of one press are fitted
    /// together
    #[arg(value_name = "CHART", required = true)]
    charts: Vec<PathBuf>,
    /// Spectra of these inks or of similar ones, to start from where the chart lacks them
    #[arg(long, value_name = "SOURCE")]
    solids: Option<PathBuf>,
    /// Save the fitted set
    #[arg(short, long, value_name = "SET.toml")]
    output: Option<PathBuf>,
}

impl Fit {
    pub fn run(self, session: &Session) -> Result<()> {
        let shared = &session.shared;
        session.reserve_set_file(self.output.as_deref())?;
        let chart = open_charts(&self.charts, &shared.reading())?;
        let options = FitOptions {
            conditions: Some(shared.conditions(chart.own_conditions(Conditions::default())?)?),
            solids: self.solids.map(|source| InkSet::open(&[source], &shared.reading())).transpose()?,
            model: shared.model,
        };
        let mut fit = study::fit_with(&chart, &options, &session.control)?;
        let set = shared.adjusted(shared.picked(&fit.set, &self.charts)?)?;
        fit.adopt(set);
        let saved = session.save_set(&fit.set, self.output.as_deref())?;
        session.show(&fit, &fit.warnings, |page| describe_fit(page, &fit, saved))
    }
}

fn describe_fit(page: &mut Page, fit: &study::Fit, saved: Option<String>) {
    let overprints = format!("{}, each predicted by a fit that left it out", grouped(fit.overprints as f64));
    page.facts([("Inks", fit.inks.join(", ")), ("Overprints", overprints)]);
    let rows = fit.models.iter().map(|model| {
        let ErrorSummary { mean, p95, max, .. } = model.delta_e00;
        let chosen = if model.chosen { "chosen" } else { "" };
        row![model.name, model.parameters, fixed(mean, 2), fixed(p95, 2), fixed(max, 2), chosen]
    });
    page.table(&["Model", ">Parameters", ">Mean ΔE00", ">95 %", ">Largest", ""], rows);
    let trapping: Vec<String> = fit.trapping.iter().map(|&trapping| fixed(trapping, 3)).collect();
    let trapping = trapping.join(", ");
    let film = format!("surface {:.4}, internal {:.3}, trapping {trapping}", fit.surface, fit.internal);
    let parameters = if fit.model.definition().scatters {
        let each: Vec<String> =
            fit.set.parameters().iter().map(|(name, value)| format!("{name} {value}")).collect();
        ("Saunderson", each.join(", "))
    } else {
        ("Film", film)
    };
    page.facts([parameters].into_iter().chain(fit.facts()));
    page.misfits(&fit.inks, &fit.worst);
    page.basis(&fit.basis);
    page.paragraphs([saved.unwrap_or("Give -o SET.toml to save the fitted set.".into())]);
}

/// The parameters of the descriptors.
#[derive(Args)]
pub(super) struct Tuning {
    /// The exponent of the modified hull
    #[arg(long, default_value_t = ShapeOptions::default().gamma)]
    gamma: f64,
    /// Segments each way, for segment-maxima and uniform-segments
    #[arg(long, value_name = "S", default_value_t = ShapeOptions::default().segments)]
    segments: usize,
    /// The radius of the alpha shape [default: that which leaves 90 % of the convex hull]
    #[arg(long, value_name = "RADIUS")]
    alpha: Option<f64>,
}

impl Tuning {
    /// A warning of the parameters that were changed, but that none of the descriptors in use has.
    pub fn ignored_by(&self, used: &[Option<Descriptor>]) -> Option<Warning> {
        use Descriptor::{AlphaShape, ModifiedHull, SegmentMaxima, ShrinkWrap, UniformSegments};
        let usual = ShapeOptions::default();
        let parameters: [(&str, bool, &[Descriptor]); 3] = [
            ("--gamma", self.gamma != usual.gamma, &[ModifiedHull, UniformSegments, ShrinkWrap]),
            ("--segments", self.segments != usual.segments, &[SegmentMaxima, UniformSegments]),
            ("--alpha", self.alpha.is_some(), &[AlphaShape]),
        ];
        let names: Vec<&str> = parameters
            .into_iter()
            .filter(|(_, changed, users)| *changed && !users.iter().any(|&user| used.contains(&Some(user))))
            .map(|(name, ..)| name)
            .collect();
        (!names.is_empty()).then(|| warn::descriptor_options_unused(&names))
    }

    /// The conditions are those of the first ink set among the subjects, changed by the options.
    pub fn options(
        &self,
        session: &Session,
        descriptor: Option<Descriptor>,
        subjects: &[&Subject],
    ) -> Result<ShapeOptions> {
        let own = subjects.iter().find_map(|subject| match subject {
            Subject::Inks(set) => Some(set.conditions.clone()),
            _ => None,
        });
        Ok(ShapeOptions {
            space: session.shared.space,
            conditions: session.shared.conditions(own.unwrap_or_default())?,
            descriptor,
            gamma: self.gamma,
            segments: self.segments,
            alpha: self.alpha,
        })
    }
}

/// A warning if ink options were given, but none of the subjects is an ink set.
pub(super) fn unused_ink_options(session: &Session, subjects: &[&Subject]) -> Option<Warning> {
    let mixes_inks = subjects.iter().any(|subject| matches!(subject, Subject::Inks(_)));
    let has_ink_limit =
        subjects.iter().any(|subject| matches!(subject, Subject::Profile(own) if own.kind == Channels::Inks));
    if mixes_inks { None } else { session.shared.unused_ink_options(has_ink_limit) }
}

/// An ink set among the subjects takes the options for the model and the limits, and a profile the ink limit. With
/// a process or a model named, a sheet of inks is a set.
pub(super) fn open_subject(session: &Session, path: &Path) -> Result<Subject> {
    Ok(match Subject::open(path, &session.shared.reading_other())? {
        Subject::Inks(set) => Subject::Inks(session.shared.adjusted(*set)?.into()),
        Subject::Profile(mut profile) => {
            profile.ink_limit = session.shared.ink_limit_or(profile.ink_limit);
            Subject::Profile(profile)
        }
        sheet if sheet.is_a_sheet() && session.shared.says_how_inks_are_used() => {
            let set = session.shared.library(&[path.into()])?;
            set.check_mixable().map_err(|error| error.in_file(path.display()))?;
            Subject::Inks(set.into())
        }
        other => other,
    })
}

#[derive(Args)]
pub(super) struct Measured {
    /// Measurements with Lab values or spectra, an ICC profile, a PNG or JPEG, or srgb, adobe-rgb, display-p3
    /// or pointer
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// How the boundary is drawn [default: modified-hull; for a picture, equal-count]
    #[arg(long, value_name = "D", value_parser = descriptor_or_all(), ignore_case = true)]
    descriptor: Option<String>,
    #[command(flatten)]
    tuning: Tuning,
}

fn descriptor_or_all() -> PossibleValuesParser {
    PossibleValuesParser::new(
        Descriptor::ALL.iter().map(|descriptor| descriptor.name()).chain([ALL_DESCRIPTORS]),
    )
}

impl Measured {
    pub fn run(self, session: &Session) -> Result<()> {
        let subject = open_subject(session, &self.file)?;
        let all = self.descriptor.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(ALL_DESCRIPTORS));
        let descriptor = match &self.descriptor {
            Some(name) if !all => Some(name.parse()?),
            _ => None,
        };
        let options = self.tuning.options(session, descriptor, &[&subject])?;
        let mut shape = study::measured(&subject, &options, &session.control)?;
        shape.warn(unused_ink_options(session, &[&subject]));
        if !all {
            shape.warn(self.tuning.ignored_by(&[shape.descriptor]));
        }
        if shape.descriptor.is_none() && self.descriptor.is_some() {
            shape.warn([warn::descriptor_unused()]);
        }
        if !all || shape.descriptor.is_none() {
            return session.show(&shape, &shape.warnings, |page| describe_shape(page, &shape));
        }
        let attempts = try_all_descriptors(&subject, &options, &session.control)?;
        let result =
            SideBySide { default: &shape, descriptors: attempts.iter().map(Attempt::json).collect() };
        session.show(&result, &shape.warnings, |page| describe_attempts(page, &shape, &attempts))
    }
}

fn describe_shape(page: &mut Page, shape: &GamutShape) {
    let mut facts = vec![
        ("Volume", format!("{} in {}", grouped(shape.volume), shape.space.title())),
        ("Surface", grouped(shape.surface_area)),
    ];
    if let Some(percent) = shape.concave_percent {
        facts.push(("Concave", format!("{percent:.1} % of the surface faces inward")));
    }
    if let Some(count) = shape.points {
        facts.push(("Colours", grouped(count as f64)));
    }
    facts.push(("Method", shape.method.clone()));
    match &shape.basis {
        Some(basis) => facts.extend(basis.lines()),
        None => facts.push(("Conditions", shape.conditions.to_string())),
    }
    page.facts(facts);
    let slices = shape.slice_areas.iter().map(|&[lightness, area]| row![lightness, grouped(area)]);
    let [lightness, ..] = shape.space.axes();
    page.table(&[&format!(">{lightness}"), ">Slice area"], slices);
}

/// The default descriptor's result, with all the others beside it.
#[derive(Serialize)]
struct SideBySide<'a> {
    #[serde(flatten)]
    default: &'a GamutShape,
    descriptors: Vec<serde_json::Value>,
}

/// One descriptor's boundary, or why it does not apply.
struct Attempt {
    descriptor: Descriptor,
    outcome: Result<GamutShape>,
}

impl Attempt {
    fn reason(&self) -> Option<String> {
        self.outcome.as_ref().err().map(|error| error.clone().without_place())
    }

    fn json(&self) -> serde_json::Value {
        match &self.outcome {
            Ok(shape) => serde_json::json!({
                "descriptor": self.descriptor,
                "volume": shape.volume,
                "surface_area": shape.surface_area,
                "method": shape.method,
            }),
            Err(_) => serde_json::json!({
                "descriptor": self.descriptor,
                "volume": null,
                "reason": self.reason(),
            }),
        }
    }

    fn row(&self, default: &GamutShape) -> Row {
        let Ok(shape) = &self.outcome else { return row![self.descriptor, "", "", "does not apply"] };
        let change = signed_percent(percent_over(shape.volume, default.volume), 1);
        let detail = shape.method.split_once(": ").map_or("", |(_, detail)| detail);
        row![self.descriptor, grouped(shape.volume), change, detail]
    }
}

/// Fails only if it is cancelled.
fn try_all_descriptors(subject: &Subject, options: &ShapeOptions, control: &Control) -> Result<Vec<Attempt>> {
    let attempt = |&descriptor: &Descriptor| {
        let options = ShapeOptions { descriptor: Some(descriptor), ..options.clone() };
        let outcome = control.check().and_then(|()| study::measured(subject, &options, control));
        Attempt { descriptor, outcome }
    };
    let attempts: Vec<Attempt> = parallel::map(Descriptor::ALL, attempt);
    for attempt in &attempts {
        if let Err(error) = &attempt.outcome
            && error.kind() == ErrorKind::Cancelled
        {
            return Err(error.clone());
        }
    }
    Ok(attempts)
}

fn describe_attempts(page: &mut Page, default: &GamutShape, attempts: &[Attempt]) {
    let rows = attempts.iter().map(|attempt| attempt.row(default));
    page.table(&["Descriptor", ">Volume", ">Against the default", ""], rows);
    page.paragraphs(attempts.iter().filter_map(Attempt::reason).map(|reason| reason + "."));
    page.facts([("Space", default.space.title().into()), ("Conditions", default.conditions.to_string())]);
}
