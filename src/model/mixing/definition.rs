//! The models by name, and what each one's file tells the rest of the crate.

use super::{Formula, Materials};
use crate::model::Parameter;
use crate::wording::named_enum;
use std::sync::Arc;

named_enum! {
    /// How inks, or lights, add up.
    pub enum Model {
        /// Kubelka-Munk with one constant, K/S = (1 − R)² / 2R: for inks that are mixed before they are
        /// applied.
        #[default]
        SingleConstant = "single-constant",
        /// A non-scattering film with Saunderson's corrections, for inks that are printed one over another.
        Film = "film",
        /// Kubelka-Munk with absorption and scattering in a layer of finite thickness: for whites, opaque
        /// inks and dark substrates.
        TwoConstant = "two-constant",
        /// Lights, whose emission adds up. Their white is all of them at full.
        Additive = "additive",
    }
}

pub(crate) struct Definition {
    pub parameters: &'static [Parameter],
    /// What `fit` tries, the simplest first.
    pub variants: &'static [Variant],
    /// Bakes the model for a set's substrate and parameters. A recipe's colour must not depend on the inks
    /// that it does not use, so that a subset of a library has the gamut of those inks alone.
    pub formula: fn(Materials) -> Arc<dyn Formula>,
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
    pub typical: fn(Materials) -> f64,
    /// Standard deviations among presses and among the inks of one, in the logit of the value between its
    /// bounds.
    /// For a small value, 1 is a factor of e.
    pub spread: f64,
    pub spread_by_ink: f64,
}

impl Varied {
    pub(crate) const fn new(
        parameter: &'static Parameter,
        typical: fn(Materials) -> f64,
        spread: f64,
        spread_by_ink: f64,
    ) -> Self {
        Self { parameter, typical, spread, spread_by_ink }
    }
}
