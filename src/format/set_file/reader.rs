//! Reads the ink-set file.

use super::conditions::{read_conditions, read_limits};
use super::constants::{SCATTERING_KEYS, on_grid, read_constants};
use super::process::{ink_parameter_keys, process_keys, read_ink_parameters, read_move, read_process};
use super::rules::{read_columns, read_rules};
use super::section::{Section, line_at};
use crate::color::{BANDS, HIGHEST_REFLECTANCE, Spectrum};
use crate::error::{Error, Result, bail, ensure};
use crate::format::measurement_files::gather_files;
use crate::format::read::{
    Decoded, LOWEST_REFLECTANCE, ReadOptions, check_value_count, decode, doubt_about, named_tint, read_bytes,
    split_unit,
};
use crate::format::source_kind::{SourceKind, source_kind};
use crate::format::{builtin, held};
use crate::measurement::{Background, Gathered, Quantity, is_substrate_name};
use crate::model::{Ink, InkSet, Model, Origin, Substrate};
use crate::panics;
use crate::wording::{Warning, find_name, fold, warn};
use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;
use std::path::Path;

pub(crate) const FORMAT: usize = 1;
/// The keys by which a table gives its spectrum.
pub(super) const SPECTRUM_KEYS: [&str; 7] =
    ["file", "sample", "reflectance", "emission", "start", "step", "origin"];
/// What noise and fluorescence can make of a reflectance factor. Anything higher is in percent.
const REFLECTANCES: RangeInclusive<f64> = LOWEST_REFLECTANCE..=HIGHEST_REFLECTANCE;

pub(crate) fn open(path: &Path, options: &ReadOptions) -> Result<InkSet> {
    if let Some(set) = held::set_at(path) {
        return Ok(InkSet::clone(&set));
    } else if let Some(text) = builtin_text(path) {
        let mut set = parse(text, path, None, options)?;
        let name = path.display();
        set.notes.extend(path.is_dir().then(|| warn::built_in_hides_folder(&name.to_string())));
        return Ok(set);
    }
    from_bytes(&read_bytes(path)?, path, options)
}

pub(crate) fn from_bytes(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<InkSet> {
    let Decoded { text, guessed, .. } = decode_text(bytes, path, options)?;
    let mut set = panics::reading(path, || {
        check_value_count(&text)?;
        parse(&text, path, path.parent(), options)
    })?;
    if guessed && let Some(doubt) = doubt_about(set.inks.iter().map(|ink| &ink.name)) {
        set.notes.push(doubt.in_file(path.display()));
    }
    Ok(set)
}

/// The built-in set that `path` names, unless a file hides it.
fn builtin_text(path: &Path) -> Option<&'static str> {
    let text = builtin::set_text(path)?;
    (source_kind(path) == SourceKind::Builtin).then_some(text)
}

/// The other inks in the file that `set`, read from `path`, names as its `spectra`; none if it names no such
/// file.
pub(crate) fn neighbours_of(path: &Path, set: &InkSet, options: &ReadOptions) -> Vec<Ink> {
    let paper = set.inks.first().and_then(|ink| ink.measured_on);
    let is_new = |ink: &Ink| {
        ink.solid != paper.unwrap_or(set.substrate.spectrum)
            && set
                .inks
                .iter()
                .chain(&set.candidates)
                .all(|held| held.name != ink.name && held.solid != ink.solid)
    };
    let on_its_paper = |ink: Ink| Ink {
        measured_on: ink.measured_on.or(paper).filter(|own| *own != set.substrate.spectrum),
        moved: set.inks.first().and_then(|first| first.moved),
        ..ink
    };
    let printed = |ink: Ink| ink.laid_on(paper.as_ref().unwrap_or(&set.substrate.spectrum));
    inks_in_spectra(path, options)
        .unwrap_or_default()
        .into_iter()
        .map(printed)
        .filter(is_new)
        .map(on_its_paper)
        .collect()
}

/// All that is in the file that the set at `path` names as its `spectra`.
fn inks_in_spectra(path: &Path, options: &ReadOptions) -> Option<Vec<Ink>> {
    let (text, folder) = match builtin_text(path) {
        Some(text) => (text.to_owned(), None),
        None => (read_text(path, options).ok()?, path.parent()),
    };
    let document = toml_edit::Document::parse(&text).ok()?;
    let root = Section::root(&text, document.as_table());
    let file = root.text("spectra").ok()??;
    Some(Reader::new(folder, &options_for_files(root, options).ok()?, None).file(&file).ok()?.inks.clone())
}

pub(super) fn read_text(path: &Path, options: &ReadOptions) -> Result<String> {
    Ok(decode_text(&read_bytes(path)?, path, options)?.text.into_owned())
}

fn decode_text<'a>(bytes: &'a [u8], path: &Path, options: &ReadOptions) -> Result<Decoded<'a>> {
    let mut decoded =
        decode(bytes, options.encoding.as_deref()).map_err(|error| error.in_file(path.display()))?;
    // Text pasted from a document has no-break spaces where TOML allows only plain ones.
    if decoded.text.contains('\u{a0}') && toml_edit::Document::parse(&*decoded.text).is_err() {
        decoded.text = decoded.text.replace('\u{a0}', " ").into();
    }
    Ok(decoded)
}

/// `folder` is where relative paths start; with none, they are the built-in files.
pub(crate) fn parse(text: &str, path: &Path, folder: Option<&Path>, options: &ReadOptions) -> Result<InkSet> {
    let read = || {
        let document = toml_edit::Document::parse(text).map_err(|cause| syntax_error(text, &cause))?;
        let root = Section::root(text, document.as_table());
        check_format(root)?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        Reader::new(folder, &options_for_files(root, options)?, root.text("spectra")?).set(root, &stem)
    };
    read().map_err(|error| error.in_file(path.display()))
}

/// The user's options, and else the set's own.
fn options_for_files(root: Section, options: &ReadOptions) -> Result<ReadOptions> {
    let of_lights = read_process(root)?.model.definition().emits.then_some(Quantity::Emission);
    let asked = options.quantity.filter(|&quantity| quantity != Quantity::Emission);
    Ok(ReadOptions {
        quantity: of_lights.or(asked).or(root.choice("quantity")?),
        condition: options.condition.or(root.choice("condition")?),
        is_for_a_set_file: true,
        ..options.clone()
    })
}

fn syntax_error(text: &str, cause: &toml_edit::TomlError) -> Error {
    let line = line_at(text, cause.span().map_or(0, |span| span.start));
    Error::input(format!("this is not valid TOML: {}", cause.message())).at_line(line)
}

fn check_format(root: Section) -> Result<()> {
    match root.count("format")? {
        Some(FORMAT) => Ok(()),
        Some(other) => {
            let message =
                format!("format {other} is unknown to this version of inkset, which reads format {FORMAT}");
            Err(root.blame("format", Error::input(message)))
        }
        None => bail!("an ink-set file starts with `format = {FORMAT}`"),
    }
}

struct Reader<'a> {
    folder: Option<&'a Path>,
    options: &'a ReadOptions,
    /// The set's `spectra`, for the tables that name no file of their own.
    default_file: Option<String>,
    /// The files read so far, by their names in the set.
    files: HashMap<String, Gathered>,
    /// What the inks were measured on, once that is read. Layers from a file are laid on it.
    paper: Option<Spectrum>,
    /// The inks that have K and S, and no reading.
    only_constants: Vec<String>,
    notes: Vec<Warning>,
}

impl<'a> Reader<'a> {
    fn new(folder: Option<&'a Path>, options: &'a ReadOptions, default_file: Option<String>) -> Self {
        Self {
            folder,
            options,
            default_file,
            files: HashMap::new(),
            paper: None,
            only_constants: Vec::new(),
            notes: Vec::new(),
        }
    }

    fn are_lights(&self) -> bool {
        self.options.quantity == Some(Quantity::Emission)
    }

    /// The key of a spectrum that is given inline.
    fn values_key(&self) -> &'static str {
        if self.are_lights() { "emission" } else { "reflectance" }
    }

    /// The spectrum in `section`, on the grid that `grid` gives.
    fn inline_spectrum(&self, section: Section, grid: Section) -> Result<Spectrum> {
        let key = self.values_key();
        let values = section.required(key, section.numbers(key))?;
        let start = grid.number("start")?;
        let step = grid.number("step")?;
        let read = || {
            if let Some(value) =
                values.iter().find(|value| !self.are_lights() && !REFLECTANCES.contains(*value))
            {
                bail!("{value} is no reflectance: in an ink-set file it runs from 0 to 1, not to 100");
            }
            on_grid(&values, start, step)
        };
        read().map_err(|error| section.blame(key, error))
    }

    fn set(&mut self, root: Section, stem: &str) -> Result<InkSet> {
        let own_keys = ["format", "name", "spectra", "substrate", "measured_on", "ink", "limits", "viewing"];
        let own_keys = [&own_keys[..], &["quantity", "condition", "candidate", "rules"]].concat();
        let root = root.allow_only(&[&own_keys[..], &process_keys()].concat())?;
        let keys = [&["name"][..], &SPECTRUM_KEYS].concat();
        let substrate = match (root.section("substrate", &keys)?, self.are_lights()) {
            (Some(section), false) => self.substrate(section)?,
            (None, true) => Substrate::none(),
            (Some(_), true) => return Err(root.blame("substrate", Error::input("lights have no substrate"))),
            (None, false) => bail!(
                "no substrate: add a [substrate] table with its `name`, and its `file` or `reflectance`"
            ),
        };
        let measured_on =
            root.section("measured_on", &keys)?.map(|section| self.substrate(section)).transpose()?;
        self.paper = Some(measured_on.as_ref().unwrap_or(&substrate).spectrum);
        let inks_are_listed = root.item("ink").is_some();
        let mut inks = match self.default_file.clone() {
            Some(file) if !inks_are_listed => {
                let papers = [Some(&substrate), measured_on.as_ref()];
                let is_paper = |ink: &Ink| papers.iter().flatten().any(|paper| paper.spectrum == ink.solid);
                let gathered = self.file(&file).map_err(|error| root.blame("spectra", error))?;
                let paper = &papers[1].unwrap_or(&substrate).spectrum;
                gathered
                    .inks
                    .iter()
                    .filter(|ink| !is_paper(ink))
                    .map(|ink| ink.clone().laid_on(paper))
                    .collect()
            }
            _ => self.listed_inks(root, "ink", &[])?,
        };
        ensure!(!inks.is_empty(), "the set has no inks: add an [[ink]] table for each");
        for ink in &mut inks {
            ink.measured_on = ink.measured_on.or(measured_on.as_ref().map(|paper| paper.spectrum));
        }
        let mut set = InkSet {
            candidates: self.listed_inks(root, "candidate", &inks)?,
            limits: read_limits(root)?,
            conditions: read_conditions(root, self.folder.unwrap_or(Path::new("")))?,
            process: read_process(root)?,
            rules: read_rules(root)?,
            notes: std::mem::take(&mut self.notes),
            ..InkSet::on(root.text("name")?.unwrap_or_else(|| stem.into()), substrate, inks)?
        };
        if !self.only_constants.is_empty() {
            let mut all = set.with_candidates();
            for name in &self.only_constants {
                all.model_solid(all.find(name)?);
            }
            set.candidates = all.inks.split_off(set.inks.len());
            set.inks = all.inks;
        }
        if set.inks.iter().any(|ink| ink.constants.is_some()) && !set.process.is_stated() {
            set.set_model(Model::FOR_CONSTANTS);
        }
        Ok(set)
    }

    /// The tables under `key`. None may be called like one of the `others`.
    fn listed_inks(&mut self, root: Section, key: &str, others: &[Ink]) -> Result<Vec<Ink>> {
        let own_keys = ["estimated_under", "strength", "moved", "columns", "tint"];
        let keys =
            [&["name"][..], &SPECTRUM_KEYS, &own_keys, &SCATTERING_KEYS, &ink_parameter_keys()].concat();
        let mut inks = Vec::new();
        let mut names: HashSet<String> = others.iter().map(|ink| ink.name.clone()).collect();
        for section in root.sections(key, &keys)? {
            let ink = self.ink(section)?;
            if !names.insert(ink.name.clone()) {
                let error = Error::input(format!("two inks are called \"{}\"", ink.name));
                return Err(section.blame("name", error));
            }
            inks.push(ink);
        }
        Ok(inks)
    }

    fn file(&mut self, file: &str) -> Result<&Gathered> {
        if !self.files.contains_key(file) {
            let mut gathered = match self.folder {
                Some(folder) => {
                    let mut path = folder.join(file);
                    if !path.exists() {
                        // Sets travel between Windows and other systems.
                        path = folder.join(file.replace('\\', "/"));
                    }
                    ensure!(path.exists(), "there is no file {}", path.display());
                    gather_files(&[&path], self.options)?
                }
                None => builtin::spectra(file)?,
            };
            gathered.take_out_blank();
            self.notes.extend(gathered.notes.iter().cloned());
            self.files.insert(file.into(), gathered);
        }
        Ok(&self.files[file])
    }

    /// The spectrum that a table gives inline, or names in a file.
    fn sample(&mut self, section: Section, name: &str, what: &str) -> Result<Ink> {
        let origin = section.choice("origin")?;
        let key = self.values_key();
        if let Some(other) = ["reflectance", "emission"]
            .into_iter()
            .find(|&other| other != key && section.item(other).is_some())
        {
            let message = "lights have `emission` and `model = \"additive\"`, and inks have `reflectance`";
            return Err(section.blame(other, Error::input(message)));
        }
        let mut ink = if section.item(key).is_some() {
            if section.item("file").is_some() {
                return Err(section.blame("file", Error::input(format!("give `file` or `{key}`, not both"))));
            }
            Ink::new(name, self.inline_spectrum(section, section)?)
        } else {
            let found = self.sample_in_file(section, name, what)?;
            match &self.paper {
                Some(paper) => found.laid_on(paper),
                None if found.origin == Origin::Layer => {
                    let error = Error::input(format!(
                        "\"{name}\" was measured as a layer, and a substrate must reflect"
                    ));
                    return Err(section.blame("name", error));
                }
                None => found,
            }
        };
        ink.name = name.into();
        ink.origin = origin.unwrap_or(ink.origin);
        Ok(ink)
    }

    fn sample_in_file(&mut self, section: Section, name: &str, what: &str) -> Result<Ink> {
        let own_file = section.text("file")?;
        let sample = section.text("sample")?;
        let Some(file) = own_file.clone().or(self.default_file.clone()) else {
            let key = self.values_key();
            let message =
                format!("\"{name}\" has no spectrum: give it `{key}` or `file`, or the set `spectra`");
            return Err(section.blame("name", Error::input(message)));
        };
        let inks = &self.file(&file).map_err(|error| section.blame("file", error))?.inks;
        let names: Vec<&str> = inks.iter().map(Ink::name).collect();
        let unprinted = inks.first().and_then(|ink| ink.measured_on);
        match (find_name(what, sample.as_deref().unwrap_or(name), &names), unprinted) {
            (Ok(index), _) => Ok(inks[index].clone()),
            (Err(_), Some(paper)) if what == "substrate" => Ok(Ink::new(name, paper)),
            (Err(_), _) if inks.len() == 1 && own_file.is_some() && sample.is_none() => Ok(inks[0].clone()),
            (Err(unknown), _) => by_its_label(inks, sample.as_deref().unwrap_or(name))
                .ok_or_else(|| section.blame("name", unknown)),
        }
    }

    fn substrate(&mut self, section: Section) -> Result<Substrate> {
        Ok(self.sample(section, &section.text("name")?.unwrap_or("Paper".into()), "substrate")?.into())
    }

    fn ink(&mut self, section: Section) -> Result<Ink> {
        let name = section.required("name", section.text("name"))?;
        let constants = read_constants(section)?;
        let has_reading = ["reflectance", "file", "sample"].iter().any(|key| section.item(key).is_some());
        let mut ink = match self.sample(section, &name, "ink") {
            Err(_) if constants.is_some() && !has_reading => {
                self.only_constants.push(name.clone());
                let origin = section.choice("origin")?.unwrap_or(Origin::Modelled);
                Ink { origin, ..Ink::new(&name, Spectrum([0.0; BANDS])) }
            }
            sample => sample?,
        };
        let mut ramp = vec![(100.0, ink.solid)];
        let mut estimated = Vec::new();
        for tint in section.sections("tint", &["amount", "origin", self.values_key()])? {
            let percent = tint.required("amount", tint.number("amount"))?;
            ramp.push((percent, self.inline_spectrum(tint, section)?));
            if tint.choice("origin")? == Some(Origin::Estimated) {
                estimated.push(percent);
            }
        }
        if ramp.len() > 1 {
            ink = Ink {
                origin: ink.origin,
                over_black: ink.over_black,
                columns: ink.columns,
                ..Ink::from_ramp(name, &ramp).map_err(|error| section.blame("tint", error))?
            };
        }
        for tint in &mut ink.tints {
            tint.is_estimated = estimated.contains(&tint.percent);
        }
        let mut over_black = Vec::new();
        for step in section.sections("over_black", &["amount", "reflectance"])? {
            over_black.push((step.number("amount")?.unwrap_or(100.0), self.inline_spectrum(step, section)?));
        }
        if !over_black.is_empty() {
            ink = ink.with_black(&over_black).map_err(|error| section.blame("over_black", error))?;
        }
        ink.is_light = self.are_lights();
        ink.constants = constants.map(Box::new);
        ink.estimated_under = section.text("estimated_under")?;
        ink.strength = section.number("strength")?.unwrap_or(1.0);
        ink.columns = read_columns(section)?.unwrap_or(ink.columns);
        ink.moved = read_move(section)?;
        ink.parameters = read_ink_parameters(section)?;
        ink.check().map_err(|error| section.blame("strength", error))?;
        Ok(ink)
    }
}

/// The sample that a file labels so, with a unit or a ground that the reader has taken out of its name.
fn by_its_label(inks: &[Ink], label: &str) -> Option<Ink> {
    let named = |name: &str| inks.iter().find(|ink| fold(&ink.name) == fold(name));
    if let Some(wanted) = named_tint(label)
        && let Some(ink) = named(wanted.ink)
    {
        let tint = ink.tints.iter().find(|tint| tint.percent == wanted.level).map(|tint| tint.spectrum);
        let spectrum = tint
            .or((wanted.level == 100.0).then_some(ink.solid))
            .or(ink.measured_on.filter(|_| wanted.level == 0.0));
        return Some(Ink { origin: ink.origin, ..Ink::new(label, spectrum?) });
    }
    if let Some(found) = split_unit(label) {
        return named(found.name).or(inks.first().filter(|_| inks.len() == 1)).cloned();
    }
    match Background::in_name(label)? {
        (name, Background::White) => named(name).cloned(),
        (name, _) if is_substrate_name(name) => {
            inks.iter().find_map(|ink| Some(Ink::new(label, *ink.over_black_at(0.0)?)))
        }
        (name, _) => Some(Ink::new(label, *named(name)?.over_black_at(100.0)?)),
    }
}
