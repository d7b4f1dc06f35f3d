//! What a model's file tells the rest of the crate.

use super::{Formula, Parameter};
use crate::model::InkSet;
use std::sync::Arc;

pub(crate) struct Definition {
    pub parameters: &'static [Parameter],
    /// What `fit` tries, the simplest first.
    pub variants: &'static [Variant],
    /// Bakes the model for a set's substrate and parameters. A recipe's colour must not depend on the inks that
    /// it does not use, so that a subset of a library has the gamut of those inks alone.
    pub formula: fn(&InkSet) -> Arc<dyn Formula>,
    /// Whether it is a model of layers printed one over another, and so can follow a press.
    pub is_for_presses: bool,
}

/// A model with some of its parameters free.
pub(crate) struct Variant {
    pub name: &'static str,
    pub varied: &'static [Varied],
}

/// A parameter that `fit` may vary.
pub(crate) struct Varied {
    pub parameter: &'static Parameter,
    /// Whether each ink gets its own value.
    pub by_ink: bool,
    /// Where to look, given a chart's inks.
    pub range: fn(&InkSet) -> SearchRange,
}

/// From 0 to `most`.
#[derive(Clone, Copy)]
pub(crate) struct SearchRange {
    pub most: f64,
    /// Where the search starts, as a share of `most`.
    pub start: f64,
}
