//! Chooses the parameters of `--process halftone` on real prints, and judges the choice on prints that it
//! left out. It needs the real measurements in `INKSET_TEST_DATA`.

#[path = "../tests/support/mod.rs"]
mod support;

use inkset::{Ink, InkSet, Measurements, Printing};
use support::prints::*;

const NAMES: [&str; 4] = ["surface", "internal", "trapping", "yule_nielsen"];
const GRID: [&[f64]; 4] = [&[0.008, 0.011, 0.014], &[0.05, 0.2], &[0.05, 0.1, 0.15, 0.2], &[1.7, 2.0, 2.4]];
/// They had no part in choosing those four. Of the ones with only Lab, the solids are those that `fit`
/// estimates.
const OTHER_PRINTS: [&str; 5] = [
    "gamuts/FOGRA39.txt",
    "gamuts/ISO15339-CRPC6.txt",
    "gamuts/FOGRA55.txt",
    "gamuts/ISO15339-CRPC1.txt",
    "dialects/barbieri.txt",
];

fn errors(solids: &InkSet, print: &Measurements, values: &[f64]) -> [f64; 2] {
    let mut set = solids.clone();
    set.use_process(Printing::Halftone);
    for (name, &value) in NAMES.iter().zip(values) {
        set.set_parameter(name, value).unwrap();
    }
    gamut_errors(&set, print)
}

fn main() {
    let extended = |heads: Vec<Vec<f64>>, values: &&[f64]| {
        heads.iter().flat_map(|head| values.iter().map(|&value| [&head[..], &[value]].concat())).collect()
    };
    let choices: Vec<Vec<f64>> = GRID.iter().fold(vec![Vec::new()], extended);
    let by_print = CMYK_PRINTS.map(|path| {
        let (solids, print) = (solids_of(path), chart(path));
        choices.iter().map(|values| errors(&solids, &print, values)).collect::<Vec<_>>()
    });
    // The choice with the least mismatch in all.
    let best_without = |left_out: Option<usize>| {
        let prints = || by_print.iter().enumerate().filter(move |(print, _)| Some(*print) != left_out);
        let mismatch = |choice: &usize| prints().map(|(_, errors)| errors[*choice][1]).sum::<f64>();
        (0..choices.len()).min_by(|a, b| mismatch(a).total_cmp(&mismatch(b))).unwrap()
    };
    println!("On all three prints, {NAMES:?} are best at {:?}.", choices[best_without(None)]);
    println!("\n| Print | Parameters | Volume error | Mismatch |\n|---|---|---|---|");
    for (print, path) in CMYK_PRINTS.iter().enumerate() {
        let choice = best_without(Some(print));
        let [volume, mismatch] = by_print[print][choice];
        println!("| {path} | from the other two: {:?} | {volume:+.1} % | {mismatch:.1} % |", choices[choice]);
    }
    for path in OTHER_PRINTS {
        let print = chart(path);
        let inks = fitted(&print).set;
        let solids = inks.inks().iter().map(|ink| Ink::new(ink.name(), *ink.solid())).collect();
        let mut solids = InkSet::new("solids", *inks.substrate(), solids).unwrap();
        solids.limits.ink_limit =
            print.samples.iter().map(|sample| sample.amounts.iter().sum()).reduce(f64::max);
        let [volume, mismatch] = errors(&solids, &print, &[]);
        println!("| {path} | built in | {volume:+.1} % | {mismatch:.1} % |");
    }
}
