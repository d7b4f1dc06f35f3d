//! Starts the jobs, and keeps their results in step with the document.

use super::app::{App, LEAST_SIZE, Message, Post, Results, Searched, Start};
use super::details::labelled;
use super::document::Document;
use super::terms::{List, Mark, Tab, Tone};
use super::workers::Slot;
use crate::color::Space;
use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::model::{InkSet, Rules, matches_pattern};
use crate::study::{
    self, Comparison, DesignOptions, GamutOptions, GamutShape, MOST_GAMUTS, MatchOptions, Objective,
    Optimization, OptimizeOptions, OrderOptions, PatchOptions, ShapeOptions, SideBySide, Sketch, Subject,
    Targets, VerifyOptions,
};
use crate::terminal::Depth;
use crate::wording::results::worst_patches;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

const UNDO_DEPTH: usize = 200;
/// Gains are posted in batches, so that a large library does not cost a frame for each ink.
const GAINS_EVERY: Duration = Duration::from_millis(80);
// What a quick check is held to.
const QUICK_ORDERS: usize = 200;
const QUICK_SAMPLES: f64 = 1.2e8;

/// Posts a draft of the gamut, then the refined one.
fn find_gamut(set: &InkSet, space: Space, control: &Control, post: &Post) -> Result<()> {
    let draft = Sketch::draft(set, space, control)?;
    post.send(move |app| app.results.sketch = Some(draft));
    let gamut = study::gamut(set, &GamutOptions { space, ..GamutOptions::default() }, control)?;
    let sketch = Sketch::of(&gamut)?;
    post.send(move |app| {
        app.results.sketch = Some(sketch);
        app.results.gamut = Some(Arc::new(gamut));
        app.compare_with_pin();
        app.find_gains();
    });
    Ok(())
}

impl App {
    /// A new workbench, already at work on its first gamut.
    pub fn started(start: Start, depth: Depth, sender: Sender<Message>) -> Result<Self> {
        let mut app = Self::new(start, depth, sender)?;
        app.recompute();
        Ok(app)
    }

    /// A change that can be undone.
    pub fn edit(&mut self, document: Document) {
        self.undo.push(self.document.clone());
        self.undo.drain(..self.undo.len().saturating_sub(UNDO_DEPTH));
        self.redo.clear();
        self.replace(document);
    }

    pub fn replace(&mut self, document: Document) {
        // Work that is done while quitting waits must be asked about anew.
        self.quitting = false;
        let was_stale = self.search_is_stale();
        self.highlighted = self.highlighted.min(document.library.inks.len() - 1);
        self.size = self.size.min(document.library.inks.len()).max(LEAST_SIZE);
        self.document = document;
        // The filter may hide the ink that now has the cursor's place.
        self.move_cursor(List::Inks, 0);
        self.recompute();
        if self.search_is_stale() && !was_stale {
            self.say(Tone::Warning, "The search's results are now stale: they are from before this change.");
        }
    }

    /// Drops all that depended on the set, and starts on its gamut.
    pub fn recompute(&mut self) {
        self.drop_outdated();
        let set = self.document.set();
        let space = self.space;
        self.workers.start(Slot::Gamut, "Finding the gamut", move |control, post| {
            if let Err(error) = find_gamut(&set, space, control, post)
                && error.kind() != ErrorKind::Cancelled
            {
                post.send(move |app| {
                    app.results.sketch = None;
                    app.results.no_volume = Some(error.to_string());
                });
            }
            Ok(())
        });
        self.fill_view();
    }

    fn drop_outdated(&mut self) {
        for slot in [Slot::Design, Slot::Check, Slot::Patches, Slot::Match, Slot::Pin, Slot::Gains] {
            self.workers.abandon(slot);
        }
        let Results { mut sketch, gamut, optimization, .. } = std::mem::take(&mut self.results);
        if let Some(sketch) = &mut sketch {
            sketch.provisional = true;
        }
        let volume_before = gamut.filter(|gamut| gamut.space == self.space).map(|gamut| gamut.volume);
        self.results = Results { sketch, optimization, volume_before, ..Results::default() };
    }

    fn find_gains(&mut self) {
        let Document { library, chosen, .. } = self.document.clone();
        let space = self.space;
        self.workers.start(Slot::Gains, "Trying each ink", move |control, post| {
            let mut batch = Vec::new();
            let mut sent = Instant::now();
            let send =
                |batch: Vec<(usize, Option<f64>)>| post.send(move |app| app.results.gains.extend(batch));
            study::gains(&library, &chosen, space, control, |ink, gain| {
                batch.push((ink, gain));
                if sent.elapsed() > GAINS_EVERY {
                    send(std::mem::take(&mut batch));
                    sent = Instant::now();
                }
            })?;
            send(batch);
            Ok(())
        });
    }

    pub fn pin(&mut self, subject: Option<Subject>) {
        let message = match subject {
            Some(_) => "Pinned. The pictures outline it; P pins more, and p unpins all.",
            None => "Unpinned.",
        };
        self.say(Tone::Plain, message);
        match subject {
            Some(subject) => self.pins.insert(0, subject),
            None => self.pins.clear(),
        }
        self.pins.truncate(MOST_GAMUTS - 1);
        self.pin_warnings.clear();
        self.pin_is_new = true;
        self.compare_with_pin();
    }

    fn compare_with_pin(&mut self) {
        self.workers.abandon(Slot::Pin);
        self.results.comparison = None;
        self.results.side_by_side = None;
        let (pins, targets) = (self.pins.clone(), self.match_targets.clone());
        let (own, tolerance) = (Subject::Inks(self.document.set().into()), self.match_options.tolerance);
        let Some(subject) = pins.first().cloned() else { return };
        let Some(gamut) = self.results.gamut.clone() else { return };
        // Whether these are the set's own patches takes long to tell, and is asked only once.
        let printed_from = std::mem::take(&mut self.pin_is_new).then(|| self.document.set());
        self.workers.start(Slot::Pin, "Comparing", move |control, post| {
            let options = ShapeOptions {
                space: gamut.space,
                conditions: gamut.basis.conditions.clone(),
                ..ShapeOptions::default()
            };
            let pinned = study::measured(&subject, &options, control)
                .inspect_err(|_| post.send(|app| _ = app.pins.drain(..app.pins.len().min(1))))?;
            let mut comparison = Comparison::of(GamutShape::predicted("", &gamut), pinned);
            let shown = comparison.clone();
            post.send(move |app| app.show_comparison(shown));
            let mut shapes = vec![GamutShape::predicted("This set", &gamut), comparison.b.clone()];
            for pin in &pins[1..] {
                shapes.push(study::measured(pin, &options, control)?);
            }
            let subjects = Vec::from_iter([&own].into_iter().chain(&pins));
            let all =
                SideBySide::of(&subjects, shapes, targets.as_ref().map(|targets| (targets, tolerance)))?;
            post.send(move |app| app.results.side_by_side = Some(all));
            let known_warnings = comparison.warnings.len();
            let Some(set) = printed_from else { return Ok(()) };
            comparison.look_for_patches(&set, &subject, &options, control)?;
            if let Some(check) = comparison.patches {
                let facts = check.facts().into_iter().chain(worst_patches(&check.worst)).map(labelled);
                // If the readings do not fit the set's inks, that is the cause, and not the calibration.
                let doubts = comparison.warnings.split_off(known_warnings);
                let advice = check
                    .advice
                    .filter(|_| comparison.warning_details.iter().all(|own| own.kind() != "column_ignored"));
                let lines = doubts.into_iter().chain(facts).chain(advice).collect();
                post.send(move |app| {
                    app.tell_when_free(Tone::Plain, "The print (B) against its prediction (A)", lines)
                });
            }
            Ok(())
        });
    }

    fn show_comparison(&mut self, comparison: Comparison) {
        if comparison.b.warnings != self.pin_warnings {
            self.pin_warnings = comparison.b.warnings.clone();
            self.tell(Tone::Warning, "About the pinned gamut", self.pin_warnings.clone());
        }
        self.results.comparison = Some(comparison);
    }

    pub fn count_marked(&self, wanted: Mark) -> usize {
        self.document.library.inks.iter().filter(|ink| self.mark_of(&ink.name) == Some(wanted)).count()
    }

    /// An edit that can be undone, and leaves the gamut as it is.
    pub fn change_rules(&mut self, change: impl FnOnce(&mut Rules)) {
        let mut library = InkSet::clone(&self.document.library);
        change(&mut library.rules);
        self.undo.push(self.document.clone());
        self.redo.clear();
        self.document.library = Arc::new(library);
    }

    /// Makes covering `targets` the objective, or else volume.
    pub fn aim_at(&mut self, targets: Option<Targets>) {
        self.objective = match (targets, &self.objective) {
            (None, _) => Objective::Volume,
            (Some(targets), Objective::Spectral(_)) if targets.spectra().iter().all(Option::is_some) => {
                Objective::Spectral(targets)
            }
            (Some(targets), _) => Objective::Coverage(targets, study::DEFAULT_TOLERANCE),
        };
    }

    /// Searches each size from `least` up to the chosen one.
    pub fn optimise(&mut self, least: usize) {
        let Rules { require, mut exclude, each, total } = self.document.library.rules.clone();
        // A saved exclusion may be of an ink that this library lacks.
        exclude.retain(|rule| self.document.library.inks.iter().any(|ink| matches_pattern(rule, &ink.name)));
        let options = OptimizeOptions {
            sizes: Some(least.max(self.count_marked(Mark::Required)).min(self.size)..=self.size),
            require,
            exclude,
            each,
            total,
            ignore_saved_rules: true,
            also_on: self.also_on.clone(),
            objective: self.objective.clone(),
            distinct: self.distinct,
            prove: self.proves,
            kept_table: self.kept_table.clone(),
            space: self.space,
            seed: self.seed,
            second_illuminant: self.match_options.second_illuminant.clone(),
            ..OptimizeOptions::default()
        };
        let library = Arc::clone(&self.document.library);
        self.results.optimization = None;
        self.searched_for =
            Some(Searched { library: Arc::clone(&library), space: self.space, request: self.request_key() });
        self.workers.start(Slot::Optimise, "Searching", move |control, post| {
            let mut show_ranking = |ranked: &Optimization| {
                let ranked = ranked.clone();
                post.send(move |app| app.show_optimization(ranked));
            };
            let found = study::optimize_in_stages(&library, &options, control, &mut show_ranking)?;
            post.send(move |app| app.results.optimization = Some(found));
            Ok(())
        });
    }

    fn show_optimization(&mut self, found: Optimization) {
        self.results.optimization = Some(found);
        self.search_is_unused = true;
        self.optimise_focus = List::Proposals;
        self.proposal = 0;
        let message = match self.tab {
            Tab::Optimise => "Press a to adopt the highlighted set.",
            _ => "The sets are ranked; 3 shows them.",
        };
        self.say(Tone::Good, message);
    }

    pub fn design(&mut self) {
        let set = self.document.set();
        let library = Arc::clone(&self.document.library);
        let options = DesignOptions { space: self.space, seed: self.seed, ..DesignOptions::default() };
        self.workers.start(Slot::Design, "Designing an ink", move |control, post| {
            let found = study::design(&set, &library, &options, control)?;
            post.send(move |app| {
                app.results.design = Some(found);
                app.optimise_focus = List::Proposals;
                app.proposal = app.proposals().len() - 1;
            });
            Ok(())
        });
    }

    pub fn check(&mut self, full: bool) {
        let Self { space, seed, .. } = *self;
        let set = self.document.set();
        let count = if full { None } else { Some(QUICK_ORDERS) };
        let recipes = if full { VerifyOptions::default().recipes } else { QUICK_SAMPLES };
        let order_options = OrderOptions { space, seed, count, ..OrderOptions::default() };
        let verify_options = VerifyOptions { space, seed, recipes, ..VerifyOptions::default() };
        self.results.order = None;
        self.results.verification = None;
        self.workers.start(Slot::Check, "Checking", move |control, post| {
            let order = study::order(&set, &order_options, control)?;
            post.send(move |app| app.results.order = Some(order));
            let verification = study::verify(&set, &verify_options, control)?;
            post.send(move |app| app.results.verification = Some(verification));
            Ok(())
        });
    }

    pub fn change_patches(&mut self, change: impl FnOnce(&mut PatchOptions)) {
        change(&mut self.patch_options);
        self.workers.abandon(Slot::Patches);
        self.results.patches = None;
        self.fill_view();
    }

    pub fn match_to(&mut self, targets: Targets) {
        self.match_targets = Some(targets);
        self.recipe = 0;
        self.change_matches(|_| {});
    }

    pub fn change_matches(&mut self, change: impl FnOnce(&mut MatchOptions)) {
        change(&mut self.match_options);
        self.workers.abandon(Slot::Match);
        self.results.matches = None;
        self.fill_view();
    }

    /// Patches and recipes are made when they come into sight.
    pub fn fill_view(&mut self) {
        if self.tab == Tab::Match
            && self.results.matches.is_none()
            && self.workers.progress(Slot::Match).is_none()
        {
            let set = self.document.set();
            let targets = self.match_targets.get_or_insert(Targets::ColorChecker).clone();
            let options = self.match_options.clone();
            self.workers.start(Slot::Match, "Matching colours", move |control, post| {
                let found = study::match_with(&set, &targets, &options, control);
                post.send(move |app| app.results.matches = Some(found));
                Ok(())
            });
        }
        if self.tab == Tab::Patches
            && self.results.patches.is_none()
            && self.workers.progress(Slot::Patches).is_none()
        {
            let set = self.document.set();
            let options = PatchOptions { space: self.space, ..self.patch_options.clone() };
            self.workers.start(Slot::Patches, "Choosing patches", move |control, post| {
                let list = study::patches(&set, &options, control);
                post.send(move |app| app.results.patches = Some(list));
                Ok(())
            });
        }
    }
}
