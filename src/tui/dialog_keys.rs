//! What keys do in each dialog.

use super::app::App;
use super::dialog::{Dialog, edit_text};
use super::keys::PAGE;
use super::picker::{Choice, Picker};
use super::requests::{FileRequest, Leaving, Output, SETTINGS, Setting};
use super::writing::with_next_format;
use crate::error::Result;
use crate::format::Overwrite;
use crate::model::Printing;
use crate::wording::option_name::OptionName;
use crossterm::event::KeyCode::{self, Char, Down, Enter, Esc, Left, PageDown, PageUp, Right, Tab, Up};

/// What becomes of a dialog after a key. One that closes may have opened another.
enum Next {
    Stay,
    Close,
}

/// By how many rows `key` moves the cursor of `dialog`, if it is a key for that.
fn cursor_step(dialog: &Dialog, key: KeyCode) -> Option<isize> {
    match (dialog, key) {
        (Dialog::Help | Dialog::Notice { .. }, _) => None,
        (_, Up) | (Dialog::Settings { typed: None, .. }, Char('k')) => Some(-1),
        (_, Down) | (Dialog::Settings { typed: None, .. }, Char('j')) => Some(1),
        (_, PageUp) => Some(-PAGE),
        (_, PageDown) => Some(PAGE),
        _ => None,
    }
}

impl App {
    /// `dialog` has been taken out of the app, and goes back in unless the key closes it.
    pub fn press_in(&mut self, mut dialog: Dialog, key: KeyCode) -> Result<()> {
        if let Some(step) = cursor_step(&dialog, key) {
            dialog.move_cursor(step);
            self.dialog = Some(dialog);
            return Ok(());
        }
        let next = match &mut dialog {
            Dialog::Help => Ok(Next::Close),
            Dialog::Notice { top, .. } => Ok(self.press_in_notice(top, key)),
            Dialog::Settings { row, typed } => self.press_in_settings(SETTINGS[*row], typed, key),
            Dialog::Printing { guessed, row } => {
                self.press_in_printing(Printing::OF_INKS[*row], *guessed, key)
            }
            _ if key == Esc => Ok(Next::Close),
            Dialog::Proof(_) if key == Char('w') => {
                self.ask_name(Output::Proof, "proof.png".into());
                Ok(Next::Close)
            }
            Dialog::Proof(_) if matches!(key, Enter | Char('q')) => Ok(Next::Close),
            Dialog::Proof(_) => Ok(Next::Stay),
            Dialog::Picker(picker) => Ok(self.press_in_picker(picker, key)),
            Dialog::Name { output, typed, edited } => self.press_in_name(*output, typed, edited, key),
            // This one closes even if the writing fails.
            Dialog::Replace { output, name, .. } => Ok(self.press_in_replace(*output, name, key)?),
            Dialog::UnusedSearch(_) if key == Char('s') => Ok(Next::Stay),
            Dialog::Unsaved(leaving) | Dialog::UnusedSearch(leaving) => {
                Ok(self.press_in_unsaved(*leaving, key))
            }
            Dialog::Question { reading, option, typed, .. } => {
                self.press_in_question(reading, *option, typed, key)
            }
        };
        // After a failure the dialog stays, with what was typed still in it.
        if matches!(next, Ok(Next::Stay) | Err(_)) {
            self.dialog = Some(dialog);
        }
        next.map(|_| ())
    }

    fn press_in_printing(&mut self, chosen: Printing, guessed: bool, key: KeyCode) -> Result<Next> {
        match key {
            Enter | Char('h' | 'H') => self.settle_printing(chosen)?,
            Esc | Char('p') => self.settle_printing(Printing::Premixed)?,
            Char('q') => self.leave(Leaving::Quit),
            _ => return Ok(Next::Stay),
        }
        if key != Char('q') {
            self.greet(guessed);
        }
        Ok(Next::Close)
    }

    fn press_in_notice(&self, top: &mut usize, key: KeyCode) -> Next {
        match key {
            Up | Char('k') => *top = top.saturating_sub(1),
            Down | Char('j') => *top = (*top + 1).min(self.drawn.overflow),
            _ => return Next::Close,
        }
        Next::Stay
    }

    fn press_in_settings(
        &mut self,
        setting: Setting,
        typed: &mut Option<String>,
        key: KeyCode,
    ) -> Result<Next> {
        match (typed.as_mut(), key) {
            (None, Esc | Char('e' | 'q')) => return Ok(Next::Close),
            (None, Left | Char('h' | '-')) => self.step_setting(setting, -1)?,
            (None, Right | Char('l' | '+' | ' ')) => self.step_setting(setting, 1)?,
            (None, Enter) => *typed = Some(String::new()),
            (None, Char(digit @ ('0'..='9' | '.'))) => *typed = Some(digit.into()),
            (None, _) => {}
            (Some(_), Esc) => *typed = None,
            (Some(text), Enter) => {
                if !text.is_empty() {
                    self.change_setting(setting, text)?;
                }
                *typed = None;
            }
            (Some(text), _) => _ = edit_text(text, key),
        }
        Ok(Next::Stay)
    }

    fn press_in_picker(&mut self, picker: &mut Picker, key: KeyCode) -> Next {
        match key {
            Left => *picker = Picker::new(picker.purpose, &picker.folder.join("..")),
            Enter | Right => match picker.choice() {
                Choice::Enter(folder) => *picker = Picker::new(picker.purpose, &folder),
                Choice::Take(path) => {
                    self.read(FileRequest { purpose: picker.purpose, path, options: self.reading.clone() });
                    return Next::Close;
                }
            },
            _ => {
                if edit_text(&mut picker.typed, key) {
                    picker.cursor = 0;
                }
            }
        }
        Next::Stay
    }

    fn press_in_name(
        &mut self,
        output: Output,
        typed: &mut String,
        edited: &mut bool,
        key: KeyCode,
    ) -> Result<Next> {
        match key {
            Enter if !typed.trim().is_empty() => {
                self.write(output, typed.trim(), Overwrite::Refuse)?;
                return Ok(Next::Close);
            }
            Tab if output == Output::Patches => *typed = with_next_format(typed),
            _ => {
                if !*edited && matches!(key, Char(_)) {
                    typed.clear();
                }
                *edited = true;
                edit_text(typed, key);
            }
        }
        Ok(Next::Stay)
    }

    fn press_in_replace(&mut self, output: Output, name: &str, key: KeyCode) -> Result<Next> {
        match key {
            Char('y') => self.write(output, name, Overwrite::Replace)?,
            Char('n') => self.dialog = Some(Dialog::Name { output, typed: name.into(), edited: true }),
            _ => return Ok(Next::Stay),
        }
        Ok(Next::Close)
    }

    fn press_in_unsaved(&mut self, leaving: Leaving, key: KeyCode) -> Next {
        match key {
            Char('s') => self.ask_save(Some(leaving)),
            Char('d') => self.go(leaving),
            _ => return Next::Stay,
        }
        Next::Close
    }

    fn press_in_question(
        &mut self,
        reading: &FileRequest,
        option: OptionName,
        typed: &mut String,
        key: KeyCode,
    ) -> Result<Next> {
        if key == Enter {
            self.read(reading.answered(option, typed.trim())?);
            return Ok(Next::Close);
        }
        edit_text(typed, key);
        Ok(Next::Stay)
    }
}
