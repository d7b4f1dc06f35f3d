//! PSS's extrusions for many orders of the same inks. Most vertices recur from one order to the next, so what
//! the sweep of a vertex by an ink gives is remembered.

use crate::gamut::segments::maxima::Record;
use crate::gamut::segments::sampler::Sampler;
use crate::gamut::{Maxima, Pss};
use std::collections::HashMap;
use std::ops::Range;

/// With this many records, about 12 MB, it starts afresh.
const MOST_RECORDS: usize = 400_000;

pub(crate) struct SweepMemory<'a> {
    pss: &'a Pss<'a>,
    /// It begins with empty segments.
    sampler: Sampler<'a>,
    /// By the bits of a recipe, in which the swept ink is marked.
    known: HashMap<Box<[u32]>, Range<usize>, foldhash::fast::FixedState>,
    /// The farthest sample of a sweep in each segment that it meets, with the amount of the swept ink.
    records: Vec<(Record, f32)>,
}

impl<'a> SweepMemory<'a> {
    /// For maxima with the frame and segments of `like`.
    pub fn new(pss: &'a Pss<'a>, like: &Maxima) -> Self {
        let sampler = Sampler::new(pss.kernel(), &Maxima::new(like.frame, like.segments, like.inks));
        Self { pss, sampler, known: HashMap::default(), records: Vec::new() }
    }

    /// As [`Pss::extruded`], but for the count of samples.
    pub fn extruded(&mut self, previous: &Maxima, ink: usize) -> Maxima {
        const SWEPT: u32 = u32::MAX;
        // In a blend, all parts change with the swept one.
        if self.pss.kernel().limits.sum_to_100 {
            return self.pss.extruded(previous, ink);
        }
        if self.records.len() > MOST_RECORDS {
            self.known.clear();
            self.records.clear();
        }
        let mut current = Maxima::new(previous.frame, previous.segments, previous.inks);
        let mut amounts = vec![0.0; previous.inks];
        let mut key = Vec::new();
        for vertex in previous.filled() {
            amounts.copy_from_slice(previous.amounts(vertex));
            key.clear();
            key.extend(amounts.iter().map(|amount| amount.to_bits()));
            key[ink] = SWEPT;
            let places = self.known.get(&key[..]).cloned().unwrap_or_else(|| self.learn(&key, &amounts, ink));
            for &(record, amount) in &self.records[places] {
                amounts[ink] = amount;
                current.offer(record, &amounts);
            }
        }
        current
    }

    fn learn(&mut self, key: &[u32], parent: &[f32], ink: usize) -> Range<usize> {
        let first = self.records.len();
        self.sampler.sweep(parent, self.pss.sweep(ink));
        self.sampler.drain(|record, amounts| self.records.push((record, amounts[ink])));
        self.known.insert(key.into(), first..self.records.len());
        first..self.records.len()
    }
}
