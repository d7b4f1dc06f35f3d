//! Streams recipes through the kernel into segments.

use super::locator::{Located, Locator};
use super::maxima::{MaximaList, Record};
use crate::gamut::Maxima;
use crate::model::kernel::{Batch, Kernel, Sweep};
use crate::model::simd::{LANES, Lanes};
use fearless_simd::dispatch;
use fearless_simd::prelude::*;

/// The records that a sampler makes room for at a time.
const ROOM_AT_ONCE: usize = 64;

/// One thread's share of the sampling. It lists the samples that beat the maxima which it began with.
pub(crate) struct Sampler<'a> {
    kernel: &'a Kernel,
    batch: Batch,
    locator: Locator,
    /// What a sample must beat in each segment.
    squared_radii: Vec<f32>,
    /// Where in `found` each segment's record is, counted from 1; 0 if it has none.
    slots: Vec<u32>,
    found: MaximaList,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(kernel: &'a Kernel, maxima: &Maxima) -> Self {
        Self {
            kernel,
            batch: Batch::default(),
            locator: Locator::new(&maxima.frame, maxima.segments),
            squared_radii: maxima.squared_radii.clone(),
            slots: vec![0; maxima.squared_radii.len()],
            found: MaximaList { records: Vec::with_capacity(ROOM_AT_ONCE), ..MaximaList::default() },
        }
    }

    /// Samples `parent` with the sweep's inks at each of their combinations.
    pub fn sweep(&mut self, parent: &[f32], sweep: &Sweep) {
        dispatch!(self.kernel.level(), simd => self.sweep_on(simd, parent, sweep));
    }

    #[inline(always)]
    fn sweep_on<S: Simd>(&mut self, simd: S, parent: &[f32], sweep: &Sweep) {
        let base = self.kernel.base(simd, parent, &sweep.inks);
        for vector in 0..sweep.vector_count() {
            self.kernel.push_swept(simd, &mut self.batch, parent, &base, sweep, vector);
            self.flush_if_full();
        }
    }

    /// Hands over each find with its amounts, and empties its segment.
    pub(crate) fn drain(&mut self, mut take: impl FnMut(Record, &[f32])) {
        self.flush();
        for (record, amounts) in
            self.found.records.drain(..).zip(self.found.amounts.chunks(self.kernel.ink_count()))
        {
            self.squared_radii[record.segment as usize] = 0.0;
            self.slots[record.segment as usize] = 0;
            take(record, amounts);
        }
    }

    /// Samples `parent` with each of `inks` at its own amount in each lane.
    pub fn moves(&mut self, parent: &[f32], inks: &[usize], amounts: &[Lanes]) {
        self.kernel.push_moved(&mut self.batch, parent, inks, amounts);
        self.flush_if_full();
    }

    pub(super) fn finish(&mut self) -> MaximaList {
        self.flush();
        self.found.amounts.truncate(self.found.records.len() * self.kernel.ink_count());
        std::mem::take(&mut self.found)
    }

    fn flush_if_full(&mut self) {
        if self.batch.is_full() {
            self.flush();
        }
    }

    fn flush(&mut self) {
        self.kernel.finish(&mut self.batch);
        dispatch!(self.kernel.level(), simd => self.bin(simd));
        self.batch.len = 0;
    }

    /// Sorts the batch's colours into their segments, and keeps those that are the farthest so far.
    ///
    /// Which samples win is too irregular for a branch on each, so they are sifted as bits.
    #[inline(always)]
    fn bin<S: Simd>(&mut self, simd: S) {
        let vectors = self.batch.len;
        let mut located = [Located::default(); Batch::VECTORS];
        for (located, point) in located.iter_mut().zip(&self.batch.points[..vectors]) {
            *located = self.locator.locate(simd, point);
        }
        let radii = &mut self.squared_radii[..];
        let mut held = [Lanes::default(); Batch::VECTORS];
        for (held, located) in held.iter_mut().zip(&located[..vectors]) {
            for (held, &segment) in held.0.iter_mut().zip(&located.segment) {
                *held = radii[segment as usize];
            }
        }
        let mut farther = Samples(0);
        for vector in (0..vectors).rev() {
            let valid = self.batch.valid[vector];
            self.found.samples += u64::from(valid.count_ones());
            let is_farther = located[vector].squared_radius.load(simd).simd_gt(held[vector].load(simd));
            farther.0 = farther.0 << LANES | u128::from(is_farther.to_bitmask() as u16 & valid);
        }
        let at = |sample: usize| {
            let Located { segment, squared_radius } = &located[sample / LANES % Batch::VECTORS];
            (segment[sample % LANES] as usize, squared_radius.0[sample % LANES])
        };
        // Those that raised their segment in turn, and then those of them that were the last to.
        let mut winners = [0u8; Batch::VECTORS * LANES];
        let mut raised = 0;
        for sample in farther {
            let (segment, squared_radius) = at(sample);
            let is_farther = squared_radius > radii[segment];
            radii[segment] = if is_farther { squared_radius } else { radii[segment] };
            winners[raised] = sample as u8;
            raised += usize::from(is_farther);
        }
        let mut kept = 0;
        for place in 0..raised {
            let (segment, squared_radius) = at(winners[place].into());
            winners[kept] = winners[place];
            kept += usize::from(squared_radius == radii[segment]);
        }
        for sample in winners[..kept].iter().map(|&sample| usize::from(sample)) {
            let (segment, squared_radius) = at(sample);
            self.keep(segment, squared_radius, sample / LANES, sample % LANES);
        }
    }

    #[inline(always)]
    fn keep(&mut self, segment: usize, squared_radius: f32, vector: usize, lane: usize) {
        let inks = self.kernel.ink_count();
        let record =
            Record { segment: segment as u32, squared_radius, point: self.batch.point(vector, lane) };
        if self.slots[segment] == 0 {
            self.found.records.push(record);
            self.slots[segment] = self.found.records.len() as u32;
        }
        let slot = self.slots[segment] as usize - 1;
        if self.found.amounts.len() <= slot * inks {
            self.found.amounts.resize((slot + ROOM_AT_ONCE) * inks, 0.0);
        }
        self.found.records[slot] = record;
        self.batch.write_amounts(vector, lane, &mut self.found.amounts[slot * inks..][..inks]);
    }
}

/// A bit for each sample of a batch.
struct Samples(u128);

impl Iterator for Samples {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let sample = (self.0 != 0).then_some(self.0.trailing_zeros() as usize);
        self.0 &= self.0.wrapping_sub(1);
        sample
    }
}
