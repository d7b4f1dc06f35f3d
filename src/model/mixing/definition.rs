//! What a model's file tells the rest of the crate.

use super::Formula;
use crate::model::{InkSet, Model, Parameter};
use std::sync::Arc;

pub(crate) struct Definition {
    pub parameters: &'static [Parameter],
    /// What `fit` tries, the simplest first.
    pub variants: &'static [Variant],
    /// Bakes the model for a set's substrate and parameters. A recipe's colour must not depend on the inks
    /// that it does not use, so that a subset of a library has the gamut of those inks alone.
    pub formula: fn(&InkSet) -> Arc<dyn Formula>,
    /// Whether it is a model of layers printed one over another, and so can follow a press.
    pub is_for_presses: bool,
    /// Whether each ink has a K and an S, and so can hide its ground and lighten it.
    pub scatters: bool,
    /// Whether its primaries are lights.
    pub emits: bool,
    pub rival: Rival,
}

/// What a search's winner is challenged under.
pub(crate) enum Rival {
    Model(Model),
    /// For inks that no other model can mix.
    OtherValue(&'static Parameter, f64),
}

/// A model with some of its parameters free.
pub(crate) struct Variant {
    pub name: &'static str,
    /// Those that all inks share, and those of which each ink gets its own value.
    pub shared: &'static [Varied],
    pub by_ink: &'static [Varied],
}

/// A parameter that `fit` may vary, and what is expected of it before any chart is seen.
pub(crate) struct Varied {
    pub parameter: &'static Parameter,
    /// Given a chart's inks. It lies strictly between the parameter's bounds.
    pub typical: fn(&InkSet) -> f64,
    /// Standard deviations among presses and among the inks of one, in the logit of the value between its
    /// bounds.
    /// For a small value, 1 is a factor of e.
    pub spread: f64,
    pub spread_by_ink: f64,
}

impl Varied {
    pub(crate) const fn new(
        parameter: &'static Parameter,
        typical: fn(&InkSet) -> f64,
        spread: f64,
        spread_by_ink: f64,
    ) -> Self {
        Self { parameter, typical, spread, spread_by_ink }
    }
}
