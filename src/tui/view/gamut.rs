//! The Gamut view: slices, the solid, and the recipe under the cursor.

use super::Screen;
use super::widgets::below;
use crate::color::{HUE_NAMES, hue_sector};
use crate::gamut::{BoundaryPoint, Cut};
use crate::geometry::{Point, best_by};
use crate::study::{Comparison, Difference, Sketch};
use crate::wording::{grouped, recipe};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

// From this size on, both slices and the solid are shown at once.
const ROOMY_WIDTH: u16 = 140;
const ROOMY_HEIGHT: u16 = 34;
/// The columns of the cursor's swatch.
const SWATCH_WIDTH: u16 = 4;

/// How much of `volume` the other gamut lacks, against the pinned one's, and at what hue `only` is largest.
fn unshared_text(found: &Comparison, volume: f64, only: fn(&Difference) -> f64) -> String {
    /// Less would be shown as 0.0.
    const LEAST_PERCENT: f64 = 0.05;
    let percent = 100.0 * (volume - found.intersection) / found.b.volume;
    if percent < LEAST_PERCENT {
        return "nothing".into();
    }
    let most = best_by(&found.by_hue, only);
    format!("{percent:.1} % (most in {})", found.by_hue[most].region)
}

impl Screen<'_> {
    pub fn gamut(&mut self, area: Rect) {
        let app = self.app;
        let Some(sketch) = self.sketch_or_reason(area) else { return };
        let cursor = sketch.edge(app.lightness, app.hue);
        let flat = Cut::Lightness(app.lightness);
        let upright = Cut::Hue(app.hue);
        let roomy = area.width >= ROOMY_WIDTH && area.height >= ROOMY_HEIGHT;
        let words_height = if !app.pins.is_empty() { 6 } else { 4 };
        let [pictures, words] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(words_height)]).areas(area);
        let [left, right] = Layout::horizontal([Constraint::Fill(1); 2]).areas(pictures);
        let [upper, lower] = Layout::vertical([Constraint::Fill(1); 2]).areas(right);
        let places = match (roomy, app.shows_solid) {
            (true, false) => vec![(left, Some(flat)), (upper, Some(upright)), (lower, None)],
            (true, true) => vec![(left, None), (upper, Some(flat)), (lower, Some(upright))],
            (false, false) => vec![(left, Some(flat)), (right, Some(upright))],
            (false, true) => vec![(pictures, None)],
        };
        for (area, cut) in places {
            self.picture_panel(area, sketch, cut, cursor.point);
        }
        self.cursor_panel(words, sketch, &cursor);
    }

    /// A slice, or without a cut the solid.
    fn picture_panel(&mut self, area: Rect, sketch: &Sketch, cut: Option<Cut>, cursor: Point) {
        let [lightness, ..] = self.app.space.axes();
        let title = match cut {
            Some(Cut::Lightness(level)) => format!("a–b slice at {lightness} {level}"),
            Some(Cut::Hue(hue)) => {
                format!("{lightness}–C slice: {}° left, {hue}° right", (hue + 180.0) % 360.0)
            }
            None => format!("Solid, from hue {}°", self.app.hue),
        };
        let inside = self.panel(area, &title, false);
        match cut {
            Some(cut) => self.slice(inside, sketch, cut, Some(cursor)),
            None => self.solid(inside, sketch, cursor),
        }
    }

    fn cursor_panel(&mut self, area: Rect, sketch: &Sketch, cursor: &BoundaryPoint) {
        let [lightness, chroma, hue] = cursor.lch();
        let [axis, ..] = self.app.space.axes();
        let name = HUE_NAMES[hue_sector(cursor.point)];
        let title = format!("◆ Boundary at {axis} {lightness:.1}, C {chroma:.1}, h {hue:.0}° ({name})");
        let inside = self.text_panel(area, &title, false);
        let swatch = Line::from(self.app.theme.swatch(sketch.srgb(cursor.point), SWATCH_WIDTH.into()));
        self.lines(inside, vec![swatch.clone(), swatch]);
        let indent = SWATCH_WIDTH + 1;
        let beside = Rect { x: inside.x + indent, width: inside.width.saturating_sub(indent), ..inside };
        let mut lines = self.facts([("Recipe, %", recipe(&sketch.inks, &cursor.amounts))], beside.width);
        lines.resize(2, Line::default());
        self.lines(beside, lines);
        let pinned = self.pin_text().map(|text| ("⠒⠒⠒⠒ Pinned", text));
        self.lines(below(inside, 2), self.facts(pinned, inside.width));
    }

    /// The gain and loss against the pinned gamut, in words.
    pub fn pin_text(&self) -> Option<String> {
        self.app.pins.first()?;
        let Some(found) = &self.app.results.comparison else { return Some("comparing…".into()) };
        let name = &found.b.name;
        let gain = unshared_text(found, found.a.volume, |part| part.only_a);
        let loss = unshared_text(found, found.b.volume, |part| part.only_b);
        let more = if self.app.pins.len() > 1 { " In the Gamut view, i compares all pins." } else { "" };
        let kind =
            found.b.points.map(|count| format!(" around {count} measured colours")).unwrap_or_default();
        Some(format!(
            "{name}, {}{kind}. This set gains {gain} and loses {loss}.{more}",
            grouped(found.b.volume)
        ))
    }
}
