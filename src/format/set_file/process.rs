//! The keys of an ink-set file that describe its process: the model, each model's parameters, and their
//! validation.

use super::section::{Section, plain_key};
use crate::error::{Error, Result};
use crate::model::mixing::halftone;
use crate::model::{Model, Parameter, Parameters, Printing, Process, Stated, Support, Validation};
use crate::wording::{Named, find_name};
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

fn built_in_process(root: Section) -> Result<Option<Process>> {
    let Some(name) = root.text("process")? else { return Ok(None) };
    let known: Vec<&str> = Printing::ALL.iter().map(|printing| printing.name()).collect();
    let place = find_name("process", &name, &known).map_err(|error| root.blame("process", error))?;
    Ok(Some(Process::built_in(Printing::ALL[place])))
}

pub(super) fn read_process(root: Section) -> Result<Process> {
    let mut process = built_in_process(root)?.unwrap_or_default();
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
    let keys: Vec<&str> = ["chart", "overprints", "inks", "support"]
        .into_iter()
        .chain(error_keys.iter().map(String::as_str))
        .collect();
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
        support: read_support(section)?,
    }))
}

fn read_support(validation: Section) -> Result<Option<Support>> {
    let keys = ["max_inks", "total_ink", "rare_inks", "unmeasured_pairs"];
    let Some(section) = validation.section("support", &keys)? else { return Ok(None) };
    Ok(Some(Support {
        max_inks: section.required("max_inks", section.count("max_inks"))?,
        total_ink: section.required("total_ink", section.number("total_ink"))?,
        rare_inks: section.texts("rare_inks")?.unwrap_or_default(),
        unmeasured_pairs: section.pairs("unmeasured_pairs")?.unwrap_or_default(),
    }))
}

fn support_table(support: &Support) -> Table {
    let pairs = support.unmeasured_pairs.iter().map(|pair| pair.iter().collect::<Array>());
    Table::from_iter([
        ("max_inks", value(i64::try_from(support.max_inks).unwrap_or(i64::MAX))),
        ("total_ink", value(support.total_ink)),
        ("rare_inks", value(support.rare_inks.iter().collect::<Array>())),
        ("unmeasured_pairs", value(pairs.collect::<Array>())),
    ])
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
        // A halftone is spelt out, so that the set keeps its numbers if the built-in process changes.
        let is_of_halftone = |parameter: &Parameter| {
            halftone::PARAMETERS.contains(parameter)
                || Process::built_in(Printing::Halftone).parameters.given(parameter).is_some()
        };
        let is_written = |parameter: &&Parameter| {
            process.parameters.given(parameter).is_some() || process.is_halftone && is_of_halftone(parameter)
        };
        let entry = |parameter: &Parameter| (parameter.name, value(process.parameters.value(parameter)));
        let table: Table = parameters.iter().filter(is_written).map(entry).collect();
        if !table.is_empty() {
            entries.push((parameters[0].table, Item::Table(table)));
        }
    }
    if let Some(validation) = &process.validation {
        let mut table = Table::from_iter([
            ("chart", value(&validation.chart)),
            ("overprints", value(validation.overprints as i64)),
            ("inks", value(validation.inks.iter().collect::<Array>())),
        ]);
        table.extend(validation.errors.iter().map(|&(model, error)| (plain_key(model.name()), value(error))));
        table.extend(
            validation.support.as_ref().map(|support| ("support", Item::Table(support_table(support)))),
        );
        entries.push(("validation", Item::Table(table)));
    }
    entries
}

pub(super) fn ink_parameter_entries(own: &Parameters) -> impl Iterator<Item = (&'static str, Item)> {
    Model::ink_parameters().filter_map(|parameter| Some((parameter.name, value(own.given(parameter)?))))
}
