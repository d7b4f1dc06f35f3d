//! The keys of an ink-set file that hold the lab's rules, and each ink's columns.

use super::section::Section;
use crate::error::{Error, Result};
use crate::model::{Columns, Rules};
use toml_edit::{Array, InlineTable, Item, Table, Value, value};

pub(super) fn read_rules(root: Section) -> Result<Rules> {
    let Some(section) = root.section("rules", &["require", "exclude", "where", "total"])? else {
        return Ok(Rules::default());
    };
    let list = |key: &str| section.texts(key).map(Option::unwrap_or_default);
    Ok(Rules {
        require: list("require")?,
        exclude: list("exclude")?,
        each: list("where")?,
        total: list("total")?,
    })
}

pub(super) fn rules_table(rules: &Rules) -> Table {
    let given = rules.lists().into_iter().filter(|(_, list)| !list.is_empty());
    given.map(|(key, list)| (key, value(list.iter().collect::<Array>()))).collect()
}

pub(super) fn read_columns(ink: Section) -> Result<Option<Columns>> {
    let Some(item) = ink.item("columns") else { return Ok(None) };
    let cell = |(heading, cell): (&str, &Item)| {
        let text = match cell.as_value()? {
            Value::String(text) => text.value().clone(),
            Value::Integer(number) => number.value().to_string(),
            Value::Float(number) => number.value().to_string(),
            _ => return None,
        };
        Some((heading.into(), text))
    };
    let cells = item.as_table_like().and_then(|table| table.iter().map(cell).collect());
    let refusal =
        || ink.blame("columns", Error::input("`columns` must hold texts and numbers, as in { Price = 40 }"));
    cells.map(|cells| Some(Columns(cells))).ok_or_else(refusal)
}

pub(super) fn columns_entry(Columns(cells): &Columns) -> Option<Item> {
    let table: InlineTable = cells.iter().map(|(heading, cell)| (&**heading, cell.as_str())).collect();
    (!cells.is_empty()).then(|| value(table))
}
