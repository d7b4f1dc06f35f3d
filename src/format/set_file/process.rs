//! The keys of an ink-set file that describe its process: the model, each model's parameters, and their
//! validation.

use super::section::{Section, plain_key};
use crate::error::{Error, Result};
use crate::model::mixing::halftone::{self, DOT_GAIN, MATTE, YULE_NIELSEN};
use crate::model::{
    ChartErrors, Model, Moved, Parameter, Parameters, Printing, Process, Stated, Support, Validation,
};
use crate::wording::Named;
use std::ops::RangeInclusive;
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
    Ok(Some(Process::built_in(name.parse().map_err(|error| root.blame("process", error))?)))
}

pub(super) fn read_process(root: Section) -> Result<Process> {
    let mut process = built_in_process(root)?.unwrap_or_default();
    if let Some(model) = root.choice("model")? {
        process = Process { model, stated: Stated::Yes, ..process };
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
    let keys: Vec<&str> = ["chart", "overprints", "inks", "printing", "gamut", "support"]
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
        printing: section.choice("printing")?,
        gamut: read_chart_errors(section)?,
    }))
}

fn read_chart_errors(validation: Section) -> Result<Option<ChartErrors>> {
    let keys = ["model", "volume_error_percent", "mismatch_percent"];
    let Some(section) = validation.section("gamut", &keys)? else { return Ok(None) };
    let percent = |key: &str| section.required(key, section.number(key));
    Ok(Some(ChartErrors {
        model: section.required("model", section.choice("model"))?,
        volume_error_percent: percent("volume_error_percent")?,
        mismatch_percent: percent("mismatch_percent")?,
    }))
}

fn chart_errors_table(errors: ChartErrors) -> Table {
    Table::from_iter([
        ("model", value(errors.model.name())),
        ("volume_error_percent", value(errors.volume_error_percent)),
        ("mismatch_percent", value(errors.mismatch_percent)),
    ])
}

pub(super) fn read_move(ink: Section) -> Result<Option<Moved>> {
    let keys = ["from", "to", "from_surface", "to_surface", "density_gain"];
    let Some(section) = ink.section("moved", &keys)? else { return Ok(None) };
    let [from, to] = ["from", "to"].map(|key| section.required(key, section.choice::<Printing>(key)));
    let usual = Moved::between(from?, to?);
    let within =
        |key: &str, usual: f64, range: RangeInclusive<f64>| match section.number(key)?.unwrap_or(usual) {
            number if range.contains(&number) => Ok(number),
            number => {
                let message =
                    format!("`{key}` must be from {} to {}, not {number}", range.start(), range.end());
                Err(section.blame(key, Error::input(message)))
            }
        };
    Ok(Some(Moved {
        from_surface: within("from_surface", usual.from_surface, 0.0..=0.2)?,
        to_surface: within("to_surface", usual.to_surface, 0.0..=0.2)?,
        density_gain: within("density_gain", usual.density_gain, 0.1..=10.0)?,
        ..usual
    }))
}

pub(super) fn move_entry(moved: Moved) -> Item {
    let entries = Table::from_iter([
        ("from", value(moved.from.kind_name())),
        ("to", value(moved.to.kind_name())),
        ("from_surface", value(moved.from_surface)),
        ("to_surface", value(moved.to_surface)),
        ("density_gain", value(moved.density_gain)),
    ]);
    value(entries.into_inline_table())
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
    if process.kind != Printing::Premixed {
        entries.insert(0, ("process", value(process.kind.name())));
    }
    for parameters in parameter_tables() {
        // A halftone is spelt out, so that the set keeps its numbers if the built-in process changes.
        let is_of_halftone = |parameter: &Parameter| {
            [YULE_NIELSEN, DOT_GAIN, MATTE].contains(parameter)
                || ![Printing::Premixed, Printing::Halftone].contains(&process.kind)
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
        table.extend(validation.printing.map(|kind| ("printing", value(kind.kind_name()))));
        table.extend(validation.errors.iter().map(|&(model, error)| (plain_key(model.name()), value(error))));
        table.extend(
            validation.support.as_ref().map(|support| ("support", Item::Table(support_table(support)))),
        );
        table.extend(validation.gamut.map(|errors| ("gamut", Item::Table(chart_errors_table(errors)))));
        entries.push(("validation", Item::Table(table)));
    }
    entries
}

pub(super) fn ink_parameter_entries(own: &Parameters) -> impl Iterator<Item = (&'static str, Item)> {
    Model::ink_parameters().filter_map(|parameter| Some((parameter.name, value(own.given(parameter)?))))
}
