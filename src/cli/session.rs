//! What every command does around its job: progress, Ctrl-C, warnings and the result.

use super::page::Page;
use super::product::{Outcome, Product};
use super::progress::{BAR_STEPS, BAR_TEMPLATE, Reporter};
use super::shared::Shared;
use super::streams::{print, tell};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::format::check_writable;
use crate::model::InkSet;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use serde::Serialize;
use signal_hook::consts::{SIGINT, SIGTERM};
use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// The exit status by which shells know that Ctrl-C ended a program: 128 + SIGINT.
pub(super) const INTERRUPTED: u8 = 130;

pub(super) struct Session {
    pub shared: Shared,
    pub control: Control,
    bar: ProgressBar,
    /// If the command runs within another program: what it has to show. Nothing is then printed.
    kept: Option<RefCell<Outcome>>,
}

/// JSON escapes the low control characters, but not those that start at DEL.
fn with_controls_escaped(json: String) -> String {
    let needs_escape = |c: char| c.is_control() && c != '\n';
    if !json.contains(needs_escape) {
        return json;
    }
    json.chars().map(|c| if needs_escape(c) { format!("\\u{:04x}", c as u32) } else { c.into() }).collect()
}

/// A signal asks the job to stop. Only a later Ctrl-C ends the program at once: `timeout` and batch systems
/// send their signal twice in a row, and the best so far must not be lost to that.
fn stop_on_signals(control: &Control) {
    const PAUSE: Duration = Duration::from_millis(150);
    let may_quit = Arc::new(AtomicBool::new(false));
    // Without handlers, the first signal ends the program.
    let _ =
        signal_hook::flag::register_conditional_shutdown(SIGINT, INTERRUPTED.into(), Arc::clone(&may_quit));
    for signal in [SIGINT, SIGTERM] {
        let _ = signal_hook::flag::register(signal, control.flag());
    }
    let control = control.clone();
    let _ = std::thread::Builder::new().spawn(move || {
        while !control.is_cancelled() {
            std::thread::sleep(PAUSE);
        }
        std::thread::sleep(PAUSE);
        may_quit.store(true, Ordering::SeqCst);
    });
}

impl Session {
    pub fn new(shared: Shared) -> Self {
        let style = ProgressStyle::with_template(BAR_TEMPLATE).map(|style| style.progress_chars("=> "));
        let bar = ProgressBar::with_draw_target(Some(BAR_STEPS), ProgressDrawTarget::stderr())
            .with_style(style.unwrap_or(ProgressStyle::default_bar()));
        let reporter = Reporter::new(bar.clone());
        let control = Control::with_progress(move |progress| reporter.report(&progress));
        stop_on_signals(&control);
        Self { shared, control, bar, kept: None }
    }

    /// Runs `command` with no terminal and no signals, and returns what it has to show.
    #[cfg(feature = "python")]
    pub fn embedded(
        shared: Shared,
        control: Control,
        command: impl FnOnce(&Self) -> Result<bool>,
    ) -> Result<Outcome> {
        let session = Self { shared, control, bar: ProgressBar::hidden(), kept: Some(RefCell::default()) };
        command(&session)?;
        Ok(session.kept.as_ref().map(RefCell::take).unwrap_or_default())
    }

    /// `product` is made only if somebody is there to take it.
    pub fn hand_over(&self, product: impl FnOnce() -> Result<Product>) -> Result<()> {
        if let Some(kept) = &self.kept {
            kept.borrow_mut().product = Some(product()?);
        }
        Ok(())
    }

    /// Fails early if the result could not be written.
    pub fn reserve(&self, output: Option<&Path>) -> Result<()> {
        output.map_or(Ok(()), |path| check_writable(path, self.shared.overwrite()))
    }

    /// Fails early unless `output` can take an ink set.
    pub fn reserve_set_file(&self, output: Option<&Path>) -> Result<()> {
        if let Some(path) = output
            && !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        {
            return Err(Error::input("an ink set is written as TOML; end the name with .toml")
                .in_file(path.display()));
        }
        self.reserve(output)
    }

    /// Saves `set` under the name of its file, and returns the line that says so.
    pub fn save_set(&self, set: &InkSet, output: Option<&Path>) -> Result<Option<String>> {
        self.hand_over(|| Ok(Product::Set(set.clone().into())))?;
        let Some(path) = output else { return Ok(None) };
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        InkSet { name, ..set.clone() }.save(path, self.shared.overwrite())?;
        Ok(Some(format!("Wrote the set to {}.", path.display())))
    }

    /// Prints the first part of a result while the job goes on. JSON comes only whole.
    pub fn show_early(&self, describe: impl FnOnce(&mut Page)) -> Result<()> {
        if let Some(kept) = &self.kept {
            kept.borrow_mut().page = Page::plain(describe) + "\n";
            return Ok(());
        } else if self.shared.json {
            return Ok(());
        }
        let mut page = Page::new();
        describe(&mut page);
        self.bar.suspend(|| print((page.into_text() + "\n").as_bytes()))
    }

    /// Prints the warnings, then the result as JSON or as the page that `describe` fills.
    pub fn show<T: Serialize>(
        &self,
        result: &T,
        warnings: &[String],
        describe: impl FnOnce(&mut Page),
    ) -> Result<()> {
        let json = || serde_json::to_string_pretty(result).map_err(|cause| Error::input(cause.to_string()));
        if let Some(kept) = &self.kept {
            let mut kept = kept.borrow_mut();
            kept.page += &Page::plain(describe);
            return json().map(|json| kept.json = json);
        }
        self.bar.finish_and_clear();
        for warning in warnings {
            tell("warning", warning);
        }
        if self.shared.json {
            return print((with_controls_escaped(json()?) + "\n").as_bytes());
        }
        let mut page = Page::new();
        describe(&mut page);
        print(page.into_text().as_bytes())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
