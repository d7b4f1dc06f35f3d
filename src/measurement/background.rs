//! Drawdowns: the same inks, read over white and over black.

use super::{Gathered, Measurements, Sample, is_substrate_name};
use crate::color::Spectrum;
use crate::error::Result;
use crate::model::Ink;
use crate::text::{fold, named_enum};

named_enum! {
    /// What lay under a sample.
    pub enum Background {
        /// The substrate, or the white of a contrast card.
        #[default]
        White = "white",
        /// The black of a contrast card.
        Black = "black",
    }
}

impl Background {
    /// From a cell or an attribute, such as "Black", "over white" or "Substrate".
    pub(crate) fn in_words(text: &str) -> Option<Self> {
        let text = fold(text);
        let has = |words: &[&str]| text.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word));
        if has(&["black", "processblack", "schwarz", "noir"]) || ["b", "k", "ob"].contains(&text.as_str()) {
            Some(Self::Black)
        } else if has(&["white", "weiss", "weiß", "blanc"]) || ["w", "ow"].contains(&text.as_str()) {
            Some(Self::White)
        } else {
            is_substrate_name(&text).then_some(Self::White)
        }
    }

    /// Splits a name such as "Cyan over black" or "Cyan (on white)". A bare ground is called "Substrate".
    pub(crate) fn in_name(name: &str) -> Option<(&str, Self)> {
        const GROUNDS: [&str; 6] = ["ground", "background", "card", "bare", "substrate", "backing"];
        let is_gap = |c: char| c.is_whitespace() || "_-,/()[]".contains(c);
        let last_word = |text| -> Option<(&str, &str)> {
            let (rest, word) = str::trim_end_matches(text, is_gap).rsplit_once(is_gap)?;
            Some((rest.trim_end_matches(is_gap), word))
        };
        let is_one_of =
            |word: &str, words: &[&str]| words.iter().any(|known| word.eq_ignore_ascii_case(known));
        let (rest, word) = last_word(name)?;
        if is_one_of(word, &GROUNDS) || is_one_of(rest, &GROUNDS) {
            let shade = if is_one_of(word, &GROUNDS) { rest } else { word };
            return Some(("Substrate", shade.parse().ok()?));
        }
        let (ink, link) = last_word(rest)?;
        let background = word.parse().ok().filter(|_| is_one_of(link, &["over", "on"]) && !ink.is_empty())?;
        // The bracket of "Blue (dark) over black" is the ink's own.
        let ink = if name[ink.len()..].starts_with([')', ']']) { &name[..=ink.len()] } else { ink };
        Some((if is_one_of(ink, &GROUNDS) { "Substrate" } else { ink }, background))
    }
}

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

/// Whether any ink is named over black and also otherwise. "Gold on black" alone is just a name.
pub(crate) fn names_make_a_pair(names: &[&str]) -> bool {
    let split = |name| Background::in_name(name).unwrap_or((name, Background::White));
    let on = |wanted: Background| -> std::collections::HashSet<String> {
        let named = names.iter().copied().map(split).filter(|&(_, background)| background == wanted);
        named.map(|(ink, _)| fold(ink)).collect()
    };
    let over_black = on(Background::Black);
    !over_black.is_empty() && !over_black.is_disjoint(&on(Background::White))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_give_the_ink_and_its_ground() {
        for (name, ink, background) in [
            ("Cyan over black", "Cyan", Background::Black),
            ("Black_on_White", "Black", Background::White),
            ("Blue (dark) (over black)", "Blue (dark)", Background::Black),
            ("Cyan 50% over white", "Cyan 50%", Background::White),
            ("Black ground", "Substrate", Background::Black),
            ("Bare white", "Substrate", Background::White),
        ] {
            assert_eq!(Background::in_name(name), Some((ink, background)));
        }
        for name in ["Warm Black", "Chinese white", "over black", "Cyan over kraft", "Red card"] {
            assert_eq!(Background::in_name(name), None, "{name}");
        }
    }
}
