//! The numbers that tune a model. Files, `fit` and callers reach them by name, whatever the model.

use crate::error::{Result, ensure};
use std::collections::BTreeMap;

/// A number from 0 up to a bound.
#[derive(Debug, PartialEq)]
pub(crate) struct Parameter {
    /// The table of an ink-set file that holds it.
    pub table: &'static str,
    pub name: &'static str,
    pub default: f64,
    pub most: f64,
    /// Whether an ink may have its own value.
    pub by_ink: bool,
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
        let Parameter { table, name, most, .. } = parameter;
        ensure!(
            (0.0..=*most).contains(&value),
            "the {table}'s `{name}` must be from 0 to {most}, not {value}"
        );
        self.0.insert([table, name], value);
        Ok(())
    }

    pub fn forget(&mut self, parameter: &Parameter) {
        self.0.remove(&[parameter.table, parameter.name]);
    }
}
