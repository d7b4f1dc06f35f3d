//! Opens whatever a user names as the source of inks: a set file, measurements, a folder, or a built-in.

use super::read::{Draft, decode, first_curve, read_bytes, read_table, settle_among_files};
use super::{ReadOptions, builtin, builtin_names, builtin_substrates, set_reader};
use crate::color::{Illuminant, tables};
use crate::error::{Error, ErrorKind, Result, bail, ensure};
use crate::measurement::{Gathered, Measurements, gather_inks};
use crate::model::{InkSet, MAX_LIBRARY_INKS, Substrate};
use crate::text::{fold, some_of};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// What is read from a folder. A file that is named outright is judged by its content alone.
pub(crate) const MEASUREMENT_EXTENSIONS: [&str; 14] =
    ["csv", "tsv", "txt", "cgats", "cgt", "it8", "ti3", "sp", "cxf", "mxf", "xml", "xlsx", "dat", "asc"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SourceKind {
    Builtin,
    SetFile,
    Folder,
    Measurements,
}

/// A file of the same name hides a built-in. A set file is known by its extension or its `format` line.
pub(crate) fn source_kind(path: &Path) -> SourceKind {
    let declares_format = || {
        let mut head = Vec::new();
        let read = std::fs::File::open(path)
            .and_then(|file| std::io::Read::read_to_end(&mut std::io::Read::take(file, 4096), &mut head));
        let text =
            read.ok().and_then(|_| decode(&head, None).ok()).map(|decoded| decoded.text).unwrap_or_default();
        text.lines().any(|line| line.replace(' ', "").starts_with("format=")) && text.contains("[substrate]")
    };
    if !path.is_file() && builtin::set_text(path).is_some() {
        SourceKind::Builtin
    } else if path.is_dir() {
        SourceKind::Folder
    } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        || path.is_file() && declares_format()
    {
        SourceKind::SetFile
    } else {
        SourceKind::Measurements
    }
}

impl InkSet {
    /// Opens an ink-set file, a built-in (`cmyk`, `eight`, `twelve`, `library`), a measurement file, or a
    /// folder of them. Several sources make one library, with the settings of the first.
    pub fn open<P: AsRef<Path>>(sources: &[P], options: &ReadOptions) -> Result<Self> {
        let paths: Vec<&Path> = sources.iter().map(AsRef::as_ref).collect();
        ensure!(!paths.is_empty(), "no source of inks was given");
        let (set_files, measured): (Vec<&Path>, Vec<&Path>) = paths
            .iter()
            .partition(|path| matches!(source_kind(path), SourceKind::Builtin | SourceKind::SetFile));
        let mut sets: Vec<InkSet> =
            set_files.iter().map(|path| set_reader::open(path, options)).collect::<Result<_>>()?;
        if let Some(first) = measured.first() {
            let name = first.file_stem().unwrap_or(first.as_os_str()).to_string_lossy().into_owned();
            let mut gathered = gather_files(&measured, options)?;
            let substrate = match (&options.substrate, sets.first()) {
                (Some(wanted), _) => gathered
                    .take(wanted)
                    .or_else(|unknown| outside_substrate(wanted, options).ok_or(unknown)?),
                (None, Some(set)) => gathered.take_plain_substrate().or_else(|_| Ok(set.substrate.clone())),
                (None, None) => gathered.take_plain_substrate(),
            };
            let set = substrate
                .and_then(|substrate| gathered.into_set(name, substrate))
                .map_err(|error| error.in_file(first.display()))?;
            sets.insert(if *first == paths[0] { 0 } else { sets.len() }, set);
        }
        let mut library = sets.remove(0);
        for other in &sets {
            library.inks.extend(other.inks.iter().map(|ink| library.adopt(other, ink)).collect::<Vec<_>>());
            library.notes.extend(other.notes.iter().cloned());
        }
        if let Some(wanted) = options
            .substrate
            .as_ref()
            .filter(|wanted| measured.is_empty() && fold(wanted) != fold(&library.substrate.name))
        {
            let known: Vec<String> =
                builtin_substrates()?.into_iter().map(|substrate| substrate.name).collect();
            let unknown = || {
                Error::input(format!(
                    "unknown substrate \"{wanted}\"; give a file with its spectrum, or one of {}",
                    known.join(", ")
                ))
            };
            library.print_on(outside_substrate(wanted, options).ok_or_else(unknown)??);
        }
        library.check()?;
        Ok(library)
    }
}

/// A substrate that is not among the source's samples: a file of its own, or a built-in one.
pub(crate) fn outside_substrate(wanted: &str, options: &ReadOptions) -> Option<Result<Substrate>> {
    if Path::new(wanted).is_file() {
        let read = gather_files(&[Path::new(wanted)], options).and_then(|mut gathered| {
            match gathered.inks.as_slice() {
                [only] if only.measured_on.is_none() => Ok(only.clone().into()),
                _ => gathered.take_plain_substrate(),
            }
        });
        return Some(read.map_err(|error| error.in_file(wanted)));
    }
    builtin_substrates().ok()?.into_iter().find(|substrate| fold(&substrate.name) == fold(wanted)).map(Ok)
}

/// The measurement files of a folder, by name, and the names of the others.
fn list_folder(folder: &Path) -> Result<(Vec<PathBuf>, Vec<String>)> {
    let entries =
        std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(|cause| Error::io("read the folder", folder, &cause))?;
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    // Hidden files, and the locks that Excel leaves.
    paths.retain(|path| !name(path).starts_with(['.', '~']));
    paths.sort();
    let is_data = |path: &PathBuf| {
        let known = path.extension().is_some_and(|extension| {
            MEASUREMENT_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
        });
        known && path.is_file() && !fold(&name(path)).starts_with("readme")
    };
    let (files, others): (Vec<PathBuf>, Vec<PathBuf>) = paths.into_iter().partition(is_data);
    ensure!(!files.is_empty(), "{}: the folder has no measurement files", folder.display());
    Ok((files, others.iter().map(|path| name(path)).collect()))
}

/// Reads files and folders, with their scales decided together. Also returns notes.
pub(super) fn open_all(sources: &[&Path], options: &ReadOptions) -> Result<(Vec<Measurements>, Vec<String>)> {
    let (mut files, mut notes) = (Vec::new(), Vec::new());
    for &source in sources {
        if source.is_dir() {
            let (found, others) = list_folder(source)?;
            files.extend(found);
            notes
                .extend((!others.is_empty()).then(|| {
                    format!("{}: not read as measurements: {}", source.display(), some_of(&others))
                }));
        } else if source.exists() {
            files.push(source.to_owned());
        } else {
            let message =
                format!("no such file, folder or built-in set (those are {})", builtin_names().join(", "));
            return Err(Error::new(ErrorKind::Io, message).in_file(source.display()));
        }
    }
    ensure!(
        files.len() <= MAX_LIBRARY_INKS + 1,
        "{} files are past the limit of 5,000 inks in a library",
        files.len()
    );
    let mut drafts: Vec<Draft> =
        files.iter().map(|file| Draft::open(file, options)).collect::<Result<_>>()?;
    settle_among_files(&mut drafts);
    name_lone_spectra(&mut drafts);
    Ok((drafts.into_iter().map(Draft::finish).collect::<Result<_>>()?, notes))
}

/// A file of one ink names it, unless its spectrum has a telling name of its own. Among several files,
/// one whose samples all have names like "Sample 2" holds repeats.
fn name_lone_spectra(drafts: &mut [Draft]) {
    const GENERIC: [&str; 9] =
        ["sample", "reflectance", "value", "spectrum", "patch", "measurement", "refl", "reading", "scan"];
    let mut uses: HashMap<String, usize> = HashMap::new();
    drafts.iter().for_each(|draft| *uses.entry(draft.measurements.samples[0].name.clone()).or_default() += 1);
    let is_generic = |name: &str| {
        let letters: String = fold(name).chars().filter(|c| c.is_alphabetic()).collect();
        letters.chars().count() < 2 || GENERIC.contains(&letters.as_str())
    };
    for Draft { measurements: Measurements { samples, channels, .. }, stem, .. } in drafts {
        let (all_generic, shared) =
            (samples.iter().all(|sample| is_generic(&sample.name)), uses[&samples[0].name] > 1);
        if channels.is_empty()
            && if samples.len() == 1 { all_generic || shared } else { all_generic && shared }
        {
            samples.iter_mut().for_each(|sample| sample.name = stem.clone());
        }
    }
}

pub(super) fn gather_files(sources: &[&Path], options: &ReadOptions) -> Result<Gathered> {
    let (files, notes) = open_all(sources, options)?;
    let mut all = Gathered { inks: Vec::new(), notes };
    let mut homes: HashMap<String, &str> = HashMap::new();
    for file in &files {
        let gathered = gather_inks(file)?;
        all.notes.extend(gathered.notes);
        // Each file's inks were measured on that file's paper, if it has one.
        let own_paper = gathered
            .inks
            .iter()
            .find(|ink| crate::measurement::is_substrate_name(&ink.name) && homes.contains_key(&ink.name))
            .cloned();
        for mut ink in gathered.inks.into_iter().filter(|ink| own_paper.as_ref() != Some(ink)) {
            if let Some(home) = homes.insert(ink.name.clone(), &file.source) {
                bail!("\"{}\" is in both {home} and {}; rename one", ink.name, file.source);
            }
            ink.measured_on = ink.measured_on.or(own_paper.as_ref().map(|paper| paper.solid));
            all.inks.push(ink);
        }
    }
    let mut conditions: Vec<(&str, &str)> =
        files.iter().filter_map(|file| Some((file.condition.as_deref()?, file.source.as_str()))).collect();
    conditions.sort_unstable();
    conditions.dedup_by_key(|found| found.0);
    if conditions.len() > 1 {
        let list: Vec<String> =
            conditions.iter().map(|(condition, file)| format!("{condition} in {file}")).collect();
        all.notes.push(format!(
            "measurement conditions are mixed ({}), so brightened papers will disagree",
            list.join(", ")
        ));
    }
    Ok(all)
}

/// A built-in illuminant by name, or else a spectrum file, relative to `folder`.
pub(crate) fn read_illuminant(name: &str, folder: &Path) -> Result<Illuminant> {
    let path = folder.join(name);
    if !path.is_file() || tables::illuminant_names().contains(&name) {
        return Illuminant::named(name);
    }
    let curve =
        read_table(&read_bytes(&path)?, &ReadOptions::default()).and_then(|table| first_curve(&table));
    let title = path.file_name().unwrap_or_default().to_string_lossy();
    curve
        .and_then(|(wavelengths, power)| Illuminant::measured(&title, &wavelengths, &power))
        .map_err(|error| error.in_file(path.display()))
}
