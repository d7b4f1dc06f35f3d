//! How messages name the options that a caller can set.
//!
//! The library speaks of its own fields and functions, the program of its options, and Python of its keywords.

use std::fmt;
use std::sync::{PoisonError, RwLock};

#[derive(Clone, Copy)]
pub(crate) enum Audience {
    Library,
    Program,
    #[cfg(feature = "python")]
    Python,
}

/// Who reads the messages is a fact of the whole process, and of all its threads.
static AUDIENCE: RwLock<Audience> = RwLock::new(Audience::Library);

pub(crate) fn speak_to(audience: Audience) {
    *AUDIENCE.write().unwrap_or_else(PoisonError::into_inner) = audience;
}

/// An option that an error or a warning points to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OptionName {
    in_library: &'static str,
    on_command_line: &'static str,
}

macro_rules! option_names {
    ($($name:ident: $in_library:literal, $on_command_line:literal;)*) => {
        $(pub(crate) const $name: OptionName =
            OptionName { in_library: $in_library, on_command_line: $on_command_line };)*
    };
}

option_names! {
    SUBSTRATE: "the `substrate` option", "--substrate";
    ADDITIVE: "the additive model", "--model additive";
    ILLUMINANT: "the conditions as their illuminant", "--illuminant";
    SCALE: "the `scale` option", "--scale";
    QUANTITY: "the `quantity` option", "--quantity";
    CONDITION: "the `condition` option", "--condition";
    SHEET: "the `sheet` option", "--sheet";
    ENCODING: "the `encoding` option", "--encoding";
    DEVICE_MAX: "the `device_max` option", "--device-max";
    PSS_STEPS: "the `pss_steps` option", "--pss-steps";
    STEPS: "the `steps` option", "--steps";
    SEGMENTS: "the `segments` option", "--segments";
    ORDER: "the `order` option", "--order";
    COUNT: "the `count` option", "--count";
    TOLERANCE: "the `tolerance` option", "--tolerance";
    GAMMA: "the `gamma` option", "--gamma";
    ALPHA: "the `alpha` option", "--alpha";
    MIN_AMOUNT: "the `min_amount` option", "--min-amount";
    NODES: "the `nodes` option", "--nodes";
    IGNORE_SAVED_RULES: "the `ignore_saved_rules` option", "--ignore-saved-rules";
    TOP: "the `top` option", "--top";
    DECIMALS: "`Rounding::Decimals`", "--decimals";
    BITS: "`Rounding::Bits`", "--bits";
    ALLOW_LONG: "the `allow_long` option", "--yes";
    PRINTED: "the `printed` argument", "--patches FILE";
    REPLACE: "`Overwrite::Replace`", "--force";
    PROCESS: "the process", "--process";
    HALFTONE: "`Printing::Halftone`", "--process halftone";
    TWO_CONSTANT: "`Model::TwoConstant`", "--model two-constant";
    SUM_TO_100: "`Limits::sum_to_100`", "--sum-to-100";
    INK_LIMIT: "`Limits::ink_limit`", "--ink-limit";
    SELECT: "`InkSet::select`", "--ink NAME";
    CALIBRATION: "`patches` with `Chart::Calibration`", "`inkset patches --chart calibration`";
    GAPS: "`patches` with `Chart::Gaps`", "`inkset patches --chart gaps`";
    FIT: "the `fit` function", "`inkset fit`";
}

impl fmt::Display for OptionName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *AUDIENCE.read().unwrap_or_else(PoisonError::into_inner) {
            Audience::Library => f.write_str(self.in_library),
            Audience::Program => f.write_str(self.on_command_line),
            #[cfg(feature = "python")]
            Audience::Python => write!(f, "`{}`", self.in_python()),
        }
    }
}

impl OptionName {
    /// Such as `ink_limit`, `model="additive"` or `inkset.patches(chart="gaps")`.
    #[cfg(feature = "python")]
    fn in_python(self) -> String {
        let keyword = |option: &str| option.trim_start_matches('-').replace('-', "_");
        match Vec::from_iter(self.on_command_line.trim_matches('`').split(' '))[..] {
            ["inkset", job, option, value] => format!("inkset.{job}({}=\"{value}\")", keyword(option)),
            ["inkset", job] => format!("inkset.{job}"),
            // Capitals stand for any value.
            [option, value] if value != value.to_uppercase() => format!("{}=\"{value}\"", keyword(option)),
            [option, ..] => keyword(option),
            [] => String::new(),
        }
    }

    /// In words, such as "device max".
    pub fn title(self) -> String {
        self.on_command_line.split('-').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
    }

    pub fn is_named_in(self, message: &str) -> bool {
        message.contains(&self.to_string())
    }
}
