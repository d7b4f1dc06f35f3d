//! The Patches view: the list to print.

use super::Screen;
use super::raster::Raster;
use super::widgets::fitted;
use crate::color::Viewing;
use crate::study::{PatchList, Rounding};
use crate::tui::drawn::Scale;
use crate::tui::terms::List;
use crate::wording::{grouped, recipe};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

/// A narrower list leaves out L*, a* and b*.
const LAB_FROM_WIDTH: u16 = 70;
/// The columns of a patch's name and swatch.
const BEFORE_TEXT: usize = 8;
/// Of a patch on the sheet, in pixels.
const LARGEST_SIDE: usize = 8;

impl Screen<'_> {
    pub fn patches(&mut self, area: Rect) {
        let list = match &self.app.results.patches {
            Some(Ok(list)) => list,
            Some(Err(error)) => return self.message(area, &error.to_string()),
            None => return self.message(area, "Choosing patches…"),
        };
        let Ok(viewing) = Viewing::new(&list.conditions) else { return };
        let colours: Vec<[u8; 3]> = list.patches.iter().map(|patch| viewing.srgb(patch.xyz)).collect();
        let [rows, side] = Layout::horizontal([Constraint::Fill(3), Constraint::Fill(2)]).areas(area);
        let theme = self.app.theme;
        let inside = self.panel(rows, &format!("{} {} patches", list.count, list.chart), true);
        let with_lab = inside.width >= LAB_FROM_WIDTH;
        let heading = format!("   Id    {}Amounts, %", if with_lab { "    L*     a*     b*  " } else { "" });
        let rows = self.caption(inside, &heading);
        let text_width = usize::from(rows.width).saturating_sub(BEFORE_TEXT);
        self.list(rows, List::Patches, list.patches.len(), true, |row, style| {
            let patch = &list.patches[row];
            let [l, a, b] = patch.lab.0;
            let lab = if with_lab { format!("{l:>6.1} {a:>6.1} {b:>6.1}  ") } else { String::new() };
            let text = fitted(&format!(" {lab}{}", recipe(&list.inks, &patch.amounts)), text_width);
            Line::from(vec![
                Span::styled(format!("{:>5} ", patch.name), theme.quiet()),
                theme.swatch(colours[row], 2),
                Span::styled(text, style),
            ])
        });
        self.sheet(side, list, &colours);
    }

    fn sheet(&mut self, area: Rect, list: &PatchList, colours: &[[u8; 3]]) {
        let inside = self.text_panel(area, "The sheet", false);
        let rounding = match self.app.patch_options.rounding {
            Rounding::Bits(bits) => format!("{bits} bits"),
            Rounding::Decimals(decimals) => crate::wording::counted(decimals as usize, "decimal"),
        };
        let mut facts = Vec::new();
        if let (Some(kept), Some(whole)) = (list.volume, list.gamut_volume) {
            facts.push(("Spans", format!("{} ({:.1} %)", grouped(kept), 100.0 * kept / whole)));
        }
        facts.push(("Rounding", rounding));
        let mut lines = self.facts(facts, inside.width);
        lines.extend(self.warnings(list.basis.amounts_note().as_slice(), inside.width));
        lines.extend(self.warnings(&list.warnings, inside.width));
        let rest = self.block(inside, lines);
        self.squares(rest, colours);
    }

    /// The patches as the largest squares in which all fit, with the cursor's marked.
    fn squares(&mut self, area: Rect, colours: &[[u8; 3]]) {
        /// Just short of a square's middle, which may lie on the edge between two cells.
        const NEAR_MIDDLE: f64 = 0.49;
        let width = usize::from(area.width);
        let height = 2 * usize::from(area.height);
        let all_fit = |side: &usize| (width / side) * (height / side) >= colours.len();
        let side = (1..=LARGEST_SIDE).rev().find(all_fit).unwrap_or(1);
        let across = (width / side).max(1);
        let mut raster = Raster::new(Scale::fitting(area, [0.0; 2], [1.0; 2]));
        for (index, pixel) in raster.pixels.iter_mut().enumerate() {
            let column = index % width / side;
            let row = index / width / side;
            if column < across {
                *pixel = colours.get(row * across + column).copied();
            }
        }
        let cursor = self.app.cursor(List::Patches);
        let middle =
            [cursor % across, cursor / across].map(|place| (place as f64 + NEAR_MIDDLE) * side as f64);
        raster.mark(raster.scale.place_of(middle));
        self.raster(&raster);
    }
}
