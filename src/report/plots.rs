//! The page's SVG plots.

use super::html::hex;
use crate::color::{BANDS, Spectrum, wavelength};
use crate::gamut::Cut;
use crate::geometry::Mesh;
use crate::study::{Bin, Sketch, round_step};
use crate::wording::{markup, trimmed};

// Room for the axes' labels. Like all sizes here, these are in the pixels of the SVG.
const MARGIN_LEFT: f64 = 44.0;
const MARGIN_TOP: f64 = 8.0;
const MARGIN_RIGHT: f64 = 12.0;
const MARGIN_BOTTOM: f64 = 36.0;
// The room that the number at a tick needs.
const TICK_ROOM_ACROSS: f64 = 42.0;
const TICK_ROOM_UP: f64 = 30.0;
/// Of a plot that spans the page.
const FULL_WIDTH: f64 = 700.0;
const SPECTRA_HEIGHT: f64 = 230.0;
const HISTOGRAM_HEIGHT: f64 = 110.0;
const SLICE_WIDTH: f64 = 210.0;
/// A slice's image is this much finer than the SVG, to stay sharp when it is enlarged.
const OVERSAMPLING: f64 = 1.5;

/// How each other gamut is drawn, in words and in SVG. They differ in more than hue, for print and for all eyes.
pub(super) const OUTLINES: [(&str, &str); 7] = [
    ("black", r#"stroke="black""#),
    ("dashed blue", r#"stroke="blue" stroke-dasharray="5 3""#),
    ("dotted red", r#"stroke="red" stroke-dasharray="1 3""#),
    ("green", r#"stroke="green""#),
    ("dashed black", r#"stroke="black" stroke-dasharray="5 3""#),
    ("dotted purple", r#"stroke="purple" stroke-dasharray="1 3""#),
    ("orange", r#"stroke="darkorange""#),
];

#[derive(Clone, Copy)]
pub(super) struct Axis<'a> {
    pub label: &'a str,
    pub from: f64,
    pub to: f64,
}

impl Axis<'_> {
    fn span(self) -> f64 {
        self.to - self.from
    }

    /// How far along the axis `value` is, from 0 to 1.
    fn share_of(self, value: f64) -> f64 {
        (value - self.from) / self.span()
    }

    fn value_at(self, share: f64) -> f64 {
        self.from + share * self.span()
    }

    /// About `count` round values.
    fn ticks(self, count: f64) -> Vec<f64> {
        /// Keeps a tick at an end of the axis from being lost to rounding.
        const SLACK: f64 = 1e-9;
        let step = round_step(self.span() / count);
        let first = (self.from / step - SLACK).ceil() as i64;
        let last = (self.to / step + SLACK).floor() as i64;
        (first..=last).map(|index| index as f64 * step).collect()
    }
}

struct Plot<'a> {
    across: Axis<'a>,
    up: Axis<'a>,
    /// Within the margins, as is `height`.
    width: f64,
    height: f64,
    body: String,
}

impl<'a> Plot<'a> {
    fn new(across: Axis<'a>, up: Axis<'a>, width: f64, height: f64) -> Self {
        let mut plot = Self { across, up, width, height, body: String::new() };
        plot.draw_axes();
        plot
    }

    /// The grid, its numbers, and the axes' labels. The offsets keep the text clear of the grid.
    fn draw_axes(&mut self) {
        let [left, bottom] = self.place([self.across.from, self.up.from]);
        let [right, top] = self.place([self.across.to, self.up.to]);
        for value in self.across.ticks(self.width / TICK_ROOM_ACROSS) {
            let [x, _] = self.place([value, 0.0]);
            self.body += &format!(r#"<path class="grid" d="M{x:.1} {top:.1}V{bottom:.1}"/>"#);
            self.text([x, bottom + 14.0], "middle", &trimmed(value, 3));
        }
        for value in self.up.ticks(self.height / TICK_ROOM_UP) {
            let [_, y] = self.place([0.0, value]);
            self.body += &format!(r#"<path class="grid" d="M{left:.1} {y:.1}H{right:.1}"/>"#);
            self.text([left - 5.0, y + 4.0], "end", &trimmed(value, 3));
        }
        self.text([(left + right) / 2.0, bottom + 30.0], "middle", self.across.label);
        self.body += &format!(
            r#"<text transform="translate(11 {:.1}) rotate(-90)" text-anchor="middle">{}</text>"#,
            (top + bottom) / 2.0,
            markup(self.up.label)
        );
    }

    /// Where a pair of values falls in the SVG.
    fn place(&self, [across, up]: [f64; 2]) -> [f64; 2] {
        [
            MARGIN_LEFT + self.across.share_of(across) * self.width,
            MARGIN_TOP + (1.0 - self.up.share_of(up)) * self.height,
        ]
    }

    fn text(&mut self, [x, y]: [f64; 2], anchor: &str, text: &str) {
        let text = markup(text);
        self.body += &format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{text}</text>"#);
    }

    /// Stretches an image over the room within the margins.
    fn image(&mut self, png: &[u8]) {
        let Self { width, height, .. } = *self;
        let place = format!(r#"x="{MARGIN_LEFT}" y="{MARGIN_TOP}" width="{width:.1}" height="{height:.1}""#);
        let data = super::html::embedded_png(png);
        self.body += &format!(r#"<image {place} preserveAspectRatio="none" href="{data}"/>"#);
    }

    /// Draws each run of points as one line.
    fn lines<R: IntoIterator<Item = [f64; 2]>>(
        &mut self,
        attributes: &str,
        runs: impl IntoIterator<Item = R>,
    ) {
        let step = |(index, point): (usize, [f64; 2])| {
            let [x, y] = self.place(point);
            format!("{}{x:.1} {y:.1}", if index == 0 { 'M' } else { 'L' })
        };
        let path: String = runs.into_iter().flat_map(|run| run.into_iter().enumerate().map(step)).collect();
        self.body += &format!(r#"<path {attributes} d="{path}"/>"#);
    }

    fn finish(self, description: &str) -> String {
        let width = self.width + MARGIN_LEFT + MARGIN_RIGHT;
        let height = self.height + MARGIN_TOP + MARGIN_BOTTOM;
        format!(
            r#"<svg viewBox="0 0 {width:.0} {height:.0}" role="img" aria-label="{}">{}</svg>"#,
            markup(description),
            self.body
        )
    }
}

pub(super) struct InkCurve {
    pub solid: Spectrum,
    pub srgb: [u8; 3],
}

/// The substrate is dashed; each ink is drawn in its own colour.
pub(super) fn spectra(substrate: &Spectrum, inks: &[InkCurve]) -> String {
    let peak = inks.iter().map(|ink| ink.solid.peak()).fold(substrate.peak(), f64::max).max(1.0);
    let across = Axis { label: "Wavelength, nm", from: wavelength(0), to: wavelength(BANDS - 1) };
    let up = Axis { label: "Reflectance", from: 0.0, to: peak };
    let mut plot = Plot::new(across, up, FULL_WIDTH, SPECTRA_HEIGHT);
    let curve = |spectrum: &Spectrum| {
        [spectrum.0.into_iter().enumerate().map(|(band, value)| [wavelength(band), value.max(0.0)])]
    };
    plot.lines(r#"class="paper""#, curve(substrate));
    for ink in inks {
        plot.lines(r#"class="halo""#, curve(&ink.solid));
        plot.lines(&format!(r#"class="ink" stroke="{}""#, hex(ink.srgb)), curve(&ink.solid));
    }
    plot.finish("The reflectance of the substrate and of each solid")
}

/// A slice in its real colours and true proportions, with the outlines of other gamuts.
pub(super) fn slice(sketch: &Sketch, others: &[&Mesh], cut: Cut, across: Axis, up: Axis) -> String {
    let mut plot = Plot::new(across, up, SLICE_WIDTH, SLICE_WIDTH * up.span() / across.span());
    if let Some(png) = slice_png(sketch, cut, &plot) {
        plot.image(&png);
    }
    plot.lines(r#"class="edge""#, cut.outline(&sketch.boundary.mesh));
    for (mesh, (_, attributes)) in others.iter().zip(OUTLINES) {
        let runs = joined(cut.outline(mesh).collect());
        plot.lines(r#"class="second-halo""#, runs.clone());
        plot.lines(&format!(r#"class="second" {attributes}"#), runs);
    }
    plot.finish("A slice through the gamut")
}

/// Joins the pieces that meet, since a dash pattern starts anew on each run and would hide in short ones.
fn joined(mut pieces: Vec<[[f64; 2]; 2]>) -> Vec<Vec<[f64; 2]>> {
    const SAME_POINT: f64 = 1e-6;
    let mut runs = Vec::new();
    while let Some(first) = pieces.pop() {
        let mut run = first.to_vec();
        loop {
            let [x, y] = run[run.len() - 1];
            let meets = |end: &[f64; 2]| (end[0] - x).hypot(end[1] - y) < SAME_POINT;
            let Some(next) = pieces.iter().position(|piece| piece.iter().any(meets)) else { break };
            let [from, to] = pieces.swap_remove(next);
            run.push(if meets(&from) { to } else { from });
        }
        runs.push(run);
    }
    runs
}

/// The colours of a slice, on a clear ground.
fn slice_png(sketch: &Sketch, cut: Cut, plot: &Plot) -> Option<Vec<u8>> {
    const CLEAR: [u8; 4] = [255, 255, 255, 0];
    let columns = (OVERSAMPLING * plot.width) as u32;
    let rows = (OVERSAMPLING * plot.height) as u32;
    let mut rgba = Vec::new();
    for row in 0..rows {
        let up = plot.up.value_at(1.0 - (f64::from(row) + 0.5) / f64::from(rows));
        for column in 0..columns {
            let across = plot.across.value_at((f64::from(column) + 0.5) / f64::from(columns));
            let srgb = sketch.srgb_in(cut, [across, up]);
            rgba.extend(srgb.map_or(CLEAR, |[red, green, blue]| [red, green, blue, 255]));
        }
    }
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, columns, rows);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().and_then(|mut writer| writer.write_image_data(&rgba)).ok()?;
    Some(png)
}

pub(super) fn histogram(bins: &[Bin], label: &str) -> String {
    /// A shorter axis would have ticks at fractions of an order.
    const LEAST_TOP: f64 = 5.0;
    let tallest = bins.iter().map(|bin| bin.count).max().unwrap_or(1) as f64;
    let from = bins.first().map_or(0.0, |bin| bin.from);
    let to = bins.last().map_or(1.0, |bin| bin.to);
    let up = Axis { label: "Orders", from: 0.0, to: tallest.max(LEAST_TOP) };
    let mut plot = Plot::new(Axis { label, from, to }, up, FULL_WIDTH, HISTOGRAM_HEIGHT);
    let outline = |bin: &Bin| {
        let count = bin.count as f64;
        [[bin.from, 0.0], [bin.from, count], [bin.to, count], [bin.to, 0.0]]
    };
    plot.lines(r#"class="bar""#, bins.iter().map(outline));
    plot.finish("A histogram of the volumes")
}

/// The volume of the best set of each size, in thousands, under the dashed line of the ceiling.
pub(super) fn gain_by_size(sizes: &[[f64; 2]], ceiling: Option<f64>) -> String {
    const HEADROOM: f64 = 1.12;
    /// Half the width of a bar, in inks.
    const HALF_BAR: f64 = 0.35;
    let top = sizes.iter().map(|&[_, volume]| volume).chain(ceiling).fold(1.0, f64::max) / 1000.0;
    let [[fewest, _], [most, _]] = [sizes[0], sizes[sizes.len() - 1]];
    let across = Axis { label: "Inks", from: fewest - 0.5, to: most + 0.5 };
    let up = Axis { label: "Volume, thousands", from: 0.0, to: HEADROOM * top };
    // Any wider, and the axis would have ticks between whole numbers of inks.
    let mut plot = Plot::new(across, up, (TICK_ROOM_ACROSS * across.span()).min(FULL_WIDTH), SPECTRA_HEIGHT);
    let bar = |&[inks, volume]: &[f64; 2]| {
        let [left, right, height] = [inks - HALF_BAR, inks + HALF_BAR, volume / 1000.0];
        [[left, 0.0], [left, height], [right, height], [right, 0.0]]
    };
    plot.lines(r#"class="bar""#, sizes.iter().map(bar));
    if ceiling.is_some() {
        plot.lines(r#"class="paper""#, [[[across.from, top], [across.to, top]]]);
        let [x, y] = plot.place([across.from, top]);
        plot.text([x + 4.0, y - 5.0], "start", "the ceiling");
    }
    let width = plot.width + MARGIN_LEFT + MARGIN_RIGHT;
    format!(r#"<div style="max-width:{width:.0}px">{}</div>"#, plot.finish("The gain by number of inks"))
}
