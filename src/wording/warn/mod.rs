//! Every warning, by what it is about. The readers, the model and the jobs decide which apply.
//!
//! A function's name is the kind that programs see, and its arguments' names are their keys: neither may change.

mod of_files;
mod of_inks;
mod of_results;

pub(crate) use of_files::*;
pub(crate) use of_inks::*;
pub(crate) use of_results::*;
