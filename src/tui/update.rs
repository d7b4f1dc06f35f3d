//! What keys and clicks do.

use super::app::{App, List, Sort, Tab, Tone};
use super::dialog::{Dialog, Leaving, edit_text};
use super::keys::{Action, action_of};
use super::picker::Purpose;
use super::settings::Setting;
use super::view::Target;
use super::workers::Message;
use crate::color::hue_degrees;
use crate::error::{Result, ensure};
use crate::gamut::Cut;
use crate::model::{InkSet, MAX_SET_INKS};
use crate::study::{Chart, Rounding, Subject};
use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

/// The item `step` places after `current`, going round.
pub(super) fn cycled<T: PartialEq + Clone>(items: &[T], current: &T, step: isize) -> T {
    let place = items.iter().position(|item| item == current).map_or(0, |place| place as isize + step);
    items[place.rem_euclid(items.len() as isize) as usize].clone()
}

pub(super) fn moved(cursor: usize, step: isize, count: usize) -> usize {
    cursor.saturating_add_signed(step).min(count.saturating_sub(1))
}

impl App {
    /// False if nothing on screen can have changed.
    pub fn receive(&mut self, message: Message) -> bool {
        let outcome = match message {
            Message::Input(Event::Key(key)) if key.kind != KeyEventKind::Release => self.press(key),
            Message::Input(Event::Mouse(mouse)) if mouse.kind != MouseEventKind::Moved => self.point(mouse),
            Message::Input(Event::Paste(text))
                if self.typing_filter || self.dialog.as_ref().is_some_and(Dialog::takes_text) =>
            {
                text.chars().filter(|c| !c.is_control()).try_for_each(|c| self.press(KeyCode::Char(c).into()))
            }
            Message::Input(Event::Resize(..)) => Ok(()),
            Message::Change(slot, ticket, change) if self.workers.is_current(slot, ticket) => {
                change(self);
                Ok(())
            }
            Message::End => {
                self.finished = true;
                Ok(())
            }
            Message::Input(_) | Message::Change(..) => return false,
        };
        if let Err(error) = outcome {
            self.fail(&error);
        }
        true
    }

    fn press(&mut self, key: KeyEvent) -> Result<()> {
        self.status = None;
        if key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT) {
            match key.code {
                // The first asks about unsaved work; a second does not.
                KeyCode::Char('c') if matches!(self.dialog, Some(Dialog::Unsaved(_))) => self.finished = true,
                KeyCode::Char('c') => self.leave(Leaving::Quit),
                KeyCode::Char('r' | 'y') if self.dialog.is_none() => return self.act(Action::Redo),
                KeyCode::Char('z') if self.dialog.is_none() => return self.act(Action::Undo),
                KeyCode::Char('u') => return self.press(KeyCode::Delete.into()),
                _ => {}
            }
            return Ok(());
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

    fn point(&mut self, mouse: MouseEvent) -> Result<()> {
        let target = self.drawn.at(mouse.column, mouse.row);
        let step = match mouse.kind {
            MouseEventKind::ScrollUp => -1,
            MouseEventKind::ScrollDown => 1,
            _ => 0,
        };
        let clicked = mouse.kind == MouseEventKind::Down(MouseButton::Left);
        match target {
            _ if step != 0 && self.dialog.is_some() => {
                return self.press(if step < 0 { KeyCode::Up } else { KeyCode::Down }.into());
            }
            Some(Target::Row(list, _)) if step != 0 => self.move_cursor(list, step),
            _ if step != 0 => return self.act(Action::Move(step)),
            Some(Target::Key(key)) if clicked => {
                self.typing_filter &= matches!(key, KeyCode::Enter | KeyCode::Esc);
                return self.press(key.into());
            }
            Some(Target::Row(list, row)) if clicked => return self.click_row(list, row),
            Some(Target::Place(cut, place))
                if clicked || mouse.kind == MouseEventKind::Drag(MouseButton::Left) =>
            {
                match cut {
                    Cut::Lightness(_) => self.hue = hue_degrees(cut.point(place)).round() % 360.0,
                    Cut::Hue(_) => self.lightness = place[1].round().clamp(0.0, 100.0),
                }
            }
            _ => {}
        }
        Ok(())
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
            List::Dialog => self.dialog.as_ref().map_or(0, Dialog::cursor),
        }
    }

    fn move_cursor(&mut self, list: List, step: isize) {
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
            List::Dialog => self.dialog.iter_mut().for_each(|dialog| dialog.move_cursor(step)),
        }
    }

    fn show(&mut self, tab: Tab) {
        self.tab = tab;
        self.ensure_patches();
    }

    pub fn act(&mut self, action: Action) -> Result<()> {
        let ink_in_sight = self.listed().contains(&self.highlighted);
        match (action, self.tab) {
            (Action::Show(tab), _) => self.show(tab),
            (Action::NextTab(step), _) => self.show(cycled(&Tab::ALL, &self.tab, step)),
            (Action::Move(step), Tab::Inks) => self.move_cursor(List::Inks, step),
            (Action::Move(step), Tab::Gamut) => {
                self.lightness = (self.lightness - 2.0 * step as f64).clamp(0.0, 100.0)
            }
            (Action::Move(step), Tab::Optimise) => self.move_cursor(self.optimise_focus, step),
            (Action::Move(step), Tab::Patches) => self.move_cursor(List::Patches, step),
            (Action::Move(_), Tab::Check) => {}
            (Action::Sideways(step), Tab::Gamut) => {
                self.hue = (self.hue + 5.0 * step as f64).rem_euclid(360.0)
            }
            (Action::Sideways(step), _) => {
                self.optimise_focus = if step < 0 { List::Inks } else { List::Proposals }
            }
            (Action::Toggle | Action::Mark(_), _) | (Action::Adjust(_), Tab::Inks) if !ink_in_sight => {}
            (Action::Adjust(step), Tab::Inks) => return self.step_setting(Setting::Strength, step),
            (Action::Adjust(step), Tab::Optimise) => {
                self.size = self
                    .size
                    .saturating_add_signed(step)
                    .min(self.document.library.inks.len())
                    .clamp(3, MAX_SET_INKS)
            }
            (Action::Adjust(step), _) => {
                let least = 16 + 6 * self.document.chosen.len();
                let count = self
                    .patch_options
                    .count
                    .or(self.patch_list().map(|list| list.count))
                    .unwrap_or(crate::PatchOptions::BOUNDARY_COUNT);
                self.change_patches(|options| {
                    options.count = Some(count.saturating_add_signed(32 * step).clamp(least, 5000))
                });
            }
            (Action::Toggle, _) => {
                let toggled = self.document.toggled(self.highlighted);
                ensure!(toggled.chosen.len() <= MAX_SET_INKS, "a set is limited to {MAX_SET_INKS} inks");
                self.edit(toggled);
            }
            (Action::Filter, _) => self.typing_filter = true,
            (Action::Sort, _) => {
                self.sort = cycled(&[Sort::Library, Sort::Hue, Sort::Gain, Sort::Name], &self.sort, 1)
            }
            (Action::SwitchPicture, _) => self.shows_solid ^= true,
            (Action::Tilt(step), _) => self.tilt = (self.tilt + 10.0 * step as f64).clamp(-90.0, 90.0),
            (Action::Pin, _) => {
                let subject = self.pinned.is_none().then(|| {
                    Subject::Inks(InkSet { name: "The earlier set".into(), ..self.document.set() }.into())
                });
                self.pin(subject);
            }
            (Action::Optimise, _) => self.optimise(self.size),
            (Action::OptimiseSizes, _) => self.optimise(3),
            (Action::Mark(mark), _) => {
                let name = &self.document.library.inks[self.highlighted].name;
                if self.marks.remove(name) != Some(mark) {
                    self.marks.insert(name.clone(), mark);
                }
            }
            (Action::Design, _) => self.design(),
            (Action::Details, _) => self.tell(Tone::Plain, "Details", self.details()),
            (Action::Adopt, _) => return self.adopt(),
            (Action::Check { full }, _) => self.check(full),
            (Action::Chart, _) => self.change_patches(|options| {
                (options.chart, options.count) =
                    (cycled(&[Chart::Boundary, Chart::Calibration], &options.chart, 1), None)
            }),
            (Action::Rounding, _) => {
                let choices = [
                    Rounding::Decimals(2),
                    Rounding::Decimals(1),
                    Rounding::Decimals(0),
                    Rounding::Bits(8),
                    Rounding::Bits(16),
                ];
                self.change_patches(|options| options.rounding = cycled(&choices, &options.rounding, 1));
            }
            (Action::Export, _) => self.ask_export(),
            (Action::Save, _) => self.ask_save(None),
            (Action::Report, _) => self.ask_report(),
            (Action::Open, _) => self.leave(Leaving::Pick(Purpose::Open)),
            (Action::Fit, _) => self.pick(Purpose::Fit),
            (Action::AddInks, _) => self.pick(Purpose::AddInks),
            (Action::PinOther, _) => self.pick(Purpose::Pin),
            (Action::Objective, _) => self.pick(Purpose::Targets),
            (Action::SwitchModel, _) => return self.step_setting(Setting::Model, 1),
            (Action::Settings, _) => self.dialog = Some(Dialog::Settings { row: 0, typed: None }),
            (Action::Undo, _) => self.travel(true),
            (Action::Redo, _) => self.travel(false),
            (Action::Cancel, _) if self.workers.stop_requested() => self.say(Tone::Plain, "Stopped."),
            (Action::Cancel, _) => self.filter.clear(),
            (Action::Help, _) => self.dialog = Some(Dialog::Help),
            (Action::Quit, _) => self.leave(Leaving::Quit),
        }
        Ok(())
    }

    fn adopt(&mut self) -> Result<()> {
        let adopted = self
            .proposals()
            .get(self.cursor(List::Proposals))
            .map(|proposal| self.document.adopting(proposal.set()))
            .transpose()?;
        match adopted {
            Some(document) => {
                self.edit(document);
                self.say(
                    Tone::Good,
                    "Adopted as the set. 4 checks it, 5 lists its patches, s saves it, u undoes.",
                );
            }
            None => self.say(Tone::Plain, "There is nothing to adopt yet; Enter searches."),
        }
        Ok(())
    }

    fn travel(&mut self, back: bool) {
        let (from, to) =
            if back { (&mut self.undo, &mut self.redo) } else { (&mut self.redo, &mut self.undo) };
        let Some(document) = from.pop() else {
            return self.say(Tone::Plain, if back { "Nothing to undo." } else { "Nothing to redo." });
        };
        to.push(self.document.clone());
        self.replace(document);
    }
}
