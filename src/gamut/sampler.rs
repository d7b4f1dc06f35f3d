//! Streams recipes through the kernel into segments.

use super::Maxima;
use super::locator::{Located, Locator};
use super::maxima::{MaximaList, Record};
use crate::model::kernel::{Batch, Kernel, Sweep};
use crate::model::simd::Lanes;
use fearless_simd::dispatch;
use fearless_simd::prelude::*;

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
    pub(super) fn new(kernel: &'a Kernel, maxima: &Maxima) -> Self {
        Self {
            kernel,
            batch: Batch::default(),
            locator: Locator::new(&maxima.frame, maxima.segments),
            squared_radii: maxima.squared_radii.clone(),
            slots: vec![0; maxima.squared_radii.len()],
            found: MaximaList::default(),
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
    pub(super) fn drain(&mut self, mut take: impl FnMut(Record, &[f32])) {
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

    pub(super) fn into_list(mut self) -> MaximaList {
        self.flush();
        self.found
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
    #[inline(always)]
    fn bin<S: Simd>(&mut self, simd: S) {
        let mut located = [Located::default(); Batch::VECTORS];
        for (located, point) in located.iter_mut().zip(&self.batch.points[..self.batch.len]) {
            *located = self.locator.locate(simd, point);
        }
        for (vector, Located { segment, squared_radius }) in located[..self.batch.len].iter().enumerate() {
            let mut held = Lanes::default();
            for (held, &index) in held.0.iter_mut().zip(segment) {
                *held = self.squared_radii[index as usize];
            }
            let valid = self.batch.valid[vector];
            self.found.samples += u64::from(valid.count_ones());
            let mut farther = squared_radius.load(simd).simd_gt(held.load(simd)).to_bitmask() as u16 & valid;
            while farther != 0 {
                let lane = farther.trailing_zeros() as usize;
                farther &= farther - 1;
                self.keep(segment[lane] as usize, squared_radius.0[lane], vector, lane);
            }
        }
    }

    #[inline(always)]
    fn keep(&mut self, segment: usize, squared_radius: f32, vector: usize, lane: usize) {
        // An earlier lane of this vector may have raised the segment.
        if squared_radius <= self.squared_radii[segment] {
            return;
        }
        self.squared_radii[segment] = squared_radius;
        let inks = self.kernel.ink_count();
        let record =
            Record { segment: segment as u32, squared_radius, point: self.batch.point(vector, lane) };
        if self.slots[segment] == 0 {
            self.found.records.push(record);
            self.found.amounts.resize(self.found.records.len() * inks, 0.0);
            self.slots[segment] = self.found.records.len() as u32;
        }
        let slot = self.slots[segment] as usize - 1;
        self.found.records[slot] = record;
        self.batch.write_amounts(vector, lane, &mut self.found.amounts[slot * inks..][..inks]);
    }
}
