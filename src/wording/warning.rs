//! A warning as a value: its kind and its data for a program, and its sentence for a person.

use serde::Serialize;
use serde_json::{Map, Value};
use std::fmt;

/// Something to know before trusting a result. It displays as the sentence that a result's `warnings` hold.
///
/// ```
/// use inkset::{Ink, InkSet, Spectrum};
///
/// let flat = |level: f64| Spectrum::new(&Spectrum::wavelengths(), &Spectrum::wavelengths().map(|_| level));
/// let set = InkSet::new("Trial", flat(0.9)?, vec![Ink::new("Failed", flat(0.0)?)])?;
/// let warning = &set.warning_details()[0];
/// assert_eq!((warning.kind(), warning.names("inks")), ("reflects_nothing", vec!["Failed"]));
/// # Ok::<(), inkset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Warning {
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    text: String,
    data: Map<String, Value>,
}

impl Warning {
    /// What it is about, such as `fluorescent`. Kinds keep their names; sentences may be reworded.
    pub fn kind(&self) -> &str {
        self.kind
    }

    /// The file that it is about, if it is about one.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The name or names among its data under `key`, such as `inks`.
    pub fn names(&self, key: &str) -> Vec<&str> {
        match self.data.get(key) {
            Some(Value::Array(names)) => names.iter().filter_map(Value::as_str).collect(),
            other => other.and_then(Value::as_str).into_iter().collect(),
        }
    }

    /// The number among its data under `key`, such as `percent`.
    pub fn number(&self, key: &str) -> Option<f64> {
        self.data.get(key)?.as_f64()
    }

    pub(super) fn new(kind: &'static str, text: String, data: Vec<(&str, Value)>) -> Self {
        let data = data.into_iter().map(|(key, value)| (key.to_owned(), value)).collect();
        Self { kind, file: None, text, data }
    }

    /// Names the file, unless one is already known.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.file.get_or_insert_with(|| file.to_string());
        self
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) => write!(f, "{file}: {}", self.text),
            None => f.write_str(&self.text),
        }
    }
}

pub(crate) fn sentences(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}

/// Gives a type with the fields `warnings` and `warning_details` the one way to add to both.
macro_rules! carries_warnings {
    ($result:ty) => {
        impl $result {
            pub(crate) fn warn(&mut self, warnings: impl IntoIterator<Item = $crate::wording::Warning>) {
                for warning in warnings {
                    self.warnings.push(warning.to_string());
                    self.warning_details.push(warning);
                }
            }
        }
    };
}

/// Declares a function for each warning. Its name is the warning's kind, and its arguments are the data.
macro_rules! warnings {
    ($($(#[$doc:meta])* $kind:ident($($datum:ident: $type:ty),*) => $text:literal $(, $argument:expr)*;)*) => {$(
        $(#[$doc])*
        pub(crate) fn $kind($($datum: $type),*) -> $crate::wording::Warning {
            let data = vec![$((stringify!($datum), serde_json::json!($datum))),*];
            $crate::wording::Warning::new(stringify!($kind), format!($text $(, $argument)*), data)
        }
    )*};
}

/// As [`warnings`], for a problem that some `inks` have. It is `None` if no ink has it.
macro_rules! warnings_of_inks {
    ($($kind:ident($($datum:ident: $type:ty),*) => $text:literal;)*) => {$(
        pub(crate) fn $kind(inks: &[String], $($datum: $type),*) -> Option<$crate::wording::Warning> {
            (!inks.is_empty()).then(|| {
                let data = vec![("inks", serde_json::json!(inks)), $((stringify!($datum), serde_json::json!($datum))),*];
                let text = format!("{}: {}", $crate::wording::some_of(inks), format_args!($text));
                $crate::wording::Warning::new(stringify!($kind), text, data)
            })
        }
    )*};
}

pub(crate) use carries_warnings;
pub(super) use warnings;
pub(super) use warnings_of_inks;
