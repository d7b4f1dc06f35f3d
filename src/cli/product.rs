//! What a command makes beside its JSON and its page, for a caller in the same process.

#![cfg_attr(not(feature = "python"), allow(dead_code, reason = "only Python asks for these"))]

use crate::gamut::Boundary;
use crate::model::InkSet;

pub(crate) enum Product {
    Set(Box<InkSet>),
    /// One for each of the JSON's `sets`.
    Ranking(Vec<InkSet>),
    Boundary(Box<Boundary>),
    /// What the command would write, by its extension.
    File(&'static str, Vec<u8>),
}

/// All that a command would have shown.
#[derive(Default)]
pub(crate) struct Outcome {
    pub json: String,
    pub page: String,
    pub product: Option<Product>,
}
