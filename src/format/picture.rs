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
    /// What says that it is not sRGB, if anything does.
    other_space: Option<&'static str>,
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

/// A profile of version 4 has its description in UTF-16.
fn other_profile(profile: Option<&[u8]>) -> Option<&'static str> {
    let says = |word: &[u8]| profile.is_none_or(|bytes| bytes.windows(word.len()).any(|own| own == word));
    (!says(b"sRGB") && !says(b"s\0R\0G\0B")).then_some("colour profile")
}

/// By the chunk that takes precedence.
fn other_space_of_png(info: &png::Info) -> Option<&'static str> {
    /// The code points of ITU-T H.273 for the primaries and the curve of sRGB.
    const SRGB_CODES: (u8, u8) = (1, 13);
    const SRGB_PRIMARIES: [(f32, f32); 3] = [(0.64, 0.33), (0.30, 0.60), (0.15, 0.06)];
    const SRGB_GAMMA: f32 = 1.0 / 2.2;
    let is_near = |stated: png::ScaledFloat, value: f32| (stated.into_value() - value).abs() < 0.005;
    if let Some(codes) = info.coding_independent_code_points {
        return ((codes.color_primaries, codes.transfer_function) != SRGB_CODES)
            .then_some("colour space (cICP)");
    } else if info.icc_profile.is_some() || info.srgb.is_some() {
        return other_profile(info.icc_profile.as_deref());
    }
    let has_other_primaries = info.chrm_chunk.is_some_and(|stated| {
        let mut pairs = [stated.red, stated.green, stated.blue].into_iter().zip(SRGB_PRIMARIES);
        !pairs.all(|(own, (x, y))| is_near(own.0, x) && is_near(own.1, y))
    });
    let has_other_gamma = info.gama_chunk.is_some_and(|gamma| !is_near(gamma, SRGB_GAMMA));
    (has_other_primaries || has_other_gamma).then_some("colour space (cHRM, gAMA)")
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
        other_space: other_space_of_png(reader.info()),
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
    let is_of_inks = matches!(decoder.input_colorspace(), Some(ColorSpace::CMYK | ColorSpace::YCCK));
    let bytes = decoder.decode().map_err(damaged)?;
    let channels = decoder.output_colorspace().unwrap_or(ColorSpace::RGB).num_components();
    let other_space = if is_of_inks {
        Some("press's CMYK colour space")
    } else {
        other_profile(decoder.icc_profile().as_deref())
    };
    Ok(Raster { bytes, channels, bytes_a_channel: 1, other_space })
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
    if let Some(space) = raster.other_space {
        warnings.push(format!("{name}: its {space} is not applied; the pixels are taken as sRGB"));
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
