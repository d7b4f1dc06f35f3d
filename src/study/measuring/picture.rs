//! A picture, kept in the few forms that jobs need, so that a large one takes little memory.

use crate::color::{Lab, Xyz};
use crate::geometry::{Point, add, scale};
use crate::icc::Profile;
use crate::parallel;
use crate::sorting::Sorting;
use crate::wording::Warning;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

/// The value of each of the profile's channels, in 16 bits.
pub(crate) type Pixel = [u16; 4];

/// A larger picture is sampled evenly for its gamut.
const PIXELS_SAMPLED: usize = 2_000_000;
/// In pixels. A preview is for a screen.
const LONGEST_SIDE: usize = 1200;
/// Those that stand for a picture as targets. A search looks at no more.
const MOST_TARGETS: usize = 600;

/// Pixels, row by row.
#[derive(Clone)]
pub(crate) struct Image<T> {
    pub width: usize,
    pub pixels: Vec<T>,
}

impl<T: Copy> Image<T> {
    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    pub fn from_fn([width, height]: [usize; 2], pixel: impl Fn(usize, usize) -> T) -> Self {
        Self { width, pixels: (0..width * height).map(|index| pixel(index % width, index / width)).collect() }
    }

    pub fn at(&self, x: usize, y: usize) -> T {
        self.pixels[y * self.width + x]
    }

    /// As it is to be shown, by its `orientation` in Exif, from 1 to 8.
    fn upright(&self, orientation: u16) -> Self {
        let (width, height, is_on_its_side) = (self.width, self.height(), orientation > 4);
        Self::from_fn(if is_on_its_side { [height, width] } else { [width, height] }, |x, y| {
            let (x, y) = if is_on_its_side { (y, x) } else { (x, y) };
            let x = if matches!(orientation, 2 | 3 | 7 | 8) { width - 1 - x } else { x };
            self.at(x, if matches!(orientation, 3 | 4 | 6 | 7) { height - 1 - y } else { y })
        })
    }
}

impl Image<[u8; 3]> {
    /// Each new pixel is the mean of those that it covers.
    pub fn resized(&self, size: [usize; 2]) -> Self {
        let covered = |place: usize, new: usize, old: usize| {
            place * old / new..((place + 1) * old / new).max(place * old / new + 1)
        };
        Self::from_fn(size, |x, y| {
            let (across, down) = (covered(x, size[0], self.width), covered(y, size[1], self.height()));
            let count = across.len() * down.len();
            let block = || down.clone().flat_map(|y| across.clone().map(move |x| self.at(x, y)));
            [0, 1, 2].map(|channel| {
                (block().map(|pixel| usize::from(pixel[channel])).sum::<usize>() / count) as u8
            })
        })
    }

    /// The largest size of its shape within `room`.
    pub fn size_within(&self, room: [usize; 2]) -> [usize; 2] {
        let factor = (room[0] as f64 / self.width as f64).min(room[1] as f64 / self.height() as f64);
        [self.width, self.height()].map(|side| ((side as f64 * factor).round() as usize).max(1))
    }
}

impl<T> std::fmt::Debug for Image<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Image").field("width", &self.width).finish_non_exhaustive()
    }
}

#[derive(Clone, Copy, Default)]
struct PixelSum {
    values: [u64; 4],
    count: u64,
}

impl PixelSum {
    fn add(&mut self, pixel: Pixel) {
        self.values.iter_mut().zip(pixel).for_each(|(sum, value)| *sum += u64::from(value));
        self.count += 1;
    }

    fn mean(&self) -> Option<Pixel> {
        (self.count > 0).then(|| self.values.map(|sum| (sum / self.count) as u16))
    }
}

/// A PNG or JPEG. [`Picture::open`] reads one.
#[derive(Clone, Debug)]
pub struct Picture {
    pub(crate) name: String,
    /// One of every `stride` pixels.
    pub(crate) sample: Arc<[Pixel]>,
    pub(crate) stride: usize,
    /// All its pixels, in groups that differ by less than one part in 64: the mean of each, and its size.
    pub(crate) shades: Arc<[(Pixel, f64)]>,
    /// A transparent pixel is `None`.
    pub(crate) preview: Arc<Image<Option<Pixel>>>,
    pub(crate) profile: Profile,
    pub(crate) warnings: Vec<Warning>,
    palette: OnceLock<Vec<(Lab, f64)>>,
}

impl Picture {
    /// `pixels` come row by row, and are `None` where they are transparent.
    pub(crate) fn new(
        name: String,
        [width, height]: [usize; 2],
        orientation: u16,
        mut pixels: impl Iterator<Item = Option<Pixel>>,
        profile: Profile,
    ) -> Self {
        let (channels, bits) = if profile.channels.len() == 4 { (4, 5) } else { (3, 6) };
        let mut shades = vec![PixelSum::default(); 1 << (channels * bits)];
        let (stride, shrink) =
            ((width * height).div_ceil(PIXELS_SAMPLED), width.max(height).div_ceil(LONGEST_SIDE));
        let mut blocks = vec![PixelSum::default(); width.div_ceil(shrink)];
        let mut preview = Image { width: blocks.len(), pixels: Vec::new() };
        let (mut sample, mut until_sampled) = (Vec::new(), 0);
        for y in 0..height {
            for (x, pixel) in (0..width as u32).zip(&mut pixels) {
                if until_sampled == 0 {
                    sample.extend(pixel);
                    until_sampled = stride;
                }
                until_sampled -= 1;
                let Some(pixel) = pixel else { continue };
                let shade = pixel[..channels]
                    .iter()
                    .fold(0, |high, &own| high << bits | usize::from(own >> (16 - bits)));
                shades[shade].add(pixel);
                blocks[(x / shrink as u32) as usize].add(pixel);
            }
            if (y + 1) % shrink == 0 || y + 1 == height {
                preview.pixels.extend(blocks.iter_mut().map(|block| std::mem::take(block).mean()));
            }
        }
        Self {
            name,
            sample: sample.into(),
            stride,
            shades: shades.iter().filter_map(|sum| Some((sum.mean()?, sum.count as f64))).collect(),
            preview: preview.upright(orientation).into(),
            profile,
            warnings: Vec::new(),
            palette: OnceLock::new(),
        }
    }

    /// Under D50. That of a picture in a printer's inks is on that printer's paper.
    pub(crate) fn xyz(&self, pixel: Pixel) -> Xyz {
        let device = pixel.map(|value| f64::from(value) / f64::from(u16::MAX));
        self.profile.xyz(&device[..self.profile.channels.len()])
    }

    /// Relative to the picture's own white.
    pub(crate) fn colour(&self, pixel: Pixel) -> Lab {
        self.xyz(pixel).to_lab(self.profile.white)
    }

    /// A few hundred relative colours, each with the percent of the pixels that it is the mean of. The commonest is
    /// first. Flat artwork keeps its very colours.
    pub(crate) fn palette(&self) -> &[(Lab, f64)] {
        /// In CIELAB units: the side of the cells that colours are grouped by, at first, and how it grows.
        const FIRST_CELL: f64 = 0.5;
        const GROWTH: f64 = 1.25;
        self.palette.get_or_init(|| {
            let whole: f64 = self.shades.iter().map(|(_, count)| count).sum();
            let colours = parallel::map_light(&self.shades, |&(pixel, count)| (self.colour(pixel).0, count));
            // It gives up as soon as there are too many.
            let grouped = |side: f64| {
                let mut cells: BTreeMap<[i32; 3], (Point, f64)> = BTreeMap::new();
                for &(colour, count) in &colours {
                    let (sum, pixels) =
                        cells.entry(colour.map(|value| (value / side).round() as i32)).or_default();
                    (*sum, *pixels) = (add(*sum, scale(colour, count)), *pixels + count);
                    (cells.len() <= MOST_TARGETS).then_some(())?;
                }
                Some(cells)
            };
            let cells = std::iter::successors(Some(FIRST_CELL), |side| Some(side * GROWTH)).find_map(grouped);
            let mean =
                |(sum, pixels): (Point, f64)| (Lab(scale(sum, pixels.recip())), 100.0 * pixels / whole);
            let mut palette = Vec::from_iter(cells.unwrap_or_default().into_values().map(mean));
            palette.sort_by_number(|(_, percent)| -percent);
            palette
        })
    }
}
