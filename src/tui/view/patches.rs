//! The Patches view: the list to print.

use super::Screen;
use super::raster::{Raster, Scale};
use super::widgets::{below, fitted};
use crate::color::Viewing;
use crate::option_name::for_program_users;
use crate::study::{PatchList, Rounding};
use crate::text::recipe;
use crate::tui::app::{List, Tone};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

impl Screen<'_> {
    pub fn patches(&mut self, area: Rect) {
        let list = match &self.app.results.patches {
            Some(Ok(list)) => list,
            Some(Err(error)) => return self.message(area, &for_program_users(error.to_string())),
            None => return self.message(area, "Choosing patches…"),
        };
        let Ok(viewing) = Viewing::new(&list.conditions) else { return };
        let colours: Vec<[u8; 3]> = list.patches.iter().map(|patch| viewing.srgb(patch.xyz)).collect();
        let [rows, side] = Layout::horizontal([Constraint::Fill(3), Constraint::Fill(2)]).areas(area);
        let (theme, inside) =
            (self.app.theme, self.panel(rows, &format!("{} {} patches", list.count, list.chart), true));
        let with_lab = inside.width >= 70;
        let heading = format!("   Id    {}Amounts, %", if with_lab { "    L*     a*     b*  " } else { "" });
        let rows = self.lines(inside, vec![Line::styled(heading, theme.quiet())]);
        self.list(rows, List::Patches, list.patches.len(), true, |row, style| {
            let (patch, [l, a, b]) = (&list.patches[row], list.patches[row].lab.0);
            let lab = if with_lab { format!("{l:>6.1} {a:>6.1} {b:>6.1}  ") } else { String::new() };
            let text = fitted(
                &format!(" {lab}{}", recipe(&list.inks, &patch.amounts)),
                usize::from(rows.width).saturating_sub(8),
            );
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
            Rounding::Decimals(decimals) => format!("{decimals} decimals"),
        };
        let spans = list.volume.zip(list.gamut_volume).map(|(kept, whole)| {
            ("Spans", format!("{} ({:.1} %)", crate::text::grouped(kept), 100.0 * kept / whole))
        });
        let mut lines = self.facts(spans.into_iter().chain([("Rounding", rounding)]), inside.width);
        lines.extend(
            list.basis
                .amounts_note()
                .iter()
                .chain(&list.warnings)
                .flat_map(|note| self.toned(note, inside.width, Tone::Warning)),
        );
        let rest = below(self.lines(inside, lines), 1);
        // The largest squares in which all patches fit.
        let (width, height) = (usize::from(rest.width), 2 * usize::from(rest.height));
        let side = (1..=8).rev().find(|side| (width / side) * (height / side) >= colours.len()).unwrap_or(1);
        let (across, mut raster) =
            ((width / side).max(1), Raster::new(Scale::fitting(rest, [0.0; 2], [1.0; 2])));
        for (index, pixel) in raster.pixels.iter_mut().enumerate() {
            let (column, row) = (index % width / side, index / width / side);
            *pixel = colours.get(row * across + column).copied().filter(|_| column < across);
        }
        let cursor = self.app.cursor(List::Patches);
        raster.mark(
            raster.scale.place_of(
                [cursor % across, cursor / across].map(|place| (place as f64 + 0.49) * side as f64),
            ),
            '◆',
        );
        self.raster(&raster);
    }
}
