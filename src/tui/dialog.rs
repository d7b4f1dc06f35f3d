//! Dialogs, and the keys in them.

use super::app::{App, Tone};
use super::files::{Output, Reading};
use super::picker::{Choice, Picker, Purpose};
use super::settings::SETTINGS;
use super::update::moved;
use super::workers::Slot;
use crate::error::Result;
use crate::format::Overwrite;
use crate::option_name::OptionName;
use crossterm::event::KeyCode;

/// A step that would lose unsaved work.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Leaving {
    Quit,
    Pick(Purpose),
}

pub(super) enum Dialog {
    Help,
    Notice {
        title: &'static str,
        tone: Tone,
        lines: Vec<String>,
        top: usize,
    },
    Settings {
        row: usize,
        typed: Option<String>,
    },
    Picker(Picker),
    /// Asks for a file name. The suggested one is replaced by typing, unless it is `edited` first.
    Name {
        output: Output,
        typed: String,
        edited: bool,
    },
    Replace {
        output: Output,
        name: String,
        why: String,
    },
    Unsaved(Leaving),
    /// A file left something open that an option of the command line would settle.
    Question {
        reading: Reading,
        option: OptionName,
        problem: String,
        typed: String,
    },
}

/// Types `key` into `text`. False if it is no editing key.
pub(super) fn edit_text(text: &mut String, key: KeyCode) -> bool {
    match key {
        KeyCode::Char(c) => text.push(c),
        KeyCode::Backspace => text.truncate(text.char_indices().last().map_or(0, |last| last.0)),
        KeyCode::Delete => text.clear(),
        _ => return false,
    }
    true
}

impl Dialog {
    pub fn takes_text(&self) -> bool {
        matches!(
            self,
            Self::Settings { typed: Some(_), .. }
                | Self::Picker(_)
                | Self::Name { .. }
                | Self::Question { .. }
        )
    }

    pub fn cursor(&self) -> usize {
        match self {
            Self::Settings { row, .. } => *row,
            Self::Picker(picker) => picker.cursor,
            _ => 0,
        }
    }

    pub fn move_cursor(&mut self, step: isize) {
        match self {
            Self::Settings { row, typed } => (*row, *typed) = (moved(*row, step, SETTINGS.len()), None),
            Self::Picker(picker) => picker.cursor = moved(picker.cursor, step, picker.listed().len()),
            _ => {}
        }
    }

    /// The keys that apply: what to show, what it does, and the key that a click on it presses.
    pub fn hints(&self) -> Vec<(&'static str, &'static str, KeyCode)> {
        let (enter, cancel) = (|does| ("Enter", does, KeyCode::Enter), ("Esc", "cancel", KeyCode::Esc));
        match self {
            Self::Help | Self::Notice { .. } => vec![("Esc", "close", KeyCode::Esc)],
            Self::Settings { typed: None, .. } => {
                vec![
                    ("↑↓", "choose", KeyCode::Down),
                    ("←→", "change", KeyCode::Right),
                    enter("type a value"),
                    ("Esc", "close", KeyCode::Esc),
                ]
            }
            Self::Picker(_) => vec![
                ("↑↓", "choose", KeyCode::Down),
                enter("open"),
                ("←", "folder above", KeyCode::Left),
                cancel,
            ],
            Self::Name { output: Output::Patches, .. } => {
                vec![enter("write"), ("Tab", "next format", KeyCode::Tab), cancel]
            }
            Self::Name { .. } => vec![enter("write"), cancel],
            Self::Settings { .. } | Self::Question { .. } => vec![enter("apply"), cancel],
            Self::Replace { .. } => vec![
                ("y", "replace", KeyCode::Char('y')),
                ("n", "choose another name", KeyCode::Char('n')),
                cancel,
            ],
            Self::Unsaved(_) => {
                vec![("s", "save first", KeyCode::Char('s')), ("d", "discard", KeyCode::Char('d')), cancel]
            }
        }
    }
}

impl App {
    /// `dialog` has been taken out of the app, and goes back in unless the key closes it.
    pub fn press_in(&mut self, mut dialog: Dialog, key: KeyCode) -> Result<()> {
        use KeyCode::{Char, Down, Enter, Esc, Left, PageDown, PageUp, Right, Up};
        let mut outcome = Ok(());
        match (&mut dialog, key) {
            (Dialog::Settings { typed: typed @ Some(_), .. }, Esc) => *typed = None,
            (Dialog::Notice { top, .. }, Up | Char('k')) => *top = top.saturating_sub(1),
            (Dialog::Notice { top, .. }, Down | Char('j')) => *top = (*top + 1).min(self.drawn.overflow),
            (Dialog::Help | Dialog::Notice { .. }, _)
            | (_, Esc)
            | (Dialog::Settings { typed: None, .. }, Char('e' | 'q')) => return Ok(()),
            (_, Up) | (Dialog::Settings { typed: None, .. }, Char('k')) => dialog.move_cursor(-1),
            (_, Down) | (Dialog::Settings { typed: None, .. }, Char('j')) => dialog.move_cursor(1),
            (_, PageUp) => dialog.move_cursor(-10),
            (_, PageDown) => dialog.move_cursor(10),
            (Dialog::Settings { row, typed }, _) => {
                let setting = SETTINGS[*row].0;
                match (typed.as_mut(), key) {
                    (None, Left | Char('h' | '-')) => outcome = self.step_setting(setting, -1),
                    (None, Right | Char('l' | '+' | ' ')) => outcome = self.step_setting(setting, 1),
                    (None, Enter) => *typed = Some(String::new()),
                    (None, Char(digit @ ('0'..='9' | '.'))) => *typed = Some(digit.into()),
                    (None, _) => {}
                    (Some(text), Enter) => {
                        outcome = if text.is_empty() { Ok(()) } else { self.change_setting(setting, text) };
                        typed.take_if(|_| outcome.is_ok());
                    }
                    (Some(text), _) => _ = edit_text(text, key),
                }
            }
            (Dialog::Picker(picker), Left) => {
                *picker = Picker::new(picker.purpose, &picker.folder.join(".."))
            }
            (Dialog::Picker(picker), Enter | Right) => match picker.choice() {
                Choice::Enter(folder) => *picker = Picker::new(picker.purpose, &folder),
                Choice::Take(path) => {
                    self.read(Reading { purpose: picker.purpose, path, options: self.reading.clone() });
                    return Ok(());
                }
            },
            (Dialog::Picker(picker), _) => picker.cursor *= usize::from(!edit_text(&mut picker.typed, key)),
            (Dialog::Name { output, typed, .. }, Enter) if !typed.trim().is_empty() => {
                // After a failure the dialog stays, with the name still in it.
                outcome = self.write(*output, typed.trim(), Overwrite::Refuse);
                if outcome.is_ok() {
                    return outcome;
                }
            }
            (Dialog::Name { output: Output::Patches, typed, .. }, KeyCode::Tab) => {
                *typed = super::files::with_next_format(typed)
            }
            (Dialog::Name { typed, edited, .. }, _) => {
                if !std::mem::replace(edited, true) && matches!(key, Char(_)) {
                    typed.clear();
                }
                edit_text(typed, key);
            }
            (Dialog::Replace { output, name, .. }, Char('y')) => {
                return self.write(*output, name, Overwrite::Replace);
            }
            (Dialog::Replace { output, name, .. }, Char('n')) => {
                dialog = Dialog::Name { output: *output, typed: name.clone(), edited: true }
            }
            (Dialog::Unsaved(leaving), Char('s')) => {
                self.ask_save(Some(*leaving));
                return Ok(());
            }
            (Dialog::Unsaved(leaving), Char('d')) => {
                self.go(*leaving);
                return Ok(());
            }
            (Dialog::Question { reading, option, typed, .. }, Enter) => {
                match reading.answered(*option, typed.trim()) {
                    Ok(reading) => {
                        self.read(reading);
                        return Ok(());
                    }
                    Err(error) => outcome = Err(error),
                }
            }
            (Dialog::Question { typed, .. }, _) => _ = edit_text(typed, key),
            (Dialog::Replace { .. } | Dialog::Unsaved(_), _) => {}
        }
        self.dialog = Some(dialog);
        outcome
    }

    /// Takes a step that would lose the set, asking first if it is unsaved.
    pub fn leave(&mut self, leaving: Leaving) {
        if self.document.is_unsaved() && !self.quitting {
            self.dialog = Some(Dialog::Unsaved(leaving))
        } else {
            self.go(leaving)
        }
    }

    pub fn go(&mut self, leaving: Leaving) {
        match leaving {
            Leaving::Quit if !self.quitting && self.workers.progress(Slot::Report).is_some() => {
                self.quitting = true;
                self.say(Tone::Warning, "Quitting when the report is written; q quits now.");
            }
            Leaving::Quit => self.finished = true,
            Leaving::Pick(purpose) => self.pick(purpose),
        }
    }

    pub fn pick(&mut self, purpose: Purpose) {
        self.dialog = Some(Dialog::Picker(Picker::new(purpose, &self.folder)));
    }
}
