//! `optimize`.

use super::page::{Page, row};
use super::product::Product;
use super::session::Session;
use super::shared::{Shared, Sources, range};
use crate::color::Viewing;
use crate::control::Control;
use crate::error::{Error, Result, ensure};
use crate::format::read_illuminant;
use crate::model::{InkSet, Substrate};
use crate::report::{ReportOptions, report};
use crate::study::{
    self, Changes, DEFAULT_TOLERANCE, MatchOptions, Objective, Optimization, OptimizeOptions, Substitute,
    Targets, percent_over,
};
use crate::wording::results::change_text;
use crate::wording::{at_most_percent, grouped, signed_percent};
use clap::Args;
use std::path::{Path, PathBuf};
use std::time::Duration;

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let units = [("ms", 0.001), ("s", 1.0), ("min", 60.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let seconds = units
        .iter()
        .find_map(|(unit, size)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * size));
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give seconds, or a time such as 90s or 5m")
}

#[derive(Args)]
pub(super) struct Optimize {
    #[command(flatten)]
    sources: Sources,
    /// The number of inks, or a range such as 4..12 [default: 8]
    #[arg(long, value_name = "N", value_parser = range::<usize>)]
    size: Option<(usize, usize)>,
    /// An ink that every set must have, or a pattern with * and ? for several
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    require: Vec<String>,
    /// An ink that no set may have, or a pattern
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    exclude: Vec<String>,
    /// What each ink must meet in a column of its sheet, such as 'Lightfastness>=6' or 'Supplier=Acme'
    #[arg(long = "where", value_name = "RULE")]
    each: Vec<String>,
    /// A bound on a sum over the set, such as 'Price<=400', or on a count, such as 'Hue=yellow<=2'
    #[arg(long, value_name = "RULE")]
    total: Vec<String>,
    /// Leave out the rules that a set was saved with
    #[arg(long)]
    ignore_saved_rules: bool,
    /// Another substrate that the set must serve too
    #[arg(long, value_name = "SUBSTRATE")]
    also_on: Vec<String>,
    /// Find the best single addition and swap for this set
    #[arg(long, value_name = "SET")]
    from: Option<PathBuf>,
    /// What makes a set the best [default: volume, or coverage if there are targets]
    #[arg(long, value_parser = ["volume", "coverage", "spectral"])]
    objective: Option<String>,
    /// Admit only sets in which no ink serves only as strength for another
    #[arg(long)]
    distinct: bool,
    /// Bound the volume of every possible set, also where that takes long
    #[arg(long)]
    prove: bool,
    /// The colours to cover, or the spectra to reproduce: a file, a picture, pointer or colorchecker
    /// [default: pointer; for spectral, colorchecker]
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
    /// Write the winner's report, with this search in it
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

impl Optimize {
    pub fn run(self, session: &Session) -> Result<()> {
        session.reserve_set_file(self.output.as_deref())?;
        session.reserve(self.report.as_deref())?;
        ensure!(
            self.output.is_none() || self.output != self.report,
            "--output and --report name the same file"
        );
        let library = session.shared.set(&self.sources)?;
        let options = self.options(&session.shared)?;
        let mut shown = Ok(());
        let mut show_ranking =
            |ranked: &Optimization| shown = session.show_early(|page| describe_answer(page, ranked));
        let found = study::optimize_in_stages(&library, &options, &session.control, &mut show_ranking)?;
        let mut saved = Vec::from_iter(session.save_set(&found.sets[0].set, self.output.as_deref())?);
        if let Some(path) = &self.report {
            write_report(path, &found, &options, self.tolerance, session)?;
            saved.push(format!("Wrote the report to {}.", path.display()));
        }
        session.hand_over(|| Ok(Product::Ranking(found.sets.iter().map(|own| own.set.clone()).collect())))?;
        // Only now, so that an output that is full does not cost the set.
        shown?;
        let viewing = Viewing::new(&found.basis.conditions)?;
        session.show(&found, &found.warnings, |page| {
            describe_explanation(page, &found, &viewing);
            page.paragraphs(saved);
        })
    }

    fn objective(&self, shared: &Shared) -> Result<Objective> {
        let targets = match (self.objective.as_deref(), &self.targets) {
            (Some("volume"), Some(_)) => {
                return Err(Error::input("--targets are for --objective coverage or spectral, not volume"));
            }
            (_, Some(path)) => Targets::open(path, &shared.reading())?,
            (Some("coverage"), None) => Targets::Pointer,
            (Some("spectral"), None) => Targets::ColorChecker,
            _ => return Ok(Objective::Volume),
        };
        let is_spectral = self.objective.as_deref() == Some("spectral");
        Ok(if is_spectral {
            Objective::Spectral(targets)
        } else {
            Objective::Coverage(targets, self.tolerance)
        })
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
            each: self.each.clone(),
            total: self.total.clone(),
            ignore_saved_rules: self.ignore_saved_rules,
            also_on: self
                .also_on
                .iter()
                .map(|name| Substrate::open(name, &shared.reading_other()))
                .collect::<Result<_>>()?,
            from,
            objective,
            distinct: self.distinct,
            space: shared.space,
            top: self.top,
            second_illuminant,
            time_limit: self.time_limit,
            seed: shared.seed,
            prove: self.prove,
            kept_table: Default::default(),
        })
    }
}

/// With recipes for the targets, if the objective had any.
fn write_report(
    path: &Path,
    found: &Optimization,
    asked: &OptimizeOptions,
    tolerance: f64,
    session: &Session,
) -> Result<()> {
    let targets = match &asked.objective {
        Objective::Volume => None,
        Objective::Coverage(targets, _) | Objective::Spectral(targets) => Some(targets.clone()),
    };
    let matching =
        MatchOptions { tolerance, second_illuminant: asked.second_illuminant.clone(), ..Default::default() };
    let options = ReportOptions {
        picture: None,
        space: asked.space,
        against: None,
        also_against: Vec::new(),
        seed: asked.seed,
        search: Some(found.clone()),
        targets,
        matching,
    };
    // A search that was interrupted has its best so far, and that still gets its page.
    report(&found.sets[0].set, &options, &Control::default())?.save(path, session.shared.overwrite())
}

fn describe_answer(page: &mut Page, found: &Optimization) {
    let best = &found.sets[0];
    let title = if found.only_distinct { "Best distinct" } else { "Best" };
    let accuracy = at_most_percent(best.accuracy_percent);
    page.facts(
        [
            (format!("{title} {} of {}", best.inks.len(), found.candidates), best.inks.join(", ")),
            ("For".into(), found.basis.use_text().into()),
            (
                "Volume".into(),
                format!("{} in {}, refined, good to {accuracy}", grouped(best.volume), found.space.title()),
            ),
        ]
        .into_iter()
        .chain(found.search_facts().into_iter().map(|(label, text)| (label.into(), text))),
    );
    if let Some(from) = &found.from {
        describe_changes(page, from, &objective_heading(found));
    }
    describe_ranking(page, found);
}

fn describe_explanation(page: &mut Page, found: &Optimization, viewing: &Viewing) {
    page.facts(found.alternatives());
    describe_sizes(page, found);
    describe_contributions(page, found, viewing);
    page.paragraphs(found.advice());
    page.facts(found.winner_facts().into_iter().chain(found.basis.few_lines()));
}

/// The column stays empty if the objective is volume.
fn objective_heading(found: &Optimization) -> String {
    format!(">{}", found.sets[0].objective().0)
}

/// Each bar ends at the ceiling.
fn describe_sizes(page: &mut Page, found: &Optimization) {
    const BAR_WIDTH: usize = 20;
    let of_ceiling = |volume: f64| {
        let Some(share) = found.library_volume.map(|ceiling| volume / ceiling) else { return String::new() };
        let filled = (share * BAR_WIDTH as f64).round() as usize;
        format!("{:█<filled$}{:·<rest$}{:>4.0} %", "", "", 100.0 * share, rest = BAR_WIDTH - filled)
    };
    let mut rows = Vec::new();
    for (index, step) in found.sizes.iter().enumerate() {
        let gain = step.gain_percent.map(|gain| signed_percent(gain, 1)).unwrap_or_default();
        let inks = match index {
            0 => step.best.inks.join(", "),
            _ => change_text(&found.sizes[index - 1].best.inks, &step.best.inks),
        };
        let volume = step.best.volume;
        rows.push(row![step.size, grouped(volume), gain, of_ceiling(volume), step.best.objective().1, inks]);
    }
    if let Some(ceiling) = found.library_volume.filter(|_| !rows.is_empty()) {
        rows.push(row![found.candidates, grouped(ceiling), "", of_ceiling(ceiling), "", "all at once"]);
    }
    let objective = objective_heading(found);
    page.table(
        &[
            ">Inks",
            ">Volume",
            ">Gain",
            "Of the ceiling",
            &objective,
            "Best set, as a change from the one above",
        ],
        rows,
    );
}

fn describe_changes(page: &mut Page, from: &Changes, objective_heading: &str) {
    let mut rows = vec![row!["Your set", grouped(from.volume), "", "", from.inks.join(", ")]];
    for (label, set) in [("Best addition", &from.addition), ("Best swap", &from.swap)] {
        let Some(set) = set else { continue };
        let gain = signed_percent(percent_over(set.volume, from.volume), 1);
        let change = change_text(&from.inks, &set.inks);
        rows.push(row![label, grouped(set.volume), gain, set.objective().1, change]);
    }
    page.table(&["", ">Volume", ">Gain", objective_heading, ""], rows);
    page.paragraphs(from.advice());
}

fn describe_ranking(page: &mut Page, found: &Optimization) {
    let best = &found.sets[0];
    let of_best = if best.tied { "the best; tied sets are too close to call" } else { "the best" };
    let rows = found.sets.iter().enumerate().map(|(index, set)| {
        let is_best = index == 0;
        let gap = percent_over(set.volume, best.volume);
        row![
            index + 1,
            grouped(set.volume),
            if is_best { String::new() } else { signed_percent(gap, 2) },
            set.objective().1,
            if set.tied { "tied" } else { "" },
            if is_best { of_best.into() } else { change_text(&best.inks, &set.inks) }
        ]
    });
    page.table(&[">Rank", ">Volume", ">Gap", &objective_heading(found), "", "Inks"], rows);
}

fn describe_contributions(page: &mut Page, found: &Optimization, viewing: &Viewing) {
    let mixer = found.sets[0].set.mixer();
    let rows = found.contributions.iter().enumerate().map(|(ink, given)| {
        let swatch = viewing.srgb(viewing.xyz(&mixer.solid(ink)));
        let loss = signed_percent(-given.loss_percent, 1);
        let substitute = given.substitute.as_ref().map(Substitute::text).unwrap_or_default();
        let mut row = row![swatch => given.label(), loss, given.hues.join(", "), substitute];
        row.cells.splice(1..1, found.cells_of(ink));
        row
    });
    let columns = Vec::from_iter(found.columns.iter().map(String::as_str));
    page.table(
        &[&["Ink"], &columns[..], &[">Without it", "Lost at", "Substitute of like hue"]].concat(),
        rows,
    );
}
