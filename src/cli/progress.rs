//! Progress on standard error: a bar on a terminal, and otherwise a line now and then.

use super::streams::tell;
use crate::control::Progress;
use crate::wording::{duration, printable};
use indicatif::ProgressBar;
use std::io::IsTerminal;
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

/// Quick jobs show no bar.
const QUIET_START: Duration = Duration::from_millis(300);
/// How often a log, which cannot redraw a bar, gets a line.
const LOG_EVERY: Duration = Duration::from_secs(15);
/// The bar counts whole steps.
pub(super) const BAR_STEPS: u64 = 10_000;
pub(super) const BAR_TEMPLATE: &str = "{prefix} [{bar:20}] {percent:>3} %{wide_msg}";

pub(super) struct Reporter {
    bar: ProgressBar,
    started: Instant,
    is_terminal: bool,
    last_logged: Mutex<Instant>,
    /// The last that was not empty.
    note: Mutex<String>,
    /// When progress was first shown, and how far it was.
    first: OnceLock<(Instant, f64)>,
}

impl Reporter {
    pub fn new(bar: ProgressBar) -> Self {
        let started = Instant::now();
        Self {
            bar,
            started,
            is_terminal: std::io::stderr().is_terminal(),
            last_logged: Mutex::new(started),
            note: Mutex::default(),
            first: OnceLock::new(),
        }
    }

    pub fn report(&self, progress: &Progress) {
        if self.started.elapsed() < QUIET_START {
            return;
        }
        let Ok(mut note) = self.note.lock() else { return };
        if !progress.note.is_empty() {
            *note = printable(&progress.note);
        }
        let rest = format!("{}  {note}", self.time_left(progress.overall));
        self.bar.set_prefix(progress.stage);
        self.bar.set_position((progress.overall * BAR_STEPS as f64) as u64);
        if self.is_terminal {
            self.bar.set_message(rest);
        } else if let Ok(mut last) = self.last_logged.lock()
            && last.elapsed() > LOG_EVERY
        {
            *last = Instant::now();
            tell(progress.stage, format!("{:.0} %{rest}", 100.0 * progress.overall).trim_end());
        }
    }

    /// By the pace since the first report, since a run that is resumed starts part-way. Empty while too
    /// little is done to tell.
    fn time_left(&self, overall: f64) -> String {
        const ENOUGH: f64 = 0.03;
        const LONG_ENOUGH: Duration = Duration::from_secs(10);
        let &(since, from) = self.first.get_or_init(|| (Instant::now(), overall));
        let done = overall - from;
        if done < ENOUGH && !(done > 0.0 && since.elapsed() > LONG_ENOUGH) {
            return String::new();
        }
        format!(
            ", about {} left",
            duration((since.elapsed().as_secs_f64() * (1.0 - overall) / done).max(1.0).round())
        )
    }
}
