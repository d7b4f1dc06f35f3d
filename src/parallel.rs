//! Work shared among rayon's threads, with its results in order.
//!
//! rayon's machinery is compiled anew for each closure that it is given. Here it is given one.

use crate::error::Result;
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};

fn run(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(task);
}

/// `work` for each index below `count`.
pub(crate) fn map_indices<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let slots: Vec<Mutex<Option<T>>> = (0..count).map(|_| Mutex::new(None)).collect();
    run(count, &|index| {
        let result = work(index);
        *slots[index].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
    });
    let mut results = Vec::with_capacity(count);
    for slot in slots {
        results.extend(slot.into_inner().unwrap_or_else(PoisonError::into_inner));
    }
    results
}

pub(crate) fn map<'a, I: Sync, T: Send>(items: &'a [I], work: impl Fn(&'a I) -> T + Sync) -> Vec<T> {
    map_indices(items.len(), |index| work(&items[index]))
}

/// Like [`map`], for items that each take under a microsecond or so.
pub(crate) fn map_light<I: Sync, T: Send>(items: &[I], work: impl Fn(&I) -> T + Sync) -> Vec<T> {
    const ITEMS_IN_A_TASK: usize = 512;
    let chunks: Vec<&[I]> = items.chunks(ITEMS_IN_A_TASK).collect();
    let mut results = Vec::with_capacity(items.len());
    for mut part in map(&chunks, |chunk| chunk.iter().map(&work).collect::<Vec<T>>()) {
        results.append(&mut part);
    }
    results
}

/// All results, or the first error among them.
pub(crate) fn all<T>(results: Vec<Result<T>>) -> Result<Vec<T>> {
    let mut all = Vec::with_capacity(results.len());
    for result in results {
        all.push(result?);
    }
    Ok(all)
}
