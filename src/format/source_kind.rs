//! Tells what a user has named as a source.

use super::builtin;
use super::read::decode;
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
    let declares_format = || {
        let mut head = Vec::new();
        let read = std::fs::File::open(path)
            .and_then(|file| std::io::Read::read_to_end(&mut std::io::Read::take(file, 4096), &mut head));
        let text =
            read.ok().and_then(|_| decode(&head, None).ok()).map(|decoded| decoded.text).unwrap_or_default();
        text.lines().any(|line| line.replace(' ', "").starts_with("format=")) && text.contains("[substrate]")
    };
    if !path.is_file() && builtin::set_text(path).is_some() {
        SourceKind::Builtin
    } else if path.is_dir() {
        SourceKind::Folder
    } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        || path.is_file() && declares_format()
    {
        SourceKind::SetFile
    } else {
        SourceKind::Measurements
    }
}
