//! OpenDocument spreadsheets. calamine gives none of their merged cells, and holds a sheet as a dense range,
//! which one repeated cell can make enormous.

use super::sheet_cells::{Merged, SheetCells, SheetName};
use super::xml::{self, Element};
use crate::error::Result;
use crate::format::read::table::limits::{Allowance, check_sheet_count};
use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;

fn count(element: &Element, attribute: &str) -> usize {
    /// No sheet has more rows or columns, so that sums of these cannot overflow.
    const MOST: usize = 1 << 24;
    element.attribute(attribute).and_then(|text| text.parse().ok()).unwrap_or(1).clamp(1, MOST)
}

/// A number as it is stored, and anything else as it is shown. An error is stored as 0.
fn text_of(cell: &Element) -> Cow<'_, str> {
    let paragraphs: Vec<&str> =
        cell.children.iter().filter(|child| child.is("p")).map(Element::text).collect();
    match (cell.attribute("value").filter(|_| !cell.has("value-type", "error")), &paragraphs[..]) {
        (Some(text), _) | (None, &[text]) => text.into(),
        (None, _) => paragraphs.join(" ").into(),
    }
}

/// Each sheet of a content.xml.
pub(super) fn sheets(content: &str, allowance: &mut Allowance) -> Result<Vec<(SheetName, SheetCells)>> {
    let mut sheets: Vec<(SheetName, SheetCells)> = Vec::new();
    let mut hiding_styles = HashSet::new();
    let mut line = 1;
    xml::stream(content, &["table-row", "style"], &mut |element| {
        let attribute = |name: &str| element.attribute(name).unwrap_or_default().to_owned();
        if element.is("style") {
            if element.first("table-properties").is_some_and(|own| own.has("display", "false")) {
                hiding_styles.insert(attribute("name"));
            }
        } else if element.is("table") {
            check_sheet_count(sheets.len() + 1)?;
            let is_hidden = hiding_styles.contains(&attribute("style-name"));
            sheets.push((SheetName { name: attribute("name"), is_hidden }, SheetCells::default()));
            line = 1;
        } else if let Some((_, sheet)) = sheets.last_mut().filter(|_| element.is("table-row")) {
            let lines = line..line + count(&element, "number-rows-repeated");
            line = lines.end;
            take_in_row(&element, lines, sheet, allowance)?;
        }
        Ok(())
    })?;
    Ok(sheets)
}

/// A row that stands on each of `lines`.
fn take_in_row(
    row: &Element,
    lines: Range<usize>,
    sheet: &mut SheetCells,
    allowance: &mut Allowance,
) -> Result<()> {
    let mut cells = Vec::new();
    let mut column = 0;
    // What the repeats will take is known at once.
    let mut foreseen = allowance.clone();
    for cell in &row.children {
        let (text, across) = (text_of(cell), count(cell, "number-columns-repeated"));
        if !text.is_empty() {
            foreseen.spend_on_text(text.len(), across.saturating_mul(lines.len()))?;
            cells.push((column..column + across, text));
            let [down, wide] =
                ["number-rows-spanned", "number-columns-spanned"].map(|name| count(cell, name));
            if down > 1 || wide > 1 {
                let lines = lines.start..=lines.start + down - 1;
                sheet.merged.push(Merged { lines, columns: column..=column + wide - 1 });
            }
        }
        column += across;
    }
    for line in lines.take_while(|_| !cells.is_empty()) {
        for (columns, text) in &cells {
            columns.clone().try_for_each(|column| sheet.push(line, column, text, allowance))?;
        }
    }
    Ok(())
}
