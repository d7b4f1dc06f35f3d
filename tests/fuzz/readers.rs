//! Feeds one of our parsers, which `INKSET_FUZZ` names. libFuzzer ends at any panic, before the library can turn it
//! into an error. The script `run` beside this file gives each parser its seeds.

#![no_main]

use inkset::{Conditions, InkSet, Measurements, ReadOptions};
use std::io::Write;
use std::sync::LazyLock;

static PARSER: LazyLock<String> = LazyLock::new(|| std::env::var("INKSET_FUZZ").expect("INKSET_FUZZ is set"));

/// Unpacked, so that a change to the bytes is a change to the XML.
fn as_open_document(content: &[u8]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    zip.start_file("content.xml", stored).unwrap();
    zip.write_all(content).unwrap();
    zip.finish().unwrap().into_inner()
}

fn read(bytes: &[u8]) {
    let Ok(file) = Measurements::from_bytes("fuzzed", bytes, &ReadOptions::default()) else { return };
    for sample in inkset::inspect(&file, &Conditions::default()).into_iter().flat_map(|found| found.samples) {
        assert!(sample.lab.iter().flat_map(|lab| &lab.0).chain(&sample.amounts).all(|value| value.is_finite()));
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match PARSER.as_str() {
    "set" => drop(InkSet::from_bytes("fuzzed.toml", bytes, &ReadOptions::default())),
    "ods" => read(&as_open_document(bytes)),
    // An archive or a compound file would be calamine's to parse.
    _ if bytes.starts_with(b"PK") || bytes.starts_with(b"\xd0\xcf") => {}
    _ => read(bytes),
});
