//! Progress and cancellation of a running job.

use crate::error::{Error, ErrorKind, Result};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// How far a job has come.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// What the job is doing now.
    pub stage: &'static str,
    /// The share of this stage that is done, 0 to 1.
    pub fraction: f64,
    /// The best result so far, in words; empty if there is none.
    pub note: String,
}

type Listener = Arc<dyn Fn(Progress) + Send + Sync>;

/// The handle through which a job reports progress and is cancelled. Clones share one job.
#[derive(Clone, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    listener: Option<Listener>,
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

    pub(crate) fn flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.cancelled)
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error::new(ErrorKind::Cancelled, "interrupted")) } else { Ok(()) }
    }

    pub(crate) fn report(&self, stage: &'static str, fraction: f64, note: impl Into<String>) {
        if let Some(listener) = &self.listener {
            listener(Progress { stage, fraction: fraction.clamp(0.0, 1.0), note: note.into() });
        }
    }
}
