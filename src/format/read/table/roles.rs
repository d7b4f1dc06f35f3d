//! The words by which a spectrometer labels the columns beside its result.

use super::rows::Row;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Dark,
    Reference,
    Signal,
    Mean,
    Deviation,
}

/// A label's role by its last words, and what is left of it as a name.
pub(crate) fn role_of(label: &str) -> Option<(Role, &str)> {
    const ENDINGS: [(Role, &[&str]); 5] = [
        (Role::Dark, &["dark", "dark spectrum"]),
        (Role::Reference, &["reference", "reference spectrum", "ref"]),
        (Role::Signal, &["sample", "processed", "processed spectrum", "raw"]),
        (Role::Mean, &["mean", "average", "avg"]),
        (Role::Deviation, &["std", "sd", "stdev", "stddev", "std dev", "standard deviation", "sem", "error"]),
    ];
    let is_gap = |c: char| " _-:.()".contains(c);
    let label = label.trim_end_matches(is_gap);
    let ends_in = |ending: &&str| {
        let (name, end) = label.split_at_checked(label.len().checked_sub(ending.len())?)?;
        (end.eq_ignore_ascii_case(ending) && (name.is_empty() || name.ends_with(is_gap))).then_some(name)
    };
    ENDINGS
        .iter()
        .find_map(|(role, endings)| Some((*role, endings.iter().find_map(ends_in)?.trim_matches(is_gap))))
}

/// Whether a label says only what part a column plays.
pub(crate) fn is_a_role(label: &str) -> bool {
    role_of(label).is_some_and(|(_, name)| name.is_empty())
}

/// Whether a title says that the table below it holds the scatter of readings, and no readings.
pub(crate) fn titles_deviations(title: &Row) -> bool {
    const STEMS: [&str; 7] =
        ["deviation", "abweichung", "variance", "uncertaint", "std dev", "stdev", "standard error"];
    let text =
        title.cells.iter().map(str::trim).find(|cell| !cell.is_empty()).unwrap_or_default().to_lowercase();
    let text = text.replace('.', "");
    let has_means = ["mean ", "average "].iter().any(|word| text.contains(word));
    text.trim_end_matches(':') == "sd" || !has_means && STEMS.iter().any(|stem| text.contains(stem))
}
