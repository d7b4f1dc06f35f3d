//! Argyll's .ti1 chart, as `printtarg` takes it.

use super::cgats::{keyword, own_keyword, real, table};
use super::delimited::guarded;
use super::provenance::{ORIGINATOR, patch_description, timestamp};
use crate::color::Lab;
use crate::error::{Result, ensure};
use crate::format::read::ARGYLL_INKS;
use crate::geometry::{best_by, distance};
use crate::study::{Patch, PatchList};

/// The most channels that `printtarg` lays out.
const MOST_INKS: usize = 16;

/// Pairs of an index in [`ARGYLL_INKS`] and an ink, in Argyll's order. The closest pairs are made first.
fn assign_codes(solids: &[Lab]) -> Vec<(usize, usize)> {
    // White, and red, green and blue alone, would make Argyll take the device for a display.
    let usable =
        |code: &usize| ARGYLL_INKS[*code].code != "W" && (solids.len() > 3 || ARGYLL_INKS[*code].code != "R");
    let mut pairs: Vec<(usize, usize)> = (0..ARGYLL_INKS.len())
        .filter(usable)
        .flat_map(|code| (0..solids.len()).map(move |ink| (code, ink)))
        .collect();
    let gap = |&(code, ink): &(usize, usize)| Lab(ARGYLL_INKS[code].lab).delta_e00(solids[ink]);
    pairs.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
    let mut chosen: Vec<(usize, usize)> = Vec::new();
    for (code, ink) in pairs {
        if chosen.iter().all(|taken| taken.0 != code && taken.1 != ink) {
            chosen.push((code, ink));
        }
    }
    chosen.sort_unstable();
    chosen
}

/// Eight colours for the strips between patches: paper first, the darkest last, and six far apart between.
fn spacers(patches: &[Patch]) -> Vec<&Patch> {
    let mut chosen = vec![&patches[0], &patches[best_by(patches, |patch| -patch.lab.0[0])]];
    while chosen.len() < 8 {
        let apart = |patch: &Patch| {
            chosen.iter().map(|other| distance(other.lab.0, patch.lab.0)).fold(f64::MAX, f64::min)
        };
        chosen.insert(chosen.len() - 1, &patches[best_by(patches, apart)]);
    }
    chosen
}

/// The chart, and the rows of the map from codes to inks.
pub(super) fn chart(list: &PatchList) -> Result<(String, Vec<Vec<String>>)> {
    ensure!(
        list.inks.len() <= MOST_INKS,
        "{} inks are past Argyll's limit of {MOST_INKS}; write CGATS instead",
        list.inks.len()
    );
    ensure!(!list.patches.is_empty(), "the list has no patches");
    let codes = assign_codes(&list.solids);
    let space: String = codes.iter().map(|&(code, _)| ARGYLL_INKS[code].code).collect();
    let fields = |id: &str| -> Vec<String> {
        let channels = codes.iter().map(|&(code, _)| format!("{space}_{}", ARGYLL_INKS[code].code));
        [id.into()].into_iter().chain(channels).chain(["XYZ_X", "XYZ_Y", "XYZ_Z"].map(String::from)).collect()
    };
    let row = |id: String, patch: &Patch| -> Vec<String> {
        [id].into_iter()
            .chain(codes.iter().map(|&(_, ink)| real(patch.amounts[ink], 6)))
            .chain(patch.xyz.0.map(|value| real(value, 4)))
            .collect()
    };
    let head = [
        "CTI1\n".into(),
        keyword("DESCRIPTOR", &patch_description(list)),
        keyword("ORIGINATOR", ORIGINATOR),
        keyword("CREATED", &timestamp()),
    ]
    .concat();
    let limit = list.basis.limits.ink_limit.map(|limit| own_keyword("TOTAL_INK_LIMIT", &real(limit, 2)));
    let text = [
        head.clone(),
        own_keyword("APPROX_WHITE_POINT", &list.patches[0].xyz.0.map(|value| real(value, 4)).join(" ")),
        own_keyword("COLOR_REP", &space),
        own_keyword("ILLUMINATION_NAME", &list.conditions.illuminant.name),
        own_keyword("OBSERVER_ANGLE", &list.conditions.observer.to_string()),
        limit.unwrap_or_default(),
        table(&fields("SAMPLE_ID"), list.patches.iter().map(|patch| row(patch.name.clone(), patch))),
        head,
        own_keyword("DENSITY_EXTREME_VALUES", "8"),
        table(
            &fields("INDEX"),
            spacers(&list.patches)
                .into_iter()
                .enumerate()
                .map(|(index, patch)| row(index.to_string(), patch)),
        ),
    ];
    let map = codes.iter().map(|&(code, ink)| vec![ARGYLL_INKS[code].code.into(), guarded(&list.inks[ink])]);
    Ok((text.concat(), [vec!["code".into(), "ink".into()]].into_iter().chain(map).collect()))
}
