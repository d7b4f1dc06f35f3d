//! A proof as one PNG: its three panels side by side, with their captions.

use super::file::{Overwrite, by_extension, write_file};
use crate::error::{Error, Result};
use crate::study::{Image, Proof};
use crate::wording::wrap;
use font8x8::legacy::BASIC_LEGACY;
use std::path::Path;

/// A light grey, so that the colour of the paper shows.
const BACKGROUND: [u8; 3] = [200; 3];
const TEXT: [u8; 3] = [20; 3];
/// In pixels. A smaller picture is enlarged.
const LEAST_PANEL: usize = 520;
/// The side of a letter in the font, and how many times it is enlarged.
const LETTER: usize = 8;
const ZOOM: usize = 2;
const LINE: usize = 3 * LETTER * ZOOM / 2;
const MARGIN: usize = LINE;

pub(crate) fn check_proof_name(path: &Path) -> Result<()> {
    by_extension(path, &[("png", ())])
}

impl Image<[u8; 3]> {
    pub(crate) fn png(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height() as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Fast);
        encoder.set_source_srgb(png::SrgbRenderingIntent::RelativeColorimetric);
        let written =
            encoder.write_header().and_then(|mut writer| writer.write_image_data(self.pixels.as_flattened()));
        written
            .map(|()| bytes)
            .map_err(|cause| Error::input(format!("the picture cannot be written: {cause}")))
    }

    fn paste(&mut self, other: &Self, [left, top]: [usize; 2]) {
        let width = other.width.min(self.width - left);
        for (y, row) in other.pixels.chunks(other.width).enumerate() {
            self.pixels[(top + y) * self.width + left..][..width].copy_from_slice(&row[..width]);
        }
    }
}

/// The font has only ASCII.
fn lettered(text: &str) -> Image<[u8; 3]> {
    let plain = text
        .replace('Δ', "d")
        .chars()
        .map(|c| if c.is_ascii() { c as usize } else { '?' as usize })
        .collect::<Vec<_>>();
    Image::from_fn([plain.len().max(1) * LETTER * ZOOM, LETTER * ZOOM], |x, y| {
        let row = plain.get(x / ZOOM / LETTER).map_or(0, |&letter| BASIC_LEGACY[letter][y / ZOOM]);
        if row >> (x / ZOOM % LETTER) & 1 == 1 { TEXT } else { BACKGROUND }
    })
}

impl Proof {
    /// The original, the print and the map of what is outside the gamut, side by side, as the bytes of a PNG in
    /// sRGB. No panel is over 1,200 pixels long.
    pub fn png(&self) -> Result<Vec<u8>> {
        let first = &self.panels[0];
        let size @ [width, height] = first.size_within([first.width.max(first.height()).max(LEAST_PANEL); 2]);
        let column = width.max(LEAST_PANEL) + MARGIN;
        let footer = format!("{}: {} {}", self.name, self.headline(), self.note);
        let footer = wrap(&footer, (3 * column - MARGIN) / (LETTER * ZOOM));
        let below = MARGIN + LINE + height + MARGIN;
        let mut sheet =
            Image::from_fn([3 * column + MARGIN, below + footer.len() * LINE + MARGIN / 2], |_, _| {
                BACKGROUND
            });
        for (place, (panel, caption)) in self.panels.iter().zip(self.captions()).enumerate() {
            sheet.paste(&lettered(&caption), [MARGIN + place * column, MARGIN]);
            sheet.paste(&panel.resized(size), [MARGIN + place * column, MARGIN + LINE]);
        }
        for (place, line) in footer.iter().enumerate() {
            sheet.paste(&lettered(line), [MARGIN, below + place * LINE]);
        }
        sheet.png()
    }

    /// Writes [`Self::png`].
    pub fn save(&self, path: impl AsRef<Path>, overwrite: Overwrite) -> Result<()> {
        check_proof_name(path.as_ref())?;
        write_file(path.as_ref(), &self.png()?, overwrite)
    }
}
