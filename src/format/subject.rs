//! Opens anything that has a gamut.

use super::builtin::builtin_names;
use super::held;
use super::measurement_files::{OpenedFiles, open_all};
use super::picture::read_picture;
use super::read::{ReadOptions, UnscaledFile, is_picture, read_bytes};
use super::source_kind::{SourceKind, head_of, source_kind};
use crate::error::{Error, ErrorKind, Result};
use crate::gamut::Reference;
use crate::icc::{Profile, is_profile};
use crate::measurement::{Device, Measurements, Quantity, Sample, is_substrate_name};
use crate::model::InkSet;
use crate::panics;
use crate::study::{Picture, Subject, Targets};
use crate::wording::{Named, warn};
use std::path::Path;

/// Whether `path` is no file, nor plainly a folder, but spells `name` give or take case and punctuation.
fn spells(path: &Path, name: &str) -> bool {
    let letters =
        |text: &str| text.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_lowercase();
    let names_a_folder = path.is_dir() && path.to_string_lossy().contains(std::path::is_separator);
    !path.is_file() && !names_a_folder && letters(&path.to_string_lossy()) == letters(name)
}

impl Subject {
    /// Opens an ink-set file or built-in set, measurements, an ICC profile, a PNG or JPEG, or one of `srgb`,
    /// `adobe-rgb`, `display-p3` and `pointer`.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        if let Some(&reference) = Reference::ALL
            .iter()
            .find(|reference| spells(path, reference.name()) || spells(path, reference.title()))
        {
            return Ok(Self::Reference(reference));
        }
        match source_kind(path) {
            SourceKind::Builtin | SourceKind::SetFile | SourceKind::Held => {
                Ok(Self::Inks(InkSet::open(&[path], options)?.into()))
            }
            _ if let Some(lights) = lights_in(path, options) => Ok(Self::Inks(lights.into())),
            SourceKind::Folder => Ok(Self::Measured(open_colours(path, options)?.into())),
            SourceKind::Measurements => open_picture_or_measurements(path, options),
        }
    }
}

impl Subject {
    /// Whether these are named spectra with no ink amounts, which could be the solids of a set.
    pub(crate) fn is_a_sheet(&self) -> bool {
        let is_named =
            |sample: &Sample| sample.spectrum.is_some() && sample.name.chars().any(char::is_alphabetic);
        let has_paper =
            |file: &Measurements| file.samples.iter().any(|sample| is_substrate_name(&sample.name));
        matches!(self, Self::Measured(file) if file.samples.iter().all(is_named) && (file.channels.is_empty() || file.device == Device::Guessed && has_paper(file)))
    }
}

/// If lights are expected, and the file is a list of them and no chart.
fn lights_in(path: &Path, options: &ReadOptions) -> Option<InkSet> {
    let options =
        Some(options.for_primaries()).filter(|options| options.quantity == Some(Quantity::Emission))?;
    open_colours(path, &options).ok().filter(|file| file.channels.is_empty())?;
    InkSet::open(&[path], &options).ok()
}

fn open_picture_or_measurements(path: &Path, options: &ReadOptions) -> Result<Subject> {
    if !path.exists() {
        let references = Reference::ALL.iter().map(|reference| reference.name());
        let names: Vec<&str> = references.chain(builtin_names()).collect();
        let message = format!("no such file or built-in (those are {})", names.join(", "));
        return Err(Error::new(ErrorKind::Io, message).in_file(path.display()));
    }
    let bytes = read_bytes(path)?;
    if is_profile(&bytes) {
        let profile = panics::reading(path, || Profile::parse(&bytes, path.display().to_string()))?;
        Ok(Subject::Profile(profile.into()))
    } else if is_picture(&bytes) {
        read_picture(&bytes, path).map(Subject::Picture)
    } else {
        Ok(Subject::Measured(UnscaledFile::parse(&bytes, path, options)?.finish()?.into()))
    }
}

impl Targets {
    /// Opens `pointer`, `colorchecker`, a PNG or JPEG, or a file or folder of spectra, Lab values or sRGB colours.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        match path.as_ref() {
            path if let Some(targets) = held::targets_at(path) => Ok(targets),
            path if spells(path, "pointer") => Ok(Self::Pointer),
            path if spells(path, "colorchecker") || spells(path, "colourchecker") => Ok(Self::ColorChecker),
            path if !path.exists() => {
                let message = "no such file or built-in targets (those are pointer, colorchecker)";
                Err(Error::new(ErrorKind::Io, message).in_file(path.display()))
            }
            path if is_picture(&head_of(path)) => {
                Picture::open(path).map(|picture| Self::Picture(picture.into()))
            }
            path => {
                let file = open_colours(path, &ReadOptions { expects_colours: true, ..options.clone() })?;
                let targets = Self::Measured(file.into());
                targets.weights().map(|_| targets)
            }
        }
    }
}

/// One file as it is, or the samples of a folder's files together, without their channels.
fn open_colours(path: &Path, options: &ReadOptions) -> Result<Measurements> {
    if !path.is_dir() {
        return Measurements::open(path, options);
    }
    let OpenedFiles { files, notes } = open_all(&[path], options)?;
    let mut all = Measurements { source: path.display().to_string(), ..Measurements::default() };
    all.warn(notes);
    for file in files {
        if !all.uses_stored_colours() {
            (all.stored_illuminant, all.stored_observer) = (file.stored_illuminant, file.stored_observer);
        } else if file.uses_stored_colours() && file.stored_colorimetry() != all.stored_colorimetry() {
            let [(own, own_observer), (first, first_observer)] =
                [file.stored_colorimetry(), all.stored_colorimetry()];
            all.warn([warn::files_mix_lights(
                own,
                &own_observer.to_string(),
                first,
                &first_observer.to_string(),
            )
            .in_file(&file.source)]);
        }
        all.warn(file.warning_details);
        all.samples.extend(file.samples);
    }
    for sample in &mut all.samples {
        sample.amounts.clear();
    }
    Ok(all)
}
