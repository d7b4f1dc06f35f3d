//! The recipes for targets, as a spreadsheet.

use super::delimited::{csv_text, guarded};
use super::file::{Overwrite, by_extension, write_file};
use crate::error::Result;
use crate::study::Matches;
use crate::wording::trimmed;
use std::path::Path;

pub(crate) fn check_recipes_name(path: &Path) -> Result<()> {
    by_extension(path, &[("csv", ())])
}

impl Matches {
    /// Writes each target with its recipe in percent, as CSV.
    pub fn save(&self, path: impl AsRef<Path>, overwrite: Overwrite) -> Result<()> {
        check_recipes_name(path.as_ref())?;
        let figures = [
            "Weight",
            "Target L*",
            "Target a*",
            "Target b*",
            "Match L*",
            "Match a*",
            "Match b*",
            "dE00",
            "Drift",
        ];
        let mut headings = vec!["Name".to_owned()];
        headings.extend(self.inks.iter().map(|ink| guarded(ink)).chain(figures.map(String::from)));
        headings.extend([guarded(&self.light_heading()), "Within tolerance".into()]);
        let mut rows = vec![headings];
        for own in &self.targets {
            let numbers =
                [&own.amounts[..], &[own.weight], &own.target.0, &own.lab.0, &[own.delta_e00, own.drift]]
                    .concat();
            let mut row = vec![guarded(&own.name)];
            row.extend(numbers.into_iter().map(|number| trimmed(number, 3)));
            row.push(own.under_second_light().map(|change| trimmed(change, 3)).unwrap_or_default());
            row.push(if own.delta_e00 <= self.tolerance { "yes" } else { "no" }.into());
            rows.push(row);
        }
        write_file(path.as_ref(), csv_text(&rows)?.as_bytes(), overwrite)
    }
}
