//! Pictures of the gamut: slices, and the shaded solid.

use super::Screen;
use super::raster::Raster;
use super::shading::{Lighting, paint, silhouette};
use crate::color::chroma;
use crate::gamut::Cut;
use crate::geometry::{Point, Solid, bounds};
use crate::study::{Sketch, round_step};
use crate::tui::drawn::Scale;
use ratatui::layout::Rect;
use ratatui::text::Line;

/// The lightness that every picture includes, and about which the solid tilts.
const MID_GREY: f64 = 50.0;
/// The columns left of a picture for its numbers, the last of them empty.
const GUTTER: u16 = 5;
/// The least distance between ticks, in pixels.
const TICK_ROOM: f64 = 7.0;
/// On each side of zero; more than any picture shows.
const MOST_TICKS: i32 = 30;
/// The b axis has no ends; no colour lies beyond this.
const FARTHEST_B: f64 = 300.0;

/// Targets that a set cannot match.
pub(super) struct Misses {
    /// From each to its nearest match.
    pub lines: Vec<[Point; 2]>,
    /// The highlighted target, matched or not.
    pub cursor: Point,
}

/// Half the width and half the height of the room that the solid needs, whichever way it is turned.
fn half_size_of_solid(sketch: &Sketch, sin_tilt: f64, cos_tilt: f64) -> [f64; 2] {
    /// Half the scale of lightness, and a margin.
    const HALF_AXIS: f64 = 52.0;
    const LEAST_CHROMA: f64 = 10.0;
    // A sample of the vertices is enough, with a margin for those between.
    const EVERY: usize = 7;
    const MARGIN: f64 = 1.04;
    /// The share of the largest chroma that is allowed for at the lightest and the darkest end.
    const CHROMA_AT_ENDS: f64 = 0.4;
    let sample = sketch.boundary.mesh.vertices.iter().step_by(EVERY);
    let radius = sample.map(|&point| chroma(point)).fold(LEAST_CHROMA, f64::max) * MARGIN;
    let as_ellipsoid = (HALF_AXIS * cos_tilt).hypot(radius * sin_tilt);
    let as_cylinder = HALF_AXIS * cos_tilt + CHROMA_AT_ENDS * radius * sin_tilt.abs();
    [radius, as_ellipsoid.max(as_cylinder)]
}

impl<'a> Screen<'a> {
    /// The latest is there before the others.
    fn pinned(&self) -> Vec<&'a Solid> {
        let results = &self.app.results;
        let earlier = results.side_by_side.iter().flat_map(|all| &all.gamuts[2..]).map(|own| &own.shape);
        results.comparison.iter().map(|both| &both.b).chain(earlier).map(|shape| &*shape.solid).collect()
    }

    /// The sketch to draw in `area`; without one, the reason is put there.
    pub fn sketch_or_reason(&mut self, area: Rect) -> Option<&'a Sketch> {
        let results = &self.app.results;
        if results.sketch.is_none() {
            self.message(area, results.no_volume.as_deref().unwrap_or("Finding the gamut…"));
        }
        results.sketch.as_ref()
    }

    /// A box around all gamuts and `more`, in steps of 10 so that the scale holds still through small
    /// changes.
    fn extent(&self, sketch: &Sketch, more: &[Point]) -> (Point, Point) {
        let pinned = self.pinned().into_iter().map(Solid::bounds);
        let corners: Vec<Point> = pinned
            .chain([sketch.solid.bounds()])
            .flat_map(|(low, high)| [low, high])
            .chain([[MID_GREY, 0.0, 0.0]])
            .chain(more.iter().copied())
            .collect();
        let (low, high) = bounds(&corners);
        (low.map(|v| (v / 10.0).floor() * 10.0), high.map(|v| (v / 10.0).ceil() * 10.0))
    }

    /// Labels the axes beside and under a picture, with dots where their lines cross.
    fn axes(&mut self, scale: &Scale, [across_name, up_name]: [&str; 2], [lowest, highest]: [f64; 2]) {
        /// Keeps the number at an end of the axis within the picture.
        const INSET: f64 = 0.01;
        let area = scale.area;
        let theme = self.app.theme;
        let step = round_step(TICK_ROOM * scale.pixel);
        let ticks = || (-MOST_TICKS..=MOST_TICKS).map(move |index| f64::from(index) * step);
        let [middle_across, middle_up] = scale.place_of([f64::from(area.width) / 2.0, area.height.into()]);
        for up in ticks().filter(|up| (lowest..=highest).contains(up)) {
            let inset = up.clamp(lowest + INSET, highest - INSET);
            let Some(cell) = scale.cell_of([middle_across, inset]) else { continue };
            let place = Rect::new(area.x - GUTTER, cell.y, GUTTER - 1, 1);
            self.put(Line::styled(format!("{up:>4.0}"), theme.quiet()), place);
            for cell in ticks().filter_map(|across| scale.cell_of([across, up])) {
                self.put(Line::styled("·", theme.quiet()), Rect::new(cell.x, cell.y, 1, 1));
            }
        }
        for across in ticks() {
            let Some(cell) = scale.cell_of([across, middle_up]) else { continue };
            let label = format!("{:.0}", if across_name == "C" { across.abs() } else { across });
            let place = Rect::new(cell.x - label.len() as u16 / 2, area.bottom(), label.len() as u16, 1);
            // The last columns are for the axis's name.
            if place.right() + 3 <= area.right() {
                self.put(Line::styled(label, theme.quiet()), place);
            }
        }
        let corner = Rect::new(area.right().saturating_sub(2), area.bottom(), 2, 1);
        self.put(Line::styled(across_name, theme.accent()).right_aligned(), corner);
        self.put(Line::styled(up_name, theme.accent()), Rect::new(area.x, area.y, 2, 1));
    }

    /// The scale of a picture with axes in `area`, which are drawn.
    fn plane(&mut self, area: Rect, sketch: &Sketch, cut: Cut, more: &[Point]) -> Option<Scale> {
        let area = Rect {
            x: area.x + GUTTER,
            width: area.width.checked_sub(GUTTER).filter(|&width| width > 4)?,
            height: area.height.checked_sub(1).filter(|&height| height > 1)?,
            ..area
        };
        let ([_, low_a, low_b], [_, high_a, high_b]) = self.extent(sketch, more);
        let [lightness, a, b] = self.app.space.axes();
        match cut {
            Cut::Lightness(_) => {
                let scale = Scale::fitting(area, [low_a, low_b], [high_a, high_b]);
                self.axes(&scale, [a, b], [-FARTHEST_B, FARTHEST_B]);
                Some(scale)
            }
            Cut::Hue(_) => {
                let limit = [low_a, low_b, high_a, high_b].map(f64::abs).into_iter().fold(0.0, f64::max);
                let scale = Scale::fitting(area, [-limit, 0.0], [limit, 100.0]);
                self.axes(&scale, ["C", lightness], [0.0, 100.0]);
                Some(scale)
            }
        }
    }

    /// A slice in its real colours, with the pinned gamut's outline and the cursor.
    pub fn slice(&mut self, area: Rect, sketch: &Sketch, cut: Cut, cursor: Option<Point>) {
        let Some(scale) = self.plane(area, sketch, cut, cursor.as_slice()) else { return };
        let mut raster = Raster::new(scale);
        raster.fill(|place| sketch.srgb_in(cut, place));
        for mesh in self.pinned().into_iter().map(Solid::mesh) {
            for line in cut.outline(mesh) {
                raster.line(line);
            }
        }
        cursor.into_iter().for_each(|cursor| raster.mark(cut.place(cursor).0));
        self.raster(&raster);
        self.drawn.slices.push((cut, scale));
    }

    /// The whole gamut seen from above, with the pinned gamut's widest outline and any misses.
    pub fn top_view(&mut self, area: Rect, sketch: &Sketch, misses: Option<&Misses>) {
        let lines = misses.map_or(&[][..], |misses| &misses.lines);
        let Some(scale) = self.plane(area, sketch, Cut::Lightness(0.0), lines.as_flattened()) else { return };
        let mut raster = Raster::new(scale);
        paint(&mut raster, sketch, |[lightness, a, b]| [a, b, lightness], Lighting::Flat);
        for mesh in self.pinned().into_iter().map(Solid::mesh) {
            for line in silhouette(mesh, |[_, a, b]| [a, b]) {
                raster.line(line);
            }
        }
        lines.iter().for_each(|ends| raster.line(ends.map(|[_, a, b]| [a, b])));
        if let Some(&Misses { cursor: [_, a, b], .. }) = misses {
            raster.mark([a, b]);
        }
        self.raster(&raster);
    }

    /// The solid, turned so that the cursor's hue faces the viewer.
    pub fn solid(&mut self, area: Rect, sketch: &Sketch, cursor: Point) {
        let (sin_hue, cos_hue) = self.app.hue.to_radians().sin_cos();
        let (sin_tilt, cos_tilt) = self.app.tilt.to_radians().sin_cos();
        let view = |[lightness, a, b]: Point| {
            let across = b * cos_hue - a * sin_hue;
            let toward = a * cos_hue + b * sin_hue;
            let up = lightness - MID_GREY;
            [across, up * cos_tilt - toward * sin_tilt, toward * cos_tilt + up * sin_tilt]
        };
        let flat = |point: Point| {
            let [across, up, _] = view(point);
            [across, up]
        };
        let half_size = half_size_of_solid(sketch, sin_tilt, cos_tilt);
        let mut raster = Raster::new(Scale::fitting(area, half_size.map(|half| -half), half_size));
        paint(&mut raster, sketch, view, Lighting::Shaded);
        for mesh in self.pinned().into_iter().map(Solid::mesh) {
            for line in silhouette(mesh, flat) {
                raster.line(line);
            }
        }
        raster.mark(flat(cursor));
        self.raster(&raster);
    }
}
