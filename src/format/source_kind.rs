//! Tells what a user has named as a source.

use super::read::decode;
use super::{builtin, held};
use std::fs::File;
use std::io::Read;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SourceKind {
    Builtin,
    SetFile,
    /// A set that a program [holds](held) in memory.
    Held,
    Folder,
    Measurements,
}

/// A file of the same name hides a built-in. A set file is known by its extension or its `format` line.
pub(crate) fn source_kind(path: &Path) -> SourceKind {
    if held::set_at(path).is_some() {
        SourceKind::Held
    } else if !path.is_file() && builtin::set_text(path).is_some() {
        SourceKind::Builtin
    } else if path.is_dir() {
        SourceKind::Folder
    } else if is_set_file(path, &head_of(path)) {
        SourceKind::SetFile
    } else {
        SourceKind::Measurements
    }
}

/// Enough of a set file to hold its `format` line and the start of its substrate, or of its first light.
const HEAD_BYTES: usize = 4096;

/// Empty unless it is an ordinary file that can be read: a pipe would lose what is taken from it.
pub(super) fn head_of(path: &Path) -> Vec<u8> {
    let mut head = Vec::new();
    if path.is_file() {
        let _ = File::open(path).and_then(|file| file.take(HEAD_BYTES as u64).read_to_end(&mut head));
    }
    head
}

pub(super) fn is_set_file(name: &Path, bytes: &[u8]) -> bool {
    if name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
        return true;
    }
    // The head may end within a character.
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    let text = decode(head, None).map_or_else(|_| String::from_utf8_lossy(head), |head| head.text);
    text.lines().any(|line| line.replace(' ', "").starts_with("format="))
        && ["[substrate]", "[[ink]]"].iter().any(|table| text.contains(table))
}
