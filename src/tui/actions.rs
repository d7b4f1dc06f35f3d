//! What each action of the key table does.

use super::app::{App, LEAST_SIZE};
use super::dialog::Dialog;
use super::keys::Action;
use super::picker::{Picker, Purpose};
use super::requests::{Leaving, Output, Setting};
use super::terms::{List, Mark, Sort, Tab, Tone, cycled};
use crate::error::{Result, ensure};
use crate::model::{InkSet, MAX_SET_INKS, Printing, Rules};
use crate::study::{Chart, DEFAULT_TOLERANCE, Objective, PatchOptions, Rounding, Subject, Targets};
use crate::wording::fold;

// What one key press changes; hue and tilt are in degrees.
const LIGHTNESS_STEP: f64 = 2.0;
const HUE_STEP: f64 = 5.0;
const TILT_STEP: f64 = 10.0;
const PATCHES_STEP: isize = 32;

// The choices that one key goes round.
const SORTS: [Sort; 4] = [Sort::Library, Sort::Hue, Sort::Gain, Sort::Name];
const CHARTS: [Chart; 3] = [Chart::Boundary, Chart::Calibration, Chart::Gaps];
const ROUNDINGS: [Rounding; 5] = [
    Rounding::Decimals(2),
    Rounding::Decimals(1),
    Rounding::Decimals(0),
    Rounding::Bits(8),
    Rounding::Bits(16),
];

impl App {
    pub fn act(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Show(tab) => self.show(tab),
            Action::NextTab(step) => self.show(cycled(&Tab::ALL, &self.tab, step)),
            Action::Move(step) => self.move_down(step),
            Action::Sideways(step) => self.move_sideways(step),
            Action::Adjust(step) => self.adjust(step)?,
            Action::Toggle => self.toggle_ink()?,
            Action::Filter => self.typing_filter = true,
            Action::Sort => self.sort = cycled(&SORTS, &self.sort, 1),
            Action::SwitchPicture => self.shows_solid = !self.shows_solid,
            Action::Tilt(step) => self.tilt = (self.tilt + TILT_STEP * step as f64).clamp(-90.0, 90.0),
            Action::Pin => self.toggle_pin(),
            Action::PinOther => self.pick(Purpose::Pin),
            Action::Optimise => self.optimise(self.size),
            Action::OptimiseSizes => self.optimise(LEAST_SIZE),
            Action::Objective => self.pick(Purpose::Targets),
            Action::Spectral => self.switch_spectral(),
            Action::Prove => self.proves = !self.proves,
            Action::Distinct => self.distinct = !self.distinct,
            Action::Proof => self.pick(Purpose::Proof),
            Action::Targets => self.pick(Purpose::Match),
            Action::NextMiss => self.next_miss(),
            Action::SecondLight => self.step_setting(Setting::SecondLight, 1)?,
            Action::Mark(mark) => self.toggle_mark(mark),
            Action::Design => self.design(),
            Action::Adopt => self.adopt()?,
            Action::Details => self.tell(Tone::Plain, "Details", self.details()),
            Action::Check { full } => self.check(full),
            Action::Chart => self.next_chart(),
            Action::Rounding => self.next_rounding(),
            Action::ExportRecipes => self.ask_name(Output::Recipes, "recipes.csv".into()),
            Action::Export => self.ask_export(),
            Action::ExportSpectra => self.ask_name(Output::Spectra, "spectra.csv".into()),
            Action::Open => self.leave(Leaving::Pick(Purpose::Open)),
            Action::AddInks => self.pick(Purpose::AddInks),
            Action::Fit => self.pick(Purpose::Fit),
            Action::SwitchModel => self.step_setting(Setting::Model, 1)?,
            Action::SwitchProcess => {
                let library = &self.document.library;
                let other = if library.process.kind == Printing::Premixed {
                    library.kind_as_printed()
                } else {
                    Printing::Premixed
                };
                self.change_setting(Setting::Process, other.kind_name())?
            }
            Action::Settings => self.dialog = Some(Dialog::Settings { row: 0, typed: None }),
            Action::Save => self.ask_save(None),
            Action::Report => self.ask_report(),
            Action::Profile => self.ask_name(Output::Profile, "press.icc".into()),
            Action::Undo => self.undo_edit(),
            Action::Redo => self.redo_edit(),
            Action::Cancel => self.cancel(),
            Action::Help => self.dialog = Some(Dialog::Help),
            Action::Quit => self.leave(Leaving::Quit),
        }
        Ok(())
    }

    fn show(&mut self, tab: Tab) {
        self.tab = tab;
        self.fill_view();
    }

    fn move_down(&mut self, step: isize) {
        match self.tab {
            Tab::Inks => self.move_cursor(List::Inks, step),
            Tab::Gamut => self.lightness = (self.lightness - LIGHTNESS_STEP * step as f64).clamp(0.0, 100.0),
            Tab::Optimise => self.move_cursor(self.optimise_focus, step),
            Tab::Check => {}
            Tab::Patches => self.move_cursor(List::Patches, step),
            Tab::Match => self.move_cursor(List::Recipes, step),
        }
    }

    fn move_sideways(&mut self, step: isize) {
        if self.tab == Tab::Gamut {
            self.hue = (self.hue + HUE_STEP * step as f64).rem_euclid(360.0);
        } else {
            self.optimise_focus = if step < 0 { List::Inks } else { List::Proposals };
        }
    }

    /// The filter may hide the highlighted ink, and then no key changes it.
    fn is_ink_in_sight(&self) -> bool {
        self.listed().contains(&self.highlighted)
    }

    fn adjust(&mut self, step: isize) -> Result<()> {
        match self.tab {
            Tab::Inks if self.is_ink_in_sight() => self.step_setting(Setting::Strength, step)?,
            Tab::Inks => {}
            Tab::Optimise => self.adjust_size(step),
            Tab::Match => self.step_setting(Setting::MinAmount, step)?,
            _ => self.adjust_patch_count(step),
        }
        Ok(())
    }

    fn adjust_size(&mut self, step: isize) {
        let available = self.document.library.inks.len();
        self.size = self.size.saturating_add_signed(step).min(available).clamp(LEAST_SIZE, MAX_SET_INKS);
    }

    fn adjust_patch_count(&mut self, step: isize) {
        // Enough for any chart.
        let least = 16 + 6 * self.document.chosen.len();
        let listed = self.patch_list().map(|list| list.count);
        let current = self.patch_options.count.or(listed).unwrap_or(PatchOptions::BOUNDARY_COUNT);
        let count = current.saturating_add_signed(PATCHES_STEP * step).clamp(least, PatchOptions::MOST);
        self.change_patches(|options| options.count = Some(count));
    }

    /// Between the targets' spectra and their colours.
    fn switch_spectral(&mut self) {
        self.objective = match std::mem::take(&mut self.objective) {
            Objective::Spectral(targets) => Objective::Coverage(targets, DEFAULT_TOLERANCE),
            Objective::Coverage(targets, _) => Objective::Spectral(targets),
            Objective::Volume => Objective::Spectral(Targets::ColorChecker),
        };
    }

    fn next_miss(&mut self) {
        let Some(found) = self.matches() else { return };
        let count = found.targets.len();
        let mut ahead = (1..=count).map(|step| (self.recipe + step) % count);
        match ahead.find(|&place| found.targets[place].delta_e00 > found.tolerance) {
            Some(miss) => self.recipe = miss,
            None => self.say(Tone::Good, "Every target is matched."),
        }
    }

    fn next_chart(&mut self) {
        self.change_patches(|options| {
            options.chart = cycled(&CHARTS, &options.chart, 1);
            options.count = None;
        });
    }

    fn next_rounding(&mut self) {
        self.change_patches(|options| options.rounding = cycled(&ROUNDINGS, &options.rounding, 1));
    }

    fn toggle_ink(&mut self) -> Result<()> {
        if self.is_ink_in_sight() {
            let toggled = self.document.toggled(self.highlighted);
            ensure!(toggled.chosen.len() <= MAX_SET_INKS, "a set is limited to {MAX_SET_INKS} inks");
            self.edit(toggled);
        }
        Ok(())
    }

    fn toggle_mark(&mut self, mark: Mark) {
        if !self.is_ink_in_sight() {
            return;
        }
        let name = self.document.library.inks[self.highlighted].name.clone();
        let was_marked = self.mark_of(&name) == Some(mark);
        self.change_rules(|Rules { require, exclude, .. }| {
            for list in [&mut *require, &mut *exclude] {
                list.retain(|rule| fold(rule) != fold(&name));
            }
            if mark == Mark::Required { require } else { exclude }
                .extend((!was_marked).then(|| name.clone()));
        });
        if was_marked && self.mark_of(&name).is_some() {
            self.say(Tone::Plain, "A pattern marks this ink; e edits the rules.");
        }
    }

    fn toggle_pin(&mut self) {
        if !self.pins.is_empty() {
            self.pin(None);
        } else {
            let set = InkSet { name: "The earlier set".into(), ..self.document.set() };
            self.pin(Some(Subject::Inks(set.into())));
        }
    }

    fn adopt(&mut self) -> Result<()> {
        let proposals = self.proposals();
        let Some(proposal) = proposals.get(self.cursor(List::Proposals)) else {
            self.say(Tone::Plain, "There is nothing to adopt yet; Enter searches.");
            return Ok(());
        };
        let adopted = self.document.adopting(proposal.set())?;
        self.edit(adopted);
        self.search_is_unused = false;
        self.say(Tone::Good, "Adopted as the set. 4 checks it, 5 lists its patches, s saves it, u undoes.");
        Ok(())
    }

    fn undo_edit(&mut self) {
        let Some(document) = self.undo.pop() else { return self.say(Tone::Plain, "Nothing to undo.") };
        self.redo.push(self.document.clone());
        self.replace(document);
    }

    fn redo_edit(&mut self) {
        let Some(document) = self.redo.pop() else { return self.say(Tone::Plain, "Nothing to redo.") };
        self.undo.push(self.document.clone());
        self.replace(document);
    }

    fn cancel(&mut self) {
        self.quitting = false;
        if self.workers.stop_requested() {
            self.say(Tone::Plain, "Stopped.");
        } else {
            self.filter.clear();
        }
    }
}

impl App {
    /// Takes a step that would lose the set, asking first if it is unsaved.
    pub fn leave(&mut self, leaving: Leaving) {
        if self.document.is_unsaved() && !self.quitting {
            self.dialog = Some(Dialog::Unsaved(leaving))
        } else if self.search_is_unused && self.results.optimization.is_some() && !self.quitting {
            self.dialog = Some(Dialog::UnusedSearch(leaving))
        } else {
            self.go(leaving)
        }
    }

    pub fn go(&mut self, leaving: Leaving) {
        match leaving {
            Leaving::Quit if !self.quitting && self.workers.is_writing() => {
                self.quitting = true;
                self.say(Tone::Warning, "Quitting when the file is written; q quits now.");
            }
            Leaving::Quit => self.finished = true,
            Leaving::Pick(purpose) => self.pick(purpose),
        }
    }

    pub fn pick(&mut self, purpose: Purpose) {
        self.dialog = Some(Dialog::Picker(Picker::new(purpose, &self.folder)));
    }
}
