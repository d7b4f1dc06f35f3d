//! The Inks view: the library, reflectance curves, and the gamut at a glance.

use super::Screen;
use super::widgets::{fitted, row_of};
use crate::gamut::Cut;
use crate::model::Origin;
use crate::text::{signed_percent, trimmed};
use crate::tui::app::{List, Sort, Tone};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};

impl Screen<'_> {
    pub fn inks(&mut self, area: Rect) {
        let [list, rest] =
            Layout::horizontal([Constraint::Length((area.width / 4).clamp(36, 48)), Constraint::Fill(1)])
                .areas(area);
        self.library(list);
        let (curves, above) = if rest.width >= 110 && rest.height >= 28 {
            let [left, right] = Layout::horizontal([Constraint::Fill(1); 2]).areas(rest);
            let [curves, about] = Layout::vertical([Constraint::Fill(3), Constraint::Fill(2)]).areas(left);
            let [above, side] = Layout::vertical([Constraint::Fill(3), Constraint::Fill(2)]).areas(right);
            self.about_the_set(about);
            self.side_view(side);
            (curves, above)
        } else if rest.width >= 84 && rest.width > 4 * rest.height {
            Layout::horizontal([Constraint::Fill(1); 2]).areas(rest).into()
        } else {
            Layout::vertical([Constraint::Fill(3), Constraint::Fill(4)]).areas(rest).into()
        };
        self.curves(curves);
        let inside = self.panel(above, "Gamut from above", false);
        if let Some(sketch) = self.sketch_or_reason(inside) {
            self.top_view(inside, sketch);
        }
    }

    fn side_view(&mut self, area: Rect) {
        let hue = crate::color::hue_degrees(self.app.document.swatches[self.app.highlighted].lab.0).round();
        let inside = self.panel(area, &format!("Slice at this ink's hue, {hue}°"), false);
        if let Some(sketch) = &self.app.results.sketch {
            self.slice(inside, sketch, Cut::Hue(hue), [-1000.0; 3]);
        }
    }

    fn library(&mut self, area: Rect) {
        let (app, theme, listed) = (self.app, self.app.theme, self.app.listed());
        let (document, inks) = (&app.document, &app.document.library.inks);
        let sorted = if app.sort == Sort::Library {
            String::new()
        } else {
            format!(", by {:?}", app.sort).to_lowercase()
        };
        let inside = self.panel(area, &format!("Library: {} inks{sorted}", inks.len()), true);
        let width = usize::from(inside.width).saturating_sub(15);
        let heading = match (app.typing_filter, app.filter.is_empty()) {
            (false, true) => Span::styled(fitted("      Ink", width + 3), theme.quiet()),
            (typing, _) => Span::styled(
                fitted(&format!(" /{}{}", app.filter, if typing { "▏" } else { "" }), width + 3),
                theme.accent(),
            ),
        };
        let rows =
            self.lines(inside, vec![Line::from(vec![heading, Span::styled("  In or out ", theme.quiet())])]);
        if listed.is_empty() {
            self.put(Line::from(" No ink matches; Esc shows all."), row_of(rows, 0));
        }
        self.list(rows, List::Inks, listed.len(), true, |row, style| {
            let (index, ink) = (listed[row], &inks[listed[row]]);
            let is_in = document.chosen.contains(&index);
            let strength =
                if ink.strength == 1.0 { String::new() } else { format!(" ×{}", trimmed(ink.strength, 2)) };
            let (gain, gain_style) = match app.results.gains.get(&index) {
                Some(Some(gain)) if !is_in && *gain >= 1.0 => {
                    (signed_percent(*gain, 1), theme.tone(Tone::Good))
                }
                Some(Some(gain)) => {
                    (signed_percent(*gain, 1), if is_in { Style::new() } else { theme.quiet() })
                }
                None if app.results.no_volume.is_none() => ("…".into(), theme.quiet()),
                _ => (String::new(), theme.quiet()),
            };
            let name =
                fitted(&ink.name, width.saturating_sub(strength.chars().count())).trim_end().to_owned()
                    + &strength;
            Line::from(vec![
                Span::styled(if is_in { " ✓ " } else { "   " }, theme.accent()),
                theme.swatch(document.swatches[index].srgb, 2),
                Span::styled(format!(" {}", fitted(&name, width)), if is_in { style.bold() } else { style }),
                Span::styled(format!("{gain:>8} "), if style == Style::new() { gain_style } else { style }),
            ])
        });
    }

    fn curves(&mut self, area: Rect) {
        let (app, theme, document) = (self.app, self.app.theme, &self.app.document);
        let ink = &document.library.inks[app.highlighted];
        let origin = if ink.origin == Origin::Measured { String::new() } else { format!(", {}", ink.origin) };
        let inside = self.panel(area, &format!("Reflectance; bold: {}{origin}", ink.name), false);
        let curve = |index: usize, marker| {
            (&document.swatches[index].spectrum, theme.pen(document.swatches[index].srgb), marker)
        };
        let mut curves = vec![(&document.library.substrate.spectrum, theme.quiet(), Marker::Braille)];
        curves.extend(document.chosen.iter().map(|&index| curve(index, Marker::Braille)));
        curves.push(curve(app.highlighted, Marker::Quadrant));
        self.reflectance(inside, &curves);
    }

    fn about_the_set(&mut self, area: Rect) {
        let (app, inside) = (self.app, self.text_panel(area, "The set (e edits)", false));
        let set = app.document.set();
        let [l, a, b] = app.document.swatches[app.highlighted].lab.0;
        let ink = &app.document.library.inks[app.highlighted];
        let ramp =
            if ink.tints.is_empty() { "solid only".into() } else { format!("{} tints", ink.tints.len()) };
        let mut facts = vec![("Inks", set.names().join(", "))];
        facts.extend(set.basis().lines());
        facts.extend(self.pin_text().map(|text| ("Pinned", text)));
        facts.push(("This ink", format!("{}: L* {l:.1}, a* {a:.1}, b* {b:.1}; {ramp}", ink.name)));
        let mut lines = self.facts(facts, inside.width);
        lines.extend(
            set.warnings().iter().flat_map(|warning| self.toned(warning, inside.width, Tone::Warning)),
        );
        self.lines(inside, lines);
    }
}
