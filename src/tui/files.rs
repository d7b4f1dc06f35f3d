//! Reading and writing files from the workbench.

use super::app::{App, Tone, USUAL_SIZE};
use super::details::labelled;
use super::dialog::{Dialog, Leaving};
use super::document::{Document, Opened};
use super::picker::{Purpose, VOLUME, with_home};
use super::settings::typed_number;
use super::update::cycled;
use super::workers::{Post, Slot};
use crate::control::Control;
use crate::error::{Error, Result, ensure};
use crate::format::{Overwrite, PatchFormat, ReadOptions, SetFile, check_writable, open_charts};
use crate::model::{Ink, InkSet, Model, Origin};
use crate::option_name::{
    CONDITION, DEVICE_MAX, ENCODING, OptionName, QUANTITY, SCALE, SHEET, SUBSTRATE, for_program_users,
};
use crate::report::{ReportOptions, report};
use crate::study::{self, Fit, FitOptions, PatchList, Subject, Targets};
use crate::text::counted;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Output {
    /// With the step that waits for it.
    Set(Option<Leaving>),
    Patches,
    /// Those that the model gives the patches.
    Spectra,
    Report,
    Profile,
}

/// A file to read, and what for.
#[derive(Clone)]
pub(super) struct Reading {
    pub purpose: Purpose,
    pub path: PathBuf,
    pub options: ReadOptions,
}

/// The options that a reader's refusal may ask for.
const ASKED_FOR: [OptionName; 7] = [SUBSTRATE, SCALE, QUANTITY, CONDITION, SHEET, ENCODING, DEVICE_MAX];

/// The option that would settle `problem`: one that it names, or whose value it calls unknown.
fn option_asked_for(problem: &str) -> Option<OptionName> {
    ASKED_FOR.into_iter().find(|option| {
        let word = option.on_command_line().trim_start_matches('-');
        option.is_named_in(problem) || problem.contains(&format!("unknown {word}"))
    })
}

impl Reading {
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
                let subject = Subject::open(path, options)?;
                post.send(move |app| app.pin(Some(subject)));
            }
            Purpose::Targets => {
                let targets =
                    if path == Path::new(VOLUME) { None } else { Some(Targets::open(path, options)?) };
                post.send(move |app| app.aim_at(targets));
            }
            Purpose::Match => {
                let targets = Targets::open(path, options)?;
                post.send(move |app| app.match_to(targets));
            }
        }
        Ok(())
    }
}

/// A patch file's name with the extension of the next format.
pub(super) fn with_next_format(name: &str) -> String {
    let current = Path::new(name).extension().and_then(|extension| extension.to_str()).unwrap_or_default();
    let next = cycled(&PatchFormat::EXTENSIONS.map(|(extension, _)| extension), &current, 1);
    Path::new(name).with_extension(next).display().to_string()
}

/// The path of a typed name, with an extension that suits `output` if it lacks one.
fn output_path(output: Output, name: &str) -> PathBuf {
    let ends_with = |extension: &str| name.to_lowercase().ends_with(extension);
    let mut path = with_home(name);
    path.as_mut_os_string().push(match output {
        Output::Set(_) if !ends_with(".toml") => ".toml",
        Output::Report if !ends_with(".html") && !ends_with(".htm") => ".html",
        Output::Profile if !ends_with(".icc") && !ends_with(".icm") => ".icc",
        Output::Patches | Output::Spectra if Path::new(name).extension().is_none() => ".csv",
        _ => "",
    });
    path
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
            let Some(option) = option_asked_for(&problem) else { return Err(error) };
            let problem = for_program_users(problem);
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
        warnings.extend(notes.iter().filter(|note| !other.notes.contains(note)).cloned());
        self.tell(Tone::Warning, "About those inks", warnings);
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
        let facts = fit.facts().into_iter().map(labelled);
        let next = "The chart's inks are now the set, and your other inks are judged on its process. \
            m switches the model; u undoes.";
        let lines = errors.chain(facts).chain(worst).chain(fit.warnings.iter().cloned()).chain([next.into()]);
        self.tell_when_free(Tone::Good, "Fitted", lines.collect());
    }

    pub fn ask_name(&mut self, output: Output, suggested: String) {
        self.dialog = Some(Dialog::Name { output, typed: suggested, edited: false });
    }

    pub fn ask_save(&mut self, then: Option<Leaving>) {
        let suggested = self.document.path().map_or("set.toml".into(), |path| path.display().to_string());
        self.ask_name(Output::Set(then), suggested);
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

    /// Writes `output`, or asks first if that would replace something.
    pub fn write(&mut self, output: Output, name: &str, overwrite: Overwrite) -> Result<()> {
        let is_running = |slot: Slot| self.workers.progress(slot).is_some();
        ensure!(
            !(output == Output::Report && is_running(Slot::Report)
                || output == Output::Profile && is_running(Slot::Profile)),
            "the last one is still being made; wait for it, or stop it with Esc"
        );
        let path = output_path(output, name);
        let files = if output == Output::Patches { PatchFormat::files(&path)? } else { vec![path.clone()] };
        if let Some(why) = self.objection(output, &path, &files)
            && overwrite == Overwrite::Refuse
        {
            self.dialog = Some(Dialog::Replace { output, name: path.display().to_string(), why });
            return Ok(());
        }
        let overwrite = if path.is_file() { Overwrite::Replace } else { overwrite };
        check_writable(&path, overwrite)?;
        match output {
            Output::Set(then) => {
                self.save(&path, overwrite)?;
                if let Some(leaving) = then {
                    self.go(leaving);
                }
            }
            Output::Patches => self.export_patches(&path, &files, overwrite)?,
            Output::Spectra => self.export_spectra(&path, overwrite)?,
            Output::Report => self.start_report(path, overwrite),
            Output::Profile => self.start_profile(path, overwrite),
        }
        Ok(())
    }

    /// Why to ask before writing. It is empty if a file merely exists; the set's own file needs a reason.
    fn objection(&self, output: Output, path: &Path, files: &[PathBuf]) -> Option<String> {
        let own = self.document.stored().file.clone();
        match own {
            Some(own) if matches!(output, Output::Set(_)) && own.path == path => {
                own.objection(&self.document.to_save())
            }
            _ => files.iter().any(|file| file.is_file()).then(String::new),
        }
    }

    fn finished_list(&self) -> Result<&PatchList> {
        self.patch_list().ok_or_else(|| Error::input("the list is being made anew; try again"))
    }

    fn export_spectra(&mut self, path: &Path, overwrite: Overwrite) -> Result<()> {
        let recipes: Vec<Vec<f64>> =
            self.finished_list()?.patches.iter().map(|patch| patch.amounts.clone()).collect();
        study::predict_amounts(&self.document.set(), &recipes)?.save(path, overwrite)?;
        self.say(Tone::Good, format!("Wrote {}.", path.display()));
        Ok(())
    }

    fn export_patches(&mut self, path: &Path, files: &[PathBuf], overwrite: Overwrite) -> Result<()> {
        self.finished_list()?.save(path, overwrite)?;
        let names: Vec<String> = files.iter().map(|file| file.display().to_string()).collect();
        self.say(Tone::Good, format!("Wrote {}.", names.join(" and ")));
        Ok(())
    }

    fn start_report(&mut self, path: PathBuf, overwrite: Overwrite) {
        let set = self.document.set();
        let options = ReportOptions {
            space: self.space,
            against: self.pinned.clone(),
            seed: self.seed,
            search: self.results.optimization.clone().filter(|_| !self.search_is_stale()),
            targets: self.match_targets.clone(),
            matching: self.match_options.clone(),
        };
        self.workers.start(Slot::Report, "Making the report", move |control, post| {
            report(&set, &options, control)?.save(&path, overwrite)?;
            post.send(move |app| {
                app.say(Tone::Good, format!("Wrote {}.", path.display()));
            });
            Ok(())
        });
    }

    fn start_profile(&mut self, path: PathBuf, overwrite: Overwrite) {
        let set = self.document.set();
        self.workers.start(Slot::Profile, "Making the profile", move |control, post| {
            let made = study::profile(&set, &Default::default(), control)?;
            made.save(&path, overwrite)?;
            let facts = made.facts().into_iter().map(labelled);
            let lines = [format!("Wrote {}.", path.display())]
                .into_iter()
                .chain(facts)
                .chain(made.warnings)
                .collect();
            post.send(move |app| app.tell_when_free(Tone::Good, "The profile", lines));
            Ok(())
        });
    }

    fn save(&mut self, path: &Path, overwrite: Overwrite) -> Result<()> {
        let set = self.document.to_save();
        let own = self.document.stored().file.clone();
        let file = match own {
            Some(mut file) => {
                file.save(&set, path, overwrite)?;
                file
            }
            None => {
                let name = path.file_stem().unwrap_or_default().to_string_lossy().into();
                InkSet { name, ..set }.save(path, overwrite)?;
                SetFile::open(path, &ReadOptions::default())?
            }
        };
        self.document.stored().file = Some(file);
        self.document.count_as_saved();
        self.say(Tone::Good, format!("Saved {}.", path.display()));
        Ok(())
    }
}
