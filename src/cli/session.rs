//! What every command does around its job: progress, Ctrl-C, warnings and the result.

use super::page::Page;
use super::shared::Shared;
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::format::check_writable;
use crate::option_name::for_program_users;
use crate::text::printable;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use serde::Serialize;
use signal_hook::consts::{SIGINT, SIGTERM};
use std::io::{IsTerminal, Write};
use std::path::Path;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Quick jobs show no bar.
const QUIET_START: Duration = Duration::from_millis(300);
/// How often a log, which cannot redraw a bar, gets a line.
const LOG_EVERY: Duration = Duration::from_secs(15);

pub(super) struct Session {
    pub shared: Shared,
    pub control: Control,
    bar: ProgressBar,
}

/// A line on standard error. Nothing can be done if that is closed.
pub(super) fn tell(label: &str, message: &str) {
    let _ = writeln!(std::io::stderr(), "{label}: {}", printable(&for_program_users(message.into())));
}

/// A reader that has seen enough, such as `head`, is no error.
pub(super) fn print(bytes: &[u8]) -> Result<()> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::new(ErrorKind::Io, format!("cannot write the result: {cause}")))
        }
        _ => Ok(()),
    }
}

impl Session {
    pub fn new(shared: Shared) -> Self {
        let style =
            ProgressStyle::with_template("{prefix} [{bar:20}] {percent:>3} %, {eta} left  {wide_msg}")
                .map(|style| style.progress_chars("=> "));
        let bar = ProgressBar::with_draw_target(Some(10_000), ProgressDrawTarget::stderr())
            .with_style(style.unwrap_or(ProgressStyle::default_bar()));
        let (shown, started, is_terminal) = (bar.clone(), Instant::now(), std::io::stderr().is_terminal());
        let logged = Mutex::new(started);
        let control = Control::with_progress(move |progress| {
            if started.elapsed() < QUIET_START {
                return;
            }
            let position = (progress.fraction * 10_000.0) as u64;
            if shown.prefix() != progress.stage {
                shown.set_prefix(progress.stage);
                shown.set_position(position);
                shown.reset_eta();
            }
            shown.set_position(position);
            if !progress.note.is_empty() {
                shown.set_message(printable(&progress.note));
            }
            if let Some(mut last) =
                logged.lock().ok().filter(|last| !is_terminal && last.elapsed() > LOG_EVERY)
            {
                *last = Instant::now();
                let left = crate::text::duration(shown.eta().as_secs_f64());
                tell(
                    progress.stage,
                    format!("{:.0} %, {left} left {}", 100.0 * progress.fraction, progress.note).trim_end(),
                );
            }
        });
        // The first signal asks the job to stop; a second ends the program. Without handlers, the first does.
        for signal in [SIGINT, SIGTERM] {
            let _ = signal_hook::flag::register_conditional_shutdown(signal, 130, control.flag());
            let _ = signal_hook::flag::register(signal, control.flag());
        }
        Self { shared, control, bar }
    }

    /// Fails early if the result could not be written.
    pub fn reserve(&self, output: Option<&Path>) -> Result<()> {
        output.map_or(Ok(()), |path| check_writable(path, self.shared.overwrite()))
    }

    /// Prints the warnings, then the result as JSON or as the page that `describe` fills.
    pub fn show<T: Serialize>(
        &self,
        result: &T,
        warnings: &[String],
        describe: impl FnOnce(&mut Page),
    ) -> Result<()> {
        self.bar.finish_and_clear();
        warnings.iter().for_each(|warning| tell("warning", warning));
        if self.shared.json {
            let json =
                serde_json::to_string_pretty(result).map_err(|cause| Error::input(cause.to_string()))?;
            // JSON escapes the low control characters, but not those that start at DEL.
            let escape =
                |c: char| if c.is_control() && c != '\n' { format!("\\u{:04x}", c as u32) } else { c.into() };
            let json: String = if json.contains(|c: char| c.is_control() && c != '\n') {
                json.chars().map(escape).collect()
            } else {
                json
            };
            return print((for_program_users(json) + "\n").as_bytes());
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
