//! Several sheets of one press as one chart.

use super::amounts::place_of;
use super::{Measurements, Sample};
use crate::error::Result;
use crate::wording::{some_of, warn};
use std::path::Path;

impl Measurements {
    /// Adds the patches of another chart of the same inks, whose columns may be in another order.
    /// Their names get that chart's name in front.
    pub fn append(&mut self, other: &Measurements) -> Result<()> {
        other.check()?;
        let places: Option<Vec<usize>> =
            self.channels.iter().map(|name| place_of(name, &other.channels)).collect();
        let Some(places) = places.filter(|places| places.len() == other.channels.len()) else {
            let inks = |chart: &Measurements| {
                if chart.channels.is_empty() { "none".into() } else { some_of(&chart.channels) }
            };
            return Err(other.refusal(format!(
                "its inks ({}) are not those of {} ({})",
                inks(other),
                self.source,
                inks(self)
            )));
        };
        other.check_alike(self)?;
        if other.uses_stored_colours() {
            (self.stored_illuminant, self.stored_observer) =
                (other.stored_illuminant.clone(), other.stored_observer);
        }
        let sheet = Path::new(&other.source).file_stem().unwrap_or_default().to_string_lossy();
        self.samples.extend(other.samples.iter().map(|sample| Sample {
            name: format!("{sheet} {}", sample.name),
            amounts: places.iter().map(|&place| sample.amounts[place]).collect(),
            ..sample.clone()
        }));
        self.warn(other.warning_details());
        if let (Some(own), Some(theirs)) = (&self.condition, &other.condition)
            && own != theirs
        {
            self.warn([warn::sheets_mix_conditions(theirs, &self.source, own).in_file(&other.source)]);
        }
        Ok(())
    }

    /// Colours that are for different lights cannot be fitted together.
    fn check_alike(&self, first: &Measurements) -> Result<()> {
        if !(self.uses_stored_colours() && first.uses_stored_colours()) {
            return Ok(());
        }
        let colorimetry = |chart: &Measurements| {
            Ok::<_, crate::error::Error>(chart.own_conditions(Default::default())?.colorimetry())
        };
        let (own, theirs) = (colorimetry(self)?, colorimetry(first)?);
        if own == theirs {
            return Ok(());
        }
        Err(self.refusal(format!("its colours are for {own}, but those of {} for {theirs}", first.source)))
    }
}
