//! Saves a set as an edit of the file that it came from, whose comments, layout and references stay.

use super::constants::SCATTERING_KEYS;
use super::reader::{self, SPECTRUM_KEYS, neighbours_of};
use super::section::plain_key;
use super::writer::{document, table};
use crate::error::Result;
use crate::format::read::{ReadOptions, read_bytes};
use crate::format::write::{Overwrite, write_file};
use crate::model::InkSet;
use crate::wording::{printable, some_of};
use std::path::{Component, Path, PathBuf};
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, Value};

/// An ink-set file that is being worked on.
#[derive(Clone)]
pub(crate) struct SetFile {
    /// Where it was last read or written, and what was there then.
    pub path: PathBuf,
    on_disk: Vec<u8>,
    /// Every save is an edit of the file as it was opened, so undoing a change restores its comments too.
    first_path: PathBuf,
    first_text: String,
    options: ReadOptions,
}

impl SetFile {
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self> {
        let on_disk = read_bytes(path)?;
        let first_text = reader::read_text(path, options)?;
        Ok(Self { path: path.into(), on_disk, first_path: path.into(), first_text, options: options.clone() })
    }

    /// What saving `set` over the file would lose, if anything.
    pub fn objection(&self, set: &InkSet) -> Option<String> {
        let now = std::fs::read(&self.path).ok()?;
        if now != self.on_disk {
            return Some("It has been changed since it was opened here.".into());
        }
        let written: DocumentMut = reader::read_text(&self.path, &self.options).ok()?.parse().ok()?;
        let tables = |key: &str| written.get(&spelling(&written, key))?.clone().into_array_of_tables().ok();
        let inline: Vec<Table> = ["ink", "candidate"].into_iter().filter_map(tables).flatten().collect();
        let has_values = |ink: &&Table| {
            ["reflectance", "emission", "absorption"].iter().any(|key| ink.contains_key(&spelling(ink, key)))
        };
        let inline = inline.iter().filter(has_values).filter_map(name_of);
        let lost: Vec<String> = inline
            .filter(|name| set.inks.iter().chain(&set.candidates).all(|ink| ink.name != *name))
            .collect();
        (!lost.is_empty())
            .then(|| format!("It holds the spectra of inks that are no longer here: {}.", some_of(&lost)))
    }

    pub fn save(&mut self, set: &InkSet, path: &Path, overwrite: Overwrite) -> Result<()> {
        set.check_savable()?;
        let afresh = || format!("{}{}", document(set), orphans_text(&comments_in(&self.first_text)));
        let mut text = self.edited(set, path).unwrap_or_else(afresh);
        if self.on_disk.windows(2).any(|pair| pair == b"\r\n") {
            text = text.replace('\n', "\r\n");
        }
        write_file(path, text.as_bytes(), overwrite)?;
        self.path = path.into();
        self.on_disk = text.into_bytes();
        Ok(())
    }

    /// A three-way merge: what differs between the set as it was read and as it is now goes into the
    /// hand-written text. If that does not read back as the same set, every value is put in.
    fn edited(&self, set: &InkSet, path: &Path) -> Option<String> {
        let before = self.as_first_read().map(|set| unnamed_document(&set)).unwrap_or_default();
        // What the file's `spectra` bring back as they are needs no table.
        let mut set = set.clone();
        let candidates = std::mem::take(&mut set.candidates);
        let neighbours = neighbours_of(&self.first_path, &set, &self.options);
        set.candidates = candidates.into_iter().filter(|ink| !neighbours.contains(ink)).collect();
        let after = unnamed_document(&set);
        self.merged(&before, &after, path).or_else(|| self.merged(&Table::new(), &after, path))
    }

    /// The set as it was opened, with the other inks of its `spectra`, which need only their names too.
    fn as_first_read(&self) -> Option<InkSet> {
        let set = self.parse(&self.first_text, &self.first_path)?;
        let neighbours = neighbours_of(&self.first_path, &set, &self.options);
        Some(InkSet { inks: [set.inks.clone(), neighbours].concat(), ..set })
    }

    /// The first text with the changes from `before` to `after`, if at `path` it reads back as `after`.
    fn merged(&self, before: &Table, after: &DocumentMut, path: &Path) -> Option<String> {
        let mut written: DocumentMut = self.first_text.parse().ok()?;
        let mut orphans = String::new();
        let from = folder_of(&self.first_path);
        let to = folder_of(path);
        if from != to {
            repoint(written.as_table_mut(), &from, &to);
        }
        merge(written.as_table_mut(), before, after.as_table(), &mut orphans);
        if !after.contains_key("measured_on") && before.is_empty() {
            written.remove("measured_on");
        }
        renumber(written.as_table_mut(), &mut 0);
        let text = format!("{written}{}", orphans_text(&orphans));
        let read_back = unnamed_document(&self.parse(&text, path)?);
        (read_back.to_string() == after.to_string()).then_some(text)
    }

    fn parse(&self, text: &str, path: &Path) -> Option<InkSet> {
        reader::parse(text, path, path.parent(), &self.options).ok()
    }
}

/// A set's name may come from its file's, so it is neither merged nor compared.
fn unnamed_document(set: &InkSet) -> DocumentMut {
    let mut document = document(set);
    document.remove("name");
    document
}

fn folder_of(file: &Path) -> PathBuf {
    Path::new(".").join(file).parent().and_then(|folder| folder.canonicalize().ok()).unwrap_or_default()
}

/// Makes the relative paths of a file that moves from one folder to another point to the same files.
fn repoint(table: &mut Table, from: &Path, to: &Path) {
    for (key, item) in table.iter_mut() {
        let is_path = ["spectra", "file", "illuminant"].contains(&plain_key(&key).as_str());
        let target = item
            .as_str()
            .filter(|path| is_path && Path::new(path).is_relative())
            .and_then(|path| from.join(path).canonicalize().ok());
        match (item, target) {
            (Item::Value(written), Some(target)) => {
                replace_value(written, &relative_path(to, &target).to_string_lossy().as_ref().into());
            }
            (Item::Table(child), _) => repoint(child, from, to),
            (Item::ArrayOfTables(children), _) => {
                for child in children.iter_mut() {
                    repoint(child, from, to);
                }
            }
            _ => {}
        }
    }
}

/// The way from `folder` to `target`. With no root in common, as on another drive, it is `target` itself.
fn relative_path(folder: &Path, target: &Path) -> PathBuf {
    let shared = target.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return target.components().collect();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(target.components().skip(shared)).collect()
}

/// A key as the user spelt it.
fn spelling(written: &Table, key: &str) -> String {
    written.iter().map(|(found, _)| found).find(|found| plain_key(found) == key).unwrap_or(key).into()
}

fn name_of(ink: &Table) -> Option<String> {
    ink.get(&spelling(ink, "name"))?.as_str().map(String::from)
}

fn text_of(item: Option<&Item>) -> String {
    DocumentMut::from(table([("item", item.cloned())])).to_string()
}

fn comments_in(text: &str) -> String {
    let outside_quotes = |line: &str, at: usize| line[..at].matches('"').count().is_multiple_of(2);
    let comment = |line: &str| {
        line.match_indices('#')
            .find(|&(at, _)| outside_quotes(line, at))
            .map(|(at, _)| format!("{}\n", &line[at..]))
    };
    text.lines().filter_map(comment).collect()
}

fn orphans_text(comments: &str) -> String {
    if comments.is_empty() {
        String::new()
    } else {
        format!("\n# Comments on entries that were taken out or rewritten:\n{comments}")
    }
}

fn comments_on(item: &Item) -> String {
    comments_in(&text_of(Some(item)))
}

/// Makes in `written` the changes from `before` to `after`. Comments that lose their place go to `orphans`.
fn merge(written: &mut Table, before: &Table, after: &Table, orphans: &mut String) {
    let changed = |key: &str| text_of(before.get(key)) != text_of(after.get(key));
    // A changed spectrum is written inline, so every key that gave the old one goes.
    let is_new = ["reflectance", "emission", "tint", "over_black"].into_iter().any(changed);
    let replaced = if is_new { [&SPECTRUM_KEYS[..], &SCATTERING_KEYS].concat() } else { Vec::new() };
    let old_keys = before.iter().map(|(key, _)| key).chain(replaced.iter().copied());
    for key in old_keys.filter(|key| !after.contains_key(key)) {
        remove_entry(written, key, orphans);
    }
    for (key, new) in after.iter().filter(|(key, _)| replaced.contains(key) || changed(key)) {
        let old = before.get(key);
        let slot = written.entry(&spelling(written, key)).or_insert(Item::None);
        if slot.is_value() && !new.is_value() {
            expand_inline(slot, orphans);
        }
        match (slot, new) {
            (Item::Table(written), Item::Table(new)) => {
                merge(written, old.and_then(Item::as_table).unwrap_or(&Table::new()), new, orphans);
            }
            (slot, Item::ArrayOfTables(new)) if ["ink", "candidate"].contains(&key) => {
                let written = std::mem::take(slot).into_array_of_tables().unwrap_or_default();
                let inks = merge_inks(written, old.and_then(Item::as_array_of_tables), new, orphans);
                *slot = Item::ArrayOfTables(inks);
            }
            (Item::Value(written), Item::Value(new)) => replace_value(written, new),
            (slot, _) => {
                orphans.push_str(&comments_on(slot));
                *slot = new.clone();
            }
        }
    }
}

fn remove_entry(written: &mut Table, key: &str, orphans: &mut String) {
    if let Some((key, item)) = written.remove_entry(&spelling(written, key)) {
        let above = key.leaf_decor().prefix().and_then(|prefix| prefix.as_str()).unwrap_or_default();
        orphans.push_str(&comments_in(above));
        orphans.push_str(&comments_on(&item));
    }
}

/// Inline tables become ordinary ones, which can hold any change.
fn expand_inline(slot: &mut Item, orphans: &mut String) {
    orphans.push_str(&comments_on(slot));
    *slot = match std::mem::take(slot).into_array_of_tables() {
        Ok(tables) => Item::ArrayOfTables(tables),
        Err(item) => item.into_table().map(Item::Table).unwrap_or_default(),
    };
}

fn replace_value(written: &mut Value, new: &Value) {
    let decor = written.decor().clone();
    *written = new.clone();
    *written.decor_mut() = decor;
}

fn merge_inks(
    written: ArrayOfTables,
    before: Option<&ArrayOfTables>,
    after: &ArrayOfTables,
    orphans: &mut String,
) -> ArrayOfTables {
    let mut left: Vec<Table> = written.into_iter().collect();
    let mut merged = ArrayOfTables::new();
    for new in after {
        let own = left.iter().position(|ink| name_of(ink) == name_of(new)).map(|index| left.remove(index));
        let mut ink = own.unwrap_or_else(|| table([("name", new.get("name").cloned())]));
        let old = before.and_then(|before| before.iter().find(|old| name_of(old) == name_of(new)));
        merge(&mut ink, old.unwrap_or(&Table::new()), new, orphans);
        merged.push(ink);
    }
    for ink in left {
        let name = printable(&name_of(&ink).unwrap_or_default());
        for comment in comments_on(&Item::Table(ink)).lines() {
            orphans.push_str(&format!("{comment} ({name})\n"));
        }
    }
    merged
}

/// Tables are written in the order of their recorded positions, which new and moved ones lack.
fn renumber(table: &mut Table, next: &mut isize) {
    table.set_position(Some(*next));
    *next += 1;
    for (_, item) in table.iter_mut() {
        match item {
            Item::Table(child) => renumber(child, next),
            Item::ArrayOfTables(children) => {
                for child in children.iter_mut() {
                    renumber(child, next);
                }
            }
            _ => {}
        }
    }
}
