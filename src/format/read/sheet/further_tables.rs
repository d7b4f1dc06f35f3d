//! Tables below each other in one sheet. They hold more samples, or the same ones in another quantity, or their
//! deviations.

use crate::format::read::table::columns::{CONVINCING_BANDS, bands_among, classify};
use crate::format::read::table::roles::titles_deviations;
use crate::format::read::table::rows::{Row, Table};
use crate::format::read::table::units::unit_in_prose;

/// Takes out repeated headers, the titles above them, and tables of deviations. `titles` are those of the first.
pub(super) fn sort_out(table: &mut Table, titles: &[Row]) {
    let header = table.header.cells.clone();
    if bands_among(&classify(&header)).len() < CONVINCING_BANDS {
        return table.rows.retain(|row| row.cells != header);
    }
    let is_a_title =
        |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).nth(CONVINCING_BANDS / 2).is_none();
    let has_several = table.rows.iter().any(|row| row.cells == header);
    let (mut is_of_deviations, mut unit) =
        (has_several && titles.last().is_some_and(titles_deviations), None);
    let (mut kept, mut passed_over) = (Vec::with_capacity(table.rows.len()), 0);
    for row in std::mem::take(&mut table.rows) {
        if row.cells == header {
            let above: Vec<Row> = std::iter::from_fn(|| kept.pop_if(|row| is_a_title(row))).collect();
            is_of_deviations = above.iter().any(titles_deviations);
            unit = unit_in_prose(&Vec::from_iter(above.iter().map(Row::text)));
        } else if is_a_title(&row) {
            is_of_deviations |= titles_deviations(&row);
            kept.push(row);
        } else if is_of_deviations {
            passed_over += 1;
        } else {
            kept.push(Row { unit, ..row });
        }
    }
    table.rows = kept;
    if passed_over > 0 {
        table.rows.retain(|row| !(is_a_title(row) && titles_deviations(row)));
        table.decisions.push(("deviations", format!("a table of {passed_over} is not used")));
    }
}
