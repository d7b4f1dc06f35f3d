//! Writes the ink-set file afresh.

use super::set_process::{ink_parameter_entries, process_entries};
use super::set_reader::FORMAT;
use super::write::{Overwrite, write_file};
use crate::color::{Illuminant, Observer, Spectrum};
use crate::error::Result;
use crate::model::{Ink, InkSet, Origin};
use std::path::Path;
use toml_edit::{Array, ArrayOfTables, DocumentMut, Item, Table, value};

impl InkSet {
    /// Writes a self-contained ink-set file.
    pub fn save(&self, path: impl AsRef<Path>, overwrite: Overwrite) -> Result<()> {
        self.check_savable()?;
        write_file(path.as_ref(), document(self).to_string().as_bytes(), overwrite)
    }

    pub(super) fn check_savable(&self) -> Result<()> {
        crate::error::ensure!(!self.inks.is_empty(), "a set with no inks cannot be saved");
        self.check()
    }
}

/// Six to a line, each in the shortest form that reads back exactly.
fn numbers(values: &[f64]) -> Item {
    let mut array: Array = values.iter().copied().collect();
    for (index, number) in array.iter_mut().enumerate() {
        number.decor_mut().set_prefix(if index % 6 == 0 { "\n  " } else { " " });
    }
    array.set_trailing_comma(true);
    array.set_trailing("\n");
    value(array)
}

pub(super) fn table<const N: usize>(entries: [(&str, Option<Item>); N]) -> Table {
    entries.into_iter().filter_map(|(key, item)| Some((key, item?))).collect()
}

fn origin(origin: Origin) -> Option<Item> {
    (origin != Origin::Measured).then(|| value(origin.to_string()))
}

/// `shared_paper` is what all inks were measured on, which the file then gives once.
fn ink_table(ink: &Ink, shared_paper: Option<Spectrum>) -> Table {
    let tint = |percent: f64, spectrum: &Spectrum| {
        table([("amount", Some(value(percent))), ("reflectance", Some(numbers(&spectrum.0)))])
    };
    let paper = ink.measured_on.iter().filter(|_| shared_paper.is_none()).map(|paper| tint(0.0, paper));
    let tints: ArrayOfTables =
        paper.chain(ink.tints.iter().map(|step| tint(step.percent, &step.spectrum))).collect();
    let mut entries = table([
        ("name", Some(value(&ink.name))),
        ("origin", origin(ink.origin)),
        ("strength", (ink.strength != 1.0).then(|| value(ink.strength))),
    ]);
    entries.extend(ink_parameter_entries(&ink.parameters));
    entries.extend(table([
        ("reflectance", Some(numbers(&ink.solid.0))),
        ("tint", (!tints.is_empty()).then_some(Item::ArrayOfTables(tints))),
    ]));
    entries
}

pub(super) fn document(set: &InkSet) -> DocumentMut {
    let section = |table: Table| (!table.is_empty()).then_some(Item::Table(table));
    let conditions = &set.conditions;
    let shared_paper = set
        .inks
        .first()
        .and_then(|ink| ink.measured_on)
        .filter(|&paper| set.inks.iter().all(|ink| ink.measured_on == Some(paper)));
    let light = &conditions.illuminant;
    let is_measured = Illuminant::named(&light.name).ok().as_ref() != Some(light);
    let mut root = table([("format", Some(value(FORMAT as i64))), ("name", Some(value(&set.name)))]);
    root.extend(process_entries(&set.process));
    root.extend(table([
        (
            "limits",
            section(table([
                ("ink_limit", set.limits.ink_limit.map(value)),
                ("max_inks", set.limits.max_inks.map(|count| value(count.min(1000) as i64))),
            ])),
        ),
        (
            "viewing",
            section(table([
                ("illuminant", Some(value(&light.name))),
                ("observer", Some(value(if conditions.observer == Observer::TenDegree { 10 } else { 2 }))),
                ("la", Some(value(conditions.la))),
                ("yb", Some(value(conditions.yb))),
                ("surround", Some(value(conditions.surround.to_string()))),
                ("wavelengths", is_measured.then(|| numbers(&light.wavelengths))),
                ("power", is_measured.then(|| numbers(&light.power))),
            ])),
        ),
        (
            "substrate",
            section(table([
                ("name", Some(value(&set.substrate.name))),
                ("origin", origin(set.substrate.origin)),
                ("reflectance", Some(numbers(&set.substrate.spectrum.0))),
            ])),
        ),
        (
            "measured_on",
            shared_paper.and_then(|paper| section(table([("reflectance", Some(numbers(&paper.0)))]))),
        ),
        ("ink", Some(Item::ArrayOfTables(set.inks.iter().map(|ink| ink_table(ink, shared_paper)).collect()))),
    ]));
    root.into()
}
