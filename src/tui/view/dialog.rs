//! Dialogs, drawn over the view.

use super::Screen;
use super::widgets::{fitted, paragraph};
use crate::tui::app::{List, Tone};
use crate::tui::dialog::Dialog;
use crate::tui::files::Output;
use crate::tui::keys::BINDINGS;
use crate::tui::picker::{Kind, Picker};
use crate::tui::settings::{SETTINGS, Setting};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Clear;

const WIDTH: u16 = 76;

/// The end of `text`, if it is longer than `width`.
fn tail(text: &str, width: u16) -> String {
    let surplus = text.chars().count().saturating_sub(width.into());
    crate::text::printable(&if surplus == 0 {
        text.into()
    } else {
        format!("…{}", text.chars().skip(surplus + 1).collect::<String>())
    })
}

impl Screen<'_> {
    fn window(&mut self, area: Rect, title: &str, [width, height]: [u16; 2]) -> Rect {
        let area = area.centered(Constraint::Length(width + 4), Constraint::Length(height + 2));
        self.put(Clear, area);
        self.text_panel(area, title, true)
    }

    fn field(&self, typed: &str, width: u16, style: Style) -> Line<'static> {
        Line::from(vec![
            Span::styled("> ", self.app.theme.accent()),
            Span::styled(tail(typed, width.saturating_sub(3)), style),
            Span::styled("▏", self.app.theme.accent()),
        ])
    }

    pub fn dialog(&mut self, area: Rect, dialog: &Dialog) {
        let width = WIDTH.min(area.width - 4);
        let plain = |text: &str| paragraph(text, width, Style::new());
        let (title, lines) = match dialog {
            Dialog::Help => return self.help(area),
            Dialog::Settings { typed, .. } => return self.settings(area, typed.as_deref()),
            Dialog::Picker(picker) => return self.picker(area, picker, width),
            Dialog::Notice { title, tone, lines, top } => {
                let tone = |index: usize| {
                    if index == 0 && *tone != Tone::Good || *tone == Tone::Warning {
                        *tone
                    } else {
                        Tone::Plain
                    }
                };
                let mut lines: Vec<Line> = lines
                    .iter()
                    .enumerate()
                    .flat_map(|(index, text)| self.toned(text, width, tone(index)))
                    .collect();
                let room = usize::from(area.height) - 3;
                self.drawn.overflow = lines.len().saturating_sub(room);
                if self.drawn.overflow > 0 {
                    let more = Line::styled("↑ ↓ scroll", self.app.theme.accent()).right_aligned();
                    lines = lines
                        .into_iter()
                        .skip(self.drawn.overflow.min(*top))
                        .take(room)
                        .chain([more])
                        .collect();
                }
                (*title, lines)
            }
            Dialog::Name { output, typed, edited } => {
                let (title, about) = match output {
                    Output::Set(_) => (
                        "Save the set as",
                        "An ink-set file with the inks that are in the set, not the whole library. Comments in a file that you wrote are kept.",
                    ),
                    Output::Patches => (
                        "Export the patches to",
                        ".csv, .txt or .cgats (CGATS.17), .ti1 (Argyll), .cxf or .json",
                    ),
                    Output::Report => {
                        ("Write the report to", "One HTML page; a pinned gamut is compared in it.")
                    }
                };
                let field =
                    self.field(typed, width, if *edited { Style::new() } else { Style::new().reversed() });
                (title, [field].into_iter().chain(paragraph(about, width, self.app.theme.quiet())).collect())
            }
            Dialog::Replace { name, why, .. } => (
                "Replace it?",
                plain(
                    &format!("{name} exists. {why} y replaces it; n chooses another name.")
                        .replace("  ", " "),
                ),
            ),
            Dialog::Unsaved(_) => {
                ("The set is not saved", plain("s saves it first, d discards the changes, Esc goes back."))
            }
            Dialog::Question { option, problem, typed, .. } => {
                let ask = Line::styled(
                    format!("Type the {}:", option.on_command_line()[2..].replace('-', " ")),
                    Style::new().bold(),
                );
                (
                    "The file leaves a question open",
                    plain(problem).into_iter().chain([ask, self.field(typed, width, Style::new())]).collect(),
                )
            }
        };
        let inside = self.window(area, title, [width, lines.len() as u16]);
        self.lines(inside, lines);
    }

    fn help(&mut self, area: Rect) {
        let (theme, tab) = (self.app.theme, self.app.tab);
        let section = |title: String, wanted| {
            let bindings = BINDINGS.iter().filter(move |binding| binding.tab == wanted);
            let line = |binding: &crate::tui::keys::Binding| {
                Line::from(vec![Span::styled(fitted(binding.label, 8), theme.accent()), binding.help.into()])
            };
            [Line::styled(title, Style::new().bold())]
                .into_iter()
                .chain(bindings.map(line))
                .collect::<Vec<_>>()
        };
        let mut own = section(format!("In {tab:?}"), Some(tab));
        own.push(Line::default());
        own.extend(paragraph("The usual way: open your inks (o), search (3), adopt (a), check (4), export patches (5), save (s). The mouse works too.", 36, theme.quiet()));
        let shared = section("Everywhere".into(), None);
        let inside = self.window(area, "Keys", [76, shared.len() as u16]);
        let [left, right] = Layout::horizontal([Constraint::Fill(1); 2]).areas(inside);
        self.lines(left, own);
        self.lines(right, shared);
    }

    /// It keeps to the left, so that the pictures can be seen to follow.
    fn settings(&mut self, area: Rect, typed: Option<&str>) {
        let (app, theme) = (self.app, self.app.theme);
        let ink = &app.document.library.inks[app.highlighted].name;
        let inside = self.window(Rect { width: 36, ..area }, "Settings", [32, SETTINGS.len() as u16]);
        self.list(inside, List::Dialog, SETTINGS.len(), true, |row, style| {
            let (setting, label) = SETTINGS[row];
            let value = match typed.filter(|_| style != Style::new()) {
                Some(typed) => format!("{}▏", tail(typed, 16)),
                None if setting == Setting::Strength => format!("{} for {ink}", app.setting(setting)),
                None => app.setting(setting),
            };
            Line::from(vec![
                Span::styled(fitted(label, 14), theme.quiet()),
                Span::styled(fitted(&format!(" {value}"), 18), style),
            ])
        });
    }

    fn picker(&mut self, area: Rect, picker: &Picker, width: u16) {
        let (theme, listed) = (self.app.theme, picker.listed());
        let inside =
            self.window(area, picker.purpose.title(), [width, area.height.saturating_sub(6).min(24)]);
        let mut field = self.field(&picker.typed, width, Style::new());
        field.extend(
            picker.typed.is_empty().then(|| Span::styled("type to filter, or type a path", theme.quiet())),
        );
        let rows = self.lines(
            inside,
            vec![Line::styled(tail(&picker.folder.display().to_string(), width), theme.quiet()), field],
        );
        if listed.is_empty() {
            self.lines(rows, vec![Line::styled("Enter takes this as a path.", theme.quiet())]);
        }
        self.list(rows, List::Dialog, listed.len(), true, |row, style| {
            let (text, own) = match listed[row] {
                (Kind::File, name) => (name.clone(), Style::new()),
                (Kind::Folder, name) => (format!("{name}/"), theme.accent()),
                (Kind::Whole, name) => (format!("({name})"), theme.quiet()),
                (Kind::Builtin, name) => (format!("{name} (built in)"), Style::new().italic()),
            };
            Line::styled(
                fitted(&format!(" {text}"), width.into()),
                if style == Style::new() { own } else { style },
            )
        });
    }
}
