//! The pieces that views are made of.

use super::Screen;
use crate::color::{BANDS, Spectrum, wavelength};
use crate::study::Bin;
use crate::tui::drawn::Target;
use crate::tui::terms::{List, Tone};
use crate::wording::{printable, trimmed, wrap};
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span, Text};
use ratatui::widgets::{
    Axis, Block, BorderType, Chart, Dataset, GraphType, Scrollbar, ScrollbarOrientation, ScrollbarState,
    StatefulWidget,
};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// A message is wrapped to no more columns than this.
const MESSAGE_WIDTH: u16 = 64;
/// A cell that is filled from below, by eighths.
const EIGHTHS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
/// The columns of a histogram's widest bar.
const WIDEST_BAR: usize = 8;
/// A histogram's axis has room for the numbers at both its ends.
const SHORTEST_AXIS: usize = 24;
/// Rounding may leave a bin's edge this far above zero.
const ZERO_SLACK: f64 = 1e-9;

pub(super) struct Curve<'a> {
    pub spectrum: &'a Spectrum,
    pub style: Style,
    pub marker: Marker,
}

/// `text` in exactly `width` columns: padded, or cut with an ellipsis.
pub(super) fn fitted(text: &str, width: usize) -> String {
    let mut text = printable(text);
    if text.width() > width {
        let mut used = 1;
        let fits = |c: &char| {
            used += c.width().unwrap_or(0);
            used <= width
        };
        text = text.chars().take_while(fits).chain((width > 0).then_some('…')).collect();
    }
    let gap = " ".repeat(width.saturating_sub(text.width()));
    text + &gap
}

/// `text` in at most `width` columns.
pub(super) fn shortened(text: &str, width: usize) -> String {
    fitted(text, width).trim_end().to_owned()
}

/// Whether a row that [`Screen::list`] gives this style is the one under the cursor.
pub(super) fn is_cursor(style: Style) -> bool {
    style != Style::new()
}

pub(super) fn row_of(area: Rect, row: usize) -> Rect {
    Rect { y: area.y.saturating_add(row as u16), height: 1, ..area }.intersection(area)
}

/// What is left of `area` below its first rows.
pub(super) fn below(area: Rect, rows: usize) -> Rect {
    let rows = rows.min(area.height.into()) as u16;
    Rect { y: area.y + rows, height: area.height - rows, ..area }
}

pub(super) fn paragraph(text: &str, width: u16, style: Style) -> Vec<Line<'static>> {
    wrap(&printable(text), width.into()).into_iter().map(|line| Line::styled(line, style)).collect()
}

/// One row of a histogram of `height` rows, counted from below. Wide bars have a gap between them.
fn histogram_row(bins: &[Bin], row: usize, height: usize, bar_width: usize) -> String {
    let tallest = bins.iter().map(|bin| bin.count).max().unwrap_or(1);
    let gap = if bar_width > 2 { " " } else { "" };
    let mut text = String::new();
    for bin in bins {
        let eighths = (8 * height * bin.count).div_ceil(tallest).saturating_sub(8 * row).min(8);
        text += &EIGHTHS[eighths].repeat(bar_width - gap.len());
        text += gap;
    }
    text
}

impl Screen<'_> {
    /// Draws a frame, and returns the room inside it.
    pub fn panel(&mut self, area: Rect, title: &str, focused: bool) -> Rect {
        const CORNERS_AND_SPACES: usize = 4;
        let theme = self.app.theme;
        let title = Span::styled(
            format!(" {} ", shortened(title, usize::from(area.width).saturating_sub(CORNERS_AND_SPACES))),
            if focused { theme.accent() } else { Style::reset().bold() },
        );
        let border = if focused { theme.accent().not_bold() } else { theme.quiet() };
        self.put(Block::bordered().border_type(BorderType::Rounded).border_style(border).title(title), area);
        area.inner(Margin::new(1, 1))
    }

    /// A panel with a column of space on each side, for text.
    pub fn text_panel(&mut self, area: Rect, title: &str, focused: bool) -> Rect {
        self.panel(area, title, focused).inner(Margin::new(1, 0))
    }

    /// Draws lines from the top of `area`, and returns the room below them.
    pub fn lines(&mut self, area: Rect, lines: Vec<Line>) -> Rect {
        let count = lines.len();
        self.put(Text::from(lines), area);
        below(area, count)
    }

    /// Draws lines, and returns the room below them and an empty row.
    pub fn block(&mut self, area: Rect, lines: Vec<Line>) -> Rect {
        below(self.lines(area, lines), 1)
    }

    /// Draws one quiet line, and returns the room below it.
    pub fn caption(&mut self, area: Rect, text: &str) -> Rect {
        self.lines(area, vec![Line::styled(text, self.app.theme.quiet())])
    }

    /// A few words in the middle of an empty area.
    pub fn message(&mut self, area: Rect, text: &str) {
        let width = area.width.saturating_sub(2).min(MESSAGE_WIDTH);
        let lines: Vec<Line> = paragraph(text, width, Style::new()).into_iter().map(Line::centered).collect();
        self.lines(below(area, usize::from(area.height).saturating_sub(lines.len()) / 2), lines);
    }

    /// Labels, with their values wrapped beside them.
    pub fn facts<S: AsRef<str>>(
        &self,
        facts: impl IntoIterator<Item = (S, String)>,
        width: u16,
    ) -> Vec<Line<'static>> {
        let facts: Vec<(S, String)> = facts.into_iter().collect();
        let indent = facts.iter().map(|(label, _)| label.as_ref().width() + 2).max().unwrap_or(0);
        let value_width = usize::from(width).saturating_sub(indent);
        let mut lines = Vec::new();
        for (label, value) in &facts {
            for (index, part) in wrap(&printable(value), value_width).into_iter().enumerate() {
                let label = fitted(if index == 0 { label.as_ref() } else { "" }, indent);
                lines.push(Line::from(vec![Span::styled(label, self.app.theme.quiet()), part.into()]));
            }
        }
        lines
    }

    pub fn toned(&self, text: &str, width: u16, tone: Tone) -> Vec<Line<'static>> {
        paragraph(text, width, self.app.theme.tone(tone))
    }

    pub fn warnings(&self, texts: &[String], width: u16) -> Vec<Line<'static>> {
        texts.iter().flat_map(|text| self.toned(text, width, Tone::Warning)).collect()
    }

    /// The rows of a list that are in sight, scrolled no more than its cursor needs. `row` gets the
    /// style for its text, which it keeps off its swatches.
    pub fn list(
        &mut self,
        area: Rect,
        list: List,
        count: usize,
        focused: bool,
        row: impl Fn(usize, Style) -> Line<'static>,
    ) {
        let cursor = self.app.cursor(list);
        let height = usize::from(area.height).max(1);
        let before = self.drawn.tops.get(&list).copied().unwrap_or(0).min(count.saturating_sub(height));
        let top = before.clamp((cursor + 1).saturating_sub(height), cursor);
        self.drawn.tops.insert(list, top);
        for index in top..count.min(top + height) {
            let style = match (index == cursor, focused) {
                (true, true) => Style::new().reversed(),
                (true, false) => Style::new().underlined(),
                (false, _) => Style::new(),
            };
            self.put(row(index, style), row_of(area, index - top));
            self.drawn.targets.push((row_of(area, index - top), Target::Row(list, index)));
        }
        let track = Rect { width: area.width + 1, ..area }.intersection(self.buffer.area);
        if count > height && !track.is_empty() {
            let bar = Scrollbar::new(ScrollbarOrientation::VerticalRight)
                .begin_symbol(None)
                .end_symbol(None)
                .track_symbol(None)
                .thumb_symbol("┃");
            bar.render(track, self.buffer, &mut ScrollbarState::new(count - height + 1).position(top));
        }
    }

    pub fn reflectance(&mut self, area: Rect, curves: &[Curve]) {
        let points_of = |curve: &Curve| {
            let bands = curve.spectrum.0.iter().enumerate();
            bands.map(|(band, &value)| (wavelength(band), value.clamp(0.0, 1.0))).collect()
        };
        let points: Vec<Vec<(f64, f64)>> = curves.iter().map(points_of).collect();
        let datasets = curves.iter().zip(&points).map(|(curve, points)| {
            Dataset::default()
                .data(points)
                .style(curve.style)
                .marker(curve.marker)
                .graph_type(GraphType::Line)
        });
        let axis = |bounds: [f64; 2], labels: &[&'static str]| {
            Axis::default().bounds(bounds).labels(labels.to_vec()).style(self.app.theme.quiet())
        };
        let chart = Chart::new(datasets.collect())
            .x_axis(axis([wavelength(0), wavelength(BANDS - 1)], &["380", "555", "730 nm"]))
            .y_axis(axis([0.0, 1.0], if area.height > 8 { &["0", "0.5", "1"] } else { &["0", "1"] }));
        self.put(chart, area);
    }

    /// Upright bars over an axis with its ends and its zero marked.
    pub fn histogram(&mut self, area: Rect, bins: &[Bin], unit: &str) {
        let ([first, .., last] | [first @ last]) = bins else { return };
        let height = usize::from(area.height).saturating_sub(1);
        let bar_width = (usize::from(area.width) / bins.len()).clamp(1, WIDEST_BAR);
        let style = self.app.theme.accent().not_bold();
        let bars =
            (0..height).rev().map(|row| Line::styled(histogram_row(bins, row, height, bar_width), style));
        let rest = self.lines(area, bars.collect());

        let axis =
            Rect { width: (bar_width * bins.len()).max(SHORTEST_AXIS) as u16, ..rest }.intersection(area);
        let quiet = self.app.theme.quiet();
        let zero = bar_width * bins.iter().filter(|bin| bin.to <= ZERO_SLACK).count();
        let low = trimmed(first.from, 3);
        let high = format!("{}{}{unit}", if last.to > 0.0 { "+" } else { "" }, trimmed(last.to, 3));
        self.put(Line::styled(high.as_str(), quiet).right_aligned(), axis);
        self.put(Line::styled(low.as_str(), quiet), axis);
        if zero > low.len() + 1 && zero + high.width() + 1 < axis.width.into() {
            self.put(Line::styled("0", quiet), Rect { x: axis.x + zero as u16 - 1, width: 1, ..axis });
        }
    }
}
