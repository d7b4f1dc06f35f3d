//! A profile's table of tags, and those tags that hold names and measurements.

use crate::error::{Error, Result, ensure};
use std::io::Read;

pub(super) const HEADER_BYTES: usize = 128;
pub(super) const ENTRY_BYTES: usize = 12;
/// A tag starts with its type and four reserved bytes.
pub(super) const TYPE_BYTES: usize = 8;
pub(super) const COLORANT_NAME_BYTES: usize = 32;
/// In the metadata, followed by a channel's number from 1: a name that the colorant table cannot hold.
pub(super) const NAME_KEY: &str = "INKSET_NAME_";
/// Real profiles have a few dozen.
const MAX_TAGS: usize = 1000;
/// As for any file.
const MAX_UNPACKED_BYTES: u64 = 64 << 20;

pub(super) type Signature = [u8; 4];

pub(crate) fn is_profile(bytes: &[u8]) -> bool {
    bytes.get(36..40) == Some(b"acsp")
}

pub(super) fn number_at(bytes: &[u8], offset: usize) -> Option<usize> {
    Some(u32::from_be_bytes(*bytes.get(offset..)?.first_chunk()?) as usize)
}

/// The bytes that an offset and a size at `entry` point to.
fn pointed_to(bytes: &[u8], entry: usize) -> Option<&[u8]> {
    bytes.get(number_at(bytes, entry)?..)?.get(..number_at(bytes, entry + 4)?)
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the ICC profile is damaged: {cause}"))
}

pub(crate) struct Tags<'a> {
    bytes: &'a [u8],
    tags: Vec<(Signature, &'a [u8])>,
}

impl<'a> Tags<'a> {
    pub fn of(bytes: &'a [u8]) -> Result<Self> {
        ensure!(is_profile(bytes), "this is no ICC profile");
        let count = number_at(bytes, HEADER_BYTES).ok_or_else(|| damaged("it is cut short in its header"))?;
        if count > MAX_TAGS {
            return Err(damaged(format!("it claims {count} tags, past the limit of {MAX_TAGS}")));
        }
        let tag = |index: usize| {
            let entry = HEADER_BYTES + 4 + index * ENTRY_BYTES;
            let signature = bytes.get(entry..).and_then(<[u8]>::first_chunk);
            let signature: Signature =
                *signature.ok_or_else(|| damaged("it is cut short in its table of tags"))?;
            let name = signature.escape_ascii();
            let past_the_end =
                || damaged(format!("its tag \"{name}\" runs past the end of the file; is it cut short?"));
            Ok((signature, pointed_to(bytes, entry + 4).ok_or_else(past_the_end)?))
        };
        Ok(Self { bytes, tags: (0..count).map(tag).collect::<Result<_>>()? })
    }

    pub(super) fn get(&self, signature: &Signature) -> Option<&'a [u8]> {
        self.tags.iter().find(|(own, _)| own == signature).map(|&(_, data)| data)
    }

    pub(super) fn header(&self) -> &'a [u8] {
        &self.bytes[..HEADER_BYTES]
    }

    /// The names of the channels; `None` unless there is a different one for each.
    pub(super) fn colorants(&self, channels: usize) -> Option<Vec<String>> {
        /// A name, and its colour in three 16-bit values.
        const RECORD_BYTES: usize = COLORANT_NAME_BYTES + 6;
        let records = self.get(b"clrt")?.get(TYPE_BYTES + 4..)?.chunks_exact(RECORD_BYTES);
        let name = |(number, record): (usize, &[u8])| {
            let plain = record[..COLORANT_NAME_BYTES].split(|&byte| byte == 0).next().unwrap_or_default();
            self.metadata(&format!("{NAME_KEY}{number}"))
                .unwrap_or_else(|| String::from_utf8_lossy(plain).trim().into())
        };
        let names: Vec<String> = (1..=channels).zip(records).map(name).collect();
        let is_sound = |(place, name): (usize, &String)| !name.is_empty() && !names[..place].contains(name);
        (names.len() == channels && names.iter().enumerate().all(is_sound)).then_some(names)
    }

    fn metadata(&self, key: &str) -> Option<String> {
        const LONGEST_BYTES: usize = 4096;
        let tag = self.get(b"meta")?;
        let text = |entry: usize| {
            let (units, _) = pointed_to(tag, entry).filter(|bytes| bytes.len() <= LONGEST_BYTES)?.as_chunks();
            String::from_utf16(&Vec::from_iter(units.iter().map(|&unit| u16::from_be_bytes(unit)))).ok()
        };
        let (count, record_bytes) =
            (number_at(tag, TYPE_BYTES)?, number_at(tag, TYPE_BYTES + 4)?.min(tag.len()));
        let mut records = (0..count.min(MAX_TAGS)).map(|record| TYPE_BYTES + 8 + record * record_bytes);
        text(records.find(|&record| text(record).as_deref() == Some(key))? + 8)
    }

    /// Each tag that may hold the measurements which the profile was made from, by name, with its text.
    pub fn measurements(&self) -> Vec<(&'static str, Result<Vec<u8>>)> {
        let text_of = |tag: &[u8]| {
            let text = match tag.first_chunk() {
                Some(b"ZXML") => unpacked(tag.get(TYPE_BYTES + 4..).unwrap_or_default())?,
                Some(b"zut8") => unpacked(tag.get(TYPE_BYTES..).unwrap_or_default())?,
                _ => tag.get(TYPE_BYTES..).unwrap_or_default().to_vec(),
            };
            Ok(text.split(|&byte| byte == 0).next().unwrap_or_default().to_vec())
        };
        let held = [("targ", b"targ"), ("CxF", b"CxF ")].into_iter();
        held.filter_map(|(name, signature)| Some((name, text_of(self.get(signature)?)))).collect()
    }
}

fn unpacked(zlib: &[u8]) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    let read = flate2::read::ZlibDecoder::new(zlib).take(MAX_UNPACKED_BYTES + 1).read_to_end(&mut text);
    let count = read.map_err(|cause| Error::input(format!("it cannot be unpacked: {cause}")))?;
    ensure!(count as u64 <= MAX_UNPACKED_BYTES, "unpacked, it is past the limit of 64 MB");
    Ok(text)
}
