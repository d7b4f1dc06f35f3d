//! Names as people type them.

use crate::error::{Error, Result};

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
    /// Of the two measures summed, each from 0 to 1. A slip of one or two letters scores about 1.5.
    const ALIKE: f64 = 1.0;
    let wanted = fold(name);
    let likeness = |known: &str| {
        let known = fold(known);
        strsim::normalized_damerau_levenshtein(&known, &wanted) + strsim::jaro_winkler(&known, &wanted)
    };
    match names.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if likeness(nearest) < ALIKE => {
            let more = if names.len() > MOST_LISTED { " and more" } else { "" };
            let listed = names[..names.len().min(MOST_LISTED)].join(", ");
            format!("unknown {what} \"{name}\". Known: {listed}{more}")
        }
        Some(nearest) if names.len() <= MOST_LISTED => {
            format!("unknown {what} \"{name}\"; did you mean \"{nearest}\"? Known: {}", names.join(", "))
        }
        Some(nearest) => format!("unknown {what} \"{name}\"; did you mean \"{nearest}\"?"),
        None => format!("unknown {what} \"{name}\"; there are none to choose from"),
    }
}

/// What users call the values of a type.
pub(crate) fn noun_for(type_name: &str) -> String {
    if type_name == "Printing" { "process".into() } else { type_name.to_lowercase() }
}

/// Lower case with single spaces, for comparing names.
pub(crate) fn fold(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// Declares an option enum whose one spelling serves files, JSON, the command line and messages. A second
/// spelling after `|` is only read.
macro_rules! named_enum {
    ($(#[$meta:meta])* pub enum $name:ident { $($(#[$doc:meta])* $variant:ident = $text:literal $(| $alias:literal)?,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* #[serde(rename = $text)] $variant,)*
        }

        impl $crate::wording::Named for $name {
            const ALL: &[Self] = &[$(Self::$variant),*];

            fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::wording::Named::name(*self))
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
                $crate::options::name_of(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::error::Error;

            fn from_str(text: &str) -> $crate::error::Result<Self> {
                let values = [$(Self::$variant, $((Self::$variant, $alias).0,)?)*];
                let what = $crate::wording::noun_for(stringify!($name));
                Ok(values[$crate::wording::find_name(&what, text, &[$($text, $($alias,)?)*])?])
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
}
