//! The page's SVG plots.

use crate::color::{Spectrum, wavelength};
use crate::gamut::Cut;
use crate::geometry::Mesh;
use crate::study::{Bin, Sketch, round_step};
use crate::text::{markup, trimmed};
use base64::Engine;

/// Room for the axes' labels, in pixels: left, top, right and bottom.
const MARGINS: [f64; 4] = [44.0, 8.0, 12.0, 36.0];

pub(super) fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

struct Plot {
    /// Across and up, each from and to.
    ranges: [[f64; 2]; 2],
    size: [f64; 2],
    body: String,
}

impl Plot {
    fn new(ranges: [[f64; 2]; 2], size: [f64; 2], labels: [&str; 2]) -> Self {
        let mut plot = Self { ranges, size, body: String::new() };
        let ticks = |axis: usize| {
            let [from, to] = ranges[axis];
            let step = round_step((to - from) / (size[axis] / [42.0, 30.0][axis]));
            ((from / step - 1e-9).ceil() as i64..=(to / step + 1e-9).floor() as i64)
                .map(move |index| index as f64 * step)
        };
        let ([left, bottom], [right, top]) =
            (plot.place(ranges.map(|range| range[0])), plot.place(ranges.map(|range| range[1])));
        for value in ticks(0) {
            let (x, label) = (plot.place([value, 0.0])[0], trimmed(value, 3));
            plot.body += &format!(
                r#"<path class="grid" d="M{x:.1} {top:.1}V{bottom:.1}"/><text x="{x:.1}" y="{:.1}" text-anchor="middle">{label}</text>"#,
                bottom + 14.0
            );
        }
        for value in ticks(1) {
            let (y, label) = (plot.place([0.0, value])[1], trimmed(value, 3));
            plot.body += &format!(
                r#"<path class="grid" d="M{left:.1} {y:.1}H{right:.1}"/><text x="{:.1}" y="{:.1}" text-anchor="end">{label}</text>"#,
                left - 5.0,
                y + 4.0
            );
        }
        let [across, up] = labels.map(markup);
        plot.body += &format!(
            r#"<text x="{:.1}" y="{:.1}" text-anchor="middle">{across}</text>"#,
            (left + right) / 2.0,
            bottom + 30.0
        );
        plot.body += &format!(
            r#"<text transform="translate(11 {:.1}) rotate(-90)" text-anchor="middle">{up}</text>"#,
            (top + bottom) / 2.0
        );
        plot
    }

    fn place(&self, values: [f64; 2]) -> [f64; 2] {
        let [across, up] = [0, 1].map(|axis| {
            (values[axis] - self.ranges[axis][0]) / (self.ranges[axis][1] - self.ranges[axis][0])
        });
        [MARGINS[0] + across * self.size[0], MARGINS[1] + (1.0 - up) * self.size[1]]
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
        let (width, height) =
            (self.size[0] + MARGINS[0] + MARGINS[2], self.size[1] + MARGINS[1] + MARGINS[3]);
        format!(
            r#"<svg viewBox="0 0 {width:.0} {height:.0}" role="img" aria-label="{}">{}</svg>"#,
            markup(description),
            self.body
        )
    }
}

/// The substrate is dashed; each ink is drawn in its own colour.
pub(super) fn spectra(substrate: &Spectrum, inks: &[(Spectrum, [u8; 3])]) -> String {
    let peak = inks.iter().map(|ink| ink.0.peak()).fold(substrate.peak(), f64::max).max(1.0);
    let mut plot =
        Plot::new([[380.0, 730.0], [0.0, peak]], [700.0, 230.0], ["Wavelength, nm", "Reflectance"]);
    let curve = |spectrum: &Spectrum| {
        [spectrum.0.into_iter().enumerate().map(|(band, value)| [wavelength(band), value.max(0.0)])]
    };
    plot.lines(r#"class="paper""#, curve(substrate));
    for (spectrum, srgb) in inks {
        plot.lines(r#"class="halo""#, curve(spectrum));
        plot.lines(&format!(r#"class="ink" stroke="{}""#, hex(*srgb)), curve(spectrum));
    }
    plot.finish("The reflectance of the substrate and of each solid")
}

/// A slice in its real colours and true proportions, with the outline of a second gamut.
pub(super) fn slice(
    sketch: &Sketch,
    second: Option<&Mesh>,
    cut: Cut,
    ranges: [[f64; 2]; 2],
    labels: [&str; 2],
) -> String {
    const WIDTH: f64 = 210.0;
    let spans = ranges.map(|[from, to]| to - from);
    let size = [WIDTH, WIDTH * spans[1] / spans[0]];
    let mut plot = Plot::new(ranges, size, labels);
    let [columns, rows] = size.map(|pixels| (1.5 * pixels) as u32);
    let pixel = |column: u32, row: u32| {
        let shares =
            [(f64::from(column) + 0.5) / f64::from(columns), 1.0 - (f64::from(row) + 0.5) / f64::from(rows)];
        let colour = sketch.srgb_in(cut, [0, 1].map(|axis| ranges[axis][0] + shares[axis] * spans[axis]));
        colour.map_or([255, 255, 255, 0], |[red, green, blue]| [red, green, blue, 255])
    };
    let rgba: Vec<u8> =
        (0..rows * columns).flat_map(|index| pixel(index % columns, index / columns)).collect();
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, columns, rows);
    encoder.set_color(png::ColorType::Rgba);
    if encoder.write_header().and_then(|mut writer| writer.write_image_data(&rgba)).is_ok() {
        let ([x, y, ..], [width, height], data) =
            (MARGINS, size, base64::engine::general_purpose::STANDARD.encode(png));
        plot.body += &format!(
            r#"<image x="{x}" y="{y}" width="{width:.1}" height="{height:.1}" preserveAspectRatio="none" href="data:image/png;base64,{data}"/>"#
        );
    }
    plot.lines(r#"class="edge""#, cut.outline(&sketch.boundary.mesh));
    if let Some(mesh) = second {
        plot.lines(r#"class="second-halo""#, cut.outline(mesh));
        plot.lines(r#"class="second""#, cut.outline(mesh));
    }
    plot.finish("A slice through the gamut")
}

pub(super) fn histogram(bins: &[Bin], label: &str) -> String {
    let tallest = bins.iter().map(|bin| bin.count).max().unwrap_or(1) as f64;
    let range = [bins.first().map_or(0.0, |bin| bin.from), bins.last().map_or(1.0, |bin| bin.to)];
    let mut plot = Plot::new([range, [0.0, tallest.max(5.0)]], [700.0, 110.0], [label, "Orders"]);
    plot.lines(
        r#"class="bar""#,
        bins.iter().map(|bin| {
            [[bin.from, 0.0], [bin.from, bin.count as f64], [bin.to, bin.count as f64], [bin.to, 0.0]]
        }),
    );
    plot.finish("A histogram of the volumes")
}
