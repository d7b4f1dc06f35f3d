//! What each column of a table means, judged by its name.

use super::argyll_inks::ARGYLL_INKS;
use super::number::{is_number, number_in};
use csv::StringRecord;
use std::ops::{Range, RangeInclusive};

/// What UV-Vis-NIR spectrophotometers cover. Other numbers are no wavelengths.
pub(crate) const WAVELENGTHS_NM: RangeInclusive<f64> = 150.0..=3400.0;
/// Names, labels and conditions are looked for in so many columns, to keep a wide table quick.
pub(crate) const COLUMNS_TRIED: usize = 200;
/// So many wavelengths are a spectrum, and no coincidence.
pub(crate) const CONVINCING_BANDS: usize = 12;

/// Those of a column of sRGB codes, squeezed.
pub(crate) const HEX_HEADINGS: [&str; 6] = ["HEX", "HEXCODE", "SRGB", "SRGBHEX", "RGB", "HTML"];

/// How plainly a column names the rows, the plainest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum NameRank {
    /// "Name", "Sample name".
    Plain,
    /// "Ink", "Colour".
    Noun,
    /// Any other heading that ends in "name".
    Suffix,
    /// Text under a heading that says nothing.
    Guessed,
}

/// A wavelength, and the column that holds the values at it.
#[derive(Clone, Copy)]
pub(crate) struct Band {
    pub nm: f64,
    pub column: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Column {
    Id,
    /// Of several, the lowest rank that tells the rows apart names them.
    Name(NameRank),
    Tint,
    Origin,
    /// What lay under the sample. Only its cells can tell.
    Background,
    Illuminant,
    Observer,
    Condition,
    /// What the row's spectrum is.
    Unit,
    /// What the sample is, such as the substrate.
    Kind,
    Band(f64),
    /// A wavelength, with its value in the next column.
    PairedWavelength,
    PairedValue,
    Lab(usize),
    Xyz(usize),
    /// An ink, by the name or code in its heading, or by its number.
    Ink(String),
    NumberedInk(usize),
    Rgb(usize),
    /// Derived values and remarks.
    Ignored,
    Unknown,
}

/// Upper case, with only letters, digits and decimal points.
pub(crate) fn squeezed(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric() || *c == '.').flat_map(char::to_uppercase).collect()
}

/// The wavelength in a heading such as `380`, `nm380`, `R400 nm` or `SPECTRAL_NM_380`.
pub(crate) fn wavelength_in(name: &str) -> Option<f64> {
    const STEMS: [&str; 15] = [
        "",
        "R",
        "X",
        "WL",
        "W",
        "SPEC",
        "SPECTRAL",
        "SPECTRALDATA",
        "SPECTRUM",
        "SPD",
        "REFL",
        "REFLECTANCE",
        "LAMBDA",
        "Λ",
        "WAVELENGTH",
    ];
    let start = name.find(|c: char| c.is_ascii_digit())?;
    let end = name.rfind(|c: char| c.is_ascii_digit())? + 1;
    let nm = number_in(&name[start..end]).filter(|nm| WAVELENGTHS_NM.contains(nm))?;
    let prefix = squeezed(&name[..start]);
    let stem = prefix.strip_suffix("NM").unwrap_or(&prefix);
    let unit = squeezed(&name[end..]);
    (STEMS.contains(&stem) && !name.starts_with('-') && matches!(unit.as_str(), "" | "NM")).then_some(nm)
}

fn name_rank(key: &str) -> Option<NameRank> {
    let nouns = ["INK", "COLOR", "COLOUR", "SAMPLE", "LABEL", "PIGMENT", "COLORANT", "PATCH", "DESCRIPTION"];
    match key {
        "NAME" | "SAMPLENAME" | "INKNAME" | "COLORNAME" | "COLOURNAME" => Some(NameRank::Plain),
        _ if nouns.contains(&key) => Some(NameRank::Noun),
        // The heading over a column of wavelengths, after the sheet is turned, stands before the names.
        "NM" | "Λ" | "ΛNM" | "WL" | "LAMBDA" => Some(NameRank::Noun),
        _ if key.starts_with("WAVELENGTH") || ["ΜM", "Å"].contains(&key) => Some(NameRank::Noun),
        _ if key.ends_with("NAME") => Some(NameRank::Suffix),
        _ => None,
    }
}

pub(crate) fn is_wavelength_heading(name: &str) -> bool {
    const STEMS: [&str; 5] = ["WAVEL", "WELLENL", "LONGUEURD", "LAMBDA", "Λ"];
    let key = squeezed(name);
    // The micro sign's capital is the Greek mu.
    ["NM", "WL", "WLNM", "WAVE", "UM", "ΜM", "Å", "ANGSTROM"].contains(&key.as_str())
        || STEMS.iter().any(|stem| key.starts_with(stem))
}

pub(crate) fn is_name_header(name: &str) -> bool {
    name_rank(&squeezed(name)).is_some()
}

/// `CMYK_C`, `7CLR_1`, `PC7_1`, `ACLR_A`, or Argyll's `CMYKOGB_O`.
fn device_field(name: &str) -> Option<Column> {
    let (family, member) = name.rsplit_once('_')?;
    let upper = family.to_ascii_uppercase();
    if let Some(count) = upper.strip_suffix("CLR").or(upper.strip_prefix("PC")) {
        let number = |text: &str| text.parse().ok().or_else(|| usize::from_str_radix(text, 16).ok());
        return number(count).and(number(member)).map(Column::NumberedInk);
    }
    if matches!(upper.as_str(), "RGB" | "IRGB") {
        return ["R", "G", "B"]
            .iter()
            .position(|letter| member.eq_ignore_ascii_case(letter))
            .map(Column::Rgb);
    }
    // Argyll's small letters are light inks, unless the whole heading was made small.
    let is_small = family.starts_with("cmy") && !family.contains(|c: char| c.is_ascii_uppercase());
    let ignores_case = is_small || family == "CMYK";
    let family = if ignores_case { upper.as_str() } else { family };
    let member = if ignores_case { member.to_ascii_uppercase() } else { member.into() };
    let is_codes = family.chars().all(|c| "CMYKORGBWcmyk12".contains(c)) && family.contains(&member);
    ARGYLL_INKS.iter().find(|ink| is_codes && ink.code == member).map(|ink| Column::Ink(ink.name.into()))
}

fn classify_one(name: &str) -> Column {
    let name = name.trim();
    if let Some((prefix, ink)) = name.split_once(':')
        && prefix.eq_ignore_ascii_case("ink")
    {
        return Column::Ink(ink.into());
    }
    if let Some(column) = wavelength_in(name).map(Column::Band).or_else(|| device_field(name)) {
        return column;
    }
    let key = squeezed(name);
    match key.as_str() {
        "SAMPLEID" | "ID" | "INDEX" | "NO" | "NO." | "NR" | "NR." | "NUMBER" | "PATCHID" => Column::Id,
        "" if name == "#" => Column::Id,
        "" if name == "%" => Column::Tint,
        "TINT" | "TINTLEVEL" | "PERCENT" | "TONEVALUE" | "DOTAREA" => Column::Tint,
        "ORIGIN" => Column::Origin,
        "ILLUMINANT" | "ILLOBS" | "ILLUMINANTOBSERVER" => Column::Illuminant,
        "OBSERVER" => Column::Observer,
        "MEASUREMENTMODE" | "MEASUREMENTCONDITION" | "CONDITION" => Column::Condition,
        "QUANTITY" | "YUNITS" if !name.ends_with(')') => Column::Unit,
        "OBJECTTYPE" => Column::Kind,
        "SPECTRALNM" => Column::PairedWavelength,
        "SPECTRALDEC" | "SPECTRALPCT" => Column::PairedValue,
        "SAMPLELOC" | "HEX" | "DATE" | "TIME" | "BATCH" | "LOT" | "PRICE" | "COST" | "TOTAL" | "NOTE"
        | "NOTES" | "WEIGHT" => Column::Ignored,
        _ => match colour_component(&key).or_else(|| name_rank(&key).map(Column::Name)) {
            Some(column) => column,
            None if is_derived(name, &key) => Column::Ignored,
            None => Column::Unknown,
        },
    }
}

/// `LAB_L`, `CIELAB a*` or `XYZ_Y`, squeezed.
fn colour_component(key: &str) -> Option<Column> {
    let member = |prefix: &str, letters: &str| {
        key.strip_prefix(prefix).filter(|rest| rest.len() == 1).and_then(|rest| letters.find(rest))
    };
    let lab = member("LAB", "LAB").or(member("CIELAB", "LAB"));
    lab.map(Column::Lab).or(member("XYZ", "XYZ").map(Column::Xyz))
}

/// Whether a heading, whose squeezed form is `key`, is that of a value computed from the colour.
fn is_derived(name: &str, key: &str) -> bool {
    const PREFIXES: [&str; 12] =
        ["XYY", "LAB", "JAB", "LCH", "SRGB", "DENSITY", "STDEV", "DE00", "DE76", "DE2000", "DELTAE", "ΔE"];
    let is_prefix = |prefix: &&str| {
        // Three letters may also start an ordinary word, so only one more may follow them.
        let longest_tail = if prefix.len() > 3 || name.contains('_') { 4 } else { 1 };
        key.strip_prefix(prefix).is_some_and(|tail| tail.len() <= longest_tail)
    };
    PREFIXES.iter().any(is_prefix) || name.starts_with("D_")
}

pub(crate) fn classify(header: &StringRecord) -> Vec<Column> {
    let mut columns: Vec<Column> = header.iter().map(classify_one).collect();
    classify_letter_runs(header, &mut columns);
    release_numbered_inks(header, &mut columns);
    columns
}

/// `L` for `CIE L* (D50)`.
fn bare_letter(name: &str) -> String {
    squeezed(name.split(['(', '[']).next().unwrap_or(name)).trim_start_matches("CIE").to_owned()
}

/// Single letters could be inks, so they count only in their usual runs.
fn classify_letter_runs(header: &StringRecord, columns: &mut [Column]) {
    let letters: Vec<String> = header.iter().map(bare_letter).collect();
    for start in 0..letters.len().saturating_sub(2) {
        let run = [0, 1, 2].map(|i| letters[start + i].as_str());
        let meaning = match run {
            ["L", "A", "B"] => [0, 1, 2].map(Column::Lab),
            ["X", "Y", "Z"] if !columns.contains(&Column::Xyz(0)) => [0, 1, 2].map(Column::Xyz),
            ["X", "Y", "Z"] | ["L", "C", "H"] => [const { Column::Ignored }; 3],
            ["B", "C", "H"] if columns[start] == Column::Lab(2) => {
                [Column::Lab(2), Column::Ignored, Column::Ignored]
            }
            _ => continue,
        };
        columns[start..start + 3].clone_from_slice(&meaning);
    }
}

/// The columns that are headed by a wavelength, from left to right.
pub(crate) fn bands_among(columns: &[Column]) -> Vec<Band> {
    let band = |(column, meaning): (usize, &Column)| match *meaning {
        Column::Band(nm) => Some(Band { nm, column }),
        _ => None,
    };
    columns.iter().enumerate().filter_map(band).collect()
}

/// A bare number that breaks an even run of wavelengths at either end is an ink's name, such as 426.
fn release_numbered_inks(header: &StringRecord, columns: &mut [Column]) {
    /// Over the usual step. Within a run, the step may be halved or doubled.
    const EVEN_STEPS: Range<f64> = 0.4..2.6;
    const LONGEST_STRAY_RUN: usize = 2;
    let bands = bands_among(columns);
    let Some(middle) = bands.windows(2).nth(bands.len() / 2) else { return };
    let usual_step = middle[1].nm - middle[0].nm;
    let runs_on =
        |a: &Band, b: &Band| EVEN_STEPS.contains(&((b.nm - a.nm) / usual_step)) && b.column == a.column + 1;
    let runs: Vec<&[Band]> = bands.chunk_by(runs_on).collect();
    if runs.iter().all(|run| run.len() < CONVINCING_BANDS) {
        return;
    }
    let leading = runs.iter().take_while(|run| run.len() <= LONGEST_STRAY_RUN);
    let trailing = runs.iter().rev().take_while(|run| run.len() <= LONGEST_STRAY_RUN);
    for stray in leading.chain(trailing).copied().flatten() {
        if is_number(&header[stray.column]) {
            columns[stray.column] = Column::Unknown;
        }
    }
}

/// Columns of these names are amounts elsewhere. Among targets they can only be a designer's colours.
pub(crate) fn red_green_and_blue(header: &StringRecord) -> Vec<usize> {
    let headings = Vec::from_iter(header.iter().map(squeezed));
    let place = |name: &str| {
        headings.iter().position(|own| [name, &name[..1]].contains(&own.strip_prefix("RGB").unwrap_or(own)))
    };
    ["RED", "GREEN", "BLUE"].into_iter().map(place).collect::<Option<_>>().unwrap_or_default()
}

/// Whether a row names spectra, colours or device channels.
pub(crate) fn is_known_header(header: &StringRecord) -> bool {
    /// As many as one colour takes.
    const CONVINCING_COLUMNS: usize = 3;
    let is_telling = |column: &&Column| {
        use Column::{Ink, Lab, NumberedInk, PairedValue, Rgb, Xyz};
        matches!(column, Lab(_) | Xyz(_) | Ink(_) | NumberedInk(_) | Rgb(_) | PairedValue)
    };
    let columns = classify(header);
    columns.iter().filter(is_telling).count() >= CONVINCING_COLUMNS
        || bands_among(&columns).len() >= CONVINCING_BANDS
}

/// Whether these headings would all be read back as plain names, not as something else.
pub(crate) fn reads_as_ink_names(names: &[String]) -> bool {
    let header: StringRecord = names.iter().collect();
    classify(&header).iter().all(|column| *column == Column::Unknown)
        && names.iter().all(|name| !is_number(name) && !name.ends_with(['%', ')', ']']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_band() {
        for name in
            ["nm380", "NM_380", "380nm", "380_NM", "R_380", "R380 nm", "SPEC_380", "spectral_nm_380", "380,0"]
        {
            assert_eq!(classify_one(name), Column::Band(380.0), "{name}");
        }
        for name in ["Pantone 380", "380 C", "38"] {
            assert_eq!(classify_one(name), Column::Unknown, "{name}");
        }
    }

    #[test]
    fn every_spelling_of_a_channel() {
        for (name, number) in [("7CLR_1", 1), ("PC7_3", 3), ("10CLR_10", 10), ("ACLR_A", 10), ("fclr_f", 15)]
        {
            assert_eq!(classify_one(name), Column::NumberedInk(number), "{name}");
        }
        for (name, ink) in [
            ("cmyk_k", "Black"),
            ("CMYKOGB_O", "Orange"),
            ("CMYKcm_c", "Light Cyan"),
            ("CMYK2c_2c", "Medium Cyan"),
        ] {
            assert_eq!(classify_one(name), Column::Ink(ink.into()), "{name}");
        }
    }
}
