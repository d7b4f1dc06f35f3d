//! What each column of a table means, judged by its name.

use super::argyll_inks::ARGYLL_INKS;
use super::number::parse_number;
use csv::StringRecord;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Column {
    Id,
    /// Of several, the lowest rank that tells the rows apart names them.
    Name(u8),
    Tint,
    Origin,
    Illuminant,
    Observer,
    Condition,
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
fn squeezed(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric() || *c == '.').flat_map(char::to_uppercase).collect()
}

/// The wavelength in a heading such as `380`, `nm380`, `R400 nm` or `SPECTRAL_NM_380`.
pub(super) fn wavelength_in(name: &str) -> Option<f64> {
    let (start, end) =
        (name.find(|c: char| c.is_ascii_digit())?, name.rfind(|c: char| c.is_ascii_digit())? + 1);
    let nm =
        parse_number(&name[start..end]).map(|number| number.0).filter(|nm| (190.0..=2600.0).contains(nm))?;
    let prefix = squeezed(&name[..start]);
    let stem = prefix.strip_suffix("NM").unwrap_or(&prefix);
    let known = [
        "",
        "R",
        "X",
        "WL",
        "W",
        "SPEC",
        "SPECTRAL",
        "SPECTRUM",
        "REFL",
        "REFLECTANCE",
        "LAMBDA",
        "Λ",
        "WAVELENGTH",
    ];
    (known.contains(&stem) && !name.starts_with('-') && matches!(squeezed(&name[end..]).as_str(), "" | "NM"))
        .then_some(nm)
}

fn name_rank(key: &str) -> Option<u8> {
    let words = ["INK", "COLOR", "COLOUR", "SAMPLE", "LABEL", "PIGMENT", "COLORANT", "PATCH", "DESCRIPTION"];
    match key {
        "NAME" | "SAMPLENAME" | "INKNAME" | "COLORNAME" | "COLOURNAME" => Some(0),
        _ if words.contains(&key) => Some(1),
        // The heading over a column of wavelengths, after the sheet is turned, stands before the names.
        "NM" | "Λ" | "ΛNM" | "WL" | "LAMBDA" => Some(1),
        _ if key.starts_with("WAVELENGTH") => Some(1),
        _ if key.ends_with("NAME") => Some(2),
        _ => None,
    }
}

pub(super) fn is_name_header(name: &str) -> bool {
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
        return "RGB".find(&member.to_ascii_uppercase()).filter(|_| member.len() == 1).map(Column::Rgb);
    }
    // Argyll's small letters are light inks, unless the whole heading was made small.
    let lowered = family.starts_with("cmy");
    let (family, member) =
        if lowered { (upper, member.to_ascii_uppercase()) } else { (family.into(), member.into()) };
    let family = if family.eq_ignore_ascii_case("CMYK") { "CMYK".into() } else { family };
    let member = if family == "CMYK" { member.to_ascii_uppercase() } else { member };
    let is_codes = family.chars().all(|c| "CMYKORGBWcmyk12".contains(c)) && family.contains(&member);
    ARGYLL_INKS.iter().find(|ink| is_codes && ink.code == member).map(|ink| Column::Ink(ink.name.into()))
}

fn classify_one(name: &str) -> Column {
    let name = name.trim();
    if let Some(ink) = name.strip_prefix("ink:") {
        return Column::Ink(ink.into());
    }
    if let Some(column) = wavelength_in(name).map(Column::Band).or_else(|| device_field(name)) {
        return column;
    }
    let key = squeezed(name);
    let member = |prefix: &str, letters: &str| {
        key.strip_prefix(prefix).filter(|rest| rest.len() == 1).and_then(|rest| letters.find(rest))
    };
    let derived =
        ["XYY", "LAB", "JAB", "LCH", "SRGB", "DENSITY", "STDEV", "DE00", "DE76", "DE2000", "DELTAE", "ΔE"];
    match key.as_str() {
        "SAMPLEID" | "ID" | "INDEX" | "NO" | "NO." | "NR" | "NR." | "NUMBER" | "PATCHID" => Column::Id,
        "" if name == "#" => Column::Id,
        "" if name == "%" => Column::Tint,
        "TINT" | "TINTLEVEL" | "PERCENT" | "TONEVALUE" | "DOTAREA" => Column::Tint,
        "ORIGIN" => Column::Origin,
        "ILLUMINANT" | "ILLOBS" | "ILLUMINANTOBSERVER" => Column::Illuminant,
        "OBSERVER" => Column::Observer,
        "MEASUREMENTMODE" | "MEASUREMENTCONDITION" | "CONDITION" => Column::Condition,
        "SPECTRALNM" => Column::PairedWavelength,
        "SPECTRALDEC" | "SPECTRALPCT" => Column::PairedValue,
        "SAMPLELOC" | "HEX" | "DATE" | "TIME" | "BATCH" | "LOT" | "PRICE" | "COST" | "TOTAL" | "NOTE"
        | "NOTES" => Column::Ignored,
        _ => (member("LAB", "LAB").or(member("CIELAB", "LAB")).map(Column::Lab))
            .or(member("XYZ", "XYZ").map(Column::Xyz))
            .or(name_rank(&key).map(Column::Name))
            .or((derived.iter().any(|prefix| {
                key.starts_with(prefix)
                    && key.len() <= prefix.len() + if prefix.len() > 3 || name.contains('_') { 4 } else { 1 }
            }) || name.starts_with("D_"))
            .then_some(Column::Ignored))
            .unwrap_or(Column::Unknown),
    }
}

pub(super) fn classify(header: &StringRecord) -> Vec<Column> {
    let mut columns: Vec<Column> = header.iter().map(classify_one).collect();
    // Single letters could be inks, so they count only in their usual runs.
    let letters: Vec<String> = header
        .iter()
        .map(|name| {
            squeezed(name.split(['(', '[']).next().unwrap_or(name)).trim_start_matches("CIE").to_owned()
        })
        .collect();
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
    release_numbered_inks(header, &mut columns);
    columns
}

/// A bare number that breaks an even run of wavelengths at either end is an ink's name, such as 426.
fn release_numbered_inks(header: &StringRecord, columns: &mut [Column]) {
    let bands: Vec<(usize, f64)> = columns
        .iter()
        .enumerate()
        .filter_map(
            |(column, meaning)| if let Column::Band(nm) = meaning { Some((column, *nm)) } else { None },
        )
        .collect();
    let step = |pair: &[(usize, f64)]| pair[1].1 - pair[0].1;
    let Some(usual) = bands.windows(2).nth(bands.len() / 2).map(step) else { return };
    let runs: Vec<&[(usize, f64)]> =
        bands.chunk_by(|a, b| (0.4..2.6).contains(&(step(&[*a, *b]) / usual)) && b.0 == a.0 + 1).collect();
    if runs.iter().any(|run| run.len() >= 12) {
        let strays = runs
            .iter()
            .take_while(|run| run.len() < 3)
            .chain(runs.iter().rev().take_while(|run| run.len() < 3));
        for &(column, _) in
            strays.copied().flatten().filter(|(column, _)| parse_number(&header[*column]).is_some())
        {
            columns[column] = Column::Unknown;
        }
    }
}

/// Whether a row names spectra, colours or device channels.
pub(super) fn is_known_header(header: &StringRecord) -> bool {
    let telling = |column: &&Column| {
        matches!(
            column,
            Column::Lab(_)
                | Column::Xyz(_)
                | Column::Ink(_)
                | Column::NumberedInk(_)
                | Column::Rgb(_)
                | Column::PairedValue
        )
    };
    let columns = classify(header);
    columns.iter().filter(telling).count() >= 3
        || columns.iter().filter(|column| matches!(column, Column::Band(_))).count() >= 12
}

/// Whether these headings would all be read back as plain names, not as something else.
pub(crate) fn reads_as_ink_names(names: &[String]) -> bool {
    let header: StringRecord = names.iter().collect();
    classify(&header).iter().all(|column| *column == Column::Unknown)
        && names.iter().all(|name| parse_number(name).is_none() && !name.ends_with(['%', ')', ']']))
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
