//! From a file to text with plain line ends.

use crate::error::{Error, Result, ensure};
use crate::icc::is_profile;
use crate::wording::option_name::ENCODING;
use crate::wording::{Warning, warn};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

pub(crate) const PNG_SIGNATURE: &[u8] = b"\x89PNG";
const JPEG_SIGNATURE: &[u8] = b"\xff\xd8\xff";
const MAX_FILE_BYTES: u64 = 64 << 20;
/// For profiles and pictures. One table of seven inks on nine nodes takes 29 MB, and a profile may have three.
const MAX_BINARY_BYTES: u64 = 192 << 20;
/// Enough of a file's start to show UTF-16 by its zeros.
const UTF16_SAMPLE_BYTES: usize = 400;
/// Enough to hold an XML declaration.
const XML_DECLARATION_BYTES: usize = 100;

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    /// Enough to tell a profile or a picture.
    const HEAD_BYTES: u64 = 128;
    let failed = |cause| Error::io("read it", path, &cause);
    let mut file = std::fs::File::open(path).map_err(failed)?;
    let mut bytes = Vec::new();
    file.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
    check_limit(&bytes, size, path)?;
    bytes.reserve_exact(size as usize);
    // A pipe has no size, so the limit also applies while reading.
    file.take(most_bytes(&bytes)).read_to_end(&mut bytes).map_err(failed)?;
    check_size(&bytes, path).map(|()| bytes)
}

pub(crate) fn is_picture(head: &[u8]) -> bool {
    head.starts_with(PNG_SIGNATURE) || head.starts_with(JPEG_SIGNATURE)
}

/// For a file that starts with `head`.
fn most_bytes(head: &[u8]) -> u64 {
    if is_profile(head) || is_picture(head) { MAX_BINARY_BYTES } else { MAX_FILE_BYTES }
}

fn check_limit(head: &[u8], size: u64, path: &Path) -> Result<()> {
    let most = most_bytes(head);
    if size > most {
        let message = format!("the file is past the limit of {} MB", most >> 20);
        return Err(Error::input(message).in_file(path.display()));
    }
    Ok(())
}

pub(crate) fn check_size(bytes: &[u8], path: &Path) -> Result<()> {
    check_limit(bytes, bytes.len() as u64, path)
}

pub(crate) struct Decoded<'a> {
    /// A large file is not copied unless it must be changed.
    pub text: Cow<'a, str>,
    /// Its name, and why it was chosen.
    pub encoding: String,
    /// Whether nothing told the encoding, so that Windows-1252 was assumed.
    pub guessed: bool,
}

/// UTF-16 without a byte-order mark shows as a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(UTF16_SAMPLE_BYTES)];
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, parity)| zeros(parity) * 3 > head.len() && zeros(1 - parity) * 10 < head.len())
        .map(|(encoding, _)| encoding)
}

fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(bytes.strip_prefix(b"<?xml")?.get(..XML_DECLARATION_BYTES)?);
    let label = head.split("?>").next()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes())
        .filter(|encoding| encoding.is_ascii_compatible() && *encoding != UTF_8)
}

/// Text in a code page hardly ever makes valid sequences, so as many of them as faults means damaged UTF-8.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return true;
    }
    let sequences: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let faults = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    sequences >= faults
}

/// The warning for a name that a guessed encoding may have garbled.
pub(crate) fn doubt_about<'a>(mut names: impl Iterator<Item = &'a String>) -> Option<Warning> {
    let name = names.find(|name| !name.is_ascii())?;
    Some(warn::encoding_guessed(name))
}

/// Without a doubled byte-order mark, the end-of-file mark of DOS, carriage returns, or NULs that pad a
/// field.
fn plain_lines(text: Cow<str>) -> Result<Cow<str>> {
    if !text.contains(['\0', '\r', '\u{1a}']) && !text.starts_with('\u{feff}') {
        return Ok(text);
    }
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    let is_binary = text.contains('\0') && text.contains(|c: char| c.is_control() && !"\0\t\n\r".contains(c));
    // Zeros in place of digits would join what is left of them into another number.
    let pads_a_line = |line: &str| !line.trim_end_matches(['\0', ' ', '\t', '\r']).contains('\0');
    ensure!(
        !is_binary && text.split('\n').all(pads_a_line),
        "this is not a text file, a workbook or a measurement format known here; export it as CSV, \
         CGATS or CxF"
    );
    let mut plain = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let content = line.strip_suffix('\n').unwrap_or(line);
        let ends = if content.len() < line.len() { 2 } else { 0 };
        let content = (0..ends).fold(content, |rest, _| rest.strip_suffix('\r').unwrap_or(rest));
        plain.extend(content.chars().filter(|&c| c != '\0').map(|c| if c == '\r' { '\n' } else { c }));
        plain.extend((ends > 0).then_some('\n'));
    }
    Ok(plain.into())
}

pub(crate) fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<Decoded<'a>> {
    ensure!(
        !bytes.starts_with(b"\xff\xfe\0\0") && !bytes.starts_with(b"\0\0\xfe\xff"),
        "the file is UTF-32; save it as UTF-8"
    );
    let unknown = |label: &str| {
        Error::input(format!("unknown encoding \"{label}\"; try utf-8, windows-1250 or shift_jis"))
    };
    let given =
        label.map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label))).transpose()?;
    let mut guessed = false;
    let (encoding, reason) = if let Some((marked, _)) = Encoding::for_bom(bytes) {
        (marked, " (byte-order mark)")
    } else if let Some(given) = given {
        (given, " (as asked)")
    } else if let Some(wide) = unmarked_utf16(bytes) {
        (wide, "")
    } else if let Some(declared) = declared_in_xml(bytes) {
        (declared, " (declared)")
    } else if is_mostly_utf8(bytes) {
        (UTF_8, "")
    } else {
        guessed = true;
        (WINDOWS_1252, " (assumed, since it is not UTF-8)")
    };
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    let text = plain_lines(text)?;
    if damaged && let Some(place) = text.find('\u{fffd}') {
        let error = Error::input(format!(
            "the text is not valid {}; name its encoding with {ENCODING}",
            encoding.name()
        ));
        return Err(error.at_line(text[..place].matches('\n').count() + 1));
    }
    Ok(Decoded { text, encoding: format!("{}{reason}", encoding.name()), guessed })
}
