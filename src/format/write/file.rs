//! Puts a file in place.

use crate::error::{Error, ErrorKind, Result};
use crate::wording::option_name::REPLACE;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Whether a file that is already there may be replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overwrite {
    /// Fail, and leave it as it is.
    Refuse,
    /// Replace it.
    Replace,
}

/// The format that a file's extension asks for.
pub(crate) fn by_extension<T: Copy>(path: &Path, formats: &[(&str, T)]) -> Result<T> {
    let extension = path.extension().unwrap_or_default();
    if let Some(&(_, format)) = formats.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)) {
        return Ok(format);
    }
    let known: Vec<String> = formats.iter().map(|(known, _)| format!(".{known}")).collect();
    let message = format!("the extension sets the format, and must be one of {}", known.join(" "));
    Err(Error::input(message).in_file(path.display()))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Says before a long job what would stop its result from being written.
pub(crate) fn check_writable(path: &Path, overwrite: Overwrite) -> Result<()> {
    let folder = folder_of(path);
    let problem = if path.is_dir() {
        "this is a folder; give a file name".into()
    } else if path.exists() && !path.is_file() {
        "this is not an ordinary file".into()
    } else if overwrite == Overwrite::Refuse && path.symlink_metadata().is_ok() {
        format!("the file exists; give {REPLACE} to replace it")
    } else if !folder.is_dir() {
        format!("there is no folder {}", folder.display())
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::Io, problem).in_file(path.display()))
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
fn behind_links(path: &Path) -> std::io::Result<PathBuf> {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(target);
    }
    Err(std::io::Error::other("its symbolic links run in a circle"))
}

/// The file appears whole or not at all. A symbolic link stays, and its target is replaced.
pub(crate) fn write_file(path: &Path, bytes: &[u8], overwrite: Overwrite) -> Result<()> {
    check_writable(path, overwrite)?;
    let write = || replace_whole(&behind_links(path)?, bytes);
    write().map_err(|cause| Error::io("write it", path, &cause))
}

/// By way of a draft in the same folder. Its name is short, since the file's own may be as long as a name can be.
fn replace_whole(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    // Unlike a temporary file, it gets the permissions of any new file.
    let create = |draft: &Path| File::create_new(draft);
    let mut draft = tempfile::Builder::new().prefix(".inkset-").make_in(folder_of(path), create)?;
    if let Ok(replaced) = path.metadata() {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only the administrator may give a file to another user.
            let _ = fchown(draft.as_file(), Some(replaced.uid()), Some(replaced.gid()));
        }
        draft.as_file().set_permissions(replaced.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}
