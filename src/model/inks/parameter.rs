//! The numbers that tune a model. Files, `fit` and callers reach them by name, whatever the model.

use crate::error::{Result, ensure};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// A number between bounds.
#[derive(Debug, PartialEq)]
pub(crate) struct Parameter {
    /// The table of an ink-set file that holds it.
    pub table: &'static str,
    pub name: &'static str,
    pub default: f64,
    pub least: f64,
    pub most: f64,
    /// Whether an ink may have its own value.
    pub by_ink: bool,
}

impl Parameter {
    pub(crate) const fn new(
        table: &'static str,
        name: &'static str,
        default: f64,
        range: RangeInclusive<f64>,
    ) -> Self {
        Self { table, name, default, least: *range.start(), most: *range.end(), by_ink: false }
    }

    pub(crate) const fn also_by_ink(self) -> Self {
        Self { by_ink: true, ..self }
    }
}

/// The values that were given. The others have their defaults, or in an ink those of its set.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Parameters(BTreeMap<[&'static str; 2], f64>);

impl Parameters {
    pub fn given(&self, parameter: &Parameter) -> Option<f64> {
        self.0.get(&[parameter.table, parameter.name]).copied()
    }

    pub fn value(&self, parameter: &Parameter) -> f64 {
        self.given(parameter).unwrap_or(parameter.default)
    }

    pub fn give(&mut self, parameter: &Parameter, value: f64) -> Result<()> {
        let Parameter { table, name, least, most, .. } = parameter;
        ensure!(
            (*least..=*most).contains(&value),
            "the {table}'s `{name}` must be from {least} to {most}, not {value}"
        );
        self.0.insert([table, name], value);
        Ok(())
    }

    /// The value is brought within the parameter's bounds.
    pub fn give_nearest(&mut self, parameter: &Parameter, value: f64) {
        self.0.insert([parameter.table, parameter.name], value.clamp(parameter.least, parameter.most));
    }

    /// Adds the values that `other` was given.
    pub fn take_in(&mut self, other: &Self) {
        for (&key, &value) in &other.0 {
            self.0.insert(key, value);
        }
    }

    pub fn forget(&mut self, parameter: &Parameter) {
        self.0.remove(&[parameter.table, parameter.name]);
    }
}
