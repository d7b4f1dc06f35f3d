//! Numbers as people read them.

/// A count and its noun.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as f64), if count == 1 { "" } else { "s" })
}

/// A whole number with thousands separators.
pub(crate) fn grouped(value: f64) -> String {
    let digits = format!("{:.0}", value.abs());
    let mut text = String::from(if value <= -0.5 { "-" } else { "" });
    for (i, digit) in digits.chars().enumerate() {
        if i > 0 && (digits.len() - i) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// At most `decimals` decimals, without trailing zeros.
pub(crate) fn trimmed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    let text = if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0" } else { text }.to_owned()
}

/// The inks that a recipe uses, with their percentages.
pub(crate) fn recipe(inks: &[String], percent: &[f64]) -> String {
    /// In percent. Less than the first is nothing, and less than the second a trace.
    const LEAST_SHOWN: f64 = 0.000_05;
    const TRACE: f64 = 0.01;
    let decimals = |amount: f64| {
        if amount < 1.0 { 2 } else { 1 }
    };
    let used = inks.iter().zip(percent).filter(|(_, amount)| **amount >= LEAST_SHOWN);
    let parts: Vec<String> = used
        .map(|(ink, &amount)| {
            if amount < TRACE {
                format!("a trace of {ink}")
            } else {
                format!("{ink} {}", trimmed(amount, decimals(amount)))
            }
        })
        .collect();
    if parts.is_empty() { "unprinted".into() } else { parts.join(", ") }
}

/// A fixed number of decimals, and no "-0.0".
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    format!("{:.decimals$}", if trimmed(value, decimals) == "0" { 0.0 } else { value })
}

/// A bound in percent, rounded up to a tenth.
pub(crate) fn at_most_percent(bound: f64) -> String {
    format!("{:.1} %", (10.0 * bound).ceil() / 10.0)
}

/// A change in percent, with its sign.
pub(crate) fn signed_percent(value: f64, decimals: usize) -> String {
    let text = fixed(value, decimals);
    format!("{}{text} %", if text.starts_with('-') { "" } else { "+" })
}

/// A span of time in the unit that suits it.
pub(crate) fn duration(seconds: f64) -> String {
    const MINUTE: f64 = 60.0;
    const HOUR: f64 = 60.0 * MINUTE;
    const DAY: f64 = 24.0 * HOUR;
    const YEAR: f64 = 365.25 * DAY;
    match seconds {
        s if s < 0.01 => format!("{:.1} ms", s * 1e3),
        s if s < 1.0 => format!("{:.0} ms", s * 1e3),
        s if s < 2.0 * MINUTE => format!("{s:.1} s"),
        s if s < 2.0 * HOUR => format!("{:.0} minutes", s / MINUTE),
        s if s < 2.0 * DAY => format!("{:.0} hours", s / HOUR),
        s if s < 2.0 * YEAR => format!("{:.0} days", s / DAY),
        s if s < 1e9 * YEAR => format!("{} years", grouped(s / YEAR)),
        s => format!("{:.1e} years", s / YEAR),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!([grouped(1234567.4), grouped(-999.0), grouped(-0.2)], ["1,234,567", "-999", "0"]);
        assert_eq!([trimmed(100.0, 0), trimmed(2.50, 3), trimmed(-0.001, 2)], ["100", "2.5", "0"]);
    }
}
