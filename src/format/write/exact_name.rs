//! Ink names in formats whose channels have names of their own.

use crate::format::read::EXACT_NAME_KEYWORD;

/// The keyword and value that keep the name of the ink in channel `number`, which the format cannot hold.
pub(crate) fn exact_name(number: usize, name: &str) -> (String, String) {
    (format!("{EXACT_NAME_KEYWORD}{number}"), name.bytes().map(|byte| format!("{byte:02X}")).collect())
}
