//! Runs that take long: estimates, progress, checkpoints, shards and their merge.

mod checkpoint;
mod exhaustive;
mod run;

pub(crate) use checkpoint::{Checkpoint, Partial, Shard, fingerprint};
pub(crate) use exhaustive::{ExhaustiveWork, MOST_STEPS, Numbering};
pub(crate) use run::{LongRun, Work};
