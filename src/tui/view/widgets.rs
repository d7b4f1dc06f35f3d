//! The pieces that views are made of.

use super::{Screen, Target};
use crate::color::{Spectrum, wavelength};
use crate::study::Bin;
use crate::text::{printable, wrap};
use crate::tui::app::{List, Tone};
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span, Text};
use ratatui::widgets::{
    Axis, Block, BorderType, Chart, Dataset, GraphType, Scrollbar, ScrollbarOrientation, ScrollbarState,
    StatefulWidget,
};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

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

impl Screen<'_> {
    /// Draws a frame, and returns the room inside it.
    pub fn panel(&mut self, area: Rect, title: &str, focused: bool) -> Rect {
        let theme = self.app.theme;
        let title = Span::styled(
            format!(" {} ", printable(title)),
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

    /// A few words in the middle of an empty area.
    pub fn message(&mut self, area: Rect, text: &str) {
        let lines: Vec<Line> = paragraph(text, area.width.saturating_sub(2).min(64), Style::new())
            .into_iter()
            .map(Line::centered)
            .collect();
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
        let lines = facts.iter().flat_map(|(label, value)| {
            [label.as_ref()]
                .into_iter()
                .chain(std::iter::repeat(""))
                .zip(wrap(&printable(value), usize::from(width).saturating_sub(indent)))
        });
        lines
            .map(|(label, value)| {
                Line::from(vec![Span::styled(fitted(label, indent), self.app.theme.quiet()), value.into()])
            })
            .collect()
    }

    pub fn toned(&self, text: &str, width: u16, tone: Tone) -> Vec<Line<'static>> {
        paragraph(text, width, self.app.theme.tone(tone))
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
        let (cursor, height) = (self.app.cursor(list), usize::from(area.height).max(1));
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

    pub fn reflectance(&mut self, area: Rect, curves: &[(&Spectrum, Style, Marker)]) {
        let points = |spectrum: &Spectrum| {
            spectrum
                .0
                .iter()
                .enumerate()
                .map(|(band, &value)| (wavelength(band), value.clamp(0.0, 1.0)))
                .collect()
        };
        let points: Vec<Vec<(f64, f64)>> = curves.iter().map(|curve| points(curve.0)).collect();
        let datasets = curves.iter().zip(&points).map(|(&(_, style, marker), points)| {
            Dataset::default().data(points).style(style).marker(marker).graph_type(GraphType::Line)
        });
        let axis = |bounds: [f64; 2], labels: &[&'static str]| {
            Axis::default().bounds(bounds).labels(labels.to_vec()).style(self.app.theme.quiet())
        };
        let chart = Chart::new(datasets.collect())
            .x_axis(axis([380.0, 730.0], &["380", "555", "730 nm"]))
            .y_axis(axis([0.0, 1.0], if area.height > 8 { &["0", "0.5", "1"] } else { &["0", "1"] }));
        self.put(chart, area);
    }

    /// Upright bars over an axis with its ends and its zero marked.
    pub fn histogram(&mut self, area: Rect, bins: &[Bin], unit: &str) {
        let ([first, .., last] | [first @ last]) = bins else { return };
        let (height, bar) =
            (usize::from(area.height).saturating_sub(1), (usize::from(area.width) / bins.len()).clamp(1, 8));
        let tallest = bins.iter().map(|bin| bin.count).max().unwrap_or(1);
        let line = |row: usize| {
            let glyph = |bin: &Bin| {
                [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"]
                    [(8 * height * bin.count).div_ceil(tallest).saturating_sub(8 * row).min(8)]
            };
            let bars: String = bins
                .iter()
                .map(|bin| glyph(bin).repeat(bar - usize::from(bar > 2)) + if bar > 2 { " " } else { "" })
                .collect();
            Line::styled(bars, self.app.theme.accent().not_bold())
        };
        let axis = Rect {
            width: (bar * bins.len()).max(24) as u16,
            ..self.lines(area, (0..height).rev().map(line).collect())
        }
        .intersection(area);
        let (quiet, zero) = (self.app.theme.quiet(), bar * bins.iter().filter(|bin| bin.to <= 1e-9).count());
        let [low, high] = [first.from, last.to].map(|edge| crate::text::trimmed(edge, 3));
        let high = format!("{}{high}{unit}", if last.to > 0.0 { "+" } else { "" });
        self.put(Line::styled(high.as_str(), quiet).right_aligned(), axis);
        self.put(Line::styled(low.as_str(), quiet), axis);
        if zero > low.len() + 1 && zero + high.width() + 1 < axis.width.into() {
            self.put(Line::styled("0", quiet), Rect { x: axis.x + zero as u16 - 1, width: 1, ..axis });
        }
    }
}
