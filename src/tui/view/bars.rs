//! The lines above and below every view.

use super::widgets::{fitted, row_of};
use super::{Screen, Target};
use crate::study::percent_over;
use crate::text::{grouped, printable, signed_percent};
use crate::tui::app::{Tab, Tone};
use crate::tui::keys::BINDINGS;
use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

type Hint = (&'static str, &'static str, KeyCode);

impl Screen<'_> {
    /// Puts clickable pieces side by side, for as long as they fit. Returns those that did not.
    fn buttons(
        &mut self,
        mut area: Rect,
        buttons: Vec<(Line<'static>, KeyCode)>,
    ) -> Vec<(Line<'static>, KeyCode)> {
        let mut left = buttons.into_iter().peekable();
        while let Some((line, key)) = left.next_if(|(line, _)| line.width() <= usize::from(area.width) + 1) {
            let width = (line.width() as u16).min(area.width);
            self.drawn.targets.push((Rect { width, ..area }, Target::Key(key)));
            // A label such as "+ -" is two keys: a click on its end presses the other.
            let pair = BINDINGS
                .iter()
                .find(|binding| binding.keys[0].0 == key && line.spans[0].content.trim() == binding.label);
            let other =
                pair.and_then(|binding| binding.keys.iter().find(|bound| bound.1 != binding.keys[0].1));
            let end = Rect { x: area.x + line.spans[0].width() as u16 - 1, width: 1, ..area };
            self.drawn.targets.extend(other.map(|bound| (end, Target::Key(bound.0))));
            self.put(line, Rect { width, ..area });
            area = Rect { x: area.x + width, width: area.width - width, ..area };
        }
        left.collect()
    }

    pub fn header(&mut self, area: Rect) {
        let (app, theme) = (self.app, self.app.theme);
        let tab = |(number, tab): (char, Tab)| {
            let (number_style, name_style) = if tab == app.tab {
                (theme.accent().reversed(), theme.accent().reversed())
            } else {
                (theme.accent(), Style::new())
            };
            (
                Line::from(vec![
                    Span::styled(format!(" {number} "), number_style),
                    Span::styled(format!("{tab:?} "), name_style),
                ]),
                KeyCode::Char(number),
            )
        };
        self.buttons(row_of(area, 0), ('1'..).zip(Tab::ALL).map(tab).collect());
        let set = app.document.set();
        let name = app
            .document
            .path()
            .and_then(|path| Some(path.file_name()?.to_string_lossy().into()))
            .unwrap_or(set.name.clone());
        let basis = set.basis();
        let flags = [(!basis.modelled.is_empty(), " (modelled)"), (app.document.is_unsaved(), " • unsaved")];
        let flags: String = flags.iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
        let room = usize::from(area.width).saturating_sub(51 + flags.chars().count());
        let title = vec![
            Span::styled(fitted(&name, room).trim_end().to_owned(), Style::new().bold()),
            Span::styled(flags + " ", theme.tone(Tone::Warning)),
        ];
        self.put(Line::from(title).right_aligned(), row_of(area, 0));

        let mut line = Line::from(format!(" {} ", crate::text::counted(set.inks.len(), "ink")));
        line.extend(
            app.document
                .chosen
                .iter()
                .take(if area.width < 110 { 0 } else { 32 })
                .map(|&ink| theme.swatch(app.document.swatches[ink].srgb, 2)),
        );
        let volume = match &app.results.sketch {
            Some(sketch) => format!(" Volume {} {}", grouped(sketch.volume), app.space),
            None if app.results.no_volume.is_some() => " No volume".into(),
            None => " Volume …".into(),
        };
        line.push_span(Span::styled(volume, Style::new().bold()));
        let change = app
            .results
            .gamut
            .as_ref()
            .zip(app.results.volume_before)
            .map(|(gamut, before)| percent_over(gamut.volume, before));
        match (app.results.sketch.as_ref().is_some_and(|sketch| sketch.provisional), change) {
            (true, _) => line.push_span(Span::styled(" provisional", theme.tone(Tone::Warning))),
            (false, Some(change)) => line.push_span(Span::styled(
                format!(" {}", signed_percent(change, 1)),
                theme.tone(if change < -0.05 { Tone::Bad } else { Tone::Good }),
            )),
            (false, None) => {}
        }
        let trust = fitted(&basis.trust(), usize::from(area.width).saturating_sub(line.width() + 3))
            .trim_end()
            .to_owned()
            + " ";
        self.put(Line::from(Span::styled(trust, theme.quiet())).right_aligned(), row_of(area, 1));
        self.put(line, row_of(area, 1));
    }

    fn status(&self, width: usize) -> Line<'static> {
        let (app, theme) = (self.app, self.app.theme);
        let hollow = app.results.gamut.as_ref().filter(|gamut| gamut.unmixable_percent > 0.0);
        let (tone, text) = match (&app.status, app.workers.foremost(), hollow) {
            (Some((tone, text)), ..) => (*tone, text.clone()),
            (None, Some(progress), _) => {
                let done = (progress.fraction * 20.0).round() as usize;
                let bar = [
                    Span::styled("━".repeat(done), theme.accent()),
                    Span::styled("─".repeat(20 - done), theme.quiet()),
                ];
                return Line::from_iter(
                    [format!(" {} ", progress.stage).into()]
                        .into_iter()
                        .chain(bar)
                        .chain([Span::styled(" Esc", theme.accent()), " stops".into()]),
                );
            }
            (None, None, Some(gamut)) => (
                Tone::Warning,
                format!(
                    "This gamut is thin or folded: its volume is about {:.0} % too high.",
                    gamut.unmixable_percent
                ),
            ),
            (None, None, None) => {
                return Line::styled(
                    format!(" {}", fitted(&self.conditions_line(), width - 1)),
                    theme.quiet(),
                );
            }
        };
        Line::styled(format!(" {}", fitted(&printable(&text), width - 1)), theme.tone(tone))
    }

    fn conditions_line(&self) -> String {
        let basis = self.app.document.set().basis();
        format!("On {} · limits: {} · {}", basis.substrate, basis.limits_text(), basis.conditions)
    }

    pub fn footer(&mut self, area: Rect) {
        let (app, theme) = (self.app, self.app.theme);
        self.put(self.status(area.width.into()), row_of(area, 0));
        let bound = |tab: Option<Tab>| -> Vec<Hint> {
            BINDINGS
                .iter()
                .filter(|binding| binding.tab == tab && !binding.hint.is_empty())
                .map(|binding| (binding.label, binding.hint, binding.keys[0].0))
                .collect()
        };
        let (own, shared) = match &app.dialog {
            Some(dialog) => (dialog.hints(), Vec::new()),
            None if app.typing_filter => (
                vec![
                    ("↑↓", "move", KeyCode::Down),
                    ("Enter", "keep the filter", KeyCode::Enter),
                    ("Esc", "clear it", KeyCode::Esc),
                ],
                Vec::new(),
            ),
            None => (bound(Some(app.tab)), bound(None)),
        };
        let buttons = |hints: Vec<Hint>| -> Vec<(Line<'static>, KeyCode)> {
            hints
                .into_iter()
                .map(|(label, hint, key)| {
                    (
                        Line::from(vec![
                            Span::styled(format!(" {label}"), theme.accent()),
                            format!(" {hint} ").into(),
                        ]),
                        key,
                    )
                })
                .collect()
        };
        let overflow = self.buttons(row_of(area, 1), buttons(own));
        self.buttons(row_of(area, 2), overflow.into_iter().chain(buttons(shared)).collect());
    }
}
