//! Which of the gathered spectra is the substrate.

use super::Gathered;
use crate::color::{BANDS, Spectrum};
use crate::error::{Result, bail, ensure};
use crate::geometry::best_by;
use crate::model::{Ink, InkSet, Origin, Substrate};
use crate::wording::option_name::{ADDITIVE, SUBSTRATE};
use crate::wording::{find_name, fold, some_of, warn};

/// A substrate with a name of several words reflects more than this share of what the lightest sample does.
const ABOUT_THE_LIGHTEST: f64 = 0.8;

/// Whether a name plainly means the unprinted substrate. "White" does not: it may be an ink.
pub(crate) fn is_substrate_name(name: &str) -> bool {
    const WORDS: [&str; 8] =
        ["paper", "substrate", "unprinted", "blank", "media", "papier", "papel", "substrat"];
    fold(name).split(|c: char| !c.is_alphabetic()).any(|word| WORDS.contains(&word))
}

/// "Mixed Media Magenta" and "Blue on paper" are inks, so a substrate of many words must also be about the lightest.
pub(crate) fn is_the_substrate(name: &str, share_of_the_lightest: f64) -> bool {
    is_substrate_name(name) && (!name.trim().contains(' ') || share_of_the_lightest > ABOUT_THE_LIGHTEST)
}

impl Gathered {
    pub fn take(&mut self, name: &str) -> Result<Substrate> {
        let names: Vec<&str> = self.inks.iter().map(Ink::name).collect();
        let place = find_name("substrate", name, &names)?;
        ensure!(
            self.inks[place].origin != Origin::Layer,
            "\"{name}\" was measured as a layer, and a substrate must reflect; {SUBSTRATE} also takes \
             Coated, Uncoated or a file with a reflectance"
        );
        Ok(self.inks.remove(place).into())
    }

    /// A layer that is named like a substrate is the blank, which the other layers were measured with.
    pub fn take_out_blank(&mut self) {
        let is_layer = |ink: &Ink| ink.origin == Origin::Layer;
        let is_blank = |ink: &Ink| is_layer(ink) && is_substrate_name(&ink.name) && !ink.name.contains(' ');
        let Some(place) = self.inks.iter().position(is_blank) else { return };
        let blank = self.inks.remove(place);
        for ink in self.inks.iter_mut().filter(|ink| is_layer(ink)) {
            ink.measured_on.get_or_insert(blank.solid);
        }
        self.notes.push(warn::blank_divided_out(&blank.name));
    }

    /// Takes out the sample whose name makes it plain, or else uses the ramps' unprinted patches.
    pub fn take_plain_substrate(&mut self) -> Result<Substrate> {
        match (self.named_as_substrate().as_slice(), self.unprinted_patch()) {
            ([only], _) => self.take(only),
            ([], Some(spectrum)) => {
                Ok(Substrate { name: "Unprinted patch".into(), spectrum, origin: Origin::Measured })
            }
            ([], None) if self.inks.iter().any(|ink| ink.origin == Origin::Layer) => bail!(
                "absorbance or transmittance tells of a layer, which needs a substrate to lie on. Name one \
                 with {SUBSTRATE}: Coated, Uncoated, Newsprint, or a file with its reflectance"
            ),
            ([], None) => {
                let lightest = self.inks.get(best_by(&self.inks, mean_reflectance)).map_or("NAME", Ink::name);
                bail!(
                    "no substrate: no sample is called Paper or Substrate. Name it with {SUBSTRATE} (the \
                     lightest is \"{lightest}\"), which also takes a file with its spectrum; or, for lights, \
                     use {ADDITIVE}"
                )
            }
            (several, _) => {
                bail!("the substrate could be any of {}; choose one with {SUBSTRATE}", some_of(several))
            }
        }
    }

    /// Takes out the sample called `name`. No other one that is plainly a paper then becomes an ink.
    pub fn take_among_papers(&mut self, name: &str) -> Result<Substrate> {
        let mut papers = self.named_as_substrate();
        let substrate = self.take(name)?;
        papers.retain(|paper| *paper != substrate.name);
        self.inks.retain(|ink| !papers.contains(&ink.name));
        self.notes.extend((!papers.is_empty()).then(|| warn::other_papers_left_out(&papers)));
        Ok(substrate)
    }

    /// Those that the file calls so, or else those whose names make it plain.
    pub fn named_as_substrate(&self) -> Vec<String> {
        let stated = self.inks.iter().filter(|ink| self.stated_substrates.contains(&ink.name));
        if stated.clone().count() == 1 {
            return stated.map(|ink| ink.name.clone()).collect();
        }
        let highest = self.inks.iter().map(mean_reflectance).fold(0.0, f64::max);
        self.inks
            .iter()
            .filter(|ink| ink.origin != Origin::Layer)
            .filter(|ink| {
                ink.measured_on.is_none() && is_the_substrate(&ink.name, mean_reflectance(ink) / highest)
            })
            .map(|ink| ink.name.clone())
            .collect()
    }

    /// The mean of what the ramps were measured on. One that they all share is kept to the last bit.
    fn unprinted_patch(&self) -> Option<Spectrum> {
        let papers: Vec<&Spectrum> = self
            .inks
            .iter()
            .filter(|ink| ink.origin != Origin::Layer)
            .filter_map(|ink| ink.measured_on.as_ref())
            .collect();
        let first = *papers.first()?;
        if papers.iter().all(|&paper| paper == first) { Some(*first) } else { Spectrum::mean(papers) }
    }

    pub fn into_set(mut self, name: String, substrate: Substrate) -> Result<InkSet> {
        self.take_out_blank();
        ensure!(!self.inks.is_empty(), "there are no inks, only a substrate");
        let inks = self.inks.into_iter().map(|ink| ink.laid_on(&substrate.spectrum)).collect();
        Ok(InkSet { notes: self.notes, ..InkSet::on(name, substrate, inks)? })
    }
}

fn mean_reflectance(ink: &Ink) -> f64 {
    ink.solid.0.iter().sum::<f64>() / BANDS as f64
}
