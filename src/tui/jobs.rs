//! Starts the jobs, and keeps their results in step with the document.

use super::app::{App, List, Mark, Tab, Tone};
use super::document::Document;
use super::workers::Slot;
use crate::error::ErrorKind;
use crate::option_name::for_program_users;
use crate::study::{
    self, Comparison, DesignOptions, GamutOptions, GamutShape, Objective, OptimizeOptions, OrderOptions,
    PatchOptions, ShapeOptions, Sketch, Subject, VerifyOptions,
};
use std::sync::Arc;
use std::time::{Duration, Instant};

const UNDO_DEPTH: usize = 200;

impl App {
    /// A change that can be undone.
    pub fn edit(&mut self, document: Document) {
        self.undo.push(self.document.clone());
        self.undo.drain(..self.undo.len().saturating_sub(UNDO_DEPTH));
        self.redo.clear();
        self.replace(document);
    }

    pub fn replace(&mut self, document: Document) {
        if !Arc::ptr_eq(&document.library, &self.document.library) {
            if self.results.optimization.take().is_some() || self.workers.progress(Slot::Optimise).is_some() {
                self.say(
                    Tone::Warning,
                    "The search was for the inks and settings before this change, and is dropped.",
                );
            }
            self.workers.abandon(Slot::Optimise);
            self.marks.retain(|name, _| document.library.inks.iter().any(|ink| ink.name == *name));
        }
        self.highlighted = self.highlighted.min(document.library.inks.len() - 1);
        self.size = self.size.min(document.library.inks.len()).max(3);
        self.document = document;
        self.recompute();
    }

    /// Drops all that depended on the set, and starts on its gamut: a draft, then the refined one.
    pub fn recompute(&mut self) {
        [Slot::Design, Slot::Check, Slot::Patches, Slot::Pin, Slot::Gains]
            .into_iter()
            .for_each(|slot| self.workers.abandon(slot));
        let before = std::mem::take(&mut self.results);
        let volume = before.gamut.filter(|gamut| gamut.space == self.space).map(|gamut| gamut.volume);
        (self.results.sketch, self.results.optimization, self.results.volume_before) =
            (before.sketch, before.optimization, volume);
        self.results.sketch.iter_mut().for_each(|sketch| sketch.provisional = true);
        let (set, space) = (self.document.set(), self.space);
        self.workers.start(Slot::Gamut, "Finding the gamut", move |control, post| {
            let found = Sketch::draft(&set, space, control).and_then(|draft| {
                post.send(move |app| app.results.sketch = Some(draft));
                let gamut = study::gamut(&set, &GamutOptions { space, ..GamutOptions::default() }, control)?;
                Ok((Sketch::of(&gamut)?, gamut))
            });
            match found {
                Ok((sketch, gamut)) => post.send(move |app| {
                    (app.results.sketch, app.results.gamut) = (Some(sketch), Some(Arc::new(gamut)));
                    app.compare_with_pin();
                    app.find_gains();
                }),
                Err(error) if error.kind() == ErrorKind::Cancelled => {}
                Err(error) => post.send(move |app| {
                    (app.results.sketch, app.results.no_volume) =
                        (None, Some(for_program_users(error.to_string())))
                }),
            }
            Ok(())
        });
        self.ensure_patches();
    }

    fn find_gains(&mut self) {
        let (Document { library, chosen, .. }, space) = (self.document.clone(), self.space);
        self.workers.start(Slot::Gains, "Trying each ink", move |control, post| {
            let (mut batch, mut sent) = (Vec::new(), Instant::now());
            let send =
                |batch: Vec<(usize, Option<f64>)>| post.send(move |app| app.results.gains.extend(batch));
            study::gains(&library, &chosen, space, control, |ink, gain| {
                batch.push((ink, gain));
                if sent.elapsed() > Duration::from_millis(80) {
                    send(std::mem::take(&mut batch));
                    sent = Instant::now();
                }
            })?;
            send(batch);
            Ok(())
        });
    }

    pub fn pin(&mut self, subject: Option<Subject>) {
        self.say(
            Tone::Plain,
            if subject.is_some() {
                "Pinned. The pictures outline it against the current set; p unpins."
            } else {
                "Unpinned."
            },
        );
        (self.pinned, self.pin_warnings) = (subject, Vec::new());
        self.compare_with_pin();
    }

    fn compare_with_pin(&mut self) {
        self.workers.abandon(Slot::Pin);
        self.results.comparison = None;
        let (Some(subject), Some(gamut)) = (self.pinned.clone(), self.results.gamut.clone()) else { return };
        self.workers.start(Slot::Pin, "Comparing", move |control, post| {
            let options = ShapeOptions {
                space: gamut.space,
                conditions: gamut.basis.conditions.clone(),
                ..ShapeOptions::default()
            };
            let pinned = study::measured(&subject, &options, control)
                .inspect_err(|_| post.send(|app| app.pinned = None))?;
            let comparison = Comparison::of(GamutShape::predicted("", &gamut), pinned);
            post.send(move |app| {
                if comparison.b.warnings != app.pin_warnings {
                    app.pin_warnings = comparison.b.warnings.clone();
                    app.tell(Tone::Warning, "About the pinned gamut", app.pin_warnings.clone());
                }
                app.results.comparison = Some(comparison);
            });
            Ok(())
        });
    }

    /// Searches each size from `least` up to the chosen one.
    pub fn optimise(&mut self, least: usize) {
        let marked = |wanted: Mark| {
            self.marks
                .iter()
                .filter(|(_, mark)| **mark == wanted)
                .map(|(name, _)| name.clone())
                .collect::<Vec<_>>()
        };
        let options = OptimizeOptions {
            sizes: Some(least.max(marked(Mark::Required).len()).min(self.size)..=self.size),
            require: marked(Mark::Required),
            exclude: marked(Mark::Excluded),
            objective: self
                .targets
                .clone()
                .map(|targets| Objective::Coverage(targets, study::DEFAULT_TOLERANCE))
                .unwrap_or_default(),
            space: self.space,
            seed: self.seed,
            ..OptimizeOptions::default()
        };
        let library = Arc::clone(&self.document.library);
        (self.results.optimization, self.searched_for) = (None, self.request_key());
        self.workers.start(Slot::Optimise, "Searching", move |control, post| {
            let found = study::optimize(&library, &options, control)?;
            post.send(move |app| {
                (app.results.optimization, app.optimise_focus, app.proposal) =
                    (Some(found), List::Proposals, 0);
                app.say(
                    Tone::Good,
                    if app.tab == Tab::Optimise {
                        "Press a to adopt the highlighted set."
                    } else {
                        "The search is done; 3 shows its sets."
                    },
                );
            });
            Ok(())
        });
    }

    pub fn design(&mut self) {
        let (set, library) = (self.document.set(), Arc::clone(&self.document.library));
        let options = DesignOptions { space: self.space, seed: self.seed, ..DesignOptions::default() };
        self.workers.start(Slot::Design, "Designing an ink", move |control, post| {
            let found = study::design(&set, &library, &options, control)?;
            post.send(move |app| {
                app.results.design = Some(found);
                (app.optimise_focus, app.proposal) = (List::Proposals, app.proposals().len() - 1);
            });
            Ok(())
        });
    }

    pub fn check(&mut self, full: bool) {
        const QUICK_ORDERS: usize = 200;
        const QUICK_SAMPLES: f64 = 1.2e8;
        let (set, space, seed) = (self.document.set(), self.space, self.seed);
        let steps = (!full).then(|| (QUICK_SAMPLES.powf(1.0 / set.inks.len().max(3) as f64) as usize).max(2));
        (self.results.order, self.results.verification) = (None, None);
        self.workers.start(Slot::Check, "Checking", move |control, post| {
            let order = study::order(
                &set,
                &OrderOptions {
                    space,
                    seed,
                    count: (!full).then_some(QUICK_ORDERS),
                    ..OrderOptions::default()
                },
                control,
            )?;
            post.send(move |app| app.results.order = Some(order));
            let verification = study::verify(
                &set,
                &VerifyOptions { space, seed, steps, ..VerifyOptions::default() },
                control,
            )?;
            post.send(move |app| app.results.verification = Some(verification));
            Ok(())
        });
    }

    pub fn change_patches(&mut self, change: impl FnOnce(&mut PatchOptions)) {
        change(&mut self.patch_options);
        self.workers.abandon(Slot::Patches);
        self.results.patches = None;
        self.ensure_patches();
    }

    /// The list is made when it comes into sight.
    pub fn ensure_patches(&mut self) {
        if self.tab == Tab::Patches
            && self.results.patches.is_none()
            && self.workers.progress(Slot::Patches).is_none()
        {
            let (set, options) =
                (self.document.set(), PatchOptions { space: self.space, ..self.patch_options.clone() });
            self.workers.start(Slot::Patches, "Choosing patches", move |control, post| {
                let list = study::patches(&set, &options, control);
                post.send(move |app| app.results.patches = Some(list));
                Ok(())
            });
        }
    }
}
