//! What the tests and the benchmarks share.

#![allow(dead_code, reason = "each test and benchmark uses a part")]

pub mod dense_search;
pub mod kinds;
pub mod neugebauer;
pub mod oversized;
pub mod paints;
pub mod press;
pub mod prints;
pub mod rays;
pub mod records;
pub mod terminal;
pub mod zonohedron;

use inkset::{InkSet, ReadOptions};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub const BINARY: &str = env!("CARGO_BIN_EXE_inkset");
pub const AIRBRUSH_EIGHT: [&str; 8] =
    ["Cerulean Blue", "Magenta", "Lemon Yellow", "Black", "Orange", "Viridian", "Violet", "Scarlet"];

pub fn repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// An invented file in some instrument's dialect.
pub fn case(name: &str) -> String {
    repository(&format!("tests/fixtures/cases/{name}"))
}

/// A file of the real measurements, which must be there.
pub fn data(path: &str) -> String {
    let folder =
        std::env::var("INKSET_TEST_DATA").expect("INKSET_TEST_DATA names the folder of real measurements");
    Path::new(&folder)
        .join(path)
        .canonicalize()
        .unwrap_or_else(|_| panic!("{path} is missing from {folder}"))
        .display()
        .to_string()
}

pub fn python() -> String {
    std::env::var("INKSET_PYTHON").unwrap_or("python3".into())
}

pub fn open(source: &str) -> InkSet {
    InkSet::open(&[source], &ReadOptions::default()).unwrap()
}

pub fn volume(set: &InkSet) -> f64 {
    inkset::gamut(set, &Default::default(), &Default::default()).unwrap().volume
}

pub fn percent_off(found: f64, expected: f64) -> f64 {
    100.0 * (found / expected - 1.0).abs()
}

pub fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|i| (a[i] - b[i]).powi(2)).sum::<f64>().sqrt()
}

/// a · (b × c).
pub fn triple_product(a: [f64; 3], b: [f64; 3], c: [f64; 3]) -> f64 {
    (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum()
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

/// Splits a command line at the spaces outside double quotes.
pub fn words(line: &str) -> Vec<String> {
    let split = |(index, part): (usize, &str)| {
        if index % 2 == 1 {
            vec![part.to_owned()]
        } else {
            part.split_whitespace().map(String::from).collect()
        }
    };
    line.split('"').enumerate().flat_map(split).collect()
}

/// An empty folder to run programs in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: &str, line: &str) -> Command {
        let mut command = Command::new(program);
        command.args(words(line)).current_dir(self.0.path());
        command
    }

    /// Runs any program, which must succeed, and returns what it printed.
    pub fn tool(&self, program: &str, line: &str) -> String {
        let output =
            self.command(program, line).output().unwrap_or_else(|_| panic!("{program} is installed"));
        assert!(output.status.success(), "{program} {line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into()
    }

    pub fn output(&self, line: &str) -> Output {
        self.command(BINARY, line).output().unwrap()
    }

    pub fn run(&self, line: &str) -> String {
        self.tool(BINARY, line)
    }

    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json"))).unwrap()
    }

    /// The command must end with status 1, print no result, and say each of `parts`.
    #[track_caller]
    pub fn refuses(&self, line: &str, parts: &[&str]) {
        let output = self.output(line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{line}: {message}");
        assert!(parts.iter().all(|part| message.contains(part)), "{line}: expected {parts:?} in: {message}");
    }
}
