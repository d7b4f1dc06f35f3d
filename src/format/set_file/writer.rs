//! Writes the ink-set file afresh.

use super::process::{ink_parameter_entries, move_entry, process_entries};
use super::reader::FORMAT;
use super::rules::{columns_entry, rules_table};
use crate::color::{Conditions, Illuminant, Observer, Spectrum};
use crate::error::{Result, ensure};
use crate::format::write::{Overwrite, write_file};
use crate::model::{Ink, InkSet, Limits, Origin, Substrate};
use std::path::Path;
use toml_edit::{Array, ArrayOfTables, DocumentMut, Item, Table, value};

const NUMBERS_A_LINE: usize = 6;
/// A higher `max_inks` limits nothing, and might not fit TOML's integers.
const HIGHEST_MAX_INKS: usize = 1000;

impl InkSet {
    /// Writes a self-contained ink-set file.
    pub fn save(&self, path: impl AsRef<Path>, overwrite: Overwrite) -> Result<()> {
        write_file(path.as_ref(), &self.to_bytes()?, overwrite)
    }

    /// What [`save`](Self::save) writes, and [`from_bytes`](Self::from_bytes) reads.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        self.check_savable()?;
        Ok(document(self).to_string().into_bytes())
    }

    pub(super) fn check_savable(&self) -> Result<()> {
        ensure!(!self.inks.is_empty(), "a set with no inks cannot be saved");
        self.check()
    }
}

/// Each in the shortest form that reads back exactly.
fn numbers(values: &[f64]) -> Item {
    let mut array: Array = values.iter().copied().collect();
    for (index, number) in array.iter_mut().enumerate() {
        number.decor_mut().set_prefix(if index % NUMBERS_A_LINE == 0 { "\n  " } else { " " });
    }
    array.set_trailing_comma(true);
    array.set_trailing("\n");
    value(array)
}

pub(crate) fn table<const N: usize>(entries: [(&str, Option<Item>); N]) -> Table {
    entries.into_iter().filter_map(|(key, item)| Some((key, item?))).collect()
}

fn origin(origin: Origin) -> Option<Item> {
    (origin != Origin::Measured).then(|| value(origin.to_string()))
}

/// `shared_paper` is what all inks were measured on, which the file then gives once.
fn ink_table(ink: &Ink, shared_paper: Option<Spectrum>) -> Table {
    let key = if ink.is_light { "emission" } else { "reflectance" };
    let tint = |percent: f64, spectrum: &Spectrum, is_estimated: bool| {
        table([
            ("amount", Some(value(percent))),
            ("origin", origin(Origin::Estimated).filter(|_| is_estimated)),
            (key, Some(numbers(&spectrum.0))),
        ])
    };
    let mut tints = ArrayOfTables::new();
    if shared_paper.is_none()
        && let Some(paper) = &ink.measured_on
    {
        tints.push(tint(0.0, paper, false));
    }
    for step in &ink.tints {
        tints.push(tint(step.percent, &step.spectrum, step.is_estimated));
    }
    let mut entries = table([
        ("name", Some(value(&ink.name))),
        ("origin", origin(ink.origin)),
        ("estimated_under", ink.estimated_under.as_ref().map(value)),
        ("strength", (ink.strength != 1.0).then(|| value(ink.strength))),
        ("moved", ink.moved.map(move_entry)),
        ("columns", columns_entry(&ink.columns)),
    ]);
    entries.extend(ink_parameter_entries(&ink.parameters));
    let constants = ink.constants.as_deref();
    let over_black: ArrayOfTables =
        ink.over_black.iter().map(|step| tint(step.percent, &step.spectrum, false)).collect();
    entries.extend(table([
        (key, Some(numbers(&ink.solid.0))),
        ("absorption", constants.map(|given| numbers(&given.layers.map(|layer| layer.absorption)))),
        ("scattering", constants.map(|given| numbers(&given.layers.map(|layer| layer.scattering)))),
        ("scattering_assumed", constants.filter(|given| given.is_assumed).map(|_| value(true))),
        ("tint", (!tints.is_empty()).then_some(Item::ArrayOfTables(tints))),
        ("over_black", (!over_black.is_empty()).then_some(Item::ArrayOfTables(over_black))),
    ]));
    entries
}

fn limits_table(limits: &Limits) -> Table {
    table([
        ("ink_limit", limits.ink_limit.map(value)),
        ("max_inks", limits.max_inks.map(|count| value(count.min(HIGHEST_MAX_INKS) as i64))),
        ("sum_to_100", limits.sum_to_100.then(|| value(true))),
    ])
}

fn viewing_table(conditions: &Conditions) -> Table {
    let light = &conditions.illuminant;
    let is_measured = Illuminant::named(&light.name).ok().as_ref() != Some(light);
    table([
        ("illuminant", Some(value(&light.name))),
        ("observer", Some(value(if conditions.observer == Observer::TenDegree { 10 } else { 2 }))),
        ("la", Some(value(conditions.la))),
        ("yb", Some(value(conditions.yb))),
        ("surround", Some(value(conditions.surround.to_string()))),
        ("wavelengths", is_measured.then(|| numbers(&light.wavelengths))),
        ("power", is_measured.then(|| numbers(&light.power))),
    ])
}

fn substrate_table(substrate: &Substrate) -> Table {
    table([
        ("name", Some(value(&substrate.name))),
        ("origin", origin(substrate.origin)),
        ("reflectance", Some(numbers(&substrate.spectrum.0))),
    ])
}

pub(crate) fn document(set: &InkSet) -> DocumentMut {
    let section = |table: Table| (!table.is_empty()).then_some(Item::Table(table));
    let shared_paper = set
        .inks
        .first()
        .and_then(|ink| ink.measured_on)
        .filter(|&paper| !set.emits() && set.inks.iter().all(|ink| ink.measured_on == Some(paper)));
    let candidates: ArrayOfTables = set.candidates.iter().map(|ink| ink_table(ink, None)).collect();
    let mut root = table([("format", Some(value(FORMAT as i64))), ("name", Some(value(&set.name)))]);
    root.extend(process_entries(&set.process));
    root.extend(table([
        ("limits", section(limits_table(&set.limits))),
        ("rules", section(rules_table(&set.rules))),
        ("viewing", section(viewing_table(&set.conditions))),
        ("substrate", section(substrate_table(&set.substrate)).filter(|_| !set.emits())),
        (
            "measured_on",
            shared_paper.and_then(|paper| section(table([("reflectance", Some(numbers(&paper.0)))]))),
        ),
        ("ink", Some(Item::ArrayOfTables(set.inks.iter().map(|ink| ink_table(ink, shared_paper)).collect()))),
        ("candidate", (!candidates.is_empty()).then_some(Item::ArrayOfTables(candidates))),
    ]));
    root.into()
}
