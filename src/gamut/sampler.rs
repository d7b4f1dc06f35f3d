//! Streams recipes through the kernel into segments.

use super::Maxima;
use super::maxima::{MaximaList, Record};
use crate::model::kernel::{Batch, Kernel, Sweep};
use crate::model::simd::{LANES, Lanes, half_turns, rough_sqrt_plus};
use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16, i32x16};

/// Where each lane of a vector falls.
#[derive(Clone, Copy, Default)]
struct Located {
    segment: [i32; LANES],
    squared_radius: Lanes,
}

/// One thread's share of the sampling. It lists the samples that beat the maxima which it began with.
pub(crate) struct Sampler<'a> {
    kernel: &'a Kernel,
    batch: Batch,
    centre: [f32; 3],
    axes: [[f32; 3]; 3],
    segments: usize,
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
            centre: maxima.frame.centre.map(|v| v as f32),
            axes: maxima.frame.axes.map(|axis| axis.map(|v| v as f32)),
            segments: maxima.segments,
            squared_radii: maxima.squared_radii.clone(),
            slots: vec![0; maxima.squared_radii.len()],
            found: MaximaList::default(),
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
            *located = self.locate(simd, point);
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

    /// [`super::maxima::segment_of`] on vectors.
    #[inline(always)]
    fn locate<S: Simd>(&self, simd: S, point: &[Lanes; 3]) -> Located {
        /// Keeps the root's estimate finite on the polar axis.
        const TINY: f32 = 1e-20;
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
        let squared_chroma = y.mul_add(y, z.mul_add(z, TINY));
        let count = self.segments as f32;
        let last = count - 1.0;
        let elevation = half_turns(simd, rough_sqrt_plus(simd, squared_chroma, zero), x) * count;
        let hue = half_turns(simd, z.abs(), y).copysign(z).mul_add(0.5 * count, 0.5 * count);
        let segment = elevation.min(last).to_int::<i32x16<S>>() * self.segments as i32
            + hue.min(last).to_int::<i32x16<S>>();
        Located { segment: segment.to_array(), squared_radius: Lanes::of(x.mul_add(x, squared_chroma)) }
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
