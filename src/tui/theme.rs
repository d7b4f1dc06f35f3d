//! Colours that read on light and dark backgrounds alike, at any depth.

use super::app::Tone;
use crate::terminal::{Depth, ansi256};
use ratatui::style::{Color, Style};
use ratatui::text::Span;

#[derive(Clone, Copy)]
pub(super) struct Theme(pub Depth);

/// Rec. 601 luma, 0 to 255.
pub(super) fn luma([red, green, blue]: [u8; 3]) -> f64 {
    0.299 * f64::from(red) + 0.587 * f64::from(green) + 0.114 * f64::from(blue)
}

impl Theme {
    pub fn has_colour(self) -> bool {
        self.0 != Depth::None
    }

    pub fn colour(self, rgb: [u8; 3]) -> Color {
        match self.0 {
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
        self.mid_tone(32).bold()
    }

    pub fn quiet(self) -> Style {
        self.mid_tone(244)
    }

    pub fn tone(self, tone: Tone) -> Style {
        match tone {
            Tone::Plain => Style::new(),
            Tone::Good => self.mid_tone(29).bold(),
            Tone::Warning => self.mid_tone(166),
            Tone::Bad => self.mid_tone(161).bold(),
        }
    }

    /// An ink's colour, pulled toward the middle enough to draw a thin line with.
    pub fn pen(self, rgb: [u8; 3]) -> Style {
        let luma = luma(rgb);
        let pulled = rgb
            .map(|channel| (f64::from(channel) * (165.0 / luma.max(165.0)) + (100.0 - luma).max(0.0)) as u8);
        Style::new().fg(self.colour(pulled))
    }

    /// Without colour, a shade stands for the lightness.
    pub fn shade(rgb: [u8; 3]) -> &'static str {
        ["█", "▓", "▒", "░"][(luma(rgb) / 64.0) as usize % 4]
    }

    pub fn swatch(self, rgb: [u8; 3], width: usize) -> Span<'static> {
        Span::styled(
            if self.has_colour() { "█" } else { Self::shade(rgb) }.repeat(width),
            Style::new().fg(self.colour(rgb)),
        )
    }
}
