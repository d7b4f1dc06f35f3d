//! Segment maxima (Morovič and Luo, 2000): the farthest colour in each segment of hue and
//! elevation, kept at its true position with the amounts that made it.

use super::Frame;
use crate::geometry::{Mesh, Point, length, radial_triangles};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

/// A sample that was the farthest in its segment when it was taken.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    pub cell: u32,
    /// The square of its distance from the centre, in the frame's axes.
    pub reach: f32,
    pub point: [f32; 3],
}

/// Samples in the order in which they were taken.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct MaximaList {
    pub records: Vec<Record>,
    /// The amounts of each record in turn.
    pub amounts: Vec<f32>,
    /// How many colours were computed to find them.
    pub samples: u64,
}

#[derive(Clone)]
pub(crate) struct Maxima {
    pub frame: Frame,
    /// Segments of hue, and as many of elevation. A cell is `elevation * segments + hue`.
    pub segments: usize,
    pub inks: usize,
    /// 0 in an empty cell.
    pub reach: Vec<f32>,
    points: Vec<[f32; 3]>,
    amounts: Vec<f32>,
    pub samples: u64,
}

/// The cell of an offset from the centre. The sampler has the same formula on vectors.
pub(crate) fn cell_of([x, y, z]: Point, segments: usize) -> usize {
    let index = |share: f64| ((share * segments as f64) as usize).min(segments - 1);
    index((y * y + z * z).sqrt().atan2(x) / PI) * segments + index(0.5 + z.atan2(y) / (2.0 * PI))
}

impl Maxima {
    pub fn new(frame: Frame, segments: usize, inks: usize) -> Self {
        let cells = segments * segments;
        let (reach, points, amounts) = (vec![0.0; cells], vec![[0.0; 3]; cells], vec![0.0; cells * inks]);
        Self { frame, segments, inks, reach, points, amounts, samples: 0 }
    }

    pub fn filled(&self) -> impl Iterator<Item = usize> {
        (0..self.reach.len()).filter(|&cell| self.reach[cell] > 0.0)
    }

    pub fn point(&self, cell: usize) -> Point {
        self.points[cell].map(f64::from)
    }

    pub fn amounts(&self, cell: usize) -> &[f32] {
        &self.amounts[cell * self.inks..][..self.inks]
    }

    /// The earlier of two equally far samples stays, so work can be split anywhere and merged in order.
    fn offer(&mut self, record: Record, amounts: &[f32]) {
        let cell = record.cell as usize;
        if record.reach > self.reach[cell] {
            (self.reach[cell], self.points[cell]) = (record.reach, record.point);
            self.amounts[cell * self.inks..][..self.inks].copy_from_slice(amounts);
        }
    }

    pub fn absorb(&mut self, finds: &MaximaList) {
        for (&record, amounts) in finds.records.iter().zip(finds.amounts.chunks_exact(self.inks)) {
            self.offer(record, amounts);
        }
        self.samples += finds.samples;
    }

    pub fn to_list(&self) -> MaximaList {
        let record =
            |cell: usize| Record { cell: cell as u32, reach: self.reach[cell], point: self.points[cell] };
        MaximaList {
            records: self.filled().map(record).collect(),
            amounts: self.filled().flat_map(|cell| self.amounts(cell)).copied().collect(),
            samples: self.samples,
        }
    }

    /// What sampling straight into `segments`, a divisor of this grid's, would have given.
    pub fn coarsened(&self, segments: usize) -> Self {
        let (mut finds, ratio) = (self.to_list(), (self.segments / segments) as u32);
        for Record { cell, .. } in &mut finds.records {
            *cell =
                *cell / self.segments as u32 / ratio * segments as u32 + *cell % self.segments as u32 / ratio;
        }
        let mut coarse = Self::new(self.frame, segments, self.inks);
        coarse.absorb(&finds);
        coarse
    }

    /// The same points, sorted into other segments.
    pub fn regridded(&self, frame: Frame, segments: usize) -> Self {
        let mut regridded = Self { samples: self.samples, ..Self::new(frame, segments, self.inks) };
        for cell in self.filled() {
            let offset = frame.offset(self.point(cell));
            let (target, reach) = (cell_of(offset, segments) as u32, length(offset).powi(2) as f32);
            regridded.offer(Record { cell: target, reach, point: self.points[cell] }, self.amounts(cell));
        }
        regridded
    }

    /// One vertex for each filled cell, joined by the hull of their directions, which also spans empty cells.
    pub fn mesh(&self) -> Option<Mesh> {
        let vertices: Vec<Point> = self.filled().map(|cell| self.point(cell)).collect();
        let triangles = radial_triangles(vertices.iter().map(|&vertex| self.frame.offset(vertex)))?;
        Some(Mesh { vertices, triangles })
    }

    pub fn volume(&self) -> f64 {
        self.mesh().map_or(0.0, |mesh| mesh.volume().max(0.0))
    }
}
