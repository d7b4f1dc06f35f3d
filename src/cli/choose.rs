//! `optimize` and `design`.

use super::page::{Page, row};
use super::session::Session;
use super::shared::Sources;
use crate::color::{Viewing, wavelength};
use crate::error::{Error, Result};
use crate::format::read_illuminant;
use crate::model::InkSet;
use crate::study::{
    self, Aim, DEFAULT_TOLERANCE, DesignOptions, Finalist, Objective, Optimization, OptimizeOptions, Targets,
    percent_over,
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
    from.trim()
        .parse()
        .ok()
        .zip(to.trim_start_matches('=').trim().parse().ok())
        .ok_or("give a number, or a range such as 4..12")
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
        .filter(|path| !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")))
    {
        return Err(
            Error::input("an ink set is written as TOML; end the name with .toml").in_file(path.display())
        );
    }
    session.reserve(output)
}

/// Saves `set` under the name of its file, and returns the line that says so.
pub(super) fn save_set(session: &Session, set: &InkSet, output: Option<&Path>) -> Result<Option<String>> {
    let save = |path: &Path| {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        InkSet { name, ..set.clone() }
            .save(path, session.shared.overwrite())
            .map(|()| format!("Wrote the set to {}.", path.display()))
    };
    output.map(save).transpose()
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
        let shared = &session.shared;
        reserve_set_file(session, self.output.as_deref())?;
        let library = shared.set(&self.sources)?;
        let objective = match (self.objective.as_deref(), &self.targets) {
            (Some("volume"), Some(_)) => {
                return Err(Error::input("--targets are for --objective coverage, not volume"));
            }
            (_, Some(targets)) => {
                Objective::Coverage(Targets::open(targets, &shared.reading())?, self.tolerance)
            }
            (Some("coverage"), None) => Objective::Coverage(Targets::Pointer, self.tolerance),
            _ => Objective::Volume,
        };
        let options = OptimizeOptions {
            sizes: self.size.map(|(least, most)| least..=most),
            require: self.require,
            exclude: self.exclude,
            from: self
                .from
                .map(|path| shared.adjusted(InkSet::open(&[path], &shared.reading_other())?))
                .transpose()?,
            objective,
            space: shared.space,
            top: self.top,
            second_illuminant: self
                .second_illuminant
                .map(|name| read_illuminant(&name, Path::new("")))
                .transpose()?,
            time_limit: self.time_limit,
            seed: shared.seed,
        };
        let found = study::optimize(&library, &options, &session.control)?;
        let saved = save_set(session, &found.sets[0].set, self.output.as_deref())?;
        let viewing = Viewing::new(&found.basis.conditions)?;
        session.show(&found, &found.warnings, |page| {
            ranking(page, &found);
            explanation(page, &found, &viewing);
            page.basis(&found.basis);
            page.paragraphs(saved);
        })
    }
}

fn ranking(page: &mut Page, found: &Optimization) {
    let best = &found.sets[0];
    let coverage =
        |set: &Finalist| set.coverage.map(|share| format!("{:.1} %", 100.0 * share)).unwrap_or_default();
    let coverage_heading = if best.coverage.is_some() { ">Coverage" } else { "" };
    page.facts([
        (format!("Best {} of {}", best.inks.len(), found.candidates), best.inks.join(", ")),
        (
            "Volume".into(),
            format!(
                "{} in {}, refined, good to {:.1} %",
                grouped(best.volume),
                found.space.title(),
                best.accuracy_percent
            ),
        ),
        ("Search".into(), format!("{} ({})", found.stop_text(), duration(found.seconds))),
    ]);
    let steps = found.sizes.iter().enumerate().map(|(index, step)| {
        let inks = index.checked_sub(1).map_or_else(
            || step.best.inks.join(", "),
            |before| change_text(&found.sizes[before].best.inks, &step.best.inks),
        );
        row![
            step.size,
            grouped(step.best.volume),
            step.gain_percent.map(|gain| signed_percent(gain, 1)).unwrap_or_default(),
            coverage(&step.best),
            inks
        ]
    });
    page.table(
        &[">Inks", ">Volume", ">Gain", coverage_heading, "Best set, as a change from the one above"],
        steps,
    );
    if let Some(from) = &found.from {
        let change = |label: &str, set: &Finalist| {
            row![
                label,
                grouped(set.volume),
                signed_percent(percent_over(set.volume, from.volume), 1),
                coverage(set),
                change_text(&from.inks, &set.inks)
            ]
        };
        let changes = from
            .addition
            .iter()
            .map(|set| change("Best addition", set))
            .chain(from.swap.iter().map(|set| change("Best swap", set)));
        page.table(
            &["", ">Volume", ">Gain", coverage_heading, ""],
            [row!["Your set", grouped(from.volume), "", "", from.inks.join(", ")]].into_iter().chain(changes),
        );
    }
    let ranked = found.sets.iter().enumerate().map(|(index, set)| {
        let half_width = |spread: Option<study::Spread>| {
            spread
                .map(|spread| format!("±{:.3} %", (spread.max_percent - spread.min_percent) / 2.0))
                .unwrap_or_default()
        };
        let (gap, inks) = match index {
            0 => (String::new(), "the best".into()),
            _ => {
                (signed_percent(percent_over(set.volume, best.volume), 2), change_text(&best.inks, &set.inks))
            }
        };
        row![
            index + 1,
            grouped(set.volume),
            gap,
            coverage(set),
            if set.tied { "tied" } else { "" },
            half_width(set.order_spread),
            half_width(set.pss_order_spread),
            inks
        ]
    });
    page.table(&[">Rank", ">Volume", ">Gap", coverage_heading, "", ">By order", ">In PSS", "Inks"], ranked);
    page.paragraphs(best.tied.then_some(
        "Tied sets are closer than the figures' own accuracy: choose among them on other grounds.",
    ));
}

fn explanation(page: &mut Page, found: &Optimization, viewing: &Viewing) {
    let winner = &found.sets[0];
    let mixer = crate::model::Mixer::new(&winner.set);
    let rows = found.contributions.iter().enumerate().map(|(ink, given)| {
        let substitute = given.substitute.as_ref().map(study::Substitute::text);
        row![viewing.srgb(viewing.xyz(&mixer.solid(ink))) => given.label(), signed_percent(-given.loss_percent, 1), given.hues.join(", "), substitute.unwrap_or_default()]
    });
    page.table(&["Ink", ">Without it", "Lost at", "Best substitute"], rows);
    page.facts(found.winner_facts());
    page.paragraphs(found.advice());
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
    #[arg(long, value_name = "RANGE", default_value = "0.5..2", value_parser = range::<f64>, requires = "strengths")]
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
        let (shared, sources) = (&session.shared, &self.sources.sources);
        reserve_set_file(session, self.output.as_deref())?;
        let mut library = shared.library(sources)?;
        let set = shared.picked(&library, sources)?;
        if !self.library.is_empty() {
            library = library.joined(&InkSet::open(&self.library, &shared.reading_other())?);
        }
        let aim = self
            .strengths
            .then_some(Aim::Strengths(self.bounds.0, self.bounds.1))
            .or(self.replace.map(Aim::Replace))
            .unwrap_or_default();
        let found = study::design(
            &set,
            &library,
            &DesignOptions { space: shared.space, aim, seed: shared.seed },
            &session.control,
        )?;
        let saved = save_set(session, &found.set, self.output.as_deref())?;
        session.show(&found, &found.warnings, |page| {
            let gain = if found.volume_before > 0.0 { signed_percent(found.gain_percent, 1) } else { "from no volume".into() };
            let volumes = format!("{} → {} ({gain}) in {}, refined", grouped(found.volume_before), grouped(found.volume), found.space.title());
            page.facts([("Inks", found.set.names().join(", ")), ("Volume", volumes)]);
            let strengths = found.strengths.iter().map(|best| row![best.ink, format!("× {}", best.factor), signed_percent(best.gain_alone_percent, 1)]);
            page.table(&["Ink", ">Strength", ">Gain if changed alone"], strengths);
            if self.strengths && found.strengths.iter().all(|best| best.factor == self.bounds.1) {
                page.paragraphs(["Every ink is best at its upper bound, since a strong ink can be thinned. The last column shows which to strengthen first."]);
            }
            if let Some(ink) = &found.ink {
                page.facts(ink.facts());
                let band = |(band, value): (usize, &f64)| row![wavelength(band), fixed(*value, 3), "█".repeat((value * 40.0).round() as usize)];
                page.table(&[">nm", ">Reflectance", ""], ink.reflectance.iter().enumerate().step_by(2).map(band));
            }
            page.basis(&found.basis);
            page.paragraphs(saved);
        })
    }
}
