//! What earlier releases promised: the library, the options, the JSON keys, and stored files with their
//! figures.

use crate::support::*;
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::PathBuf;

#[rustfmt::skip]
#[allow(clippy::all, reason = "the fixture is never edited")]
#[path = "../fixtures/release-1/program.rs"]
mod program_1;

#[rustfmt::skip]
#[allow(clippy::all, reason = "the fixture is never edited")]
#[path = "../fixtures/release-2/program.rs"]
mod program_2;

#[rustfmt::skip]
#[allow(clippy::all, reason = "the fixture is never edited")]
#[path = "../fixtures/release-3/program.rs"]
mod program_3;

/// Another instruction set rounds differently, and so takes other samples.
const SAME_FIGURE_PERCENT: f64 = 0.1;

fn stored(release: u32) -> PathBuf {
    repository(&format!("tests/fixtures/release-{release}")).into()
}

fn promised(release: u32) -> Value {
    serde_json::from_str(&std::fs::read_to_string(stored(release).join("commands.json")).unwrap()).unwrap()
}

fn texts(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap())
}

/// Collects the path and the kind of every value, with `*` for any place in a list.
fn collect_keys(value: &Value, path: &str, keys: &mut BTreeSet<(String, &'static str)>) {
    let kind = match value {
        Value::Object(object) => {
            object.iter().for_each(|(key, inner)| collect_keys(inner, &format!("{path}/{key}"), keys));
            "object"
        }
        Value::Array(list) => {
            list.iter().for_each(|inner| collect_keys(inner, &format!("{path}/*"), keys));
            "list"
        }
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "text",
    };
    keys.insert((path.into(), kind));
}

fn check_options(release: u32) {
    let (folder, promised) = (Folder::new(), promised(release));
    let accepts = |line: &str| folder.output(&format!("{line} --help")).status.success();
    assert!(!accepts("gamut --no-such-option") && !accepts("gamut --method no-such-method"));
    for (command, own) in promised["options"].as_object().unwrap() {
        for option in texts(own).chain(texts(&promised["options"][""])) {
            assert!(accepts(&format!("{command} {option}")), "{command} {option}");
        }
    }
}

/// Runs the command lines that the release lists under `list`, among copies of its stored files.
fn check_runs(release: u32, list: &str) {
    let folder = Folder::new();
    for entry in std::fs::read_dir(stored(release)).unwrap().map(Result::unwrap) {
        folder.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    for run in promised(release)[list].as_array().unwrap() {
        let line = run["line"].as_str().unwrap();
        let found = folder.json(line);
        for (pointer, figure) in run["figures"].as_object().unwrap() {
            let (now, then) = (number(found.pointer(pointer).unwrap()), number(figure));
            assert!(
                now == then || percent_off(now, then) < SAME_FIGURE_PERCENT,
                "{line}: {pointer} is {now}, and was {then}"
            );
        }
        let mut keys = BTreeSet::new();
        collect_keys(&found, "", &mut keys);
        for (kind, paths) in run["keys"].as_object().unwrap() {
            for path in texts(paths) {
                // A key that was null may hold anything.
                let is_kept = keys.iter().any(|key| key.0 == path && (key.1 == kind || kind == "null"));
                assert!(is_kept, "{line}: {path} is no longer there as {kind}");
            }
        }
    }
}

#[test]
fn a_program_written_against_release_1_compiles_and_runs() {
    program_1::run(&stored(1), &Folder::new().path("")).unwrap();
}

#[test]
fn every_option_of_release_1_is_accepted_with_each_of_its_values() {
    check_options(1);
}

#[test]
fn files_stored_by_release_1_give_its_figures_under_its_json_keys() {
    check_runs(1, "runs");
}

#[test]
fn a_program_written_against_release_2_compiles_and_runs() {
    program_2::run(&stored(2), &Folder::new().path("")).unwrap();
}

#[test]
fn every_option_of_release_2_is_accepted_with_each_of_its_values() {
    check_options(2);
}

#[test]
fn files_stored_by_release_2_give_its_figures_under_its_json_keys() {
    check_runs(2, "runs");
}

#[test]
#[ignore = "slow"]
fn the_longer_jobs_of_release_2_give_its_figures_under_its_json_keys() {
    check_runs(2, "slow_runs");
}

#[test]
fn a_program_written_against_release_3_compiles_and_runs() {
    program_3::run(&stored(3), &Folder::new().path("")).unwrap();
}

#[test]
fn every_option_of_release_3_is_accepted_with_each_of_its_values() {
    check_options(3);
}

#[test]
fn files_stored_by_release_3_give_its_figures_under_its_json_keys() {
    check_runs(3, "runs");
}

#[test]
#[ignore = "slow"]
fn the_longer_jobs_of_release_3_give_its_figures_under_its_json_keys() {
    check_runs(3, "slow_runs");
}
