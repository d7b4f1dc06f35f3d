//! Saves a set as an edit of the file that it came from, whose comments, layout and references stay.

use super::read::{ReadOptions, read_bytes};
use super::section::plain_key;
use super::set_reader::{self, SPECTRUM_KEYS, neighbours_of};
use super::set_writer::{document, table};
use super::write::{Overwrite, write_file};
use crate::error::Result;
use crate::model::InkSet;
use crate::text::some_of;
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
        let (on_disk, first_text) = (read_bytes(path)?, set_reader::read_text(path, options)?.text);
        Ok(Self { path: path.into(), on_disk, first_path: path.into(), first_text, options: options.clone() })
    }

    /// What saving `set` over the file would lose, if anything.
    pub fn objection(&self, set: &InkSet) -> Option<String> {
        let now = std::fs::read(&self.path).ok()?;
        if now != self.on_disk {
            return Some("It has been changed since it was opened here.".into());
        }
        let written: DocumentMut =
            set_reader::read_text(&self.path, &self.options).ok()?.text.parse().ok()?;
        let inline = written.get(&spelling(&written, "ink"))?.clone().into_array_of_tables().ok()?;
        let inline =
            inline.iter().filter(|ink| ink.contains_key(&spelling(ink, "reflectance"))).filter_map(name_of);
        let lost: Vec<String> = inline.filter(|name| set.inks.iter().all(|ink| ink.name != *name)).collect();
        (!lost.is_empty()).then(|| {
            format!("It holds the spectra of inks that are no longer in the set: {}.", some_of(&lost))
        })
    }

    pub fn save(&mut self, set: &InkSet, path: &Path, overwrite: Overwrite) -> Result<()> {
        set.check_savable()?;
        let text = self
            .edited(set, path)
            .unwrap_or_else(|| format!("{}{}", document(set), orphans_text(&comments_in(&self.first_text))));
        let text = if self.on_disk.windows(2).any(|pair| pair == b"\r\n") {
            text.replace('\n', "\r\n")
        } else {
            text
        };
        write_file(path, text.as_bytes(), overwrite)?;
        (self.path, self.on_disk) = (path.into(), text.into_bytes());
        Ok(())
    }

    /// A three-way merge: what differs between the set as it was read and as it is now goes into the
    /// hand-written text. If that does not read back as the same set, every value is put in.
    fn edited(&self, set: &InkSet, path: &Path) -> Option<String> {
        let parse =
            |text: &str, path: &Path| set_reader::parse(text, path, path.parent(), &self.options).ok();
        let before = parse(&self.first_text, &self.first_path);
        // The other inks of its `spectra` need only their names too.
        let known = before.as_ref().map(|before| {
            document(&before.with_inks(
                [before.inks.clone(), neighbours_of(&self.first_path, before, &self.options)].concat(),
            ))
        });
        let unnamed = |set: &InkSet| {
            let mut document = document(set);
            document.remove("name");
            document
        };
        let (mut known, after) = (known.unwrap_or_default(), unnamed(set));
        known.remove("name");
        [known.as_table(), &Table::new()].into_iter().find_map(|before| {
            let (mut written, mut orphans): (DocumentMut, _) = (self.first_text.parse().ok()?, String::new());
            repoint(written.as_table_mut(), &folder_of(&self.first_path), &folder_of(path));
            merge(written.as_table_mut(), before, after.as_table(), &mut orphans);
            if !after.contains_key("measured_on") && before.is_empty() {
                written.remove("measured_on");
            }
            renumber(written.as_table_mut(), &mut 0);
            let text = format!("{written}{}", orphans_text(&orphans));
            (unnamed(&parse(&text, path)?).to_string() == after.to_string()).then_some(text)
        })
    }
}

fn folder_of(file: &Path) -> PathBuf {
    Path::new(".").join(file).parent().and_then(|folder| folder.canonicalize().ok()).unwrap_or_default()
}

/// Makes the relative paths of a file that moves from one folder to another point to the same files.
fn repoint(table: &mut Table, from: &Path, to: &Path) {
    for (key, item) in table.iter_mut().filter(|_| from != to) {
        let is_path = ["spectra", "file", "illuminant"].contains(&plain_key(&key).as_str());
        let target = item
            .as_str()
            .filter(|path| is_path && Path::new(path).is_relative())
            .and_then(|path| from.join(path).canonicalize().ok());
        match (item, target) {
            (Item::Value(written), Some(target)) => {
                let shared = target.components().zip(to.components()).take_while(|(a, b)| a == b).count();
                let up = to.components().skip(shared).map(|_| Component::ParentDir).filter(|_| shared > 0);
                let relative: PathBuf = up.chain(target.components().skip(shared)).collect();
                replace_value(written, &relative.to_string_lossy().as_ref().into());
            }
            (Item::Table(child), _) => repoint(child, from, to),
            (Item::ArrayOfTables(children), _) => {
                children.iter_mut().for_each(|child| repoint(child, from, to))
            }
            _ => {}
        }
    }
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

fn merge(written: &mut Table, before: &Table, after: &Table, orphans: &mut String) {
    let changed = |key: &str| text_of(before.get(key)) != text_of(after.get(key));
    let replaced = if changed("reflectance") || changed("tint") { &SPECTRUM_KEYS[..] } else { &[] };
    for key in before
        .iter()
        .map(|(key, _)| key)
        .chain(replaced.iter().copied())
        .filter(|key| !after.contains_key(key))
    {
        if let Some((key, item)) = written.remove_entry(&spelling(written, key)) {
            let above = key.leaf_decor().prefix().and_then(|prefix| prefix.as_str()).unwrap_or_default();
            orphans.extend([comments_in(above), comments_in(&text_of(Some(&item)))]);
        }
    }
    for (key, new) in after.iter().filter(|(key, _)| replaced.contains(key) || changed(key)) {
        let slot = written.entry(&spelling(written, key)).or_insert(Item::None);
        if slot.is_value() && !new.is_value() {
            // Inline tables become ordinary ones, which can hold any change.
            orphans.push_str(&comments_in(&text_of(Some(slot))));
            *slot = match std::mem::take(slot).into_array_of_tables() {
                Ok(tables) => Item::ArrayOfTables(tables),
                Err(item) => item.into_table().map(Item::Table).unwrap_or_default(),
            };
        }
        match (slot, new) {
            (Item::Table(written), Item::Table(new)) => merge(
                written,
                before.get(key).and_then(Item::as_table).unwrap_or(&Table::new()),
                new,
                orphans,
            ),
            (slot, Item::ArrayOfTables(new)) if key == "ink" => {
                let written = std::mem::take(slot).into_array_of_tables().unwrap_or_default();
                *slot = Item::ArrayOfTables(merge_inks(
                    written,
                    before.get(key).and_then(Item::as_array_of_tables),
                    new,
                    orphans,
                ));
            }
            (Item::Value(written), Item::Value(new)) => replace_value(written, new),
            (slot, _) => {
                orphans.push_str(&comments_in(&text_of(Some(&std::mem::replace(slot, new.clone())))))
            }
        }
    }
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
    let (mut left, mut merged): (Vec<Table>, _) = (written.into_iter().collect(), ArrayOfTables::new());
    for new in after {
        let own = left.iter().position(|ink| name_of(ink) == name_of(new)).map(|index| left.remove(index));
        let mut ink = own.unwrap_or_else(|| table([("name", new.get("name").cloned())]));
        let old = before.and_then(|before| before.iter().find(|old| name_of(old) == name_of(new)));
        merge(&mut ink, old.unwrap_or(&Table::new()), new, orphans);
        merged.push(ink);
    }
    for ink in left {
        let (name, comments) =
            (name_of(&ink).unwrap_or_default(), comments_in(&text_of(Some(&Item::Table(ink)))));
        orphans.extend(
            comments.lines().map(|comment| format!("{comment} ({})\n", crate::text::printable(&name))),
        );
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
            Item::ArrayOfTables(children) => children.iter_mut().for_each(|child| renumber(child, next)),
            _ => {}
        }
    }
}
