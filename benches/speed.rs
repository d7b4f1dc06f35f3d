//! Our speed beside the peers', on this machine. `benches/run` installs the peers and runs this.
//!
//! With `INKSET_TEST_DATA` it uses the real libraries and prints; without, modelled ones of the same sizes.
//! With `-- --jobs` it leaves out what does not depend on the instruction set.

#[path = "../tests/support/mod.rs"]
mod support;

use inkset::ndarray::Array2;
use inkset::{Control, GamutOptions, InkSet, Measurements, Method, Model, Predictor, Printing, Space};
use rand::{Rng, SeedableRng};
use std::process::Stdio;
use std::time::{Duration, Instant};
use support::press::{Named, Press, blended, csv, joined, modelled, spectra};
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

fn row(work: &str, ours: String, against: String) {
    println!("| {work} | {ours} | {against} |");
}

fn real(path: &str) -> Option<String> {
    std::env::var_os("INKSET_TEST_DATA").map(|_| data(path))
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

/// Nanoseconds a recipe for `Predictor::colours` on one core.
fn predictor_nanoseconds(set: &InkSet) -> f64 {
    const RECIPES: usize = 1 << 18;
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(0);
    let recipes =
        Array2::from_shape_simple_fn((RECIPES, set.inks().len()), || 100.0 * rng.random::<f64>().powi(3));
    let predictor = Predictor::new(set, Space::Jab).unwrap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    seconds(20, || _ = pool.install(|| predictor.colours(recipes.view()).unwrap())) * 1e9 / RECIPES as f64
}

fn kernel(folder: &Folder, eight: &[Named]) {
    let spectra: Vec<_> = eight.iter().map(|row| &row.1).collect();
    folder.write("eight.json", serde_json::json!(spectra).to_string());
    let peer = folder.tool(&python(), &format!("\"{}\" eight.json", repository("benches/numpy_peer.py")));
    let peer: serde_json::Value = serde_json::from_str(&peer).unwrap();
    let [numpy_colours, numpy_halftones, numpy_binned] =
        ["colours", "halftones", "binned"].map(|work| number(&peer[work]));
    let timed =
        |work: &str, nanoseconds: f64, against: String| row(work, format!("{nanoseconds:.1} ns"), against);
    let faster = |peer: f64, ours: f64| format!("{:.1} × NumPy's speed", peer / ours);

    let set = open(folder.path("eight.csv").to_str().unwrap());
    let mut halftones = set.clone();
    halftones.use_process(Printing::Halftone);
    let mut layered = halftones.clone();
    layered.set_parameter("retained", 0.5).unwrap();
    timed("NumPy with colour-science, to Jab", numpy_colours, String::new());
    timed("The same, for halftones", numpy_halftones, String::new());
    let [premixed, dots] = [&set, &halftones].map(predictor_nanoseconds);
    timed("`Predictor::colours`", premixed, faster(numpy_colours, premixed));
    let against =
        format!("{}, and {} on premixed inks", faster(numpy_halftones, dots), faster(numpy_colours, dots));
    timed("The same, for halftones", dots, against);
    let recipe = |index: i32| (0..8).map(|ink| f64::from((index * 7 + ink * 31) % 101)).collect();
    let recipes: Vec<Vec<f64>> = (0..100_000).map(recipe).collect();
    let reference = seconds(3, || _ = inkset::predict_amounts(&set, &recipes).unwrap()) * 1e4;
    timed("`predict`, with spectra and four spaces", reference, faster(numpy_colours, reference));

    let mut scattering = set.clone();
    scattering.set_model(Model::TwoConstant);
    // The cases take turns, so that a machine whose speed drifts treats them alike.
    let cases = [(&set, 1), (&set, 2), (&halftones, 1), (&layered, 1), (&scattering, 1)];
    let [one, two, halftone, layers, two_constant] = (0..5).fold([f64::MAX; 5], |best, _| {
        std::array::from_fn(|case| best[case].min(exhaustive_nanoseconds(cases[case].0, 8, cases[case].1)))
    });
    timed("NumPy, to binned Jab", numpy_binned, String::new());
    timed("Sampling, to binned Jab", one, faster(numpy_binned, one));
    timed("The same on two threads", two, format!("{:.2} × one thread's speed", one / two));
    timed("Halftones", halftone, format!("{:.2} × the time", halftone / one));
    timed("A fitted press, with ink on ink", layers, format!("{:.2} × the time", layers / one));
    timed("Two constants", two_constant, format!("{:.2} × the time", two_constant / one));
}

/// Fits Argyll's model to our prediction of a chart, and times only its gamut step.
fn mpplu_seconds(folder: &Folder, source: &str) -> f64 {
    folder.run(&format!("patches {source} --chart calibration -o model.ti1 --force"));
    let chart = folder.read("model.ti1");
    let space = chart.split("\nCOLOR_REP \"").nth(1).and_then(|rest| rest.split('"').next()).unwrap();
    let first_table = chart.split_inclusive("\nEND_DATA\n").next().unwrap();
    let readings = first_table.replacen("CTI1", "CTI3\nDEVICE_CLASS \"OUTPUT\"", 1);
    folder.write("model.ti3", readings.replace(&format!("\"{space}\""), &format!("\"{space}_XYZ\"")));
    folder.tool("mppprof", "-ql model");
    seconds(2, || _ = folder.tool("mpplu", "-g model.mpp"))
}

/// 2,400 overprints of seven inks from the modelled press, with neither ramps nor solids.
fn seven_ink_chart(folder: &Folder) -> String {
    folder.write("seven.csv", csv(&modelled()[..8]));
    folder.run("patches seven.csv --chart calibration --count 2485 -o seven-list.csv");
    let readings = Press::TYPICAL.measure(&folder.read("seven-list.csv"));
    let lines: Vec<&str> = readings.lines().collect();
    folder.write("seven-ink.csv", [&lines[..1], &lines[86..]].concat().join("\n"));
    "seven-ink.csv".into()
}

fn jobs(folder: &Folder) {
    const FOR_A_PRESS: &str = "--process halftone --ink-limit 300";
    let mpplu = mpplu_seconds(folder, "eight.csv");
    row("`mpplu -g`, 8 inks", format!("{mpplu:.2} s"), String::new());
    let seven_inks = real("prints/seven-ink.csv").unwrap_or_else(|| seven_ink_chart(folder));
    folder.write("1000.csv", csv(&blended(1000, 0)));
    let in_runs = |ours: f64| format!("{:.3} × its time", ours / mpplu);
    for (work, line, runs) in [
        ("`gamut`, 8 inks", "gamut eight.csv", 10),
        ("Best 8 of 43, explained", "optimize 43.csv --size 8", 2),
        ("Best 12 of 97, explained", "optimize 97.csv --size 12", 1),
        ("All 40,320 orders", "order eight.csv", 1),
    ] {
        let [premixed, press] = ["--process premixed", FOR_A_PRESS]
            .map(|process| seconds(runs, || _ = folder.run(&format!("{line} {process}"))));
        row(work, format!("{premixed:.3} s"), in_runs(premixed));
        row("The same for a press", format!("{press:.3} s"), in_runs(press));
    }
    for (work, line) in [("8 of 43", "43.csv --size 8"), ("12 of 97", "97.csv --size 12")] {
        let (memory, time) =
            memory_and_time(folder, &format!("optimize {line} {FOR_A_PRESS} --max-inks 3 --prove"));
        row(
            &format!("Best {work} for a press, proved, three inks a patch"),
            format!("{time:.1} s, {memory:.0} MB"),
            in_runs(time),
        );
    }
    let library = blended(64, 0);
    let sheets = Vec::from_iter(library[1..].chunks(8).enumerate().map(|(index, inks)| {
        folder.write(&format!("sheet{index}.csv"), csv(&[&library[..1], inks].concat()));
        format!("sheet{index}.csv")
    }));
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(0);
    folder.write(
        "brand.csv",
        format!(
            "Name,Hex\n{}",
            joined(
                (0..300).map(|index| format!("Brand {index},#{:06x}", rng.random_range(0..1 << 24))),
                "\n"
            )
        ),
    );
    let timed = |line: String| seconds(3, || _ = folder.run(&format!("{line} {FOR_A_PRESS}")));
    let alone = |sheet: &String| {
        timed(format!("gamut {sheet}")) + timed(format!("match {sheet} --targets brand.csv"))
    };
    let (one, all) = (
        sheets.iter().map(alone).sum::<f64>() / 8.0,
        timed(format!("compare {} --targets brand.csv", sheets.join(" "))),
    );
    row(
        "`compare`, eight sets with 300 targets",
        format!("{all:.2} s"),
        format!("{:.1} × one gamut with its targets", all / one),
    );
    let twelve = "verify twelve --process halftone --ink-limit none";
    let limited = format!("{twelve} --max-inks 4 --steps 20");
    let time = seconds(2, || _ = folder.run(&limited));
    row("`verify`, 12 inks, four a patch, 20 steps", format!("{time:.2} s"), in_runs(time));
    let [allowed, unlimited] = [limited, format!("{twelve} --max-inks none --steps 5")].map(|line| {
        let found = &folder.json(&format!("{line} --tolerance 99"))["exhaustive"];
        1e9 * number(&found["seconds"]) / number(&found["samples"])
    });
    row(
        "An allowed recipe of those",
        format!("{allowed:.1} ns"),
        format!("{:.2} × an unlimited one", allowed / unlimited),
    );
    let (memory, time) = memory_and_time(folder, "optimize 1000.csv --size 12 --process premixed");
    row("Best 12 of 1,000 modelled inks", format!("{time:.0} s, {memory:.0} MB"), in_runs(time));
    let fit = seconds(1, || _ = folder.run(&format!("fit \"{seven_inks}\"")));
    row("`fit`, 2,400 patches of 7 inks, all spectra estimated", format!("{fit:.2} s"), in_runs(fit));
    folder.write("some.csv", csv(&modelled()[..8]));
    row("`mpplu -g`, 7 inks", format!("{:.2} s", mpplu_seconds(folder, "some.csv")), String::new());
    for count in [4, 8, 16, 32] {
        folder.write("some.csv", csv(&modelled()[..=count]));
        let time = seconds(3, || _ = folder.run("gamut some.csv"));
        let (memory, _) = memory_and_time(folder, "gamut some.csv");
        row(
            &format!("Refined gamut, {count} inks"),
            format!("{:.0} ms, {memory:.0} MB", time * 1e3),
            String::new(),
        );
    }
}

fn measurements(folder: &Folder) {
    folder.run("patches cmyk --chart calibration --count 1617 -o list.csv");
    folder.write("chart.csv", Press::TYPICAL.measure(&folder.read("list.csv")));
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(0);
    for count in [4884, 100_000] {
        let point =
            |_| joined([5.0..95.0, -60.0..60.0, -60.0..60.0].map(|range| rng.random_range(range)), ",");
        folder.write(&format!("{count}.csv"), format!("L,a,b\n{}", joined((0..count).map(point), "\n")));
    }
    let cmyk = real("prints/FOGRA51_Spectral.txt").unwrap_or("chart.csv".into());
    let colours = real("gamuts/FOGRA55.txt").unwrap_or("4884.csv".into());
    for (work, line) in [
        ("`fit`, 1,617 patches of CMYK", format!("fit \"{cmyk}\"")),
        ("`measured`, 4,884 patches", format!("measured \"{colours}\"")),
        ("`measured`, 100,000 points", "measured 100000.csv".into()),
        ("The same, by every descriptor", "measured 100000.csv --descriptor all".into()),
    ] {
        row(work, format!("{:.2} s", seconds(2, || _ = folder.run(&line))), String::new());
    }
}

/// Smooth hues with noise, so that the picture has many colours and packs like a photograph.
fn pictures(folder: &Folder) {
    let (width, height) = (6000, 4000);
    let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(0);
    let pixel = |index: usize| {
        let (x, y) = (index % width, index / width);
        [x / 25, y / 17, (x + y) / 7 % 240].map(|level| level as u8 + rng.random_range(0..12))
    };
    let pixels = Vec::from_iter((0..width * height).flat_map(pixel));
    let encoder = jpeg_encoder::Encoder::new_file(folder.path("photo.jpg"), 90).unwrap();
    encoder.encode(&pixels, width as u16, height as u16, jpeg_encoder::ColorType::Rgb).unwrap();
    for source in ["cmyk", "twelve"] {
        let run =
            |job: &str| memory_and_time(folder, &format!("{job} --process halftone --ink-limit 300 --force"));
        let (_, profile) = run(&format!("profile {source} -o press.icc"));
        let (megabytes, proof) = run(&format!("proof {source} photo.jpg -o proof.png"));
        row(
            &format!("A proof of 24 megapixels on `{source}`"),
            format!("{proof:.1} s, {megabytes:.0} MB"),
            format!("{:.2} × its profile's {profile:.1} s", proof / profile),
        );
    }
}

fn readers(folder: &Folder) {
    // With what comes before the rows and after them.
    for (extension, open, close) in [
        ("csv", "\n", ""),
        ("txt", "\nBEGIN_DATA\n", "END_DATA\n"),
        ("cxf", "<ObjectCollection>", "</ObjectCollection>"),
    ] {
        folder.run(&format!("patches cmyk --chart calibration --count 1000 -o seed.{extension}"));
        let seed = folder.read(&format!("seed.{extension}"));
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
    let written = oversized::FILES.map(|(name, bytes)| (folder.write(name, bytes()), name).1);
    let names = ["bomb.xlsx", "long.csv", "huge.csv", "deep.cxf", "entities.cxf"].into_iter().chain(written);
    let (slowest, name) = names.map(|name| (refusal(name), name)).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    row("The slowest refusal of a bomb or an oversized file", format!("{slowest:.2} s"), name.into());
}

fn main() {
    let folder = Folder::new();
    let library = |name: &str, count: usize| {
        real(&format!("libraries/{name}.csv")).map_or_else(|| blended(count, 0), |path| spectra(&path))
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
    println!("\nWith {}:\n", inkset::instruction_set().unwrap());
    println!("| Work | Measured | Ratio |\n|---|---|---|");
    // Arguments name the parts to run.
    let asked = Vec::from_iter(std::env::args().skip(1).filter(|argument| argument != "--bench"));
    let parts: [(&str, &dyn Fn()); 5] = [
        ("kernel", &|| kernel(&folder, &eight)),
        ("jobs", &|| jobs(&folder)),
        ("measurements", &|| measurements(&folder)),
        ("pictures", &|| pictures(&folder)),
        ("readers", &|| readers(&folder)),
    ];
    for (name, run) in parts {
        if asked.is_empty() || asked.iter().any(|own| own == name) {
            run();
        }
    }
}
