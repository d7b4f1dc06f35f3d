//! Dialogs, drawn over the view.

use super::Screen;
use super::widgets::{below, fitted, is_cursor, paragraph};
use crate::model::Printing;
use crate::tui::dialog::Dialog;
use crate::tui::keys::BINDINGS;
use crate::tui::picker::{Entry, Kind, Picker};
use crate::tui::requests::{Output, SETTINGS, Setting};
use crate::tui::terms::{List, Tab, Tone};
use crate::wording::option_name::OptionName;
use crate::wording::printable;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Clear;

/// The columns inside a dialog that just fits a window of 80.
const WIDTH: u16 = 76;
/// What a dialog's frame and margins add to its width.
const FRAME_WIDTH: u16 = 4;
// The columns of the help.
const KEY_LABEL_WIDTH: usize = 8;
const USUAL_WAY_WIDTH: u16 = 36;
// The columns of the settings.
const SETTING_LABEL_WIDTH: u16 = 14;
const SETTING_VALUE_WIDTH: u16 = 18;
const PICKER_MOST_ROWS: u16 = 24;

const USUAL_WAY: &str = "The usual way: open your inks (o), search (3), adopt (a), check (4), \
    export patches (5), match colours (6), save (s). The mouse works too.";
const ABOUT_SET_FILE: &str = "An ink-set file. It keeps the rest of the library as the set's candidates. \
    Comments in a file that you wrote are kept.";
const ABOUT_PATCH_FILE: &str = ".csv, .txt or .cgats (CGATS.17), .ti1 (Argyll), .cxf, .pxf or .json";
const ABOUT_SPECTRA_FILE: &str = "The extension sets the format: .csv, or .txt for CGATS.17.";
const ABOUT_PRINTING: &str = "The best set depends on it. Halftones get at most 300 % of ink unless you gave a \
    limit; e changes both later. One 50 % tint would tell dots from dye.";
const ABOUT_PROFILE: &str = "The set as its model predicts it, to soft-proof and view in other programs.";
const ABOUT_REPORT: &str =
    "One HTML page, also with pinned gamuts, the last search, the matched colours and the last picture.";

/// The end of `text`, if it is longer than `width`.
fn tail(text: &str, width: u16) -> String {
    let surplus = text.chars().count().saturating_sub(width.into());
    if surplus == 0 {
        return printable(text);
    }
    let end: String = text.chars().skip(surplus + 1).collect();
    printable(&format!("…{end}"))
}

/// Each line of a warning is one. Of a failure, only the first line is the bad news.
fn tone_of_line(notice: Tone, index: usize) -> Tone {
    match notice {
        Tone::Warning => Tone::Warning,
        Tone::Bad if index == 0 => Tone::Bad,
        _ => Tone::Plain,
    }
}

/// The columns inside a dialog that is drawn over `area`.
fn width_in(area: Rect) -> u16 {
    WIDTH.min(area.width - FRAME_WIDTH)
}

impl Screen<'_> {
    fn window(&mut self, area: Rect, title: &str, [width, height]: [u16; 2]) -> Rect {
        let area = area.centered(Constraint::Length(width + FRAME_WIDTH), Constraint::Length(height + 2));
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

    /// A window just high enough for `lines`.
    fn text_window(&mut self, area: Rect, title: &str, lines: Vec<Line>) {
        let inside = self.window(area, title, [width_in(area), lines.len() as u16]);
        self.lines(inside, lines);
    }

    pub fn dialog(&mut self, area: Rect, dialog: &Dialog) {
        let plain = |text: &str| paragraph(text, width_in(area), Style::new());
        match dialog {
            Dialog::Help => self.help(area),
            Dialog::Settings { typed, .. } => self.settings(area, typed.as_deref()),
            Dialog::Proof(proof) => self.proof(area, proof),
            Dialog::Picker(picker) => self.picker(area, picker),
            Dialog::Notice { title, tone, lines, top } => self.notice(area, title, *tone, lines, *top),
            Dialog::Name { output, typed, edited } => self.name_prompt(area, *output, typed, *edited),
            Dialog::Replace { name, why, .. } => {
                let why = if why.is_empty() { String::new() } else { format!("{why} ") };
                let text = format!("{name} exists. {why}y replaces it; n chooses another name.");
                self.text_window(area, "Replace it?", plain(&text));
            }
            Dialog::Printing { .. } => self.printing(area),
            Dialog::UnusedSearch(_) => {
                let text =
                    "d discards its results. Esc goes back, where a adopts a set and R writes a report.";
                self.text_window(area, "The last search is not kept", plain(text));
            }
            Dialog::Unsaved(_) => {
                let text = "s saves it first, d discards the changes, Esc goes back.";
                self.text_window(area, "The set is not saved", plain(text));
            }
            Dialog::Question { option, problem, typed, .. } => self.question(area, *option, problem, typed),
        }
    }

    fn printing(&mut self, area: Rect) {
        const NAME_WIDTH: usize = 17;
        let (width, kinds) = (width_in(area), Printing::OF_INKS);
        let about = paragraph(ABOUT_PRINTING, width, self.app.theme.quiet());
        let inside =
            self.window(area, "How will these inks be used?", [width, (kinds.len() + about.len()) as u16]);
        let list = Rect { height: inside.height.min(kinds.len() as u16), ..inside };
        self.list(list, List::Dialog, kinds.len(), true, |row, style| {
            let text = fitted(kinds[row].kind_name(), NAME_WIDTH) + kinds[row].use_text();
            Line::styled(fitted(&text, width.into()), style)
        });
        self.lines(below(inside, kinds.len()), about);
    }

    fn notice(&mut self, area: Rect, title: &str, tone: Tone, texts: &[String], top: usize) {
        let mut lines = Vec::new();
        for (index, text) in texts.iter().enumerate() {
            lines.extend(self.toned(text, width_in(area), tone_of_line(tone, index)));
        }
        // The frame takes two rows, and the hint to scroll one.
        let room = usize::from(area.height) - 3;
        self.drawn.overflow = lines.len().saturating_sub(room);
        if self.drawn.overflow > 0 {
            lines.drain(..self.drawn.overflow.min(top));
            lines.truncate(room);
            lines.push(Line::styled("↑ ↓ scroll", self.app.theme.accent()).right_aligned());
        }
        self.text_window(area, title, lines);
    }

    fn name_prompt(&mut self, area: Rect, output: Output, typed: &str, edited: bool) {
        let (title, about) = match output {
            Output::Set(_) => ("Save the set as", ABOUT_SET_FILE),
            Output::Patches => ("Export the patches to", ABOUT_PATCH_FILE),
            Output::Spectra => ("Write the predicted spectra to", ABOUT_SPECTRA_FILE),
            Output::Recipes => (
                "Write the recipes to",
                "A .csv file with each target, its recipe in percent, and its errors.",
            ),
            Output::Report => ("Write the report to", ABOUT_REPORT),
            Output::Proof => {
                ("Write the proof to", "A PNG of the original, the print and the map, side by side.")
            }
            Output::Profile => ("Write an ICC profile to", ABOUT_PROFILE),
        };
        let style = if edited { Style::new() } else { Style::new().reversed() };
        let mut lines = vec![self.field(typed, width_in(area), style)];
        lines.extend(paragraph(about, width_in(area), self.app.theme.quiet()));
        self.text_window(area, title, lines);
    }

    fn question(&mut self, area: Rect, option: OptionName, problem: &str, typed: &str) {
        let wanted = option.title();
        let mut lines = paragraph(problem, width_in(area), Style::new());
        lines.push(Line::styled(format!("Type the {wanted}:"), Style::new().bold()));
        lines.push(self.field(typed, width_in(area), Style::new()));
        self.text_window(area, "The file leaves a question open", lines);
    }

    /// The keys of one view, or those for every view.
    fn help_section(&self, title: String, tab: Option<Tab>) -> Vec<Line<'static>> {
        let mut lines = vec![Line::styled(title, Style::new().bold())];
        for binding in BINDINGS.iter().filter(|binding| binding.tab == tab) {
            let label = Span::styled(fitted(binding.label, KEY_LABEL_WIDTH), self.app.theme.accent());
            lines.push(Line::from(vec![label, binding.help.into()]));
        }
        lines
    }

    fn help(&mut self, area: Rect) {
        let tab = self.app.tab;
        let mut own = self.help_section(format!("In {tab:?}"), Some(tab));
        own.push(Line::default());
        own.extend(paragraph(USUAL_WAY, USUAL_WAY_WIDTH, self.app.theme.quiet()));
        let shared = self.help_section("Everywhere".into(), None);
        let inside = self.window(area, "Keys", [WIDTH, shared.len() as u16]);
        let [left, right] = Layout::horizontal([Constraint::Fill(1); 2]).areas(inside);
        self.lines(left, own);
        self.lines(right, shared);
    }

    /// It keeps to the left, so that the pictures can be seen to follow.
    fn settings(&mut self, area: Rect, typed: Option<&str>) {
        let app = self.app;
        let ink = &app.document.library.inks[app.highlighted].name;
        let width = SETTING_LABEL_WIDTH + SETTING_VALUE_WIDTH;
        let left = Rect { width: width + FRAME_WIDTH, ..area };
        let inside = self.window(left, "Settings", [width, SETTINGS.len() as u16]);
        self.list(inside, List::Dialog, SETTINGS.len(), true, |row, style| {
            let setting = SETTINGS[row];
            let value = match typed {
                Some(typed) if is_cursor(style) => format!("{}▏", tail(typed, SETTING_VALUE_WIDTH - 2)),
                _ if setting == Setting::Strength => format!("{} for {ink}", app.setting(setting)),
                _ => app.setting(setting),
            };
            Line::from(vec![
                Span::styled(fitted(setting.label(), SETTING_LABEL_WIDTH.into()), app.theme.quiet()),
                Span::styled(fitted(&format!(" {value}"), SETTING_VALUE_WIDTH.into()), style),
            ])
        });
    }

    fn picker(&mut self, area: Rect, picker: &Picker) {
        let theme = self.app.theme;
        let width = width_in(area);
        let height = area.height.saturating_sub(6).min(PICKER_MOST_ROWS);
        let inside = self.window(area, picker.purpose.title(), [width, height]);
        let folder = Line::styled(tail(&picker.folder.display().to_string(), width), theme.quiet());
        let mut field = self.field(&picker.typed, width, Style::new());
        if picker.typed.is_empty() {
            field.push_span(Span::styled("type to filter, or type a path", theme.quiet()));
        }
        let rows = self.lines(inside, vec![folder, field]);
        let listed = picker.listed();
        if listed.is_empty() {
            self.caption(rows, "Enter takes this as a path.");
        }
        self.list(rows, List::Dialog, listed.len(), true, |row, style| {
            let Entry { kind, name } = listed[row];
            let (text, own) = match kind {
                Kind::File => (name.clone(), Style::new()),
                Kind::Folder => (format!("{name}/"), theme.accent()),
                Kind::Whole => (format!("({name})"), theme.quiet()),
                Kind::Builtin => (format!("{name} (built in)"), Style::new().italic()),
            };
            Line::styled(
                fitted(&format!(" {text}"), width.into()),
                if is_cursor(style) { style } else { own },
            )
        });
    }
}
