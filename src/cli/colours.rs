//! `gamut`, `predict` and `match`.

use super::page::{errors_text, row};
use super::session::Session;
use super::shared::{Sources, choice};
use crate::color::Viewing;
use crate::error::{Error, Result};
use crate::format::{MeshFormat, parse_number};
use crate::gamut::{BoundaryPoint, Spacing};
use crate::measurement::Measurements;
use crate::study::{self, DEFAULT_TOLERANCE, GamutOptions, Method, Misfit, Patch, Targets};
use crate::text::{duration, fixed, grouped, recipe};
use clap::{ArgGroup, Args};
use std::path::PathBuf;

/// How a boundary is sampled.
#[derive(Args)]
pub(super) struct Grid {
    /// Segments of hue, and as many of elevation [default: 96 for refined, else 16]
    #[arg(long, value_name = "S")]
    pub segments: Option<usize>,
    /// How the steps of an ink are spread
    #[arg(long, default_value_t, value_parser = choice::<Spacing>(), ignore_case = true)]
    pub spacing: Spacing,
    /// Go ahead with a run of more than ten minutes
    #[arg(long)]
    pub yes: bool,
}

#[derive(Args)]
pub(super) struct Gamut {
    #[command(flatten)]
    sources: Sources,
    /// How the boundary is found
    #[arg(long, default_value_t, value_parser = choice::<Method>(), ignore_case = true)]
    method: Method,
    /// Steps an ink [default: 60 for pss]
    #[arg(long, value_name = "K")]
    steps: Option<usize>,
    #[command(flatten)]
    grid: Grid,
    /// The order of the inks: names or numbers from 1, between commas
    #[arg(long, value_name = "INKS")]
    order: Vec<String>,
    /// Write the boundary as .ply or as Argyll's .gam
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// Splits at commas, unless that would cut up a name; a number stands for the ink at that place.
fn ink_list(words: &[String], inks: &[String]) -> Vec<String> {
    let split = |word: &String| {
        if inks.contains(word) {
            vec![word.clone()]
        } else {
            word.split(',').map(|part| part.trim().to_owned()).collect()
        }
    };
    let by_number = |word: &String| {
        inks.get(word.parse::<usize>().ok().filter(|_| !inks.contains(word))?.checked_sub(1)?).cloned()
    };
    words.iter().flat_map(split).map(|word| by_number(&word).unwrap_or(word)).collect()
}

impl Gamut {
    pub fn run(self, session: &Session) -> Result<()> {
        let Self { method, steps, grid: Grid { segments, spacing, yes }, .. } = self;
        let format = self.output.as_deref().map(MeshFormat::of).transpose()?;
        session.reserve(self.output.as_deref())?;
        let (set, space) = (session.shared.set(&self.sources)?, session.shared.space);
        let options = GamutOptions {
            space,
            method,
            steps,
            segments,
            spacing,
            order: ink_list(&self.order, &set.names()),
            allow_long: yes,
        };
        let gamut = study::gamut(&set, &options, &session.control)?;
        let written = self
            .output
            .as_ref()
            .map(|path| gamut.save(path, session.shared.overwrite()).map(|volume| (path, volume)))
            .transpose()?;
        let viewing = Viewing::new(&set.conditions)?;
        session.show(&gamut, &gamut.warnings, |page| {
            let accuracy = gamut.accuracy_percent.map_or("; this method comes out low".into(), |percent| format!(", good to {percent:.1} %"));
            page.facts([
                ("Inks", gamut.inks.join(", ")),
                ("Volume", format!("{} in {}{accuracy}", grouped(gamut.volume), space.title())),
                ("Surface", grouped(gamut.surface_area)),
                ("Method", format!("{}; {} samples in {}", gamut.method_text(), grouped(gamut.samples as f64), duration(gamut.seconds))),
            ]);
            let landmark = |label: String, at: &BoundaryPoint| {
                let [lightness, chroma, hue] = at.lch();
                row![viewing.srgb_of_point(at.point, space) => label, fixed(lightness, 1), fixed(chroma, 1), fixed(hue, 0), recipe(&gamut.inks, &at.amounts)]
            };
            let cusps = gamut.cusps.iter().map(|cusp| landmark(format!("Cusp {:>3}°", cusp.hue), &cusp.at));
            let ends = [landmark("Lightest".into(), &gamut.lightest), landmark("Darkest".into(), &gamut.darkest)];
            page.table(&["Point", &format!(">{}", space.axes()[0]), ">C", ">h", "Amounts (%)"], ends.into_iter().chain(cusps));
            page.basis(&gamut.basis);
            let space = if format == Some(MeshFormat::Gam) { crate::Space::Lab } else { space };
            page.paragraphs(written.map(|(path, volume)| format!("Wrote {}: a mesh of volume {} in {}.", path.display(), grouped(volume), space.title())));
        })
    }
}

#[derive(Args)]
#[command(group = ArgGroup::new("recipes").required(true))]
pub(super) struct Predict {
    #[command(flatten)]
    sources: Sources,
    /// A file of ink amounts; if it has measurements too, the error is given
    #[arg(long, value_name = "FILE", group = "recipes")]
    patches: Option<PathBuf>,
    /// The percent of each ink, between commas; give it once for each recipe
    #[arg(long, value_name = "LIST", group = "recipes", allow_hyphen_values = true)]
    amounts: Vec<String>,
}

impl Predict {
    pub fn run(self, session: &Session) -> Result<()> {
        let set = session.shared.set(&self.sources)?;
        let amount = |text: &str| {
            parse_number(text)
                .map(|number| number.0)
                .ok_or_else(|| Error::input(format!("the amount \"{text}\" is not a number")))
        };
        let recipes: Vec<Vec<f64>> =
            self.amounts.iter().map(|list| list.split(',').map(amount).collect()).collect::<Result<_>>()?;
        let prediction = match &self.patches {
            Some(path) => study::predict(&set, &Measurements::open(path, &session.shared.reading())?)?,
            None => study::predict_amounts(&set, &recipes)?,
        };
        let viewing = Viewing::new(&set.conditions)?;
        let space =
            Some(session.shared.space).filter(|&space| space != crate::Space::Lab).unwrap_or_default();
        session.show(&prediction, &prediction.warnings, |page| {
            let line = |patch: &Patch| {
                let [[l, a, b], [j, x, y]] = [patch.lab.0, patch.point(space)].map(|point| point.map(|value| fixed(value, 2)));
                let error = patch.delta_e00.map(|error| fixed(error, 2)).unwrap_or_default();
                row![viewing.srgb(patch.xyz) => patch.name, l, a, b, j, x, y, error, recipe(&prediction.inks, &patch.amounts)]
            };
            let [j, a, b] = space.axes().map(|axis| format!(">{axis}"));
            let error = if prediction.delta_e00.is_some() { ">ΔE00" } else { "" };
            page.table(&["Patch", ">L*", ">a*", ">b*", &j, &a, &b, error, "Amounts (%)"], prediction.patches.iter().map(line));
            if let Some(errors) = &prediction.delta_e00 {
                page.misfits(&prediction.inks, &Misfit::worst(prediction.patches.iter().filter_map(Patch::misfit).collect()));
                page.facts([("ΔE00", errors_text(errors))]);
            }
            page.basis(&prediction.basis);
            page.paragraphs(prediction.basis.amounts_note());
        })
    }
}

#[derive(Args)]
pub(super) struct Match {
    #[command(flatten)]
    sources: Sources,
    /// A file of Lab values or spectra, or pointer or colorchecker
    #[arg(long, value_name = "FILE")]
    targets: PathBuf,
    /// The ΔE00 within which a colour counts as matched
    #[arg(long, value_name = "DE", default_value_t = DEFAULT_TOLERANCE)]
    tolerance: f64,
}

impl Match {
    pub fn run(self, session: &Session) -> Result<()> {
        let set = session.shared.set(&self.sources)?;
        let found = study::match_colours(
            &set,
            &Targets::open(&self.targets, &session.shared.reading())?,
            self.tolerance,
            &session.control,
        )?;
        let viewing = Viewing::new(&set.conditions)?;
        session.show(&found, &found.warnings, |page| {
            let rows = found.targets.iter().map(|target| {
                let ([l, a, b], out) = (target.target.0.map(|value| fixed(value, 1)), if target.delta_e00 > found.tolerance { "out" } else { "" });
                let swatch = viewing.srgb(target.target.to_xyz(viewing.white));
                row![swatch => target.name, l, a, b, fixed(target.delta_e00, 2), out, recipe(&found.inks, &target.amounts)]
            });
            page.table(&["Target", ">L*", ">a*", ">b*", ">ΔE00", "", "Recipe (%)"], rows);
            let (count, percent) = (found.targets.len(), 100.0 * found.coverage);
            let coverage = format!("{percent:.1} %: {:.0} of {count} within ΔE00 {}", found.coverage * count as f64, found.tolerance);
            page.facts([("Coverage", coverage)].into_iter().chain(found.delta_e00.map(|errors| ("ΔE00", errors_text(&errors)))));
            page.basis(&found.basis);
            page.paragraphs(found.basis.amounts_note());
        })
    }
}
