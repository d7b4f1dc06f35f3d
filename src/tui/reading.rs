//! Reading files from the workbench.

use super::app::{App, Post, USUAL_SIZE};
use super::details::labelled;
use super::dialog::Dialog;
use super::document::{Document, Opened};
use super::picker::{Purpose, VOLUME};
use super::requests::FileRequest;
use super::settings::typed_number;
use super::terms::Tone;
use super::workers::Slot;
use crate::control::Control;
use crate::error::Result;
use crate::format::open_charts;
use crate::model::{Ink, InkSet, Model, Origin};
use crate::study::{self, Fit, FitOptions, Picture, ProofOptions, Subject, Targets};
use crate::wording::option_name::{
    CONDITION, DEVICE_MAX, ENCODING, OptionName, QUANTITY, SCALE, SHEET, SUBSTRATE,
};
use crate::wording::results::worst_patches;
use crate::wording::{Warning, counted};
use std::path::Path;
use std::sync::Arc;

/// The options that a reader's refusal may ask for.
const ASKED_FOR: [OptionName; 7] = [SUBSTRATE, SCALE, QUANTITY, CONDITION, SHEET, ENCODING, DEVICE_MAX];

/// The option that would settle `problem`: one that it names, or whose value it calls unknown.
fn option_asked_for(problem: &str) -> Option<OptionName> {
    ASKED_FOR.into_iter().find(|option| {
        let word = option.title();
        option.is_named_in(problem) || problem.contains(&format!("unknown {word}"))
    })
}

impl FileRequest {
    pub fn answered(&self, option: OptionName, answer: &str) -> Result<Self> {
        let mut options = self.options.clone();
        match option {
            SUBSTRATE | QUANTITY if answer.parse().is_ok_and(|model: Model| model.definition().emits) => {
                options.expects_lights = true
            }
            SUBSTRATE => options.substrate = Some(answer.into()),
            SCALE => options.scale = answer.parse()?,
            QUANTITY => options.quantity = Some(answer.parse()?),
            CONDITION => options.condition = Some(answer.parse()?),
            SHEET => options.sheet = Some(answer.into()),
            ENCODING => options.encoding = Some(answer.into()),
            _ => options.device_max = Some(typed_number(answer)?),
        }
        Ok(Self { options, ..self.clone() })
    }

    fn run(&self, current: &Document, control: &Control, post: &Post) -> Result<()> {
        let Self { path, options, .. } = self;
        let sources = [path.clone()];
        match self.purpose {
            Purpose::Open => {
                let opened = Document::opened(InkSet::open(&sources, options)?, None, &sources, options)?;
                post.send(move |app| app.start_on(opened));
            }
            Purpose::AddInks => {
                let other = InkSet::open(&sources, options)?;
                post.send(move |app| app.add_inks(&other));
            }
            Purpose::Fit => {
                let chart = open_charts(&sources, options)?;
                // The user's own inks are the best start for spectra that the chart lacks.
                let own = current.library.inks.iter().filter(|ink| ink.origin == Origin::Measured);
                let own = current.library.with_inks(own.cloned().collect());
                let asked = FitOptions {
                    conditions: Some(current.library.conditions.clone()),
                    solids: (chart.uses_stored_colours() && !own.inks.is_empty()).then_some(own),
                    model: None,
                };
                let fit = study::fit_with(&chart, &asked, control)?;
                post.send(move |app| app.use_fit(&fit));
            }
            Purpose::Pin => {
                let mut subject = Subject::open(path, options)?;
                // Another sheet of inks is printed as this one is.
                if subject.is_a_sheet()
                    && let Ok(mut set) = InkSet::open(&sources, options)
                    && set.check_mixable().is_ok()
                {
                    set.use_process_of(&current.library);
                    set.limits = current.library.limits;
                    subject = Subject::Inks(set.into());
                }
                post.send(move |app| app.pin(Some(subject)));
            }
            Purpose::Targets => {
                let targets =
                    if path == Path::new(VOLUME) { None } else { Some(Targets::open(path, options)?) };
                post.send(move |app| app.aim_at(targets));
            }
            Purpose::Proof => {
                let picture = Picture::open(path)?;
                let proof =
                    Arc::new(study::proof(&current.set(), &picture, &ProofOptions::default(), control)?);
                post.send(move |app| {
                    app.proofed = Some((picture, Arc::clone(&proof)));
                    app.waiting_notices.push(Dialog::Proof(proof));
                });
            }
            Purpose::Match => {
                let targets = Targets::open(path, options)?;
                post.send(move |app| app.match_to(targets));
            }
        }
        Ok(())
    }
}

impl App {
    pub fn read(&mut self, reading: FileRequest) {
        if let Some(folder) = reading.path.parent().filter(|folder| folder.is_dir()) {
            self.folder = folder.into();
        }
        let current = self.document.clone();
        self.workers.start(Slot::Read, "Reading", move |control, post| {
            let Err(error) = reading.run(&current, control, post) else { return Ok(()) };
            let problem = error.to_string();
            let Some(option) = option_asked_for(&problem) else { return Err(error) };
            post.send(move |app| {
                app.dialog = Some(Dialog::Question { reading, option, problem, typed: String::new() })
            });
            Ok(())
        });
    }

    fn start_on(&mut self, Opened { document, guessed }: Opened) {
        self.size = USUAL_SIZE;
        self.highlighted = 0;
        self.filter.clear();
        self.edit(document);
        self.results.volume_before = None;
        self.greet(guessed);
    }

    fn add_inks(&mut self, other: &InkSet) {
        let before = self.document.library.inks.len();
        let notes_before = self.document.library.notes.len();
        let joined = self.document.edited(|library| {
            *library = library.joined(other);
            Ok(())
        });
        match joined {
            Ok(document) => self.edit(document),
            Err(error) => return self.fail(&error),
        }
        let added = self.document.library.inks.len() - before;
        let skipped = if added < other.inks.len() {
            format!("; it already had the other {}", other.inks.len() - added)
        } else {
            String::new()
        };
        self.say(Tone::Good, format!("Added {} to the library{skipped}.", counted(added, "ink")));
        let mut warnings = other.warnings();
        let notes = &self.document.library.notes[notes_before..];
        warnings.extend(notes.iter().filter(|note| !other.notes.contains(note)).map(Warning::to_string));
        self.tell(Tone::Warning, "About those inks", warnings);
    }

    /// The chart's inks become the set. The library's stay as candidates, judged on the fitted process.
    fn use_fit(&mut self, fit: &Fit) {
        let mut own = InkSet::clone(&self.document.library);
        let is_namesake = |ink: &&mut Ink| {
            fit.set.inks.iter().any(|charted| charted.name == ink.name && charted.solid != ink.solid)
        };
        let mut renamed = Vec::new();
        for ink in own.inks.iter_mut().filter(is_namesake) {
            let marks = own.rules.require.iter_mut().chain(&mut own.rules.exclude);
            marks.filter(|mark| **mark == ink.name).for_each(|mark| *mark += " (before)");
            ink.name += " (before)";
            renamed.push(ink.name.clone());
        }
        let mut library = fit.set.joined(&own);
        (library.limits, library.rules) = (own.limits, own.rules);
        match Document::new(library, (0..fit.inks.len()).collect(), Default::default()) {
            Ok(document) => self.edit(document),
            Err(error) => return self.fail(&error),
        }
        let renamed = (!renamed.is_empty())
            .then(|| format!("Your inks of the same names are now {}.", renamed.join(", ")));
        let errors = fit.models.iter().map(|model| {
            format!(
                "{}: mean ΔE00 {:.2}{}",
                model.name,
                model.delta_e00.mean,
                if model.chosen { " (chosen)" } else { "" }
            )
        });
        let worst = worst_patches(&fit.worst).map(labelled);
        let facts = fit.facts().into_iter().map(labelled);
        let next = "The chart's inks are now the set, and your other inks are judged on its process. \
            m switches the model; u undoes.";
        let lines = errors
            .chain(facts)
            .chain(worst)
            .chain(fit.warnings.iter().cloned())
            .chain([next.into()])
            .chain(renamed);
        self.tell_when_free(Tone::Good, "Fitted", lines.collect());
    }
}
