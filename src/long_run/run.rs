//! Drives a long run: its estimate, progress, saving, and the merge of shards.

use super::checkpoint::{Checkpoint, Partial, Shard};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result, bail, ensure};
use crate::wording::option_name::ALLOW_LONG;
use crate::wording::{duration, some_of};
use std::ops::Range;
use std::time::Instant;

/// Longer runs need the user's word.
const CONFIRMED_ABOVE_SECONDS: f64 = 600.0;
/// Longer runs are refused.
const IMPOSSIBLE_SECONDS: f64 = 30.0 * 86_400.0;
/// More items than this are refused too, since they could not be numbered.
const IMPOSSIBLE_ITEMS: f64 = 1e18;
const SAVE_EVERY_SECONDS: f64 = 2.0;
/// A run's length is estimated once, when it has gone on for this long.
const ESTIMATE_AFTER_SECONDS: f64 = 0.1;
/// It also waits for this many chunks, and goes by the fastest, since one may have waited for another job's threads.
const ESTIMATE_AFTER_CHUNKS: usize = 4;
const FIRST_CHUNK_ITEMS: usize = 4;

/// A job made of numbered items that are done in order.
pub(crate) trait Work {
    /// A float, since there may be more than an integer holds.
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
    /// The checkpoints that it goes on from or merges.
    pub(crate) fn checkpoints(&self) -> impl Iterator<Item = &(String, Checkpoint)> {
        self.resume.iter().chain(&self.merge)
    }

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
        let mut done = 0;
        let mut earlier_seconds = 0.0;
        if let Some((file, checkpoint)) = &self.resume {
            take_in(work, file, checkpoint, &inputs)?;
            let Shard { index, count } = checkpoint.shard;
            ensure!(checkpoint.shard == shard, "{file}: this checkpoint is for shard {index}/{count}");
            done = checkpoint.done;
            earlier_seconds = checkpoint.seconds;
        }
        let started = Instant::now();
        let elapsed = || started.elapsed().as_secs_f64();
        let save = |work: &dyn Work, done: usize| {
            let Some(saver) = self.save else { return Ok(()) };
            let seconds = earlier_seconds + elapsed();
            saver(&Checkpoint { inputs: inputs.clone(), shard, done, seconds, partial: work.partial() })
        };
        let mut chunk = FIRST_CHUNK_ITEMS;
        let mut is_estimated = false;
        let (mut chunks_done, mut seconds_an_item) = (0, f64::INFINITY);
        let mut saved_at = f64::MIN;
        while done < items.len() {
            if control.is_cancelled() {
                save(work, done)?;
                return Err(self.interrupted(100.0 * done as f64 / items.len() as f64));
            }
            let count = chunk.min(items.len() - done);
            let first = items.start + done;
            let chunk_started = Instant::now();
            work.advance(first..first + count)?;
            done += count;
            let chunk_seconds = chunk_started.elapsed().as_secs_f64();
            chunk = next_chunk(chunk, chunk_seconds);
            chunks_done += 1;
            seconds_an_item = seconds_an_item.min(chunk_seconds / count as f64);
            if !is_estimated && elapsed() > ESTIMATE_AFTER_SECONDS && chunks_done >= ESTIMATE_AFTER_CHUNKS {
                is_estimated = true;
                let left = work.items() / shard.count as f64 - done as f64;
                self.check_estimate(work, left * seconds_an_item)?;
            }
            // The first save comes early, so that a checkpoint that cannot be written fails early.
            if is_estimated && elapsed() > saved_at + SAVE_EVERY_SECONDS {
                saved_at = elapsed();
                save(work, done)?;
            }
            control.report(stage, done as f64 / items.len() as f64, "");
        }
        save(work, done)?;
        Ok((shard.count == 1).then(|| earlier_seconds + elapsed()))
    }

    /// Does one `shard` of `work` from its start, and saves nothing.
    pub(crate) fn shard_anew(
        &self,
        shard: Shard,
        work: &mut dyn Work,
        inputs: &str,
        stage: &'static str,
        control: &Control,
    ) -> Result<Checkpoint> {
        ensure!((1..=shard.count).contains(&shard.index), "a checkpoint is damaged: it is of no shard");
        let started = Instant::now();
        LongRun { confirmed: self.confirmed, shard: Some(shard), ..LongRun::default() }.drive(
            work,
            inputs.into(),
            stage,
            control,
        )?;
        let (done, seconds) = (shard.items(work.items() as usize).len(), started.elapsed().as_secs_f64());
        Ok(Checkpoint { inputs: inputs.into(), shard, done, seconds, partial: work.partial() })
    }

    fn interrupted(&self, percent: f64) -> Error {
        let advice = if self.save.is_some() { "; the same command goes on from its checkpoint" } else { "" };
        Error::new(ErrorKind::Cancelled, format!("interrupted at {percent:.1} %{advice}"))
    }

    fn check_estimate(&self, work: &dyn Work, seconds: f64) -> Result<()> {
        let instead = work.smaller(CONFIRMED_ABOVE_SECONDS / seconds);
        let estimate = duration(seconds);
        ensure!(
            seconds <= IMPOSSIBLE_SECONDS && work.items() < IMPOSSIBLE_ITEMS,
            "this would take about {estimate} here, which is out of reach; \
             {instead} would take under ten minutes"
        );
        ensure!(
            seconds <= CONFIRMED_ABOVE_SECONDS || self.confirmed,
            "this would take about {estimate}; give {ALLOW_LONG} to go ahead, \
             or {instead} for under ten minutes"
        );
        Ok(())
    }

    /// Takes in all the shards, and returns the seconds that they took together.
    fn merged(&self, work: &mut dyn Work, inputs: &str) -> Result<f64> {
        /// A damaged checkpoint may claim any number of shards.
        const MOST_MISSING: usize = 1000;
        let mut parts: Vec<&(String, Checkpoint)> = self.merge.iter().collect();
        parts.sort_by_key(|(_, part)| part.shard.index);
        let (first_file, first) = parts[0];
        let count = first.shard.count;
        let mut given = Vec::new();
        for (file, part) in &parts {
            take_in(work, file, part, inputs)?;
            let Shard { index, count: of } = part.shard;
            ensure!(of == count, "{file} is a shard of {of}, but {first_file} is one of {count}");
            ensure!(!given.contains(&index), "{file}: shard {index}/{count} is given twice");
            ensure!(
                part.done == part.shard.items(work.items() as usize).len(),
                "{file}: shard {index}/{count} is not finished; run it again"
            );
            given.push(index);
        }
        let missing = (1..=count).filter(|index| !given.contains(index)).take(MOST_MISSING);
        let missing: Vec<String> = missing.map(|index| format!("{index}/{count}")).collect();
        ensure!(missing.is_empty(), "shards are missing: {}", some_of(&missing));
        Ok(parts.iter().map(|(_, part)| part.seconds).sum())
    }
}

/// Keeps a chunk long enough to occupy all threads, and short enough for progress and cancellation.
fn next_chunk(items: usize, seconds: f64) -> usize {
    const SHORTEST_SECONDS: f64 = 0.08;
    const LONGEST_SECONDS: f64 = 0.5;
    if seconds < SHORTEST_SECONDS {
        items.saturating_mul(2)
    } else if seconds > LONGEST_SECONDS {
        items.div_ceil(2)
    } else {
        items
    }
}

fn take_in(work: &mut dyn Work, file: &str, checkpoint: &Checkpoint, inputs: &str) -> Result<()> {
    ensure!(
        checkpoint.inputs == inputs,
        "{file}: this checkpoint is for other inputs (another job, inks, conditions or options)"
    );
    let Shard { index, count } = checkpoint.shard;
    let fits = (1..=count).contains(&index)
        && checkpoint.seconds >= 0.0
        && checkpoint.done <= checkpoint.shard.items(work.items() as usize).len();
    if !(fits && work.absorb(&checkpoint.partial, checkpoint.done)) {
        bail!("{file}: the checkpoint is damaged");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gamut::{BoundaryFinder, Spacing};
    use crate::long_run::exhaustive::ExhaustiveWork;
    use crate::model::InkSet;
    use crate::wording::option_name::{ALLOW_LONG, STEPS};

    #[test]
    fn over_ten_minutes_need_a_yes_and_over_thirty_days_are_refused() {
        let set = InkSet::four_dyes();
        let finder = BoundaryFinder::of_set(&set, Default::default()).unwrap();
        let work = ExhaustiveWork::new(&finder, 40, Spacing::Perceptual, 16);
        let refusal = |confirmed: bool, seconds: f64| {
            let run = LongRun { confirmed, ..LongRun::default() };
            run.check_estimate(&work, seconds).err().map(|error| error.to_string())
        };
        assert_eq!([refusal(false, 599.0), refusal(true, 9600.0)], [None, None]);
        // Half the steps of four inks are a sixteenth of the work.
        assert!(
            refusal(false, 9600.0)
                .unwrap()
                .contains(&format!("give {ALLOW_LONG} to go ahead, or {STEPS} at 20 for"))
        );
        assert!(refusal(true, 31.0 * 86_400.0).unwrap().contains("out of reach"));
    }

    /// Its items cost nothing, but it has to wait before the first.
    struct HeldUp;

    impl Work for HeldUp {
        fn items(&self) -> f64 {
            1e6
        }
        fn advance(&mut self, items: Range<usize>) -> Result<()> {
            std::thread::sleep(std::time::Duration::from_millis(if items.start == 0 { 150 } else { 0 }));
            Ok(())
        }
        fn partial(&self) -> Partial {
            Partial::Orders { volumes: Vec::new() }
        }
        fn absorb(&mut self, _: &Partial, _: usize) -> bool {
            false
        }
        fn smaller(&self, _: f64) -> String {
            String::new()
        }
    }

    #[test]
    fn a_short_run_is_not_refused_because_its_start_was_held_up() {
        let done = LongRun::default().drive(&mut HeldUp, String::new(), "", &Control::default());
        assert!(done.unwrap().is_some());
    }
}
