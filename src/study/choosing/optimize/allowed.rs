//! Which inks and sets the lab's rules allow.

use super::subset::Subset;
use crate::color::{Lab, chroma};
use crate::error::{Result, bail};
use crate::model::{Comparison, InkSet, Rules, Total, is_pattern, matches_pattern};
use crate::solve::Budget;
use crate::sorting::Sorting;
use crate::wording::{Warning, fold, some_of, trimmed, warn};
use std::collections::BTreeSet;

/// Rules, resolved against a library.
#[derive(Clone, Default)]
pub(super) struct Allowed {
    pub required: Subset,
    /// The inks that may be chosen besides.
    pub pool: Subset,
    pub budgets: Vec<Budget>,
    /// Each with its rule.
    pub totals: Vec<(String, Total)>,
    /// The headings that the rules use.
    pub columns: Vec<String>,
    pub warnings: Vec<Warning>,
}

/// A name means its own ink, even if it has a `*` in it.
pub(crate) fn inks_named(library: &InkSet, name: &str) -> Result<Subset> {
    match library.find(name) {
        Ok(ink) => Ok(vec![ink]),
        Err(_) if is_pattern(name) => {
            let inks = Vec::from_iter(
                (0..library.inks.len()).filter(|&ink| matches_pattern(name, &library.inks[ink].name)),
            );
            if inks.is_empty() { bail!("no ink's name matches \"{name}\"") } else { Ok(inks) }
        }
        Err(unknown) => Err(unknown),
    }
}

/// The inks that look black, and the dark neutrals that are called so.
pub(super) fn blacks(library: &InkSet) -> Subset {
    /// The most L* and chroma of any black, and of one by name.
    const BY_COLOUR: [f64; 2] = [35.0, 8.0];
    const BY_NAME: [f64; 2] = [50.0, 20.0];
    let Some(viewing) = library.viewing().ok().filter(|_| !library.emits()) else { return Vec::new() };
    let is_black = |&ink: &usize| {
        let Lab(lab) = viewing.lab_of(&library.inks[ink].solid);
        let [lightest, most_chroma] =
            if fold(&library.inks[ink].name).contains("black") { BY_NAME } else { BY_COLOUR };
        lab[0] <= lightest && chroma(lab) <= most_chroma
    };
    (0..library.inks.len()).filter(is_black).collect()
}

impl Allowed {
    pub fn by(rules: &Rules, library: &InkSet) -> Result<Self> {
        let named = |names: &[String]| {
            names
                .iter()
                .map(|name| inks_named(library, name))
                .collect::<Result<Vec<_>>>()
                .map(|inks| BTreeSet::from_iter(inks.concat()))
        };
        let (required, excluded) = (named(&rules.require)?, named(&rules.exclude)?);
        if let Some(&both) = required.intersection(&excluded).next() {
            bail!("\"{}\" is both required and excluded", library.inks[both].name);
        }
        let pool = (0..library.inks.len())
            .filter(|ink| !required.contains(ink) && !excluded.contains(ink))
            .collect();
        let mut allowed = Self { required: Vec::from_iter(required), pool, ..Self::default() };
        for rule in &rules.each {
            let comparison = Comparison::of(rule, library)?;
            allowed
                .keep(library, rule, &comparison.column, &|ink| comparison.is_met_by(&library.inks[ink]))?;
        }
        for rule in &rules.total {
            let total = Total::of(rule, library)?;
            allowed.keep(library, rule, &total.column, &|ink| total.values[ink].map(|_| true))?;
            for (sign, most) in
                [(1.0, total.most), (-1.0, -total.least)].into_iter().filter(|(_, most)| most.is_finite())
            {
                allowed.budgets.push(Budget {
                    costs: total.values.iter().map(|value| sign * value.unwrap_or(0.0)).collect(),
                    most,
                });
            }
            allowed.totals.push((rule.clone(), total));
        }
        Ok(allowed)
    }

    /// `passes` is `None` for an ink that has no value.
    fn keep(
        &mut self,
        library: &InkSet,
        rule: &str,
        column: &str,
        passes: &dyn Fn(usize) -> Option<bool>,
    ) -> Result<()> {
        let name = |ink: usize| library.inks[ink].name.clone();
        for &ink in &self.required {
            match passes(ink) {
                None => bail!(
                    "\"{}\" is required, but has no value under {column} that the rule {rule} can use",
                    name(ink)
                ),
                Some(false) => bail!("\"{}\" is required, but does not meet the rule {rule}", name(ink)),
                Some(true) => {}
            }
        }
        let unknown =
            Vec::from_iter(self.pool.iter().filter(|&&ink| passes(ink).is_none()).map(|&ink| name(ink)));
        self.warnings.extend(warn::no_value_for_a_rule(&unknown, column, rule));
        self.pool.retain(|&ink| passes(ink) == Some(true));
        self.columns.extend((!self.columns.iter().any(|known| known == column)).then(|| column.into()));
        Ok(())
    }

    /// Fails if a total is out of reach by itself, for sets of a `size`.
    pub fn check_totals(&self, size: usize) -> Result<()> {
        for (rule, total) in &self.totals {
            let values = |inks: &[usize]| Vec::from_iter(inks.iter().filter_map(|&ink| total.values[ink]));
            let (held, mut free) = (values(&self.required).iter().sum::<f64>(), values(&self.pool));
            free.sort_by_number(|&value| value);
            let wanted = size - self.required.len();
            let [least, most] = [&free[..wanted], &free[free.len() - wanted..]]
                .map(|values| held + values.iter().sum::<f64>());
            if least > total.most || most < total.least {
                let [least, most] = [least, most].map(|sum| trimmed(sum, 4));
                bail!("no set of {size} inks can meet the total {rule}: theirs run from {least} to {most}");
            }
        }
        Ok(())
    }

    /// The same, for sets that have at least one of `inks`. `count` is that of the library.
    pub fn with_one_of(&self, inks: &[usize], count: usize) -> Self {
        let costs = (0..count).map(|ink| -f64::from(inks.contains(&ink))).collect();
        Self { budgets: [&self.budgets[..], &[Budget { costs, most: -1.0 }]].concat(), ..self.clone() }
    }

    pub fn rules_of_totals(&self) -> String {
        some_of(&Vec::from_iter(self.totals.iter().map(|(rule, _)| rule.as_str())))
    }
}
