//! `inspect`, `patches`, `profile` and `report`.

use super::colours::Matching;
use super::page::{Page, Row, on_its_ground, row};
use super::product::Product;
use super::session::Session;
use super::shared::{Shared, Sources, choice, percent};
use crate::color::{Conditions, Viewing};
use crate::error::Result;
use crate::format::{PatchFormat, SourceKind, check_profile_name, source_kind};
use crate::measurement::Measurements;
use crate::model::InkSet;
use crate::report::{ReportOptions, report};
use crate::study::{
    self, Chart, InspectedSample, Inspection, Optimization, OptimizeOptions, PatchList, PatchOptions,
    Picture, ProfileOptions, Rounding, Targets,
};
use crate::wording::{fixed, grouped, some_of, trimmed};
use clap::Args;
use std::path::PathBuf;

/// Without `--all`, a file with more samples than this shows only its first few.
const LISTED_WHOLE_UP_TO: usize = 120;
const FIRST_FEW: usize = 20;
/// The amounts of more channels than this do not fit on a line.
const MOST_CHANNELS: usize = 12;

#[derive(Args)]
pub(super) struct Inspect {
    /// A measurement file; or an ink set, a folder or several files, to see them as a library
    #[arg(value_name = "FILE", required = true)]
    sources: Vec<PathBuf>,
    /// List every sample; of more than 120, only the first 20 are otherwise shown
    #[arg(long)]
    all: bool,
}

impl Inspect {
    pub fn run(self, session: &Session) -> Result<()> {
        let found = self.inspect(&session.shared)?;
        let viewing = Viewing::new(&found.conditions)?;
        session.show(&found, &found.warnings, |page| describe_inspection(page, &found, &viewing, self.all))
    }

    fn inspect(&self, shared: &Shared) -> Result<Inspection> {
        let format = match source_kind(&self.sources[0]) {
            _ if self.sources.len() > 1 => "several sources",
            SourceKind::Builtin => "built-in ink set",
            SourceKind::Held => "ink set",
            SourceKind::SetFile => "ink-set file",
            SourceKind::Folder => "folder of measurement files",
            SourceKind::Measurements if shared.model.is_some_and(|model| model.definition().scatters) => {
                "measurements, as an ink set"
            }
            SourceKind::Measurements => return self.inspect_measurements(shared),
        };
        study::inspect_set(&shared.set(&Sources { sources: self.sources.clone() })?, format)
    }

    fn inspect_measurements(&self, shared: &Shared) -> Result<Inspection> {
        let file = Measurements::open(&self.sources[0], &shared.reading().for_primaries())?;
        let mut found = study::inspect(&file, &shared.conditions(Conditions::default())?)?;
        if shared.reading().substrate.is_some() {
            found.settle_substrate(&shared.library(&self.sources)?);
        }
        Ok(found)
    }
}

fn describe_inspection(page: &mut Page, found: &Inspection, viewing: &Viewing, all: bool) {
    let count = found.samples.len();
    let capitalised = |topic: &str| topic[..1].to_uppercase() + &topic[1..];
    let decisions = found.decisions.iter().map(|(topic, text)| (capitalised(topic), text.clone()));
    page.facts(decisions.chain([("Samples".into(), grouped(count as f64))]));

    let shown = if all || count <= LISTED_WHOLE_UP_TO { count } else { FIRST_FEW };
    let channels = found.channels.len();
    let amounts_heading = if (1..=MOST_CHANNELS).contains(&channels) { "Amounts (%)" } else { "" };
    let rows = found.samples[..shown].iter().map(|sample| sample_row(sample, channels, viewing));
    page.table(&["Sample", ">L*", ">a*", ">b*", amounts_heading], rows);
    if shown < count {
        page.paragraphs([format!("… and {} more; --all lists them.", grouped((count - shown) as f64))]);
    }
}

fn sample_row(sample: &InspectedSample, channels: usize, viewing: &Viewing) -> Row {
    let swatch = sample.lab.map(|lab| viewing.srgb(lab.to_xyz(viewing.white)));
    let [l, a, b] = sample.lab.map(|lab| lab.0.map(|value| fixed(value, 2))).unwrap_or_default();
    let amounts: Vec<String> = sample
        .amounts
        .iter()
        .take(MOST_CHANNELS)
        .map(|&amount| format!("{:>5}", trimmed(amount, 1)))
        .collect();
    let amounts = if channels <= MOST_CHANNELS { amounts.join(" ") } else { String::new() };
    row![swatch => on_its_ground(&sample.name, sample.background), l, a, b, amounts]
}

#[derive(Args)]
pub(super) struct Patches {
    #[command(flatten)]
    sources: Sources,
    /// The file: .csv, .txt or .cgats (CGATS.17), .ti1 (Argyll), .cxf, .pxf (i1Profiler) or .json
    #[arg(short, long, value_name = "FILE", required = true)]
    output: Option<PathBuf>,
    /// The gamut's boundary; ramps and mixtures for `fit`; or what a fitted chart lacks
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
    /// The least amount of an ink that can be printed or weighed
    #[arg(long, value_name = "PERCENT", default_value_t, value_parser = percent, allow_negative_numbers = true)]
    min_amount: f64,
}

impl Patches {
    pub fn run(self, session: &Session) -> Result<()> {
        for file in self.output.as_deref().map(PatchFormat::files).transpose()?.unwrap_or_default() {
            session.reserve(Some(&file))?;
        }
        let rounding =
            self.bits.map(Rounding::Bits).or(self.decimals.map(Rounding::Decimals)).unwrap_or_default();
        let options = PatchOptions {
            space: session.shared.space,
            chart: self.chart,
            count: self.count,
            rounding,
            min_amount: self.min_amount,
        };
        let list = study::patches(&session.shared.set(&self.sources)?, &options, &session.control)?;
        let files =
            self.output.iter().map(|path| list.save(path, session.shared.overwrite())).next().transpose()?;
        session.show(&list, &list.warnings, |page| describe_patches(page, &list, &files.unwrap_or_default()))
    }
}

/// `ink_codes` is the second file that goes with a chart for Argyll.
fn describe_patches(page: &mut Page, list: &PatchList, files: &[PathBuf]) {
    let made = format!("{} {} patches", list.count, list.chart);
    let first = files
        .first()
        .map_or(("List", made.clone()), |path| ("Wrote", format!("{made} to {}", path.display())));
    let mut facts = vec![first, ("Inks", list.inks.join(", "))];
    if let Some(span) = list.span_text() {
        facts.push(("Volume", span));
    }
    if let Some(path) = files.get(1) {
        let file = path.display();
        let text = format!("{file} says which ink each of Argyll's channels is; keep it with the chart");
        facts.push(("Ink codes", text));
    }
    if files.iter().any(|path| PatchFormat::of(path).is_ok_and(|format| format == PatchFormat::Pxf)) {
        facts.push(("Untried", "this .pxf has not been loaded in i1Profiler; check its inks there".into()));
    }
    page.facts(facts);
    page.basis(&list.basis);
    page.paragraphs(list.basis.amounts_note());
}

#[derive(Args)]
pub(super) struct Profile {
    #[command(flatten)]
    sources: Sources,
    /// The profile: .icc or .icm
    #[arg(short, long, value_name = "FILE.icc", required = true)]
    output: Option<PathBuf>,
    /// Nodes along each ink in the table of colours [default: as many as fit about 10 MB]
    #[arg(long, value_name = "N")]
    nodes: Option<usize>,
}

impl Profile {
    pub fn run(self, session: &Session) -> Result<()> {
        self.output.as_deref().map_or(Ok(()), check_profile_name)?;
        session.reserve(self.output.as_deref())?;
        let set = session.shared.set(&self.sources)?;
        let made = study::profile(&set, &ProfileOptions { nodes: self.nodes }, &session.control)?;
        self.output.iter().try_for_each(|path| made.save(path, session.shared.overwrite()))?;
        session.hand_over(|| Ok(Product::File("icc", made.bytes.clone())))?;
        session.show(&made, &made.warnings, |page| {
            page.facts(
                self.output.iter().map(|path| ("Wrote", path.display().to_string())).chain(made.facts()),
            );
            page.basis(&made.basis);
            page.paragraphs(made.basis.amounts_note());
        })
    }
}

#[derive(Args)]
pub(super) struct Report {
    #[command(flatten)]
    sources: Sources,
    /// The HTML file
    #[arg(short, long, value_name = "FILE.html", required = true)]
    output: Option<PathBuf>,
    /// Another gamut, up to seven times: an ink set, measurements, an ICC profile, a picture, srgb, adobe-rgb, display-p3 or
    /// pointer
    #[arg(long, value_name = "GAMUT")]
    against: Vec<PathBuf>,
    /// Search these inks with the set's own, for the ceiling, the best sets and the gain by size
    #[arg(long, value_name = "SOURCE")]
    library: Vec<PathBuf>,
    /// Give recipes for these colours: a file, a picture, pointer or colorchecker
    #[arg(long, value_name = "FILE")]
    targets: Option<PathBuf>,
    /// Show this PNG or JPEG as each set would print it [default: the targets, if they are a picture]
    #[arg(long, value_name = "FILE")]
    picture: Option<PathBuf>,
    #[command(flatten)]
    matching: Matching,
}

impl Report {
    /// For the set's size and the few below it.
    fn search(&self, session: &Session, set: &InkSet) -> Result<Option<Optimization>> {
        const SMALLER_SIZES: usize = 4;
        let shared = &session.shared;
        if self.library.is_empty() {
            return Ok(None);
        }
        let library = set.joined(&InkSet::open(&self.library, &shared.reading_other())?.with_candidates());
        let size = set.inks.len();
        let least = size.saturating_sub(SMALLER_SIZES).max(set.limits.fewest_for_a_volume()).min(size);
        let options = OptimizeOptions {
            sizes: Some(least..=size),
            space: shared.space,
            seed: shared.seed,
            ..Default::default()
        };
        study::optimize(&library, &options, &session.control).map(Some)
    }

    pub fn run(self, session: &Session) -> Result<()> {
        let shared = &session.shared;
        session.reserve(self.output.as_deref())?;
        let set = shared.set(&self.sources)?;
        let mut others = self.against.iter().map(|path| super::measure::open_subject(session, path));
        let options = ReportOptions {
            space: shared.space,
            against: others.next().transpose()?,
            also_against: others.collect::<Result<_>>()?,
            seed: shared.seed,
            targets: self.targets.as_ref().map(|path| Targets::open(path, &shared.reading())).transpose()?,
            picture: self.picture.as_ref().map(Picture::open).transpose()?,
            matching: self.matching.options()?,
            search: self.search(session, &set)?,
        };
        let report = report(&set, &options, &session.control)?;
        self.output.iter().try_for_each(|path| report.save(path, shared.overwrite()))?;
        session.hand_over(|| Ok(Product::File("html", report.html.clone().into())))?;
        session.show(&report, &report.warnings, |page| {
            page.paragraphs(self.output.iter().map(|path| format!("Wrote the report to {}.", path.display())))
        })
    }
}

#[derive(Args)]
pub(super) struct Save {
    #[command(flatten)]
    sources: Sources,
    /// The ink-set file to write
    #[arg(short, long, value_name = "SET.toml", required = true)]
    output: Option<PathBuf>,
}

impl Save {
    pub fn run(self, session: &Session) -> Result<()> {
        session.reserve_set_file(self.output.as_deref())?;
        let set = session.shared.set(&self.sources)?;
        let (saved, basis, warnings) =
            (session.save_set(&set, self.output.as_deref())?, set.basis(), set.warnings());
        let result = serde_json::json!({
            "inks": set.names(), "basis": basis, "warnings": warnings, "warning_details": set.warning_details(),
        });
        session.show(&result, &warnings, |page| {
            page.facts([("Inks", some_of(&set.names())), ("For", basis.use_text().into())]);
            page.paragraphs(saved);
        })
    }
}
