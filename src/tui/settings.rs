//! The settings that are edited in place.

use super::app::{App, Tone};
use super::update::cycled;
use super::workers::Slot;
use crate::color::{Illuminant, Space, tables};
use crate::error::{Error, Result};
use crate::format::{builtin_substrates, parse_number, read_illuminant};
use crate::model::{InkSet, Origin, Substrate};
use crate::text::{Named, find_name, trimmed};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting {
    Strength,
    Substrate,
    Model,
    InkLimit,
    MaxInks,
    Illuminant,
    Observer,
    La,
    Yb,
    Surround,
    Space,
}

pub(super) const SETTINGS: [(Setting, &str); 11] = [
    (Setting::Strength, "Strength"),
    (Setting::Substrate, "Substrate"),
    (Setting::Model, "Model"),
    (Setting::InkLimit, "Ink limit, %"),
    (Setting::MaxInks, "Inks a patch"),
    (Setting::Illuminant, "Illuminant"),
    (Setting::Observer, "Observer, °"),
    (Setting::La, "LA, cd/m²"),
    (Setting::Yb, "Yb"),
    (Setting::Surround, "Surround"),
    (Setting::Space, "Space"),
];

impl App {
    /// What the inks can be printed on: what they were measured on, what was used since, and the built-in papers.
    fn substrates(&self) -> Result<Vec<Substrate>> {
        let library = &self.document.library;
        let used = self
            .undo
            .iter()
            .map(|document| &document.library)
            .filter(|other| other.name == library.name)
            .chain([library]);
        let own = library.inks[0].measured_on.map(|spectrum| Substrate {
            name: "As measured".into(),
            spectrum,
            origin: Origin::Measured,
        });
        let mut all: Vec<Substrate> = Vec::new();
        for substrate in
            builtin_substrates()?.into_iter().chain(used.map(|library| library.substrate.clone())).chain(own)
        {
            if all.iter().all(|known| known.spectrum != substrate.spectrum) {
                // The one in use keeps its name, also if it is a copy of another.
                let in_use = substrate.spectrum == library.substrate.spectrum;
                all.push(if in_use { library.substrate.clone() } else { substrate });
            }
        }
        Ok(all)
    }

    pub fn setting(&self, setting: Setting) -> String {
        let InkSet { inks, substrate, process, limits, conditions, .. } = &*self.document.library;
        match setting {
            Setting::Strength => trimmed(inks[self.highlighted].strength, 2),
            Setting::Substrate => substrate.name.clone(),
            Setting::Model => process.model.to_string(),
            Setting::InkLimit => limits.ink_limit.map_or("none".into(), |limit| trimmed(limit, 2)),
            Setting::MaxInks => limits.max_inks.map_or("none".into(), |count| count.to_string()),
            Setting::Illuminant => conditions.illuminant.name.clone(),
            Setting::Observer => conditions.observer.to_string(),
            Setting::La => trimmed(conditions.la, 2),
            Setting::Yb => trimmed(conditions.yb, 2),
            Setting::Surround => conditions.surround.to_string(),
            Setting::Space => self.space.to_string(),
        }
    }

    /// Goes to the next of a setting's usual values, or the one before.
    pub fn step_setting(&mut self, setting: Setting, step: isize) -> Result<()> {
        fn names<T: Named>() -> Vec<String> {
            T::ALL.iter().map(|value| value.name().into()).collect()
        }
        let current = self.setting(setting);
        // "none" is a limit above all others.
        let along = |values: &[f64]| {
            let now = parse_number(&current).map_or(f64::INFINITY, |number| number.0);
            let next = if step > 0 {
                values.iter().find(|&&value| value > now + 1e-6)
            } else {
                values.iter().rfind(|&&value| value < now - 1e-6)
            };
            next.map_or(
                current.clone(),
                |&value| if value.is_finite() { trimmed(value, 2) } else { "none".into() },
            )
        };
        let among = |names: Vec<String>| cycled(&names, &current, step);
        let next = match setting {
            Setting::Strength => along(
                &(2..=40).map(|step| f64::from(step) * 0.05).chain([2.5, 3.0, 4.0, 5.0]).collect::<Vec<_>>(),
            ),
            Setting::InkLimit => {
                along(&(3..=20).map(|step| f64::from(step) * 20.0).chain([f64::INFINITY]).collect::<Vec<_>>())
            }
            Setting::MaxInks => along(&[3.0, 4.0, 5.0, 6.0, f64::INFINITY]),
            Setting::La => along(&[4.0, 16.0, 31.83, 64.0, 127.32, 318.31]),
            Setting::Yb => along(&[5.0, 10.0, 18.0, 20.0, 30.0, 50.0, 90.0]),
            Setting::Substrate => {
                among(self.substrates()?.into_iter().map(|substrate| substrate.name).collect())
            }
            Setting::Illuminant => among(tables::illuminant_names().into_iter().map(String::from).collect()),
            Setting::Model => among(names::<crate::model::Model>()),
            Setting::Observer => among(names::<crate::color::Observer>()),
            Setting::Surround => among(names::<crate::color::Surround>()),
            Setting::Space => among(names::<Space>()),
        };
        if next == current { Ok(()) } else { self.change_setting(setting, &next) }
    }

    pub fn change_setting(&mut self, setting: Setting, text: &str) -> Result<()> {
        let text = text.trim();
        let number = || {
            parse_number(text)
                .map(|number| number.0)
                .ok_or_else(|| Error::input(format!("\"{text}\" is not a number")))
        };
        let limit = || {
            if text.is_empty() || text.eq_ignore_ascii_case("none") { Ok(None) } else { number().map(Some) }
        };
        let illuminant = || -> Result<Illuminant> { read_illuminant(text, std::path::Path::new("")) };
        let mut space = self.space;
        let edited = self.document.edited(|library| {
            match setting {
                Setting::Strength => library.inks[self.highlighted].strength = number()?,
                Setting::Substrate => {
                    let mut known = self.substrates()?;
                    let names: Vec<&str> = known.iter().map(|substrate| substrate.name.as_str()).collect();
                    let found = find_name("substrate", text, &names).map(|index| known.swap_remove(index));
                    library.print_on(found.or_else(|unknown| {
                        crate::format::outside_substrate(text, &self.reading).ok_or(unknown)?
                    })?);
                }
                Setting::Model => library.process.model = text.parse()?,
                Setting::InkLimit => library.limits.ink_limit = limit()?,
                Setting::MaxInks => library.limits.max_inks = limit()?.map(|count| count as usize),
                Setting::Illuminant => library.conditions.illuminant = illuminant()?,
                Setting::Observer => library.conditions.observer = text.parse()?,
                Setting::La => library.conditions.la = number()?,
                Setting::Yb => library.conditions.yb = number()?,
                Setting::Surround => library.conditions.surround = text.parse()?,
                Setting::Space => space = text.parse()?,
            }
            Ok(())
        })?;
        if space == self.space {
            self.edit(edited);
        } else {
            // The space is a way of looking at the set, not part of it.
            self.workers.abandon(Slot::Optimise);
            (self.space, self.results.optimization, self.results.sketch) = (space, None, None);
            self.recompute();
        }
        if setting == Setting::Model {
            self.say(Tone::Plain, format!("Model: {}.", self.document.set().basis().trust()));
        }
        Ok(())
    }
}
