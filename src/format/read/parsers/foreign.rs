//! Formats that are recognised and cannot be read, and what to export in their place.

use crate::error::Error;
use std::path::Path;

const AS_TEXT: &str = "export the spectra from its software as text or CSV";
const AS_MEASUREMENTS: &str = "export the measurements as CGATS, CxF3 or CSV";
const AS_A_SHEET: &str = "save it as .xlsx, .ods or CSV";
const UNPACKED: &str = "unpack it first";
const AS_A_GAMUT: &str = "it has no spectra or patches, so give a measurement file";

fn refusal(format: &str, advice: &str) -> Error {
    Error::input(format!("this is {format}, which cannot be read here; {advice}"))
}

pub(super) fn by_signature(bytes: &[u8]) -> Option<Error> {
    /// Where a signature starts, the signature, the format, and what to do.
    const KNOWN: [(usize, &[u8], &str, &str); 17] = [
        (0, b"%PDF-", "a PDF", AS_MEASUREMENTS),
        (0, b"\x89PNG", "a PNG picture", AS_A_GAMUT),
        (0, b"\xff\xd8\xff", "a JPEG picture", AS_A_GAMUT),
        (0, b"II*\0", "a TIFF picture", "for its gamut, save it as PNG"),
        (0, b"MM\0*", "a TIFF picture", "for its gamut, save it as PNG"),
        (0, b"ASEF\0", "an Adobe swatch file", AS_MEASUREMENTS),
        (0, b"8BCB\0", "an Adobe colour book", AS_MEASUREMENTS),
        (0, b"PEPE", "PerkinElmer's binary .sp", AS_TEXT),
        (1, b"Varian UV", "a Cary's binary scan", AS_TEXT),
        (0, b"AVS8", "Avantes' binary format", AS_TEXT),
        (0, b"L~S ", "JASCO's binary .jws", AS_TEXT),
        (0, b"SQLite format 3\0", "an SQLite database", AS_MEASUREMENTS),
        (4, b"Standard Jet DB", "an Access database", AS_MEASUREMENTS),
        (0, b"MATLAB 5", "a MATLAB file", AS_TEXT),
        (0, b"\x89HDF", "an HDF5 file", AS_TEXT),
        (0, b"\x1f\x8b", "a gzip archive", UNPACKED),
        (0, b"7z\xbc\xaf", "a 7-Zip archive", UNPACKED),
    ];
    let has =
        |start: usize, signature: &[u8]| bytes.get(start..).is_some_and(|rest| rest.starts_with(signature));
    let (_, _, format, advice) = KNOWN.iter().find(|(start, signature, ..)| has(*start, signature))?;
    Some(refusal(format, advice))
}

/// For a file that proved to be neither text nor a workbook.
pub(crate) fn by_extension(path: &Path) -> Option<Error> {
    let extension = path.extension()?.to_string_lossy().to_lowercase();
    let (format, advice) = match extension.as_str() {
        "spc" => ("a binary .spc scan", AS_TEXT),
        "jws" => ("JASCO's binary .jws", AS_TEXT),
        "dsw" | "bsw" => ("a Cary's binary scan", AS_TEXT),
        "spa" | "spg" => ("Thermo's binary format", AS_TEXT),
        "asd" => ("an ASD spectrometer's binary file", AS_TEXT),
        "procspec" => ("Ocean's .ProcSpec", AS_TEXT),
        "trm" | "abs" | "roh" | "drk" | "ref" | "rfl8" | "raw8" | "trm8" | "abs8" | "irr8" | "rfl8x" => {
            ("Avantes' binary format", AS_TEXT)
        }
        "mes" | "bdt" => ("a SpectraMagic file", AS_MEASUREMENTS),
        "xlsb" => ("a binary Excel workbook", AS_A_SHEET),
        "numbers" => ("a Numbers workbook", AS_A_SHEET),
        "doc" | "docx" | "odt" => ("a text document", "copy its table into a workbook"),
        "zip" => ("a zip archive", UNPACKED),
        _ => return None,
    };
    Some(refusal(format, advice))
}
