//! Standard output and standard error.

use crate::error::{Error, ErrorKind, Result};
use crate::wording::printable;
use std::io::Write;

/// A line on standard error. Nothing can be done if that is closed.
pub(super) fn tell(label: &str, message: &str) {
    let _ = writeln!(std::io::stderr(), "{label}: {}", printable(message));
}

/// A reader that has seen enough, such as `head`, is no error.
pub(super) fn print(bytes: &[u8]) -> Result<()> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::new(ErrorKind::Io, format!("cannot write the result: {cause}")))
        }
        _ => Ok(()),
    }
}
