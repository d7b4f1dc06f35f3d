//! The `[limits]` and `[viewing]` of an ink-set file.

use super::section::Section;
use crate::color::{Conditions, Illuminant};
use crate::error::Result;
use crate::format::illuminant::read_illuminant;
use crate::model::Limits;
use std::path::Path;

pub(super) fn read_limits(root: Section) -> Result<Limits> {
    let Some(section) = root.section("limits", &["ink_limit", "max_inks", "sum_to_100"])? else {
        return Ok(Limits::default());
    };
    let mut limits = Limits { ink_limit: section.number("ink_limit")?, max_inks: None, sum_to_100: false };
    limits.check().map_err(|error| section.blame("ink_limit", error))?;
    limits.max_inks = section.count("max_inks")?;
    limits.check().map_err(|error| section.blame("max_inks", error))?;
    limits.sum_to_100 = section.flag("sum_to_100")?.unwrap_or(false);
    limits.check().map_err(|error| section.blame("sum_to_100", error))?;
    Ok(limits)
}

pub(super) fn read_conditions(root: Section, folder: &Path) -> Result<Conditions> {
    let mut conditions = Conditions::default();
    let keys = ["illuminant", "wavelengths", "power", "observer", "la", "yb", "surround"];
    let Some(section) = root.section("viewing", &keys)? else { return Ok(conditions) };
    let name = section.text("illuminant")?;
    let illuminant = match (section.numbers("power")?, name) {
        (Some(power), name) => {
            let wavelengths = section.required("wavelengths", section.numbers("wavelengths"))?;
            Illuminant::measured(name.as_deref().unwrap_or("measured"), &wavelengths, &power)
        }
        (None, Some(name)) => read_illuminant(&name, folder),
        (None, None) => Ok(conditions.illuminant),
    };
    conditions.illuminant = illuminant.map_err(|error| section.blame("illuminant", error))?;
    conditions.observer = section.choice("observer")?.unwrap_or_default();
    conditions.surround = section.choice("surround")?.unwrap_or_default();
    conditions.la = section.number("la")?.unwrap_or(conditions.la);
    conditions.check().map_err(|error| section.blame("la", error))?;
    conditions.yb = section.number("yb")?.unwrap_or(conditions.yb);
    conditions.check().map_err(|error| section.blame("yb", error))?;
    Ok(conditions)
}
