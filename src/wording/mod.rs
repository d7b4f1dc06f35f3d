//! All that is said to a user. `results` stands above the jobs; the rest depends on nothing, and serves every
//! layer.

mod names;
mod numbers;
pub(crate) mod option_name;
pub(crate) mod phrases;
mod plain_text;
pub(crate) mod results;
pub(crate) mod warn;
mod warning;

pub(crate) use names::{Named, find_name, fold, named_enum, noun_for};
pub(crate) use numbers::{
    at_most_percent, counted, duration, fixed, grouped, recipe, signed_percent, trimmed,
};
pub(crate) use plain_text::{excerpt, is_obeyed, markup, printable, some_of, wrap};
pub use warning::Warning;
pub(crate) use warning::{carries_warnings, sentences};
