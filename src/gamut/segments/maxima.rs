//! Segment maxima (Morovič and Luo, 2000): the farthest colour in each segment of hue and
//! elevation, kept at its true position with the amounts that made it.

use crate::gamut::Frame;
use crate::geometry::{Mesh, Point, Triangle, length, radial_triangles, triple_product};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

/// A sample that was the farthest in its segment when it was taken.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    #[serde(rename = "cell")]
    pub segment: u32,
    /// The square of its distance from the centre, in the frame's axes.
    #[serde(rename = "reach")]
    pub squared_radius: f32,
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

/// The farthest sample so far in each segment.
#[derive(Clone)]
pub(crate) struct Maxima {
    pub frame: Frame,
    /// Segments of hue, and as many of elevation. A segment's index is `elevation * segments + hue`.
    pub segments: usize,
    pub inks: usize,
    /// 0 in an empty segment.
    pub squared_radii: Vec<f32>,
    points: Vec<[f32; 3]>,
    amounts: Vec<f32>,
    pub samples: u64,
}

/// The segment of an offset from the centre. Elevation counts down from the light pole, and hue from
/// the negative a axis. `Locator` has the same formula on vectors.
pub(crate) fn segment_of([x, y, z]: Point, segments: usize) -> usize {
    let index = |share: f64| ((share * segments as f64) as usize).min(segments - 1);
    let elevation = index((y * y + z * z).sqrt().atan2(x) / PI);
    let hue = index(0.5 + z.atan2(y) / (2.0 * PI));
    elevation * segments + hue
}

impl Maxima {
    pub fn new(frame: Frame, segments: usize, inks: usize) -> Self {
        let count = segments * segments;
        Self {
            frame,
            segments,
            inks,
            squared_radii: vec![0.0; count],
            points: vec![[0.0; 3]; count],
            amounts: vec![0.0; count * inks],
            samples: 0,
        }
    }

    #[inline]
    pub fn is_filled(&self, segment: usize) -> bool {
        self.squared_radii[segment] > 0.0
    }

    pub fn filled(&self) -> impl Iterator<Item = usize> {
        (0..self.squared_radii.len()).filter(|&segment| self.is_filled(segment))
    }

    #[inline]
    pub fn point(&self, segment: usize) -> Point {
        let [x, y, z] = self.points[segment];
        [x.into(), y.into(), z.into()]
    }

    #[inline]
    pub fn amounts(&self, segment: usize) -> &[f32] {
        &self.amounts[segment * self.inks..][..self.inks]
    }

    /// Those that its recipe has any of.
    pub fn inks_at(&self, segment: usize) -> Vec<usize> {
        (0..self.inks).filter(|&ink| self.amounts(segment)[ink] > 0.0).collect()
    }

    /// The earlier of two equally far samples stays, so work can be split anywhere and merged in order.
    #[inline]
    pub fn offer(&mut self, record: Record, amounts: &[f32]) {
        let segment = record.segment as usize;
        if record.squared_radius > self.squared_radii[segment] {
            self.squared_radii[segment] = record.squared_radius;
            self.points[segment] = record.point;
            self.amounts[segment * self.inks..][..self.inks].copy_from_slice(amounts);
        }
    }

    pub fn record_of(&self, point: Point) -> Record {
        let offset = self.frame.offset(point);
        Record {
            segment: segment_of(offset, self.segments) as u32,
            squared_radius: length(offset).powi(2) as f32,
            point: point.map(|value| value as f32),
        }
    }

    pub fn absorb(&mut self, list: &MaximaList) {
        for (&record, amounts) in list.records.iter().zip(list.amounts.chunks_exact(self.inks)) {
            self.offer(record, amounts);
        }
        self.samples += list.samples;
    }

    pub fn to_list(&self) -> MaximaList {
        let record = |segment: usize| Record {
            segment: segment as u32,
            squared_radius: self.squared_radii[segment],
            point: self.points[segment],
        };
        MaximaList {
            records: self.filled().map(record).collect(),
            amounts: self.filled().flat_map(|segment| self.amounts(segment)).copied().collect(),
            samples: self.samples,
        }
    }

    /// What sampling straight into `segments`, a divisor of this grid's, would have given.
    pub fn coarsened(&self, segments: usize) -> Self {
        let ratio = self.segments / segments;
        let mut list = self.to_list();
        for record in &mut list.records {
            let elevation = record.segment as usize / self.segments;
            let hue = record.segment as usize % self.segments;
            record.segment = (elevation / ratio * segments + hue / ratio) as u32;
        }
        let mut coarse = Self::new(self.frame, segments, self.inks);
        coarse.absorb(&list);
        coarse
    }

    /// The same points, sorted into other segments.
    pub fn regridded(&self, frame: Frame, segments: usize) -> Self {
        let mut regridded = Self { samples: self.samples, ..Self::new(frame, segments, self.inks) };
        for segment in self.filled() {
            regridded.offer(regridded.record_of(self.point(segment)), self.amounts(segment));
        }
        regridded
    }

    /// The same points, with the amounts of only these inks. `None` is a new ink, of which they have none.
    pub fn of_inks(&self, inks: &[Option<usize>]) -> Self {
        let mut amounts = Vec::with_capacity(self.points.len() * inks.len());
        for segment in 0..self.points.len() {
            amounts.extend(inks.iter().map(|ink| ink.map_or(0.0, |ink| self.amounts(segment)[ink])));
        }
        let (squared_radii, points) = (self.squared_radii.clone(), self.points.clone());
        Self { inks: inks.len(), amounts, squared_radii, points, ..*self }
    }

    pub fn vertices(&self) -> Vec<Point> {
        self.filled().map(|segment| self.point(segment)).collect()
    }

    /// One vertex for each filled segment, joined by the hull of their directions,
    /// which also spans empty segments.
    pub fn mesh(&self) -> Option<Mesh> {
        let vertices = self.vertices();
        let triangles = radial_triangles(vertices.iter().map(|&vertex| self.frame.offset(vertex)))?;
        Some(Mesh { vertices, triangles })
    }

    /// The amounts of each vertex of [`Self::mesh`] in turn.
    pub fn vertex_amounts(&self) -> Vec<f64> {
        self.filled().flat_map(|segment| self.amounts(segment)).map(|&amount| f64::from(amount)).collect()
    }

    /// That of a closed mesh whose corners are segments.
    pub fn volume_within(&self, triangles: &[Triangle]) -> f64 {
        let corner = |segment: u32| self.point(segment as usize);
        triangles.iter().map(|&[a, b, c]| triple_product([corner(a), corner(b), corner(c)])).sum::<f64>()
            / 6.0
    }

    pub fn volume(&self) -> f64 {
        self.mesh().map_or(0.0, |mesh| mesh.volume().max(0.0))
    }
}
