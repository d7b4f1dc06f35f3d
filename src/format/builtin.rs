//! The example sets and modelled spectra that are compiled in.

use super::read::{ReadOptions, UnscaledFile};
use crate::error::Result;
use crate::measurement::{Gathered, gather_inks};
use crate::model::{InkSet, Substrate};
use std::path::Path;

const SETS: [(&str, &str); 6] = [
    ("cmyk", include_str!("../../inksets/cmyk.toml")),
    ("eight", include_str!("../../inksets/eight.toml")),
    ("twelve", include_str!("../../inksets/twelve.toml")),
    ("press", include_str!("../../inksets/press.toml")),
    ("opaque", include_str!("../../inksets/opaque.toml")),
    ("library", include_str!("../../inksets/library.toml")),
];
const INKS: &str = "../spectra/inks.csv";
const SUBSTRATES: &str = "../spectra/substrates.csv";
/// By the paths that the sets use.
const SPECTRA: [(&str, &str); 3] = [
    ("../spectra/opaque.csv", include_str!("../../spectra/opaque.csv")),
    (INKS, include_str!("../../spectra/inks.csv")),
    (SUBSTRATES, include_str!("../../spectra/substrates.csv")),
];

pub(crate) fn builtin_names() -> [&'static str; 6] {
    SETS.map(|(name, _)| name)
}

pub(super) fn set_text(name: &Path) -> Option<&'static str> {
    SETS.iter().find(|(known, _)| name.as_os_str().eq_ignore_ascii_case(known)).map(|&(_, text)| text)
}

pub(super) fn spectra(path: &str) -> Result<Gathered> {
    let text = SPECTRA.iter().find(|&&(known, _)| known == path).map_or("", |&(_, text)| text);
    gather_inks(&UnscaledFile::parse(text.as_bytes(), Path::new(path), &ReadOptions::default())?.finish()?)
}

impl InkSet {
    /// The built-in library, even where a file of its name would hide it.
    pub(crate) fn modelled_library() -> Result<Self> {
        let coated = spectra(SUBSTRATES)?.take("Coated")?;
        spectra(INKS)?.into_set("library".into(), coated)
    }
}

pub(crate) fn builtin_substrates() -> Result<Vec<Substrate>> {
    Ok(spectra(SUBSTRATES)?.inks.into_iter().map(Substrate::from).collect())
}
