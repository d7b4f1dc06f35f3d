//! Pictures of the gamut: slices, and the shaded solid.

use super::Screen;
use super::raster::{Raster, Scale};
use crate::color::chroma;
use crate::gamut::Cut;
use crate::geometry::{Mesh, Point, bounds, dot, normal, unit};
use crate::study::{Sketch, round_step};
use ratatui::layout::Rect;
use ratatui::text::Line;

impl<'a> Screen<'a> {
    fn pinned_mesh(&self) -> Option<&'a Mesh> {
        self.app.results.comparison.as_ref().map(|comparison| comparison.b.solid.mesh())
    }

    /// The sketch to draw in `area`; without one, the reason is put there.
    pub fn sketch_or_reason(&mut self, area: Rect) -> Option<&'a Sketch> {
        let results = &self.app.results;
        if results.sketch.is_none() {
            self.message(area, results.no_volume.as_deref().unwrap_or("Finding the gamut…"));
        }
        results.sketch.as_ref()
    }

    /// A box around both gamuts, in steps of 10 so that the scale holds still through small changes.
    fn extent(&self, sketch: &Sketch) -> (Point, Point) {
        let pinned = self.app.results.comparison.as_ref().map(|comparison| comparison.b.solid.bounds());
        let corners: Vec<Point> = pinned
            .into_iter()
            .chain([sketch.solid.bounds()])
            .flat_map(|(low, high)| [low, high])
            .chain([[50.0, 0.0, 0.0]])
            .collect();
        let (low, high) = bounds(&corners);
        (low.map(|v| (v / 10.0).floor() * 10.0), high.map(|v| (v / 10.0).ceil() * 10.0))
    }

    /// Labels the axes beside and under a picture, with dots where their lines cross.
    fn axes(&mut self, scale: &Scale, names: [&str; 2], up_range: [f64; 2]) {
        let (area, quiet) = (scale.area, self.app.theme.quiet());
        let step = round_step(7.0 * scale.pixel);
        let ticks = || (-30..=30).map(move |index| f64::from(index) * step);
        let middle = scale.place_of([f64::from(area.width) / 2.0, area.height.into()]);
        for up in ticks().filter(|up| (up_range[0]..=up_range[1]).contains(up)) {
            let Some(cell) = scale.cell_of([middle[0], up.clamp(up_range[0] + 0.01, up_range[1] - 0.01)])
            else {
                continue;
            };
            self.put(Line::styled(format!("{up:>4.0}"), quiet), Rect::new(area.x - 5, cell.y, 4, 1));
            for cell in ticks().filter_map(|across| scale.cell_of([across, up])) {
                self.put(Line::styled("·", quiet), Rect::new(cell.x, cell.y, 1, 1));
            }
        }
        for (across, cell) in ticks().filter_map(|across| Some((across, scale.cell_of([across, middle[1]])?)))
        {
            let label = format!("{:.0}", if names[0] == "C" { across.abs() } else { across });
            let place = Rect::new(cell.x - label.len() as u16 / 2, area.bottom(), label.len() as u16, 1);
            if place.right() + 3 <= area.right() {
                self.put(Line::styled(label, quiet), place);
            }
        }
        self.put(
            Line::styled(names[0], self.app.theme.accent()).right_aligned(),
            Rect::new(area.right().saturating_sub(2), area.bottom(), 2, 1),
        );
        self.put(Line::styled(names[1], self.app.theme.accent()), Rect::new(area.x, area.y, 2, 1));
    }

    /// The scale of a picture with axes in `area`, which are drawn.
    fn plane(&mut self, area: Rect, sketch: &Sketch, cut: Cut) -> Option<Scale> {
        let area = Rect {
            x: area.x + 5,
            width: area.width.checked_sub(5).filter(|&width| width > 4)?,
            height: area.height.checked_sub(1).filter(|&height| height > 1)?,
            ..area
        };
        let ((low, high), [lightness, a, b]) = (self.extent(sketch), self.app.space.axes());
        let reach =
            [low, high].iter().flat_map(|corner| [corner[1].abs(), corner[2].abs()]).fold(0.0, f64::max);
        let (scale, names, up_range) = match cut {
            Cut::Lightness(_) => {
                (Scale::fitting(area, [low[1], low[2]], [high[1], high[2]]), [a, b], [-300.0, 300.0])
            }
            Cut::Hue(_) => {
                (Scale::fitting(area, [-reach, 0.0], [reach, 100.0]), ["C", lightness], [0.0, 100.0])
            }
        };
        self.axes(&scale, names, up_range);
        Some(scale)
    }

    /// A slice in its real colours, with the pinned gamut's outline and the cursor.
    pub fn slice(&mut self, area: Rect, sketch: &Sketch, cut: Cut, cursor: Point) {
        let Some(scale) = self.plane(area, sketch, cut) else { return };
        let mut raster = Raster::new(scale);
        raster.fill(|place| sketch.srgb_in(cut, place));
        self.pinned_mesh().into_iter().flat_map(|mesh| cut.outline(mesh)).for_each(|line| raster.line(line));
        raster.mark(cut.place(cursor).0, '◆');
        self.raster(&raster);
        self.drawn.slices.push((cut, scale));
    }

    /// The whole gamut seen from above, with the pinned gamut's widest outline.
    pub fn top_view(&mut self, area: Rect, sketch: &Sketch) {
        let Some(scale) = self.plane(area, sketch, Cut::Lightness(0.0)) else { return };
        let mut raster = Raster::new(scale);
        paint(&mut raster, sketch, |[lightness, a, b]| [a, b, lightness], false);
        if let Some(mesh) = self.pinned_mesh() {
            silhouette(mesh, |[_, a, b]| [a, b]).into_iter().for_each(|line| raster.line(line));
        }
        self.raster(&raster);
    }

    /// The solid, turned so that the cursor's hue faces the viewer.
    pub fn solid(&mut self, area: Rect, sketch: &Sketch, cursor: Point) {
        let ((sin, cos), (rise, run)) =
            (self.app.hue.to_radians().sin_cos(), self.app.tilt.to_radians().sin_cos());
        let view = |[lightness, a, b]: Point| {
            let (toward, up) = (a * cos + b * sin, lightness - 50.0);
            [b * cos - a * sin, up * run - toward * rise, toward * run + up * rise]
        };
        let reach =
            sketch.boundary.mesh.vertices.iter().step_by(7).map(|&point| chroma(point)).fold(10.0, f64::max)
                * 1.04;
        let height = (52.0 * run).hypot(reach * rise).max(52.0 * run + 0.4 * reach * rise.abs());
        let mut raster = Raster::new(Scale::fitting(area, [-reach, -height], [reach, height]));
        paint(&mut raster, sketch, view, true);
        let flat = |point: Point| [view(point)[0], view(point)[1]];
        self.pinned_mesh()
            .into_iter()
            .flat_map(|mesh| silhouette(mesh, flat))
            .for_each(|line| raster.line(line));
        raster.mark(flat(cursor), '◆');
        self.raster(&raster);
    }
}

/// Fills the triangles that face the viewer, the nearest on top. `view` gives across, up and toward.
fn paint(raster: &mut Raster, sketch: &Sketch, view: impl Fn(Point) -> Point, shaded: bool) {
    let (mesh, light) = (&sketch.boundary.mesh, unit([-0.4, 0.55, 0.75]));
    let seen: Vec<Point> = mesh.vertices.iter().map(|&point| view(point)).collect();
    let placed: Vec<[f64; 2]> = seen
        .iter()
        .map(|&[across, up, _]| raster.scale.pixel_of([across, up]).map(|pixels| pixels - 0.5))
        .collect();
    let mut depths = vec![f64::MIN; raster.pixels.len()];
    let size = [raster.width, raster.pixels.len() / raster.width.max(1)];
    for triangle in &mesh.triangles {
        let corners = triangle.map(|corner| corner as usize);
        let [a, b, c] = corners.map(|corner| placed[corner]);
        let twice_area = |p: [f64; 2], q: [f64; 2], r: [f64; 2]| {
            (q[1] - p[1]) * (r[0] - p[0]) - (q[0] - p[0]) * (r[1] - p[1])
        };
        let whole = twice_area(a, b, c);
        let span = |axis: usize| {
            (a[axis].min(b[axis]).min(c[axis]) + 1.0) as usize
                ..((a[axis].max(b[axis]).max(c[axis]) + 1.0) as usize).min(size[axis])
        };
        for (x, y) in span(1).filter(|_| whole > 0.0).flat_map(|y| span(0).map(move |x| (x, y))) {
            let at = [x as f64, y as f64];
            let weights =
                [twice_area(at, b, c), twice_area(a, at, c), twice_area(a, b, at)].map(|part| part / whole);
            let (index, depth) = (y * raster.width + x, dot(weights, corners.map(|corner| seen[corner][2])));
            if weights.iter().all(|&weight| weight >= -1e-9) && depth > depths[index] {
                let brightness = if shaded {
                    0.52 + 0.52 * dot(unit(normal(corners.map(|corner| seen[corner]))), light).max(0.0)
                } else {
                    1.0
                };
                let channel = |channel: usize| {
                    (brightness * dot(weights, corners.map(|corner| sketch.colours[corner][channel].into())))
                        as u8
                };
                (depths[index], raster.pixels[index]) = (depth, Some([0, 1, 2].map(channel)));
            }
        }
    }
}

/// The outline of a mesh as `flat` sees it: the farthest vertex in each direction from its middle.
fn silhouette(mesh: &Mesh, flat: impl Fn(Point) -> [f64; 2]) -> Vec<[[f64; 2]; 2]> {
    let (low, high) = bounds(&mesh.vertices);
    let middle = flat([0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0));
    let directions = ((mesh.vertices.len() as f64).sqrt() as usize).clamp(12, 90);
    let mut farthest = vec![(0.0, middle); directions];
    for place in mesh.vertices.iter().map(|&point| flat(point)) {
        let [across, up] = [place[0] - middle[0], place[1] - middle[1]];
        let held = &mut farthest
            [((up.atan2(across) / std::f64::consts::TAU + 0.5) * directions as f64) as usize % directions];
        *held = if across * across + up * up > held.0 { (across * across + up * up, place) } else { *held };
    }
    farthest.retain(|held| held.0 > 0.0);
    farthest.iter().zip(farthest.iter().cycle().skip(1)).map(|(from, to)| [from.1, to.1]).collect()
}
