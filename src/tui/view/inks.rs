//! The Inks view: the library, reflectance curves, and the gamut at a glance.

use super::Screen;
use super::widgets::{Curve, fitted, is_cursor, row_of, shortened};
use crate::color::hue_degrees;
use crate::gamut::Cut;
use crate::tui::app::App;
use crate::tui::terms::{List, Sort, Tone};
use crate::wording::{signed_percent, trimmed};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};

// The room beside the library that four panels need, and that two need side by side.
const FOUR_PANELS_WIDTH: u16 = 110;
const FOUR_PANELS_HEIGHT: u16 = 28;
const TWO_ABREAST_WIDTH: u16 = 84;
/// The columns of a row of the library that are not the name: the tick, the swatch and the gain.
const BESIDE_NAME: usize = 15;
/// An ink that would add this many percent stands out.
const NOTABLE_GAIN: f64 = 1.0;

/// What putting an ink in or out would do to the volume.
fn gain_span(app: &App, ink: usize, is_in: bool) -> Span<'static> {
    let quiet = app.theme.quiet();
    let (text, style) = match app.results.gains.get(&ink) {
        Some(&Some(gain)) if is_in => (signed_percent(gain, 1), Style::new()),
        Some(&Some(gain)) if gain >= NOTABLE_GAIN => (signed_percent(gain, 1), app.theme.tone(Tone::Good)),
        Some(&Some(gain)) => (signed_percent(gain, 1), quiet),
        None if app.results.no_volume.is_none() => ("…".into(), quiet),
        _ => (String::new(), quiet),
    };
    Span::styled(format!("{text:>8} "), style)
}

fn library_row(app: &App, index: usize, name_width: usize, style: Style) -> Line<'static> {
    let ink = &app.document.library.inks[index];
    let is_in = app.document.chosen.contains(&index);
    let strength =
        if ink.strength == 1.0 { String::new() } else { format!(" ×{}", trimmed(ink.strength, 2)) };
    let name = shortened(&ink.name, name_width.saturating_sub(strength.chars().count())) + &strength;
    let gain = gain_span(app, index, is_in);
    Line::from(vec![
        Span::styled(if is_in { " ✓ " } else { "   " }, app.theme.accent()),
        app.theme.swatch(app.document.swatches[index].srgb, 2),
        Span::styled(format!(" {}", fitted(&name, name_width)), if is_in { style.bold() } else { style }),
        if is_cursor(style) { gain.style(style) } else { gain },
    ])
}

/// The filter takes the place of the heading of the names.
fn library_heading(app: &App, name_width: usize) -> Line<'static> {
    let width = name_width + 3;
    let names = if app.typing_filter || !app.filter.is_empty() {
        let caret = if app.typing_filter { "▏" } else { "" };
        Span::styled(fitted(&format!(" /{}{caret}", app.filter), width), app.theme.accent())
    } else {
        Span::styled(fitted("      Ink", width), app.theme.quiet())
    };
    Line::from(vec![names, Span::styled("  In or out ", app.theme.quiet())])
}

impl Screen<'_> {
    pub fn inks(&mut self, area: Rect) {
        let list_width = (area.width / 4).clamp(36, 48);
        let [list, rest] =
            Layout::horizontal([Constraint::Length(list_width), Constraint::Fill(1)]).areas(area);
        self.library(list);
        let (curves, above) = if rest.width >= FOUR_PANELS_WIDTH && rest.height >= FOUR_PANELS_HEIGHT {
            let [left, right] = Layout::horizontal([Constraint::Fill(1); 2]).areas(rest);
            let [curves, about] = Layout::vertical([Constraint::Fill(3), Constraint::Fill(2)]).areas(left);
            let [above, side] = Layout::vertical([Constraint::Fill(3), Constraint::Fill(2)]).areas(right);
            self.about_the_set(about);
            self.side_view(side);
            (curves, above)
        } else if rest.width >= TWO_ABREAST_WIDTH && rest.width > 4 * rest.height {
            Layout::horizontal([Constraint::Fill(1); 2]).areas(rest).into()
        } else {
            Layout::vertical([Constraint::Fill(3), Constraint::Fill(4)]).areas(rest).into()
        };
        self.curves(curves);
        let inside = self.panel(above, "Gamut from above", false);
        if let Some(sketch) = self.sketch_or_reason(inside) {
            self.top_view(inside, sketch, None);
        }
    }

    fn side_view(&mut self, area: Rect) {
        let hue = hue_degrees(self.app.document.swatches[self.app.highlighted].lab.0).round();
        let inside = self.panel(area, &format!("Slice at this ink's hue, {hue}°"), false);
        if let Some(sketch) = &self.app.results.sketch {
            self.slice(inside, sketch, Cut::Hue(hue), None);
        }
    }

    fn library(&mut self, area: Rect) {
        let app = self.app;
        let sorted = if app.sort == Sort::Library {
            String::new()
        } else {
            format!(", by {:?}", app.sort).to_lowercase()
        };
        let count = app.document.library.inks.len();
        let inside = self.panel(area, &format!("Library: {count} inks{sorted}"), true);
        let name_width = usize::from(inside.width).saturating_sub(BESIDE_NAME);
        let rows = self.lines(inside, vec![library_heading(app, name_width)]);
        let listed = app.listed();
        if listed.is_empty() {
            self.put(Line::from(" No ink matches; Esc shows all."), row_of(rows, 0));
        }
        self.list(rows, List::Inks, listed.len(), true, |row, style| {
            library_row(app, listed[row], name_width, style)
        });
    }

    fn curves(&mut self, area: Rect) {
        let App { document, theme, highlighted, .. } = self.app;
        let ink = &document.library.inks[*highlighted];
        let origin = ink.caveat().map(|caveat| format!(", {caveat}")).unwrap_or_default();
        let scatters = document.library.process.model.definition().scatters;
        let opacity = scatters.then(|| format!(", opacity {}", document.library.opacity_of(ink).text()));
        let title = format!("Reflectance; bold: {}{}{origin}", ink.name, opacity.unwrap_or_default());
        let inside = self.panel(area, &title, false);
        let curve = |index: usize, marker| {
            let swatch = &document.swatches[index];
            Curve { spectrum: &swatch.spectrum, style: theme.pen(swatch.srgb), marker }
        };
        let substrate = &document.library.substrate.spectrum;
        let mut curves = vec![Curve { spectrum: substrate, style: theme.quiet(), marker: Marker::Braille }];
        curves.extend(document.chosen.iter().map(|&index| curve(index, Marker::Braille)));
        curves.push(curve(*highlighted, Marker::Quadrant));
        self.reflectance(inside, &curves);
    }

    fn about_the_set(&mut self, area: Rect) {
        let app = self.app;
        let inside = self.text_panel(area, "The set (e edits)", false);
        let set = app.document.set();
        let [l, a, b] = app.document.swatches[app.highlighted].lab.0;
        let ink = &app.document.library.inks[app.highlighted];
        let ramp =
            if ink.tints.is_empty() { "solid only".into() } else { format!("{} tints", ink.tints.len()) };
        let mut facts = vec![("Inks", set.names().join(", "))];
        facts.extend(set.basis().lines());
        if let Some(text) = self.pin_text() {
            facts.push(("Pinned", text));
        }
        facts.push(("This ink", format!("{}: L* {l:.1}, a* {a:.1}, b* {b:.1}; {ramp}", ink.name)));
        let mut lines = self.facts(facts, inside.width);
        lines.extend(self.warnings(&set.warnings(), inside.width));
        self.lines(inside, lines);
    }
}
