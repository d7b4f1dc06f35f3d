//! `inspect`, `patches` and `report`.

use super::page::row;
use super::session::Session;
use super::shared::{Sources, choice};
use crate::color::{Conditions, Viewing};
use crate::error::Result;
use crate::format::{PatchFormat, SourceKind, source_kind};
use crate::measurement::Measurements;
use crate::report::{ReportOptions, report};
use crate::study::{self, Chart, PatchOptions, Rounding};
use crate::text::{fixed, grouped, trimmed};
use crate::wording;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct Inspect {
    /// A measurement file; or an ink set, a folder or several files, to see them as a library
    #[arg(value_name = "FILE", required = true)]
    sources: Vec<PathBuf>,
    /// List every sample, not just the first 120
    #[arg(long)]
    all: bool,
}

impl Inspect {
    pub fn run(self, session: &Session) -> Result<()> {
        let shared = &session.shared;
        let as_set = |format: &str| {
            wording::inspect_set(&shared.set(&Sources { sources: self.sources.clone() })?, format)
        };
        let found = match source_kind(&self.sources[0]) {
            _ if self.sources.len() > 1 => as_set("several sources")?,
            SourceKind::Builtin => as_set("built-in ink set")?,
            SourceKind::SetFile => as_set("ink-set file")?,
            SourceKind::Folder => as_set("folder of measurement files")?,
            SourceKind::Measurements => {
                let mut found = wording::inspect(
                    &Measurements::open(&self.sources[0], &shared.reading())?,
                    &shared.conditions(Conditions::default())?,
                )?;
                if shared.reading().substrate.is_some() {
                    found.settle_substrate(&shared.library(&self.sources)?);
                }
                found
            }
        };
        let viewing = Viewing::new(&found.conditions)?;
        session.show(&found, &found.warnings, |page| {
            let capital = |topic: &str| topic[..1].to_uppercase() + &topic[1..];
            let count = ("Samples".into(), grouped(found.samples.len() as f64));
            page.facts(found.decisions.iter().map(|(topic, text)| (capital(topic), text.clone())).chain([count]));
            let shown = if self.all || found.samples.len() <= 120 { found.samples.len() } else { 20 };
            let rows = found.samples[..shown].iter().map(|sample| {
                let [l, a, b] = sample.lab.map(|lab| lab.0.map(|value| fixed(value, 2))).unwrap_or_default();
                let amounts: Vec<String> = sample.amounts.iter().take(12).map(|&amount| format!("{:>5}", trimmed(amount, 1))).collect();
                let amounts = if found.channels.len() <= 12 { amounts.join(" ") } else { String::new() };
                row![sample.lab.map(|lab| viewing.srgb(lab.to_xyz(viewing.white))) => sample.name, l, a, b, amounts]
            });
            page.table(&["Sample", ">L*", ">a*", ">b*", if (1..=12).contains(&found.channels.len()) { "Amounts (%)" } else { "" }], rows);
            page.paragraphs((shown < found.samples.len()).then(|| format!("… and {} more; --all lists them.", grouped((found.samples.len() - shown) as f64))));
        })
    }
}

#[derive(Args)]
pub(super) struct Patches {
    #[command(flatten)]
    sources: Sources,
    /// The file: .csv, .txt or .cgats (CGATS.17), .ti1 (Argyll), .cxf or .json
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The gamut's boundary, or ramps and overprints for `fit`
    #[arg(long, default_value_t, value_parser = choice::<Chart>(), ignore_case = true)]
    chart: Chart,
    /// How many patches [default: 256; for calibration, 26 and 28 an ink]
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// Round the percentages to this many decimals [default: 2]
    #[arg(long, value_name = "N", conflicts_with = "bits")]
    decimals: Option<u32>,
    /// Round to the levels of a channel this many bits deep
    #[arg(long, value_name = "N")]
    bits: Option<u32>,
}

impl Patches {
    pub fn run(self, session: &Session) -> Result<()> {
        PatchFormat::files(&self.output)?.iter().try_for_each(|file| session.reserve(Some(file)))?;
        let rounding =
            self.bits.map(Rounding::Bits).or(self.decimals.map(Rounding::Decimals)).unwrap_or_default();
        let options =
            PatchOptions { space: session.shared.space, chart: self.chart, count: self.count, rounding };
        let list = study::patches(&session.shared.set(&self.sources)?, &options, &session.control)?;
        let files = list.save(&self.output, session.shared.overwrite())?;
        session.show(&list, &list.warnings, |page| {
            let map = files.get(1).map(|map| {
                (
                    "Ink codes",
                    format!(
                        "{} says which ink each of Argyll's channels is; keep it with the chart",
                        map.display()
                    ),
                )
            });
            let wrote =
                ("Wrote", format!("{} {} patches to {}", list.count, list.chart, self.output.display()));
            page.facts(
                [wrote, ("Inks", list.inks.join(", "))]
                    .into_iter()
                    .chain(list.span_text().map(|span| ("Volume", span)))
                    .chain(map),
            );
            page.basis(&list.basis);
            page.paragraphs(list.basis.amounts_note());
        })
    }
}

#[derive(Args)]
pub(super) struct Report {
    #[command(flatten)]
    sources: Sources,
    /// The HTML file
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
    /// A second gamut: an ink set, measurements, a picture, srgb, adobe-rgb, display-p3 or pointer
    #[arg(long, value_name = "GAMUT")]
    against: Option<PathBuf>,
}

impl Report {
    pub fn run(self, session: &Session) -> Result<()> {
        let shared = &session.shared;
        session.reserve(Some(&self.output))?;
        let against = self.against.map(|path| super::measure::open_subject(session, &path)).transpose()?;
        let report = report(
            &shared.set(&self.sources)?,
            &ReportOptions { space: shared.space, against, seed: shared.seed },
            &session.control,
        )?;
        report.save(&self.output, shared.overwrite())?;
        session.show(&report, &report.warnings, |page| {
            page.paragraphs([format!("Wrote the report to {}.", self.output.display())])
        })
    }
}
