//! The words by which files say what a spectrum is.

use super::number::is_number;
use crate::measurement::Quantity;

/// The heading under which a reader lists the unit of each row.
pub(crate) const UNIT_HEADING: &str = "QUANTITY";

/// In bytes. A longer cell is a remark.
pub(crate) const LONGEST_LABEL: usize = 200;

/// What a label says of a spectrum's values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    Of(Quantity),
    PercentOf(Quantity),
    /// A percent sign alone.
    Percent,
    /// A detector's own signal.
    Counts,
    /// The power of a lamp or a display.
    Light,
    /// One that is stated, and says nothing, such as "arbitrary units".
    Arbitrary,
    /// Anything else that is plainly a unit, such as that of an absorption coefficient.
    Foreign,
}

impl Unit {
    pub fn quantity(self) -> Option<Quantity> {
        match self {
            Self::Of(quantity) | Self::PercentOf(quantity) => Some(quantity),
            _ => None,
        }
    }

    pub fn is_percent(self) -> bool {
        matches!(self, Self::Percent | Self::PercentOf(_))
    }

    pub fn is_unusable(self) -> bool {
        matches!(self, Self::Counts | Self::Light | Self::Foreign)
    }

    /// With what a second label says, as "[%]" under "Reflectance".
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Of(quantity), Self::Percent) | (Self::Percent, Self::Of(quantity)) => in_percent(quantity),
            (_, Self::Arbitrary) => self,
            (Self::Percent | Self::Arbitrary, _) => other,
            _ if other.is_unusable() => other,
            _ => self,
        }
    }
}

/// Absorption in percent is 1 − R − T, and no absorbance.
fn in_percent(quantity: Quantity) -> Unit {
    if quantity.has_a_scale() { Unit::PercentOf(quantity) } else { Unit::Foreign }
}

/// Whether a text holds a unit of length, power or concentration, or names what needs one.
fn is_foreign(lower: &str) -> bool {
    const PARTS: [&str; 19] = [
        "mm-1",
        "cm-1",
        "m^-1",
        "m⁻¹",
        "1/mm",
        "1/cm",
        "/mol",
        "mol-1",
        "w/m",
        "w/cm",
        "w/nm",
        "/sr",
        "coefficient",
        "epsilon",
        "absorptivity",
        "absorptance",
        "log(1/r)",
        "log 1/r",
        "cross section",
    ];
    PARTS.iter().any(|part| lower.contains(part))
}

/// The unit that a whole label is, such as "%R", "Abs." or "Transmission (%)".
pub(crate) fn unit_of(label: &str) -> Option<Unit> {
    /// No unit is spelt out at greater length.
    const LONGEST: usize = 60;
    const FILLERS: [&str; 15] = [
        "spectral", "spectrum", "spectra", "factor", "percent", "in", "value", "values", "data", "units",
        "arb", "a.u", "total", "diffuse", "relative",
    ];
    if label.len() > LONGEST {
        return None;
    }
    let lower = label.to_lowercase();
    let is_percent = lower.contains('%') || lower.contains("percent");
    let words = lower.split(|c: char| c.is_whitespace() || "%()[]_,:-".contains(c));
    let words =
        words.map(|word| word.trim_matches('.')).filter(|word| !word.is_empty() && !FILLERS.contains(word));
    let quantity = match words.collect::<Vec<_>>().join(" ").trim_end_matches(" au") {
        "" => return is_percent.then_some(Unit::Percent),
        "r" if is_percent => Quantity::Reflectance,
        "t" if is_percent => Quantity::Transmittance,
        "reflectance" | "reflectivity" | "reflection" | "reflective" | "refl" | "reflexion" | "remission"
        | "réflectance" => Quantity::Reflectance,
        "transmittance" | "transmission" | "transmissive" | "transmitance" | "totaltransmittance" => {
            Quantity::Transmittance
        }
        "absorbance" | "absorbance a" | "absorbancy" | "absorbanz" | "absorbancia" | "abs" | "absorption"
        | "extinction" | "extinktion" | "od" | "optical density" | "absorbance od" => Quantity::Absorbance,
        "k/s" | "ks" | "k s" | "f r" | "kubelka munk" => Quantity::KOverS,
        "counts" | "cps" | "adc counts" | "intensity counts" | "intensity" | "scope" => {
            return Some(Unit::Counts);
        }
        "irradiance" | "radiance" | "emission" | "emissive" | "ambient" | "spd" => return Some(Unit::Light),
        "fluorescence" | "variance" | "variances" | "uncertainty" => return Some(Unit::Foreign),
        _ if ["w/m", "w/cm", "w/nm", "w/sr"].iter().any(|power| lower.contains(power)) => {
            return Some(Unit::Light);
        }
        _ => return is_foreign(&lower).then_some(Unit::Foreign),
    };
    Some(if is_percent { in_percent(quantity) } else { Unit::Of(quantity) })
}

/// The same where a unit is expected, so that a single letter counts too.
pub(crate) fn expected_unit_of(label: &str) -> Option<Unit> {
    match label.trim() {
        "A" | "AU" => Some(Unit::Of(Quantity::Absorbance)),
        "T" => Some(Unit::Of(Quantity::Transmittance)),
        "R" => Some(Unit::Of(Quantity::Reflectance)),
        other => unit_of(other),
    }
}

/// A label, taken apart.
pub(crate) struct Labelled<'a> {
    /// Empty if the label is only a unit.
    pub name: &'a str,
    pub unit_text: &'a str,
    pub unit: Unit,
}

impl Labelled<'_> {
    /// Whether no ink's name would end so, as one might in "ABS" or "Intensity".
    pub(crate) fn is_unmistakable(&self) -> bool {
        let text = self.unit_text.to_lowercase();
        let is_a_word = ["ance", "k/s", "count"].iter().any(|part| text.contains(part));
        is_a_word || self.unit_text.starts_with("Abs") || matches!(self.unit, Unit::PercentOf(_))
    }
}

/// Splits a label such as "Cyan Abs", "PY3 (mm-1)" or "Absorbance of Cyan".
pub(crate) fn split_unit(label: &str) -> Option<Labelled<'_>> {
    let is_gap = |c: char| " _-:,".contains(c);
    let label = Some(label.trim()).filter(|label| label.len() <= LONGEST_LABEL)?;
    let labelled = |name, unit_text| Some(Labelled { name, unit_text, unit: unit_of(unit_text)? });
    let whole = labelled("", label);
    // A foreign unit is known by a part of it, so there may still be a name before that.
    if whole.is_some() && !is_foreign(&label.to_lowercase()) {
        return whole;
    }
    let cuts = label.char_indices().filter(|&(at, c)| at > 0 && (is_gap(c) || "([".contains(c)));
    let mut suffixes = cuts.filter_map(|(at, _)| {
        labelled(label[..at].trim_end_matches(is_gap), label[at..].trim_start_matches(is_gap))
    });
    let prefix = || {
        let (first, rest) = label.split_once(is_gap)?;
        let name = rest.trim_start_matches(is_gap);
        labelled(name.strip_prefix("of ").unwrap_or(name), first).filter(Labelled::is_unmistakable)
    };
    suffixes.next().or(whole).or_else(prefix)
}

/// Whether a unit is given as "Abs", which also stands for "absolute" and for a plastic.
pub(crate) fn is_abbreviated(text: &str) -> bool {
    let is_abs = |word: &str| word.eq_ignore_ascii_case("abs");
    text.split(|c: char| !c.is_alphabetic()).any(is_abs)
}

/// The quantity that lines of free text speak of, if there is just one. In a line that gives some setting its
/// value, only a quantity that is spelt out counts.
pub(crate) fn unit_in_prose(lines: &[String]) -> Option<Unit> {
    let quantities_in = |line: &String| {
        let is_a_setting = line.contains([':', '=', '\t']) || line.contains("  ");
        let is_of_density = ["white", "base", "densit"].iter().any(|word| line.to_lowercase().contains(word));
        let words = line.split(|c: char| c.is_whitespace() || ",;:=()[]\"".contains(c));
        // As in "R%  37.3", a lamp's share of red.
        let is_a_figure = is_a_setting && words.clone().rfind(|word| !word.is_empty()).is_some_and(is_number);
        let words = words.filter(|word| {
            !((is_a_setting || is_of_density) && is_abbreviated(word) || is_a_figure && word.contains('%'))
        });
        let telling =
            words.filter_map(split_unit).filter(|word| word.name.is_empty() && word.is_unmistakable());
        Vec::from_iter(telling.filter_map(|word| word.unit.quantity()))
    };
    let mut quantities = lines.iter().flat_map(quantities_in);
    let first = quantities.next()?;
    quantities.all(|other| other == first).then_some(Unit::Of(first))
}

#[cfg(test)]
mod tests {
    use super::*;
    use Quantity::*;

    #[test]
    fn labels_give_a_name_and_a_unit() {
        for (label, name, unit) in [
            ("Abs.", "", Unit::Of(Absorbance)),
            ("Absorbance (a.u.)", "", Unit::Of(Absorbance)),
            ("Transmission (%)", "", Unit::PercentOf(Transmittance)),
            ("Deep Cyan R%", "Deep Cyan", Unit::PercentOf(Reflectance)),
            ("Paper K/S", "Paper", Unit::Of(KOverS)),
            ("Absorbance of Cyan", "Cyan", Unit::Of(Absorbance)),
            ("PY3 (mm-1/(mg/g))", "PY3", Unit::Foreign),
            ("Absorption [%]", "", Unit::Foreign),
            ("[counts]", "", Unit::Counts),
        ] {
            let found = split_unit(label).unwrap();
            assert_eq!((found.name, found.unit), (name, unit), "{label}");
        }
        for name in ["Cyan 50%", "ABS white", "Trans Red", "R", "Cyan (A)", "Absorber", "Data"] {
            assert!(split_unit(name).is_none(), "{name}");
        }
    }
}
