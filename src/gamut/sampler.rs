//! Streams recipes through the kernel into segments.

use super::Maxima;
use super::maxima::{MaximaList, Record};
use crate::model::kernel::{Batch, Kernel, Sweep};
use crate::model::simd::{LANES, Lanes, half_turns, rough_sqrt_plus};
use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16, i32x16};

pub(crate) struct Sampler<'a> {
    kernel: &'a Kernel,
    batch: Batch,
    centre: [f32; 3],
    axes: [[f32; 3]; 3],
    segments: usize,
    reach: Vec<f32>,
    /// Where in `finds` each cell's record is, counted from 1.
    slots: Vec<u32>,
    finds: MaximaList,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(kernel: &'a Kernel, maxima: &Maxima) -> Self {
        Self {
            kernel,
            batch: Batch::default(),
            centre: maxima.frame.centre.map(|v| v as f32),
            axes: maxima.frame.axes.map(|axis| axis.map(|v| v as f32)),
            segments: maxima.segments,
            reach: maxima.reach.clone(),
            slots: vec![0; maxima.reach.len()],
            finds: MaximaList::default(),
        }
    }

    /// Samples `parent` with the sweep's inks at each of their combinations.
    pub fn sweep(&mut self, parent: &[f32], sweep: &Sweep) {
        let base = self.kernel.base(parent, &sweep.inks);
        for vector in 0..sweep.vector_count() {
            self.kernel.push_swept(&mut self.batch, parent, &base, sweep, vector);
            self.flush_if_full();
        }
    }

    /// Samples `parent` with each of `inks` at its own amount in each lane.
    pub fn moves(&mut self, parent: &[f32], inks: &[usize], amounts: &[Lanes]) {
        self.kernel.push_moved(&mut self.batch, parent, inks, amounts);
        self.flush_if_full();
    }

    /// The samples that beat the maxima which it began with.
    pub(super) fn into_list(mut self) -> MaximaList {
        self.flush();
        self.finds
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

    #[inline(always)]
    fn bin<S: Simd>(&mut self, simd: S) {
        let mut located = [([0; LANES], Lanes::default()); Batch::VECTORS];
        for (located, point) in located.iter_mut().zip(&self.batch.points[..self.batch.len]) {
            *located = self.locate(simd, point);
        }
        for (vector, (cells, reach)) in located[..self.batch.len].iter().enumerate() {
            let mut held = Lanes::default();
            for (held, &cell) in held.0.iter_mut().zip(cells) {
                *held = self.reach[cell as usize];
            }
            let valid = self.batch.valid[vector];
            self.finds.samples += u64::from(valid.count_ones());
            let mut farther = reach.load(simd).simd_gt(held.load(simd)).to_bitmask() as u16 & valid;
            while farther != 0 {
                let lane = farther.trailing_zeros() as usize;
                farther &= farther - 1;
                self.keep(cells[lane] as usize, reach.0[lane], vector, lane);
            }
        }
    }

    /// The cell and the squared distance of each lane.
    #[inline(always)]
    fn locate<S: Simd>(&self, simd: S, point: &[Lanes; 3]) -> ([i32; LANES], Lanes) {
        let zero = f32x16::splat(simd, 0.0);
        let mut offset = [zero; 3];
        for (column, coordinate) in point.iter().enumerate() {
            let from_centre = coordinate.load(simd) - self.centre[column];
            // The axes are upper triangular.
            for (sum, axis) in offset[..=column].iter_mut().zip(&self.axes) {
                *sum = from_centre.mul_add(axis[column], *sum);
            }
        }
        let [x, y, z] = offset;
        let across = y.mul_add(y, z.mul_add(z, 1e-20));
        let (count, last) = (self.segments as f32, self.segments as f32 - 1.0);
        let elevation = half_turns(simd, rough_sqrt_plus(simd, across, zero), x) * count;
        let hue = half_turns(simd, z.abs(), y).copysign(z).mul_add(0.5 * count, 0.5 * count);
        let cell = elevation.min(last).to_int::<i32x16<S>>() * self.segments as i32
            + hue.min(last).to_int::<i32x16<S>>();
        (cell.to_array(), Lanes::of(x.mul_add(x, across)))
    }

    #[inline(always)]
    fn keep(&mut self, cell: usize, reach: f32, vector: usize, lane: usize) {
        // An earlier lane of this vector may have raised the cell.
        if reach <= self.reach[cell] {
            return;
        }
        self.reach[cell] = reach;
        let inks = self.kernel.ink_count();
        let record = Record { cell: cell as u32, reach, point: self.batch.point(vector, lane) };
        if self.slots[cell] == 0 {
            self.finds.records.push(record);
            self.finds.amounts.resize(self.finds.records.len() * inks, 0.0);
            self.slots[cell] = self.finds.records.len() as u32;
        }
        let slot = self.slots[cell] as usize - 1;
        self.finds.records[slot] = record;
        self.batch.write_amounts(vector, lane, &mut self.finds.amounts[slot * inks..][..inks]);
    }
}
