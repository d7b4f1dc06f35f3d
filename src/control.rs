//! Progress and cancellation of a running job.

use crate::error::{Error, ErrorKind, Result};
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

/// How far a job has come.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// What the job is doing now.
    pub stage: &'static str,
    /// The share of this stage that is done, 0 to 1.
    pub fraction: f64,
    /// About what share of the whole job is done.
    pub overall: f64,
    /// The best result so far, in words; empty if there is none.
    pub note: String,
}

type Listener = Arc<dyn Fn(Progress) + Send + Sync>;

/// The handle through which a job reports progress and is cancelled. Clones share one job.
#[derive(Clone, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    listener: Option<Listener>,
    /// From then on it counts as cancelled.
    deadline: Option<Instant>,
    /// `None` for a whole job.
    part: Option<Part>,
}

/// A stretch of a job.
#[derive(Clone)]
struct Part {
    span: Range<f64>,
    /// The most that has been reported within it.
    reached: Arc<Mutex<f64>>,
}

impl Control {
    /// A handle that calls `listener`, from any thread, as the job advances.
    pub fn with_progress(listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..Self::default() }
    }

    /// Asks the job to stop. A search returns the best it has; other jobs return an error.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// The handle for a stretch of this one's work, given as shares of it.
    pub(crate) fn part(&self, shares: Range<f64>) -> Self {
        let reached = self.part.as_ref().map(|part| Arc::clone(&part.reached)).unwrap_or_default();
        let span = self.overall_at(shares.start)..self.overall_at(shares.end);
        Self { part: Some(Part { span, reached }), ..self.clone() }
    }

    /// One that can only be cancelled, for work that runs beside other work.
    pub(crate) fn quiet(&self) -> Self {
        Self { listener: None, ..self.clone() }
    }

    fn overall_at(&self, share: f64) -> f64 {
        self.part.as_ref().map_or(share, |Part { span, .. }| span.start + share * (span.end - span.start))
    }

    pub(crate) fn flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.cancelled)
    }

    /// The same, but cancelled at a `deadline` too.
    pub(crate) fn until(&self, deadline: Option<Instant>) -> Self {
        Self { deadline, ..self.clone() }
    }

    /// Whether somebody has asked for the end, as against a deadline.
    pub(crate) fn is_interrupted(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.is_interrupted() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error::new(ErrorKind::Cancelled, "interrupted")) } else { Ok(()) }
    }

    pub(crate) fn report(&self, stage: &'static str, fraction: f64, note: impl Into<String>) {
        let Some(listener) = &self.listener else { return };
        let fraction = fraction.clamp(0.0, 1.0);
        let mut overall = self.overall_at(fraction);
        if let Some(part) = &self.part {
            let mut reached = part.reached.lock().unwrap_or_else(PoisonError::into_inner);
            *reached = reached.max(overall);
            overall = *reached;
        }
        listener(Progress { stage, fraction, overall, note: note.into() });
    }
}
