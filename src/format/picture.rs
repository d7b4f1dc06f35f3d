//! Reads the pixels of a PNG or JPEG.

use crate::error::{Error, Result, ensure};
use crate::study::Picture;
use std::path::Path;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

const PNG_SIGNATURE: &[u8] = b"\x89PNG";
const JPEG_SIGNATURE: &[u8] = b"\xff\xd8\xff";
const MAX_PIXELS: usize = 100_000_000;
/// A larger picture is sampled evenly.
const PIXELS_USED: usize = 2_000_000;

/// A picture as its decoder leaves it.
struct Raster {
    bytes: Vec<u8>,
    /// Grey or RGB, each with or without alpha.
    channels: usize,
    /// 1 or 2, the high byte first.
    bytes_a_channel: usize,
    profile: Option<Vec<u8>>,
}

impl Raster {
    /// The 8-bit RGB of one pixel's bytes; `None` if it is transparent.
    fn colour(&self, pixel: &[u8]) -> Option<[u8; 3]> {
        /// 65,535 / 255.
        const LEVELS_IN_ONE: f64 = 257.0;
        let channel = |index: usize| match self.bytes_a_channel {
            1 => pixel[index],
            _ => {
                let level = u16::from_be_bytes([pixel[2 * index], pixel[2 * index + 1]]);
                (f64::from(level) / LEVELS_IN_ONE).round() as u8
            }
        };
        let is_transparent = self.channels.is_multiple_of(2) && channel(self.channels - 1) == 0;
        (!is_transparent).then(|| if self.channels < 3 { [channel(0); 3] } else { [0, 1, 2].map(channel) })
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the picture cannot be read: {cause}"))
}

fn check_size(width: usize, height: usize) -> Result<()> {
    ensure!(
        width.saturating_mul(height) <= MAX_PIXELS,
        "{width} × {height} is past the limit of 100 million pixels"
    );
    Ok(())
}

fn decode_png(file: &[u8]) -> Result<Raster> {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
    decoder.set_transformations(png::Transformations::EXPAND);
    let header = decoder.read_header_info().map_err(damaged)?;
    check_size(header.width as usize, header.height as usize)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let mut bytes = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut bytes).map_err(damaged)?;
    bytes.truncate(frame.buffer_size());
    Ok(Raster {
        bytes,
        channels: frame.color_type.samples(),
        bytes_a_channel: if frame.bit_depth == png::BitDepth::Sixteen { 2 } else { 1 },
        profile: reader.info().icc_profile.as_deref().map(<[u8]>::to_vec),
    })
}

fn decode_jpeg(file: &[u8]) -> Result<Raster> {
    let options = DecoderOptions::default()
        .set_strict_mode(false)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options);
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    check_size(width, height)?;
    let bytes = decoder.decode().map_err(damaged)?;
    let channels = decoder.output_colorspace().unwrap_or(ColorSpace::RGB).num_components();
    Ok(Raster { bytes, channels, bytes_a_channel: 1, profile: decoder.icc_profile() })
}

pub(super) fn is_picture(file: &[u8]) -> bool {
    file.starts_with(PNG_SIGNATURE) || file.starts_with(JPEG_SIGNATURE)
}

pub(super) fn read_picture(file: &[u8], path: &Path) -> Result<Picture> {
    let raster = if file.starts_with(PNG_SIGNATURE) { decode_png(file)? } else { decode_jpeg(file)? };
    let pixels = raster.bytes.chunks_exact(raster.channels * raster.bytes_a_channel);
    let stride = pixels.len().div_ceil(PIXELS_USED).max(1);
    let name = path.display().to_string();
    let mut warnings = Vec::new();
    if raster.profile.as_ref().is_some_and(|profile| !profile.windows(4).any(|word| word == b"sRGB")) {
        warnings.push(format!("{name}: its colour profile is not applied; the pixels are taken as sRGB"));
    }
    if stride > 1 {
        warnings.push(format!("{name}: one pixel in {stride} is used"));
    }
    let pixels = pixels.step_by(stride).filter_map(|pixel| raster.colour(pixel)).collect();
    Ok(Picture { name, pixels, warnings })
}

#[cfg(test)]
mod tests {
    use super::*;
    use png::{BitDepth, ColorType};

    #[test]
    fn grey_deep_and_transparent_pixels_become_8_bit_rgb() {
        for (colour, depth, bytes, expected) in [
            (ColorType::Grayscale, BitDepth::Four, &[0x5f][..], &[[85; 3], [255; 3]][..]),
            (ColorType::GrayscaleAlpha, BitDepth::Eight, &[7, 0, 9, 1], &[[9; 3]]),
            (ColorType::Grayscale, BitDepth::Sixteen, &[0x00, 0xff, 0xff, 0xff], &[[1; 3], [255; 3]]),
            (ColorType::Rgba, BitDepth::Eight, &[1, 2, 3, 255, 4, 5, 6, 0], &[[1, 2, 3]]),
        ] {
            let mut file = Vec::new();
            let mut encoder = png::Encoder::new(&mut file, 2, 1);
            encoder.set_color(colour);
            encoder.set_depth(depth);
            encoder.write_header().unwrap().write_image_data(bytes).unwrap();
            assert_eq!(read_picture(&file, Path::new("two.png")).unwrap().pixels, expected);
            assert!(read_picture(&file[..40], Path::new("cut.png")).is_err());
        }
    }
}
