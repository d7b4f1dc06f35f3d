//! Quick answers for trying inks one after another.

use crate::color::{Lab, Space};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::BoundaryFinder;
use crate::geometry::{best_by, distance};
use crate::model::kernel::Kernel;
use crate::model::{InkSet, MAX_SET_INKS, process_inks};
use crate::study::statistics::percent_over;

/// For each ink of `library`, the percent by which the volume of `chosen` changes if that ink is put
/// in or taken out. `None` where there is no volume to compare. Each goes to `report` as it is found.
pub(crate) fn gains(
    library: &InkSet,
    chosen: &[usize],
    space: Space,
    control: &Control,
    mut report: impl FnMut(usize, Option<f64>),
) -> Result<()> {
    let kernel = Kernel::new(library, space)?;
    let volume = |inks: &[usize]| BoundaryFinder::draft_volume_of(kernel.select(inks));
    let base = volume(chosen);
    if base <= 0.0 {
        return Ok(());
    }
    for ink in 0..library.inks.len() {
        control.check()?;
        let is_added = !chosen.contains(&ink);
        let mut changed: Vec<usize> = chosen.iter().copied().filter(|&other| other != ink).collect();
        if is_added {
            changed.push(ink);
        }
        // An added ink cannot shrink a gamut, nor a removed one grow it; the other sign is the draft's noise.
        let signed = |change: f64| if is_added { change.max(0.0) } else { change.min(0.0) };
        report(ink, (changed.len() <= MAX_SET_INKS).then(|| signed(percent_over(volume(&changed), base))));
    }
    Ok(())
}

/// A set to start from, ascending: the inks called cyan, magenta, yellow and black, or else the nearest to
/// those.
pub(crate) fn first_choice(names: &[String], solids: &[Lab]) -> Vec<usize> {
    const CYAN: Lab = Lab([38.0, -14.0, -53.0]);
    const MAGENTA: Lab = Lab([48.0, 75.0, -5.0]);
    const YELLOW: Lab = Lab([89.0, -4.0, 92.0]);
    const BLACK: Lab = Lab([5.0, 0.0, 0.0]);
    let mut chosen = process_inks(names, &[]).map(Vec::from).unwrap_or_default();
    for aim in [CYAN, MAGENTA, YELLOW, BLACK].into_iter().take(solids.len()).skip(chosen.len()) {
        let nearness =
            |ink: usize| if chosen.contains(&ink) { f64::MIN } else { -distance(solids[ink].0, aim.0) };
        chosen.push(best_by(0..solids.len(), nearness));
    }
    chosen.sort_unstable();
    chosen
}
