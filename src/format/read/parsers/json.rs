//! The JSON patch list that `patches` writes.

use crate::error::{Error, Result, ensure};
use crate::format::read::table::limits::check_value_count;
use crate::format::read::table::rows::{Row, Table};
use serde::Deserialize;

#[derive(Deserialize)]
struct StoredList {
    inks: Vec<String>,
    patches: Vec<StoredPatch>,
    #[serde(default)]
    conditions: StoredConditions,
}

#[derive(Deserialize)]
struct StoredPatch {
    amounts: Vec<f64>,
    lab: Option<[f64; 3]>,
    #[serde(default)]
    background: String,
}

#[derive(Default, Deserialize)]
struct StoredConditions {
    illuminant: String,
    observer: String,
}

pub(crate) fn read(text: &str) -> Result<Table> {
    check_value_count(text)?;
    let list: StoredList = serde_json::from_str(text)
        .map_err(|cause| Error::input(format!("this JSON is not a patch list: {cause}")))?;
    let mut table = Table::new("JSON patch list");
    table.keywords = vec![
        ("ILLUMINANT".into(), list.conditions.illuminant),
        ("OBSERVER".into(), list.conditions.observer),
    ];
    let has_backgrounds = list.patches.iter().any(|patch| !patch.background.is_empty());
    let inks = list.inks.iter().map(|ink| format!("ink:{ink}"));
    table.header.cells = ["SAMPLE_ID".into()]
        .into_iter()
        .chain(has_backgrounds.then(|| "BACKGROUND".into()))
        .chain(inks)
        .chain(["LAB_L", "LAB_A", "LAB_B"].map(String::from))
        .collect();
    for (id, patch) in (1..).zip(&list.patches) {
        ensure!(
            patch.amounts.len() == list.inks.len(),
            "patch {id} has {} amounts for {} inks",
            patch.amounts.len(),
            list.inks.len()
        );
        let values = patch.amounts.iter().chain(patch.lab.iter().flatten()).map(f64::to_string);
        let background = has_backgrounds.then(|| patch.background.clone());
        let cells = [id.to_string()].into_iter().chain(background).chain(values).collect();
        table.push(Row::new(0, cells))?;
    }
    Ok(table)
}
