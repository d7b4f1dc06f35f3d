//! A proof, drawn over the view.

use super::Screen;
use super::raster::Raster;
use super::widgets::paragraph;
use crate::study::Proof;
use crate::tui::drawn::Scale;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::widgets::Clear;

impl Screen<'_> {
    pub fn proof(&mut self, area: Rect, proof: &Proof) {
        self.put(Clear, area);
        let inside = self.text_panel(area, &format!("As {} would print it", proof.name), true);
        let mut lines = paragraph(&proof.headline(), inside.width, Style::new().bold());
        lines.extend(self.facts(proof.facts(), inside.width));
        lines.extend(paragraph(proof.note, inside.width, self.app.theme.quiet()));
        lines.extend(self.warnings(&proof.warnings, inside.width));
        let text_height = (lines.len() as u16).min(inside.height / 2);
        let [pictures, text] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(text_height)]).areas(inside);
        self.lines(text, lines);
        let columns: [Rect; 3] = Layout::horizontal([Constraint::Fill(1); 3]).spacing(1).areas(pictures);
        for ((column, panel), caption) in columns.into_iter().zip(&proof.panels).zip(proof.captions()) {
            let room = self.caption(column, &caption);
            // A cell is two pixels high.
            let small = panel.resized(panel.size_within([room.width, 2 * room.height].map(usize::from)));
            let mut raster = Raster::new(Scale::fitting(room, [0.0; 2], [1.0; 2]));
            for (row, pixels) in
                raster.pixels.chunks_mut(raster.width.max(1)).zip(small.pixels.chunks(small.width))
            {
                row.iter_mut().zip(pixels).for_each(|(own, &pixel)| *own = Some(pixel));
            }
            self.raster(&raster);
        }
    }
}
