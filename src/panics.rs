//! Turns a panic into an error, so that no file and no fault in a dependency can end the program.

use crate::error::{Error, Result};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`. If it panics, the error is `what_failed`, followed by the panic's own words. Whatever `work` was
/// changing may then be half changed.
pub(crate) fn contained<T>(what_failed: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let was_contained = IS_CONTAINED.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    IS_CONTAINED.set(was_contained);
    outcome.unwrap_or_else(|panic| {
        let words = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        Err(Error::input(format!("{what_failed} ({})", words.unwrap_or("no cause is known"))))
    })
}

/// As [`contained`], for the reading of a file. The error names it.
pub(crate) fn reading<T>(path: &std::path::Path, work: impl FnOnce() -> Result<T>) -> Result<T> {
    contained("the file seems to be damaged, and cannot be read", work)
        .map_err(|error| error.in_file(path.display()))
}

/// Whether a panic of this thread will become an error, so that a program need not report it as well.
pub(crate) fn is_contained() -> bool {
    IS_CONTAINED.get()
}

/// For a whole program, since the hook is the process's. A panic that becomes an error is not printed as well.
pub(crate) fn report_only_those_not_contained() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !is_contained() {
            report(panic);
        }
    }));
}
