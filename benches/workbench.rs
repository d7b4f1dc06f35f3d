//! How quickly the real workbench answers, in a 200 × 50 pseudo-terminal with the twelve-ink set.
//! Each time runs from the key to the text on the emulated screen, so it is an upper bound on drawing.

#[path = "../tests/support/mod.rs"]
mod support;

use std::time::{Duration, Instant};
use support::Folder;
use support::terminal::Terminal;

fn settle(terminal: &mut Terminal) {
    while terminal.receive(Duration::from_millis(700)) {}
}

fn report(what: &str, mut times: Vec<Duration>) {
    times.sort();
    let [median, slowest] =
        [times[times.len() / 2], times[times.len() - 1]].map(|time| time.as_secs_f64() * 1e3);
    println!("| {what} | {median:.1} ms | {slowest:.1} ms |");
}

/// The time from a key to the last byte of the frame that it causes.
fn frame(terminal: &mut Terminal, key: &str) -> Duration {
    let started = Instant::now();
    terminal.keys(key).receive(Duration::from_secs(5));
    let mut last = started.elapsed();
    while terminal.receive(Duration::from_millis(40)) {
        last = started.elapsed();
    }
    last
}

/// The time that the process has spent on a CPU, which Linux reports.
fn busy(terminal: &Terminal) -> Duration {
    let threads =
        std::fs::read_dir(format!("/proc/{}/task", terminal.process_id())).into_iter().flatten().flatten();
    let spent = |thread: std::fs::DirEntry| {
        std::fs::read_to_string(thread.path().join("schedstat")).ok()?.split(' ').next()?.parse::<u64>().ok()
    };
    Duration::from_nanos(threads.filter_map(spent).sum())
}

fn main() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, "twelve", [200, 50], &[]);
    settle(terminal.shows("Volume").keys("P\r"));
    println!("| From a key to | Median | Slowest |\n|---|---|---|");
    for (view, tab, keys) in [
        ("Inks", "1", ["j", "k"]),
        ("Gamut", "2", ["l", "l"]),
        ("Optimise", "3", ["j", "k"]),
        ("Patches", "5", ["j", "k"]),
    ] {
        settle(terminal.keys(tab));
        report(
            &format!("A frame of {view}, with sRGB pinned"),
            (0..40).map(|turn| frame(&mut terminal, keys[turn % 2])).collect(),
        );
    }
    settle(terminal.keys("1p"));
    let volume = |screen: &str| {
        screen.split("Volume ").nth(1).and_then(|rest| rest.split(' ').next()).map(String::from)
    };
    let (mut first, mut refined) = (Vec::new(), Vec::new());
    for _ in 0..12 {
        let (before, started) = (volume(&terminal.screen()), Instant::now());
        terminal.keys("+").until(|screen| volume(screen) != before);
        first.push(started.elapsed());
        terminal.until(|screen| !screen.contains("provisional"));
        refined.push(started.elapsed());
        settle(&mut terminal);
    }
    report("The first picture after a change", first);
    report("The refined picture", refined);
    let before = busy(&terminal);
    std::thread::sleep(Duration::from_secs(3));
    println!("\nCPU time in three idle seconds: {:?}", busy(&terminal).saturating_sub(before));
}
