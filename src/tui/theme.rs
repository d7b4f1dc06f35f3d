//! Colours that read on light and dark backgrounds alike, at any depth.

use super::terms::Tone;
use crate::terminal::{Depth, ansi256};
use ratatui::style::{Color, Style};
use ratatui::text::Span;

// Mid-tones, by their index among a terminal's 256 colours.
const BLUE: u8 = 32;
const GREY: u8 = 244;
const GREEN: u8 = 29;
const ORANGE: u8 = 166;
const RED: u8 = 161;

#[derive(Clone, Copy)]
pub(super) struct Theme {
    pub depth: Depth,
}

/// Rec. 601 luma, 0 to 255.
pub(super) fn luma([red, green, blue]: [u8; 3]) -> f64 {
    0.299 * f64::from(red) + 0.587 * f64::from(green) + 0.114 * f64::from(blue)
}

impl Theme {
    pub fn has_colour(self) -> bool {
        self.depth != Depth::None
    }

    pub fn colour(self, rgb: [u8; 3]) -> Color {
        match self.depth {
            Depth::None => Color::Reset,
            Depth::Indexed => Color::Indexed(ansi256(rgb)),
            Depth::True => Color::Rgb(rgb[0], rgb[1], rgb[2]),
        }
    }

    /// Text keeps the terminal's own colours; these few mid-tones stand out from both black and white.
    fn mid_tone(self, index: u8) -> Style {
        if self.has_colour() { Style::new().fg(Color::Indexed(index)) } else { Style::new() }
    }

    pub fn accent(self) -> Style {
        self.mid_tone(BLUE).bold()
    }

    pub fn quiet(self) -> Style {
        self.mid_tone(GREY)
    }

    pub fn tone(self, tone: Tone) -> Style {
        match tone {
            Tone::Plain => Style::new(),
            Tone::Good => self.mid_tone(GREEN).bold(),
            Tone::Warning => self.mid_tone(ORANGE),
            Tone::Bad => self.mid_tone(RED).bold(),
        }
    }

    /// An ink's colour, pulled toward the middle enough to draw a thin line with.
    pub fn pen(self, rgb: [u8; 3]) -> Style {
        const DARKEST_LUMA: f64 = 100.0;
        const LIGHTEST_LUMA: f64 = 165.0;
        let luma = luma(rgb);
        let dimming = LIGHTEST_LUMA / luma.max(LIGHTEST_LUMA);
        let lift = (DARKEST_LUMA - luma).max(0.0);
        let pulled = rgb.map(|channel| (f64::from(channel) * dimming + lift) as u8);
        Style::new().fg(self.colour(pulled))
    }

    /// Without colour, a shade stands for the lightness.
    pub fn shade(rgb: [u8; 3]) -> &'static str {
        ["█", "▓", "▒", "░"][(luma(rgb) / 64.0) as usize % 4]
    }

    pub fn swatch(self, rgb: [u8; 3], width: usize) -> Span<'static> {
        let glyph = if self.has_colour() { "█" } else { Self::shade(rgb) };
        Span::styled(glyph.repeat(width), Style::new().fg(self.colour(rgb)))
    }
}
