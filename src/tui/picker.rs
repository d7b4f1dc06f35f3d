//! The file picker.

use crate::format::{MEASUREMENT_EXTENSIONS, builtin_names};
use crate::gamut::Reference;
use crate::wording::{Named, fold};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Open,
    AddInks,
    Fit,
    Pin,
    Targets,
    Match,
    Proof,
}

/// The entry that sets the objective back to volume.
pub(super) const VOLUME: &str = "volume";
/// The first built-ins are sets; the last is a library, too large to have one gamut.
const BUILTIN_SETS: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    File,
    Folder,
    /// All the files of the folder in view.
    Whole,
    Builtin,
}

pub(super) struct Entry {
    pub kind: Kind,
    pub name: String,
}

pub(super) struct Picker {
    pub purpose: Purpose,
    pub folder: PathBuf,
    pub typed: String,
    pub cursor: usize,
    entries: Vec<Entry>,
}

pub(super) enum Choice {
    Enter(PathBuf),
    Take(PathBuf),
}

impl Purpose {
    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a library or a set",
            Self::AddInks => "Add inks to the library",
            Self::Fit => "Fit the model to a measured chart",
            Self::Pin => "Pin a gamut to compare with",
            Self::Targets => "Maximise volume, or cover these colours",
            Self::Proof => "Show a picture as the set would print it",
            Self::Match => "Find recipes for these colours",
        }
    }

    fn builtins(self) -> Vec<&'static str> {
        match self {
            Self::Open | Self::AddInks => builtin_names().into(),
            Self::Fit | Self::Proof => Vec::new(),
            Self::Pin => Reference::ALL
                .iter()
                .map(|reference| reference.name())
                .chain(builtin_names().into_iter().take(BUILTIN_SETS))
                .collect(),
            Self::Targets => vec![VOLUME, "pointer", "colorchecker"],
            Self::Match => vec!["pointer", "colorchecker"],
        }
    }
}

/// A typed path, where `~/` is the home folder.
pub(super) fn with_home(typed: &str) -> PathBuf {
    typed.strip_prefix("~/").zip(std::env::home_dir()).map_or(typed.into(), |(rest, home)| home.join(rest))
}

fn is_readable(name: &str) -> bool {
    let extension = Path::new(name).extension().unwrap_or_default();
    MEASUREMENT_EXTENSIONS
        .iter()
        .chain(&["toml", "png", "jpg", "jpeg", "json", "ti1", "icc", "icm"])
        .any(|known| extension.eq_ignore_ascii_case(known))
}

/// The files, then the folders, each by name. Hidden ones are left out.
fn entries_of(folder: &Path) -> Vec<Entry> {
    let mut entries = Vec::new();
    for found in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        let kind = if found.path().is_dir() { Kind::Folder } else { Kind::File };
        let name = found.file_name().to_string_lossy().into_owned();
        if !name.starts_with('.') {
            entries.push(Entry { kind, name });
        }
    }
    if folder.parent().is_some() {
        entries.push(Entry { kind: Kind::Folder, name: "..".into() });
    }
    entries.sort_by_cached_key(|entry| (entry.kind, fold(&entry.name)));
    entries
}

impl Picker {
    /// A folder that cannot be read shows as empty, with the way back out.
    pub fn new(purpose: Purpose, folder: &Path) -> Self {
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
        let mut entries = entries_of(&folder);
        entries.push(Entry { kind: Kind::Whole, name: "all files in this folder".into() });
        let builtins =
            purpose.builtins().into_iter().map(|name| Entry { kind: Kind::Builtin, name: name.into() });
        let place = if matches!(purpose, Purpose::Pin | Purpose::Targets | Purpose::Match) {
            0
        } else {
            entries.len()
        };
        entries.splice(place..place, builtins);
        Self { purpose, folder, typed: String::new(), cursor: 0, entries }
    }

    /// The entries that match what was typed, an exact match first. Files of other kinds show only then.
    pub fn listed(&self) -> Vec<&Entry> {
        let wanted = fold(&self.typed);
        let is_listed = |entry: &&Entry| {
            if wanted.is_empty() {
                entry.kind != Kind::File || is_readable(&entry.name)
            } else {
                fold(&entry.name).contains(&wanted)
            }
        };
        let mut listed: Vec<&Entry> = self.entries.iter().filter(is_listed).collect();
        listed.sort_by_key(|entry| entry.name != self.typed);
        listed
    }

    /// The entry under the cursor, or else the typed text as a path.
    pub fn choice(&self) -> Choice {
        let path = match self.listed().get(self.cursor) {
            Some(Entry { kind: Kind::Builtin, name }) => return Choice::Take(name.into()),
            Some(Entry { kind: Kind::Whole, .. }) => return Choice::Take(self.folder.clone()),
            Some(entry) => self.folder.join(&entry.name),
            None => self.folder.join(with_home(self.typed.trim().trim_matches(['\'', '"']))),
        };
        if path.is_dir() { Choice::Enter(path) } else { Choice::Take(path) }
    }
}
