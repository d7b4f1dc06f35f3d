//! An output profile as a chart: the measurements that it holds, or else the colours of its table.

use super::meaning::interpret::{Interpreted, interpret};
use super::options::ReadOptions;
use super::parsers::detect::read_table;
use crate::error::{Result, ensure};
use crate::icc::{Channels, D50, Profile, Tags};
use crate::measurement::{Device, Measurements, Sample};
use crate::model::Limits;
use crate::wording::warn;
use rand::{Rng, SeedableRng};
use std::path::Path;

/// The sizes of the overprints that are looked up, in rotation.
const OVERPRINT_SIZES: [usize; 5] = [2, 3, 3, 4, 4];
const OVERPRINTS: usize = 1500;
/// An amount is a number of steps of 5 %.
const STEPS: u32 = 20;

pub(crate) fn read(bytes: &[u8], path: &Path, stem: &str, options: &ReadOptions) -> Result<Interpreted> {
    let profile = Profile::parse(bytes, path.display().to_string())?;
    ensure!(
        profile.is_output,
        "this ICC profile is no printer's, so it is no chart; `measured` gives its gamut"
    );
    let mut passed_over = Vec::new();
    for (tag, text) in Tags::of(bytes)?.measurements() {
        match text.and_then(|text| embedded(&text, &profile, path, stem, options)) {
            Ok(mut found) => {
                let source = format!("the measurements in an ICC profile's {tag} tag, and not its table");
                found.measurements.decisions.insert(0, ("profile", source));
                found.measurements.warn([warn::profile_measurements_used(tag)]);
                return Ok(found);
            }
            Err(error) => passed_over.push(format!("its {tag} tag is no chart ({})", error.without_place())),
        }
    }
    let why =
        if passed_over.is_empty() { "it holds no measurements".into() } else { passed_over.join(", and ") };
    let mut measurements = of_table(&profile)?;
    measurements.warn([warn::profile_table_used(&why)]);
    Ok(Interpreted { measurements, verdict: Default::default(), condition: Default::default() })
}

fn embedded(
    text: &[u8],
    profile: &Profile,
    path: &Path,
    stem: &str,
    options: &ReadOptions,
) -> Result<Interpreted> {
    let found = interpret(read_table(text, path, options)?, path, stem, options)?;
    let chart = &found.measurements;
    ensure!(chart.has_colours(), "it has no colours");
    ensure!(chart.channels.len() == profile.channels.len(), "it lacks the amounts of the profile's channels");
    Ok(found)
}

/// Paper, ramps and seeded overprints within the ink limit; for RGB, a regular grid.
fn recipes(profile: &Profile) -> Vec<Vec<f64>> {
    const RGB_STEPS: u32 = 9;
    let channels = profile.channels.len();
    if profile.kind == Channels::Rgb {
        let node = |index: u32| {
            [2, 1, 0]
                .map(|power| f64::from(index / RGB_STEPS.pow(power) % RGB_STEPS) / f64::from(RGB_STEPS - 1))
        };
        return (0..RGB_STEPS.pow(3)).map(|index| node(index).into()).collect();
    }
    let mut recipes = vec![vec![0.0; channels]];
    for (ink, step) in (0..channels).flat_map(|ink| (1..=STEPS).map(move |step| (ink, step))) {
        recipes.push(
            (0..channels)
                .map(|own| if own == ink { f64::from(step) / f64::from(STEPS) } else { 0.0 })
                .collect(),
        );
    }
    let limits = Limits { ink_limit: profile.ink_limit, ..Limits::default() };
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(0);
    for size in OVERPRINT_SIZES.into_iter().cycle().take(if channels > 1 { OVERPRINTS } else { 0 }) {
        let mut amounts = vec![0.0; channels];
        for ink in rand::seq::index::sample(&mut rng, channels, size.min(channels)) {
            // The range runs past a solid, so that the boundary has its share.
            amounts[ink] = f64::from(rng.random_range(1..=STEPS + STEPS / 3).min(STEPS)) / f64::from(STEPS);
        }
        limits.scale_to_fit(&mut amounts);
        recipes.push(amounts);
    }
    recipes
}

fn of_table(profile: &Profile) -> Result<Measurements> {
    let sample = |(number, device): (usize, Vec<f64>)| {
        let percent = device.iter().map(|value| (1e4 * value).round() / 100.0).collect();
        Sample::from_lab(number.to_string(), percent, profile.xyz(&device).to_lab(D50))
    };
    let samples = (1..).zip(recipes(profile)).map(sample).collect();
    let limit =
        profile.ink_limit.map(|percent| format!(", within the {percent} % of ink that it separates to"));
    Ok(Measurements {
        device: if profile.kind == Channels::Inks { Device::Inks } else { Device::Rgb },
        stored_illuminant: Some("D50".into()),
        decisions: vec![
            ("format", "ICC profile".into()),
            ("profile", format!("its table, absolute colorimetric{}", limit.unwrap_or_default())),
        ],
        ..Measurements::new(&profile.name, profile.channels.clone(), samples)?
    })
}
