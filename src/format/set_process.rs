//! The keys of an ink-set file that describe its process: the model, each model's parameters, and their validation.

use super::section::{Section, plain_key};
use crate::error::{Error, Result};
use crate::model::mixing::{Parameter, Parameters, halftone};
use crate::model::{Model, Printing, Process, Stated, Validation};
use crate::text::Named;
use toml_edit::{Array, Item, Table, value};

fn names(parameters: impl IntoIterator<Item = &'static Parameter>) -> Vec<&'static str> {
    parameters.into_iter().map(|parameter| parameter.name).collect()
}

/// The parameters of each model that has any, and those of a halftone's dots. Each lot shares a table.
fn parameter_tables() -> impl Iterator<Item = &'static [Parameter]> {
    let of_models = Model::ALL.iter().map(|model| model.definition().parameters);
    of_models.filter(|parameters| !parameters.is_empty()).chain([halftone::PARAMETERS])
}

/// Those at the top of the file.
pub(super) fn process_keys() -> Vec<&'static str> {
    let tables = parameter_tables().map(|parameters| parameters[0].table);
    ["process", "model"].into_iter().chain(tables).chain(["validation"]).collect()
}

/// Those in the table of an ink.
pub(super) fn ink_parameter_keys() -> Vec<&'static str> {
    names(Model::ink_parameters())
}

pub(super) fn read_process(root: Section) -> Result<Process> {
    let mut process = root.choice("process")?.map(Process::built_in).unwrap_or_default();
    if let Some(model) = root.choice("model")? {
        process = Process { model, stated: Stated(true), ..process };
    }
    if root.item("halftone").is_some() && !process.is_halftone {
        return Err(
            root.blame("halftone", Error::input("[halftone] needs `process = \"halftone\"` at the top"))
        );
    }
    for parameters in parameter_tables() {
        let Some(section) = root.section(parameters[0].table, &names(parameters))? else { continue };
        for parameter in parameters {
            if let Some(number) = section.number(parameter.name)? {
                process.set(parameter, number).map_err(|error| section.blame(parameter.name, error))?;
            }
        }
    }
    process.validation = read_validation(root)?;
    Ok(process)
}

fn read_validation(root: Section) -> Result<Option<Validation>> {
    let error_keys: Vec<String> = Model::ALL.iter().map(|model| plain_key(model.name())).collect();
    let keys: Vec<&str> =
        ["chart", "overprints", "inks"].into_iter().chain(error_keys.iter().map(String::as_str)).collect();
    let Some(section) = root.section("validation", &keys)? else { return Ok(None) };
    let mut errors = Vec::new();
    for (&model, key) in Model::ALL.iter().zip(&error_keys) {
        errors.extend(section.number(key)?.map(|error| (model, error)));
    }
    Ok(Some(Validation {
        chart: section.required("chart", section.text("chart"))?,
        overprints: section.required("overprints", section.count("overprints"))?,
        inks: section.required("inks", section.texts("inks"))?,
        errors,
    }))
}

pub(super) fn read_ink_parameters(ink: Section) -> Result<Parameters> {
    let mut own = Parameters::default();
    for parameter in Model::ink_parameters() {
        if let Some(number) = ink.number(parameter.name)? {
            own.give(parameter, number).map_err(|error| ink.blame(parameter.name, error))?;
        }
    }
    Ok(own)
}

/// The entries for the top of the file.
pub(super) fn process_entries(process: &Process) -> Vec<(&'static str, Item)> {
    let mut entries = vec![("model", value(process.model.name()))];
    if process.is_halftone {
        entries.insert(0, ("process", value(Printing::Halftone.name())));
    }
    for parameters in parameter_tables() {
        // A halftone process is spelt out in full, so that the set keeps its numbers if the built-in one changes.
        if process.is_halftone
            || parameters.iter().any(|parameter| process.parameters.given(parameter).is_some())
        {
            let entry = |parameter: &Parameter| (parameter.name, value(process.parameters.value(parameter)));
            entries.push((parameters[0].table, Item::Table(parameters.iter().map(entry).collect())));
        }
    }
    if let Some(validation) = &process.validation {
        let mut table = Table::from_iter([
            ("chart", value(&validation.chart)),
            ("overprints", value(validation.overprints as i64)),
            ("inks", value(validation.inks.iter().collect::<Array>())),
        ]);
        table.extend(validation.errors.iter().map(|&(model, error)| (plain_key(model.name()), value(error))));
        entries.push(("validation", Item::Table(table)));
    }
    entries
}

pub(super) fn ink_parameter_entries(own: &Parameters) -> impl Iterator<Item = (&'static str, Item)> {
    Model::ink_parameters().filter_map(|parameter| Some((parameter.name, value(own.given(parameter)?))))
}
