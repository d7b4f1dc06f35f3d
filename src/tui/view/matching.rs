//! The Match view: each target beside its match and recipe, and the misses on the gamut.

use super::Screen;
use super::picture::Misses;
use super::widgets::fitted;
use crate::color::{Lab, Viewing, hue_degrees};
use crate::gamut::Cut;
use crate::study::{Matches, Recipe};
use crate::tui::terms::{List, Tone};
use crate::wording::{fixed, recipe, trimmed};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

/// The columns of each of the two swatches, and of the three figures together.
const SWATCH_WIDTH: usize = 2;
const FIGURES_WIDTH: usize = 22;
const LONGEST_NAME: usize = 24;
/// With fewer columns left than this, the list leaves the recipe to the panel below it.
const RECIPE_FROM_WIDTH: usize = 16;
/// The rows of that panel, with its frame.
const FACTS_HEIGHT: u16 = 8;
/// A taller view also shows the slice through the highlighted target.
const SLICE_FROM_HEIGHT: u16 = 26;

impl Screen<'_> {
    pub fn matching(&mut self, area: Rect) {
        let found = match &self.app.results.matches {
            Some(Ok(found)) => found,
            Some(Err(error)) => return self.message(area, &error.to_string()),
            None => return self.message(area, "Matching colours…"),
        };
        let Ok(viewing) = Viewing::new(&found.basis.conditions) else { return };
        let [left, right] = Layout::horizontal([Constraint::Fill(3), Constraint::Fill(2)]).areas(area);
        let [list, facts] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(FACTS_HEIGHT)]).areas(left);
        self.recipes(list, found, &viewing);
        let place = self.app.cursor(List::Recipes);
        let inside = self.text_panel(facts, &found.targets[place].name, false);
        let mut lines = self.facts(found.facts_of(place), inside.width);
        lines.extend(self.warnings(&found.warnings, inside.width));
        self.lines(inside, lines);
        self.misses(right, found, &viewing);
    }

    fn recipes(&mut self, area: Rect, found: &Matches, viewing: &Viewing) {
        let theme = self.app.theme;
        let count = found.targets.len();
        let least = Some(found.min_amount).filter(|&least| least > 0.0);
        let least = least.map(|least| format!("; least {} %", trimmed(least, 2))).unwrap_or_default();
        let within = found.targets.iter().filter(|own| own.delta_e00 <= found.tolerance).count();
        let is_weighted = found.targets.iter().any(|own| own.weight != found.targets[0].weight);
        let by_weight =
            if is_weighted { format!(", {:.0} % by weight", 100.0 * found.coverage) } else { String::new() };
        let title = format!("{within} of {count} within ΔE00 {}{by_weight}{least}", found.tolerance);
        let inside = self.panel(area, &title, true);
        let room = usize::from(inside.width).saturating_sub(2 * SWATCH_WIDTH + FIGURES_WIDTH + 2);
        let longest = found.targets.iter().map(|own| own.name.chars().count()).max().unwrap_or(0);
        let name_width = longest.clamp("Target".len(), LONGEST_NAME).min(room);
        let recipe_width = Some(room - name_width).filter(|&left| left >= RECIPE_FROM_WIDTH).unwrap_or(0);
        let columns = |name: &str, [error, drift, relit]: [&str; 3], amounts: &str| {
            format!(
                " {}{error:>6}{drift:>6}{relit:>9} {}",
                fitted(name, name_width),
                fitted(amounts, recipe_width)
            )
        };
        let light = fitted(&found.light_heading(), 8);
        let heading = columns("Target", ["ΔE00", "Drift", light.trim_end()], "Recipe, %");
        let rows = self.caption(inside, &format!("{:1$}{heading}", "", 2 * SWATCH_WIDTH));
        let swatch = |lab: Lab| theme.swatch(viewing.srgb(lab.to_xyz(viewing.white)), SWATCH_WIDTH);
        self.list(rows, List::Recipes, count, true, |row, style| {
            let own = &found.targets[row];
            let [error, drift] = [own.delta_e00, own.drift].map(|value| fixed(value, 2));
            let relit = own.under_second_light().map(|change| fixed(change, 2)).unwrap_or_default();
            let tone = if own.delta_e00 > found.tolerance { theme.tone(Tone::Bad) } else { Style::new() };
            let text = columns(&own.name, [&error, &drift, &relit], &recipe(&found.inks, &own.amounts));
            Line::from(vec![swatch(own.target), swatch(own.lab), Span::styled(text, tone.patch(style))])
        });
    }

    fn misses(&mut self, area: Rect, found: &Matches, viewing: &Viewing) {
        let point = |lab: Lab| viewing.point(lab.to_xyz(viewing.white), self.app.space);
        let is_missed = |own: &&Recipe| own.delta_e00 > found.tolerance;
        let misses = Misses {
            lines: found
                .targets
                .iter()
                .filter(is_missed)
                .map(|own| [own.target, own.lab].map(point))
                .collect(),
            cursor: point(found.targets[self.app.cursor(List::Recipes)].target),
        };
        let slice_height = if area.height >= SLICE_FROM_HEIGHT { area.height * 2 / 5 } else { 0 };
        let [upper, lower] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(slice_height)]).areas(area);
        let inside = self.panel(upper, &format!("{} missed, from above", misses.lines.len()), false);
        let Some(sketch) = self.sketch_or_reason(inside) else { return };
        self.top_view(inside, sketch, Some(&misses));
        if slice_height > 0 {
            let hue = hue_degrees(misses.cursor).round();
            let inside = self.panel(lower, &format!("The slice through ◆, at {hue}°"), false);
            self.slice(inside, sketch, Cut::Hue(hue), Some(misses.cursor));
        }
    }
}
