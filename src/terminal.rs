//! The colours that a terminal can show.

/// The nearest of a terminal's 256 colours, from its cube or its greys.
pub(crate) fn ansi256(rgb: [u8; 3]) -> u8 {
    const LEVELS: [i32; 6] = [0, 95, 135, 175, 215, 255];
    let rgb = rgb.map(i32::from);
    let cube = rgb.map(|value| (0..6).min_by_key(|&step| (LEVELS[step] - value).abs()).unwrap_or(0));
    let grey = ((rgb.iter().sum::<i32>() / 3 - 3) / 10).clamp(0, 23);
    let error = |shown: [i32; 3]| (0..3).map(|i| (shown[i] - rgb[i]).pow(2)).sum::<i32>();
    if error([8 + 10 * grey; 3]) < error(cube.map(|step| LEVELS[step])) {
        232 + grey as u8
    } else {
        (16 + 36 * cube[0] + 6 * cube[1] + cube[2]) as u8
    }
}

/// How many colours a terminal shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Depth {
    None,
    Indexed,
    True,
}

impl Depth {
    /// By the conventions of `NO_COLOR` and `COLORTERM`.
    pub fn of_terminal() -> Self {
        let variable = |name: &str| std::env::var(name).unwrap_or_default();
        if !variable("NO_COLOR").is_empty() || variable("TERM") == "dumb" {
            Self::None
        } else if matches!(variable("COLORTERM").as_str(), "truecolor" | "24bit")
            || variable("TERM").ends_with("direct")
            || cfg!(windows)
        {
            Self::True
        } else {
            Self::Indexed
        }
    }
}
