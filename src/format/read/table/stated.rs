//! The measurement condition that a file states.

use crate::format::read::options::Condition;
use crate::wording::Named;

/// The heading under which a reader lists the condition of each row.
pub(crate) const CONDITION_HEADING: &str = "MEASUREMENT_CONDITION";

/// The light of a measurement and its treatment of gloss, as far as they are stated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct StatedCondition {
    light: Option<Condition>,
    pub gloss: Option<Condition>,
}

impl StatedCondition {
    fn of(condition: Condition) -> Self {
        match condition {
            Condition::Sci | Condition::Sce => Self { light: None, gloss: Some(condition) },
            _ => Self { light: Some(condition), gloss: None },
        }
    }

    /// From text such as "M1_Daylight", "%R SAV SCE" or "Specular_Included".
    pub fn in_text(text: &str) -> Self {
        let words: Vec<String> = text.split(|c: char| !c.is_alphanumeric()).map(str::to_uppercase).collect();
        let condition = |place: usize| match (words[place].as_str(), words.get(place + 1).map(String::as_str))
        {
            ("SPIN", _) | ("SPECULAR", Some("INCLUDED")) => Some(Condition::Sci),
            ("SPEX", _) | ("SPECULAR", Some("EXCLUDED")) => Some(Condition::Sce),
            (word, _) => Condition::ALL.iter().copied().find(|known| known.name() == word),
        };
        (0..words.len()).filter_map(condition).map(Self::of).fold(Self::default(), Self::or)
    }

    /// With what `other` states, where this does not.
    pub fn or(self, other: Self) -> Self {
        Self { light: self.light.or(other.light), gloss: self.gloss.or(other.gloss) }
    }

    pub fn has(self, condition: Condition) -> bool {
        [self.light, self.gloss].contains(&Some(condition))
    }

    /// Whether it states another light, or another treatment of gloss.
    pub fn rules_out(self, condition: Condition) -> bool {
        !self.or(Self::of(condition)).has(condition)
    }

    /// `None` if nothing is stated.
    pub fn text(self) -> Option<String> {
        let names: Vec<&str> = self.light.into_iter().chain(self.gloss).map(Named::name).collect();
        (!names.is_empty()).then(|| names.join(" "))
    }
}
