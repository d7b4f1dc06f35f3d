//! What the user edits: a library with its settings, and the inks that are in the set.

use crate::color::{Lab, Spectrum};
use crate::error::Result;
use crate::format::{ReadOptions, SetFile, SourceKind, neighbours_of, source_kind};
use crate::model::{Ink, InkSet};
use crate::study::first_choice;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A library with no more inks than this is taken as one set.
const WHOLE_UP_TO: usize = 12;

/// An ink's solid as the model gives it.
pub(super) struct Swatch {
    pub spectrum: Spectrum,
    pub lab: Lab,
    pub srgb: [u8; 3],
}

/// The library and the set as they were opened or last saved, and the set's file if it has one.
#[derive(Default)]
pub(super) struct Stored {
    library: Option<Arc<InkSet>>,
    chosen: Vec<usize>,
    pub file: Option<SetFile>,
}

#[derive(Clone)]
pub(super) struct Document {
    pub library: Arc<InkSet>,
    pub swatches: Arc<[Swatch]>,
    pub chosen: Vec<usize>,
    /// Shared by all versions of one document, since undoing an edit does not undo a save.
    stored: Arc<Mutex<Stored>>,
}

pub(super) struct Opened {
    pub document: Document,
    /// Whether a first set had to be picked from the library.
    pub guessed: bool,
}

/// Where the inks of `set` are in `library`.
fn places_in(library: &InkSet, set: &InkSet) -> Result<Vec<usize>> {
    let place = |ink: &Ink| {
        let namesake = library.find(&ink.name)?;
        // A fit gives the name to the chart's own ink, and the one that had it is told by its spectrum.
        let is_renamed = |held: &Ink| held.solid == ink.solid && held.name.starts_with(&ink.name);
        let is_another = library.inks[namesake].solid != ink.solid;
        Ok(library.inks.iter().position(is_renamed).filter(|_| is_another).unwrap_or(namesake))
    };
    set.inks.iter().map(place).collect()
}

impl Document {
    pub fn new(library: InkSet, chosen: Vec<usize>, stored: Arc<Mutex<Stored>>) -> Result<Self> {
        library.check()?;
        let viewing = library.viewing()?;
        let mixer = library.mixer();
        let swatch = |spectrum: Spectrum| Swatch {
            lab: viewing.lab_of(&spectrum),
            srgb: viewing.srgb(viewing.xyz(&spectrum)),
            spectrum,
        };
        let swatches = (0..library.inks.len()).map(|ink| swatch(mixer.solid(ink))).collect();
        Ok(Self { library: Arc::new(library), swatches, chosen, stored })
    }

    /// A set file brings its candidates, and the rest of its `spectra`.
    pub fn opened(
        mut library: InkSet,
        picked: Option<&InkSet>,
        sources: &[PathBuf],
        reading: &ReadOptions,
    ) -> Result<Opened> {
        let kind = source_kind(&sources[0]);
        let is_set = matches!(kind, SourceKind::SetFile | SourceKind::Builtin) && sources.len() == 1;
        let count = library.inks.len();
        let whole = count <= WHOLE_UP_TO || kind == SourceKind::SetFile && library.check_mixable().is_ok();
        let neighbours = if is_set { neighbours_of(&sources[0], &library, reading) } else { Vec::new() };
        library = library.with_candidates();
        library.take_in(neighbours);
        let chosen = match picked {
            Some(set) => {
                set.check_mixable()?;
                places_in(&library, set)?
            }
            None => (0..count).collect(),
        };
        let guessed = picked.is_none() && !whole;
        // A part of a file is not that file: saving it there would drop the rest.
        let is_file = is_set && kind == SourceKind::SetFile && picked.is_none() && whole;
        let mut document = Self::new(library, chosen, Arc::default())?;
        if guessed {
            let solids: Vec<Lab> = document.swatches.iter().map(|swatch| swatch.lab).collect();
            document.chosen = first_choice(&document.library.names(), &solids);
        }
        document.stored().file = is_file.then(|| SetFile::open(&sources[0], reading)).transpose()?;
        document.count_as_saved();
        Ok(Opened { document, guessed })
    }

    pub fn stored(&self) -> MutexGuard<'_, Stored> {
        self.stored.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn path(&self) -> Option<PathBuf> {
        self.stored().file.as_ref().map(|file| file.path.clone())
    }

    pub fn is_unsaved(&self) -> bool {
        let stored = self.stored();
        stored.chosen != self.chosen
            || stored.library.as_ref().is_none_or(|library| !self.has_library(library))
    }

    pub fn count_as_saved(&self) {
        let mut stored = self.stored();
        stored.library = Some(Arc::clone(&self.library));
        stored.chosen = self.chosen.clone();
    }

    pub fn has_library(&self, library: &Arc<InkSet>) -> bool {
        Arc::ptr_eq(&self.library, library) || self.library == *library
    }

    /// The same, whatever the rules.
    pub fn has_inks_of(&self, library: &Arc<InkSet>) -> bool {
        self.has_library(library)
            || self.library.rules != library.rules
                && *self.library == InkSet { rules: self.library.rules.clone(), ..InkSet::clone(library) }
    }

    /// The set, with the rest of the library as its candidates.
    pub fn to_save(&self) -> InkSet {
        let rest = (0..self.library.inks.len()).filter(|ink| !self.chosen.contains(ink));
        InkSet { candidates: rest.map(|ink| self.library.inks[ink].clone()).collect(), ..self.set() }
    }

    pub fn set(&self) -> InkSet {
        self.library.subset(&self.chosen)
    }

    /// The same choice of inks in a changed library.
    pub fn edited(&self, change: impl FnOnce(&mut InkSet) -> Result<()>) -> Result<Self> {
        let mut library = InkSet::clone(&self.library);
        change(&mut library)?;
        Self::new(library, self.chosen.clone(), Arc::clone(&self.stored))
    }

    pub fn toggled(&self, ink: usize) -> Self {
        let mut chosen = self.chosen.clone();
        if chosen.contains(&ink) {
            chosen.retain(|&other| other != ink);
        } else {
            let place = chosen.iter().position(|&other| other > ink).unwrap_or(chosen.len());
            chosen.insert(place, ink);
        }
        Self { chosen, ..self.clone() }
    }

    /// With the inks of `set` chosen. Any that the library lacks are added to it.
    pub fn adopting(&self, set: &InkSet) -> Result<Self> {
        let is_lacking = |ink: &&Ink| self.library.inks.iter().all(|held| held.name != ink.name);
        let lacking = set.with_inks(set.inks.iter().filter(is_lacking).cloned().collect());
        let document = if lacking.inks.is_empty() {
            self.clone()
        } else {
            Self::new(self.library.joined(&lacking), Vec::new(), Arc::clone(&self.stored))?
        };
        Ok(Self { chosen: places_in(&document.library, set)?, ..document })
    }
}
