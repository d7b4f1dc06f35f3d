//! `optimize` and `design`.

use super::page::{BAR_WIDTH, Page, row};
use super::session::Session;
use super::shared::{Shared, Sources};
use crate::color::{Viewing, wavelength};
use crate::error::{Error, Result};
use crate::format::read_illuminant;
use crate::model::{InkSet, Mixer};
use crate::study::{
    self, Aim, Changes, DEFAULT_TOLERANCE, DesignOptions, DesignedInk, Finalist, Objective, Optimization,
    OptimizeOptions, Spread, Substitute, Targets, percent_over,
};
use crate::text::{duration, fixed, grouped, signed_percent};
use crate::wording::change_text;
use clap::Args;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

/// `8`, or `4..12` with both ends.
fn range<T: FromStr>(text: &str) -> std::result::Result<(T, T), &'static str> {
    let (from, to) = text.split_once("..").or(text.split_once('-')).unwrap_or((text, text));
    match (from.trim().parse(), to.trim_start_matches('=').trim().parse()) {
        (Ok(least), Ok(most)) => Ok((least, most)),
        _ => Err("give a number, or a range such as 4..12"),
    }
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let units = [("ms", 0.001), ("s", 1.0), ("min", 60.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let seconds = units
        .iter()
        .find_map(|(unit, size)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * size));
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give seconds, or a time such as 90s or 5m")
}

/// Fails early unless `output` can take an ink set.
pub(super) fn reserve_set_file(session: &Session, output: Option<&Path>) -> Result<()> {
    if let Some(path) = output
        && !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
    {
        return Err(
            Error::input("an ink set is written as TOML; end the name with .toml").in_file(path.display())
        );
    }
    session.reserve(output)
}

/// Saves `set` under the name of its file, and returns the line that says so.
pub(super) fn save_set(session: &Session, set: &InkSet, output: Option<&Path>) -> Result<Option<String>> {
    let Some(path) = output else { return Ok(None) };
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    InkSet { name, ..set.clone() }.save(path, session.shared.overwrite())?;
    Ok(Some(format!("Wrote the set to {}.", path.display())))
}

#[derive(Args)]
pub(super) struct Optimize {
    #[command(flatten)]
    sources: Sources,
    /// The number of inks, or a range such as 4..12 [default: 8]
    #[arg(long, value_name = "N", value_parser = range::<usize>)]
    size: Option<(usize, usize)>,
    /// An ink that every set must have
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    require: Vec<String>,
    /// An ink that no set may have
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    exclude: Vec<String>,
    /// Find the best single addition and swap for this set
    #[arg(long, value_name = "SET")]
    from: Option<PathBuf>,
    /// What to maximise [default: volume, or coverage if there are targets]
    #[arg(long, value_parser = ["volume", "coverage"])]
    objective: Option<String>,
    /// The colours to cover: a file, pointer or colorchecker [default: pointer]
    #[arg(long, value_name = "FILE")]
    targets: Option<PathBuf>,
    /// The ΔE00 within which a colour counts as covered
    #[arg(long, value_name = "DE", default_value_t = DEFAULT_TOLERANCE)]
    tolerance: f64,
    /// How many sets to list
    #[arg(long, value_name = "N", default_value_t = 5)]
    top: usize,
    /// The light under which the winner is challenged [default: A]
    #[arg(long, value_name = "NAME")]
    second_illuminant: Option<String>,
    /// Return the best so far after this time, such as 30 or 5m
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Save the winner as an ink-set file
    #[arg(short, long, value_name = "SET.toml")]
    output: Option<PathBuf>,
}

impl Optimize {
    pub fn run(self, session: &Session) -> Result<()> {
        reserve_set_file(session, self.output.as_deref())?;
        let library = session.shared.set(&self.sources)?;
        let found = study::optimize(&library, &self.options(&session.shared)?, &session.control)?;
        let saved = save_set(session, &found.sets[0].set, self.output.as_deref())?;
        let viewing = Viewing::new(&found.basis.conditions)?;
        session.show(&found, &found.warnings, |page| describe_optimization(page, &found, &viewing, saved))
    }

    fn objective(&self, shared: &Shared) -> Result<Objective> {
        let targets = match (self.objective.as_deref(), &self.targets) {
            (Some("volume"), Some(_)) => {
                return Err(Error::input("--targets are for --objective coverage, not volume"));
            }
            (_, Some(path)) => Targets::open(path, &shared.reading())?,
            (Some("coverage"), None) => Targets::Pointer,
            _ => return Ok(Objective::Volume),
        };
        Ok(Objective::Coverage(targets, self.tolerance))
    }

    fn options(&self, shared: &Shared) -> Result<OptimizeOptions> {
        let objective = self.objective(shared)?;
        let from = match &self.from {
            Some(path) => Some(shared.adjusted(InkSet::open(&[path], &shared.reading_other())?)?),
            None => None,
        };
        let second_illuminant =
            self.second_illuminant.as_ref().map(|name| read_illuminant(name, Path::new(""))).transpose()?;
        Ok(OptimizeOptions {
            sizes: self.size.map(|(least, most)| least..=most),
            require: self.require.clone(),
            exclude: self.exclude.clone(),
            from,
            objective,
            space: shared.space,
            top: self.top,
            second_illuminant,
            time_limit: self.time_limit,
            seed: shared.seed,
        })
    }
}

fn describe_optimization(page: &mut Page, found: &Optimization, viewing: &Viewing, saved: Option<String>) {
    describe_best(page, found);
    page.facts(found.halftone_facts());
    describe_sizes(page, found);
    if let Some(from) = &found.from {
        describe_changes(page, from, coverage_heading(found));
    }
    describe_ranking(page, found);
    describe_contributions(page, found, viewing);
    page.facts(found.winner_facts());
    page.paragraphs(found.advice());
    page.basis(&found.basis);
    page.paragraphs(saved);
}

/// The column of coverage stays empty if the objective is volume.
fn coverage_heading(found: &Optimization) -> &'static str {
    if found.sets[0].coverage.is_some() { ">Coverage" } else { "" }
}

fn coverage_text(set: &Finalist) -> String {
    set.coverage.map(|share| format!("{:.1} %", 100.0 * share)).unwrap_or_default()
}

fn half_width_text(spread: Option<Spread>) -> String {
    let Some(spread) = spread else { return String::new() };
    format!("±{:.3} %", (spread.max_percent - spread.min_percent) / 2.0)
}

fn describe_best(page: &mut Page, found: &Optimization) {
    let best = &found.sets[0];
    let volume = format!(
        "{} in {}, refined, good to {:.1} %",
        grouped(best.volume),
        found.space.title(),
        best.accuracy_percent
    );
    page.facts([
        (format!("Best {} of {}", best.inks.len(), found.candidates), best.inks.join(", ")),
        ("For".into(), found.basis.use_text().into()),
        ("Volume".into(), volume),
        ("Search".into(), format!("{} ({})", found.stop_text(), duration(found.seconds))),
    ]);
}

fn describe_sizes(page: &mut Page, found: &Optimization) {
    let rows = found.sizes.iter().enumerate().map(|(index, step)| {
        let gain = step.gain_percent.map(|gain| signed_percent(gain, 1)).unwrap_or_default();
        let inks = match index {
            0 => step.best.inks.join(", "),
            _ => change_text(&found.sizes[index - 1].best.inks, &step.best.inks),
        };
        row![step.size, grouped(step.best.volume), gain, coverage_text(&step.best), inks]
    });
    page.table(
        &[">Inks", ">Volume", ">Gain", coverage_heading(found), "Best set, as a change from the one above"],
        rows,
    );
}

fn describe_changes(page: &mut Page, from: &Changes, coverage_heading: &str) {
    let mut rows = vec![row!["Your set", grouped(from.volume), "", "", from.inks.join(", ")]];
    for (label, set) in [("Best addition", &from.addition), ("Best swap", &from.swap)] {
        let Some(set) = set else { continue };
        let gain = signed_percent(percent_over(set.volume, from.volume), 1);
        let change = change_text(&from.inks, &set.inks);
        rows.push(row![label, grouped(set.volume), gain, coverage_text(set), change]);
    }
    page.table(&["", ">Volume", ">Gain", coverage_heading, ""], rows);
}

fn describe_ranking(page: &mut Page, found: &Optimization) {
    let best = &found.sets[0];
    let rows = found.sets.iter().enumerate().map(|(index, set)| {
        let is_best = index == 0;
        let gap = percent_over(set.volume, best.volume);
        row![
            index + 1,
            grouped(set.volume),
            if is_best { String::new() } else { signed_percent(gap, 2) },
            coverage_text(set),
            if set.tied { "tied" } else { "" },
            half_width_text(set.order_spread),
            half_width_text(set.pss_order_spread),
            if is_best { "the best".into() } else { change_text(&best.inks, &set.inks) }
        ]
    });
    let headings = [">Rank", ">Volume", ">Gap", coverage_heading(found), "", ">By order", ">In PSS", "Inks"];
    page.table(&headings, rows);
    if best.tied {
        page.paragraphs([
            "Tied sets are closer than the figures' own accuracy: choose among them on other grounds.",
        ]);
    }
}

fn describe_contributions(page: &mut Page, found: &Optimization, viewing: &Viewing) {
    let mixer = Mixer::new(&found.sets[0].set);
    let rows = found.contributions.iter().enumerate().map(|(ink, given)| {
        let swatch = viewing.srgb(viewing.xyz(&mixer.solid(ink)));
        let loss = signed_percent(-given.loss_percent, 1);
        let substitute = given.substitute.as_ref().map(Substitute::text).unwrap_or_default();
        row![swatch => given.label(), loss, given.hues.join(", "), substitute]
    });
    page.table(&["Ink", ">Without it", "Lost at", "Best substitute"], rows);
}

#[derive(Args)]
pub(super) struct Design {
    #[command(flatten)]
    sources: Sources,
    /// Design an ink to take the place of this one
    #[arg(long, value_name = "NAME", conflicts_with = "strengths")]
    replace: Option<String>,
    /// Find each ink's best strength instead
    #[arg(long, conflicts_with = "library")]
    strengths: bool,
    /// The least and most strength, as multiples of the present one
    #[arg(long, value_name = "RANGE", default_value = "0.5..2", requires = "strengths")]
    #[arg(value_parser = range::<f64>)]
    bounds: (f64, f64),
    /// The real inks that bound the new one, besides those of the source
    #[arg(long, value_name = "SOURCE")]
    library: Vec<PathBuf>,
    /// Save the set with the change
    #[arg(short, long, value_name = "SET.toml")]
    output: Option<PathBuf>,
}

impl Design {
    pub fn run(self, session: &Session) -> Result<()> {
        let shared = &session.shared;
        let sources = &self.sources.sources;
        reserve_set_file(session, self.output.as_deref())?;
        let mut library = shared.library(sources)?;
        let set = shared.picked(&library, sources)?;
        if !self.library.is_empty() {
            library = library.joined(&InkSet::open(&self.library, &shared.reading_other())?);
        }
        let options = DesignOptions { space: shared.space, aim: self.aim(), seed: shared.seed };
        let found = study::design(&set, &library, &options, &session.control)?;
        let saved = save_set(session, &found.set, self.output.as_deref())?;
        session.show(&found, &found.warnings, |page| describe_design(page, &found, &options.aim, saved))
    }

    fn aim(&self) -> Aim {
        if self.strengths {
            let (least, most) = self.bounds;
            Aim::Strengths(least, most)
        } else {
            self.replace.clone().map(Aim::Replace).unwrap_or_default()
        }
    }
}

fn describe_design(page: &mut Page, found: &study::Design, aim: &Aim, saved: Option<String>) {
    let gain = if found.volume_before > 0.0 {
        signed_percent(found.gain_percent, 1)
    } else {
        "from no volume".into()
    };
    let volumes = format!(
        "{} → {} ({gain}) in {}, refined",
        grouped(found.volume_before),
        grouped(found.volume),
        found.space.title()
    );
    let used_for = found.basis.use_text().into();
    page.facts([("Inks", found.set.names().join(", ")), ("For", used_for), ("Volume", volumes)]);
    let strengths = found
        .strengths
        .iter()
        .map(|best| row![best.ink, format!("× {}", best.factor), signed_percent(best.gain_alone_percent, 1)]);
    page.table(&["Ink", ">Strength", ">Gain if changed alone"], strengths);
    if let Aim::Strengths(_, most) = *aim
        && found.strengths.iter().all(|best| best.factor == most)
    {
        let advice = "Every ink is best at its upper bound, since a strong ink can be thinned. \
            The last column shows which to strengthen first.";
        page.paragraphs([advice]);
    }
    if let Some(ink) = &found.ink {
        describe_ink(page, ink);
    }
    page.basis(&found.basis);
    page.paragraphs(saved);
}

/// The facts of a designed ink, and its reflectance in every other band.
fn describe_ink(page: &mut Page, ink: &DesignedInk) {
    page.facts(ink.facts());
    let rows = ink.reflectance.iter().enumerate().step_by(2).map(|(band, &reflectance)| {
        let length = (reflectance * BAR_WIDTH as f64).round() as usize;
        row![wavelength(band), fixed(reflectance, 3), "█".repeat(length)]
    });
    page.table(&[">nm", ">Reflectance", ""], rows);
}
