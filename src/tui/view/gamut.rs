//! The Gamut view: slices, the solid, and the recipe under the cursor.

use super::Screen;
use crate::color::HUE_NAMES;
use crate::gamut::{BoundaryPoint, Cut};
use crate::study::{Difference, Sketch};
use crate::text::{grouped, recipe};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

impl Screen<'_> {
    pub fn gamut(&mut self, area: Rect) {
        let (app, Some(sketch)) = (self.app, self.sketch_or_reason(area)) else { return };
        let cursor = sketch.edge(app.lightness, app.hue);
        let (flat, upright) = (Cut::Lightness(app.lightness), Cut::Hue(app.hue));
        let roomy = area.width >= 140 && area.height >= 34;
        let [pictures, words] = Layout::vertical([
            Constraint::Fill(1),
            Constraint::Length(if app.pinned.is_some() { 6 } else { 4 }),
        ])
        .areas(area);
        let [left, right] = Layout::horizontal([Constraint::Fill(1); 2]).areas(pictures);
        let [upper, lower] = Layout::vertical([Constraint::Fill(1); 2]).areas(right);
        let places = match (roomy, app.shows_solid) {
            (true, false) => vec![(left, Some(flat)), (upper, Some(upright)), (lower, None)],
            (true, true) => vec![(left, None), (upper, Some(flat)), (lower, Some(upright))],
            (false, false) => vec![(left, Some(flat)), (right, Some(upright))],
            (false, true) => vec![(pictures, None)],
        };
        let lightness = app.space.axes()[0];
        for (area, cut) in places {
            let title = match cut {
                Some(Cut::Lightness(level)) => format!("a–b slice at {lightness} {level}"),
                Some(Cut::Hue(hue)) => {
                    format!("{lightness}–C slice: {}° left, {hue}° right", (hue + 180.0) % 360.0)
                }
                None => format!("Solid, from hue {}°", app.hue),
            };
            let inside = self.panel(area, &title, false);
            match cut {
                Some(cut) => self.slice(inside, sketch, cut, cursor.point),
                None => self.solid(inside, sketch, cursor.point),
            }
        }
        self.cursor_panel(words, sketch, &cursor);
    }

    fn cursor_panel(&mut self, area: Rect, sketch: &Sketch, cursor: &BoundaryPoint) {
        let ([lightness, chroma, hue], axis) = (cursor.lch(), self.app.space.axes()[0]);
        let name = HUE_NAMES[crate::color::hue_sector(cursor.point)];
        let inside = self.text_panel(
            area,
            &format!("◆ Boundary at {axis} {lightness:.1}, C {chroma:.1}, h {hue:.0}° ({name})"),
            false,
        );
        let swatch = Line::from(self.app.theme.swatch(sketch.srgb(cursor.point), 4));
        self.lines(inside, vec![swatch.clone(), swatch]);
        let beside = Rect { x: inside.x + 5, width: inside.width.saturating_sub(5), ..inside };
        let mut lines = self.facts([("Recipe, %", recipe(&sketch.inks, &cursor.amounts))], beside.width);
        lines.resize(2, Line::default());
        self.lines(beside, lines);
        self.lines(
            super::widgets::below(inside, 2),
            self.facts(self.pin_text().map(|text| ("⠒⠒⠒⠒ Pinned", text)), inside.width),
        );
    }

    /// The gain and loss against the pinned gamut, in words.
    pub fn pin_text(&self) -> Option<String> {
        self.app.pinned.as_ref()?;
        let Some(found) = &self.app.results.comparison else { return Some("comparing…".into()) };
        let part = |volume: f64, only: fn(&Difference) -> f64| {
            let (share, most) = (
                100.0 * (volume - found.intersection) / found.b.volume,
                crate::geometry::best_by(&found.by_hue, only),
            );
            if share < 0.05 {
                "nothing".into()
            } else {
                format!("{share:.1} % (most in {})", found.by_hue[most].region)
            }
        };
        let name = &found.b.name;
        let (gain, loss) =
            (part(found.a.volume, |part| part.only_a), part(found.b.volume, |part| part.only_b));
        let kind =
            found.b.points.map(|count| format!(" around {count} measured colours")).unwrap_or_default();
        Some(format!("{name}, {}{kind}. This set gains {gain} and loses {loss}.", grouped(found.b.volume)))
    }
}
