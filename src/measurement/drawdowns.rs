//! Drawdowns: the same inks, read over white and over black.

use super::{Background, Gathered, Measurements, Sample, is_substrate_name, names_make_a_pair};
use crate::color::Spectrum;
use crate::error::Result;
use crate::model::Ink;
use crate::wording::fold;

impl Sample {
    pub(crate) fn is_over_black(&self) -> bool {
        self.background == Some(Background::Black)
    }
}

impl Measurements {
    /// The samples over white and those over black, if it has both.
    pub(crate) fn by_background(&self) -> Option<[Self; 2]> {
        let over_black = self.samples.iter().filter(|sample| sample.is_over_black()).count();
        (1..self.samples.len()).contains(&over_black).then(|| {
            [false, true].map(|is_black| {
                let mut part = self.clone();
                part.samples.retain(|sample| sample.is_over_black() == is_black);
                part
            })
        })
    }

    /// The mean of its readings of the bare black.
    pub(crate) fn bare_black(&self) -> Option<Spectrum> {
        let is_bare = |sample: &&Sample| sample.is_over_black() && sample.inks_used() == 0;
        Spectrum::mean(self.samples.iter().filter(is_bare).filter_map(|sample| sample.spectrum.as_ref()))
    }
}

impl Ink {
    /// With the readings of its `twin` over black, on that twin's own ground or else on `ground`.
    pub(crate) fn with_twin(self, twin: Option<&Ink>, ground: Option<Spectrum>) -> Result<Self> {
        let mut patches = twin.map(Ink::patches).unwrap_or_default();
        if twin.is_none_or(|twin| twin.measured_on.is_none()) {
            patches.extend(ground.map(|ground| (0.0, ground)));
        }
        self.with_black(&patches)
    }
}

impl Gathered {
    /// Gives each ink the readings of the one of its name in `over_black`. An ink that was read only over
    /// black joins as one that was measured on that.
    pub(crate) fn take_in_black(&mut self, mut over_black: Vec<Ink>) -> Result<()> {
        let named_ground =
            over_black.iter().position(|ink| is_substrate_name(&ink.name) && ink.tints.is_empty());
        let ground = named_ground.map(|place| over_black.remove(place).solid);
        let ground = ground.or(over_black.iter().find_map(|ink| ink.measured_on));
        for twin in over_black {
            match self.inks.iter_mut().find(|ink| fold(&ink.name) == fold(&twin.name)) {
                Some(ink) => *ink = ink.clone().with_twin(Some(&twin), ground)?,
                None => {
                    let measured_on = twin.measured_on.or(ground).or(Some(Spectrum([0.0; _])));
                    self.inks.push(Ink { measured_on, ..twin });
                }
            }
        }
        Ok(())
    }

    /// Pairs inks by names such as "Cyan over black" and "Cyan over white", which may come from two files.
    pub(crate) fn pair_by_names(&mut self) -> Result<()> {
        let names: Vec<&str> = self.inks.iter().map(Ink::name).collect();
        if !names_make_a_pair(&names) {
            return Ok(());
        }
        let mut over_black = Vec::new();
        for mut ink in std::mem::take(&mut self.inks) {
            let (name, background) = Background::in_name(&ink.name).unwrap_or((&ink.name, Background::White));
            ink.name = name.to_owned();
            if background == Background::Black { over_black.push(ink) } else { self.inks.push(ink) }
        }
        self.take_in_black(over_black)
    }
}
