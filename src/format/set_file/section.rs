//! Typed access to a TOML table, with the line of every fault.

use crate::error::{Error, Result};
use crate::format::read::parse_number;
use crate::wording::find_name;
use std::ops::Range;
use std::str::FromStr;
use toml_edit::{Item, TableLike, Value};

#[derive(Clone, Copy)]
pub(crate) struct Section<'a> {
    text: &'a str,
    table: &'a dyn TableLike,
    /// The table's offset in `text`, where a fault with no place of its own is put.
    start: usize,
}

pub(super) fn line_at(text: &str, offset: usize) -> usize {
    text.as_bytes()[..offset.min(text.len())].split(|&byte| byte == b'\n').count()
}

/// Keys are the same in any letter case, and with hyphens for underscores.
pub(super) fn plain_key(key: &str) -> String {
    key.to_lowercase().replace('-', "_")
}

impl<'a> Section<'a> {
    pub fn root(text: &'a str, table: &'a dyn TableLike) -> Self {
        Self { text, table, start: 0 }
    }

    fn error_at(&self, span: Option<Range<usize>>, error: Error) -> Error {
        error.at_line(line_at(self.text, span.map_or(self.start, |span| span.start)))
    }

    /// Places `error` at `key`, or at the table if it has no such key.
    pub fn blame(&self, key: &str, error: Error) -> Error {
        self.error_at(self.item(key).and_then(Item::span), error)
    }

    pub fn allow_only(self, keys: &[&str]) -> Result<Self> {
        let mut seen = Vec::new();
        for (key, _) in self.table.iter() {
            let place = |error| self.error_at(self.table.key(key).and_then(toml_edit::Key::span), error);
            let known = find_name("key", &plain_key(key), keys).map_err(place)?;
            if seen.contains(&known) {
                return Err(place(Error::input(format!("`{}` is given twice", keys[known]))));
            }
            seen.push(known);
        }
        Ok(self)
    }

    pub fn item(&self, key: &str) -> Option<&'a Item> {
        self.table.iter().find(|(found, _)| plain_key(found) == key).map(|(_, item)| item)
    }

    fn typed<T>(&self, key: &str, kind: &str, convert: impl Fn(&'a Item) -> Option<T>) -> Result<Option<T>> {
        let wrong = || self.blame(key, Error::input(format!("`{key}` must be {kind}")));
        self.item(key).map(|item| convert(item).ok_or_else(wrong)).transpose()
    }

    /// Turns an absent value into an error.
    pub fn required<T>(&self, key: &str, value: Result<Option<T>>) -> Result<T> {
        value?.ok_or_else(|| self.blame(key, Error::input(format!("`{key}` is missing"))))
    }

    pub fn text(&self, key: &str) -> Result<Option<String>> {
        self.typed(key, "text in quotes", |item| {
            item.as_str().map(String::from).or(item.as_integer().map(|number| number.to_string()))
        })
    }

    pub fn choice<T: FromStr<Err = Error>>(&self, key: &str) -> Result<Option<T>> {
        self.text(key)?.map(|text| text.parse().map_err(|error| self.blame(key, error))).transpose()
    }

    pub fn number(&self, key: &str) -> Result<Option<f64>> {
        let in_percent = key == "ink_limit" || key == "amount";
        self.typed(key, "a number", |item| number(item.as_value()?, in_percent))
    }

    pub fn flag(&self, key: &str) -> Result<Option<bool>> {
        self.typed(key, "true or false", Item::as_bool)
    }

    pub fn count(&self, key: &str) -> Result<Option<usize>> {
        let whole = |value: f64| (value >= 0.0 && value.fract() == 0.0).then_some(value as usize);
        self.typed(key, "a whole number", |item| whole(number(item.as_value()?, false)?))
    }

    pub fn numbers(&self, key: &str) -> Result<Option<Vec<f64>>> {
        self.typed(key, "a list of finite numbers", |item| {
            item.as_array()?.iter().map(|value| number(value, false)).collect()
        })
    }

    pub fn texts(&self, key: &str) -> Result<Option<Vec<String>>> {
        self.typed(key, "a list of names", |item| {
            item.as_array()?.iter().map(|value| value.as_str().map(String::from)).collect()
        })
    }

    pub fn pairs(&self, key: &str) -> Result<Option<Vec<[String; 2]>>> {
        let pair = |value: &Value| {
            let names: Option<Vec<String>> =
                value.as_array()?.iter().map(|name| name.as_str().map(String::from)).collect();
            names?.try_into().ok()
        };
        self.typed(key, "a list of pairs of names", |item| item.as_array()?.iter().map(pair).collect())
    }

    fn child(&self, table: &'a dyn TableLike, span: Option<Range<usize>>) -> Self {
        Self { text: self.text, table, start: span.map_or(self.start, |span| span.start) }
    }

    pub fn section(&self, key: &str, keys: &[&str]) -> Result<Option<Self>> {
        let found = self.typed(key, &format!("a table, written [{key}]"), |item| {
            Some(self.child(item.as_table_like()?, item.span()))
        })?;
        found.map(|section| section.allow_only(keys)).transpose()
    }

    pub fn sections(&self, key: &str, keys: &[&str]) -> Result<Vec<Self>> {
        let tables = |item: &'a Item| match item.as_array_of_tables() {
            Some(tables) => {
                Some(tables.iter().map(|table| self.child(table, table.span())).collect::<Vec<_>>())
            }
            None => item
                .as_array()?
                .iter()
                .map(|value| Some(self.child(value.as_inline_table()?, value.span())))
                .collect(),
        };
        let found = self.typed(key, &format!("a list of tables, each written [[{key}]]"), tables)?;
        found.unwrap_or_default().into_iter().map(|section| section.allow_only(keys)).collect()
    }
}

/// A number, also if it is in quotes. `in_percent` says that the key's unit is percent.
fn number(value: &Value, in_percent: bool) -> Option<f64> {
    let quoted = || {
        let (number, has_percent_sign) = parse_number(value.as_str()?)?;
        Some(if has_percent_sign && !in_percent { number / 100.0 } else { number })
    };
    value
        .as_float()
        .or(value.as_integer().map(|number| number as f64))
        .or_else(quoted)
        .filter(|number| number.is_finite())
}
