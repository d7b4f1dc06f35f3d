//! Writes an output profile of version 2.4, which every program reads. moxcms writes only version 4, and no
//! names of inks.

use super::pcs::{D50, LabEncoding};
use super::tags::{COLORANT_NAME_BYTES, ENTRY_BYTES, HEADER_BYTES, NAME_KEY, Signature};
use crate::color::{Lab, Xyz};

/// A table of 16-bit values: a curve for each input, a grid, and a curve for each output. All values are
/// given from 0 to 1.
pub(crate) struct Lut16 {
    pub input_curves: Vec<Vec<f64>>,
    /// Along each input.
    pub nodes: usize,
    /// The first input varies most slowly.
    pub grid: Vec<f32>,
    pub output_curves: Vec<Vec<f64>>,
}

pub(crate) struct Colorant {
    pub name: String,
    /// Of its solid, relative to the medium.
    pub lab: Lab,
}

pub(crate) struct OutputProfile {
    pub description: String,
    pub copyright: String,
    pub colorants: Vec<Colorant>,
    /// Whether those are cyan, magenta, yellow and black, in that order.
    pub is_cmyk: bool,
    pub media_white: Xyz,
    pub amounts_to_colour: Lut16,
    pub colour_to_amounts: Lut16,
    pub perceptual_colour_to_amounts: Lut16,
    /// 0 inside the gamut.
    pub out_of_gamut: Lut16,
}

/// Bytes in the making, big end first.
struct Bytes(Vec<u8>);

impl Bytes {
    fn of_type(signature: &Signature) -> Self {
        Self([signature, &[0; 4][..]].concat())
    }

    fn raw(mut self, bytes: &[u8]) -> Self {
        self.0.extend(bytes);
        self
    }

    fn count(self, count: usize) -> Self {
        self.raw(&(count as u32).to_be_bytes())
    }

    fn units(mut self, units: impl IntoIterator<Item = u16>) -> Self {
        self.0.extend(units.into_iter().flat_map(u16::to_be_bytes));
        self
    }

    fn shares(self, shares: impl IntoIterator<Item = f64>) -> Self {
        self.units(shares.into_iter().map(|share| (share * f64::from(u16::MAX)).round() as u16))
    }

    /// As s15Fixed16.
    fn fixed(self, values: &[f64]) -> Self {
        values.iter().fold(self, |bytes, value| bytes.raw(&((value * 65536.0).round() as i32).to_be_bytes()))
    }

    fn xyz(self, xyz: Xyz) -> Self {
        self.fixed(&xyz.0.map(|value| value / 100.0))
    }

    fn padded_to(mut self, length: usize) -> Self {
        self.0.resize(length, 0);
        self
    }
}

/// Seven-bit and printable, as the older tags must be, and ended by a zero.
fn ascii(text: &str) -> Vec<u8> {
    let plain = |c: char| if c == ' ' || c.is_ascii_graphic() { c as u8 } else { b'?' };
    text.replace('Δ', "d").chars().map(plain).chain([0]).collect()
}

impl Lut16 {
    fn bytes(&self) -> Vec<u8> {
        const IDENTITY: [f64; 9] = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
        let Self { input_curves, nodes, grid, output_curves } = self;
        Bytes::of_type(b"mft2")
            .raw(&[input_curves.len(), output_curves.len(), *nodes, 0].map(|count| count as u8))
            .fixed(&IDENTITY)
            .units([input_curves[0].len(), output_curves[0].len()].map(|entries| entries as u16))
            .shares(input_curves.concat())
            .shares(grid.iter().copied().map(f64::from))
            .shares(output_curves.concat())
            .0
    }
}

fn description(text: &str) -> Vec<u8> {
    /// The Macintosh part, left empty: a script code, a count, and 67 bytes.
    const MACINTOSH: [u8; 70] = [0; 70];
    let (plain, unicode) = (ascii(text), Vec::from_iter(text.encode_utf16().chain([0])));
    Bytes::of_type(b"desc")
        .count(plain.len())
        .raw(&plain)
        .count(0)
        .count(unicode.len())
        .units(unicode)
        .raw(&MACINTOSH)
        .0
}

/// A dictType. Each record points to its key and its value.
fn dictionary(entries: &[[String; 2]]) -> Vec<u8> {
    const RECORD_BYTES: usize = 16;
    let mut records = Bytes::of_type(b"dict").count(entries.len()).count(RECORD_BYTES);
    let start = records.0.len() + entries.len() * RECORD_BYTES;
    let mut texts = Bytes(Vec::new());
    for text in entries.as_flattened() {
        let before = texts.0.len();
        texts = texts.units(text.encode_utf16());
        let length = texts.0.len();
        records = records.count(start + before).count(length - before);
        texts = texts.padded_to(length.next_multiple_of(4));
    }
    records.raw(&texts.0).0
}

/// A profile of a `header` and of tags, each under one or more signatures.
pub(super) fn assembled(header: Vec<u8>, tags: &[(Vec<Signature>, &[u8])]) -> Vec<u8> {
    let count: usize = tags.iter().map(|(signatures, _)| signatures.len()).sum();
    let mut table = Bytes(header).count(count);
    let start = HEADER_BYTES + 4 + count * ENTRY_BYTES;
    let mut contents: Vec<u8> = Vec::new();
    for (signatures, data) in tags {
        for signature in signatures {
            table = table.raw(signature).count(start + contents.len()).count(data.len());
        }
        contents.extend(*data);
        contents.resize(contents.len().next_multiple_of(4), 0);
    }
    let mut bytes = table.raw(&contents).0;
    let size = (bytes.len() as u32).to_be_bytes();
    bytes[..4].copy_from_slice(&size);
    bytes
}

impl OutputProfile {
    fn header(&self) -> Vec<u8> {
        const VERSION: [u8; 4] = [2, 0x40, 0, 0];
        const INTENT_AT: usize = 64;
        const RELATIVE_COLORIMETRIC: usize = 1;
        let space = if self.is_cmyk { "CMYK".into() } else { format!("{:X}CLR", self.colorants.len()) };
        let now = time::OffsetDateTime::now_utc();
        let rest_of_date =
            [now.month().into(), now.day(), now.hour(), now.minute(), now.second()].map(u16::from);
        // The size comes first, and is filled in last.
        Bytes(vec![0; 8])
            .raw(&VERSION)
            .raw(b"prtr")
            .raw(space.as_bytes())
            .raw(b"Lab ")
            .units([now.year() as u16])
            .units(rest_of_date)
            .raw(b"acsp")
            .padded_to(INTENT_AT)
            .count(RELATIVE_COLORIMETRIC)
            .xyz(D50)
            .padded_to(HEADER_BYTES)
            .0
    }

    fn colorant_table(&self) -> Vec<u8> {
        let add = |bytes: Bytes, Colorant { name, lab }: &Colorant| {
            let name = Bytes(ascii(name)).padded_to(COLORANT_NAME_BYTES - 1);
            bytes.raw(&name.0).raw(&[0]).shares(LabEncoding::Legacy.encode(*lab))
        };
        self.colorants.iter().fold(Bytes::of_type(b"clrt").count(self.colorants.len()), add).0
    }

    /// The saturation intent shares the perceptual table.
    pub fn bytes(&self) -> Vec<u8> {
        let name =
            |(number, colorant): (usize, &Colorant)| [format!("{NAME_KEY}{number}"), colorant.name.clone()];
        let tags: [(&[&Signature], Vec<u8>); 9] = [
            (&[b"desc"], description(&self.description)),
            (&[b"cprt"], Bytes::of_type(b"text").raw(&ascii(&self.copyright)).0),
            (&[b"wtpt"], Bytes::of_type(b"XYZ ").xyz(self.media_white).0),
            (&[b"clrt"], self.colorant_table()),
            (&[b"meta"], dictionary(&Vec::from_iter((1..).zip(&self.colorants).map(name)))),
            (&[b"A2B0", b"A2B1", b"A2B2"], self.amounts_to_colour.bytes()),
            (&[b"B2A0", b"B2A2"], self.perceptual_colour_to_amounts.bytes()),
            (&[b"B2A1"], self.colour_to_amounts.bytes()),
            (&[b"gamt"], self.out_of_gamut.bytes()),
        ];
        let owned = |signatures: &[&Signature]| signatures.iter().map(|&&signature| signature).collect();
        assembled(
            self.header(),
            &Vec::from_iter(tags.iter().map(|(signatures, data)| (owned(signatures), &data[..]))),
        )
    }
}
