//! Opens whatever a user names as the source of inks: a set file, measurements, a folder, or a built-in.

use super::builtin::builtin_substrates;
use super::measurement_files::gather_files;
use super::read::{ReadOptions, check_size};
use super::set_file::reader;
use super::source_kind::{SourceKind, is_set_file, source_kind};
use crate::error::{Result, bail, ensure};
use crate::measurement::{Background, Gathered, Measurements, gather_inks};
use crate::model::{InkSet, Substrate};
use crate::wording::option_name::SUBSTRATE;
use crate::wording::{fold, some_of};
use std::path::Path;

impl InkSet {
    /// Opens an ink-set file, a built-in (`press`, `cmyk`, `eight`, `twelve`, `opaque`, `library`), a
    /// measurement file, or a folder of them. Several sources make one library, with the settings of the
    /// first.
    pub fn open<P: AsRef<Path>>(sources: &[P], options: &ReadOptions) -> Result<Self> {
        let paths: Vec<&Path> = sources.iter().map(AsRef::as_ref).collect();
        ensure!(!paths.is_empty(), "no source of inks was given");
        let (set_files, measured): (Vec<&Path>, Vec<&Path>) = paths.iter().partition(|path| {
            matches!(source_kind(path), SourceKind::Builtin | SourceKind::SetFile | SourceKind::Held)
        });
        let mut sets: Vec<InkSet> =
            set_files.iter().map(|path| reader::open(path, options)).collect::<Result<_>>()?;
        if let Some(&first) = measured.first() {
            let set = set_of_measured(
                gather_files(&measured, &options.for_primaries())?,
                first,
                sets.first(),
                options,
            )?;
            sets.insert(if first == paths[0] { 0 } else { sets.len() }, set);
        }
        let mut library = sets.remove(0);
        if !sets.is_empty() {
            library.candidates.clear();
        }
        for other in &sets {
            library = library.joined(other);
        }
        if measured.is_empty() {
            move_to_wanted_substrate(&mut library, options)?;
        }
        library.check()?;
        Ok(library)
    }

    /// As [`open`](Self::open) would read a file called `name` that holds `bytes`: an ink set or
    /// measurements.
    /// If an ink set names other files, those are read from disk, relative to `name`.
    pub fn from_bytes(name: impl AsRef<Path>, bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let name = name.as_ref();
        if !is_set_file(name, bytes) {
            let gathered = gather_inks(&Measurements::from_bytes(name, bytes, &options.for_primaries())?)?;
            return set_of_measured(gathered, name, None, options);
        }
        check_size(bytes, name)?;
        let mut set = reader::from_bytes(bytes, name, options)?;
        move_to_wanted_substrate(&mut set, options)?;
        set.check()?;
        Ok(set)
    }
}

#[cfg(feature = "python")]
impl InkSet {
    /// As [`open`](Self::open) would read a file of these spectra.
    pub(crate) fn of_curves(
        name: &str,
        curves: Vec<super::NamedCurve>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let measurements = super::read::arrays::measurements_of(name, curves, &options.for_primaries())?;
        let set = set_of_measured(gather_inks(&measurements)?, Path::new(name), None, options)?;
        Ok(Self { name: name.into(), ..set })
    }
}

fn names_black(wanted: &str) -> bool {
    wanted.parse().ok() == Some(Background::Black) && !Path::new(wanted).is_file()
}

/// The measurements' own substrate, unless the `wanted` one is another of their samples, and so says what they
/// were made on.
fn take_substrate_to_leave(gathered: &mut Gathered, wanted: &str) -> Option<Substrate> {
    let are_drawdowns = gathered.inks.iter().any(|ink| !ink.over_black.is_empty());
    let is_a_sample = gathered.inks.iter().any(|ink| fold(&ink.name) == fold(wanted));
    if is_a_sample && !(are_drawdowns && wanted.parse::<Background>().is_ok()) {
        return None;
    }
    gathered.take_plain_substrate().ok()
}

fn move_to_wanted_substrate(set: &mut InkSet, options: &ReadOptions) -> Result<()> {
    let Some(wanted) = &options.substrate else { return Ok(()) };
    if fold(wanted) != fold(&set.substrate.name) {
        let own_black = set.black_ground().filter(|_| names_black(wanted));
        set.move_onto(own_black.map_or_else(|| required_substrate(wanted, options), Ok)?);
    } else if set.substrate.printing().is_some() {
        set.move_onto(set.substrate.clone());
    }
    Ok(())
}

/// One set of all the measurement files, named after the first. `lender` has the substrate if they do not.
fn set_of_measured(
    mut gathered: Gathered,
    first: &Path,
    lender: Option<&InkSet>,
    options: &ReadOptions,
) -> Result<InkSet> {
    let name = first.file_stem().unwrap_or(first.as_os_str()).to_string_lossy().into_owned();
    if gathered.inks.iter().any(|ink| ink.is_light) {
        ensure!(options.substrate.is_none(), "lights have no substrate; leave out {SUBSTRATE}");
        return gathered.into_set(name, Substrate::none()).map_err(|error| error.in_file(first.display()));
    }
    if let Some(wanted) = &options.substrate
        && let Some(own) = take_substrate_to_leave(&mut gathered, wanted)
    {
        let mut set = gathered.into_set(name, own).map_err(|error| error.in_file(first.display()))?;
        if wanted.parse().ok() != Some(Background::White) {
            move_to_wanted_substrate(&mut set, options)?;
        }
        return Ok(set);
    }
    let names_a_sample =
        gathered.inks.iter().any(|ink| options.substrate.as_deref().map(fold) == Some(fold(&ink.name)));
    let substrate = match (&options.substrate, lender) {
        (Some(wanted), _) => gathered
            .take_among_papers(wanted)
            .or_else(|unknown| outside_substrate(wanted, options).ok_or(unknown)?),
        (None, Some(set)) => gathered.take_plain_substrate().or_else(|_| Ok(set.substrate.clone())),
        (None, None) => gathered.take_plain_substrate(),
    };
    if let (Some(_), Ok(_), several @ [_, _, ..]) =
        (&options.substrate, &substrate, &gathered.named_as_substrate()[..])
        && !names_a_sample
    {
        bail!(
            "{}: its inks could have been measured on any of {}; keep one of those in it, or choose one with {SUBSTRATE}",
            first.display(),
            some_of(several)
        );
    }
    let set = substrate.and_then(|substrate| gathered.into_set(name, substrate));
    let mut set = set.map_err(|error| error.in_file(first.display()))?;
    if options.substrate.is_some() {
        set.take_kind_of_substrate();
    }
    Ok(set)
}

/// An [`outside_substrate`], or an error that lists the built-in ones.
fn required_substrate(wanted: &str, options: &ReadOptions) -> Result<Substrate> {
    if let Some(substrate) = outside_substrate(wanted, options) {
        return substrate;
    }
    let known: Vec<String> = builtin_substrates()?.into_iter().map(|substrate| substrate.name).collect();
    bail!("unknown substrate \"{wanted}\"; give a file with its spectrum, or one of {}", known.join(", "))
}

/// A substrate that is not among the source's samples: a file of its own, or a built-in one.
pub(crate) fn outside_substrate(wanted: &str, options: &ReadOptions) -> Option<Result<Substrate>> {
    if Path::new(wanted).is_file() {
        return Some(substrate_in_file(Path::new(wanted), options).map_err(|error| error.in_file(wanted)));
    }
    builtin_substrates().ok()?.into_iter().find(|substrate| fold(&substrate.name) == fold(wanted)).map(Ok)
}

fn substrate_in_file(path: &Path, options: &ReadOptions) -> Result<Substrate> {
    let mut gathered = gather_files(&[path], options)?;
    match gathered.inks.as_slice() {
        [only] if only.measured_on.is_none() => gathered.take(&only.name.clone()),
        _ => gathered.take_plain_substrate(),
    }
}

impl Substrate {
    /// `Coated`, `Uncoated`, `Newsprint`, `Kraft`, `Black`, or a file with the substrate's spectrum.
    pub fn open(name: &str, options: &ReadOptions) -> Result<Self> {
        required_substrate(name, options)
    }
}

impl<'de> serde::Deserialize<'de> for Substrate {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        Self::open(&String::deserialize(deserializer)?, &ReadOptions::default())
            .map_err(serde::de::Error::custom)
    }
}
