//! `gamut`, `predict` and `match`.

use super::page::{Page, Row, on_its_ground, row};
use super::product::Product;
use super::session::Session;
use super::shared::{Sources, choice, percent};
use crate::color::{Space, Viewing};
use crate::error::{Error, Result};
use crate::format::{MeshFormat, SpectraFormat, check_recipes_name, parse_number, read_illuminant};
use crate::gamut::{BoundaryPoint, Spacing};
use crate::measurement::Measurements;
use crate::study::{
    self, DEFAULT_TOLERANCE, GamutOptions, MatchOptions, Matches, Method, Misfit, Patch, Prediction, Recipe,
    Targets,
};
use crate::wording::{at_most_percent, duration, fixed, grouped, recipe};
use clap::{ArgGroup, Args};
use std::path::{Path, PathBuf};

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
    let mut names = Vec::new();
    for word in words {
        if inks.contains(word) {
            names.push(word.clone());
        } else {
            names.extend(word.split(',').map(|part| ink_name(part.trim(), inks)));
        }
    }
    names
}

/// The ink that `word` counts to from 1, unless it is an ink's name; or else `word`.
fn ink_name(word: &str, inks: &[String]) -> String {
    let is_name = inks.iter().any(|ink| ink == word);
    match word.parse::<usize>() {
        Ok(number) if !is_name && (1..=inks.len()).contains(&number) => inks[number - 1].clone(),
        _ => word.to_owned(),
    }
}

impl Gamut {
    pub fn run(self, session: &Session) -> Result<()> {
        let shared = &session.shared;
        let format = self.output.as_deref().map(MeshFormat::of).transpose()?;
        session.reserve(self.output.as_deref())?;
        let set = shared.set(&self.sources)?;
        let options = GamutOptions {
            space: shared.space,
            method: self.method,
            steps: self.steps,
            segments: self.grid.segments,
            spacing: self.grid.spacing,
            order: ink_list(&self.order, &set.names()),
            allow_long: self.grid.yes,
        };
        let gamut = study::gamut(&set, &options, &session.control)?;
        let saved = match &self.output {
            Some(path) => {
                let volume = grouped(gamut.save(path, shared.overwrite())?);
                let space = if format == Some(MeshFormat::Gam) { Space::Lab } else { shared.space };
                Some(format!("Wrote {}: a mesh of volume {volume} in {}.", path.display(), space.title()))
            }
            None => None,
        };
        let viewing = set.viewing()?;
        session.hand_over(|| Ok(Product::Boundary(gamut.boundary.clone().into())))?;
        session.show(&gamut, &gamut.warnings, |page| describe_gamut(page, &gamut, &viewing, saved))
    }
}

fn describe_gamut(page: &mut Page, gamut: &study::Gamut, viewing: &Viewing, saved: Option<String>) {
    let accuracy = match gamut.accuracy_percent {
        Some(percent) => format!(", good to {}", at_most_percent(percent)),
        None => "; this method comes out low".into(),
    };
    let samples = grouped(gamut.samples as f64);
    page.facts([
        ("Inks", gamut.inks.join(", ")),
        ("Volume", format!("{} in {}{accuracy}", grouped(gamut.volume), gamut.space.title())),
        ("Surface", grouped(gamut.surface_area)),
        ("Method", format!("{}; {samples} samples in {}", gamut.method_text(), duration(gamut.seconds))),
    ]);
    describe_landmarks(page, gamut, viewing);
    page.basis(&gamut.basis);
    page.paragraphs(saved);
}

fn describe_landmarks(page: &mut Page, gamut: &study::Gamut, viewing: &Viewing) {
    let landmark = |label: &str, at: &BoundaryPoint| {
        let swatch = viewing.srgb_of_point(at.point, gamut.space);
        let [lightness, chroma, hue] = at.lch();
        let amounts = recipe(&gamut.inks, &at.amounts);
        row![swatch => label, fixed(lightness, 1), fixed(chroma, 1), fixed(hue, 0), amounts]
    };
    let mut rows = vec![landmark("Lightest", &gamut.lightest), landmark("Darkest", &gamut.darkest)];
    rows.extend(gamut.cusps.iter().map(|cusp| landmark(&format!("Cusp {:>3}°", cusp.hue), &cusp.at)));
    let [lightness, ..] = gamut.space.axes();
    page.table(&["Point", &format!(">{lightness}"), ">C", ">h", "Amounts (%)"], rows);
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
    /// Write the predicted spectra: .csv, or .txt or .cgats (CGATS.17)
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// Percentages between commas.
fn parse_amounts(list: &str) -> Result<Vec<f64>> {
    let parse = |text: &str| match parse_number(text) {
        Some((amount, _)) => Ok(amount),
        None => Err(Error::input(format!("the amount \"{text}\" is not a number"))),
    };
    list.split(',').map(parse).collect()
}

impl Predict {
    pub fn run(self, session: &Session) -> Result<()> {
        let shared = &session.shared;
        self.output.as_deref().map(SpectraFormat::of).transpose()?;
        session.reserve(self.output.as_deref())?;
        let set = shared.set(&self.sources)?;
        let recipes: Vec<Vec<f64>> =
            self.amounts.iter().map(|list| parse_amounts(list)).collect::<Result<_>>()?;
        let found = match &self.patches {
            Some(path) => study::predict(&set, &Measurements::open(path, &shared.reading())?)?,
            None => study::predict_amounts(&set, &recipes)?,
        };
        let viewing = set.viewing()?;
        // CIELAB has columns of its own, so the second space is never CIELAB.
        let space = if shared.space == Space::Lab { Space::default() } else { shared.space };
        if let Some(path) = &self.output {
            found.save(path, shared.overwrite())?;
        }
        session.show(&found, &found.warnings, |page| {
            describe_prediction(page, &found, space, &viewing);
            page.paragraphs(self.output.map(|path| format!("Wrote the spectra to {}.", path.display())));
        })
    }
}

fn describe_prediction(page: &mut Page, found: &Prediction, space: Space, viewing: &Viewing) {
    let [j, a, b] = space.axes().map(|axis| format!(">{axis}"));
    let error = if found.delta_e00.is_some() { ">ΔE00" } else { "" };
    let rows = found.patches.iter().map(|patch| patch_row(patch, &found.inks, space, viewing));
    page.table(&["Patch", ">L*", ">a*", ">b*", &j, &a, &b, error, "Amounts (%)"], rows);
    if let Some(errors) = &found.delta_e00 {
        let worst = Misfit::worst(found.patches.iter().filter_map(Patch::misfit).collect());
        page.misfits(&found.inks, &worst);
        page.facts([("ΔE00", errors.text())]);
    }
    page.basis(&found.basis);
    page.paragraphs(found.basis.amounts_note());
}

fn patch_row(patch: &Patch, inks: &[String], space: Space, viewing: &Viewing) -> Row {
    let swatch = viewing.srgb(patch.xyz);
    let [l_star, a_star, b_star] = patch.lab.0.map(|value| fixed(value, 2));
    let [j, a, b] = patch.point(space).map(|value| fixed(value, 2));
    let error = patch.delta_e00.map(|error| fixed(error, 2)).unwrap_or_default();
    let name = on_its_ground(&patch.name, patch.background);
    row![swatch => name, l_star, a_star, b_star, j, a, b, error, recipe(inks, &patch.amounts)]
}

#[derive(Args)]
pub(super) struct Match {
    #[command(flatten)]
    sources: Sources,
    /// A file of Lab values, spectra or sRGB colours, a picture, or pointer or colorchecker
    #[arg(long, value_name = "FILE")]
    targets: PathBuf,
    #[command(flatten)]
    matching: Matching,
    /// Write all recipes as a spreadsheet
    #[arg(short, long, value_name = "FILE.csv")]
    output: Option<PathBuf>,
}

/// How recipes are found.
#[derive(Args)]
pub(super) struct Matching {
    /// The ΔE00 within which a colour counts as matched
    #[arg(long, value_name = "DE", default_value_t = DEFAULT_TOLERANCE)]
    tolerance: f64,
    /// The least amount of an ink that can be printed or weighed
    #[arg(long, value_name = "PERCENT", default_value_t, value_parser = percent, allow_negative_numbers = true)]
    min_amount: f64,
    /// The light under which each match is tried [default: A]
    #[arg(long, value_name = "NAME")]
    second_illuminant: Option<String>,
}

impl Matching {
    pub fn options(&self) -> Result<MatchOptions> {
        let Self { tolerance, min_amount, .. } = *self;
        let light = self.second_illuminant.as_ref().map(|name| read_illuminant(name, Path::new("")));
        Ok(MatchOptions { tolerance, min_amount, second_illuminant: light.transpose()? })
    }
}

impl Match {
    pub fn run(self, session: &Session) -> Result<()> {
        self.output.as_deref().map_or(Ok(()), check_recipes_name)?;
        session.reserve(self.output.as_deref())?;
        let set = session.shared.set(&self.sources)?;
        let targets = Targets::open(&self.targets, &session.shared.reading())?;
        let found = study::match_with(&set, &targets, &self.matching.options()?, &session.control)?;
        let viewing = set.viewing()?;
        self.output.iter().try_for_each(|path| found.save(path, session.shared.overwrite()))?;
        session.show(&found, &found.warnings, |page| {
            describe_matches(page, &found, &viewing, self.output.as_deref())
        })
    }
}

fn describe_matches(page: &mut Page, found: &Matches, viewing: &Viewing, written: Option<&Path>) {
    const WORST_SHOWN: usize = 8;
    /// More recipes than this are better read in a spreadsheet.
    const MOST_SHOWN: usize = 40;
    let row = |matched: &Recipe| {
        let swatch = viewing.srgb(matched.target.to_xyz(viewing.white));
        let [l, a, b] = matched.target.0.map(|value| fixed(value, 1));
        let out = if matched.delta_e00 > found.tolerance { "out" } else { "" };
        let [error, drift] = [matched.delta_e00, matched.drift].map(|value| fixed(value, 2));
        let relit = matched.under_second_light().map(|change| fixed(change, 2)).unwrap_or_default();
        row![swatch => matched.name, l, a, b, error, out, drift, relit, recipe(&found.inks, &matched.amounts)]
    };
    let relit = format!(">{}", found.light_heading());
    let headings = |first| [first, ">L*", ">a*", ">b*", ">ΔE00", "", ">Drift", &relit, "Recipe (%)"];
    page.facts(found.facts());
    page.table(&headings("Worst misses"), found.misses().into_iter().take(WORST_SHOWN).map(row));
    match written {
        Some(path) => page.paragraphs([format!("Wrote all recipes to {}.", path.display())]),
        None if found.targets.len() > MOST_SHOWN => {
            page.paragraphs(["--output FILE.csv writes all recipes."])
        }
        None => page.table(&headings("Target"), found.targets.iter().map(row)),
    }
    page.basis(&found.basis);
    page.paragraphs(found.basis.amounts_note());
}
