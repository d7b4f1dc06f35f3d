//! What a sheet says of a sample in columns of the lab's own.

use crate::wording::fold;
use std::sync::Arc;

/// Headings with their cells, in the sheet's order. An empty cell is listed too, so that its column is known.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Columns(pub Vec<(Arc<str>, String)>);

impl Columns {
    /// `None` for an empty cell too.
    pub fn get(&self, heading: &str) -> Option<&str> {
        let wanted = fold(heading);
        self.0
            .iter()
            .find(|(own, _)| fold(own) == wanted)
            .map(|(_, cell)| cell.as_str())
            .filter(|cell| !cell.is_empty())
    }

    pub fn number(&self, heading: &str) -> Option<f64> {
        self.get(heading)?.parse().ok().filter(|number: &f64| number.is_finite())
    }
}
