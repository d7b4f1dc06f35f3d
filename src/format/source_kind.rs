//! Tells what a user has named as a source.

use super::builtin;
use super::read::decode;
use std::fs::File;
use std::io::Read;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SourceKind {
    Builtin,
    SetFile,
    Folder,
    Measurements,
}

/// A file of the same name hides a built-in. A set file is known by its extension or its `format` line.
pub(crate) fn source_kind(path: &Path) -> SourceKind {
    if !path.is_file() && builtin::set_text(path).is_some() {
        SourceKind::Builtin
    } else if path.is_dir() {
        SourceKind::Folder
    } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        || path.is_file() && declares_format(path)
    {
        SourceKind::SetFile
    } else {
        SourceKind::Measurements
    }
}

fn declares_format(path: &Path) -> bool {
    /// Enough of a set file to hold its `format` line and the start of its substrate.
    const HEAD_BYTES: u64 = 4096;
    let mut head = Vec::new();
    if File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head)).is_err() {
        return false;
    }
    let text = decode(&head, None).map(|decoded| decoded.text).unwrap_or_default();
    text.lines().any(|line| line.replace(' ', "").starts_with("format=")) && text.contains("[substrate]")
}
