//! The dialogs and their state.

use super::keys::Hint;
use super::picker::Picker;
use super::requests::{FileRequest, Leaving, Output, SETTINGS};
use super::terms::{Tone, moved};
use crate::model::Printing;
use crate::study::Proof;
use crate::wording::option_name::OptionName;
use crossterm::event::KeyCode;
use std::sync::Arc;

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
    Proof(Arc<Proof>),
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
    /// The set is saved, but a finished search would be lost.
    UnusedSearch(Leaving),
    /// Asks how the inks will be used. `guessed` is for the greeting that follows.
    Printing {
        guessed: bool,
        row: usize,
    },
    /// A file left something open that an option of the command line would settle.
    Question {
        reading: FileRequest,
        option: OptionName,
        problem: String,
        typed: String,
    },
}

/// Types `key` into `text`. False if it is no editing key.
pub(super) fn edit_text(text: &mut String, key: KeyCode) -> bool {
    match key {
        KeyCode::Char(c) => text.push(c),
        KeyCode::Backspace => _ = text.pop(),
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
            Self::Settings { row, .. } | Self::Printing { row, .. } => *row,
            Self::Picker(picker) => picker.cursor,
            _ => 0,
        }
    }

    pub fn move_cursor(&mut self, step: isize) {
        match self {
            Self::Settings { row, typed } => {
                *row = moved(*row, step, SETTINGS.len());
                *typed = None;
            }
            Self::Printing { row, .. } => *row = moved(*row, step, Printing::OF_INKS.len()),
            Self::Picker(picker) => picker.cursor = moved(picker.cursor, step, picker.listed().len()),
            _ => {}
        }
    }

    /// The keys that apply.
    pub fn hints(&self) -> Vec<Hint> {
        let enter = |does| Hint::new("Enter", does, KeyCode::Enter);
        let letter = |label, does, letter| Hint::new(label, does, KeyCode::Char(letter));
        let choose = Hint::new("↑↓", "choose", KeyCode::Down);
        let cancel = Hint::new("Esc", "cancel", KeyCode::Esc);
        let close = Hint::new("Esc", "close", KeyCode::Esc);
        match self {
            Self::Help | Self::Notice { .. } => vec![close],
            Self::Proof(_) => vec![letter("w", "write it as a PNG", 'w'), close],
            Self::Settings { typed: None, .. } => {
                vec![choose, Hint::new("←→", "change", KeyCode::Right), enter("type a value"), close]
            }
            Self::Picker(_) => {
                vec![choose, enter("open"), Hint::new("←", "folder above", KeyCode::Left), cancel]
            }
            Self::Name { output: Output::Patches, .. } => {
                vec![enter("write"), Hint::new("Tab", "next format", KeyCode::Tab), cancel]
            }
            Self::Name { .. } => vec![enter("write"), cancel],
            Self::Settings { .. } | Self::Question { .. } => vec![enter("apply"), cancel],
            Self::Replace { .. } => {
                vec![letter("y", "replace", 'y'), letter("n", "choose another name", 'n'), cancel]
            }
            Self::Printing { .. } => {
                vec![
                    choose,
                    enter("take it"),
                    letter("p", "premixed", 'p'),
                    Hint::new("Esc", "premixed", KeyCode::Esc),
                ]
            }
            Self::UnusedSearch(_) => vec![letter("d", "discard", 'd'), cancel],
            Self::Unsaved(_) => vec![letter("s", "save first", 's'), letter("d", "discard", 'd'), cancel],
        }
    }
}
