//! Runs a command on a thread of its own, while Python's thread hears of its progress and of Ctrl-C.

use super::errors::guarded;
use super::sets::Set;
use crate::cli::embedded::{Call, Product, keywords_of};
use crate::color::Lab;
use crate::control::{Control, Progress};
use crate::error::Error;
use crate::format::held::{Handle, Held};
use crate::measurement::{Measurements, Sample};
use crate::study::Targets;
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use std::ffi::OsString;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// How often Python's thread looks for a signal, and reports progress.
const LOOK_EVERY: Duration = Duration::from_millis(50);

/// A source, or the value of a keyword.
#[derive(FromPyObject)]
pub(super) enum Argument<'py> {
    Set(Bound<'py, Set>),
    Text(OsString),
    /// In CIELAB.
    Targets(Vec<[f64; 3]>),
}

impl Argument<'_> {
    /// `handles` keep an object's name in force.
    fn word(self, handles: &mut Vec<Handle>) -> PyResult<OsString> {
        let handle = match self {
            Self::Text(text) => return Ok(text),
            Self::Set(set) => Held::Set(Arc::clone(&set.get().0)).named(),
            Self::Targets(colours) => {
                let sample = |(number, lab): (usize, [f64; 3])| {
                    Sample::from_lab(number.to_string(), Vec::new(), Lab(lab))
                };
                let file =
                    Measurements::new("the targets", Vec::new(), (1..).zip(colours).map(sample).collect())?;
                Held::Targets(Targets::Measured(file.into())).named()
            }
        };
        let word = handle.0.clone().into();
        handles.push(handle);
        Ok(word)
    }
}

/// The keywords that a job takes.
#[pyfunction]
pub(super) fn keywords(job: &str) -> Vec<String> {
    keywords_of(job)
}

fn hand_over(py: Python<'_>, product: Product, result: &Bound<'_, PyDict>) -> PyResult<()> {
    match product {
        Product::Set(set) => result.set_item("set", Set::from(*set)),
        Product::Ranking(sets) => result.set_item("sets", Vec::from_iter(sets.into_iter().map(Set::from))),
        Product::File(extension, bytes) => result.set_item(extension, PyBytes::new(py, &bytes)),
        Product::Boundary(boundary) => {
            let [points, amounts] = [boundary.colours(), boundary.recipes()].map(|own| own.into_pyarray(py));
            result.set_item("boundary", (points, amounts, boundary.faces().into_pyarray(py)))
        }
    }
}

/// Returns the job's `json` and `page`, and anything else that it made. `progress` is called with the stage, the
/// share of the job that is done, and a note. If that or a signal raises an exception, the job is stopped first.
#[pyfunction]
pub(super) fn run<'py>(
    py: Python<'py>,
    job: &str,
    sources: Vec<Argument<'py>>,
    keywords: Vec<(String, Argument<'py>)>,
    progress: Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyDict>> {
    let mut handles = Vec::new();
    let sources = sources.into_iter().map(|source| source.word(&mut handles)).collect::<PyResult<_>>()?;
    let keywords = keywords.into_iter().map(|(keyword, value)| Ok((keyword, value.word(&mut handles)?)));
    let call = Call::new(job, sources, keywords.collect::<PyResult<_>>()?)?;

    let latest: Arc<Mutex<Option<Progress>>> = Arc::default();
    let posted = Arc::clone(&latest);
    let control =
        Control::with_progress(move |now| *posted.lock().unwrap_or_else(PoisonError::into_inner) = Some(now));
    let (of_the_job, waiting) = (control.clone(), std::thread::current());
    let ended = Arc::new(Mutex::new(None));
    let outcome = Arc::clone(&ended);
    std::thread::Builder::new().spawn(move || {
        let found = guarded(|| call.run(of_the_job));
        drop(handles);
        *outcome.lock().unwrap_or_else(PoisonError::into_inner) = Some(found);
        waiting.unpark();
    })?;
    let look = || {
        py.check_signals()?;
        let now = latest.lock().unwrap_or_else(PoisonError::into_inner).take();
        now.map_or(Ok(()), |now| progress.call1((now.stage, now.overall, now.note)).map(drop))
    };
    let mut interruption: Option<PyErr> = None;
    let outcome: Result<_, Error> = loop {
        py.detach(|| std::thread::park_timeout(LOOK_EVERY));
        let outcome = ended.lock().unwrap_or_else(PoisonError::into_inner).take();
        if interruption.is_some() {
            // The job is waited for, so that it can save its checkpoint. A second Ctrl-C does not wait.
            py.check_signals()?;
        } else if let Err(raised) = look() {
            control.cancel();
            interruption = Some(raised);
        }
        if let Some(outcome) = outcome {
            break outcome;
        }
    };
    interruption.map_or(Ok(()), Err)?;
    let (outcome, result) = (outcome?, PyDict::new(py));
    result.set_item("json", outcome.json)?;
    result.set_item("page", outcome.page)?;
    outcome.product.map_or(Ok(()), |product| hand_over(py, product, &result))?;
    Ok(result)
}
