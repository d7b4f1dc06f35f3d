//! Measurement conditions: which a file holds, and which is read. They are never averaged.

use crate::format::read::options::Condition;
use crate::format::read::table::columns::{COLUMNS_TRIED, Column, classify};
use crate::format::read::table::rows::{Row, Table};
use crate::format::read::table::stated::{CONDITION_HEADING, StatedCondition};
use crate::wording::{fold, warn};
use std::collections::{HashMap, HashSet};

/// Splits a name such as "Cyan (SCE)" or "Cyan_M1".
fn split_name(name: &str) -> Option<(&str, StatedCondition)> {
    let is_gap = |c: char| " _-,()[]".contains(c);
    let (rest, last) = name.trim_end_matches(is_gap).rsplit_once(is_gap)?;
    let stated = StatedCondition::in_text(last);
    stated.text().map(|_| (rest.trim_end_matches(is_gap), stated))
}

/// Whether a column under a heading of its own holds conditions. "M1" and "M2" may also be names, which
/// do not repeat.
fn holds_conditions(table: &Table, column: usize) -> bool {
    // It must open with one, as "M1 (D50)" does and "Cyan M1" does not.
    let is_one = |cell: &&str| {
        let opening = cell.split_once(' ').map_or(*cell, |(first, _)| first);
        StatedCondition::in_text(opening).text().is_some() || opening.eq_ignore_ascii_case("specular")
    };
    let stated: Vec<StatedCondition> =
        table.rows.iter().map(|row| row.cell(column)).filter(is_one).map(StatedCondition::in_text).collect();
    let seen: HashSet<&StatedCondition> = stated.iter().collect();
    are_most_rows(stated.len(), table)
        && (seen.len() < stated.len() || seen.iter().all(|stated| stated.gloss.is_some()))
}

/// A row of units or of totals states no condition, and must not hide those of the others.
fn are_most_rows(count: usize, table: &Table) -> bool {
    2 * count > table.rows.len()
}

/// Takes the conditions out of the names in a column, if each sample that has one is named under several.
fn take_from_names(table: &mut Table, column: usize, stated: &mut [StatedCondition]) {
    let split = |row: &Row| split_name(row.cell(column)).map(|(name, own)| (name.to_owned(), own));
    let splits: Vec<Option<(String, StatedCondition)>> = table.rows.iter().map(split).collect();
    let mut by_name: HashMap<&str, HashSet<StatedCondition>> = HashMap::new();
    for (name, own) in splits.iter().flatten() {
        by_name.entry(name).or_default().insert(*own);
    }
    if !are_most_rows(splits.iter().flatten().count(), table)
        || by_name.values().any(|conditions| conditions.len() < 2)
    {
        return;
    }
    for ((row, stated), split) in table.rows.iter_mut().zip(stated).zip(&splits) {
        let Some((name, own)) = split else { continue };
        row.set_cell(column, name);
        *stated = stated.or(*own);
    }
}

fn of_each_row(table: &mut Table) -> Vec<StatedCondition> {
    let mut stated = vec![StatedCondition::default(); table.rows.len()];
    for (column, meaning) in classify(&table.header.cells).into_iter().enumerate().take(COLUMNS_TRIED) {
        if meaning == Column::Condition || meaning == Column::Unknown && holds_conditions(table, column) {
            table.header.set_cell(column, CONDITION_HEADING);
            for (stated, row) in stated.iter_mut().zip(&table.rows) {
                *stated = stated.or(StatedCondition::in_text(row.cell(column)));
            }
        } else if matches!(meaning, Column::Name(_) | Column::Unknown) {
            take_from_names(table, column, &mut stated);
        }
    }
    stated
}

/// Whether any sample was measured under two conditions: by its name or id, or else by there being as many of
/// each.
fn are_of_the_same_samples(table: &Table, stated: &[StatedCondition], held: &[StatedCondition]) -> bool {
    let columns = classify(&table.header.cells);
    let repeats_in = |column: usize| {
        let mut first_under: HashMap<String, StatedCondition> = HashMap::new();
        let mut named = table.rows.iter().zip(stated).filter(|(row, _)| !row.cell(column).is_empty());
        named.any(|(row, &own)| *first_under.entry(fold(row.cell(column))).or_insert(own) != own)
    };
    let is_named = |column: &usize| matches!(columns[*column], Column::Name(_));
    let is_an_id =
        |column: &usize| columns[*column] == Column::Id || *column == 0 && columns[0] == Column::Unknown;
    let count = |wanted: &StatedCondition| stated.iter().filter(|&own| own == wanted).count();
    match (0..columns.len()).find(is_named).or((0..columns.len()).find(is_an_id)) {
        Some(column) if repeats_in(column) => true,
        Some(column) if columns[column] != Column::Id => false,
        _ => held.iter().all(|own| count(own) == count(&held[0])),
    }
}

/// Keeps the rows of one condition: the `wanted` one, or else that without gloss, or else the first. Returns
/// what all rows that are left state.
pub(crate) fn choose(table: &mut Table, wanted: Option<Condition>) -> StatedCondition {
    let stated = of_each_row(table);
    let mut held: Vec<StatedCondition> = Vec::new();
    for &own in stated.iter().filter(|&&own| own != StatedCondition::default()) {
        if !held.contains(&own) {
            held.push(own);
        }
    }
    let [first, _, ..] = held[..] else { return held.pop().unwrap_or_default() };
    let names: Vec<String> = held.iter().filter_map(|own| own.text()).collect();
    let names = names.join(", ");
    let allowed = || held.iter().copied().filter(|own| wanted.is_none_or(|wanted| own.has(wanted)));
    let chosen = allowed().find(|own| own.has(Condition::Sce)).or(allowed().next());
    if wanted.is_none() && !are_of_the_same_samples(table, &stated, &held) {
        table.warnings.push(warn::rows_mix_conditions(&names));
        return first;
    }
    table.decisions.push(("conditions held", names.clone()));
    let Some(chosen) = chosen else { return first };
    let mut own = stated.into_iter();
    table.rows.retain(|_| own.next().is_some_and(|own| own == chosen || own == StatedCondition::default()));
    if wanted.is_none() || allowed().count() > 1 {
        let used = chosen.text().unwrap_or_default();
        table.warnings.push(warn::condition_chosen(&names, &used));
    }
    chosen
}
