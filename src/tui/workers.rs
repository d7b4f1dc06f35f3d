//! Background work. Each kind has one slot: starting anew cancels what ran there, and drops its results.

use crate::control::{Control, Progress};
use crate::error::{Error, ErrorKind, Result};
use crate::panics::contained;
use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

/// Each report of progress costs a frame.
const PROGRESS_EVERY: Duration = Duration::from_millis(100);

/// What a panic is called on screen.
pub(super) const INNER_FAULT: &str =
    "a fault in inkset stopped that; your work is still here, and can be saved";

/// The order matters: those up to `Check` are started by the user, and the first of them
/// that runs shows its progress.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slot {
    Read,
    Report,
    Profile,
    Optimise,
    Design,
    Check,
    Patches,
    Match,
    Gamut,
    Pin,
    Gains,
}

/// The state that jobs report to.
pub(super) trait Owner: Sized + 'static {
    fn workers(&mut self) -> &mut Workers<Self>;

    /// To be cancelled is no failure.
    fn job_has_ended(&mut self, failure: Option<Error>);
}

type Change<App> = Box<dyn FnOnce(&mut App) + Send>;

pub(super) enum Message<App> {
    Input(crossterm::event::Event),
    /// A signal, or a terminal that has gone.
    End,
    /// From the job with this ticket.
    Change {
        slot: Slot,
        ticket: u64,
        change: Change<App>,
    },
}

/// A job's way back to the app.
pub(super) struct Post<App> {
    sender: Sender<Message<App>>,
    slot: Slot,
    ticket: u64,
}

impl<App> Clone for Post<App> {
    fn clone(&self) -> Self {
        Self { sender: self.sender.clone(), slot: self.slot, ticket: self.ticket }
    }
}

impl<App> Post<App> {
    pub fn send(&self, change: impl FnOnce(&mut App) + Send + 'static) {
        // If the app has ended, nobody is waiting.
        let _ = self.sender.send(Message::Change {
            slot: self.slot,
            ticket: self.ticket,
            change: Box::new(change),
        });
    }
}

/// When a job's progress was last posted, and in what stage.
struct LastPosted {
    at: Instant,
    stage: &'static str,
}

/// A control that posts a new stage at once, and other progress now and then.
fn control_posting_to<App: Owner>(post: Post<App>, first_stage: &'static str) -> Control {
    let last = Mutex::new(LastPosted { at: Instant::now(), stage: first_stage });
    let slot = post.slot;
    Control::with_progress(move |progress| {
        let Ok(mut last) = last.lock() else { return };
        if last.at.elapsed() >= PROGRESS_EVERY || last.stage != progress.stage {
            *last = LastPosted { at: Instant::now(), stage: progress.stage };
            post.send(move |app| app.workers().advance(slot, progress));
        }
    })
}

struct Job {
    ticket: u64,
    control: Control,
    progress: Progress,
}

pub(super) struct Workers<App> {
    sender: Sender<Message<App>>,
    jobs: BTreeMap<Slot, Job>,
    tickets: u64,
}

impl<App: Owner> Workers<App> {
    pub fn new(sender: Sender<Message<App>>) -> Self {
        Self { sender, jobs: BTreeMap::new(), tickets: 0 }
    }

    /// Runs `work` on a thread of its own. An error becomes a message on screen.
    pub fn start(
        &mut self,
        slot: Slot,
        stage: &'static str,
        work: impl FnOnce(&Control, &Post<App>) -> Result<()> + Send + 'static,
    ) {
        self.abandon(slot);
        self.tickets += 1;
        let post = Post { sender: self.sender.clone(), slot, ticket: self.tickets };
        let control = control_posting_to(post.clone(), stage);
        let progress = Progress { stage, ..Progress::default() };
        self.jobs.insert(slot, Job { ticket: self.tickets, control: control.clone(), progress });
        std::thread::spawn(move || {
            let outcome = contained(INNER_FAULT, || work(&control, &post));
            post.send(move |app| {
                app.workers().jobs.remove(&slot);
                app.job_has_ended(outcome.err().filter(|error| error.kind() != ErrorKind::Cancelled));
            });
        });
    }

    fn advance(&mut self, slot: Slot, progress: Progress) {
        if let Some(job) = self.jobs.get_mut(&slot) {
            let note =
                if progress.note.is_empty() { std::mem::take(&mut job.progress.note) } else { progress.note };
            job.progress = Progress { note, ..progress };
        }
    }

    /// Cancels a job, and ignores whatever it still sends.
    pub fn abandon(&mut self, slot: Slot) {
        if let Some(job) = self.jobs.remove(&slot) {
            job.control.cancel();
        }
    }

    /// Stops what the user started. The optimiser still hands in its best so far. False if nothing ran.
    pub fn stop_requested(&mut self) -> bool {
        let any = self.foremost().is_some();
        if let Some(job) = self.jobs.get(&Slot::Optimise) {
            job.control.cancel();
        }
        for slot in [Slot::Read, Slot::Report, Slot::Profile, Slot::Design, Slot::Check] {
            self.abandon(slot);
        }
        any
    }

    /// Whether a file is still being made.
    pub fn is_writing(&self) -> bool {
        [Slot::Report, Slot::Profile].iter().any(|slot| self.jobs.contains_key(slot))
    }

    pub fn is_current(&self, slot: Slot, ticket: u64) -> bool {
        self.jobs.get(&slot).is_some_and(|job| job.ticket == ticket)
    }

    pub fn progress(&self, slot: Slot) -> Option<&Progress> {
        self.jobs.get(&slot).map(|job| &job.progress)
    }

    /// The progress of a job that the user started and may be waiting for.
    pub fn foremost(&self) -> Option<&Progress> {
        self.jobs.range(..=Slot::Check).next().map(|(_, job)| &job.progress)
    }

    #[cfg(all(test, feature = "slow-unit-tests"))]
    pub fn is_idle(&self) -> bool {
        self.jobs.is_empty()
    }
}
