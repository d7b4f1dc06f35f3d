//! Reading and writing files from the workbench.

use super::app::{App, Tone};
use super::dialog::{Dialog, Leaving};
use super::document::{Document, Stored};
use super::picker::{Purpose, VOLUME};
use super::workers::{Post, Slot};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::format::{Overwrite, PatchFormat, ReadOptions, SetFile, check_writable};
use crate::measurement::Measurements;
use crate::model::{Ink, InkSet};
use crate::option_name::{DEVICE_MAX, ENCODING, OptionName, SCALE, SHEET, SUBSTRATE, for_program_users};
use crate::report::{ReportOptions, report};
use crate::study::{self, Fit, Subject, Targets};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Output {
    /// With the step that waits for it.
    Set(Option<Leaving>),
    Patches,
    Report,
}

/// A file to read, and what for.
#[derive(Clone)]
pub(super) struct Reading {
    pub purpose: Purpose,
    pub path: PathBuf,
    pub options: ReadOptions,
}

/// The options that a reader's refusal may ask for.
const ASKED_FOR: [OptionName; 5] = [SUBSTRATE, SCALE, SHEET, ENCODING, DEVICE_MAX];

impl Reading {
    pub fn answered(&self, option: OptionName, answer: &str) -> Result<Self> {
        let mut options = self.options.clone();
        match option {
            SUBSTRATE => options.substrate = Some(answer.into()),
            SCALE => options.scale = answer.parse()?,
            SHEET => options.sheet = Some(answer.into()),
            ENCODING => options.encoding = Some(answer.into()),
            _ => {
                options.device_max =
                    Some(answer.parse().map_err(|_| Error::input(format!("\"{answer}\" is not a number")))?)
            }
        }
        Ok(Self { options, ..self.clone() })
    }

    fn run(&self, current: &Document, control: &Control, post: &Post) -> Result<()> {
        let (Self { path, options, .. }, sources) = (self, [self.path.clone()]);
        match self.purpose {
            Purpose::Open => {
                let (document, guessed) =
                    Document::opened(InkSet::open(&sources, options)?, None, &sources, options)?;
                post.send(move |app| {
                    (app.size, app.highlighted, app.filter) = (8, 0, String::new());
                    app.edit(document);
                    app.results.volume_before = None;
                    app.greet(guessed);
                });
            }
            Purpose::AddInks => {
                let other = InkSet::open(&sources, options)?;
                post.send(move |app| app.add_inks(&other));
            }
            Purpose::Fit => {
                let fit =
                    study::fit(&Measurements::open(path, options)?, &current.library.conditions, control)?;
                post.send(move |app| app.use_fit(&fit));
            }
            Purpose::Pin => {
                let subject = Subject::open(path, options)?;
                post.send(move |app| app.pin(Some(subject)));
            }
            Purpose::Targets => {
                let targets =
                    (path != Path::new(VOLUME)).then(|| Targets::open(path, options)).transpose()?;
                post.send(move |app| app.targets = targets);
            }
        }
        Ok(())
    }
}

/// A patch file's name with the extension of the next format.
pub(super) fn with_next_format(name: &str) -> String {
    let current = Path::new(name).extension().and_then(|extension| extension.to_str()).unwrap_or_default();
    let next = super::update::cycled(&PatchFormat::EXTENSIONS.map(|format| format.0), &current, 1);
    Path::new(name).with_extension(next).display().to_string()
}

impl App {
    pub fn read(&mut self, reading: Reading) {
        if let Some(folder) = reading.path.parent().filter(|folder| folder.is_dir()) {
            self.folder = folder.into();
        }
        let current = self.document.clone();
        self.workers.start(Slot::Read, "Reading", move |control, post| {
            let Err(error) = reading.run(&current, control, post) else { return Ok(()) };
            let problem = error.to_string();
            let wrong_answer =
                |option: OptionName| problem.contains(&format!("unknown {}", &option.on_command_line()[2..]));
            let Some(option) =
                ASKED_FOR.into_iter().find(|&option| option.is_named_in(&problem) || wrong_answer(option))
            else {
                return Err(error);
            };
            let problem = for_program_users(problem);
            post.send(move |app| {
                app.dialog = Some(Dialog::Question { reading, option, problem, typed: String::new() })
            });
            Ok(())
        });
    }

    fn add_inks(&mut self, other: &InkSet) {
        let before = self.document.library.inks.len();
        match self.document.edited(|library| {
            *library = library.joined(other);
            Ok(())
        }) {
            Ok(document) => self.edit(document),
            Err(error) => return self.fail(&error),
        }
        let added = self.document.library.inks.len() - before;
        let skipped = if added < other.inks.len() {
            format!("; {} have names that it already has", other.inks.len() - added)
        } else {
            String::new()
        };
        self.say(
            Tone::Good,
            format!("Added {} to the library{skipped}.", crate::text::counted(added, "ink")),
        );
        self.tell(Tone::Warning, "About those inks", other.warnings());
    }

    /// The chart's inks become the set. The library's stay as candidates, judged on the fitted process.
    fn use_fit(&mut self, fit: &Fit) {
        let mut own = InkSet::clone(&self.document.library);
        let is_namesake = |ink: &&mut Ink| {
            fit.set.inks.iter().any(|charted| charted.name == ink.name && charted.solid != ink.solid)
        };
        own.inks.iter_mut().filter(is_namesake).for_each(|ink| ink.name += " (before)");
        let mut library = fit.set.joined(&own);
        library.limits = self.document.library.limits;
        library.inks.iter_mut().skip(fit.inks.len()).for_each(|ink| ink.parameters = Default::default());
        match Document::new(library, (0..fit.inks.len()).collect(), Default::default()) {
            Ok(document) => self.edit(document),
            Err(error) => return self.fail(&error),
        }
        let errors = fit.models.iter().map(|model| {
            format!(
                "{}: mean ΔE00 {:.2}{}",
                model.name,
                model.delta_e00.mean,
                if model.chosen { " (chosen)" } else { "" }
            )
        });
        let worst: Vec<String> =
            fit.worst.iter().map(|misfit| format!("{} ({:.1})", misfit.name, misfit.delta_e00)).collect();
        let worst =
            (!worst.is_empty()).then(|| format!("Worst patches, often misreadings: {}", worst.join(", ")));
        let next = "The chart's inks are now the set, and your other inks are judged on its process. m switches the model; u undoes.";
        self.tell(
            Tone::Good,
            "Fitted",
            errors.chain(worst).chain(fit.warnings.iter().cloned()).chain([next.into()]).collect(),
        );
    }

    fn ask_name(&mut self, output: Output, suggested: String) {
        self.dialog = Some(Dialog::Name { output, typed: suggested, edited: false });
    }

    pub fn ask_save(&mut self, then: Option<Leaving>) {
        self.ask_name(
            Output::Set(then),
            self.document.path().map_or("set.toml".into(), |path| path.display().to_string()),
        );
    }

    pub fn ask_export(&mut self) {
        match self.patch_list() {
            Some(list) => self.ask_name(Output::Patches, format!("{}.csv", list.chart)),
            None => self.say(Tone::Plain, "There is no list to export yet."),
        }
    }

    pub fn ask_report(&mut self) {
        self.ask_name(Output::Report, "report.html".into());
    }

    pub fn write(&mut self, output: Output, name: &str, mut overwrite: Overwrite) -> Result<()> {
        let (mut path, ending) =
            (super::picker::with_home(name), |extension: &str| name.to_lowercase().ends_with(extension));
        path.as_mut_os_string().push(match output {
            Output::Set(_) if !ending(".toml") => ".toml",
            Output::Report if !ending(".html") && !ending(".htm") => ".html",
            Output::Patches if Path::new(name).extension().is_none() => ".csv",
            _ => "",
        });
        let files = if output == Output::Patches { PatchFormat::files(&path)? } else { vec![path.clone()] };
        let own = self
            .document
            .stored()
            .file
            .clone()
            .filter(|file| matches!(output, Output::Set(_)) && file.path == path);
        let objection = own.map_or_else(
            || files.iter().any(|file| file.is_file()).then(String::new),
            |file| file.objection(&self.document.set()),
        );
        match objection.filter(|_| overwrite == Overwrite::Refuse) {
            Some(why) => {
                self.dialog = Some(Dialog::Replace { output, name: path.display().to_string(), why });
                return Ok(());
            }
            None if path.is_file() => overwrite = Overwrite::Replace,
            None => {}
        }
        check_writable(&path, overwrite)?;
        match output {
            Output::Set(then) => {
                self.save(&path, overwrite).map(|()| then.into_iter().for_each(|leaving| self.go(leaving)))
            }
            Output::Patches => {
                self.patch_list()
                    .ok_or_else(|| Error::input("the list is being made anew; try again"))?
                    .save(&path, overwrite)?;
                let names: Vec<String> = files.iter().map(|file| file.display().to_string()).collect();
                self.say(Tone::Good, format!("Wrote {}.", names.join(" and ")));
                Ok(())
            }
            Output::Report => {
                let (set, options) = (
                    self.document.set(),
                    ReportOptions { space: self.space, against: self.pinned.clone(), seed: self.seed },
                );
                self.workers.start(Slot::Report, "Making the report", move |control, post| {
                    report(&set, &options, control)?.save(&path, overwrite)?;
                    post.send(move |app| {
                        app.say(Tone::Good, format!("Wrote {}.", path.display()));
                        app.finished = app.quitting;
                    });
                    Ok(())
                });
                Ok(())
            }
        }
    }

    fn save(&mut self, path: &Path, overwrite: Overwrite) -> Result<()> {
        let (set, file) = (self.document.set(), self.document.stored().file.clone());
        let file = match file {
            Some(mut file) => file.save(&set, path, overwrite).map(|()| file)?,
            None => {
                InkSet { name: path.file_stem().unwrap_or_default().to_string_lossy().into(), ..set.clone() }
                    .save(path, overwrite)?;
                SetFile::open(path, &ReadOptions::default())?
            }
        };
        *self.document.stored() = Stored { set: Some(set), file: Some(file) };
        self.say(Tone::Good, format!("Saved {}.", path.display()));
        Ok(())
    }
}
