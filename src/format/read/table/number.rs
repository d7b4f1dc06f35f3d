//! Numbers as people and spreadsheets write them.

/// The device value of a solid in 8 bits, the highest in common use.
pub(crate) const BYTE_MAX: f64 = 255.0;

/// A finite number, and whether it had a percent sign.
///
/// A comma is always a decimal comma, and never groups thousands.
pub(crate) fn parse_number(cell: &str) -> Option<(f64, bool)> {
    let cell = cell.trim();
    let plain = |text: &str| text.parse().ok().filter(|value: &f64| value.is_finite());
    if let Some(value) = plain(cell) {
        return Some((value, false));
    }
    // Spreadsheets mark a number as text with a leading apostrophe, or as ="…".
    let cell = cell
        .strip_prefix("=\"")
        .and_then(|rest| rest.strip_suffix('"'))
        .unwrap_or(cell)
        .trim_start_matches('\'');
    let (digits, percent) = cell.strip_suffix('%').map_or((cell, false), |digits| (digits.trim_end(), true));
    Some((plain(&digits.replacen(',', ".", 1).replace(['\u{2212}', '\u{2013}'], "-"))?, percent))
}

/// The number in a cell, with or without a percent sign.
pub(crate) fn number_in(cell: &str) -> Option<f64> {
    parse_number(cell).map(|(value, _)| value)
}

pub(crate) fn is_number(cell: &str) -> bool {
    parse_number(cell).is_some()
}

/// Whether a cell says that there is no value.
pub(crate) fn is_blank(cell: &str) -> bool {
    const BLANKS: [&str; 11] = ["", "-", "–", "—", "?", "nan", "na", "n/a", "#n/a", "null", "none"];
    const LONGEST_BLANK: usize = 4;
    let cell = cell.trim();
    cell.len() <= LONGEST_BLANK && BLANKS.iter().any(|blank| cell.eq_ignore_ascii_case(blank))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_numbers() {
        for (text, expected) in [
            (" 0,5 ", Some((0.5, false))),
            ("12,5\u{a0}%", Some((12.5, true))),
            ("−1.5E-2", Some((-0.015, false))),
            ("'7", Some((7.0, false))),
            ("NaN", None),
            ("1e999", None),
            ("1.234,5", None),
            ("1,2,3", None),
        ] {
            assert_eq!(parse_number(text), expected, "{text}");
        }
    }
}
