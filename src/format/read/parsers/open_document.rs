//! OpenDocument spreadsheets. calamine gives none of their merged cells, and holds a sheet as a dense range,
//! which one repeated cell can make enormous.

use super::sheet_cells::{Merged, SheetCells};
use super::xml::{self, Element};
use crate::error::{Result, ensure};
use crate::format::read::table::rows::MAX_CELLS;

fn count(element: &Element, attribute: &str) -> usize {
    /// No sheet has more rows or columns, so that sums of these cannot overflow.
    const MOST: usize = 1 << 24;
    element.attribute(attribute).and_then(|text| text.parse().ok()).unwrap_or(1).clamp(1, MOST)
}

/// A number as it is stored, and anything else as it is shown.
fn text_of(cell: &Element) -> String {
    let paragraphs: Vec<&str> =
        cell.children.iter().filter(|child| child.is("p")).map(Element::text).collect();
    cell.attribute("value").map_or_else(|| paragraphs.join(" "), String::from)
}

/// Each sheet of a content.xml, with its name.
pub(super) fn sheets(content: &str) -> Result<Vec<(String, SheetCells)>> {
    let mut sheets: Vec<(String, SheetCells)> = Vec::new();
    let mut line = 1;
    let mut filled = 0usize;
    xml::stream(content, &["table-row"], &mut |element| {
        if element.is("table") {
            sheets.push((element.attribute("name").unwrap_or_default().into(), SheetCells::default()));
            line = 1;
        }
        let Some((_, sheet)) = sheets.last_mut().filter(|_| element.is("table-row")) else { return Ok(()) };
        let repeats = count(&element, "number-rows-repeated");
        let mut cells = Vec::new();
        let mut column = 0;
        for cell in &element.children {
            let (text, across) = (text_of(cell), count(cell, "number-columns-repeated"));
            let [down, wide] =
                ["number-rows-spanned", "number-columns-spanned"].map(|name| count(cell, name));
            if !text.is_empty() {
                filled = filled.saturating_add(across.saturating_mul(repeats));
                ensure!(filled <= MAX_CELLS, "the workbook is past the limit of 20 million cells");
                cells.push((column..column + across, text));
                if down * wide > 1 {
                    sheet
                        .merged
                        .push(Merged { lines: line..=line + down - 1, columns: column..=column + wide - 1 });
                }
            }
            column += across;
        }
        for own_line in (line..line + repeats).take_while(|_| !cells.is_empty()) {
            for (columns, text) in &cells {
                columns.clone().try_for_each(|column| sheet.push(own_line, column, text))?;
            }
        }
        line += repeats;
        Ok(())
    })?;
    Ok(sheets)
}
