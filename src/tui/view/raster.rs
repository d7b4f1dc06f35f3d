//! Pictures in character cells: two square pixels a cell for colour, and braille dots for lines.

use super::Screen;
use crate::tui::drawn::Scale;
use crate::tui::theme::{Theme, luma};
use ratatui::layout::Position;
use ratatui::style::{Color, Style};

/// The braille pattern without dots. Each dot adds its bit, by row and column.
const BRAILLE_BLANK: u32 = 0x2800;
const BRAILLE_BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
/// Bounds the work on a line that runs far out of the picture.
const MOST_DOTS: f64 = 2000.0;
const CURSOR: char = '◆';

/// Black or white, whichever stands out on `under`. These two do not change with the terminal's theme.
fn contrasting(under: [u8; 3]) -> Color {
    const BLACK: u8 = 16;
    const WHITE: u8 = 231;
    const LIGHT_ABOVE_LUMA: f64 = 130.0;
    Color::Indexed(if luma(under) > LIGHT_ABOVE_LUMA { BLACK } else { WHITE })
}

pub(super) struct Raster {
    pub scale: Scale,
    pub width: usize,
    pub pixels: Vec<Option<[u8; 3]>>,
    /// The braille dots of each cell.
    dots: Vec<u8>,
    cursor: Option<Position>,
}

impl Raster {
    pub fn new(scale: Scale) -> Self {
        let cells = scale.area.area() as usize;
        Self {
            scale,
            width: scale.area.width.into(),
            pixels: vec![None; 2 * cells],
            dots: vec![0; cells],
            cursor: None,
        }
    }

    pub fn fill(&mut self, colour_at: impl Fn([f64; 2]) -> Option<[u8; 3]>) {
        for (index, pixel) in self.pixels.iter_mut().enumerate() {
            let middle = [(index % self.width) as f64 + 0.5, (index / self.width) as f64 + 0.5];
            *pixel = colour_at(self.scale.place_of(middle));
        }
    }

    pub fn line(&mut self, ends: [[f64; 2]; 2]) {
        // A pixel is two dots each way.
        let [from, to] = ends.map(|end| self.scale.pixel_of(end).map(|pixels| 2.0 * pixels));
        let steps = (to[0] - from[0]).abs().max((to[1] - from[1]).abs()).ceil().clamp(1.0, MOST_DOTS);
        for step in 0..=steps as usize {
            let [x, y] = [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * step as f64 / steps);
            if x >= 0.0 && y >= 0.0 && (x as usize) < 2 * self.width {
                self.dot(x as usize, y as usize);
            }
        }
    }

    fn dot(&mut self, x: usize, y: usize) {
        if let Some(dots) = self.dots.get_mut(y / 4 * self.width + x / 2) {
            *dots |= BRAILLE_BITS[y % 4][x % 2];
        }
    }

    /// Puts the cursor at `place`, if that is in sight.
    pub fn mark(&mut self, place: [f64; 2]) {
        self.cursor = self.scale.cell_of(place);
    }

    /// What is drawn over the pixels of a cell: the cursor, or else its dots.
    fn overlay(&self, index: usize, position: Position) -> Option<char> {
        match self.dots[index] {
            _ if self.cursor == Some(position) => Some(CURSOR),
            0 => None,
            dots => char::from_u32(BRAILLE_BLANK + u32::from(dots)),
        }
    }
}

impl Screen<'_> {
    pub fn raster(&mut self, raster: &Raster) {
        let theme = self.app.theme;
        for (index, position) in raster.scale.area.positions().enumerate() {
            let upper_index = index / raster.width * 2 * raster.width + index % raster.width;
            let upper = raster.pixels[upper_index];
            let lower = raster.pixels[upper_index + raster.width];
            let Some(cell) = self.buffer.cell_mut(position) else { continue };
            match (raster.overlay(index, position), upper, lower) {
                (Some(glyph), Some(under), _) | (Some(glyph), _, Some(under)) if theme.has_colour() => {
                    let style = Style::new().fg(contrasting(under)).bg(theme.colour(under)).bold();
                    cell.set_char(glyph).set_style(style)
                }
                (Some(glyph), ..) => cell.set_char(glyph).set_style(Style::new().bold()),
                (None, None, None) => continue,
                (None, Some(rgb), _) | (None, _, Some(rgb)) if !theme.has_colour() => {
                    cell.set_symbol(Theme::shade(rgb))
                }
                (None, Some(upper), lower) => cell
                    .set_char('▀')
                    .set_fg(theme.colour(upper))
                    .set_bg(lower.map_or(Color::Reset, |rgb| theme.colour(rgb))),
                (None, None, Some(lower)) => cell.set_char('▄').set_fg(theme.colour(lower)),
            };
        }
    }
}
