//! Reads several measurement files, or folders of them, as one library.

use super::builtin::builtin_names;
use super::read::{Draft, ReadOptions, settle_among_files};
use crate::error::{Error, ErrorKind, Result, bail, ensure};
use crate::measurement::{Gathered, Measurements, gather_inks};
use crate::model::MAX_LIBRARY_INKS;
use crate::text::{fold, some_of};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// What is read from a folder. A file that is named outright is judged by its content alone.
pub(crate) const MEASUREMENT_EXTENSIONS: [&str; 14] =
    ["csv", "tsv", "txt", "cgats", "cgt", "it8", "ti3", "sp", "cxf", "mxf", "xml", "xlsx", "dat", "asc"];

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
