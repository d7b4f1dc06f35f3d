//! Names and numbers as people read and type them.

use crate::error::{Error, Result};
use unicode_width::UnicodeWidthStr;

/// Finds `name` exactly, or else ignoring case and spacing. The error suggests the nearest name.
pub(crate) fn find_name<S: AsRef<str>>(what: &str, name: &str, names: &[S]) -> Result<usize> {
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    if let Some(exact) = names.iter().position(|known| *known == name) {
        return Ok(exact);
    }
    let wanted = fold(name);
    let alike: Vec<usize> = (0..names.len()).filter(|&i| fold(names[i]) == wanted).collect();
    match alike[..] {
        [] => Err(Error::input(unknown_name(what, name, &names))),
        [only] => Ok(only),
        [a, b, ..] => Err(Error::input(format!(
            "{what} \"{name}\" could be \"{}\" or \"{}\"; spell it exactly",
            names[a], names[b]
        ))),
    }
}

fn unknown_name(what: &str, name: &str, names: &[&str]) -> String {
    /// A longer list would bury the suggestion.
    const MOST_LISTED: usize = 12;
    let wanted = fold(name);
    let likeness = |known: &str| {
        let known = fold(known);
        strsim::normalized_damerau_levenshtein(&known, &wanted) + strsim::jaro_winkler(&known, &wanted)
    };
    match names.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if names.len() <= MOST_LISTED => {
            format!("unknown {what} \"{name}\"; did you mean \"{nearest}\"? Known: {}", names.join(", "))
        }
        Some(nearest) => format!("unknown {what} \"{name}\"; did you mean \"{nearest}\"?"),
        None => format!("unknown {what} \"{name}\"; there are none to choose from"),
    }
}

/// Lower case with single spaces, for comparing names.
pub(crate) fn fold(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// Whether a terminal would obey a character, or reorder a line for it.
pub(crate) fn is_obeyed(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub(crate) fn printable(text: &str) -> String {
    text.chars().map(|c| if is_obeyed(c) { '\u{fffd}' } else { c }).collect()
}

/// Text that stays text in XML and HTML.
pub(crate) fn markup(text: &str) -> String {
    quick_xml::escape::escape(printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")).into_owned()
}

/// The start of a value, short enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    const MOST_CHARACTERS: usize = 40;
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Breaks text at spaces into lines of at most `width` columns. A percent sign stays with its number.
pub(crate) fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.replace(" %", "\u{a0}%").split(' ').map(|word| word.replace('\u{a0}', " ")) {
        match lines.last_mut().filter(|line| line.width() + 1 + word.width() <= width) {
            Some(line) => line.extend([" ", &word]),
            None => lines.push(word),
        }
    }
    lines
}

/// Up to five items, then how many more there are.
pub(crate) fn some_of<S: AsRef<str>>(items: &[S]) -> String {
    let shown: Vec<&str> = items.iter().take(5).map(AsRef::as_ref).collect();
    match items.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A count and its noun.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as f64), if count == 1 { "" } else { "s" })
}

/// A whole number with thousands separators.
pub(crate) fn grouped(value: f64) -> String {
    let digits = format!("{:.0}", value.abs());
    let mut text = String::from(if value <= -0.5 { "-" } else { "" });
    for (i, digit) in digits.chars().enumerate() {
        if i > 0 && (digits.len() - i) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// At most `decimals` decimals, without trailing zeros.
pub(crate) fn trimmed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    let text = if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0" } else { text }.to_owned()
}

/// The inks that a recipe uses, with their percentages.
pub(crate) fn recipe(inks: &[String], percent: &[f64]) -> String {
    /// Less would show as 0 at four decimals.
    const LEAST_SHOWN: f64 = 0.000_05;
    let decimals = |amount: f64| {
        if amount < 0.01 {
            4
        } else if amount < 1.0 {
            2
        } else {
            1
        }
    };
    let used = inks.iter().zip(percent).filter(|(_, amount)| **amount >= LEAST_SHOWN);
    let parts: Vec<String> =
        used.map(|(ink, &amount)| format!("{ink} {}", trimmed(amount, decimals(amount)))).collect();
    if parts.is_empty() { "unprinted".into() } else { parts.join(", ") }
}

/// A fixed number of decimals, and no "-0.0".
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    format!("{:.decimals$}", if trimmed(value, decimals) == "0" { 0.0 } else { value })
}

/// A bound in percent, rounded up to a tenth.
pub(crate) fn at_most_percent(bound: f64) -> String {
    format!("{:.1} %", (10.0 * bound).ceil() / 10.0)
}

/// A change in percent, with its sign.
pub(crate) fn signed_percent(value: f64, decimals: usize) -> String {
    let text = fixed(value, decimals);
    format!("{}{text} %", if text.starts_with('-') { "" } else { "+" })
}

/// A span of time in the unit that suits it.
pub(crate) fn duration(seconds: f64) -> String {
    const MINUTE: f64 = 60.0;
    const HOUR: f64 = 60.0 * MINUTE;
    const DAY: f64 = 24.0 * HOUR;
    const YEAR: f64 = 365.25 * DAY;
    match seconds {
        s if s < 0.01 => format!("{:.1} ms", s * 1e3),
        s if s < 1.0 => format!("{:.0} ms", s * 1e3),
        s if s < 2.0 * MINUTE => format!("{s:.1} s"),
        s if s < 2.0 * HOUR => format!("{:.0} minutes", s / MINUTE),
        s if s < 2.0 * DAY => format!("{:.0} hours", s / HOUR),
        s if s < 2.0 * YEAR => format!("{:.0} days", s / DAY),
        s if s < 1e9 * YEAR => format!("{} years", grouped(s / YEAR)),
        s => format!("{:.1e} years", s / YEAR),
    }
}

/// Declares an option enum whose one spelling serves files, JSON, the command line and messages.
macro_rules! named_enum {
    ($(#[$meta:meta])* pub enum $name:ident { $($(#[$doc:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* #[serde(rename = $text)] $variant,)*
        }

        impl $crate::text::Named for $name {
            const ALL: &[Self] = &[$(Self::$variant),*];

            fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::text::Named::name(*self))
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::error::Error;

            fn from_str(text: &str) -> $crate::error::Result<Self> {
                let all = <Self as $crate::text::Named>::ALL;
                let what = stringify!($name).to_lowercase();
                Ok(all[$crate::text::find_name(&what, text, &[$($text),*])?])
            }
        }
    };
}
pub(crate) use named_enum;

/// The values of a [`named_enum`].
pub(crate) trait Named: Copy + PartialEq + 'static {
    const ALL: &[Self];

    fn name(self) -> &'static str;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_found_exactly_then_loosely_and_misspellings_get_a_suggestion() {
        let names = ["Magenta", "red", "Red", "Lemon Yellow"];
        assert_eq!(find_name("ink", "Red", &names).unwrap(), 2);
        assert_eq!(find_name("ink", " lemon  yellow", &names).unwrap(), 3);
        assert!(find_name("ink", "RED", &names).unwrap_err().to_string().contains("spell it exactly"));
        assert!(find_name("ink", "Majenta", &names).unwrap_err().to_string().contains("mean \"Magenta\""));
    }

    #[test]
    fn numbers_read_well() {
        assert_eq!([grouped(1234567.4), grouped(-999.0), grouped(-0.2)], ["1,234,567", "-999", "0"]);
        assert_eq!([trimmed(100.0, 0), trimmed(2.50, 3), trimmed(-0.001, 2)], ["100", "2.5", "0"]);
    }
}
