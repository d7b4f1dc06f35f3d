//! Where messages, keys and clicks go, and the cursors that they move.

use super::app::{App, Message};
use super::dialog::{Dialog, edit_text};
use super::drawn::Target;
use super::keys::{Action, action_of};
use super::requests::Leaving;
use super::terms::{List, Tab, moved};
use super::workers::INNER_FAULT;
use crate::color::hue_degrees;
use crate::error::Result;
use crate::gamut::Cut;
use crate::panics::contained;
use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

impl App {
    /// False if nothing on screen can have changed.
    pub fn receive(&mut self, message: Message) -> bool {
        match contained(INNER_FAULT, || self.act_on(message)) {
            Ok(false) => return false,
            Ok(true) => {}
            Err(error) => self.fail(&error),
        }
        if self.dialog.is_none() && !self.typing_filter && !self.waiting_notices.is_empty() {
            self.dialog = Some(self.waiting_notices.remove(0));
        }
        true
    }

    /// False if the message changes nothing.
    fn act_on(&mut self, message: Message) -> Result<bool> {
        match message {
            Message::Input(Event::Key(key)) if key.kind != KeyEventKind::Release => self.press(key)?,
            Message::Input(Event::Mouse(mouse)) if mouse.kind != MouseEventKind::Moved => {
                self.point(mouse)?
            }
            Message::Input(Event::Paste(text)) if self.takes_text() => self.paste(&text)?,
            Message::Input(Event::Resize(..)) => {}
            Message::Change { slot, ticket, change } if self.workers.is_current(slot, ticket) => change(self),
            Message::End => self.finished = true,
            Message::Input(_) | Message::Change { .. } => return Ok(false),
        }
        Ok(true)
    }

    fn takes_text(&self) -> bool {
        self.typing_filter || self.dialog.as_ref().is_some_and(Dialog::takes_text)
    }

    fn paste(&mut self, text: &str) -> Result<()> {
        for c in text.chars().filter(|c| !c.is_control()) {
            self.press(KeyCode::Char(c).into())?;
        }
        Ok(())
    }

    fn press(&mut self, key: KeyEvent) -> Result<()> {
        self.status = None;
        if key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT) {
            return self.press_with_control(key.code);
        }
        // A notice gives way to any key that is not its own, and that key then does its work.
        if !matches!(
            key.code,
            KeyCode::Up
                | KeyCode::Down
                | KeyCode::Esc
                | KeyCode::Enter
                | KeyCode::Char('j' | 'k' | 'q' | ' ')
        ) {
            self.dialog.take_if(|dialog| matches!(dialog, Dialog::Notice { .. }));
        }
        if let Some(dialog) = self.dialog.take() {
            return self.press_in(dialog, key.code);
        }
        if self.typing_filter && edit_text(&mut self.filter, key.code) {
            self.move_cursor(List::Inks, 0);
            return Ok(());
        }
        if self.typing_filter && !matches!(key.code, KeyCode::Up | KeyCode::Down) {
            self.typing_filter = false;
            if key.code == KeyCode::Enter {
                return Ok(());
            }
        }
        action_of(self.tab, key.code).map_or(Ok(()), |action| self.act(action))
    }

    fn press_with_control(&mut self, key: KeyCode) -> Result<()> {
        match key {
            // The first asks about unsaved work; a second does not.
            KeyCode::Char('c')
                if matches!(
                    self.dialog,
                    Some(Dialog::Unsaved(Leaving::Quit) | Dialog::UnusedSearch(Leaving::Quit))
                ) =>
            {
                self.finished = true
            }
            KeyCode::Char('c') => self.leave(Leaving::Quit),
            KeyCode::Char('r' | 'y') if self.dialog.is_none() => self.act(Action::Redo)?,
            KeyCode::Char('z') if self.dialog.is_none() => self.act(Action::Undo)?,
            KeyCode::Char('u') => self.press(KeyCode::Delete.into())?,
            _ => {}
        }
        Ok(())
    }

    fn point(&mut self, mouse: MouseEvent) -> Result<()> {
        use MouseButton::Left;
        use MouseEventKind::{Down, Drag, ScrollDown, ScrollUp};
        match (mouse.kind, self.drawn.at(mouse.column, mouse.row)) {
            (ScrollUp, target) => self.scroll(target, -1)?,
            (ScrollDown, target) => self.scroll(target, 1)?,
            (Down(Left), Some(Target::Key(key))) => self.click_key(key)?,
            (Down(Left), Some(Target::Row(list, row))) => self.click_row(list, row)?,
            (Down(Left) | Drag(Left), Some(Target::Place(cut, place))) => self.click_slice(cut, place),
            _ => {}
        }
        Ok(())
    }

    fn scroll(&mut self, target: Option<Target>, step: isize) -> Result<()> {
        if self.dialog.is_some() {
            let key = if step < 0 { KeyCode::Up } else { KeyCode::Down };
            self.press(key.into())
        } else if let Some(Target::Row(list, _)) = target {
            self.move_cursor(list, step);
            Ok(())
        } else {
            self.act(Action::Move(step))
        }
    }

    /// A click on a letter's hint is not typed into the filter.
    fn click_key(&mut self, key: KeyCode) -> Result<()> {
        if !matches!(key, KeyCode::Enter | KeyCode::Esc) {
            self.typing_filter = false;
        }
        self.press(key.into())
    }

    fn click_slice(&mut self, cut: Cut, [across, up]: [f64; 2]) {
        match cut {
            Cut::Lightness(_) => self.hue = hue_degrees(cut.point([across, up])).round() % 360.0,
            Cut::Hue(_) => self.lightness = up.round().clamp(0.0, 100.0),
        }
    }

    /// A click moves the cursor; a click on the cursor's row acts on it.
    fn click_row(&mut self, list: List, row: usize) -> Result<()> {
        let step = row as isize - self.cursor(list) as isize;
        self.typing_filter = false;
        self.move_cursor(list, step);
        if self.tab == Tab::Optimise && list != List::Dialog {
            self.optimise_focus = list;
        }
        match (list, self.tab) {
            _ if step != 0 => Ok(()),
            (List::Dialog, _) => self.press(KeyCode::Enter.into()),
            (List::Inks, Tab::Inks) => self.act(Action::Toggle),
            (List::Proposals, _) => self.act(Action::Adopt),
            _ => Ok(()),
        }
    }

    pub fn cursor(&self, list: List) -> usize {
        match list {
            List::Inks => self.listed().iter().position(|&ink| ink == self.highlighted).unwrap_or(0),
            List::Proposals => self.proposal.min(self.proposals().len().saturating_sub(1)),
            List::Patches => self.patch.min(self.patch_list().map_or(0, |list| list.patches.len() - 1)),
            List::Recipes => self.recipe.min(self.matches().map_or(0, |found| found.targets.len() - 1)),
            List::Dialog => self.dialog.as_ref().map_or(0, Dialog::cursor),
        }
    }

    pub fn move_cursor(&mut self, list: List, step: isize) {
        let from = self.cursor(list);
        match list {
            List::Inks => {
                let listed = self.listed();
                self.highlighted =
                    listed.get(moved(from, step, listed.len())).copied().unwrap_or(self.highlighted);
            }
            List::Proposals => self.proposal = moved(from, step, self.proposals().len()),
            List::Patches => {
                self.patch = moved(from, step, self.patch_list().map_or(0, |list| list.patches.len()))
            }
            List::Recipes => {
                self.recipe = moved(from, step, self.matches().map_or(0, |found| found.targets.len()))
            }
            List::Dialog => {
                if let Some(dialog) = &mut self.dialog {
                    dialog.move_cursor(step);
                }
            }
        }
    }
}
