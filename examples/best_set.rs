//! Finds the best six inks of a library, and writes their boundary patches.
//!
//! `cargo run --release --example best_set -- spectra/drawdowns.csv boundary.csv`

use inkset::{Control, InkSet, OptimizeOptions, Overwrite, PatchOptions, ReadOptions};

fn main() -> inkset::Result<()> {
    let mut arguments = std::env::args().skip(1);
    let source = arguments.next().unwrap_or("library".into());
    let mut library = InkSet::open(&[source], &ReadOptions::default())?;
    library.limits.ink_limit = Some(300.0);

    let mut options = OptimizeOptions::default();
    options.sizes = Some(6..=6);
    let found = inkset::optimize(&library, &options, &Control::default())?;
    for set in &found.sets {
        println!("{:.0}  {}", set.volume, set.inks.join(", "));
    }

    if let Some(output) = arguments.next() {
        let list = inkset::patches(&found.sets[0].set, &PatchOptions::default(), &Control::default())?;
        list.save(output, Overwrite::Refuse)?;
    }
    Ok(())
}
