//! Opens whatever a user names as the source of inks: a set file, measurements, a folder, or a built-in.

use super::builtin::builtin_substrates;
use super::measurement_files::gather_files;
use super::read::ReadOptions;
use super::set_reader;
use super::source_kind::{SourceKind, source_kind};
use crate::error::{Error, Result, ensure};
use crate::model::{InkSet, Substrate};
use crate::text::fold;
use std::path::Path;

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
