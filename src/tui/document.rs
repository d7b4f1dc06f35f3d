//! What the user edits: a library with its settings, and the inks that are in the set.

use crate::color::{Lab, Spectrum, Viewing};
use crate::error::Result;
use crate::format::{ReadOptions, SourceKind, neighbours_of, source_kind};
use crate::model::{InkSet, Mixer};
use crate::study::process_inks;
use std::path::PathBuf;
use std::sync::Arc;

/// A library with no more inks than this is taken as one set.
const WHOLE_UP_TO: usize = 12;

/// An ink's solid as the model gives it.
pub(super) struct Swatch {
    pub spectrum: Spectrum,
    pub lab: Lab,
    pub srgb: [u8; 3],
}

#[derive(Clone)]
pub(super) struct Document {
    pub library: Arc<InkSet>,
    pub swatches: Arc<[Swatch]>,
    pub chosen: Vec<usize>,
    /// The ink-set file that it came from or was saved to.
    pub path: Option<PathBuf>,
}

impl Document {
    pub fn new(library: InkSet, chosen: Vec<usize>, path: Option<PathBuf>) -> Result<Self> {
        library.check()?;
        let (viewing, mixer) = (Viewing::new(&library.conditions)?, Mixer::new(&library));
        let swatch = |spectrum: Spectrum| Swatch {
            lab: viewing.lab_of(&spectrum),
            srgb: viewing.srgb(viewing.xyz(&spectrum)),
            spectrum,
        };
        let swatches = (0..library.inks.len()).map(|ink| swatch(mixer.solid(ink))).collect();
        Ok(Self { library: Arc::new(library), swatches, chosen, path })
    }

    /// A set file brings the rest of its `spectra` as candidates. Also says if a first set had to be picked.
    pub fn opened(
        mut library: InkSet,
        picked: Option<&InkSet>,
        sources: &[PathBuf],
        reading: &ReadOptions,
    ) -> Result<(Self, bool)> {
        let kind = source_kind(&sources[0]);
        let is_set = matches!(kind, SourceKind::SetFile | SourceKind::Builtin) && sources.len() == 1;
        let count = library.inks.len();
        let whole = count <= WHOLE_UP_TO || kind == SourceKind::SetFile && library.check_mixable().is_ok();
        if is_set {
            let paper = library.inks.first().and_then(|ink| ink.measured_on);
            let is_new = |ink: &crate::model::Ink| {
                ink.solid != paper.unwrap_or(library.substrate.spectrum)
                    && library.inks.iter().all(|held| held.name != ink.name && held.solid != ink.solid)
            };
            let others: Vec<_> = neighbours_of(&sources[0], reading).into_iter().filter(is_new).collect();
            library.inks.extend(
                others
                    .into_iter()
                    .map(|ink| crate::model::Ink { measured_on: ink.measured_on.or(paper), ..ink }),
            );
        }
        let chosen = picked
            .map(|set| {
                set.check_mixable()
                    .and_then(|()| set.inks.iter().map(|ink| library.find(&ink.name)).collect())
            })
            .transpose()?;
        let guessed = chosen.is_none() && !whole;
        let path = (is_set && kind == SourceKind::SetFile).then(|| sources[0].clone());
        let mut document = Self::new(library, chosen.unwrap_or_else(|| (0..count).collect()), path)?;
        if guessed {
            document.chosen =
                process_inks(&document.swatches.iter().map(|swatch| swatch.lab).collect::<Vec<_>>());
        }
        Ok((document, guessed))
    }

    pub fn set(&self) -> InkSet {
        self.library.subset(&self.chosen)
    }

    /// The same choice of inks in a changed library.
    pub fn edited(&self, change: impl FnOnce(&mut InkSet) -> Result<()>) -> Result<Self> {
        let mut library = InkSet::clone(&self.library);
        change(&mut library)?;
        Self::new(library, self.chosen.clone(), self.path.clone())
    }

    pub fn toggled(&self, ink: usize) -> Self {
        let mut chosen = self.chosen.clone();
        match chosen.contains(&ink) {
            true => chosen.retain(|&other| other != ink),
            false => chosen.insert(chosen.iter().position(|&other| other > ink).unwrap_or(chosen.len()), ink),
        }
        Self { chosen, ..self.clone() }
    }

    /// With the inks of `set` chosen. Any that the library lacks are added to it.
    pub fn adopting(&self, set: &InkSet) -> Result<Self> {
        let lacks = set.inks.iter().any(|ink| !self.library.inks.iter().any(|held| held.name == ink.name));
        let document = if lacks {
            Self::new(self.library.joined(set), Vec::new(), self.path.clone())?
        } else {
            self.clone()
        };
        Ok(Self {
            chosen: set.inks.iter().map(|ink| document.library.find(&ink.name)).collect::<Result<_>>()?,
            ..document
        })
    }
}
