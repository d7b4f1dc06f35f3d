//! The lines above and below every view.

use super::Screen;
use super::widgets::{fitted, row_of, shortened};
use crate::control::Progress;
use crate::model::InkSet;
use crate::study::percent_over;
use crate::tui::app::App;
use crate::tui::drawn::Target;
use crate::tui::keys::{BINDINGS, Hint};
use crate::tui::terms::{Tab, Tone};
use crate::wording::{counted, grouped, signed_percent};
use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

/// A narrower header has its tabs closer together.
const ROOMY_FROM_WIDTH: u16 = 100;
/// A narrower header has no room for the inks' swatches.
const SWATCHES_FROM_WIDTH: u16 = 110;
const MOST_SWATCHES: usize = 32;
/// A smaller loss of volume, in percent, is shown as 0.0 and is no bad news.
const LEAST_LOSS: f64 = 0.05;
const PROGRESS_WIDTH: usize = 20;

/// Text that presses a key when it is clicked. Its first span is the key's label.
struct Button {
    line: Line<'static>,
    key: KeyCode,
}

impl Button {
    /// A label such as "+ -" is two keys: a click on its end presses the other.
    fn other_key(&self) -> Option<KeyCode> {
        let label = self.line.spans[0].content.trim();
        BINDINGS.iter().find(|binding| binding.first_key() == self.key && binding.label == label)?.other_key()
    }
}

/// The hints of one view's keys, or of those for every view.
fn hints_of(tab: Option<Tab>) -> Vec<Hint> {
    BINDINGS
        .iter()
        .filter(|binding| binding.tab == tab && !binding.hint.is_empty())
        .map(|binding| Hint::new(binding.label, binding.hint, binding.first_key()))
        .collect()
}

fn filter_hints() -> Vec<Hint> {
    vec![
        Hint::new("↑↓", "move", KeyCode::Down),
        Hint::new("Enter", "keep the filter", KeyCode::Enter),
        Hint::new("Esc", "clear it", KeyCode::Esc),
    ]
}

impl Screen<'_> {
    /// Puts buttons side by side, for as long as they fit. Returns those that did not.
    fn buttons(&mut self, mut area: Rect, buttons: Vec<Button>) -> Vec<Button> {
        let mut left = buttons.into_iter().peekable();
        while let Some(button) = left.next_if(|button| button.line.width() <= usize::from(area.width) + 1) {
            let width = (button.line.width() as u16).min(area.width);
            self.drawn.targets.push((Rect { width, ..area }, Target::Key(button.key)));
            if let Some(other) = button.other_key() {
                let label_end =
                    Rect { x: area.x + button.line.spans[0].width() as u16 - 1, width: 1, ..area };
                self.drawn.targets.push((label_end, Target::Key(other)));
            }
            self.put(button.line, Rect { width, ..area });
            area = Rect { x: area.x + width, width: area.width - width, ..area };
        }
        left.collect()
    }

    pub fn header(&mut self, area: Rect) {
        let set = self.app.document.set();
        let gap = if area.width >= ROOMY_FROM_WIDTH { " " } else { "" };
        let tabs: Vec<Button> =
            ('1'..).zip(Tab::ALL).map(|(number, tab)| self.tab_button(number, tab, gap)).collect();
        let tabs_width: usize = tabs.iter().map(|tab| tab.line.width()).sum();
        self.buttons(row_of(area, 0), tabs);
        self.put(
            self.title(&set, usize::from(area.width).saturating_sub(tabs_width + 2)).right_aligned(),
            row_of(area, 0),
        );

        let summary = self.summary(&set, area.width);
        let room = usize::from(area.width).saturating_sub(summary.width() + 3);
        let trust = Span::styled(shortened(&set.basis().headline(), room) + " ", self.app.theme.quiet());
        self.put(Line::from(trust).right_aligned(), row_of(area, 1));
        self.put(summary, row_of(area, 1));
    }

    fn tab_button(&self, number: char, tab: Tab, gap: &str) -> Button {
        let accent = self.app.theme.accent();
        let is_shown = tab == self.app.tab;
        let line = Line::from(vec![
            Span::styled(format!(" {number} "), if is_shown { accent.reversed() } else { accent }),
            Span::styled(format!("{tab:?}{gap}"), if is_shown { accent.reversed() } else { Style::new() }),
        ]);
        Button { line, key: KeyCode::Char(number) }
    }

    /// The name of the set or its file, and what to bear in mind about it.
    fn title(&self, set: &InkSet, width: usize) -> Line<'static> {
        let document = &self.app.document;
        let file_name = document.path().and_then(|path| Some(path.file_name()?.to_string_lossy().into()));
        let name = file_name.unwrap_or(set.name.clone());
        let mut flags = String::new();
        if !set.basis().modelled.is_empty() {
            flags += " (modelled)";
        }
        if document.is_unsaved() {
            flags += " • unsaved";
        }
        let room = width.saturating_sub(flags.chars().count());
        Line::from(vec![
            Span::styled(shortened(&name, room), Style::new().bold()),
            Span::styled(shortened(&flags, width) + " ", self.app.theme.tone(Tone::Warning)),
        ])
    }

    /// The inks, their volume, and what the last edit did to it.
    fn summary(&self, set: &InkSet, width: u16) -> Line<'static> {
        let App { document, results, space, theme, .. } = self.app;
        let mut line = Line::from(format!(" {} ", counted(set.inks.len(), "ink")));
        if width >= SWATCHES_FROM_WIDTH {
            for &ink in document.chosen.iter().take(MOST_SWATCHES) {
                line.push_span(theme.swatch(document.swatches[ink].srgb, 2));
            }
        }
        let volume = match &results.sketch {
            Some(sketch) => format!(" Volume {} {space}", grouped(sketch.volume)),
            None if results.no_volume.is_some() => " No volume".into(),
            None => " Volume …".into(),
        };
        line.push_span(Span::styled(volume, Style::new().bold()));
        if results.sketch.as_ref().is_some_and(|sketch| sketch.provisional) {
            line.push_span(Span::styled(" provisional", theme.tone(Tone::Warning)));
        } else if let (Some(gamut), Some(before)) = (&results.gamut, results.volume_before) {
            let change = percent_over(gamut.volume, before);
            let tone = if change < -LEAST_LOSS { Tone::Bad } else { Tone::Good };
            line.push_span(Span::styled(format!(" {}", signed_percent(change, 1)), theme.tone(tone)));
        }
        line
    }

    fn status(&self, width: usize) -> Line<'static> {
        let App { status, workers, results, theme, .. } = self.app;
        let line = |text: &str, style: Style| Line::styled(format!(" {}", fitted(text, width - 1)), style);
        if let Some((tone, text)) = status {
            line(text, theme.tone(*tone))
        } else if let Some(progress) = workers.foremost() {
            self.progress_bar(progress)
        } else if let Some(gamut) = &results.gamut
            && gamut.unmixable_percent > 0.0
        {
            let hollow = gamut.unmixable_percent;
            let warning =
                format!("This gamut is thin or folded: about {hollow:.0} % of its volume cannot be mixed.");
            line(&warning, theme.tone(Tone::Warning))
        } else {
            line(&self.conditions_line(), theme.quiet())
        }
    }

    fn progress_bar(&self, progress: &Progress) -> Line<'static> {
        let theme = self.app.theme;
        let done = (progress.overall * PROGRESS_WIDTH as f64).round() as usize;
        Line::from(vec![
            format!(" {} ", progress.stage).into(),
            Span::styled("━".repeat(done), theme.accent()),
            Span::styled("─".repeat(PROGRESS_WIDTH - done), theme.quiet()),
            Span::styled(" Esc", theme.accent()),
            " stops".into(),
        ])
    }

    fn conditions_line(&self) -> String {
        let basis = self.app.document.set().basis();
        format!("On {} · limits: {} · {}", basis.substrate, basis.limits_text(), basis.conditions)
    }

    fn hint_buttons(&self, hints: Vec<Hint>) -> Vec<Button> {
        let button = |Hint { label, does, key }| {
            let label = Span::styled(format!(" {label}"), self.app.theme.accent());
            Button { line: Line::from(vec![label, format!(" {does} ").into()]), key }
        };
        hints.into_iter().map(button).collect()
    }

    pub fn footer(&mut self, area: Rect) {
        let app = self.app;
        self.put(self.status(area.width.into()), row_of(area, 0));
        let (own, shared) = match &app.dialog {
            Some(dialog) => (dialog.hints(), Vec::new()),
            None if app.typing_filter => (filter_hints(), Vec::new()),
            None => (hints_of(Some(app.tab)), hints_of(None)),
        };
        let mut second_row = self.buttons(row_of(area, 1), self.hint_buttons(own));
        second_row.extend(self.hint_buttons(shared));
        self.buttons(row_of(area, 2), second_row);
    }
}
