//! The lab's rules on which inks a set may have.

use crate::error::{Error, Result, ensure};
use crate::model::{Ink, InkSet};
use crate::options::chained;
use crate::wording::{find_name, fold};
use serde::{Deserialize, Serialize};

/// What a search must honour. The columns are those of the library's sheet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Rules {
    /// Inks that every set must have, by name or by a pattern with `*` and `?`.
    pub require: Vec<String>,
    /// Inks that no set may have, in the same way.
    pub exclude: Vec<String>,
    /// What each ink must meet, such as `Lightfastness>=6` or `Supplier=Acme`.
    #[serde(rename = "where")]
    pub each: Vec<String>,
    /// What the set must meet in all, such as `Price<=400`. `Hue=yellow<=2` counts the inks that meet a condition.
    pub total: Vec<String>,
}

chained! {
    Rules { require: Vec<String>, exclude: Vec<String>, each: Vec<String>, total: Vec<String> }
}

impl Rules {
    /// Each list with its name in files and options.
    pub(crate) fn lists(&self) -> [(&'static str, &Vec<String>); 4] {
        [
            ("require", &self.require),
            ("exclude", &self.exclude),
            ("where", &self.each),
            ("total", &self.total),
        ]
    }

    /// With those of `other` that it lacks.
    pub(crate) fn and(mut self, other: &Self) -> Self {
        let lists = [&mut self.require, &mut self.exclude, &mut self.each, &mut self.total];
        for (own, (_, more)) in lists.into_iter().zip(other.lists()) {
            for rule in more {
                own.extend((!own.contains(rule)).then(|| rule.clone()));
            }
        }
        self
    }
}

pub(crate) fn is_pattern(text: &str) -> bool {
    text.contains(['*', '?'])
}

/// Letter case and spacing do not count.
pub(crate) fn matches_pattern(pattern: &str, text: &str) -> bool {
    let text = Vec::from_iter(fold(text).chars());
    // Whether the pattern so far gives the text up to each place.
    let mut reached = Vec::from_iter((0..=text.len()).map(|place| place == 0));
    for sign in fold(pattern).chars() {
        let next = |place: usize| match sign {
            '*' => reached[..=place].contains(&true),
            _ => place > 0 && reached[place - 1] && (sign == '?' || sign == text[place - 1]),
        };
        reached = (0..=text.len()).map(next).collect();
    }
    reached[text.len()]
}

/// The longer signs first.
const SIGNS: [&str; 9] = ["<=", ">=", "!=", "==", "≤", "≥", "<", ">", "="];

/// What stands before the last sign of a rule, that sign, and what follows it.
fn parts_of(rule: &str) -> Option<[&str; 3]> {
    let end =
        rule.char_indices().rfind(|(_, own)| "<>=≤≥".contains(*own)).map(|(at, own)| at + own.len_utf8())?;
    let sign = SIGNS.into_iter().find(|sign| rule[..end].ends_with(sign))?;
    let (before, after) = (rule[..end - sign.len()].trim(), rule[end..].trim().trim_matches(['"', '\'']));
    let plain = match sign {
        "≤" => "<=",
        "≥" => ">=",
        "==" => "=",
        other => other,
    };
    (!before.is_empty() && !after.is_empty()).then_some([before, plain, after])
}

impl InkSet {
    /// The rules that it was chosen under and saved with. A search from it honours them too.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// Puts other rules in their place.
    pub fn set_rules(&mut self, rules: Rules) {
        self.rules = rules;
    }

    /// As the sheet spells it.
    fn heading(&self, name: &str) -> Result<String> {
        let mut headings: Vec<&str> = Vec::new();
        for (heading, _) in self.inks.iter().flat_map(|ink| &ink.columns.0) {
            headings.extend(headings.iter().all(|known| fold(known) != fold(heading)).then_some(&**heading));
        }
        Ok(headings[find_name("column", name, &headings)?].into())
    }
}

/// A column against a number or a text.
#[derive(Clone)]
pub(crate) struct Comparison {
    pub column: String,
    sign: String,
    value: String,
}

impl Comparison {
    pub fn of(rule: &str, library: &InkSet) -> Result<Self> {
        let [column, sign, value] = parts_of(rule).ok_or_else(|| {
            Error::input(format!(
                "the rule \"{rule}\" needs a column, a sign and a value, as in Lightfastness>=6"
            ))
        })?;
        let is_number = value.parse::<f64>().is_ok_and(f64::is_finite);
        ensure!(
            is_number || !sign.contains(['<', '>']),
            "the rule \"{rule}\" needs a number after {sign}; a text takes = or !="
        );
        Ok(Self { column: library.heading(column)?, sign: sign.into(), value: value.into() })
    }

    /// `None` if the ink has no value to compare.
    pub fn is_met_by(&self, ink: &Ink) -> Option<bool> {
        let Ok(wanted) =
            self.value.parse::<f64>().map_err(drop).and_then(|own| own.is_finite().then_some(own).ok_or(()))
        else {
            return Some(matches_pattern(&self.value, ink.columns.get(&self.column)?) == (self.sign == "="));
        };
        let own = ink.columns.number(&self.column)?;
        Some(match self.sign.as_str() {
            "<" => own < wanted,
            "<=" => own <= wanted,
            ">" => own > wanted,
            ">=" => own >= wanted,
            "!=" => own != wanted,
            _ => own == wanted,
        })
    }
}

/// A bound on a sum over a set.
#[derive(Clone)]
pub(crate) struct Total {
    pub column: String,
    /// What each ink of the library adds; `None` if it has no value.
    pub values: Vec<Option<f64>>,
    pub least: f64,
    pub most: f64,
}

impl Total {
    pub fn of(rule: &str, library: &InkSet) -> Result<Self> {
        let form = || {
            Error::input(format!(
                "the total \"{rule}\" needs a column, <=, >= or =, and a number, as in Price<=400"
            ))
        };
        let [summed, sign, bound] = parts_of(rule).filter(|[_, sign, _]| *sign != "!=").ok_or_else(form)?;
        let bound: f64 = bound.parse().ok().filter(|bound: &f64| bound.is_finite()).ok_or_else(form)?;
        let (column, values) = if library.heading(summed).is_err() && parts_of(summed).is_some() {
            let counted = Comparison::of(summed, library)?;
            let values = library.inks.iter().map(|ink| counted.is_met_by(ink).map(f64::from)).collect();
            (counted.column, values)
        } else {
            let column = library.heading(summed)?;
            let values = library.inks.iter().map(|ink| ink.columns.number(&column)).collect();
            (column, values)
        };
        // Prices that add up to the bound may pass it by their rounding.
        let slack = 1e-9 * bound.abs().max(1.0) * if sign.contains('=') { 1.0 } else { -1.0 };
        let least = if sign.contains('<') { f64::NEG_INFINITY } else { bound - slack };
        let most = if sign.contains('>') { f64::INFINITY } else { bound + slack };
        Ok(Self { column, values, least, most })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_match_whole_names_in_any_case() {
        assert!(matches_pattern("opaque*", "Opaque  Red") && matches_pattern("*l?ck*", "Black (a)"));
        assert!(!matches_pattern("Red*", "Opaque Red") && !matches_pattern("?", ""));
    }
}
