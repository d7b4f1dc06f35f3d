//! What the search misses on seeded modelled libraries, against the best set that the bound proves.
//!
//! The libraries are too large for a bound to be made unasked, so the plain search runs alone.

#[path = "../tests/support/mod.rs"]
mod support;

use inkset::{Control, InkSet, Optimization, OptimizeOptions, Printing};
use support::press::{blended, csv};
use support::*;

const INKS: usize = 48;
const SEEDS: u64 = 3;

/// Without the explanation.
fn ranking(library: &InkSet, options: &OptimizeOptions) -> Optimization {
    let (control, mut ranked) = (Control::default(), None);
    let mut keep = |found: &Optimization| {
        ranked = Some(found.clone());
        control.cancel();
    };
    inkset::optimize_in_stages(library, options, &control, &mut keep).unwrap();
    ranked.unwrap()
}

fn main() {
    println!(
        "| Process | Inks | Library | The search misses | The bound's gap | Seconds |\n|---|---|---|---|---|---|"
    );
    for (printing, seed) in [Printing::Coated, Printing::Premixed]
        .into_iter()
        .flat_map(|own| (1..=SEEDS).map(move |seed| (own, seed)))
    {
        let folder = Folder::new();
        let mut library = open(folder.write("inks.csv", csv(&blended(INKS, seed))).to_str().unwrap());
        library.use_process(printing);
        library.limits = library.limits.ink_limit(300.0).max_inks(3);
        // Its clones share one table.
        let options = OptimizeOptions::default().top(1);
        for size in [8, 12] {
            let [plain, proved] = [false, true]
                .map(|prove| ranking(&library, &options.clone().sizes(size..=size).prove(prove)));
            let bound = proved.bound.unwrap();
            assert!(plain.bound.is_none() && plain.sets[0].volume <= bound.volume);
            let missed = 100.0 * (proved.sets[0].volume / plain.sets[0].volume - 1.0);
            let (gap, seconds) = (bound.gap_percent, plain.seconds);
            println!("| {printing} | {size} | {seed} | {missed:.2} % | {gap:.2} % | {seconds:.1} |");
        }
    }
}
