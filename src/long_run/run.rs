//! Drives a long run: its estimate, progress, saving, and the merge of shards.

use super::checkpoint::{Checkpoint, Partial, Shard};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result, bail, ensure};
use crate::option_name::ALLOW_LONG;
use crate::text::{duration, some_of};
use std::ops::Range;
use std::time::Instant;

/// Longer runs need the user's word.
const CONFIRMED_ABOVE_SECONDS: f64 = 600.0;
/// Longer runs are refused.
const IMPOSSIBLE_SECONDS: f64 = 30.0 * 86_400.0;
const SAVE_EVERY_SECONDS: f64 = 2.0;

/// A job made of numbered items that are done in order.
pub(crate) trait Work {
    fn items(&self) -> f64;
    fn advance(&mut self, items: Range<usize>) -> Result<()>;
    fn partial(&self) -> Partial;
    /// Takes in `done` items that follow those already done. False if they cannot be this job's.
    fn absorb(&mut self, partial: &Partial, done: usize) -> bool;
    /// What to ask for instead, so that the job takes `share` of its time.
    fn smaller(&self, share: f64) -> String;
}

pub(crate) type Saver<'a> = &'a (dyn Fn(&Checkpoint) -> Result<()> + Sync);

#[derive(Default)]
pub(crate) struct LongRun<'a> {
    pub confirmed: bool,
    pub shard: Option<Shard>,
    /// Checkpoints come with the names of their files.
    pub resume: Option<(String, Checkpoint)>,
    pub merge: Vec<(String, Checkpoint)>,
    pub save: Option<Saver<'a>>,
}

impl LongRun<'_> {
    /// Does this run's part of `work`, and returns the seconds that all of it took, or `None`
    /// if that part was one shard of several.
    pub(crate) fn drive(
        &self,
        work: &mut dyn Work,
        inputs: String,
        stage: &'static str,
        control: &Control,
    ) -> Result<Option<f64>> {
        if !self.merge.is_empty() {
            return self.merged(work, &inputs).map(Some);
        }
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let items = shard.items(work.items() as usize);
        let (mut done, mut earlier_seconds) = (0, 0.0);
        if let Some(found @ (file, checkpoint)) = &self.resume {
            take_in(work, found, &inputs)?;
            let Shard { index, count } = checkpoint.shard;
            ensure!(checkpoint.shard == shard, "{file}: this checkpoint is for shard {index}/{count}");
            (done, earlier_seconds) = (checkpoint.done, checkpoint.seconds);
        }
        let (started, mut saved, mut chunk, mut judged) = (Instant::now(), f64::MIN, 4, false);
        let save = |work: &dyn Work, done: usize| {
            let seconds = earlier_seconds + started.elapsed().as_secs_f64();
            self.save.map_or(Ok(()), |save| {
                save(&Checkpoint { inputs: inputs.clone(), shard, done, seconds, partial: work.partial() })
            })
        };
        while done < items.len() {
            if control.is_cancelled() {
                save(work, done)?;
                let advice =
                    if self.save.is_some() { "; the same command goes on from its checkpoint" } else { "" };
                return Err(Error::new(
                    ErrorKind::Cancelled,
                    format!("interrupted at {:.1} %{advice}", 100.0 * done as f64 / items.len() as f64),
                ));
            }
            let (count, chunk_started) = (chunk.min(items.len() - done), Instant::now());
            work.advance(items.start + done..items.start + done + count)?;
            done += count;
            let chunk_seconds = chunk_started.elapsed().as_secs_f64();
            if chunk_seconds < 0.08 {
                chunk = chunk.saturating_mul(2);
            } else if chunk_seconds > 0.5 {
                chunk = chunk.div_ceil(2);
            }
            if !judged && started.elapsed().as_secs_f64() > 0.1 {
                judged = true;
                let left = work.items() / shard.count as f64 - done as f64;
                self.judge(work, left * chunk_seconds / count as f64)?;
            }
            // The first save comes early, so that a checkpoint that cannot be written fails early.
            if judged && started.elapsed().as_secs_f64() > saved + SAVE_EVERY_SECONDS {
                saved = started.elapsed().as_secs_f64();
                save(work, done)?;
            }
            control.report(stage, done as f64 / items.len() as f64, "");
        }
        save(work, done)?;
        Ok((shard.count == 1).then(|| earlier_seconds + started.elapsed().as_secs_f64()))
    }

    fn judge(&self, work: &dyn Work, estimate: f64) -> Result<()> {
        let instead = work.smaller(CONFIRMED_ABOVE_SECONDS / estimate);
        let estimate_text = duration(estimate);
        ensure!(
            estimate <= IMPOSSIBLE_SECONDS && work.items() < 1e18,
            "this would take about {estimate_text} here, which is out of reach; {instead} would take under ten minutes"
        );
        ensure!(
            estimate <= CONFIRMED_ABOVE_SECONDS || self.confirmed,
            "this would take about {estimate_text}; give {ALLOW_LONG} to go ahead, or {instead} for under ten minutes"
        );
        Ok(())
    }

    fn merged(&self, work: &mut dyn Work, inputs: &str) -> Result<f64> {
        let mut parts: Vec<&(String, Checkpoint)> = self.merge.iter().collect();
        parts.sort_by_key(|(_, part)| part.shard.index);
        let count = parts[0].1.shard.count;
        for (position, found @ (file, part)) in parts.iter().copied().enumerate() {
            take_in(work, found, inputs)?;
            let Shard { index, count: of } = part.shard;
            ensure!(of == count, "{file} is a shard of {of}, but {} is one of {count}", parts[0].0);
            ensure!(
                position == 0 || parts[position - 1].1.shard.index != index,
                "{file}: shard {index}/{count} is given twice"
            );
            ensure!(
                part.done == part.shard.items(work.items() as usize).len(),
                "{file}: shard {index}/{count} is not finished; run it again"
            );
        }
        let missing = (1..=count).filter(|&index| parts.iter().all(|(_, part)| part.shard.index != index));
        let missing: Vec<String> = missing.take(1000).map(|index| format!("{index}/{count}")).collect();
        ensure!(missing.is_empty(), "shards are missing: {}", some_of(&missing));
        Ok(parts.iter().map(|(_, part)| part.seconds).sum())
    }
}

fn take_in(work: &mut dyn Work, (file, checkpoint): &(String, Checkpoint), inputs: &str) -> Result<()> {
    ensure!(
        checkpoint.inputs == inputs,
        "{file}: this checkpoint is for other inputs (another job, inks, conditions or options)"
    );
    let Shard { index, count } = checkpoint.shard;
    let fits = (1..=count).contains(&index)
        && checkpoint.done <= checkpoint.shard.items(work.items() as usize).len();
    if !(fits && work.absorb(&checkpoint.partial, checkpoint.done)) {
        bail!("{file}: the checkpoint is damaged");
    }
    Ok(())
}
