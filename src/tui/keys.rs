//! Key bindings. They are data: the same table drives the keys, the hints in sight, and the help.

use super::terms::{Mark, Tab};
use crossterm::event::KeyCode::{
    self, BackTab, Char, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Up,
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    Show(Tab),
    NextTab(isize),
    /// Down by this many rows.
    Move(isize),
    /// To the right.
    Sideways(isize),
    /// More or less of what the view is about.
    Adjust(isize),
    Toggle,
    Filter,
    Sort,
    SwitchPicture,
    Tilt(isize),
    Pin,
    PinOther,
    Optimise,
    OptimiseSizes,
    Objective,
    Spectral,
    Distinct,
    Prove,
    Targets,
    NextMiss,
    SecondLight,
    Mark(Mark),
    Design,
    Adopt,
    Details,
    Check {
        full: bool,
    },
    Chart,
    Rounding,
    Export,
    ExportSpectra,
    ExportRecipes,
    Open,
    AddInks,
    Fit,
    SwitchModel,
    SwitchProcess,
    Settings,
    Save,
    Report,
    Profile,
    Proof,
    Undo,
    Redo,
    Cancel,
    Help,
    Quit,
}

pub(super) struct Binding {
    /// `None` for every view.
    pub tab: Option<Tab>,
    pub label: &'static str,
    /// A word or two for the footer; empty to leave it to the help.
    pub hint: &'static str,
    pub help: &'static str,
    pub keys: &'static [(KeyCode, Action)],
}

/// A key in the footer.
pub(super) struct Hint {
    pub label: &'static str,
    pub does: &'static str,
    /// What a click on it presses.
    pub key: KeyCode,
}

impl Hint {
    pub fn new(label: &'static str, does: &'static str, key: KeyCode) -> Self {
        Self { label, does, key }
    }
}

impl Binding {
    /// The key that a click on the hint presses.
    pub fn first_key(&self) -> KeyCode {
        let (key, _) = self.keys[0];
        key
    }

    /// The key with the opposite action, if the label is a pair such as "+ -".
    pub fn other_key(&self) -> Option<KeyCode> {
        let (_, first_action) = self.keys[0];
        self.keys.iter().find(|&&(_, action)| action != first_action).map(|&(key, _)| key)
    }
}

const fn bind(
    tab: Option<Tab>,
    label: &'static str,
    hint: &'static str,
    help: &'static str,
    keys: &'static [(KeyCode, Action)],
) -> Binding {
    Binding { tab, label, hint, help, keys }
}

const INKS: Option<Tab> = Some(Tab::Inks);
const GAMUT: Option<Tab> = Some(Tab::Gamut);
const OPTIMISE: Option<Tab> = Some(Tab::Optimise);
const CHECK: Option<Tab> = Some(Tab::Check);
const PATCHES: Option<Tab> = Some(Tab::Patches);
const MATCH: Option<Tab> = Some(Tab::Match);
/// The rows that PgUp and PgDn move by.
pub(super) const PAGE: isize = 10;
/// More rows than any list has.
const FAR: isize = 1_000_000;
const VERTICAL: &[(KeyCode, Action)] = &[
    (Up, Action::Move(-1)),
    (Char('k'), Action::Move(-1)),
    (Down, Action::Move(1)),
    (Char('j'), Action::Move(1)),
];
const SIDEWAYS: &[(KeyCode, Action)] = &[
    (Left, Action::Sideways(-1)),
    (Char('h'), Action::Sideways(-1)),
    (Right, Action::Sideways(1)),
    (Char('l'), Action::Sideways(1)),
];
const ADJUST: &[(KeyCode, Action)] =
    &[(Char('+'), Action::Adjust(1)), (Char('='), Action::Adjust(1)), (Char('-'), Action::Adjust(-1))];

#[rustfmt::skip]
pub(super) const BINDINGS: &[Binding] = &[
    bind(INKS, "Space", "in/out", "Put the ink in or out", &[
        (Char(' '), Action::Toggle),
        (Enter, Action::Toggle),
    ]),
    bind(INKS, "/", "filter", "Filter as you type", &[(Char('/'), Action::Filter)]),
    bind(INKS, "t", "sort", "Sort by hue, gain or name", &[(Char('t'), Action::Sort)]),
    bind(INKS, "+ -", "strength", "A stronger or weaker ink", ADJUST),
    bind(GAMUT, "↑↓", "lightness", "Move the cursor up or down", VERTICAL),
    bind(GAMUT, "←→", "hue", "Turn the cursor and the solid", SIDEWAYS),
    bind(GAMUT, "v", "solid", "Show slices or the solid", &[(Char('v'), Action::SwitchPicture)]),
    bind(GAMUT, "i", "", "Compare all pinned gamuts", &[(Char('i'), Action::Details)]),
    bind(GAMUT, "[ ]", "tilt", "Tilt the solid", &[
        (Char('['), Action::Tilt(-1)),
        (Char(']'), Action::Tilt(1)),
    ]),
    bind(OPTIMISE, "Enter", "search", "Search for the best sets", &[(Enter, Action::Optimise)]),
    bind(OPTIMISE, "a", "adopt", "Adopt the highlighted result", &[(Char('a'), Action::Adopt)]),
    bind(OPTIMISE, "i", "details", "All about the highlighted set", &[(Char('i'), Action::Details)]),
    bind(OPTIMISE, "+ -", "size", "More or fewer inks", ADJUST),
    bind(OPTIMISE, "r", "require", "Require the highlighted ink", &[
        (Char('r'), Action::Mark(Mark::Required)),
    ]),
    bind(OPTIMISE, "x", "exclude", "Exclude the highlighted ink", &[
        (Char('x'), Action::Mark(Mark::Excluded)),
    ]),
    bind(OPTIMISE, "n", "by size", "The gain by number of inks", &[(Char('n'), Action::OptimiseSizes)]),
    bind(OPTIMISE, "d", "design", "Design the best new ink", &[(Char('d'), Action::Design)]),
    bind(OPTIMISE, "b", "objective", "Volume, or colours to cover", &[(Char('b'), Action::Objective)]),
    bind(OPTIMISE, "c", "", "Match spectra, or colours", &[(Char('c'), Action::Spectral)]),
    bind(OPTIMISE, "D", "", "Only distinct inks, or any", &[(Char('D'), Action::Distinct)]),
    bind(OPTIMISE, "B", "", "Prove a bound on every set", &[(Char('B'), Action::Prove)]),
    bind(OPTIMISE, "←→", "", "Go to the inks or the results", SIDEWAYS),
    bind(CHECK, "Enter", "quick check", "A quick check", &[(Enter, Action::Check { full: false })]),
    bind(CHECK, "a", "full check", "Check at full size", &[(Char('a'), Action::Check { full: true })]),
    bind(PATCHES, "Enter", "export", "Write the list to a file", &[
        (Enter, Action::Export),
        (Char('x'), Action::Export),
    ]),
    bind(PATCHES, "+ -", "count", "More or fewer patches", ADJUST),
    bind(PATCHES, "i", "recipe", "The whole recipe of the patch", &[(Char('i'), Action::Details)]),
    bind(PATCHES, "c", "chart", "Boundary, calibration or gaps", &[(Char('c'), Action::Chart)]),
    bind(PATCHES, "r", "rounding", "Change the rounding", &[(Char('r'), Action::Rounding)]),
    bind(PATCHES, "w", "spectra", "Write the predicted spectra", &[(Char('w'), Action::ExportSpectra)]),
    bind(MATCH, "Enter", "load targets", "Load the colours to match", &[(Enter, Action::Targets)]),
    bind(MATCH, "n", "next miss", "Go to the next miss", &[(Char('n'), Action::NextMiss)]),
    bind(MATCH, "+ -", "least amount", "The least amount of an ink", ADJUST),
    bind(MATCH, "L", "light", "Another second light", &[(Char('L'), Action::SecondLight)]),
    bind(MATCH, "w", "write", "Write all recipes", &[(Char('w'), Action::ExportRecipes)]),
    bind(MATCH, "i", "details", "All about this recipe", &[(Char('i'), Action::Details)]),
    bind(MATCH, "v", "proof", "A picture as it would print", &[(Char('v'), Action::Proof)]),
    bind(None, "?", "help", "Show this help", &[(Char('?'), Action::Help), (KeyCode::F(1), Action::Help)]),
    bind(None, "q", "quit", "Quit", &[(Char('q'), Action::Quit)]),
    bind(None, "o", "open", "Open a library or a set", &[(Char('o'), Action::Open)]),
    bind(None, "s", "save", "Save the set", &[(Char('s'), Action::Save)]),
    bind(None, "e", "settings", "Substrate, limits, viewing", &[(Char('e'), Action::Settings)]),
    bind(None, "p", "pin", "Pin this set, or unpin", &[(Char('p'), Action::Pin)]),
    bind(None, "u", "undo", "Undo", &[(Char('u'), Action::Undo)]),
    bind(None, "R", "report", "Write an HTML report", &[(Char('R'), Action::Report)]),
    bind(PATCHES, "I", "ICC profile", "Write an ICC profile", &[(Char('I'), Action::Profile)]),
    bind(None, "U", "redo", "Redo", &[(Char('U'), Action::Redo)]),
    bind(None, "P", "pin other", "Pin a file, sRGB or the like", &[(Char('P'), Action::PinOther)]),
    bind(None, "O", "add inks", "Add the inks of another file", &[(Char('O'), Action::AddInks)]),
    bind(None, "f", "fit", "Fit a measured chart", &[(Char('f'), Action::Fit)]),
    bind(None, "H", "process", "Halftones, or premixed inks", &[(Char('H'), Action::SwitchProcess)]),
    bind(None, "m", "model", "Switch between the models", &[(Char('m'), Action::SwitchModel)]),
    bind(None, "Esc", "", "Stop a job; clear the filter", &[(Esc, Action::Cancel)]),
    bind(None, "1-6 Tab", "", "Go to a view", &[
        (Char('1'), Action::Show(Tab::Inks)),
        (Char('2'), Action::Show(Tab::Gamut)),
        (Char('3'), Action::Show(Tab::Optimise)),
        (Char('4'), Action::Show(Tab::Check)),
        (Char('5'), Action::Show(Tab::Patches)),
        (Char('6'), Action::Show(Tab::Match)),
        (KeyCode::Tab, Action::NextTab(1)),
        (BackTab, Action::NextTab(-1)),
    ]),
    bind(None, "↑↓ j k", "", "Move; h and l are ← and →", VERTICAL),
    bind(None, "g G", "", "First or last; also PgUp/Dn", &[
        (Char('g'), Action::Move(-FAR)),
        (Home, Action::Move(-FAR)),
        (Char('G'), Action::Move(FAR)),
        (End, Action::Move(FAR)),
        (PageUp, Action::Move(-PAGE)),
        (PageDown, Action::Move(PAGE)),
    ]),
];

pub(super) fn action_of(tab: Tab, key: KeyCode) -> Option<Action> {
    let applying = BINDINGS.iter().filter(|binding| binding.tab.is_none_or(|own| own == tab));
    applying.flat_map(|binding| binding.keys).find(|&&(bound, _)| bound == key).map(|&(_, action)| action)
}
