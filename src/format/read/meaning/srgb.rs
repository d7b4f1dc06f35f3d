//! Colours that a designer gives as sRGB.

use crate::format::read::table::columns::{HEX_HEADINGS, squeezed};
use crate::format::read::table::number::BYTE_MAX;
use crate::format::read::table::rows::Table;

/// From `#1a2b3c`, `1A2B3C` or `#abc`, or from three numbers such as `rgb(26, 43, 60)`. They run to 255.
pub(super) fn bytes_in(text: &str) -> Option<[f64; 3]> {
    let digits: Option<Vec<u32>> =
        text.trim().trim_start_matches('#').chars().map(|digit| digit.to_digit(16)).collect();
    match digits.as_deref() {
        Some(&[a, b, c, d, e, f]) => Some([16 * a + b, 16 * c + d, 16 * e + f].map(f64::from)),
        Some(&[a, b, c]) if text.contains('#') => Some([a, b, c].map(|digit| f64::from(17 * digit))),
        _ => {
            let text = text.trim().to_lowercase();
            let inside =
                text.trim_start_matches("srgb").trim_start_matches("rgb").trim_matches(['(', ')', ' ']);
            let parts = inside.split([',', ';', ' ']).filter(|part| !part.is_empty());
            let numbers: Vec<f64> = parts
                .map(|part| part.parse().ok().filter(|own| (0.0..=BYTE_MAX).contains(own)))
                .collect::<Option<_>>()?;
            numbers.try_into().ok()
        }
    }
}

/// One column of codes, or three of numbers; none if the table has neither.
pub(super) fn srgb_columns(table: &Table) -> Vec<usize> {
    let headings = Vec::from_iter(table.header.cells.iter().map(squeezed));
    let headed = |names: &[&str]| headings.iter().position(|heading| names.contains(&heading.as_str()));
    let has_codes = |&column: &usize| {
        table
            .rows
            .first()
            .is_some_and(|row| row.cell(column).starts_with('#') && bytes_in(row.cell(column)).is_some())
    };
    let three: Option<Vec<usize>> =
        ["SRGBR", "SRGBG", "SRGBB"].into_iter().map(|name| headed(&[name])).collect();
    three.unwrap_or_else(|| {
        headed(&HEX_HEADINGS).or((0..headings.len()).find(has_codes)).into_iter().collect()
    })
}
