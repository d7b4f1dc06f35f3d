//! The checkpoint file of a long run.

use super::read::read_bytes;
use super::write::{Overwrite, write_file};
use crate::error::{Error, Result};
use crate::long_run::Checkpoint;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use std::path::Path;

const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct File<T> {
    inkset_checkpoint: u32,
    run: T,
}

pub(crate) fn read_checkpoint(path: &Path) -> Result<Checkpoint> {
    let bytes = read_bytes(path)?;
    let refusal = |message: String| Error::input(message).in_file(path.display());
    let damaged =
        |cause: serde_json::Error| refusal(format!("this is not a checkpoint, or it is damaged: {cause}"));
    // The number is read alone first, since another format may have another shape.
    let envelope: File<IgnoredAny> = serde_json::from_slice(&bytes).map_err(damaged)?;
    match envelope.inkset_checkpoint {
        FORMAT => Ok(serde_json::from_slice::<File<Checkpoint>>(&bytes).map_err(damaged)?.run),
        other => Err(refusal(format!(
            "checkpoint format {other} is unknown to this version of inkset, which reads format {FORMAT}"
        ))),
    }
}

pub(crate) fn write_checkpoint(path: &Path, checkpoint: &Checkpoint) -> Result<()> {
    let bytes = serde_json::to_vec(&File { inkset_checkpoint: FORMAT, run: checkpoint })
        .map_err(|cause| Error::input(cause.to_string()))?;
    write_file(path, &bytes, Overwrite::Replace)
}
