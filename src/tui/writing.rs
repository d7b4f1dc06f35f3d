//! Writing files from the workbench.

use super::app::App;
use super::details::labelled;
use super::dialog::Dialog;
use super::picker::with_home;
use super::requests::{Leaving, Output};
use super::terms::{Tone, cycled};
use super::workers::Slot;
use crate::error::{Error, Result, ensure};
use crate::format::{Overwrite, PatchFormat, ReadOptions, SetFile, check_writable};
use crate::model::InkSet;
use crate::report::{ReportOptions, report};
use crate::study::{self, PatchList};
use std::path::{Path, PathBuf};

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
        Output::Proof if !ends_with(".png") => ".png",
        Output::Patches | Output::Spectra | Output::Recipes if Path::new(name).extension().is_none() => {
            ".csv"
        }
        _ => "",
    });
    path
}

impl App {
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
            Output::Recipes => {
                self.matches()
                    .ok_or_else(|| Error::input("no colours have been matched yet"))?
                    .save(&path, overwrite)?;
                self.say(Tone::Good, format!("Wrote {}.", path.display()));
            }
            Output::Proof => {
                let (_, proof) =
                    self.proofed.as_ref().ok_or_else(|| Error::input("no picture has been shown yet"))?;
                proof.save(&path, overwrite)?;
                self.say(Tone::Good, format!("Wrote {}.", path.display()));
            }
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
            against: self.pins.first().cloned(),
            also_against: self.pins.iter().skip(1).cloned().collect(),
            seed: self.seed,
            search: self.results.optimization.clone().filter(|_| !self.search_is_stale()),
            targets: self.match_targets.clone(),
            matching: self.match_options.clone(),
            picture: self.proofed.as_ref().map(|(picture, _)| picture.clone()),
        };
        let lacks_search = self.results.optimization.is_some() && options.search.is_none();
        let remark = if lacks_search { " The search is stale, so it is left out." } else { "" };
        self.workers.start(Slot::Report, "Making the report", move |control, post| {
            report(&set, &options, control)?.save(&path, overwrite)?;
            post.send(move |app| {
                app.search_is_unused &= lacks_search;
                app.say(Tone::Good, format!("Wrote {}.{remark}", path.display()));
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
