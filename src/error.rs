//! The one error type: what went wrong, and where.

use std::fmt;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, name or option cannot be used as given.
    Input,
    /// A file could not be read or written.
    Io,
    /// The colours lie on a line or a surface, so they enclose nothing.
    NoVolume,
    /// The job was cancelled before it had a result.
    Cancelled,
}

/// A failure. Its text names the cause and, where there is one, the file and line.
#[derive(Clone, Debug, thiserror::Error)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    file: Option<String>,
    line: Option<usize>,
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file in which it lies, if it lies in one.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The line of that file, from 1, if it is known.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), file: None, line: None }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn io(action: &str, path: &std::path::Path, cause: &std::io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {action}: {cause}")).in_file(path.display())
    }

    pub(crate) fn without_place(self) -> String {
        self.message
    }

    /// Names the line, unless a more precise place is already known. Lines count from 1, and 0 is none.
    pub(crate) fn at_line(mut self, line: usize) -> Self {
        if self.file.is_none() && line > 0 {
            self.line.get_or_insert(line);
        }
        self
    }

    /// Names the file, unless a more precise place is already known.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.file.get_or_insert_with(|| file.to_string());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}, line {line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.message)
    }
}

impl From<argmin::core::Error> for Error {
    fn from(cause: argmin::core::Error) -> Self {
        cause.downcast().unwrap_or_else(|cause| Self::input(format!("the search failed: {cause}")))
    }
}

/// Returns an input error with a formatted message.
macro_rules! bail {
    ($($message:tt)*) => {
        return Err($crate::error::Error::input(format!($($message)*)))
    };
}

/// Returns an input error unless the condition holds. A comparison with NaN never holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            $crate::error::bail!($($message)*);
        }
    };
}

pub(crate) use bail;
pub(crate) use ensure;
