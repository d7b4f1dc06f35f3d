//! Small files that ask for a great deal of memory.

use std::io::{Cursor, Write};

/// Each part is some texts, each so many times.
fn archive(parts: &[(&str, &[(&str, usize)])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, texts) in parts {
        zip.start_file(*name, zip::write::SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        texts.iter().for_each(|(text, count)| zip.write_all(text.repeat(*count).as_bytes()).unwrap());
    }
    zip.finish().unwrap().into_inner()
}

fn ods(body: &[(&str, usize)]) -> Vec<u8> {
    archive(&[("content.xml", &[&[("<document>", 1)], body, &[("</document>", 1)]].concat())])
}

/// 400,000 cells that share one string of 8,000 letters.
fn xls_of_one_string() -> Vec<u8> {
    let record =
        |kind: u16, data: &[u8]| [&kind.to_le_bytes()[..], &(data.len() as u16).to_le_bytes(), data].concat();
    let start = |part: u8| record(0x0809, &[0, 6, part, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    let strings = record(
        0x00FC,
        &[&[1, 0, 0, 0, 1, 0, 0, 0][..], &8000u16.to_le_bytes(), &[0], &[b'x'; 8000]].concat(),
    );
    let globals = |sheet_at: u32| {
        let sheet = record(0x0085, &[&sheet_at.to_le_bytes()[..], &[0, 0, 1, 0, b'S']].concat());
        [start(5), sheet, strings.clone(), record(0x000A, &[])].concat()
    };
    let mut stream = [globals(globals(0).len() as u32), start(0x10)].concat();
    for cell in 0..400_000u32 {
        let [row, column] = [cell / 200, cell % 200].map(|place| (place as u16).to_le_bytes());
        stream.extend(record(0x00FD, &[&row[..], &column, &[0; 6]].concat()));
    }
    stream.extend(record(0x000A, &[]));
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&stream).unwrap();
    file.into_inner().into_inner()
}

fn mif(name_bytes: usize) -> Vec<u8> {
    let reading = format!("[MEASUREMENT]\nANGL=I{}\n", " 50".repeat(31));
    format!("[FILE INFO]\n[STANDARD]\nNAME={}\n{}", "x".repeat(name_bytes), reading.repeat(10_000)).into()
}

fn jcamp(block: &str, count: usize) -> Vec<u8> {
    format!("##TITLE=x\n##JCAMP-DX=4.24\n##FIRSTX=380\n##LASTX=730\n##XYDATA=(X++(Y..Y))\n{block}\n##END=\n")
        .repeat(count)
        .into()
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(super::repository(&format!("tests/fixtures/guesses/{name}"))).unwrap()
}

type Maker = fn() -> Vec<u8>;

/// Their names, and what makes each.
pub const FILES: [(&str, Maker); 12] = [
    ("five-stray-cells.xls", || fixture("five-stray-cells.xls")),
    ("nested-spans.ods", || fixture("nested-spans.ods")),
    ("one-string.xls", xls_of_one_string),
    ("empty-sheets.ods", || ods(&[("<table/>", 3_000_000)])),
    ("repeated-text.ods", || {
        let row =
            r#"<table><table-row number-rows-repeated="1000"><table-cell number-columns-repeated="9000"><p>"#;
        ods(&[(row, 1), ("x", 1000), ("</p></table-cell></table-row></table>", 1)])
    }),
    ("empty-strings.xlsx", || archive(&[("xl/sharedStrings.xml", &[("<sst>", 1), ("<si/>", 9_000_000)])])),
    ("huge-name.mif", || mif(1 << 20)),
    ("long-name.mif", || mif(100_000)),
    ("long-line.jdx", || jcamp(&"1 ".repeat(30_000_000), 1)),
    ("repeats.jdx", || jcamp("380 1Js99999", 2000)),
    ("one-line.csv", || ",".repeat(60_000_000).into()),
    ("empty-names.json", || format!("{{\"inks\":[{}\"\"]}}", "\"\",".repeat(10_000_000)).into()),
];
