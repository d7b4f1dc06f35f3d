//! What lay under a sample, and the words by which files say so.

use super::is_substrate_name;
use crate::wording::{fold, named_enum};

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
