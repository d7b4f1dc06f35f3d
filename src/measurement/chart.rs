//! The inks of a chart: each channel's ramp is the patches that print it alone.

use super::measurements::{Measurements, Sample};
use crate::color::{Conditions, Lab, Spectrum, Viewing};
use crate::error::{Error, Result, ensure};
use crate::geometry::{add, best_by, distance, scale, sub};
use crate::model::{Ink, SOLID_PERCENT};
use crate::sorting::Sorting;
use crate::wording::option_name::FIT;
use crate::wording::{Warning, warn};

/// Repeats on one sheet differ by less than this, in ΔE00, even on an uneven press.
const REPEATS_AGREE: f64 = 7.0;
/// Every voter is compared with every other, so only so many repeats vote.
const MOST_VOTERS: usize = 50;
/// A ramp's bend and uneven steps may put a tint this far from midway between its neighbours, as a share of
/// the distance between them.
const BEND: f64 = 0.75;
/// A tint that is farther off than that by this much, in ΔE*ab, is a stray.
const STRAY_MARGIN: f64 = 5.0;

/// The paper and the inks of a chart, as far as it has their spectra.
pub(crate) struct ChartInks {
    pub paper: Option<Spectrum>,
    /// Each channel's name, and its ink unless the solid is missing.
    pub inks: Vec<(String, Option<Ink>)>,
    /// The bare black of a chart that has readings over white and over black.
    pub black: Option<Spectrum>,
    pub notes: Vec<Warning>,
}

impl ChartInks {
    /// With the reader's warnings among its notes.
    pub fn of(chart: &Measurements) -> Result<Self> {
        if let Some([over_white, over_black]) = chart.by_background() {
            let (mut found, twins) = (Self::of(&over_white)?, Self::of(&over_black)?);
            for ((_, ink), (_, twin)) in found.inks.iter_mut().zip(&twins.inks) {
                *ink = ink.take().map(|ink| ink.with_twin(twin.as_ref(), twins.paper)).transpose()?;
            }
            found.notes.extend(twins.notes.into_iter().skip(chart.warnings.len()));
            return Ok(Self { black: twins.paper, ..found });
        }
        let found = Self::under(chart, &Viewing::new(&Conditions::default())?);
        let mut found = found.map_err(|error| error.in_file(&chart.source))?;
        found.notes.splice(0..0, chart.warning_details());
        Ok(found)
    }

    fn under(chart: &Measurements, viewing: &Viewing) -> Result<Self> {
        let mut notes = Vec::new();
        let unprinted: Vec<&Sample> = chart.samples.iter().filter(|sample| sample.inks_used() == 0).collect();
        let paper = Spectrum::mean(&agreeing(&unprinted, viewing, &mut notes)?);
        let mut inks = Vec::new();
        for (channel, name) in chart.channels.iter().enumerate() {
            inks.push((name.clone(), ink_of_channel(chart, channel, paper.as_ref(), viewing, &mut notes)?));
        }
        let notes = notes.into_iter().map(|note| note.in_file(&chart.source)).collect();
        Ok(Self { paper, inks, black: None, notes })
    }
}

/// Fails unless the chart has the paper and every solid.
pub(super) fn by_channel(
    chart: &Measurements,
    viewing: &Viewing,
    notes: &mut Vec<Warning>,
) -> Result<Vec<Ink>> {
    let found = ChartInks::under(chart, viewing)?;
    ensure!(
        found.paper.is_some(),
        "the chart has no unprinted patch: measure the bare substrate, with every ink at 0, \
         or let {FIT} estimate it"
    );
    let mut inks = Vec::new();
    for (channel, (name, ink)) in found.inks.into_iter().enumerate() {
        let has_tints =
            chart.samples.iter().any(|sample| sample.amounts[channel] > 0.0 && sample.inks_used() == 1);
        let lack = if has_tints { "has no solid" } else { "is never printed alone" };
        let refusal = format!("\"{name}\" {lack}: measure it alone at 100 %, or let {FIT} estimate it");
        inks.push(ink.ok_or(Error::input(refusal))?);
    }
    notes.extend(found.notes);
    Ok(inks)
}

/// `None` if the chart has no spectrum of its solid.
fn ink_of_channel(
    chart: &Measurements,
    channel: usize,
    paper: Option<&Spectrum>,
    viewing: &Viewing,
    notes: &mut Vec<Warning>,
) -> Result<Option<Ink>> {
    let name = &chart.channels[channel];
    let amount = |sample: &Sample| sample.amounts[channel];
    let mut alone: Vec<&Sample> =
        chart.samples.iter().filter(|sample| amount(sample) > 0.0 && sample.inks_used() == 1).collect();
    alone.sort_by_number(|sample| amount(sample));
    let mut ramp = Vec::from_iter(paper.map(|&paper| (0.0, paper)));
    for repeats in alone.chunk_by(|a, b| amount(a) == amount(b)) {
        for spectrum in agreeing(repeats, viewing, notes)? {
            ramp.push((amount(repeats[0]), spectrum));
        }
    }
    if ramp.last().is_none_or(|&(percent, _)| percent <= SOLID_PERCENT) {
        return Ok(None);
    }
    let ink = Ink { origin: alone[0].origin, ..Ink::from_ramp(name, &ramp)? };
    if let Some(percent) = paper.and_then(|paper| stray_tint(&ink, paper, viewing)) {
        notes.push(warn::stray_tint(name, percent));
    }
    Ok(Some(ink))
}

struct Repeat<'a> {
    sample: &'a Sample,
    spectrum: Spectrum,
    lab: Lab,
}

/// The spectra of a patch's repeats. One that disagrees is outvoted, with a note; two alone cannot be
/// settled.
fn agreeing(repeats: &[&Sample], viewing: &Viewing, notes: &mut Vec<Warning>) -> Result<Vec<Spectrum>> {
    let mut readings = Vec::new();
    for &sample in repeats {
        if let Some(spectrum) = sample.spectrum {
            readings.push(Repeat { sample, spectrum, lab: viewing.lab_of(&spectrum) });
        }
    }
    let voters = &readings[..readings.len().min(MOST_VOTERS)];
    let disagreement = |own: &Repeat| voters.iter().map(|other| own.lab.delta_e00(other.lab)).sum::<f64>();
    let Some(typical) = voters.get(best_by(voters, |own| -disagreement(own))) else { return Ok(Vec::new()) };
    let (kept, odd): (Vec<&Repeat>, Vec<&Repeat>) =
        readings.iter().partition(|reading| reading.lab.delta_e00(typical.lab) <= REPEATS_AGREE);
    if let Some(Repeat { sample, lab, .. }) = odd.first() {
        let problem = format!(
            "patch \"{}\" has the amounts of patch \"{}\", but is ΔE00 {:.0} from it",
            sample.name,
            typical.sample.name,
            lab.delta_e00(typical.lab)
        );
        if odd.len() >= kept.len() {
            let message = format!("{problem}; is it misread, or is the column of an ink missing?");
            return Err(Error::input(message).at_line(sample.line));
        }
        notes.push(warn::misreading(sample.line, &problem));
    }
    Ok(kept.into_iter().map(|reading| reading.spectrum).collect())
}

/// The tint that lies farthest from the line between its neighbours, if that is no mere bend of the ramp.
fn stray_tint(ink: &Ink, paper: &Spectrum, viewing: &Viewing) -> Option<f64> {
    let colours: Vec<[f64; 3]> = [paper]
        .into_iter()
        .chain(ink.tints.iter().map(|tint| &tint.spectrum))
        .chain([&ink.solid])
        .map(|spectrum| viewing.lab_of(spectrum).0)
        .collect();
    let straying = |three: &[[f64; 3]]| {
        let [lighter, tint, darker] = [three[0], three[1], three[2]];
        let midway = add(lighter, scale(sub(darker, lighter), 0.5));
        distance(tint, midway) - BEND * distance(lighter, darker)
    };
    let worst = best_by(colours.windows(3), straying);
    (straying(colours.get(worst..worst + 3)?) > STRAY_MARGIN).then(|| ink.tints[worst].percent)
}
