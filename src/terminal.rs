//! The colours that a terminal can show.

/// The 6 × 6 × 6 cube of a 256-colour terminal: its first index, and the value at each step.
const FIRST_OF_CUBE: usize = 16;
const CUBE_LEVELS: [i32; 6] = [0, 95, 135, 175, 215, 255];
/// Its greys, which run from 8 in steps of 10.
const FIRST_GREY: u8 = 232;
const GREYS: i32 = 24;

/// The nearest of a terminal's 256 colours, from its cube or its greys.
pub(crate) fn ansi256(rgb: [u8; 3]) -> u8 {
    let rgb = rgb.map(i32::from);
    let nearest_step = |value: i32| (0..6).min_by_key(|&step| (CUBE_LEVELS[step] - value).abs()).unwrap_or(0);
    let cube = rgb.map(nearest_step);
    let mean = rgb.iter().sum::<i32>() / 3;
    let grey = ((mean - 3) / 10).clamp(0, GREYS - 1);
    let error = |shown: [i32; 3]| (0..3).map(|i| (shown[i] - rgb[i]).pow(2)).sum::<i32>();
    if error([8 + 10 * grey; 3]) < error(cube.map(|step| CUBE_LEVELS[step])) {
        FIRST_GREY + grey as u8
    } else {
        let [red, green, blue] = cube;
        (FIRST_OF_CUBE + 36 * red + 6 * green + blue) as u8
    }
}

/// A Windows console shows escape codes as text until it is told otherwise. False if it cannot be.
fn enable_ansi() -> bool {
    #[cfg(windows)]
    return anstyle_query::windows::enable_ansi_colors() != Some(false);
    #[cfg(not(windows))]
    true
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
        if !variable("NO_COLOR").is_empty() || variable("TERM") == "dumb" || !enable_ansi() {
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
