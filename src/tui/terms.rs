//! The plain terms that all parts of the workbench share, and how a cursor steps through choices.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tab {
    Inks,
    Gamut,
    Optimise,
    Check,
    Patches,
    Match,
}

impl Tab {
    pub const ALL: [Self; 6] =
        [Self::Inks, Self::Gamut, Self::Optimise, Self::Check, Self::Patches, Self::Match];
}

/// The lists that have a cursor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum List {
    Inks,
    Proposals,
    Patches,
    Recipes,
    Dialog,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sort {
    Library,
    Hue,
    Gain,
    Name,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mark {
    Required,
    Excluded,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tone {
    Plain,
    Good,
    Warning,
    Bad,
}

/// The item `step` places after `current`, going round.
pub(super) fn cycled<T: PartialEq + Clone>(items: &[T], current: &T, step: isize) -> T {
    let place = items.iter().position(|item| item == current).map_or(0, |place| place as isize + step);
    items[place.rem_euclid(items.len() as isize) as usize].clone()
}

pub(super) fn moved(cursor: usize, step: isize, count: usize) -> usize {
    cursor.saturating_add_signed(step).min(count.saturating_sub(1))
}
