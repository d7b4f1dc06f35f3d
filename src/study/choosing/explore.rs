//! Quick answers for trying inks one after another.

use crate::color::{Lab, Space};
use crate::control::Control;
use crate::error::Result;
use crate::gamut::BoundaryFinder;
use crate::geometry::{best_by, distance};
use crate::model::kernel::Kernel;
use crate::model::{InkSet, MAX_SET_INKS};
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
    let volume = |inks: &[usize]| {
        BoundaryFinder::new(kernel.select(inks)).map_or(0.0, |finder| finder.serial().draft_volume())
    };
    let base = volume(chosen);
    for ink in (0..library.inks.len()).filter(|_| base > 0.0) {
        control.check()?;
        let mut changed: Vec<usize> = chosen.iter().copied().filter(|&other| other != ink).collect();
        changed.extend((changed.len() == chosen.len()).then_some(ink));
        // An added ink cannot shrink a gamut, nor a removed one grow it; the other sign is the draft's noise.
        let signed =
            |change: f64| if changed.len() > chosen.len() { change.max(0.0) } else { change.min(0.0) };
        report(ink, (changed.len() <= MAX_SET_INKS).then(|| signed(percent_over(volume(&changed), base))));
    }
    Ok(())
}

/// The four solids nearest to process cyan, magenta, yellow and black, ascending: a set to start from.
pub(crate) fn process_inks(solids: &[Lab]) -> Vec<usize> {
    let mut chosen: Vec<usize> = Vec::new();
    for aim in [[38.0, -14.0, -53.0], [48.0, 75.0, -5.0], [89.0, -4.0, 92.0], [5.0, 0.0, 0.0]]
        .into_iter()
        .take(solids.len())
    {
        chosen.push(best_by(0..solids.len(), |ink| {
            if chosen.contains(&ink) { f64::MIN } else { -distance(solids[ink].0, aim) }
        }));
    }
    chosen.sort_unstable();
    chosen
}
