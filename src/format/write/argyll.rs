//! Argyll's .ti1 chart, as `printtarg` takes it.

use super::cgats::{keyword, own_keyword, real, table};
use super::delimited::guarded;
use super::provenance::{AMOUNT_DECIMALS, COLOUR_DECIMALS, ORIGINATOR, patch_description, timestamp};
use crate::color::Lab;
use crate::error::{Result, ensure};
use crate::format::read::ARGYLL_INKS;
use crate::geometry::{best_by, distance};
use crate::sorting::Sorting;
use crate::study::{Patch, PatchList};

/// The most channels that `printtarg` lays out.
const MOST_INKS: usize = 16;
/// The colours that it needs for the strips between patches.
const SPACERS: usize = 8;

pub(super) struct Chart {
    pub ti1: String,
    /// The rows of the map from codes to inks.
    pub ink_map: Vec<Vec<String>>,
}

/// An ink, and the colorant of Argyll's that stands for it.
#[derive(Clone, Copy)]
struct Channel {
    /// An index in [`ARGYLL_INKS`].
    colorant: usize,
    ink: usize,
}

impl Channel {
    fn code(self) -> &'static str {
        ARGYLL_INKS[self.colorant].code
    }
}

/// A channel for each ink, in Argyll's order. The closest pairs are made first.
fn assign_channels(solids: &[Lab]) -> Vec<Channel> {
    let mut pairs = Vec::new();
    for (colorant, known) in ARGYLL_INKS.iter().enumerate() {
        // White, and red, green and blue alone, would make Argyll take the device for a display.
        if known.code != "W" && (solids.len() > 3 || known.code != "R") {
            pairs.extend((0..solids.len()).map(|ink| Channel { colorant, ink }));
        }
    }
    let difference = |pair: &Channel| Lab(ARGYLL_INKS[pair.colorant].lab).delta_e00(solids[pair.ink]);
    pairs.sort_by_number(difference);
    let mut chosen: Vec<Channel> = Vec::new();
    for pair in pairs {
        if chosen.iter().all(|taken| taken.colorant != pair.colorant && taken.ink != pair.ink) {
            chosen.push(pair);
        }
    }
    chosen.sort_by_key(|channel| channel.colorant);
    chosen
}

/// Paper first, the darkest last, and colours far apart between.
fn spacers(patches: &[Patch]) -> Vec<&Patch> {
    let mut chosen = vec![&patches[0], &patches[best_by(patches, |patch| -patch.lab.0[0])]];
    while chosen.len() < SPACERS {
        let apart = |patch: &Patch| {
            chosen.iter().map(|other| distance(other.lab.0, patch.lab.0)).fold(f64::MAX, f64::min)
        };
        chosen.insert(chosen.len() - 1, &patches[best_by(patches, apart)]);
    }
    chosen
}

pub(crate) fn chart(list: &PatchList) -> Result<Chart> {
    ensure!(
        list.inks.len() <= MOST_INKS,
        "{} inks are past Argyll's limit of {MOST_INKS}; write CGATS instead",
        list.inks.len()
    );
    ensure!(!list.patches.is_empty(), "the list has no patches");
    ensure!(
        list.patches.iter().all(|patch| patch.background.is_none()),
        "Argyll's charts cannot say which patches lie over black; write CSV or CGATS instead"
    );
    let channels = assign_channels(&list.solids);
    let mut ink_map = vec![vec!["code".into(), "ink".into()]];
    for channel in &channels {
        ink_map.push(vec![channel.code().into(), guarded(&list.inks[channel.ink])]);
    }
    Ok(Chart { ti1: ti1_text(list, &channels), ink_map })
}

/// Two tables: the patches, then the spacers.
fn ti1_text(list: &PatchList, channels: &[Channel]) -> String {
    let space: String = channels.iter().map(|channel| channel.code()).collect();
    let fields = |id: &str| {
        let mut fields = vec![id.to_owned()];
        fields.extend(channels.iter().map(|channel| format!("{space}_{}", channel.code())));
        fields.extend(["XYZ_X", "XYZ_Y", "XYZ_Z"].map(String::from));
        fields
    };
    let xyz = |patch: &Patch| patch.xyz.0.map(|value| real(value, COLOUR_DECIMALS));
    let row = |id: String, patch: &Patch| {
        let mut row = vec![id];
        row.extend(channels.iter().map(|channel| real(patch.amounts[channel.ink], AMOUNT_DECIMALS)));
        row.extend(xyz(patch));
        row
    };
    let mut head = String::from("CTI1\n");
    head += &keyword("DESCRIPTOR", &patch_description(list));
    head += &keyword("ORIGINATOR", ORIGINATOR);
    head += &keyword("CREATED", &timestamp());

    let mut text = head.clone();
    text += &own_keyword("APPROX_WHITE_POINT", &xyz(&list.patches[0]).join(" "));
    text += &own_keyword("COLOR_REP", &space);
    text += &own_keyword("ILLUMINATION_NAME", list.conditions.illuminant.stated_name());
    text += &own_keyword("OBSERVER_ANGLE", &list.conditions.observer.to_string());
    if let Some(limit) = list.basis.limits.ink_limit {
        text += &own_keyword("TOTAL_INK_LIMIT", &real(limit, 2));
    }
    text += &table(&fields("SAMPLE_ID"), list.patches.iter().map(|patch| row(patch.name.clone(), patch)));

    text += &head;
    text += &own_keyword("DENSITY_EXTREME_VALUES", &SPACERS.to_string());
    let spacers = spacers(&list.patches).into_iter().enumerate();
    text + &table(&fields("INDEX"), spacers.map(|(index, patch)| row(index.to_string(), patch)))
}
