//! The settings that are edited in place.

use super::app::App;
use super::requests::Setting;
use super::terms::{Tone, cycled};
use crate::color::{Observer, Space, Surround, tables};
use crate::error::{Error, Result, ensure};
use crate::format::{builtin_substrates, outside_substrate, parse_number, read_illuminant};
use crate::model::{Comparison, InkSet, Model, Origin, Printing, Substrate, Total};
use crate::study::inks_named;
use crate::wording::{Named, find_name, trimmed};
use std::path::Path;

const NO_AND_YES: [&str; 2] = ["no", "yes"];
// The values that the arrow keys step through. An infinite limit is "none".
const USUAL_MAX_INKS: [f64; 5] = [3.0, 4.0, 5.0, 6.0, f64::INFINITY];
/// In cd/m². 31.83, 127.32 and 318.31 are a fifth of white under 500, 2000 and 5000 lx.
const USUAL_LA: [f64; 6] = [4.0, 16.0, 31.83, 64.0, 127.32, 318.31];
const USUAL_MIN_AMOUNTS: [f64; 8] = [0.0, 0.1, 0.2, 0.5, 1.0, 2.0, 3.0, 5.0];
const USUAL_YB: [f64; 7] = [5.0, 10.0, 18.0, 20.0, 30.0, 50.0, 90.0];

/// From 0.1 to 2 by 0.05, then a few higher ones.
fn usual_strengths() -> Vec<f64> {
    (2..=40).map(|step| f64::from(step) * 0.05).chain([2.5, 3.0, 4.0, 5.0]).collect()
}

/// From 60 to 400 % by 20, then none.
fn usual_ink_limits() -> Vec<f64> {
    (3..=20).map(|step| f64::from(step) * 20.0).chain([f64::INFINITY]).collect()
}

/// The next of the ascending `values` above `current`, or below it; at the end, `current` itself.
fn next_number(values: &[f64], current: &str, step: isize) -> String {
    /// Closer than this, a value is the current one but for rounding.
    const SAME: f64 = 1e-6;
    // "none" is a limit above all others.
    let now = parse_number(current).map_or(f64::INFINITY, |(number, _)| number);
    let next = if step > 0 {
        values.iter().find(|&&value| value > now + SAME)
    } else {
        values.iter().rfind(|&&value| value < now - SAME)
    };
    match next {
        Some(&value) if value.is_finite() => trimmed(value, 2),
        Some(_) => "none".into(),
        None => current.into(),
    }
}

pub(super) fn typed_number(text: &str) -> Result<f64> {
    let (number, _) =
        parse_number(text).ok_or_else(|| Error::input(format!("\"{text}\" is not a number")))?;
    Ok(number)
}

fn typed_limit(text: &str) -> Result<Option<f64>> {
    if text.is_empty() || text.eq_ignore_ascii_case("none") { Ok(None) } else { typed_number(text).map(Some) }
}

impl App {
    /// What the inks can be printed on: what they were measured on, what was used since, and the built-in
    /// papers.
    fn substrates(&self) -> Result<Vec<Substrate>> {
        let library = &self.document.library;
        let versions = self.undo.iter().map(|document| &document.library).chain([library]);
        let used =
            versions.filter(|version| version.name == library.name).map(|version| version.substrate.clone());
        let own = library.inks[0].measured_on.map(|spectrum| Substrate {
            name: "As measured".into(),
            spectrum,
            origin: Origin::Measured,
        });
        let mut all: Vec<Substrate> = Vec::new();
        for substrate in
            builtin_substrates()?.into_iter().chain(used).chain(own).chain(library.black_ground())
        {
            if all.iter().all(|known| known.spectrum != substrate.spectrum) {
                // The one in use keeps its name, also if it is a copy of another.
                let in_use = substrate.spectrum == library.substrate.spectrum;
                all.push(if in_use { library.substrate.clone() } else { substrate });
            }
        }
        Ok(all)
    }

    /// One of the substrates on offer, or else one from outside the library.
    fn substrate_named(&self, name: &str) -> Result<Substrate> {
        let mut known = self.substrates()?;
        let names: Vec<&str> = known.iter().map(|substrate| substrate.name.as_str()).collect();
        match find_name("substrate", name, &names) {
            Ok(index) => Ok(known.swap_remove(index)),
            Err(unknown) => outside_substrate(name, &self.reading).unwrap_or(Err(unknown)),
        }
    }

    pub fn setting(&self, setting: Setting) -> String {
        let InkSet { inks, substrate, process, limits, conditions, rules, .. } = &*self.document.library;
        match setting {
            Setting::Strength => trimmed(inks[self.highlighted].strength, 2),
            Setting::Substrate => substrate.name.clone(),
            Setting::Process => {
                process.as_built_in().map_or("its own".into(), |printing| printing.kind_name().into())
            }
            Setting::Model => process.model.to_string(),
            Setting::InkLimit => limits.ink_limit.map_or("none".into(), |limit| trimmed(limit, 2)),
            Setting::MaxInks => limits.max_inks.map_or("none".into(), |count| count.to_string()),
            Setting::SumTo100 => NO_AND_YES[usize::from(limits.sum_to_100)].into(),
            Setting::Illuminant => conditions.illuminant.name.clone(),
            Setting::Observer => conditions.observer.to_string(),
            Setting::La => trimmed(conditions.la, 2),
            Setting::Yb => trimmed(conditions.yb, 2),
            Setting::Surround => conditions.surround.to_string(),
            Setting::Space => self.space.to_string(),
            Setting::Require => rules.require.join("; "),
            Setting::Exclude => rules.exclude.join("; "),
            Setting::Where => rules.each.join("; "),
            Setting::Total => rules.total.join("; "),
            Setting::AlsoOn => Vec::from_iter(self.also_on.iter().map(|own| own.name.as_str())).join("; "),
            Setting::MinAmount => trimmed(self.match_options.min_amount, 2),
            Setting::SecondLight => {
                let light = conditions.second_illuminant(self.match_options.second_illuminant.as_ref());
                light.map(|light| light.name).unwrap_or_default()
            }
        }
    }

    /// Goes to the next of a setting's usual values, or the one before.
    pub fn step_setting(&mut self, setting: Setting, step: isize) -> Result<()> {
        fn names<T: Named>() -> Vec<String> {
            T::ALL.iter().map(|value| value.name().into()).collect()
        }
        let current = self.setting(setting);
        let along = |values: &[f64]| next_number(values, &current, step);
        let among = |names: Vec<String>| cycled(&names, &current, step);
        let next = match setting {
            Setting::Strength => along(&usual_strengths()),
            Setting::InkLimit => along(&usual_ink_limits()),
            Setting::MaxInks => along(&USUAL_MAX_INKS),
            Setting::La => along(&USUAL_LA),
            Setting::Yb => along(&USUAL_YB),
            Setting::Substrate => {
                among(self.substrates()?.into_iter().map(|substrate| substrate.name).collect())
            }
            Setting::MinAmount => along(&USUAL_MIN_AMOUNTS),
            Setting::Illuminant | Setting::SecondLight => {
                among(tables::illuminant_names().into_iter().map(String::from).collect())
            }
            Setting::Process => among(Printing::OF_INKS.map(|kind| kind.kind_name().into()).into()),
            Setting::SumTo100 => among(NO_AND_YES.map(String::from).into()),
            Setting::Model => {
                let suits = |model: &&Model| model.definition().emits == self.document.library.emits();
                among(Model::ALL.iter().filter(suits).map(Model::to_string).collect())
            }
            Setting::Observer => among(names::<Observer>()),
            Setting::Surround => among(names::<Surround>()),
            Setting::Space => among(names::<Space>()),
            Setting::AlsoOn => among(["", "Coated", "Uncoated", "Newsprint"].map(String::from).into()),
            Setting::Require | Setting::Exclude | Setting::Where | Setting::Total => return Ok(()),
        };
        if next == current { Ok(()) } else { self.change_setting(setting, &next) }
    }

    pub fn change_setting(&mut self, setting: Setting, text: &str) -> Result<()> {
        let text = text.trim();
        let list =
            Vec::from_iter(text.split(';').map(str::trim).filter(|part| !part.is_empty()).map(String::from));
        let library = &self.document.library;
        match setting {
            Setting::Require | Setting::Exclude => {
                list.iter().try_for_each(|name| inks_named(library, name).map(drop))?;
                self.change_rules(|rules| {
                    *if setting == Setting::Require { &mut rules.require } else { &mut rules.exclude } = list
                });
            }
            Setting::Where => {
                list.iter().try_for_each(|rule| Comparison::of(rule, library).map(drop))?;
                self.change_rules(|rules| rules.each = list);
            }
            Setting::Total => {
                list.iter().try_for_each(|rule| Total::of(rule, library).map(drop))?;
                self.change_rules(|rules| rules.total = list);
            }
            Setting::AlsoOn => {
                self.also_on = list.iter().map(|name| self.substrate_named(name)).collect::<Result<_>>()?
            }
            Setting::Space => self.look_in(text.parse()?),
            Setting::MinAmount => {
                let percent = typed_number(text)?;
                self.document.library.limits.check_min_amount(percent)?;
                self.change_patches(|options| options.min_amount = percent);
                self.change_matches(|options| options.min_amount = percent);
            }
            Setting::SecondLight => {
                let light = read_illuminant(text, Path::new(""))?;
                self.change_matches(|options| options.second_illuminant = Some(light));
            }
            _ => self.edit_setting(setting, text)?,
        }
        Ok(())
    }

    /// The space is a way of looking at the set, not part of it.
    fn look_in(&mut self, space: Space) {
        self.space = space;
        self.results.sketch = None;
        self.recompute();
    }

    /// For the settings that are saved with the set.
    fn edit_setting(&mut self, setting: Setting, text: &str) -> Result<()> {
        let edited = self.document.edited(|library| {
            match setting {
                Setting::Strength => library.inks[self.highlighted].strength = typed_number(text)?,
                Setting::Substrate => library.move_onto(self.substrate_named(text)?),
                Setting::Process => library.use_process(text.parse()?),
                Setting::Model => library.set_model(text.parse()?),
                Setting::InkLimit => library.limits.ink_limit = typed_limit(text)?,
                Setting::MaxInks => {
                    let count = typed_limit(text)?;
                    ensure!(
                        count.is_none_or(|count| count.fract() == 0.0),
                        "a number of inks is whole, and not {text}"
                    );
                    library.limits.max_inks = count.map(|count| count as usize)
                }
                Setting::SumTo100 => library.limits.sum_to_100 = find_name("answer", text, &NO_AND_YES)? == 1,
                Setting::Illuminant => library.conditions.illuminant = read_illuminant(text, Path::new(""))?,
                Setting::Observer => library.conditions.observer = text.parse()?,
                Setting::La => library.conditions.la = typed_number(text)?,
                Setting::Yb => library.conditions.yb = typed_number(text)?,
                Setting::Surround => library.conditions.surround = text.parse()?,
                _ => {}
            }
            Ok(())
        })?;
        self.edit(edited);
        if matches!(setting, Setting::Model | Setting::Process | Setting::Substrate) {
            self.say(Tone::Plain, format!("Now: {}.", self.document.set().basis().headline()));
        }
        Ok(())
    }
}

impl App {
    /// The answer to how bare spectra will be used. It is part of opening them, and no edit.
    pub fn settle_printing(&mut self, printing: Printing) -> Result<()> {
        /// In percent: usual for offset and inkjet on coated paper.
        const USUAL_INK_LIMIT: f64 = 300.0;
        let settled = self.document.edited(|library| {
            library.use_process(printing);
            if printing.prints_dots() {
                library.limits.ink_limit.get_or_insert(USUAL_INK_LIMIT);
            }
            Ok(())
        })?;
        settled.count_as_saved();
        self.replace(settled);
        self.results.volume_before = None;
        Ok(())
    }
}
