//! Makes the tables of the kinds of printing from the real charts in `INKSET_TEST_DATA`, and prints the error on
//! each chart when it is left out. With `-- --write` it puts the tables in `inksets/printing/`.

#[path = "../tests/support/mod.rs"]
mod support;

use support::records::{Calibration, Trial};

const NOTICE: &str = "# Made from real charts by `cargo bench --bench processes -- --write`.\n";

fn main() {
    let found = Calibration::run();
    println!("| Way | Kind | Chart | Volume error | Mismatch |\n|---|---|---|---|---|");
    let mut trials = found.trials.clone();
    trials.sort_by_key(|trial| (trial.way, trial.kind));
    for Trial { way, kind, chart, volume_error, mismatch } in trials {
        println!("| {way} | {kind} | {chart} | {volume_error:+.1} % | {mismatch:.1} % |");
    }
    for way in ["solids", "moved", "candidates"] {
        let covered = found.covered(way);
        let count = covered.iter().filter(|&&is_covered| is_covered).count();
        println!("\n{way}: {count} of {} charts lie in the ranges that the others give.", covered.len());
    }
    let tables = [
        ("kinds", found.kinds_table()),
        ("presses", found.presses_table()),
        ("track-record", found.track_record_table()),
    ];
    for (name, table) in tables {
        println!("\n{table}");
        if std::env::args().any(|argument| argument == "--write") {
            std::fs::write(
                support::repository(&format!("inksets/printing/{name}.csv")),
                NOTICE.to_owned() + &table,
            )
            .unwrap();
        }
    }
}
