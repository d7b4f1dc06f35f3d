//! The named spectra of one or more files, before it is settled which is the substrate.

use crate::model::Ink;
use crate::wording::Warning;

#[derive(Clone, Default)]
pub(crate) struct Gathered {
    pub inks: Vec<Ink>,
    pub notes: Vec<Warning>,
    /// The names of those that a file calls its substrate.
    pub stated_substrates: Vec<String>,
}
