//! The example sets and modelled spectra that are compiled in.

use super::read::{Draft, ReadOptions};
use crate::error::Result;
use crate::measurement::gather_inks;
use crate::model::Substrate;
use std::path::Path;

const SETS: [(&str, &str); 4] = [
    ("cmyk", include_str!("../../inksets/cmyk.toml")),
    ("eight", include_str!("../../inksets/eight.toml")),
    ("twelve", include_str!("../../inksets/twelve.toml")),
    ("library", include_str!("../../inksets/library.toml")),
];
const SUBSTRATES: &str = "../spectra/substrates.csv";
/// By the paths that the sets use.
const SPECTRA: [(&str, &str); 2] = [
    ("../spectra/inks.csv", include_str!("../../spectra/inks.csv")),
    (SUBSTRATES, include_str!("../../spectra/substrates.csv")),
];

pub(crate) fn builtin_names() -> [&'static str; 4] {
    SETS.map(|set| set.0)
}

pub(super) fn set_text(name: &Path) -> Option<&'static str> {
    SETS.iter().find(|set| name.as_os_str().eq_ignore_ascii_case(set.0)).map(|set| set.1)
}

pub(super) fn spectra(path: &str) -> Result<crate::measurement::Gathered> {
    let text = SPECTRA.iter().find(|file| file.0 == path).map_or("", |file| file.1);
    gather_inks(&Draft::parse(text.as_bytes(), Path::new(path), &ReadOptions::default())?.finish()?)
}

pub(crate) fn builtin_substrates() -> Result<Vec<Substrate>> {
    Ok(spectra(SUBSTRATES)?.inks.into_iter().map(Substrate::from).collect())
}
