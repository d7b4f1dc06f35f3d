//! Reads several measurement files, or folders of them, as one library.

use super::builtin::builtin_names;
use super::read::{ReadOptions, UnscaledFile, ink_map_path, settle_among_files};
use crate::error::{Error, ErrorKind, Result, bail, ensure};
use crate::measurement::{Gathered, Measurements, Sample, gather_inks, is_substrate_name};
use crate::model::MAX_LIBRARY_INKS;
use crate::wording::{Warning, fold, warn};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// What is read from a folder. A file that is named outright is judged by its content alone.
pub(crate) const MEASUREMENT_EXTENSIONS: [&str; 27] = [
    "csv",
    "tsv",
    "txt",
    "cgats",
    "cgt",
    "it8",
    "ti3",
    "sp",
    "cxf",
    "mxf",
    "xml",
    "xlsx",
    "dat",
    "asc",
    "xls",
    "ods",
    "xlsm",
    "qtx",
    "mif",
    "jdx",
    "dx",
    "jcamp",
    "ttt",
    "trt",
    "tat",
    "transmission",
    "absorbance",
];

pub(super) struct OpenedFiles {
    pub files: Vec<Measurements>,
    /// What was passed over in the folders.
    pub notes: Vec<Warning>,
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn is_measurement_file(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    MEASUREMENT_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
        && path.is_file()
        && !fold(&file_name(path)).starts_with("readme")
}

/// The measurement files of a folder, by name. The others get a note.
fn list_folder(folder: &Path, notes: &mut Vec<Warning>) -> Result<Vec<PathBuf>> {
    let entries =
        std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(|cause| Error::io("read the folder", folder, &cause))?;
    // Hidden files, and the locks that Excel leaves.
    paths.retain(|path| !file_name(path).starts_with(['.', '~']));
    let is_argyll = |path: &&PathBuf| {
        path.extension().is_some_and(|own| ["ti1", "ti2", "ti3"].iter().any(|known| own == *known))
    };
    let ink_maps = Vec::from_iter(paths.iter().filter(is_argyll).map(|chart| ink_map_path(chart)));
    paths.retain(|path| !ink_maps.contains(path));
    paths.sort();
    let (files, others): (Vec<PathBuf>, Vec<PathBuf>) =
        paths.into_iter().partition(|path| is_measurement_file(path));
    ensure!(!files.is_empty(), "{}: the folder has no measurement files", folder.display());
    if !others.is_empty() {
        let names: Vec<String> = others.iter().map(|path| file_name(path)).collect();
        notes.push(warn::not_measurements(&names).in_file(folder.display()));
    }
    Ok(files)
}

/// Leaves out the files that are of another condition than the one asked for, or that repeat an earlier
/// file's samples under another. Profiling software writes one for each.
fn open_under_one_condition(
    files: &[PathBuf],
    options: &ReadOptions,
    notes: &mut Vec<Warning>,
) -> Result<Vec<UnscaledFile>> {
    let mut unscaled_files: Vec<UnscaledFile> = Vec::new();
    let mut left_out = Vec::new();
    let mut first_refusal = None;
    for file in files {
        let unscaled = UnscaledFile::open_whatever_its_condition(file, options)?;
        let refusal = unscaled.check_condition(options).err();
        if refusal.is_some()
            || unscaled_files.iter().any(|earlier| unscaled.repeats_under_another_condition(earlier))
        {
            left_out.push(format!(
                "{} ({})",
                file_name(file),
                unscaled.measurements.condition.unwrap_or_default()
            ));
            first_refusal = first_refusal.or(refusal);
        } else {
            unscaled_files.push(unscaled);
        }
    }
    if let Some(refusal) = first_refusal.filter(|_| unscaled_files.is_empty()) {
        return Err(refusal);
    }
    if !left_out.is_empty() {
        notes.push(warn::other_condition_left_out(&left_out));
    }
    Ok(unscaled_files)
}

/// Reads files and folders, with their scales decided together.
pub(super) fn open_all(sources: &[&Path], options: &ReadOptions) -> Result<OpenedFiles> {
    let mut files = Vec::new();
    let mut notes = Vec::new();
    for &source in sources {
        if source.is_dir() {
            files.extend(list_folder(source, &mut notes)?);
        } else if source.exists() {
            files.push(source.to_owned());
        } else {
            let message =
                format!("no such file, folder or built-in set (those are {})", builtin_names().join(", "));
            return Err(Error::new(ErrorKind::Io, message).in_file(source.display()));
        }
    }
    // One more file may hold the substrate.
    ensure!(
        files.len() <= MAX_LIBRARY_INKS + 1,
        "{} files are past the limit of 5,000 inks in a library",
        files.len()
    );
    let mut unscaled_files = open_under_one_condition(&files, options, &mut notes)?;
    settle_among_files(&mut unscaled_files);
    name_lone_spectra(&mut unscaled_files);
    Ok(OpenedFiles {
        files: unscaled_files.into_iter().map(UnscaledFile::finish).collect::<Result<_>>()?,
        notes,
    })
}

/// Files, or folders of them, as one chart. Each is read by itself, since it was measured by itself.
pub(crate) fn open_charts(sources: &[PathBuf], options: &ReadOptions) -> Result<Measurements> {
    let mut notes = Vec::new();
    let mut files = Vec::new();
    for source in sources {
        files.extend(if source.is_dir() { list_folder(source, &mut notes)? } else { vec![source.clone()] });
    }
    let mut unscaled_files = open_under_one_condition(&files, options, &mut notes)?.into_iter();
    let Some(first) = unscaled_files.next() else { bail!("no chart was given") };
    let mut chart = first.finish()?;
    for unscaled in unscaled_files {
        chart.append(&unscaled.finish()?)?;
    }
    chart.warn(notes);
    Ok(chart)
}

/// A file of one ink names it, unless its spectrum has a telling name of its own. Among several files,
/// one whose samples all have names like "Sample 2" holds repeats.
fn name_lone_spectra(unscaled_files: &mut [UnscaledFile]) {
    let mut first_names: HashMap<String, usize> = HashMap::new();
    for unscaled in unscaled_files.iter() {
        *first_names.entry(unscaled.measurements.samples[0].name.clone()).or_default() += 1;
    }
    for unscaled in unscaled_files.iter_mut().filter(|unscaled| unscaled.measurements.channels.is_empty()) {
        let samples = &mut unscaled.measurements.samples;
        let all_generic = samples.iter().all(|sample| is_generic_name(&sample.name));
        let shared = first_names[&samples[0].name] > 1;
        let takes_file_name = if samples.len() == 1 { all_generic || shared } else { all_generic && shared };
        if takes_file_name {
            for sample in samples {
                sample.name = unscaled.stem.clone();
            }
        }
    }
}

fn is_generic_name(name: &str) -> bool {
    const GENERIC: [&str; 9] =
        ["sample", "reflectance", "value", "spectrum", "patch", "measurement", "refl", "reading", "scan"];
    let letters: String = fold(name).chars().filter(|c| c.is_alphabetic()).collect();
    letters.chars().count() < 2 || GENERIC.contains(&letters.as_str())
}

/// Suppliers' sheets each have their own "Cyan". Files of one sample, and twins over black, are no such sheets.
fn name_namesakes_after_their_sheets(files: &[Measurements], each: &mut [Gathered]) -> Option<Warning> {
    let is_a_sheet =
        |place: usize| each[place].inks.len() > 1 && !files[place].samples.iter().all(Sample::is_over_black);
    let sheets = Vec::from_iter((0..files.len()).filter(|&place| is_a_sheet(place)));
    let mut counts: HashMap<String, usize> = HashMap::new();
    for ink in sheets
        .iter()
        .flat_map(|&place| &each[place].inks)
        .filter(|ink| !is_substrate_name(&ink.name) || ink.name.contains(' '))
    {
        *counts.entry(fold(&ink.name)).or_default() += 1;
    }
    let stem =
        |place: usize| Path::new(&files[place].source).file_stem().unwrap_or_default().to_string_lossy();
    let mut renamed = Vec::new();
    for &place in &sheets {
        let is_shared = sheets.iter().any(|&other| other != place && stem(other) == stem(place));
        let sheet = if is_shared { files[place].source.as_str().into() } else { stem(place) };
        for ink in each[place].inks.iter_mut().filter(|ink| counts.get(&fold(&ink.name)) > Some(&1)) {
            renamed.extend((!renamed.contains(&ink.name)).then(|| ink.name.clone()));
            ink.name = format!("{} ({sheet})", ink.name);
        }
    }
    (!renamed.is_empty()).then(|| warn::namesakes_kept(&renamed))
}

pub(super) fn gather_files(sources: &[&Path], options: &ReadOptions) -> Result<Gathered> {
    let OpenedFiles { files, notes } = open_all(sources, options)?;
    let mut all = Gathered { notes, ..Gathered::default() };
    let mut file_of_ink: HashMap<String, &str> = HashMap::new();
    let mut each = files.iter().map(gather_inks).collect::<Result<Vec<_>>>()?;
    all.notes.extend(name_namesakes_after_their_sheets(&files, &mut each));
    for (file, mut gathered) in files.iter().zip(each) {
        if files.len() > 1 && file.samples.iter().all(Sample::is_over_black) {
            for ink in &mut gathered.inks {
                ink.name += " over black";
            }
        }
        all.notes.extend(gathered.notes);
        all.stated_substrates.extend(gathered.stated_substrates);
        // Each file's inks were measured on that file's paper, if it has one.
        let own_paper = gathered
            .inks
            .iter()
            .find(|ink| is_substrate_name(&ink.name) && file_of_ink.contains_key(&ink.name))
            .cloned();
        for mut ink in gathered.inks.into_iter().filter(|ink| own_paper.as_ref() != Some(ink)) {
            if let Some(earlier) = file_of_ink.insert(ink.name.clone(), &file.source) {
                bail!("\"{}\" is in both {earlier} and {}; rename one", ink.name, file.source);
            }
            ink.measured_on = ink.measured_on.or(own_paper.as_ref().map(|paper| paper.solid));
            all.inks.push(ink);
        }
    }
    all.pair_by_names()?;
    all.notes.extend(note_on_mixed_conditions(&files));
    Ok(all)
}

/// Names one file for each measurement condition, if there are several.
fn note_on_mixed_conditions(files: &[Measurements]) -> Option<Warning> {
    let mut conditions: Vec<(&str, &str)> =
        files.iter().filter_map(|file| Some((file.condition.as_deref()?, file.source.as_str()))).collect();
    conditions.sort_unstable();
    conditions.dedup_by_key(|&mut (condition, _)| condition);
    if conditions.len() < 2 {
        return None;
    }
    let list: Vec<String> =
        conditions.iter().map(|(condition, file)| format!("{condition} in {file}")).collect();
    Some(warn::files_mix_conditions(&list))
}
