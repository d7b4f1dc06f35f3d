//! Reads the pixels of a PNG or JPEG, and the colour space that they are in.

use super::read::{PNG_SIGNATURE, is_picture, read_bytes};
use crate::color::RgbSpace;
use crate::error::{Error, Result, ensure};
use crate::icc::{Channels, D50, Profile};
use crate::panics;
use crate::study::{Picture, Pixel};
use crate::wording::warn;
use std::path::Path;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

const MAX_PIXELS: usize = 100_000_000;
/// What a decoder may take, so that a job stays within a gigabyte.
const MAX_BYTES: usize = 700_000_000;

/// A picture as its decoder leaves it.
struct Raster {
    bytes: Vec<u8>,
    size: [usize; 2],
    /// As in Exif; 1 is upright.
    orientation: u16,
    kind: Channels,
    has_alpha: bool,
    /// 1 or 2, the high byte first.
    bytes_a_channel: usize,
    /// What its values stand for, or the name of what says so and cannot be applied. `None` for sRGB.
    space: Option<std::result::Result<Profile, String>>,
}

impl Raster {
    fn channels(&self) -> usize {
        let of_colour = match self.kind {
            Channels::Grey => 1,
            Channels::Rgb => 3,
            Channels::Inks => 4,
        };
        of_colour + usize::from(self.has_alpha)
    }

    /// The 16-bit values of one pixel's bytes, with a grey in three channels; `None` if it is transparent.
    fn values(&self, pixel: &[u8]) -> Option<Pixel> {
        let channel = |index: usize| {
            let bytes = &pixel[index * self.bytes_a_channel..][..self.bytes_a_channel];
            u16::from_be_bytes([bytes[0], bytes[self.bytes_a_channel - 1]])
        };
        let is_transparent = self.has_alpha && channel(self.channels() - 1) == 0;
        (!is_transparent).then(|| match self.kind {
            Channels::Grey => [channel(0), channel(0), channel(0), 0],
            Channels::Rgb => [channel(0), channel(1), channel(2), 0],
            Channels::Inks => [0, 1, 2, 3].map(channel),
        })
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
    ensure!(width > 0 && height > 0, "the picture has no pixels");
    Ok(())
}

fn check_bytes(needed: usize) -> Result<()> {
    ensure!(needed <= MAX_BYTES, "unpacked, the picture is past the limit of 700 MB; save it smaller");
    Ok(())
}

/// From the first directory of Exif, which is that of a TIFF file.
fn orientation_in(exif: Option<&[u8]>) -> u16 {
    const ORIENTATION_TAG: u32 = 0x0112;
    const ENTRY_BYTES: usize = 12;
    let exif = exif.unwrap_or_default();
    let number = |offset: usize, length: usize| {
        let bytes = exif.get(offset..)?.get(..length)?.iter();
        let join = |high: u32, &byte: &u8| high << 8 | u32::from(byte);
        Some(if exif.starts_with(b"II") { bytes.rev().fold(0, join) } else { bytes.fold(0, join) })
    };
    let stated = || {
        let directory = number(4, 4)? as usize;
        let mut entries =
            (0..number(directory, 2)? as usize).map(|entry| directory + 2 + entry * ENTRY_BYTES);
        number(entries.find(|&entry| number(entry, 2) == Some(ORIENTATION_TAG))? + 8, 2)
    };
    stated().filter(|own| (1..=8).contains(own)).map_or(1, |own| own as u16)
}

fn embedded(profile: &[u8], kind: Channels) -> std::result::Result<Profile, String> {
    let profile =
        Profile::parse(profile, String::new()).map_err(|error| format!("colour profile ({error})"))?;
    let fits = match profile.kind {
        Channels::Inks => kind == Channels::Inks && profile.channels.len() == 4,
        own => own == kind || (own, kind) == (Channels::Rgb, Channels::Grey),
    };
    if fits { Ok(profile) } else { Err("colour profile, which is for other channels,".into()) }
}

/// By the chunk that takes precedence.
fn space_of_png(info: &png::Info, kind: Channels) -> Option<std::result::Result<Profile, String>> {
    const GAMMAS: std::ops::Range<f64> = 0.1..10.0;
    if let Some(codes) = info.coding_independent_code_points {
        let profile = Profile::of_code_points(codes.color_primaries, codes.transfer_function);
        return Some(profile.filter(|_| codes.is_video_full_range_image).ok_or("colour space (cICP)".into()));
    } else if let Some(profile) = &info.icc_profile {
        return Some(embedded(profile, kind));
    } else if info.srgb.is_some() || info.chrm_chunk.is_none() && info.gama_chunk.is_none() {
        return None;
    }
    let xy = |(x, y): (png::ScaledFloat, png::ScaledFloat)| [x, y].map(|value| f64::from(value.into_value()));
    let stated = |own: png::SourceChromaticities| RgbSpace {
        primaries: [own.red, own.green, own.blue].map(xy),
        white: xy(own.white),
    };
    let primaries = info.chrm_chunk.map_or(RgbSpace::SRGB, stated);
    let gamma = info.gama_chunk.map(|encoding| f64::from(encoding.into_value()).recip());
    let is_sound = gamma.is_none_or(|gamma| GAMMAS.contains(&gamma))
        && primaries.to_xyz(D50).0.as_flattened().iter().all(|value| value.abs() < 1e4);
    Some(is_sound.then(|| Profile::of_primaries(primaries, gamma)).ok_or("colour space (cHRM, gAMA)".into()))
}

fn decode_png(file: &[u8]) -> Result<Raster> {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
    decoder.set_transformations(png::Transformations::EXPAND);
    let header = decoder.read_header_info().map_err(damaged)?;
    check_size(header.width as usize, header.height as usize)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let needed = reader.output_buffer_size().unwrap_or(usize::MAX);
    check_bytes(needed)?;
    let mut bytes = vec![0; needed];
    let frame = reader.next_frame(&mut bytes).map_err(damaged)?;
    bytes.truncate(frame.buffer_size());
    let samples = frame.color_type.samples();
    let kind = if samples < 3 { Channels::Grey } else { Channels::Rgb };
    Ok(Raster {
        bytes,
        size: [frame.width, frame.height].map(|side| side as usize),
        orientation: orientation_in(reader.info().exif_metadata.as_deref()),
        kind,
        has_alpha: samples.is_multiple_of(2),
        bytes_a_channel: if frame.bit_depth == png::BitDepth::Sixteen { 2 } else { 1 },
        space: space_of_png(reader.info(), kind),
    })
}

/// Adobe's JPEG stores the complement of each ink. As YCCK, those of cyan, magenta and yellow are turned over
/// again, and coded as in ITU-R BT.601.
fn as_amounts(pixel: &mut [u8; 4], stored: ColorSpace) {
    let [luma, blue, red, _] = pixel.map(f64::from);
    let [blue, red] = [blue - 128.0, red - 128.0];
    *pixel = pixel.map(|complement| !complement);
    if stored == ColorSpace::YCCK {
        let amounts = [luma + 1.402 * red, luma - 0.344_136 * blue - 0.714_136 * red, luma + 1.772 * blue];
        pixel[..3].copy_from_slice(&amounts.map(|amount| amount.round() as u8));
    }
}

fn decode_jpeg(file: &[u8]) -> Result<Raster> {
    let options =
        DecoderOptions::default().set_strict_mode(false).set_max_width(usize::MAX).set_max_height(usize::MAX);
    // A lenient decoder fills damaged rows with grey. It is used only where the headers bend the standard.
    let strict = options.set_strict_mode(true);
    let options = if JpegDecoder::new_with_options(ZCursor::new(file), strict).decode_headers().is_ok() {
        strict
    } else {
        options
    };
    let decoder_to =
        |wanted| JpegDecoder::new_with_options(ZCursor::new(file), options.jpeg_set_out_colorspace(wanted));
    let mut headers = decoder_to(ColorSpace::RGB);
    headers.decode_headers().map_err(damaged)?;
    let (width, height) = headers.dimensions().unwrap_or_default();
    check_size(width, height)?;
    let stored = headers.input_colorspace().unwrap_or(ColorSpace::RGB);
    // A progressive one is held as 16-bit coefficients too.
    let is_progressive = headers.info().is_some_and(|info| info.sof.is_progressive());
    check_bytes(width * height * stored.num_components() * if is_progressive { 3 } else { 1 })?;
    let stored_kind = match stored {
        ColorSpace::CMYK | ColorSpace::YCCK => Channels::Inks,
        ColorSpace::Luma => Channels::Grey,
        _ => Channels::Rgb,
    };
    let unknown_press =
        (stored_kind == Channels::Inks).then(|| Err("press's CMYK colour space, with no profile,".into()));
    let space = headers.icc_profile().map(|profile| embedded(&profile, stored_kind)).or(unknown_press);
    let keeps_inks = stored_kind == Channels::Inks && matches!(space, Some(Ok(_)));
    let mut decoder = decoder_to(if keeps_inks { stored } else { ColorSpace::RGB });
    let mut bytes = decoder.decode().map_err(damaged)?;
    let kind = match decoder.output_colorspace().unwrap_or(ColorSpace::RGB).num_components() {
        1 => Channels::Grey,
        3 => Channels::Rgb,
        _ => Channels::Inks,
    };
    if kind == Channels::Inks {
        bytes.as_chunks_mut().0.iter_mut().for_each(|pixel| as_amounts(pixel, stored));
    }
    let orientation = orientation_in(headers.exif().map(Vec::as_slice));
    Ok(Raster {
        bytes,
        size: [width, height],
        orientation,
        kind,
        has_alpha: false,
        bytes_a_channel: 1,
        space,
    })
}

pub(super) fn read_picture(file: &[u8], path: &Path) -> Result<Picture> {
    panics::reading(path, || {
        ensure!(is_picture(file), "this is no PNG or JPEG; save the picture as one of those");
        let mut raster = if file.starts_with(PNG_SIGNATURE) { decode_png(file)? } else { decode_jpeg(file)? };
        let name = path.display().to_string();
        let space = raster.space.take().transpose();
        let unapplied =
            space.as_ref().err().map(|space| warn::colour_space_not_applied(space).in_file(&name));
        let profile = space.ok().flatten().unwrap_or_else(|| Profile::of_primaries(RgbSpace::SRGB, None));
        let pixels = raster.bytes.chunks_exact(raster.channels() * raster.bytes_a_channel);
        let pixels = pixels.map(|pixel| raster.values(pixel));
        let mut picture = Picture::new(name, raster.size, raster.orientation, pixels, profile);
        ensure!(!picture.shades.is_empty(), "the whole picture is transparent");
        picture.warnings.extend(unapplied);
        Ok(picture)
    })
}

impl Picture {
    /// Reads a PNG or JPEG, in the colour space that it states, or else in sRGB.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        read_picture(&read_bytes(path.as_ref())?, path.as_ref())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use png::{BitDepth, ColorType};

    #[test]
    fn grey_deep_and_transparent_pixels_become_16_bit_rgb() {
        for (colour, depth, bytes, expected) in [
            (ColorType::Grayscale, BitDepth::Four, &[0x5f][..], &[[0x5555; 3], [0xffff; 3]][..]),
            (ColorType::GrayscaleAlpha, BitDepth::Eight, &[7, 0, 9, 1], &[[0x909; 3]]),
            (ColorType::Grayscale, BitDepth::Sixteen, &[0x00, 0xff, 0xff, 0xff], &[[0xff; 3], [0xffff; 3]]),
            (ColorType::Rgba, BitDepth::Eight, &[1, 2, 3, 255, 4, 5, 6, 0], &[[0x101, 0x202, 0x303]]),
        ] {
            let mut file = Vec::new();
            let mut encoder = png::Encoder::new(&mut file, 2, 1);
            encoder.set_color(colour);
            encoder.set_depth(depth);
            encoder.write_header().unwrap().write_image_data(bytes).unwrap();
            let pixels = read_picture(&file, Path::new("two.png")).unwrap().sample;
            assert_eq!(Vec::from_iter(pixels.iter().map(|pixel| &pixel[..3])), expected);
            assert!(read_picture(&file[..40], Path::new("cut.png")).is_err());
        }
    }
}
