//! What the optimiser is asked, and whether that can be met.

use super::allowed::{Allowed, inks_named};
use super::criterion::Criterion;
use super::proof::KeptTable;
use super::subset::Subset;
use crate::color::{Illuminant, Space};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::model::{InkSet, MAX_SET_INKS, Rules, Substrate};
use crate::options::chained;
use crate::solve::Budget;
use crate::sorting::Sorting;
use crate::study::predicting::Targets;
use crate::wording::option_name::TOP;
use crate::wording::{Warning, phrases, warn};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::time::Duration;

/// Fewer inks have no volume.
const FEWEST_INKS: usize = 3;
const DEFAULT_SIZE: usize = 8;
const MOST_RETURNED: usize = 100;

/// What makes a set the best.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// The volume of its gamut.
    #[default]
    Volume,
    /// The share of these colours that it matches within this ΔE00. Volume settles ties.
    Coverage(Targets, f64),
    /// How closely it gives the spectra of these targets, for work that must match under any light: the mean
    /// of their root mean square errors from 400 to 700 nm.
    Spectral(Targets),
}

/// What [`optimize`](crate::optimize) is asked. It and its clones keep the table of the last bound, so that
/// another size or rule on the same library is quick.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct OptimizeOptions {
    /// The numbers of inks; 8 by default.
    pub sizes: Option<RangeInclusive<usize>>,
    /// Inks that every set must have, by name or by a pattern with `*` and `?`.
    pub require: Vec<String>,
    /// Inks that no set may have.
    pub exclude: Vec<String>,
    /// What each ink must meet, as in [`Rules::each`](crate::Rules).
    #[serde(rename = "where")]
    pub each: Vec<String>,
    /// What the set must meet in all, as in [`Rules::total`](crate::Rules).
    pub total: Vec<String>,
    /// Whether to leave out the rules that the library or `from` was saved with.
    pub ignore_saved_rules: bool,
    /// Other substrates that the set must serve too. The best set then has the largest geometric mean of its volumes.
    pub also_on: Vec<Substrate>,
    /// A set that the lab has: only single additions and swaps are tried, on its substrate and with its
    /// settings.
    #[serde(skip)]
    pub from: Option<InkSet>,
    /// What to maximise.
    pub objective: Objective,
    /// Whether to admit only sets in which no ink serves only as strength for another.
    pub distinct: bool,
    /// Whether to give a [`Bound`](crate::Bound) on every set also where that takes long.
    pub prove: bool,
    /// The space of the volumes.
    pub space: Space,
    /// How many sets to return; 5 by default.
    pub top: usize,
    /// The light under which the winner is challenged; A by default, or D50 if A is the first.
    pub second_illuminant: Option<Illuminant>,
    /// When to return the best so far.
    #[serde(deserialize_with = "crate::options::seconds")]
    pub time_limit: Option<Duration>,
    /// Seeds the search.
    pub seed: u64,
    #[serde(skip)]
    pub(crate) kept_table: KeptTable,
}

chained! {
    OptimizeOptions {
        require: Vec<String>,
        exclude: Vec<String>,
        each: Vec<String>,
        total: Vec<String>,
        ignore_saved_rules: bool,
        also_on: Vec<Substrate>,
        objective: Objective,
        distinct: bool,
        prove: bool,
        space: Space,
        top: usize,
        seed: u64
    }
    optional {
        sizes: RangeInclusive<usize>,
        from: InkSet,
        second_illuminant: Illuminant,
        time_limit: Duration
    }
}

impl Default for OptimizeOptions {
    fn default() -> Self {
        Self {
            sizes: None,
            require: Vec::new(),
            exclude: Vec::new(),
            each: Vec::new(),
            total: Vec::new(),
            ignore_saved_rules: false,
            also_on: Vec::new(),
            from: None,
            objective: Objective::default(),
            distinct: false,
            space: Space::default(),
            top: 5,
            second_illuminant: None,
            time_limit: None,
            seed: 0,
            prove: false,
            kept_table: KeptTable::default(),
        }
    }
}

/// The options, resolved against the library.
#[derive(Clone)]
pub(super) struct Request {
    /// With its inks in the order of their names, so that no answer depends on that of the rows.
    pub library: InkSet,
    /// Where each of them was.
    pub rows: Vec<usize>,
    pub sizes: RangeInclusive<usize>,
    pub allowed: Allowed,
    /// The lab's set.
    pub own: Option<Subset>,
    pub criterion: Criterion,
    pub distinct: bool,
    pub prove: bool,
    pub kept_table: KeptTable,
    pub second_illuminant: Illuminant,
    pub warnings: Vec<Warning>,
}

impl Request {
    pub fn new(library: &InkSet, options: &OptimizeOptions) -> Result<Self> {
        let saved = options.from.iter().fold(library.rules.clone(), |rules, own| rules.and(&own.rules));
        let library = library.with_candidates();
        let library = options.from.as_ref().map(|own| own.joined(&library)).unwrap_or(library);
        library.check()?;
        let mut warnings = library.warning_details();
        // What counts is the winner's white.
        let of_its_white = library.tinted_white_warning();
        warnings.retain(|warning| Some(warning) != of_its_white.as_ref());
        let mut rows = Vec::from_iter(0..library.inks.len());
        rows.sort_with(|&a, &b| library.inks[a].name.cmp(&library.inks[b].name));
        let mut library = library.subset(&rows);
        let (rules, saved) = rules_for(&library, options, &saved);
        let allowed = Allowed::by(&rules, &library)?;
        warnings.extend(
            (!saved.is_empty())
                .then(|| warn::saved_rules(&saved))
                .into_iter()
                .chain(allowed.warnings.clone()),
        );
        library.rules = rules;
        let Allowed { required, pool, .. } = &allowed;
        let available = pool.len() + required.len();
        let own: Option<Subset> = options
            .from
            .as_ref()
            .map(|own| (0..rows.len()).filter(|&ink| rows[ink] < own.inks.len()).collect());
        let sizes = match (&options.sizes, &own) {
            (Some(sizes), _) => sizes.clone(),
            (None, Some(own)) => sizes_within_one_change(own.len(), required.len(), available),
            (None, None) => DEFAULT_SIZE..=DEFAULT_SIZE,
        };
        check_sizes(&sizes, required.len())?;
        let (least, most) = sizes.clone().into_inner();
        let after = match (&library.rules.each[..], available == library.inks.len()) {
            (_, true) => String::new(),
            ([], false) if allowed.totals.is_empty() => " that are not excluded".into(),
            (each, false) => {
                format!(" that are left by the rules {}", [each, &library.rules.total].concat().join(", "))
            }
        };
        ensure!(most <= available, "a size of {most} is more than the library's {available} inks{after}");
        allowed.check_totals(most)?;
        if let Some(held) = own.as_ref().map(Vec::len) {
            ensure!(
                least >= held && most <= held + 1,
                "from a set of {held} inks, one swap or addition gives a size of {held} or {}",
                held + 1
            );
        }
        let top = options.top;
        ensure!((1..=MOST_RETURNED).contains(&top), "{TOP} must be from 1 to {MOST_RETURNED}, not {top}");
        let in_a_patch = library.limits.count();
        ensure!(in_a_patch >= FEWEST_INKS, "with at most {in_a_patch} in a patch, inks have no volume");
        if least.min(in_a_patch) < library.limits.fewest_for_a_volume() {
            return Err(Error::new(ErrorKind::NoVolume, phrases::THREE_PARTS_HAVE_NO_VOLUME));
        }
        let criterion = Criterion::of(&options.objective, &options.also_on, &library, &mut warnings)?;
        let second_illuminant = library.conditions.second_illuminant(options.second_illuminant.as_ref())?;
        Ok(Self {
            library,
            rows,
            prove: options.prove,
            kept_table: options.kept_table.clone(),
            sizes,
            allowed,
            own,
            criterion,
            distinct: options.distinct,
            second_illuminant,
            warnings,
        })
    }

    /// The places in `subset`, in the order of the rows that its inks came in.
    pub fn by_row(&self, subset: &[usize]) -> Vec<usize> {
        let mut places = Vec::from_iter(0..subset.len());
        places.sort_by_number(|&place| self.rows[subset[place]] as f64);
        places
    }

    /// The set as the user sees it.
    pub fn in_rows(&self, subset: &[usize]) -> InkSet {
        self.library.subset(subset).subset(&self.by_row(subset))
    }

    /// The inks that are not excluded.
    pub fn candidates(&self) -> Subset {
        BTreeSet::from_iter(self.allowed.pool.iter().chain(&self.allowed.required).copied())
            .into_iter()
            .collect()
    }

    pub fn admits(&self, subset: &Subset) -> bool {
        self.sizes.contains(&subset.len())
            && Budget::excess(&self.allowed.budgets, subset) == 0.0
            && self.allowed.required.iter().all(|ink| subset.contains(ink))
            && subset.iter().all(|ink| self.allowed.required.contains(ink) || self.allowed.pool.contains(ink))
    }

    pub fn why_none(&self) -> Error {
        match self.own {
            _ if !self.allowed.totals.is_empty() => Error::input(format!(
                "no set was found that has a volume and meets all of {}",
                self.allowed.rules_of_totals()
            )),
            _ if self.distinct => Error::input(
                "no set was found that has a volume, and in which no ink serves only as strength for \
                 another; try fewer inks, or require others",
            ),
            Some(_) => Error::input(
                "no single addition or swap gives a set with a volume that has the required inks \
                 and none of the excluded",
            ),
            None => Error::new(
                ErrorKind::NoVolume,
                "no set of these inks has a volume: it needs three that differ in more than strength",
            ),
        }
    }
}

/// Those of the options with the `saved` ones, and the saved ones in words. A saved exclusion may be of an ink that
/// this library lacks.
fn rules_for(library: &InkSet, options: &OptimizeOptions, saved: &Rules) -> (Rules, Vec<String>) {
    let mut saved = if options.ignore_saved_rules { Rules::default() } else { saved.clone() };
    saved.exclude.retain(|name| inks_named(library, name).is_ok());
    let words = saved
        .lists()
        .into_iter()
        .flat_map(|(kind, list)| list.iter().map(move |rule| format!("{kind} {rule}")))
        .collect();
    let OptimizeOptions { require, exclude, each, total, .. } = options.clone();
    (saved.clone().and(&Rules { require, exclude, each, total }), words)
}

/// A swap keeps the size of a set of `held` inks, and an addition raises it by one. Either may be ruled out.
fn sizes_within_one_change(held: usize, required: usize, available: usize) -> RangeInclusive<usize> {
    let least = held.max(FEWEST_INKS).max(required).min(held + 1);
    let most = (held + 1).min(MAX_SET_INKS).min(available).max(held);
    least..=most
}

fn check_sizes(sizes: &RangeInclusive<usize>, required: usize) -> Result<()> {
    let (least, most) = sizes.clone().into_inner();
    ensure!(least <= most, "the sizes must run upward, not from {least} to {most}");
    ensure!(most <= MAX_SET_INKS, "a size of {most} is past the limit of {MAX_SET_INKS} inks in a set");
    if least < FEWEST_INKS {
        return Err(Error::new(
            ErrorKind::NoVolume,
            "one or two inks have no volume; a set needs at least 3",
        ));
    }
    ensure!(required <= least, "{required} inks are required, more than the size of {least}");
    Ok(())
}
