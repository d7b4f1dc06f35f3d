//! Standard output and standard error.

use crate::error::{Error, ErrorKind, Result};
use crate::wording::printable;
use std::io::Write;

/// A line on standard error. Nothing can be done if that is closed.
pub(super) fn tell(label: &str, message: &str) {
    let _ = writeln!(std::io::stderr(), "{label}: {}", printable(message));
}

fn is_a_closed_pipe(cause: &std::io::Error) -> bool {
    /// Windows has a third code for it, ERROR_PIPE_NOT_CONNECTED, which Rust gives no kind.
    const NOT_CONNECTED: i32 = 233;
    cause.kind() == std::io::ErrorKind::BrokenPipe
        || cfg!(windows) && cause.raw_os_error() == Some(NOT_CONNECTED)
}

/// A reader that has seen enough, such as `head`, is no error.
pub(super) fn print(bytes: &[u8]) -> Result<()> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(cause) if !is_a_closed_pipe(&cause) => {
            Err(Error::new(ErrorKind::Io, format!("cannot write the result: {cause}")))
        }
        _ => Ok(()),
    }
}
