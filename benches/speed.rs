//! Our speed beside the peers', on this machine. `benches/run` installs the peers and runs this.
//!
//! With `INKSET_TEST_DATA` it uses the real libraries and prints; without, modelled ones of the same sizes.

#[path = "../tests/support/mod.rs"]
mod support;

use inkset::{Control, GamutOptions, InkSet, Measurements, Method, Model};
use rand::{Rng, SeedableRng};
use std::process::Stdio;
use std::time::{Duration, Instant};
use support::press::{Named, Press, csv, joined, modelled, spectra};
use support::*;

/// The shortest of a few runs, which is the one least disturbed.
fn seconds(runs: usize, mut work: impl FnMut()) -> f64 {
    let mut once = || {
        let started = Instant::now();
        work();
        started.elapsed().as_secs_f64()
    };
    (0..runs).map(|_| once()).fold(f64::MAX, f64::min)
}

fn row(work: &str, ours: String, against: String, target: &str) {
    println!("| {work} | {ours} | {against} | {target} |");
}

fn real(path: &str) -> Option<String> {
    std::env::var_os("INKSET_TEST_DATA").map(|_| data(path))
}

/// Paper and `count` inks, each a blend of two built-in ones at a random strength.
fn blended(count: usize) -> Vec<Named> {
    let (rows, mut rng) = (modelled(), rand_xoshiro::SplitMix64::seed_from_u64(0));
    let blend = |index: usize| {
        let ([a, b], share, strength) = (
            [(); 2].map(|()| &rows[rng.random_range(1..rows.len())].1),
            rng.random::<f64>().powi(3),
            rng.random_range(0.5..1.1),
        );
        let band = |band: usize| {
            rows[0].1[band]
                * (a[band].powf(1.0 - share) * b[band].powf(share) / rows[0].1[band]).powf(strength)
        };
        (format!("Ink {index}"), (0..36).map(band).collect())
    };
    [rows[0].clone()].into_iter().chain((0..count).map(blend)).collect()
}

/// The peak memory of a run in MB, which Linux reports, and its time.
fn memory_and_time(folder: &Folder, line: &str) -> (f64, f64) {
    let started = Instant::now();
    let (mut child, mut peak) =
        (folder.command(BINARY, line).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap(), 0.0);
    while child.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        peak = status
            .split("VmHWM:")
            .nth(1)
            .and_then(|rest| rest.split_whitespace().next()?.parse().ok())
            .unwrap_or(peak);
        std::thread::sleep(Duration::from_millis(2));
    }
    (peak / 1024.0, started.elapsed().as_secs_f64())
}

fn exhaustive_nanoseconds(set: &InkSet, steps: usize, threads: usize) -> f64 {
    let mut options = GamutOptions::default();
    (options.method, options.steps) = (Method::Exhaustive, Some(steps));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    seconds(1, || _ = pool.install(|| inkset::gamut(set, &options, &Control::default()).unwrap())) * 1e9
        / (steps as f64).powi(set.inks().len() as i32)
}

fn kernel(folder: &Folder, eight: &[Named]) {
    folder.write(
        "eight.json",
        serde_json::json!(eight.iter().map(|row| &row.1).collect::<Vec<_>>()).to_string(),
    );
    let peer: serde_json::Value = serde_json::from_str(
        &folder.tool(&python(), &format!("\"{}\" eight.json", repository("benches/numpy_peer.py"))),
    )
    .unwrap();
    let (numpy, set) = (number(&peer["nanoseconds"]), open(folder.path("eight.csv").to_str().unwrap()));
    let against_numpy = |ours: f64| format!("{:.1} × NumPy", numpy / ours);
    row(
        &format!("NumPy with colour-science, blocks of {}", peer["block"]),
        format!("{numpy:.0} ns a sample"),
        String::new(),
        "",
    );
    let recipes: Vec<Vec<f64>> = (0..100_000)
        .map(|index| (0..8).map(|ink| f64::from((index * 7 + ink * 31) % 101)).collect())
        .collect();
    let reference = seconds(3, || _ = inkset::predict_amounts(&set, &recipes).unwrap()) * 1e4;
    row(
        "Reference path (`predict`, all four spaces), one core",
        format!("{reference:.0} ns"),
        against_numpy(reference),
        "",
    );
    let six = set.select(&eight[1..7].iter().map(|row| &row.0).collect::<Vec<_>>()).unwrap();
    let mut as_film = set.clone();
    as_film.set_model(Model::Film);
    // The cases take turns, so that a machine whose speed drifts treats them alike.
    let cases = [(&set, 10, 1), (&set, 10, 2), (&six, 17, 1), (&as_film, 10, 1)];
    let [one, two, odd, film] = (0..10).fold([f64::MAX; 4], |best, _| {
        std::array::from_fn(|case| {
            let (set, steps, threads) = cases[case];
            best[case].min(exhaustive_nanoseconds(set, steps, threads))
        })
    });
    row(
        "SIMD path, amounts to binned Jab, one core",
        format!("{one:.1} ns"),
        against_numpy(one),
        "30 ×; goal 80 ×",
    );
    row("The same on two threads", format!("{two:.1} ns"), format!("{:.2} × one thread", one / two), "1.8 ×");

    row(
        "The same at 17 steps, one core",
        format!("{odd:.1} ns"),
        format!("{:.2} × the time at 10", odd / one),
        "about 1 ×",
    );

    row(
        "The film model, one core",
        format!("{film:.1} ns"),
        format!("{:.2} × single-constant's time", film / one),
        "at most 2 ×",
    );
}

/// Fits Argyll's model to our prediction of a chart, and times only its gamut step.
fn mpplu_seconds(folder: &Folder) -> f64 {
    folder.run("patches eight.csv --chart calibration -o model.ti1");
    let chart = folder.read("model.ti1");
    let space = chart.split("\nCOLOR_REP \"").nth(1).and_then(|rest| rest.split('"').next()).unwrap();
    let first_table = chart.split_inclusive("\nEND_DATA\n").next().unwrap();
    folder.write(
        "model.ti3",
        first_table
            .replacen("CTI1", "CTI3\nDEVICE_CLASS \"OUTPUT\"", 1)
            .replace(&format!("\"{space}\""), &format!("\"{space}_XYZ\"")),
    );
    folder.tool("mppprof", "-ql model");
    seconds(3, || _ = folder.tool("mpplu", "-g model.mpp"))
}

fn jobs(folder: &Folder) {
    let mpplu = mpplu_seconds(folder);
    row("`mpplu -g`, 8 inks", format!("{mpplu:.2} s"), String::new(), "");
    let gamut = seconds(10, || _ = folder.run("gamut eight.csv"));
    row(
        "`gamut`, refined, 8 inks, whole process",
        format!("{:.0} ms", gamut * 1e3),
        format!("{:.0} × faster", mpplu / gamut),
        "15 ×",
    );
    for (work, line, runs, target) in [
        ("Best 8 of 43, explained", "optimize 43.csv --size 8", 3, "at most 2 ×"),
        ("Best 12 of 97, explained", "optimize 97.csv --size 12", 1, "at most 10 ×"),
        ("All 40,320 orders", "order eight.csv", 1, "at most 10 ×"),
    ] {
        let ours = seconds(runs, || _ = folder.run(line));
        row(work, format!("{ours:.1} s"), format!("{:.1} × `mpplu`'s time", ours / mpplu), target);
    }
    let mut first = None;
    for count in [4, 8, 16, 32] {
        folder.write("some.csv", csv(&modelled()[..=count]));
        let (time, (memory, _)) =
            (seconds(3, || _ = folder.run("gamut some.csv")), memory_and_time(folder, "gamut some.csv"));
        let growth = format!("{:.1} × the time for 4", time / *first.get_or_insert(time));
        row(
            &format!("Refined gamut, {count} inks"),
            format!("{:.0} ms, {memory:.0} MB", time * 1e3),
            growth,
            &format!("at most {} ×; 100 MB", count * count / 16),
        );
    }
    folder.write("1000.csv", csv(&blended(1000)));
    let (memory, time) = memory_and_time(folder, "optimize 1000.csv --size 12");
    row(
        "Best 12 of 1,000 modelled inks",
        format!("{time:.0} s, {memory:.0} MB"),
        String::new(),
        "minutes; 500 MB",
    );
}

fn measurements(folder: &Folder) {
    folder.run("patches cmyk --chart calibration --count 1617 -o list.csv");
    folder.write("chart.csv", Press::TYPICAL.measure(&folder.read("list.csv")));
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(0);
    for count in [4884, 100_000] {
        let points = (0..count).map(|_| {
            joined(
                [(5.0, 95.0), (-60.0, 60.0), (-60.0, 60.0)].map(|(low, high)| rng.random_range(low..high)),
                ",",
            )
        });
        folder.write(&format!("{count}.csv"), format!("L,a,b\n{}", joined(points, "\n")));
    }
    for (work, line, target) in [
        (
            "`fit`, 1,617 patches",
            format!("fit \"{}\"", real("prints/FOGRA51_Spectral.txt").unwrap_or("chart.csv".into())),
            "seconds",
        ),
        (
            "`measured`, 4,884 patches",
            format!("measured \"{}\"", real("gamuts/FOGRA55.txt").unwrap_or("4884.csv".into())),
            "1 s",
        ),
        ("`measured`, 100,000 points", "measured 100000.csv".into(), "seconds"),
        ("The same, by every descriptor", "measured 100000.csv --descriptor all".into(), ""),
    ] {
        row(work, format!("{:.2} s", seconds(2, || _ = folder.run(&line))), String::new(), target);
    }
}

fn readers(folder: &Folder) {
    for extension in ["csv", "txt", "cxf"] {
        folder.run(&format!("patches cmyk --chart calibration --count 1000 -o seed.{extension}"));
        let seed = folder.read(&format!("seed.{extension}"));
        let (open, close) =
            [("\n", ""), ("\nBEGIN_DATA\n", "END_DATA\n"), ("<ObjectCollection>", "</ObjectCollection>")]
                [["csv", "txt", "cxf"].iter().position(|&known| known == extension).unwrap()];
        let (start, end) = (seed.find(open).unwrap() + open.len(), seed.rfind(close).unwrap());
        let [small, large] = [8, 80].map(|times| {
            let path = folder
                .write("rows.dat", [&seed[..start], &seed[start..end].repeat(times), &seed[end..]].concat());
            (
                seconds(3, || _ = Measurements::open(&path, &Default::default()).unwrap()),
                memory_and_time(folder, "inspect rows.dat").0,
            )
        });
        let growth =
            format!("{:.1} × the time and {:.1} × the memory of 8,000", large.0 / small.0, large.1 / small.1);
        row(
            &format!("Reading 80,000 rows of .{extension}"),
            format!("{:.2} s, {:.0} MB", large.0, large.1),
            growth,
            "about 10 ×",
        );
    }
    let mut bomb = zip::ZipWriter::new(std::fs::File::create(folder.path("bomb.xlsx")).unwrap());
    bomb.start_file("xl/workbook.xml", zip::write::SimpleFileOptions::default()).unwrap();
    std::io::copy(&mut std::io::Read::take(std::io::repeat(b' '), 1 << 30), &mut bomb).unwrap();
    bomb.finish().unwrap();
    folder.write("long.csv", format!("L,a,b\n{}", "50,0,0\n".repeat(9_000_000)));
    folder.write("huge.csv", vec![b'1'; 65 << 20]);
    folder.write("deep.cxf", format!("<CxF>{}", "<a>".repeat(20_000_000)));
    folder.write(
        "entities.cxf",
        r#"<?xml version="1.0"?><!DOCTYPE CxF [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><CxF>&b;</CxF>"#,
    );
    let refusal = |file: &str| seconds(2, || folder.refuses(&format!("inspect {file}"), &["limit"]));
    let slowest = ["bomb.xlsx", "long.csv", "huge.csv", "deep.cxf", "entities.cxf"]
        .map(refusal)
        .into_iter()
        .fold(0.0, f64::max);
    row(
        "The slowest refusal of a bomb or an oversized file",
        format!("{slowest:.2} s"),
        String::new(),
        "1 s",
    );
}

fn main() {
    let folder = Folder::new();
    let library = |name: &str, count: usize| {
        real(&format!("libraries/{name}.csv")).map_or_else(|| blended(count), |path| spectra(&path))
    };
    let airbrush = library("airbrush", 43);
    let named = ["Paper"]
        .iter()
        .chain(&AIRBRUSH_EIGHT)
        .map(|name| airbrush.iter().find(|row| row.0 == *name).cloned());
    let eight: Vec<Named> = named.collect::<Option<_>>().unwrap_or_else(|| modelled()[..9].to_vec());
    for (name, rows) in [("eight", &eight), ("43", &airbrush), ("97", &library("fountain", 97))] {
        folder.write(&format!("{name}.csv"), csv(rows));
    }
    println!("| Work | Measured | Ratio | Target |\n|---|---|---|---|");
    kernel(&folder, &eight);
    jobs(&folder);
    measurements(&folder);
    readers(&folder);
}
