//! Writes the ink-set file: afresh, or as changes to a hand-written one.

use super::section::plain_key;
use super::set_reader::{self, FORMAT, SPECTRUM_KEYS};
use super::write::{Overwrite, write_file};
use super::{ReadOptions, SourceKind, source_kind};
use crate::color::{Illuminant, Observer, Spectrum};
use crate::error::Result;
use crate::model::{Film, Ink, InkSet, Origin};
use std::path::Path;
use toml_edit::{Array, ArrayOfTables, DocumentMut, Item, Table, Value, value};

impl InkSet {
    /// Writes a self-contained ink-set file.
    pub fn save(&self, path: impl AsRef<Path>, overwrite: Overwrite) -> Result<()> {
        self.check_savable()?;
        write_file(path.as_ref(), document(self).to_string().as_bytes(), overwrite)
    }

    fn check_savable(&self) -> Result<()> {
        crate::error::ensure!(!self.inks.is_empty(), "a set with no inks cannot be saved");
        self.check()
    }

    /// Writes the set as an edit of the file `original`, whose comments, layout and references stay.
    pub(crate) fn save_as_edit(&self, original: &Path, path: &Path, overwrite: Overwrite) -> Result<()> {
        self.check_savable()?;
        let edited =
            (source_kind(original) == SourceKind::SetFile).then(|| edited(self, original, path)).flatten();
        write_file(path, edited.unwrap_or_else(|| document(self).to_string()).as_bytes(), overwrite)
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

fn table<const N: usize>(entries: [(&str, Option<Item>); N]) -> Table {
    entries.into_iter().filter_map(|(key, item)| Some((key, item?))).collect()
}

fn origin(origin: Origin) -> Option<Item> {
    (origin != Origin::Measured).then(|| value(origin.to_string()))
}

fn ink_table(ink: &Ink) -> Table {
    let tint = |percent: f64, spectrum: &Spectrum| {
        table([("amount", Some(value(percent))), ("reflectance", Some(numbers(&spectrum.0)))])
    };
    let paper = ink.measured_on.iter().map(|paper| tint(0.0, paper));
    let tints: ArrayOfTables =
        paper.chain(ink.tints.iter().map(|step| tint(step.percent, &step.spectrum))).collect();
    table([
        ("name", Some(value(&ink.name))),
        ("origin", origin(ink.origin)),
        ("strength", (ink.strength != 1.0).then(|| value(ink.strength))),
        ("trapping", ink.trapping.map(value)),
        ("reflectance", Some(numbers(&ink.solid.0))),
        ("tint", (!tints.is_empty()).then_some(Item::ArrayOfTables(tints))),
    ])
}

fn document(set: &InkSet) -> DocumentMut {
    let section = |table: Table| (!table.is_empty()).then_some(Item::Table(table));
    let (conditions, film) = (&set.conditions, set.process.film);
    let light = &conditions.illuminant;
    let is_measured = Illuminant::named(&light.name).ok().as_ref() != Some(light);
    let validation = set.process.validation.as_ref().map(|validation| {
        table([
            ("chart", Some(value(&validation.chart))),
            ("overprints", Some(value(validation.overprints as i64))),
            ("inks", Some(value(validation.inks.iter().collect::<Array>()))),
            ("single_constant", Some(value(validation.single_constant))),
            ("film", Some(value(validation.film))),
        ])
    });
    let film_table = table([
        ("surface", Some(value(film.surface))),
        ("internal", Some(value(film.internal))),
        ("trapping", Some(value(film.trapping))),
    ]);
    table([
        ("format", Some(value(FORMAT as i64))),
        ("name", Some(value(&set.name))),
        ("model", Some(value(set.process.model.to_string()))),
        ("film", section(film_table).filter(|_| film != Film::default())),
        ("validation", validation.and_then(section)),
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
        ("ink", Some(Item::ArrayOfTables(set.inks.iter().map(ink_table).collect()))),
    ])
    .into()
}

/// A three-way merge: what differs between the set as it was read and as it is now goes into the
/// hand-written text. If that does not read back as the same set, every value is put in.
fn edited(set: &InkSet, original: &Path, path: &Path) -> Option<String> {
    let options = ReadOptions::default();
    let text = set_reader::read_text(original, &options).ok()?.text;
    let before = set_reader::parse(&text, original, original.parent(), &options)
        .map(|set| document(&set))
        .unwrap_or_default();
    let after = document(set);
    [before.as_table(), &Table::new()].into_iter().find_map(|before| {
        let mut written: DocumentMut = text.parse().ok()?;
        let mut orphans = String::new();
        merge(written.as_table_mut(), before, after.as_table(), &mut orphans);
        if before.is_empty() {
            written.remove("measured_on");
        }
        renumber(written.as_table_mut(), &mut 0);
        let text = format!("{written}{orphans}");
        let again = set_reader::parse(&text, path, path.parent(), &options).ok()?;
        (document(&again).to_string() == after.to_string()).then_some(text)
    })
}

fn same(a: Option<&Item>, b: Option<&Item>) -> bool {
    let text = |item: Option<&Item>| DocumentMut::from(table([("item", item.cloned())])).to_string();
    text(a) == text(b)
}

/// Keeps the comments of something that is taken out, to be written at the end.
fn rescue_comments(key: &str, item: Item, orphans: &mut String) {
    let mut holder = Table::new();
    holder.insert(key, item);
    let text = DocumentMut::from(holder).to_string();
    let comments = text.lines().filter_map(|line| {
        line.find('#').filter(|&at| line[..at].matches('"').count() % 2 == 0).map(|at| &line[at..])
    });
    orphans.extend(comments.flat_map(|comment| [comment, "\n"]));
}

fn merge(written: &mut Table, before: &Table, after: &Table, orphans: &mut String) {
    let spelling = |written: &Table, key: &str| {
        written
            .iter()
            .map(|(found, _)| found.to_owned())
            .find(|found| plain_key(found) == key)
            .unwrap_or(key.into())
    };
    let respelled = !same(before.get("reflectance"), after.get("reflectance"))
        || !same(before.get("tint"), after.get("tint"));
    let replaced = if respelled { &SPECTRUM_KEYS[..] } else { &[] };
    for key in before
        .iter()
        .map(|(key, _)| key)
        .chain(replaced.iter().copied())
        .filter(|key| !after.contains_key(key))
    {
        if let Some((key, item)) = written.remove_entry(&spelling(written, key)) {
            let above = key.leaf_decor().prefix().and_then(|prefix| prefix.as_str()).unwrap_or_default();
            orphans.push_str(above.trim_start());
            rescue_comments(key.get(), item, orphans);
        }
    }
    for (key, new) in
        after.iter().filter(|(key, new)| replaced.contains(key) || !same(before.get(key), Some(new)))
    {
        let empty = Table::new();
        match (written.entry(&spelling(written, key)).or_insert(Item::None), new) {
            (Item::Table(written), Item::Table(new)) => {
                merge(written, before.get(key).and_then(Item::as_table).unwrap_or(&empty), new, orphans)
            }
            (Item::ArrayOfTables(written), Item::ArrayOfTables(new)) if key == "ink" => {
                merge_inks(written, before.get(key).and_then(Item::as_array_of_tables), new, orphans);
            }
            (Item::Value(written), Item::Value(new)) => replace_value(written, new),
            (slot, _) => *slot = new.clone(),
        }
    }
}

fn replace_value(written: &mut Value, new: &Value) {
    let decor = written.decor().clone();
    *written = new.clone();
    *written.decor_mut() = decor;
}

fn merge_inks(
    written: &mut ArrayOfTables,
    before: Option<&ArrayOfTables>,
    after: &ArrayOfTables,
    orphans: &mut String,
) {
    let name = |table: &Table| {
        table
            .iter()
            .find(|(key, _)| plain_key(key) == "name")
            .and_then(|(_, name)| name.as_str().map(String::from))
    };
    let mut left: Vec<Table> = std::mem::take(written).into_iter().collect();
    for new in after {
        let mut table = left
            .iter()
            .position(|table| name(table) == name(new))
            .map(|index| left.remove(index))
            .unwrap_or_default();
        let old = before
            .and_then(|before| before.iter().find(|old| name(old) == name(new)))
            .filter(|_| !table.is_empty());
        merge(&mut table, old.unwrap_or(&Table::new()), new, orphans);
        written.push(table);
    }
    left.into_iter().for_each(|table| rescue_comments("ink", Item::Table(table), orphans));
}

/// Tables are written in the order of their recorded positions, which new and moved ones lack.
fn renumber(table: &mut Table, next: &mut isize) {
    table.set_position(Some(*next));
    *next += 1;
    for (_, item) in table.iter_mut() {
        match item {
            Item::Table(child) => renumber(child, next),
            Item::ArrayOfTables(children) => children.iter_mut().for_each(|child| renumber(child, next)),
            _ => {}
        }
    }
}
