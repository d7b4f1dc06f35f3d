//! `compare`.

use super::measure::{Tuning, open_subject, unused_ink_options};
use super::page::{Page, Row, row};
use super::session::Session;
use super::shared::{Sources, choice};
use crate::error::{Result, ensure};
use crate::gamut::Descriptor;
use crate::measurement::Measurements;
use crate::study::{self, ComparedGamut, Comparison, DEFAULT_TOLERANCE, SideBySide, Subject, Targets};
use crate::wording::grouped;
use crate::wording::results::letter;
use clap::Args;
use serde::Serialize;
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct Compare {
    /// An ink set, measurements, an ICC profile, a picture, srgb, adobe-rgb, display-p3 or pointer; with
    /// --ink, a library
    a: PathBuf,
    /// The same; this is the reference, or the measurement of A's patches
    b: PathBuf,
    /// Up to six more. With --process or --model, a sheet of inks is a set
    #[arg(value_name = "C")]
    more: Vec<PathBuf>,
    /// Give the share of these colours that each has: a file, a picture, pointer or colorchecker
    #[arg(long, value_name = "FILE")]
    targets: Option<PathBuf>,
    /// The ΔE00 within which a colour counts as covered
    #[arg(long, value_name = "DE", default_value_t = DEFAULT_TOLERANCE)]
    tolerance: f64,
    /// The list that B was printed from, if `patches` was given options
    #[arg(long, value_name = "FILE")]
    patches: Option<PathBuf>,
    /// How a boundary is drawn around measured colours [default: modified-hull]
    #[arg(long, value_name = "D", value_parser = choice::<Descriptor>(), ignore_case = true)]
    descriptor: Option<Descriptor>,
    #[command(flatten)]
    tuning: Tuning,
}

/// The JSON of two gamuts.
#[derive(Serialize)]
struct OfTwo<'a> {
    #[serde(flatten)]
    comparison: &'a Comparison,
    gamuts: &'a [ComparedGamut],
}

impl Compare {
    pub fn run(self, session: &Session) -> Result<()> {
        let shared = &session.shared;
        let is_inks = !shared.inks.is_empty() || shared.reading().substrate.is_some();
        let a = if is_inks {
            Subject::Inks(shared.set(&Sources { sources: vec![self.a.clone()] })?.into())
        } else {
            open_subject(session, &self.a)?
        };
        let others = [&self.b].into_iter().chain(&self.more).map(|path| open_subject(session, path));
        let subjects: Vec<Subject> = [Ok(a)].into_iter().chain(others).collect::<Result<_>>()?;
        let all = Vec::from_iter(&subjects);
        let targets = self.targets.map(|path| Targets::open(path, &shared.reading_other())).transpose()?;
        let targets = targets.as_ref().map(|targets| (targets, self.tolerance));
        let options = self.tuning.options(session, self.descriptor, &all)?;
        let [a, b] = all[..] else {
            ensure!(
                self.patches.is_none(),
                "--patches is for a set and its measurement, and takes no more gamuts"
            );
            let mut found = study::side_by_side(&subjects, targets, &options, &session.control)?;
            let descriptors = Vec::from_iter(found.gamuts.iter().map(|own| own.shape.descriptor));
            found.warn(
                unused_ink_options(session, &all).into_iter().chain(self.tuning.ignored_by(&descriptors)),
            );
            return session.show(&found, &found.warnings, |page| {
                describe_gamuts(page, &found);
                describe_bases(page, &found);
            });
        };
        let printed = self.patches.map(|path| Measurements::open(path, &shared.reading())).transpose()?;
        let mut found = study::compare(a, b, printed.as_ref(), &options, &session.control)?;
        found.warn(unused_ink_options(session, &all));
        found.warn(self.tuning.ignored_by(&[found.a.descriptor, found.b.descriptor]));
        let inks = match a {
            Subject::Inks(set) => set.names(),
            Subject::Measured(list) => list.channels.clone(),
            _ => Vec::new(),
        };
        let both = SideBySide::of(&all, vec![found.a.clone(), found.b.clone()], targets)?;
        session.show(&OfTwo { comparison: &found, gamuts: &both.gamuts }, &found.warnings, |page| {
            describe_comparison(page, &found, &both, &inks)
        })
    }
}

fn describe_gamuts(page: &mut Page, found: &SideBySide) {
    page.table(
        &found.headings(),
        found.rows().into_iter().map(|cells| Row { swatch: None, cells: cells.into() }),
    );
    page.paragraphs([found.verdict()]);
}

/// A line that several sets share is given once.
fn describe_bases(page: &mut Page, found: &SideBySide) {
    let first = &found.gamuts[0].shape;
    let mut lines: Vec<((&str, String), Vec<String>)> = Vec::new();
    for (place, own) in found.gamuts.iter().enumerate() {
        for line in
            own.shape.basis.iter().flat_map(|basis| basis.lines()).filter(|(label, _)| *label != "Conditions")
        {
            match lines.iter_mut().find(|(known, _)| *known == line) {
                Some((_, letters)) => letters.push(letter(place).into()),
                None => lines.push((line, vec![letter(place).into()])),
            }
        }
    }
    let labelled = |((label, text), letters): ((&str, String), Vec<String>)| match letters.len() {
        count if count == found.gamuts.len() => (label.into(), text),
        _ => (format!("{label} of {}", letters.join(", ")), text),
    };
    let conditions = ("Conditions".to_owned(), format!("{}; {}", first.space.title(), first.conditions));
    page.facts([conditions].into_iter().chain(lines.into_iter().map(labelled)));
}

fn describe_comparison(page: &mut Page, found: &Comparison, both: &SideBySide, inks: &[String]) {
    describe_gamuts(page, both);
    page.facts(found.facts());
    for (heading, regions) in [("Hue", &found.by_hue), ("Lightness", &found.by_lightness)] {
        let rows = regions.iter().map(|part| row![part.region, grouped(part.only_a), grouped(part.only_b)]);
        page.table(&[heading, ">Only in A", ">Only in B"], rows);
    }
    if let Some(check) = &found.patches {
        page.facts(check.facts());
        page.misfits(inks, &check.worst);
    }
    describe_bases(page, both);
    page.paragraphs(found.patches.as_ref().and_then(|check| check.advice.as_ref()));
}
