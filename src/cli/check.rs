//! `order` and `verify`.

use super::colours::Grid;
use super::page::{Page, Row, row};
use super::session::Session;
use super::shared::{Sources, choice};
use crate::error::{Error, ErrorKind, Result};
use crate::format::{read_checkpoint, write_checkpoint};
use crate::long_run::{Checkpoint, LongRun, Shard};
use crate::study::{self, Method, OrderOptions, OrderStudy, Verification, VerifyOptions};
use crate::wording::{fixed, recipe};
use clap::Args;
use std::path::{Path, PathBuf};

fn shard(text: &str) -> std::result::Result<Shard, &'static str> {
    let parsed = text
        .split_once('/')
        .and_then(|(index, count)| Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? }));
    parsed
        .filter(|shard| (1..=shard.count).contains(&shard.index))
        .ok_or("give I/N with I from 1 to N, such as 2/8")
}

#[derive(Args)]
#[command(next_help_heading = "Long runs")]
struct Parts {
    /// Save progress to this file, and go on from it if it exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Do only part I of N, into the checkpoint
    #[arg(long, value_name = "I/N", value_parser = shard, requires = "checkpoint")]
    shard: Option<Shard>,
    /// Finish from the checkpoints of all shards; the other options must be theirs
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "checkpoint")]
    merge: Vec<PathBuf>,
}

impl Parts {
    /// Runs `job`. If this was one shard of several, says so and returns `None`.
    fn run<T>(
        &self,
        session: &Session,
        confirmed: bool,
        job: impl FnOnce(&LongRun) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let named = |path: &PathBuf| Ok((path.display().to_string(), read_checkpoint(path)?));
        let save = |checkpoint: &Checkpoint| {
            self.checkpoint.as_ref().map_or(Ok(()), |path| write_checkpoint(path, checkpoint))
        };
        session.reserve(self.checkpoint.as_deref().filter(|path| !path.exists()))?;
        let found = job(&LongRun {
            confirmed,
            shard: self.shard,
            resume: self.checkpoint.as_ref().filter(|path| path.exists()).map(named).transpose()?,
            merge: self.merge.iter().map(named).collect::<Result<_>>()?,
            save: self.checkpoint.as_ref().map(|_| &save as _),
        });
        let found = found.map_err(|error| match (error.kind(), &self.checkpoint) {
            (ErrorKind::Cancelled, None) => Error::new(
                ErrorKind::Cancelled,
                format!("{error}; with --checkpoint FILE a run can be resumed"),
            ),
            _ => error,
        })?;
        if let (None, Some(shard), Some(path)) = (&found, self.shard, &self.checkpoint) {
            show_shard(session, shard, path)?;
        }
        Ok(found)
    }
}

fn show_shard(session: &Session, shard: Shard, checkpoint: &Path) -> Result<()> {
    let Shard { index, count } = shard;
    let file = checkpoint.display().to_string();
    let done = format!("Shard {index}/{count} is in {file}. Give all {count} to --merge.");
    let result = serde_json::json!({ "shard": shard, "checkpoint": file });
    session.show(&result, &[], |page| page.paragraphs([done]))
}

#[derive(Args)]
pub(super) struct Order {
    #[command(flatten)]
    sources: Sources,
    /// How many orders to sample [default: all up to 8 inks, else 1000]
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// The method to study
    #[arg(long, default_value_t = Method::Pss, value_parser = choice::<Method>(), ignore_case = true)]
    method: Method,
    /// Steps an ink [default: 60]
    #[arg(long, value_name = "K")]
    steps: Option<usize>,
    #[command(flatten)]
    grid: Grid,
    #[command(flatten)]
    parts: Parts,
}

impl Order {
    pub fn run(self, session: &Session) -> Result<()> {
        let shared = &session.shared;
        let set = shared.set(&self.sources)?;
        let options = OrderOptions {
            space: shared.space,
            method: self.method,
            count: self.count,
            steps: self.steps,
            segments: self.grid.segments,
            spacing: self.grid.spacing,
            seed: shared.seed,
            allow_long: self.grid.yes,
        };
        let job = |run: &LongRun| study::order_in_parts(&set, &options, run, &session.control);
        let Some(study) = self.parts.run(session, self.grid.yes, job)? else { return Ok(()) };
        session.show(&study, &study.warnings, |page| describe_order(page, &study))
    }
}

fn describe_order(page: &mut Page, study: &OrderStudy) {
    page.facts(study.facts());
    page.histogram("% about the mean", "Orders", &study.histogram);
    let effects = study
        .positions
        .iter()
        .map(|effect| row![effect.ink, format!("{:.2} %", effect.effect_percent), effect.best_position]);
    page.table(&["Ink", ">Its turn in PSS matters by", ">Turn that finds most"], effects);
    page.basis(&study.basis);
    page.paragraphs([study.verdict()]);
}

#[derive(Args)]
pub(super) struct Verify {
    #[command(flatten)]
    sources: Sources,
    /// Steps an ink in exhaustive sampling [default: the most that take about ten seconds on two fast cores]
    #[arg(long, value_name = "K")]
    steps: Option<usize>,
    /// Steps an ink in PSS
    #[arg(long, value_name = "K", default_value_t = VerifyOptions::default().pss_steps)]
    pss_steps: usize,
    /// How far outside the refined boundary a colour may lie, in units of the space
    #[arg(long, value_name = "UNITS", default_value_t = VerifyOptions::default().tolerance)]
    tolerance: f64,
    #[command(flatten)]
    grid: Grid,
    #[command(flatten)]
    parts: Parts,
}

impl Verify {
    /// False if the check failed.
    pub fn run(self, session: &Session) -> Result<bool> {
        let shared = &session.shared;
        let set = shared.set(&self.sources)?;
        let options = VerifyOptions {
            space: shared.space,
            steps: self.steps,
            pss_steps: self.pss_steps,
            segments: self.grid.segments.unwrap_or(VerifyOptions::default().segments),
            spacing: self.grid.spacing,
            tolerance: self.tolerance,
            seed: shared.seed,
            allow_long: self.grid.yes,
            ..VerifyOptions::default()
        };
        let job = |run: &LongRun| study::verify_in_parts(&set, &options, run, &session.control);
        let Some(found) = self.parts.run(session, self.grid.yes, job)? else { return Ok(true) };
        session.show(&found, &found.warnings, |page| describe_verification(page, &found))?;
        Ok(found.passed)
    }
}

fn describe_verification(page: &mut Page, found: &Verification) {
    let space = format!(
        "{}; a distance is positive where the method falls short of exhaustive sampling",
        found.space.title()
    );
    page.facts([("Inks", found.inks.join(", ")), ("Space", space)]);
    let exhaustive = format!(">Exhaustive, {} steps", found.steps);
    page.table(
        &["", &exhaustive, ">PSS", ">Refined"],
        found.table(" to ").into_iter().map(|cells| Row { swatch: None, cells: cells.to_vec() }),
    );
    page.histogram("PSS's distance", "Vertices", &found.pss.histogram);
    page.histogram("Refined's distance", "Vertices", &found.refined.histogram);
    let examples = found
        .counterexamples
        .iter()
        .map(|example| row![fixed(example.distance, 2), recipe(&found.inks, &example.amounts)]);
    page.table(&[">Outside by", "The worst that the independent search found (%)"], examples);
    page.basis(&found.basis);
    page.paragraphs([&found.verdict]);
}
