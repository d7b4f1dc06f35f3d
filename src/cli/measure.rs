//! `fit`, `measured` and `compare`.

use super::choose::{reserve_set_file, save_set};
use super::page::{Page, errors_text, row};
use super::session::Session;
use super::shared::{Sources, choice};
use crate::color::Conditions;
use crate::error::{ErrorKind, Result};
use crate::gamut::Descriptor;
use crate::measurement::Measurements;
use crate::model::InkSet;
use crate::study::{self, Comparison, Difference, GamutShape, ShapeOptions, Subject, percent_over};
use crate::text::{Named, fixed, grouped, signed_percent, some_of};
use clap::Args;
use clap::builder::PossibleValuesParser;
use rayon::prelude::*;
use serde::Serialize;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub(super) struct Fit {
    /// Measured spectra with their ink amounts: paper, tints and overprints
    #[arg(value_name = "CHART")]
    chart: PathBuf,
    /// Save the fitted set
    #[arg(short, long, value_name = "SET.toml")]
    output: Option<PathBuf>,
}

impl Fit {
    pub fn run(self, session: &Session) -> Result<()> {
        let shared = &session.shared;
        reserve_set_file(session, self.output.as_deref())?;
        let chart = Measurements::open(&self.chart, &shared.reading())?;
        let mut fit = study::fit(&chart, &shared.conditions(Conditions::default())?, &session.control)?;
        let set = shared.adjusted(shared.picked(&fit.set, std::slice::from_ref(&self.chart))?)?;
        fit.adopt(set);
        let saved = save_set(session, &fit.set, self.output.as_deref())?;
        session.show(&fit, &fit.warnings, |page| {
            page.facts([
                ("Inks", fit.inks.join(", ")),
                (
                    "Overprints",
                    format!("{}, each predicted by a fit that left it out", grouped(fit.overprints as f64)),
                ),
            ]);
            let rows = fit.models.iter().map(|model| {
                let [mean, p95, max] = [model.delta_e00.mean, model.delta_e00.p95, model.delta_e00.max]
                    .map(|error| fixed(error, 2));
                row![model.name, model.parameters, mean, p95, max, if model.chosen { "chosen" } else { "" }]
            });
            page.table(&["Model", ">Parameters", ">Mean ΔE00", ">95 %", ">Largest", ""], rows);
            let trapping: Vec<String> = fit.trapping.iter().map(|&trapping| fixed(trapping, 3)).collect();
            page.facts([(
                "Film",
                format!(
                    "surface {:.4}, internal {:.3}, trapping {}",
                    fit.surface,
                    fit.internal,
                    trapping.join(", ")
                ),
            )]);
            page.misfits(&fit.inks, &fit.worst);
            page.basis(&fit.basis);
            page.paragraphs([saved.unwrap_or("Give -o SET.toml to save the fitted set.".into())]);
        })
    }
}

/// The parameters of the descriptors.
#[derive(Args)]
struct Tuning {
    /// The exponent of the modified hull
    #[arg(long, default_value_t = 0.2)]
    gamma: f64,
    /// Segments each way, for segment-maxima and uniform-segments
    #[arg(long, value_name = "S", default_value_t = 16)]
    segments: usize,
    /// The radius of the alpha shape [default: that which leaves 90 % of the convex hull]
    #[arg(long, value_name = "RADIUS")]
    alpha: Option<f64>,
}

impl Tuning {
    /// A warning of the parameters that were changed, but that none of the descriptors in use has.
    fn ignored_by(&self, used: &[Option<Descriptor>]) -> Option<String> {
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
        (!names.is_empty()).then(|| format!("no effect with this descriptor: {}", names.join(", ")))
    }

    /// The conditions are those of the first ink set among the subjects, changed by the options.
    fn options(
        &self,
        session: &Session,
        descriptor: Option<Descriptor>,
        subjects: &[&Subject],
    ) -> Result<(ShapeOptions, Option<String>)> {
        let own = subjects.iter().find_map(|subject| {
            if let Subject::Inks(set) = subject { Some(set.conditions.clone()) } else { None }
        });
        let unused = session.shared.unused_ink_options().filter(|_| own.is_none());
        let conditions = session.shared.conditions(own.unwrap_or_default())?;
        Ok((
            ShapeOptions {
                space: session.shared.space,
                conditions,
                descriptor,
                gamma: self.gamma,
                segments: self.segments,
                alpha: self.alpha,
            },
            unused,
        ))
    }
}

/// An ink set among the subjects takes the options for the model and the limits.
pub(super) fn open_subject(session: &Session, path: &Path) -> Result<Subject> {
    Ok(match Subject::open(path, &session.shared.reading_other())? {
        Subject::Inks(set) => Subject::Inks(session.shared.adjusted(*set)?.into()),
        other => other,
    })
}

#[derive(Args)]
pub(super) struct Measured {
    /// Measurements with Lab values or spectra, a PNG or JPEG, or srgb, adobe-rgb, display-p3 or pointer
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// How the boundary is drawn [default: modified-hull; for a picture, equal-count]
    #[arg(long, value_name = "D", value_parser = PossibleValuesParser::new(Descriptor::ALL.iter().map(|d| d.name()).chain(["all"])))]
    descriptor: Option<String>,
    #[command(flatten)]
    tuning: Tuning,
}

/// The default descriptor's result, with all the others beside it.
#[derive(Serialize)]
struct SideBySide<'a> {
    #[serde(flatten)]
    default: &'a GamutShape,
    descriptors: Vec<serde_json::Value>,
}

fn shape_facts(shape: &GamutShape) -> Vec<(&'static str, String)> {
    let mut facts = vec![
        ("Volume", format!("{} in {}", grouped(shape.volume), shape.space.title())),
        ("Surface", grouped(shape.surface_area)),
    ];
    facts.extend(
        shape
            .concave_percent
            .map(|percent| ("Concave", format!("{percent:.1} % of the surface faces inward"))),
    );
    facts.extend(shape.points.map(|count| ("Colours", grouped(count as f64))));
    facts.push(("Method", shape.method.clone()));
    facts.extend(
        shape
            .basis
            .as_ref()
            .map_or_else(|| vec![("Conditions", shape.conditions.to_string())], |basis| basis.lines()),
    );
    facts
}

impl Measured {
    pub fn run(self, session: &Session) -> Result<()> {
        let subject = open_subject(session, &self.file)?;
        let all = self.descriptor.as_deref() == Some("all");
        let descriptor = self.descriptor.filter(|_| !all).map(|name| name.parse()).transpose()?;
        let (options, unused) = self.tuning.options(session, descriptor, &[&subject])?;
        let mut shape = study::measured(&subject, &options, &session.control)?;
        shape.warnings.extend(unused);
        shape.warnings.extend(self.tuning.ignored_by(&[shape.descriptor]).filter(|_| !all));
        if shape.descriptor.is_none() && (all || descriptor.is_some()) {
            shape.warnings.push(
                "--descriptor has no effect here, since this gamut is not drawn around measured colours"
                    .into(),
            );
        }
        if !all || shape.descriptor.is_none() {
            return session.show(&shape, &shape.warnings, |page| {
                page.facts(shape_facts(&shape));
                let slices =
                    shape.slice_areas.iter().map(|&[lightness, area]| row![lightness, grouped(area)]);
                page.table(&[&format!(">{}", shape.space.axes()[0]), ">Slice area"], slices);
            });
        }
        let by = |&descriptor: &Descriptor| {
            (
                descriptor,
                session.control.check().and_then(|()| {
                    study::measured(
                        &subject,
                        &ShapeOptions { descriptor: Some(descriptor), ..options.clone() },
                        &session.control,
                    )
                }),
            )
        };
        let results: Vec<(Descriptor, Result<GamutShape>)> = Descriptor::ALL.par_iter().map(by).collect();
        if let Some(error) = results
            .iter()
            .find_map(|(_, found)| found.as_ref().err().filter(|error| error.kind() == ErrorKind::Cancelled))
        {
            return Err(error.clone());
        }
        let entry = |(descriptor, found): &(Descriptor, Result<GamutShape>)| match found {
            Ok(found) => {
                serde_json::json!({ "descriptor": descriptor, "volume": found.volume, "surface_area": found.surface_area, "method": found.method })
            }
            Err(why) => {
                serde_json::json!({ "descriptor": descriptor, "volume": null, "reason": why.clone().without_place() })
            }
        };
        session.show(
            &SideBySide { default: &shape, descriptors: results.iter().map(entry).collect() },
            &shape.warnings,
            |page| {
                let rows = results.iter().map(|(descriptor, found)| match found {
                    Ok(found) => {
                        let detail = found.method.split_once(": ").map_or("", |parts| parts.1);
                        row![
                            descriptor,
                            grouped(found.volume),
                            signed_percent(percent_over(found.volume, shape.volume), 1),
                            detail
                        ]
                    }
                    Err(_) => row![descriptor, "", "", "does not apply"],
                });
                page.table(&["Descriptor", ">Volume", ">Against the default", ""], rows);
                page.paragraphs(
                    results
                        .iter()
                        .filter_map(|(_, found)| Some(found.as_ref().err()?.clone().without_place() + ".")),
                );
                page.facts([
                    ("Space", shape.space.title().into()),
                    ("Conditions", shape.conditions.to_string()),
                ]);
            },
        )
    }
}

#[derive(Args)]
pub(super) struct Compare {
    /// An ink set, measurements, a picture, srgb, adobe-rgb, display-p3 or pointer; with --ink, a library
    a: PathBuf,
    /// The same; this is the reference, or the measurement of A's patches
    b: PathBuf,
    /// The list that B was printed from, if `patches` was given options
    #[arg(long, value_name = "FILE")]
    patches: Option<PathBuf>,
    /// How a boundary is drawn around measured colours [default: modified-hull]
    #[arg(long, value_name = "D", value_parser = choice::<Descriptor>())]
    descriptor: Option<Descriptor>,
    #[command(flatten)]
    tuning: Tuning,
}

impl Compare {
    pub fn run(self, session: &Session) -> Result<()> {
        let shared = &session.shared;
        let as_inks = |set: InkSet| Subject::Inks(set.into());
        let is_inks = !shared.inks.is_empty() || shared.reading().substrate.is_some();
        let a = if is_inks {
            as_inks(shared.set(&Sources { sources: vec![self.a.clone()] })?)
        } else {
            open_subject(session, &self.a)?
        };
        let b = open_subject(session, &self.b)?;
        let printed = self.patches.map(|path| Measurements::open(path, &shared.reading())).transpose()?;
        let (options, unused) = self.tuning.options(session, self.descriptor, &[&a, &b])?;
        let mut found = study::compare(&a, &b, printed.as_ref(), &options, &session.control)?;
        found.warnings.extend(unused);
        found.warnings.extend(self.tuning.ignored_by(&[found.a.descriptor, found.b.descriptor]));
        let inks = match &a {
            Subject::Inks(set) => set.names(),
            Subject::Measured(list) => list.channels.clone(),
            _ => Vec::new(),
        };
        session.show(&found, &found.warnings, |page| describe(page, &found, &inks))
    }
}

fn describe(page: &mut Page, found: &Comparison, inks: &[String]) {
    let sides = [("A", &found.a), ("B", &found.b)];
    page.table(
        &["", "Gamut", ">Volume", "Method"],
        sides.map(|(label, side)| row![label, side.name, grouped(side.volume), side.method]),
    );
    page.facts(found.facts());
    let rows = |regions: &[Difference]| {
        regions
            .iter()
            .map(|part| row![part.region, grouped(part.only_a), grouped(part.only_b)])
            .collect::<Vec<_>>()
    };
    page.table(&["Hue", ">Only in A", ">Only in B"], rows(&found.by_hue));
    page.table(&["Lightness", ">Only in A", ">Only in B"], rows(&found.by_lightness));
    if let Some(check) = &found.patches {
        let mut facts = vec![
            ("Patches", format!("{} of B matched to A's by {}", check.matched, check.matched_by)),
            ("ΔE00", errors_text(&check.delta_e00)),
        ];
        facts.extend(check.measured_volume.zip(check.predicted_volume).map(|(measured, predicted)| {
            (
                "Their volume",
                format!(
                    "{} in B, {} in A ({})",
                    grouped(measured),
                    grouped(predicted),
                    signed_percent(percent_over(measured, predicted), 1)
                ),
            )
        }));
        for (label, names) in [("Not measured", &check.missing), ("Not listed", &check.unexpected)] {
            facts.extend(
                (!names.is_empty())
                    .then(|| (label, if names.len() > 40 { some_of(names) } else { names.join(", ") })),
            );
        }
        page.facts(facts);
        page.misfits(inks, &check.worst);
    }
    let bases = sides.iter().filter_map(|(label, side)| Some((label, side.basis.as_ref()?.lines())));
    let lines = bases.flat_map(|(side, lines)| {
        lines
            .into_iter()
            .filter(|line| line.0 != "Conditions")
            .map(move |(label, text)| (format!("{label} of {side}"), text))
    });
    page.facts(
        [("Conditions".into(), format!("{}; {}", found.a.space.title(), found.a.conditions))]
            .into_iter()
            .chain(lines),
    );
    page.paragraphs(found.patches.as_ref().and_then(|check| check.advice.as_ref()));
}
